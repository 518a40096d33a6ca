//! The derivation of `A ≼ B`.

use super::register::{Qubit, Register};
use super::subtyping::is_subtype;
use crate::base::stack::deep;
use crate::kernel::sx::types::{is_linear_span, product, split};
use crate::kernel::sx::{
    SUB_ARROW, SUB_IDEM, SUB_PROD, SUB_Q, SUB_REFL, SUB_S, SUB_SPAN, SUB_TRANS, TypingRule,
    basis_rule,
};
use crate::lang::proof::{Derivation, Judgement};
use crate::lang::term::{Type, TypeKind};

/// A short derivation of `lower ≼ upper`. Where that is false, the kernel refuses the result.
pub fn prove(lower: &Type, upper: &Type) -> Derivation {
    deep(|| match (lower.kind(), upper.kind()) {
        _ if lower == upper => by(&SUB_REFL, lower, upper, []),
        (_, TypeKind::LinearSpan(inner)) if lower == inner => by(&SUB_SPAN, lower, upper, []),
        (TypeKind::LinearSpan(below), TypeKind::LinearSpan(above))
            if is_linear_span(above) || (!is_linear_span(below) && is_subtype(below, above)) =>
        {
            under_span(below, above)
        }
        (TypeKind::LinearSpan(below), _) if is_linear_span(below) => {
            then(by(&SUB_IDEM, lower, below, []), prove(below, upper))
        }
        (TypeKind::LinearSpan(below), _) => then(
            under_span(below, upper),
            by(&SUB_IDEM, &Type::linear_span(upper.clone()), upper, []),
        ),
        (_, TypeKind::LinearSpan(inner)) => into_span(lower, inner, upper),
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
    // Beside a span, a change of basis is a repair, and so is used only where nothing else will do.
    let is_needless = lower.factors().into_iter().any(is_linear_span) && is_subtype(lower, inner);
    let Some((atoms, rebased)) = change_of_basis(lower, inner).filter(|_| !is_needless) else {
        return then(prove(lower, inner), by(&SUB_SPAN, inner, upper, []));
    };
    let changed = Type::linear_span(rebased);
    let change = then(prove(lower, &atoms), by(basis_rule(&atoms), &atoms, &changed, []));
    then(change, prove(&changed, upper))
}

/// Where a factor must change its basis: the type before, with such kets widened, and after.
fn change_of_basis(lower: &Type, target: &Type) -> Option<(Type, Type)> {
    let target = Some(target).filter(|target| !is_linear_span(target)).and_then(Register::of)?;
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
    let [below, above] = [lower, upper].map(|ty| Type::linear_span(ty.clone()));
    by(&SUB_S, &below, &above, [prove(lower, upper)])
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
