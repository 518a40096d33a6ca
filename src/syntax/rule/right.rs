//! The right side of a rule. It is given its meaning once the scalar letters have their values, so
//! it may compute whatever a statement may.

use indexmap::IndexSet;

use super::left::{LeftSide, variables};
use super::{Read, Reader, Tokens, refuse, span_of};
use crate::base::limit::{Budget, Limit};
use crate::lang::calculus::Form;
use crate::lang::diagnostic::{Diagnostic, text};
use crate::lang::proof::Context;
use crate::lang::scalar::Scalar;
use crate::lang::term::{Annotation, Kind, Name, Span, Term};
use crate::syntax::resolve::Resolver;
use crate::syntax::scope::{Meaning, Scope};
use crate::syntax::token::{Bracket, Operator, Token};
use crate::syntax::tree::Tree;

/// `t[r/x]` is read as this variable, applied to `λx. t` and to `r`.
const SUBSTITUTE: &str = "/";

#[derive(Debug)]
pub enum RightSide {
    /// It has no scalar letter.
    Fixed(Term),
    Computed(Box<Template>),
}

#[derive(Debug)]
pub struct Template {
    text: String,
    tree: Tree,
    /// As it stood where the rule was declared.
    scope: Scope,
    context: Context,
    scalars: IndexSet<Name>,
}

impl RightSide {
    /// The term for these values of the scalar letters. Its term letters are free variables.
    pub fn term(&self, scalars: &[Scalar], budget: &Budget) -> Result<Term, Diagnostic> {
        let template = match self {
            RightSide::Fixed(term) => return Ok(term.clone()),
            RightSide::Computed(template) => template,
        };
        let scope = with_scalars(&template.scope, &template.scalars, scalars);
        let reader = Reader { text: &template.text, scope: &scope, budget, semantics: None };
        let mut resolver = Resolver::new(reader, Vec::new());
        resolver.term_in(&template.context, &template.tree).ok_or_else(|| {
            let problem = resolver.problems().into_iter().next().map(Diagnostic::unplaced);
            problem.unwrap_or_else(|| Diagnostic::input("the right side has no value"))
        })
    }
}

/// The `λx. t` and the `r` of `t[r/x]`.
pub fn as_substitution(term: &Term) -> Option<(&Term, &Term)> {
    let Kind::Apply(function, replacement) = term.kind() else { return None };
    let Kind::Apply(mark, abstraction) = function.kind() else { return None };
    matches!(mark.kind(), Kind::Free(name) if name.as_str() == SUBSTITUTE)
        .then_some((abstraction, replacement))
}

impl Reader<'_> {
    pub(super) fn right_side(&self, written: &Tokens, left: &LeftSide) -> Read<RightSide> {
        let tokens = self.without_substitutions(written, left)?;
        for token @ (_, span) in written {
            if let Some(name) = self.letter(token)
                && !left.terms.contains_key(&name)
                && !left.scalars.contains(&name)
                && !left.bound.contains(&name)
            {
                return Err(vec![
                    Diagnostic::input(text![&name, " is not on the left side"])
                        .label(*span, "nothing says what this stands for")
                        .help("every letter of the right side must be matched on the left"),
                ]);
            }
        }
        let names = left.terms.keys().chain(&left.bound).cloned().chain([SUBSTITUTE.into()]);
        let context = variables(names.collect::<IndexSet<_>>().into_iter());
        let scalars = left.scalars.clone();

        // It is tried once, on numbers that no rule is likely to single out.
        let samples = (0..scalars.len() as i64).map(|at| Scalar::ratio(1009 + 131 * at, 977));
        let scope = with_scalars(self.scope, &scalars, &Vec::from_iter(samples));
        let is_fixed =
            written.iter().filter_map(|own| self.letter(own)).all(|own| !scalars.contains(&own));
        let reader =
            Reader { scope: &scope, semantics: self.semantics.filter(|_| is_fixed), ..*self };
        let term = reader.term_of(tokens.clone(), &context)?;
        self.check_variables(&term, left)?;
        if is_fixed {
            return Ok(RightSide::Fixed(term));
        }

        let whole = span_of(written);
        let moved = |span: Span| span.with(span.start - whole.start, span.end - whole.start);
        let tokens = tokens.into_iter().map(|(token, span)| (token, moved(span))).collect();
        let (text, tree) = (whole.of(self.text).to_owned(), self.tree_of(tokens));
        let scope = self.scope.without_rules();
        Ok(RightSide::Computed(Box::new(Template { text, tree, scope, context, scalars })))
    }

    /// A variable of the left side must be bound on the right too, and a new one may need a type.
    fn check_variables(&self, term: &Term, left: &LeftSide) -> Read<()> {
        let mut pending = vec![term];
        while let Some(term) = pending.pop() {
            match term.kind() {
                Kind::Free(name) if left.bound.contains(name) => {
                    let help = "bind it here too, or replace it as `?t[?r/x]` does";
                    return refuse("only the left side binds this variable", term.span(), help);
                }
                Kind::Lambda(binder, _)
                    if self.scope.calculus().has(Form::Quantum)
                        && matches!(binder.annotation, Annotation::None)
                        && !left.bound.contains(&binder.name) =>
                {
                    return refuse("this variable needs a type", term.span(), r"write `\x:B. …`");
                }
                _ => pending.extend(term.children()),
            }
        }
        Ok(())
    }

    /// Rewrites each `t[r/x]` as `(/ (λx. (t)) (r))`, which the grammar of terms can read.
    fn without_substitutions(&self, written: &Tokens, left: &LeftSide) -> Read<Vec<(Token, Span)>> {
        use Token::{Close, Lambda, Open};
        let (mut tokens, mut count) = (Vec::new(), 0);
        for next in written {
            tokens.push(*next);
            let Some((start, bracket)) = substitution_at(&tokens, tokens.len() - 1) else {
                continue;
            };
            count += 1;
            self.budget.allow(Limit::Nesting, count).map_err(|stop| vec![stop.into()])?;
            let whole = span_of(&tokens[start..]);
            let replaced = tokens.split_off(start);
            let (term, brackets) = replaced.split_at(bracket - start);
            let [_, replacement @ .., (_, slash), variable, _] = brackets else { continue };
            let name = crate::syntax::characters::spelling(variable.1.of(self.text));
            if !left.bound.contains(&Name::from(&*name)) {
                let help = r"bind it there, as in `(\x. ?t) ?r --> ?t[?r/x]`";
                return refuse("the left side does not bind this variable", variable.1, help);
            }
            let (open, close) = ((Open(Bracket::Round), whole), (Close(Bracket::Round), whole));
            let (lambda, dot) = ((Lambda, whole), (Token::Operator(Operator::Dot), whole));
            tokens.extend([open, (Token::Name, *slash), open, lambda, *variable, dot, open]);
            tokens.extend(term.iter().chain(&[close, close, open]).chain(replacement));
            tokens.extend([close, close]);
        }
        Ok(tokens)
    }
}

/// Where `t[r/x]` ends at this token: where its `t` starts, and where its bracket opens.
pub fn substitution_at(tokens: &Tokens, end: usize) -> Option<(usize, usize)> {
    let [
        ..,
        (Token::Operator(Operator::Divide), _),
        (Token::Name, _),
        (Token::Close(Bracket::Square), _),
    ] = tokens[..=end]
    else {
        return None;
    };
    let bracket = start_of_atom(tokens, end)?;
    let before = bracket.checked_sub(1)?;
    // With a space before it, `[r/x]` is a thunk.
    let touches = tokens[before].1.end == tokens[bracket].1.start;
    let follows_term = matches!(tokens[before].0, Token::Name | Token::Close(_));
    (touches && follows_term).then_some((start_of_atom(tokens, before)?, bracket))
}

/// The bracket that this token closes, or the token itself.
fn start_of_atom(tokens: &Tokens, end: usize) -> Option<usize> {
    let mut depth = 0_usize;
    tokens[..=end].iter().rposition(|(token, _)| {
        match token {
            Token::Close(_) => depth += 1,
            Token::Open(_) => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth == 0
    })
}

pub fn with_scalars(scope: &Scope, names: &IndexSet<Name>, values: &[Scalar]) -> Scope {
    let mut scope = scope.clone();
    for (name, value) in names.iter().zip(values) {
        scope.declare(name.clone(), Meaning::Scalar(value.clone()));
    }
    scope
}
