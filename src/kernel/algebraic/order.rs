//! Vectorial's order on types.

use super::*;
use crate::base::stack::deep;
use crate::kernel::rule::{self, subtyping, transitivity};

rule! { BELOW_ZERO, below_zero;
    "below_zero", "⊑₀", r"\sqsubseteq_0";
    [] => "T ⊑ T + 0·R";
    "When a step drops a zero vector from a sum, the type loses its summands of weight 0, and so \
     goes down in the order.";
    _ => ":sub U <: U + 0 * V",
}

fn below_zero(node: &RuleUse) -> Check {
    let ([], (lower, upper)) = node.subtypings()?;
    node.algebra()?.require_type(upper)?;
    let TypeKind::Sum(_, added) = upper.kind() else { return Err(Violation::Malformed.into()) };
    let zero = Type::scale(Scalar::zero(), conclusions::scaled_part(added).1.clone());
    same_type(upper, &Type::sum(lower.clone(), zero))
}

rule! { BELOW_FACT, below_fact;
    "below_fact", "⊑F", r"\sqsubseteq_F";
    ["Γ ⊢ t : T", "Γ ⊢ t : T′"] => "(α+β)·T ⊑ α·T + β·T′";
    "When a step factorises two copies of a term that were given different types, only one of the \
     types is kept, and so the type goes down in the order.";
    _ => "assume f : forall X. X -> X\n:sub 5 * (U -> U) <: 2 * (U -> U) + 3 * (V -> V)",
}

/// Its instance is `α·T + β·T′`, and each side may be any type that is equivalent to the figure's.
fn below_fact(node: &RuleUse) -> Check {
    let (algebra, (lower, upper)) = (node.algebra()?, subtyping(node.derivation.conclusion())?);
    let ([one, other], sum) = (node.premises()?.map(rule::typing), node.instance()?);
    let (one, other, weights) = (one?, other?, coefficients(sum, 2)?);
    node.same_term(&one.term, &other.term)?;
    require(one.context.is_within(&other.context), || Violation::WrongContext.into())?;
    let scaled = |(weight, own): (&Scalar, &Typing)| Type::scale(weight.clone(), own.ty.clone());
    same_type(sum, &Type::sum_of(weights.iter().zip([one, other]).map(scaled)))?;
    for (side, figure) in [(lower, &scaled((&weights.iter().sum(), one))), (upper, sum)] {
        algebra.require_type(side)?;
        let refusal = || Violation::NotEquivalent(side.clone(), figure.clone()).into();
        require(algebra.equivalent(side, figure), refusal)?;
    }
    Ok(())
}

rule! { BELOW_IN, below_inside;
    "below_in", "⊑in", r"\sqsubseteq_{\mathit{in}}";
    ["T ⊑ R"] => "C[T] ⊑ C[R]" where "the hole of C is not on the left of an arrow";
    "The order acts inside a sum, under a scalar or a `forall`, and on the right of an arrow. A \
     chain shows C beside the link.";
    _ => ":prove U + (forall X. X) <: U + V\nbelow_in\nforall_e",
}

/// Its instance is C.
fn below_inside(node: &RuleUse) -> Check {
    let (([(lower, upper)], _), around) = (node.subtypings()?, node.instance()?);
    let [lower, upper] =
        [lower, upper].map(|part| plugged(around, part).ok_or(Violation::Malformed));
    let (lower, upper) = (lower?, upper?);
    node.algebra()?.require_type(&lower).and(node.algebra()?.require_type(&upper))?;
    node.orders(&lower, &upper)
}

/// `C[T]`, where the hole stands in a place that ⊑ reaches. A ∀ of C binds its variable in T.
pub fn plugged(around: &Type, part: &Type) -> Option<Type> {
    let inner = |around: &Type| deep(|| plugged(around, part));
    Some(match around.kind() {
        TypeKind::Hole => part.clone(),
        TypeKind::Scale(scalar, ty) => Type::scale(scalar.clone(), inner(ty)?),
        TypeKind::Arrow(domain, codomain) => Type::arrow(domain.clone(), inner(codomain)?),
        TypeKind::Sum(left, right) => match inner(right) {
            Some(right) => Type::sum(left.clone(), right),
            None => Type::sum(inner(left)?, right.clone()),
        },
        TypeKind::Forall(variable, body) => {
            let body = body.instantiated(&Type::variable(variable.clone()));
            Type::forall(variable.clone(), &inner(&body)?)
        }
        _ => return None,
    })
}

rule! { TRANS, transitivity;
    "trans", "trans", r"\mathrm{trans}";
    ["T ⊑ R", "R ⊑ S"] => "T ⊑ S";
    "The order is transitive. A chain uses this silently; a proof by hand names the type in the \
     middle.";
    _ => ":prove (forall X. X) <: U + 0 * V\ntrans U\nforall_e\nbelow_zero",
}
