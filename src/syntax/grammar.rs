//! The grammar. The next token decides every choice, so nothing is parsed twice.

use std::sync::Arc;

use chumsky::prelude::*;

use super::mistake::Expected;
use super::recovery::{TokenParser, Whole, expect, inside, introduced, nested, required};
use super::recovery::{variables, whole};
use super::statement::Likeness;
use super::token::{Bracket, Keyword, Operator, Token};
use super::tree::{BinderPattern, CircuitLine, JudgementTree, LetIn, Places, SignedFactor, Syntax};
use super::tree::{RelationTree, Sentence, Tree, TypedTree};
use crate::lang::term::Span;

thread_local! {
    /// Building the parsers takes longer than reading a short statement with them.
    pub static GRAMMAR: Grammar = Grammar::new();
}

pub struct Grammar {
    pub sentence: Whole<Sentence>,
    /// A term, a scalar or a type.
    pub tree: Whole<Tree>,
    /// `A <: C`
    pub subtyping: Whole<(Tree, Tree)>,
    /// `t` or `t : T`
    pub typing: Whole<JudgementTree>,
    /// `x : U |- t : T`
    pub sequent: Whole<JudgementTree>,
}

impl Grammar {
    fn new() -> Grammar {
        let tree = tree();
        let typing = typed(tree.clone());
        Grammar {
            sentence: whole(sentence(tree.clone())),
            subtyping: whole(subtyping(tree.clone())),
            typing: whole(typing.map(|conclusion| JudgementTree { context: vec![], conclusion })),
            sequent: whole(sequent(tree.clone())),
            tree: whole(tree),
        }
    }
}

fn sentence(tree: impl TokenParser<Tree>) -> impl TokenParser<Sentence> {
    let declared = || expect(name(), Expected::Name);
    let after = |sign, expected| {
        introduced(Token::Operator(sign), expected, tree.clone()).map(Option::unwrap_or_default)
    };
    let definition = group((
        keyword(Keyword::Let).ignore_then(declared()),
        in_round_brackets(name()).or_not(),
        operator(Operator::Colon).ignore_then(tree.clone()).or_not(),
        after(Operator::Equals, Expected::Equals),
    ));
    let abbreviation = declared().then(after(Operator::Equals, Expected::Equals));
    let assumption = declared().then(after(Operator::Colon, Expected::Colon));
    let unknowns = expect(name().repeated().at_least(1).collect(), Expected::Name)
        .map(Option::unwrap_or_default);
    let vector = operator(Operator::Equals).ignore_then(tree.clone()).or_not();
    let members = tree.clone().then(vector).separated_by(operator(Operator::Comma)).collect();
    let members = expect(inside(Bracket::Curly, members), Expected::Members);
    let basis =
        declared().then(introduced(Token::Operator(Operator::Equals), Expected::Equals, members));
    let unitary = keyword(Keyword::Unitary).ignore_then(tree.clone());
    let claim = tree.clone().then(expect(relation(tree.clone()), Expected::Relation));
    let claim = unitary.map(|gate| (gate, Some(RelationTree::Unitary))).or(claim).boxed();
    let claimed = |verdict: fn(Tree, RelationTree) -> Sentence| {
        claim.clone().map(move |(left, relation)| match relation {
            Some(relation) => verdict(left, relation),
            None => Sentence::Mistake,
        })
    };
    choice((
        definition.map(|(name, parameters, declared, body)| match parameters {
            None => Sentence::Let { name, declared, body },
            Some(parameters) => {
                let body = Arc::new(TypedTree { subject: body, ty: declared });
                Sentence::Family { name, parameters, body }
            }
        }),
        keyword(Keyword::Type).ignore_then(abbreviation).map(|(name, ty)| Sentence::Type(name, ty)),
        keyword(Keyword::Assume)
            .ignore_then(assumption)
            .map(|(name, ty)| Sentence::Assume(name, ty)),
        keyword(Keyword::Scalar).ignore_then(unknowns.clone()).map(Sentence::Unknowns),
        keyword(Keyword::Amplitudes).ignore_then(unknowns).map(Sentence::Amplitudes),
        keyword(Keyword::Basis).ignore_then(basis).map(|(name, members)| {
            members.flatten().map_or(Sentence::Mistake, |members| Sentence::Basis(name, members))
        }),
        keyword(Keyword::Assert).ignore_then(claimed(Sentence::Assert)),
        keyword(Keyword::Refute).ignore_then(claimed(Sentence::Refute)),
        // In `x = t` the mistake is the missing `let`, not that `x` is unknown.
        name().then(operator(Operator::Equals).rewind()).map(|_| Sentence::Mistake),
        typed(tree.clone()).map(Sentence::Evaluate),
    ))
}

fn relation(tree: impl TokenParser<Tree>) -> impl TokenParser<RelationTree> {
    let likeness = operator(Operator::Equals).to(Likeness::Term);
    let likeness = likeness.or(operator(Operator::Tilde).to(Likeness::Vector));
    let phase = keyword(Keyword::UpToPhase).to(Likeness::UpToPhase).or_not();
    let probability = keyword(Keyword::With).ignore_then(tree.clone()).or_not();
    let rule = keyword(Keyword::By).ignore_then(expect(name(), Expected::Rule)).or_not();
    let star = operator(Operator::Times).or_not().map(|star| star.is_some());
    let arrow = operator(Operator::StepsTo).ignore_then(star);
    let step = group((arrow, tree.clone(), rule.map(Option::flatten)));
    choice((
        operator(Operator::Colon).ignore_then(tree.clone()).map(RelationTree::HasType),
        operator(Operator::Below).ignore_then(tree.clone()).map(RelationTree::Below),
        group((likeness, tree, phase.clone(), probability, phase)).map(
            |(likeness, right, before, probability, after)| RelationTree::Same {
                likeness: before.or(after).unwrap_or(likeness),
                right,
                probability,
            },
        ),
        step.repeated().at_least(1).collect().map(RelationTree::Steps),
    ))
}

fn subtyping(tree: impl TokenParser<Tree>) -> impl TokenParser<(Tree, Tree)> {
    let right = introduced(Token::Operator(Operator::Below), Expected::Below, tree.clone());
    tree.then(right.map(Option::unwrap_or_default))
}

fn sequent(tree: impl TokenParser<Tree>) -> impl TokenParser<JudgementTree> {
    let turnstile = Token::Operator(Operator::Turnstile);
    let nothing = just(turnstile).rewind().map(|_| Vec::new());
    let context = nothing.or(typed(tree.clone()).separated_by(operator(Operator::Comma)).collect());
    let conclusion = introduced(turnstile, Expected::Turnstile, typed(tree));
    let parts = context.then(conclusion.map(Option::unwrap_or_default));
    parts.map(|(context, conclusion)| JudgementTree { context, conclusion })
}

fn typed(tree: impl TokenParser<Tree>) -> impl TokenParser<TypedTree> {
    let ty = operator(Operator::Colon).ignore_then(tree.clone()).or_not();
    tree.then(ty).map(|(subject, ty)| TypedTree { subject, ty })
}

/// The levels stand tightest first.
fn tree() -> impl TokenParser<Tree> {
    recursive(|tree| {
        let tree = nested(tree).boxed();
        let application = required(application(tree.clone())).boxed();
        let tensor = joined(application, operator(Operator::Tensor), Syntax::Tensor);

        let signed = operator(Operator::Minus).repeated().count().then(tensor).boxed();
        let factor = |divides, (signs, tree)| SignedFactor { divides, signs, tree };
        let further = either(Operator::Times, Operator::Divide).then(signed.clone());
        let further = further.map(move |(divides, own)| factor(divides, own)).repeated().collect();
        let product = signed
            .then(further)
            .map_with(move |(first, rest), extra| product(factor(false, first), rest, extra.span()))
            .boxed();

        let sign = operator(Operator::Plus).or(operator(Operator::Minus).rewind());
        let sum = joined(product, sign, Syntax::Sum).boxed();
        let sequence = joined(sum, operator(Operator::Then), Syntax::Sequence);

        let arrow = either(Operator::Arrow, Operator::DoubleArrow);
        sequence.then(arrow.then(tree).or_not()).map_with(|(domain, arrow), extra| match arrow {
            Some((is_double, codomain)) => {
                let (domain, codomain) = (Box::new(domain), Box::new(codomain));
                Tree { node: Syntax::Arrow { is_double, domain, codomain }, span: extra.span() }
            }
            None => domain,
        })
    })
}

/// Powers side by side. A prefix takes all that follows it at this level.
fn application(tree: impl TokenParser<Tree>) -> impl TokenParser<Tree> {
    recursive(|application| {
        let operand = nested(required(application)).map(Box::new).boxed();
        let raised = located(just(Token::Superscript).map(|_| Syntax::Number));
        let number = select! { Token::Number => Syntax::Number, Token::Name => Syntax::Name };
        let number = required(located(number.or(brackets(tree.clone()))));
        let count = raised.clone().or(operator(Operator::Caret).ignore_then(number)).map(Box::new);
        let measure = group((just(Token::Measure).to_span(), count.or_not(), operand.clone()))
            .map(|(word, count, operand)| Syntax::Measure { word, count, operand });
        let prefix = select! { Token::Prefix(word) => word }.then(operand);
        let prefix = prefix.map(|(word, operand)| Syntax::Prefix(word, operand));

        let atom = recursive(|atom| {
            let call =
                select! { Token::Function(function) => function }.then(nested(required(atom)));
            let call = call.map(|(function, argument)| Syntax::Call(function, Box::new(argument)));
            // Most operands end at one of these, and then no form need be tried.
            let ends = |token: &Token| matches!(token, Token::Operator(_) | Token::Close(_));
            let start = any().filter(move |token| !ends(token)).rewind();
            start.ignore_then(located(choice((
                leaf(),
                brackets(tree.clone()),
                call,
                prefix,
                measure,
                circuit(tree.clone()),
                open_ended(tree),
            ))))
        });
        let atom = daggered(atom);
        let power = recursive(|power| {
            let signed = operator(Operator::Minus).repeated().count().then(nested(required(power)));
            let signed = signed.map_with(|(signs, tree), extra| {
                product(SignedFactor { divides: false, signs, tree }, Vec::new(), extra.span())
            });
            let exponent = raised.or(operator(Operator::Caret).ignore_then(signed));
            atom.then(exponent.or_not()).map_with(|(base, exponent), extra| match exponent {
                Some(exponent) => {
                    Tree { node: Syntax::Power(base.into(), exponent.into()), span: extra.span() }
                }
                None => base,
            })
        });
        joined(daggered(power), empty(), Syntax::SideBySide)
    })
}

/// `G†` and `G††`. More would say nothing new, and would nest without a limit.
fn daggered(gate: impl TokenParser<Tree>) -> impl TokenParser<Tree> {
    let daggers = just(Token::Dagger).to_span().repeated().at_most(2);
    gate.foldl(daggers, |gate: Tree, dagger: Span| Tree {
        span: gate.span.to(dagger),
        node: Syntax::Adjoint(gate.into()),
    })
    .boxed()
}

/// `circuit(n) { H on 1; for k in 2..n { CNOT on k - 1, k } }`
fn circuit(tree: impl TokenParser<Tree>) -> impl TokenParser<Syntax> {
    let block = recursive(|block| {
        let block = expect(nested(block), Expected::Block).map(Option::unwrap_or_default);
        let places =
            tree.clone().then(operator(Operator::Range).ignore_then(tree.clone()).or_not());
        let places = places.map(|(first, last)| Places { first, last });
        let places = places.separated_by(operator(Operator::Comma)).collect();
        let on = tree.clone().then(expect(keyword(Keyword::On).ignore_then(places), Expected::On));
        let on = on.map(|(gate, places)| {
            places.map_or(CircuitLine::Mistake, |places| CircuitLine::On { gate, places })
        });
        let repeat = group((
            keyword(Keyword::For).ignore_then(expect(name(), Expected::Name)),
            introduced(Token::Keyword(Keyword::In), Expected::In, tree.clone()),
            expect(operator(Operator::Range).ignore_then(tree.clone()), Expected::Range),
            block,
        ));
        let repeat = repeat.map(|parts| match parts {
            (Some(variable), Some(first), Some(last), body) => {
                CircuitLine::For { variable, first, last, body }
            }
            _ => CircuitLine::Mistake,
        });
        let end = operator(Operator::Semicolon).or(just(Token::Close(Bracket::Block)));
        let line = end.rewind().map(|_| None).or(repeat.or(on).map(Some));
        let lines = line.separated_by(operator(Operator::Semicolon)).collect::<Vec<_>>();
        let lines = lines.map(|lines| Syntax::Block(lines.into_iter().flatten().collect()));
        located(inside(Bracket::Block, lines))
    });
    let width = expect(inside(Bracket::Round, tree), Expected::Width);
    let parts = keyword(Keyword::Circuit).ignore_then(width).then(block);
    parts
        .map(|(width, block)| Syntax::Circuit(Box::new([width.unwrap_or_default(), block])))
        .boxed()
}

/// At least one, unless that mistake has been reported.
fn in_round_brackets(name: impl TokenParser<Span>) -> impl TokenParser<Vec<Span>> {
    let names = expect(name, Expected::Name).separated_by(operator(Operator::Comma));
    let names = names.collect::<Vec<_>>();
    inside(Bracket::Round, names)
        .map(|names| names.into_iter().collect::<Option<_>>().unwrap_or_default())
}

fn pattern() -> impl TokenParser<BinderPattern> {
    let variable = name().or(just(Token::Underscore).to_span());
    let names = variable.clone().map(|name| vec![name]).or(in_round_brackets(variable));
    names.map_with(|names, extra| BinderPattern { names, span: extra.span() })
}

fn leaf() -> impl TokenParser<Syntax> {
    select! {
        Token::Name => Syntax::Name,
        Token::Marked => Syntax::Marked,
        Token::Number => Syntax::Number,
        Token::Ket => Syntax::Ket,
        Token::Pi => Syntax::Pi,
        Token::Null => Syntax::Null,
        Token::Error => Syntax::Error,
        Token::Unit => Syntax::Unit,
        Token::Underscore => Syntax::Underscore,
        Token::Unreadable(_) => Syntax::Mistake,
    }
}

fn brackets(tree: impl TokenParser<Tree>) -> impl TokenParser<Syntax> {
    let entry = typed(tree.clone()).map_with(|typed, extra| match typed.ty {
        Some(ty) => {
            Tree { node: Syntax::Ascribed(typed.subject.into(), ty.into()), span: extra.span() }
        }
        None => typed.subject,
    });
    let row = entry.separated_by(operator(Operator::Comma)).collect::<Vec<_>>();
    let rows = row.separated_by(operator(Operator::Semicolon)).collect::<Vec<_>>().boxed();
    let unit = just(Token::Close(Bracket::Round)).rewind().map(|_| Syntax::Unit);
    let round = rows.clone().map(|mut rows| match rows.as_mut_slice() {
        [row] if row.len() == 1 => Syntax::Bracketed(Bracket::Round, row.swap_remove(0).into()),
        _ => Syntax::List(rows),
    });
    let around = |bracket| {
        inside(bracket, tree.clone()).map(move |tree| Syntax::Bracketed(bracket, tree.into()))
    };
    inside(Bracket::Round, unit.or(round))
        .or(inside(Bracket::Angle, rows.map(Syntax::List)))
        .or(choice([Bracket::Square, Bracket::Curly, Bracket::Bar].map(around)))
        .boxed()
}

/// The forms that reach as far right as they can.
fn open_ended(tree: impl TokenParser<Tree>) -> impl TokenParser<Syntax> {
    let body = introduced(Token::Operator(Operator::Dot), Expected::Dot, tree.clone());
    let body = body.map(|body| body.map(Box::new)).boxed();

    let patterns = variables(pattern());
    let annotation = operator(Operator::Colon).ignore_then(tree.clone()).map(Box::new).or_not();
    let lambda = group((patterns, annotation, body.clone())).map(|parts| match parts {
        (Some(patterns), annotation, Some(body)) => Syntax::Lambda { patterns, annotation, body },
        _ => Syntax::Mistake,
    });

    let variable =
        located(select! { Token::Name => Syntax::Name, Token::Marked => Syntax::Marked });
    let forall = variables(variable).then(body).map(|parts| match parts {
        (Some(variables), Some(body)) => Syntax::Forall(variables, body),
        _ => Syntax::Mistake,
    });

    let branch = |word, expected| {
        introduced(Token::Keyword(word), expected, tree.clone())
            .map(Option::unwrap_or_default)
            .boxed()
    };
    let parts = [
        tree.clone().boxed(),
        branch(Keyword::Then, Expected::Then),
        branch(Keyword::Else, Expected::Else),
    ];
    let conditional = keyword(Keyword::If).to_span().then(group(parts));

    let local = group((
        keyword(Keyword::LocalLet).ignore_then(expect(pattern(), Expected::Name)),
        operator(Operator::Colon).ignore_then(tree.clone()).or_not(),
        introduced(Token::Operator(Operator::Equals), Expected::Equals, tree.clone()),
        introduced(Token::Keyword(Keyword::In), Expected::In, tree.clone()),
    ));
    let local = local.map(|parts| match parts {
        (Some(pattern), declared, Some(bound), Some(body)) => {
            Syntax::LetIn(Box::new(LetIn { pattern, declared, bound, body }))
        }
        _ => Syntax::Mistake,
    });
    choice((
        local,
        just(Token::Lambda).ignore_then(lambda),
        just(Token::Forall).ignore_then(forall),
        conditional.map(|(word, parts)| Syntax::If(word, Box::new(parts))),
    ))
    .boxed()
}

/// One part, or a node of several with a sign between them. A part alone costs no list.
fn joined<Sign: 'static>(
    part: impl TokenParser<Tree>,
    sign: impl TokenParser<Sign>,
    node: fn(Vec<Tree>) -> Syntax,
) -> impl TokenParser<Tree> {
    let further = sign.ignore_then(part.clone()).repeated().collect::<Vec<_>>();
    part.then(further).map_with(move |(first, mut parts), extra| {
        if parts.is_empty() {
            return first;
        }
        parts.insert(0, first);
        Tree { node: node(parts), span: extra.span() }
    })
}

fn located(node: impl TokenParser<Syntax>) -> impl TokenParser<Tree> {
    node.map_with(|node, extra| Tree { node, span: extra.span() })
}

fn name() -> impl TokenParser<Span> {
    just(Token::Name).to_span()
}

fn operator(operator: Operator) -> impl TokenParser<Token> {
    just(Token::Operator(operator))
}

/// Whether it is the second.
fn either(first: Operator, second: Operator) -> impl TokenParser<bool> {
    select! { Token::Operator(own) if own == first || own == second => own == second }
}

fn keyword(keyword: Keyword) -> impl TokenParser<Token> {
    just(Token::Keyword(keyword))
}

fn product(first: SignedFactor, mut factors: Vec<SignedFactor>, span: Span) -> Tree {
    if first.signs == 0 && factors.is_empty() {
        return first.tree;
    }
    factors.insert(0, first);
    Tree { node: Syntax::Product(factors), span }
}
