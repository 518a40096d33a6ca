//! The evidence for `A ≼ B`: a derivation, and the chain that reads it off one axiom a link.

use super::register::{Qubit, Register};
use super::subtyping::is_subtype;
use crate::base::limit::{Budget, Stop};
use crate::base::stack::deep;
use crate::kernel::sx::types::{is_span, product, split};
use crate::kernel::sx::{
    SUB_ARROW, SUB_IDEM, SUB_PROD, SUB_Q, SUB_REFL, SUB_S, SUB_SPAN, SUB_TRANS, TypingRule,
    basis_law,
};
use crate::lang::proof::{Chain, Derivation, Judgement, Link, Relation};
use crate::lang::term::{Type, TypeKind};

/// A short derivation of `lower ≼ upper`. Where that is false, the kernel refuses the result.
pub fn prove(lower: &Type, upper: &Type) -> Derivation {
    deep(|| match (lower.kind(), upper.kind()) {
        _ if lower == upper => by(&SUB_REFL, lower, upper, []),
        (_, TypeKind::Span(inner)) if lower == inner => by(&SUB_SPAN, lower, upper, []),
        (TypeKind::Span(below), TypeKind::Span(above))
            if is_span(above) || (!is_span(below) && is_subtype(below, above)) =>
        {
            under_span(below, above)
        }
        (TypeKind::Span(below), _) if is_span(below) => {
            then(by(&SUB_IDEM, lower, below, []), prove(below, upper))
        }
        (TypeKind::Span(below), _) => {
            then(under_span(below, upper), by(&SUB_IDEM, &Type::span(upper.clone()), upper, []))
        }
        (_, TypeKind::Span(inner)) => into_span(lower, inner, upper),
        (TypeKind::Function(domain, result), TypeKind::Function(narrower, wider)) => {
            by(&SUB_ARROW, lower, upper, [prove(narrower, domain), prove(result, wider)])
        }
        (_, TypeKind::Product(first, rest))
            if let Some((front, back)) = split(lower, first.qubits()) =>
        {
            by(&SUB_PROD, lower, upper, [prove(&front, first), prove(&back, rest)])
        }
        _ => by(&SUB_Q, lower, upper, []),
    })
}

/// From a type that is no span to `upper`, which is `S(inner)`. All bases change in one link.
fn into_span(lower: &Type, inner: &Type, upper: &Type) -> Derivation {
    let Some((atoms, rebased)) = change_of_basis(lower, inner) else {
        return then(prove(lower, inner), by(&SUB_SPAN, inner, upper, []));
    };
    let changed = Type::span(rebased);
    let change = then(prove(lower, &atoms), by(basis_law(&atoms), &atoms, &changed, []));
    then(change, prove(&changed, upper))
}

/// Where a factor must change its basis: the type before, with such kets widened, and after.
fn change_of_basis(lower: &Type, target: &Type) -> Option<(Type, Type)> {
    let target = Some(target).filter(|target| !is_span(target)).and_then(Register::of)?;
    let (mut before, mut after, mut position) = (Vec::new(), Vec::new(), 0);
    for factor in lower.factors() {
        let own = match factor.kind() {
            TypeKind::Atom(basis) => Some(Qubit::Basis(basis.clone())),
            TypeKind::Ket(ket) => Some(Qubit::Ket(ket.clone())),
            _ => None,
        };
        let change = own.zip(target.qubits.get(position)).filter(|(own, to)| !own.is_below(to));
        let (from, to) = match change {
            Some((own, to)) => (own.widened().ty(), to.ty()),
            None => (factor.clone(), factor.clone()),
        };
        before.push(from);
        after.push(to);
        position += factor.qubits();
    }
    (before != after).then(|| (product(before), product(after)))
}

fn by<const N: usize>(
    law: &'static TypingRule,
    lower: &Type,
    upper: &Type,
    premises: [Derivation; N],
) -> Derivation {
    Derivation::by(&law.card, Judgement::Subtyping(lower.clone(), upper.clone()), premises.into())
}

fn under_span(lower: &Type, upper: &Type) -> Derivation {
    by(&SUB_S, &Type::span(lower.clone()), &Type::span(upper.clone()), [prove(lower, upper)])
}

fn then(first: Derivation, second: Derivation) -> Derivation {
    let ((lower, middle), (_, upper)) = (sides(&first), sides(&second));
    if lower == middle {
        second
    } else if middle == upper {
        first
    } else {
        by(&SUB_TRANS, lower, upper, [first.clone(), second.clone()])
    }
}

fn sides(proof: &Derivation) -> (&Type, &Type) {
    match proof.conclusion() {
        Judgement::Subtyping(lower, upper) => (lower, upper),
        Judgement::Typing(typing) => (&typing.ty, &typing.ty),
    }
}

/// The axioms of a derivation in the order in which they act, each in its surroundings.
pub fn chain(proof: &Derivation, budget: &Budget) -> Result<Chain, Stop> {
    let start = sides(proof).0.clone();
    let mut reading = Reading { budget, links: Vec::new() };
    reading.read(proof, Direction::Up, &Type::clone)?;
    if reading.links.is_empty() {
        let (relation, ty) = (Relation::Subtype, start.clone());
        reading.links.push(Link { relation, rule: (&SUB_REFL.card).into(), ty, inside: None });
    }
    Ok(Chain { start, links: reading.links })
}

/// A domain is read downwards, since the function type rises as its domain falls.
#[derive(Clone, Copy, PartialEq)]
enum Direction {
    Up,
    Down,
}

struct Reading<'a> {
    budget: &'a Budget,
    links: Vec<Link>,
}

impl Reading<'_> {
    fn read(
        &mut self,
        proof: &Derivation,
        direction: Direction,
        around: &dyn Fn(&Type) -> Type,
    ) -> Result<(), Stop> {
        self.budget.proceed()?;
        let ends = |proof| match (sides(proof), direction) {
            ((lower, upper), Direction::Up) => (lower.clone(), upper.clone()),
            ((lower, upper), Direction::Down) => (upper.clone(), lower.clone()),
        };
        let within = |part: Type| deep(|| around(&part));
        deep(|| match (proof.rule(), proof.premises()) {
            (_, [inner]) => self.read(inner, direction, &|part| within(Type::span(part.clone()))),
            (_, [left, right]) if SUB_PROD.proves(proof) => {
                let (done, waiting) = (ends(left).1, ends(right).0);
                let pair =
                    |left: &Type, right: &Type| within(Type::product(left.clone(), right.clone()));
                self.read(left, direction, &|part| pair(part, &waiting))?;
                self.read(right, direction, &|part| pair(&done, part))
            }
            (_, [domain, result]) if SUB_ARROW.proves(proof) => {
                let (done, waiting) = (sides(domain).0, sides(result).0);
                let arrow =
                    |from: &Type, to: &Type| within(Type::function(from.clone(), to.clone()));
                self.read(domain, Direction::Down, &|part| arrow(part, waiting))?;
                self.read(result, direction, &|part| arrow(done, part))
            }
            (_, [first, second]) => {
                let order =
                    if direction == Direction::Up { [first, second] } else { [second, first] };
                order.into_iter().try_for_each(|half| self.read(half, direction, around))
            }
            (Some(rule), _) if !SUB_REFL.proves(proof) => {
                let hole = Type::from(TypeKind::Hole);
                let inside = Some(around(&hole)).filter(|inside| *inside != hole);
                let ty = around(&ends(proof).1);
                self.links.push(Link {
                    relation: Relation::Subtype,
                    rule: rule.clone(),
                    ty,
                    inside,
                });
                Ok(())
            }
            _ => Ok(()),
        })
    }
}
