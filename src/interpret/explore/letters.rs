//! What the letters of a rule's figure stand for in one use of the rule.
//!
//! A figure is text, so it is split at its loosest operator for as long as the term or the type has
//! that form. A part that cannot be split, such as `Σᵢ αᵢ·Tᵢ`, stands for its match as a whole.

use crate::lang::diagnostic::{Text, text};
use crate::lang::proof::{Derivation, Judgement, Link};
use crate::lang::rule::{Rule, Schema};
use crate::lang::scalar::Scalar;
use crate::lang::term::{Kind, Name, Path, Term, Type, TypeKind, TypeVariable};
use crate::reduce::trace::redex_in;

/// Each letter, or part of the figure, with what it stands for.
pub type Legend = Vec<(String, Text)>;

pub fn of_inference(rule: &Rule, node: &Derivation) -> Legend {
    let Schema::Inference { premises, conclusion } = &rule.figure.schema else { return Vec::new() };
    let mut pairs: Vec<(&str, &Judgement)> = match (premises, node.premises()) {
        ([first, "…", last], [own_first, .., own_last]) => {
            vec![(first, own_first.conclusion()), (last, own_last.conclusion())]
        }
        (_, own) if own.len() == premises.len() => {
            premises.iter().copied().zip(own.iter().map(Derivation::conclusion)).collect()
        }
        _ => Vec::new(),
    };
    pairs.push((conclusion, node.conclusion()));
    let mut letters = Letters::default();
    for (position, (figure, judgement)) in pairs.iter().enumerate() {
        let others = pairs.iter().enumerate().filter(|(other, _)| *other != position);
        letters.judgement(figure, judgement, &Vec::from_iter(others.map(|(_, pair)| pair.1)));
    }
    letters.legend()
}

pub fn of_link(from: &Type, link: &Link) -> Legend {
    let mut letters = Letters::default();
    let hole = TypeKind::Hole.into();
    if let Schema::Inference { premises: [], conclusion } = &link.rule.figure.schema
        && let Some((lower, upper)) = in_hole(link.inside.as_ref().unwrap_or(&hole), from, &link.ty)
    {
        letters.judgement(conclusion, &Judgement::Subtyping(lower, upper), &[]);
    }
    letters.legend()
}

pub fn of_step(rule: &Rule, before: &Term, redex: &[Path]) -> Legend {
    let mut letters = Letters::default();
    // A step that a student has written out may have no known place.
    if let (Schema::Reduction { redex: figure, reduct }, [_, ..]) = (&rule.figure.schema, redex) {
        let redex = redex_in(before, redex);
        if let Kind::Defined(definition) = redex.kind() {
            let body = text![definition.body()];
            return vec![(figure.to_string(), text![&redex]), (reduct.to_string(), body)];
        }
        letters.bind(figure, LetterValue::Term(redex));
    }
    letters.legend()
}

/// What stands in the hole on each side of a link, the lower type first.
fn in_hole(around: &Type, from: &Type, to: &Type) -> Option<(Type, Type)> {
    fn has_hole(ty: &Type) -> bool {
        matches!(ty.kind(), TypeKind::Hole) || ty.children().into_iter().any(has_hole)
    }
    let (mut around, mut sides, mut is_flipped) = (around, [from.clone(), to.clone()], false);
    while !matches!(around.kind(), TypeKind::Hole) {
        let is_product = matches!(around.kind(), TypeKind::Product(..));
        let parts = if is_product { around.factors() } else { around.children().to_vec() };
        let at = parts.iter().position(|part| has_hole(part))?;
        let inner = |side: &Type| {
            if !is_product {
                return side.children().get(at).copied().cloned();
            }
            let factors = side.factors();
            let end = (factors.len() + at + 1).checked_sub(parts.len())?;
            Type::product_of(factors.get(at..end)?.iter().copied().cloned())
        };
        is_flipped ^= at == 0 && matches!(around.kind(), TypeKind::Function(..));
        (sides, around) = ([inner(&sides[0])?, inner(&sides[1])?], parts[at]);
    }
    let [from, to] = sides;
    let is_closed = from.loose() == 0 && to.loose() == 0;
    is_closed.then_some(if is_flipped { (to, from) } else { (from, to) })
}

#[derive(Clone, PartialEq)]
enum LetterValue {
    Term(Term),
    Type(Type),
    Scalar(Scalar),
    Context(Vec<(Name, Type)>),
}

#[derive(Default)]
struct Letters<'f>(Vec<(&'f str, LetterValue)>);

/// The parts of a figure, each with the part that it is to match.
type PartPairs<'f> = Vec<(&'f str, LetterValue)>;

impl<'f> Letters<'f> {
    fn legend(self) -> Legend {
        let written = |meaning| match meaning {
            LetterValue::Term(term) => text![&term],
            LetterValue::Type(ty) => text![&ty],
            LetterValue::Scalar(scalar) => text![&scalar],
            LetterValue::Context(entries) => (entries.iter())
                .map(|(name, ty)| text![&Term::free(name.clone()), " : ", ty])
                .reduce(|earlier, entry| text![earlier, ", ", entry])
                .unwrap_or_else(|| text!["empty"]),
        };
        self.0.into_iter().map(|(letter, meaning)| (letter.into(), written(meaning))).collect()
    }

    fn judgement(&mut self, figure: &'f str, judgement: &Judgement, others: &[&Judgement]) {
        match judgement {
            Judgement::Subtyping(lower, upper) => {
                if let Some((left, right)) = split(figure, &[" ≼ ", " ⊑ "]) {
                    self.bind(left, LetterValue::Type(lower.clone()));
                    self.bind(right, LetterValue::Type(upper.clone()));
                }
            }
            Judgement::Typing(typing) => {
                let Some((context, rest)) = figure.split_once('⊢') else { return };
                let Some((term, ty)) = rest.rsplit_once(" : ") else { return };
                // The variable that a figure names is the one that it types, binds or drops.
                let is_named = |name: &Name| match others {
                    [] => typing.term == Term::free(name.clone()),
                    _ => others.iter().filter_map(|it| it.typing()).any(|it| !it.context.has(name)),
                };
                self.context(context.trim(), typing.context.entries(), is_named);
                self.bind(term, LetterValue::Term(typing.term.clone()));
                self.bind(ty, LetterValue::Type(typing.ty.clone()));
            }
        }
    }

    fn context(&mut self, figure: &'f str, all: &[(Name, Type)], is_named: impl Fn(&Name) -> bool) {
        let (named, rest): (Vec<_>, Vec<_>) = all.iter().cloned().partition(|it| is_named(&it.0));
        let (outer, last) = figure.split_once(", ").unwrap_or(("", figure));
        match (last.split_once(" : "), &named[..]) {
            (Some((variable, figure)), [(name, ty)]) if is_letter(figure) => {
                self.bind(outer, LetterValue::Context(rest));
                self.bind(variable, LetterValue::Term(Term::free(name.clone())));
                self.bind(figure, LetterValue::Type(ty.clone()));
            }
            _ => _ = self.bind(figure, LetterValue::Context(all.to_vec())),
        }
    }

    /// Whether the figure matches part for part. The first meaning of a letter stands.
    fn bind(&mut self, figure: &'f str, meaning: LetterValue) -> bool {
        let figure = unbracketed(figure);
        if let Some((_, known)) = self.0.iter().find(|(own, _)| *own == figure) {
            return *known == meaning || !matches!(meaning, LetterValue::Term(_));
        }
        let readings = match &meaning {
            LetterValue::Term(term) if figure == "𝟎" => return *term == Term::zero(),
            LetterValue::Term(term) if figure == "↯" => return *term == Term::error(),
            LetterValue::Term(term) => term_readings(figure, term),
            LetterValue::Type(ty) => Vec::from_iter(type_reading(figure, ty)),
            LetterValue::Scalar(_) | LetterValue::Context(_) => Vec::new(),
        };
        let known = self.0.len();
        for parts in readings {
            if parts.into_iter().all(|(part, meaning)| self.bind(part, meaning)) {
                return true;
            }
            self.0.truncate(known);
        }
        let is_new =
            |letter| !self.0.iter().any(|(own, _)| is_letter(own) && own.starts_with(letter));
        if is_letter(figure) || figure.chars().filter(|it| is_variable(*it)).any(is_new) {
            self.0.push((figure, meaning));
        }
        true
    }
}

/// The ways in which the figure may be laid over the term: a sum may be written either way round.
fn term_readings<'f>(figure: &'f str, term: &Term) -> Vec<PartPairs<'f>> {
    let own = |term: &Term| LetterValue::Term(term.clone());
    let both =
        |(left, right), one: &Term, other: &Term| vec![(left, own(one)), (right, own(other))];
    let conditional = |function: &Term| {
        let Kind::Conditional(_, then, otherwise) = function.bare().kind() else { return None };
        Some(both(figure.split_once(" then ")?.1.split_once(" else ")?, then, otherwise))
    };
    let reading = || match term.bare().kind() {
        Kind::Lambda(binder, body) => {
            let (head, inner) = figure.strip_prefix('λ')?.split_once(". ")?;
            let (variable, domain) = head.split_once(':').unwrap_or((head, ""));
            let name = body.unused_name(&binder.name);
            let mut parts = vec![(variable, own(&Term::free(name.clone())))];
            parts.extend(binder.annotation.ty().map(|ty| (domain, LetterValue::Type(ty.clone()))));
            parts.push((inner, own(&body.opened(&name))));
            Some(parts)
        }
        Kind::Conditional(..) => conditional(term),
        Kind::Apply(function, _) if figure.starts_with("if") => conditional(function),
        _ if split(figure, &[" + "]).is_some() => None,
        Kind::Scale(scalar, inner) => {
            let (left, right) = split(figure, &["·"])?;
            Some(vec![(left, LetterValue::Scalar(scalar.clone())), (right, own(inner))])
        }
        Kind::Tensor(..) => {
            let (halves, factors) = (split(figure, &[" ⊗ "])?, term.factors());
            let (left, right) = factors.split_at(parting(halves, factors.len())?);
            let joined = |half: &[&Term]| Term::tensor_of(half.iter().copied().cloned());
            Some(both(halves, &joined(left)?, &joined(right)?))
        }
        Kind::Prefix(_, inner) if !is_letter(figure) => {
            let operand = figure.find([' ', '(', '|', '𝟎', '↯'])?;
            Some(vec![(&figure[operand..], own(inner))])
        }
        Kind::Pair(first, second) => {
            let halves = split(figure.strip_prefix('⟨')?.strip_suffix('⟩')?, &[", "])?;
            Some(both(halves, first, second))
        }
        Kind::Apply(function, argument) => {
            let (last, _) = outermost(figure).filter(|(_, it)| *it == ' ').last()?;
            Some(both(figure.split_at(last), function, argument))
        }
        _ => None,
    };
    match (term.bare().kind(), split(figure, &[" + "])) {
        (Kind::Sum(one, other), Some(halves)) => {
            let mut readings = vec![both(halves, one, other), both(halves, other, one)];
            // The summand that is written with a scalar goes under the `α·`.
            if halves.0.contains('·') && !matches!(one.bare().kind(), Kind::Scale(..)) {
                readings.reverse();
            }
            readings
        }
        _ => Vec::from_iter(reading()),
    }
}

fn type_reading<'f>(figure: &'f str, ty: &Type) -> Option<PartPairs<'f>> {
    let own = |ty: &Type| LetterValue::Type(ty.clone());
    let both =
        |(left, right), one: &Type, other: &Type| vec![(left, own(one)), (right, own(other))];
    if let (Some(rest), TypeKind::Forall(variable, body)) = (figure.strip_prefix('∀'), ty.kind())
    {
        let free = ty.free_variables();
        let name = variable.name.avoiding(|name| free.iter().any(|other| other.name == *name));
        let variable = Type::variable(TypeVariable { name, ..*variable });
        return Some(both(rest.split_once(". ")?, &variable, &body.instantiated(&variable)));
    }
    if figure.starts_with(['Σ', '∀', '𝒯']) || outermost(figure).any(|(_, it)| it == '…') {
        return None;
    }
    let operators: [&[&str]; 4] = [&[" ⇒ ", " → "], &[" + "], &["·"], &[" × "]];
    let loosest = (0..).zip(operators).find_map(|(level, own)| Some((level, split(figure, own)?)));
    match (loosest, ty.kind()) {
        (Some((0, halves)), TypeKind::Function(one, other) | TypeKind::Arrow(one, other))
        | (Some((3, halves)), TypeKind::Pair(one, other)) => Some(both(halves, one, other)),
        // A longer sum is taken in any order, so its halves would be a guess.
        (Some((1, halves)), TypeKind::Sum(one, other)) if ty.summands().len() == 2 => {
            Some(both(halves, one, other))
        }
        (Some((2, (left, right))), TypeKind::Scale(scalar, inner)) => {
            Some(vec![(left, LetterValue::Scalar(scalar.clone())), (right, own(inner))])
        }
        (Some((3, halves)), TypeKind::Product(..)) => {
            let factors = ty.factors();
            let (left, right) = factors.split_at(parting(halves, factors.len())?);
            let joined = |half: &[&Type]| Type::product_of(half.iter().copied().cloned());
            Some(both(halves, &joined(left)?, &joined(right)?))
        }
        (None, TypeKind::LinearSpan(inner)) => Some(vec![(figure.strip_prefix('S')?, own(inner))]),
        _ => None,
    }
}

/// How many factors go to the left half of an associative product, where the figure tells.
fn parting((left, right): (&str, &str), factors: usize) -> Option<usize> {
    let is_one_factor = |half| ["k", "ν"].contains(&half) || !is_letter(half);
    match (is_one_factor(left), is_one_factor(right)) {
        _ if left.contains(['…', 'ᵐ']) => None,
        _ if factors == 2 => Some(1),
        (true, false) => Some(1),
        (false, true) => Some(factors - 1),
        _ => None,
    }
}

fn is_variable(character: char) -> bool {
    (character.is_ascii_alphabetic() || ('Γ'..='ω').contains(&character) || character == '𝕄')
        && !"SQΣλπ".contains(character)
}

/// Whether it is one letter, with its subscripts and primes.
fn is_letter(figure: &str) -> bool {
    let mut characters = figure.chars();
    characters.next().is_some_and(|first| is_variable(first) || first == 'S')
        && characters.all(|mark| "′₁₂₃₄ₙ".contains(mark))
}

/// The characters outside all brackets, with their offsets.
fn outermost(figure: &str) -> impl Iterator<Item = (usize, char)> {
    let mut depth = 0;
    figure.char_indices().filter(move |(_, character)| {
        let before = depth;
        depth += i32::from("([⟨|".contains(*character)) - i32::from(")]⟩".contains(*character));
        before == 0 && depth == 0
    })
}

fn split<'f>(figure: &'f str, operators: &[&str]) -> Option<(&'f str, &'f str)> {
    outermost(figure).find_map(|(at, _)| {
        let after = operators.iter().find_map(|operator| figure[at..].strip_prefix(operator))?;
        Some((&figure[..at], after))
    })
}

fn unbracketed(figure: &str) -> &str {
    let figure = figure.trim();
    let inner = figure.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    inner.filter(|_| outermost(figure).next().is_none()).unwrap_or(figure)
}
