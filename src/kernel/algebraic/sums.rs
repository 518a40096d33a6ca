//! Zero, sums, scalars and the equivalences.

use super::*;

rule! { NULL, null;
    "null", "ax₀", r"\mathit{ax}_{\overline{0}}";
    [] => "Γ ⊢ 𝟎 : 0";
    "The zero vector has the zero type.";
    _ => ":tree u : U |- u + null",
}

fn null(node: &RuleUse) -> Check {
    let ([], _) = node.typings()?;
    node.gives(&Term::zero(), &Type::zero())
}

rule! { NULL_CLASSICAL, null_of_any_type;
    "null", "ax₀", r"\mathit{ax}_{\overline{0}}";
    [] => "Γ ⊢ 𝟎 : A";
    "The zero vector has every type.";
    _ => ":tree null : A",
}

fn null_of_any_type(node: &RuleUse) -> Check {
    let ([], Typing { ty, .. }) = node.typings()?;
    node.algebra()?.require_type(ty)?;
    node.gives(&Term::zero(), ty)
}

rule! { NULL_VECTORIAL, inhabited_null;
    "null", "0I", r"0_I";
    ["Γ ⊢ t : T"] => "Γ ⊢ 𝟎 : 0·T";
    "There is no zero type. The zero vector is what is left of some `t - t`, so it has the type \
     `0 * T` only where some term has the type `T`.";
    _ => ":tree u : U |- null : 0 * U",
}

fn inhabited_null(node: &RuleUse) -> Check {
    let ([witness], _) = node.in_one_context()?;
    node.gives(&Term::zero(), &Type::scale(Scalar::zero(), witness.ty.clone()))
}

rule! { SUM_I, sum_intro;
    "sum_i", "+I", r"+_I";
    ["Γ ⊢ t : T", "Γ ⊢ r : R"] => "Γ ⊢ t + r : T + R";
    "Any two typed terms can be added, and the type of the sum lists both.";
    _ => ":tree u : U, v : V |- u + v",
}

rule! { SUM_I_SCALAR, sum_intro;
    "sum_i", "+I", r"+_I";
    ["Γ ⊢ t : α·T", "Γ ⊢ r : β·T"] => "Γ ⊢ t + r : (α+β)·T";
    "Only multiples of one type can be added, and their scalars add up.";
    _ => ":tree u : U, v : U |- 1/4 * u + 3/4 * v",
}

rule! { SUM_I_CLASSICAL, sum_intro;
    "sum_i", "+I", r"+_I";
    ["Γ ⊢ t : A", "Γ ⊢ r : A"] => "Γ ⊢ t + r : A";
    "Two terms of one type can be added, and the sum keeps that type.";
    _ => ":tree u : A, v : A |- u + v",
}

fn sum_intro(node: &RuleUse) -> Check {
    let ([left, right], _) = node.in_one_context()?;
    let ty = node.algebra()?.summed(&left.ty, &right.ty)?;
    node.gives(&Term::sum(left.term.clone(), right.term.clone()), &ty)
}

rule! { SCALE_I, scale_intro;
    "scale_i", "αI", r"\alpha_I";
    ["Γ ⊢ t : T"] => "Γ ⊢ α·t : α·T";
    "A scalar on a term shows on its type.";
    _ => ":tree u : U |- 2 * u - u",
}

rule! { SCALE_I_CLASSICAL, scale_intro;
    "scale_i", "αI", r"\alpha_I";
    ["Γ ⊢ t : A"] => "Γ ⊢ α·t : A";
    "A scalar on a term leaves its type as it is.";
    _ => ":tree u : A |- 2 * u",
}

fn scale_intro(node: &RuleUse) -> Check {
    let ([premise], Typing { term, ty, .. }) = node.in_one_context()?;
    let Kind::Scale(scalar, inner) = term.bare().kind() else {
        return Err(Violation::WrongTerm.into());
    };
    node.same_term(inner, &premise.term)?;
    same_type(ty, &node.algebra()?.scaled(scalar, &premise.ty)?)
}

rule! { COMBINE, combine;
    "S", "S", r"S";
    ["Γ ⊢ t : T₁", "…", "Γ ⊢ t : Tₙ"] => "Γ ⊢ (Σᵢ αᵢ)·t : Σᵢ αᵢ·Tᵢ";
    "A scalar may be shared out among several types of one term. So when two copies of a term are \
     factorised, neither of their types is lost.";
    _ => ":tree f : forall X. X -> X |- 5 * f : 2 * (U -> U) + 3 * (V -> V)",
}

fn combine(node: &RuleUse) -> Check {
    let (Typing { context, term, ty }, premises) =
        (typing(node.derivation)?, node.derivation.premises());
    let weights = coefficients(ty, premises.len())?;
    let (total, mut summands) = (weights.iter().sum::<Scalar>(), Vec::new());
    for (weight, premise) in weights.into_iter().zip(premises) {
        let premise = typing(premise)?;
        require(premise.context == *context, || Violation::WrongContext.into())?;
        node.same_term(term, &Term::scale(total.clone(), premise.term.clone()))?;
        summands.push(Type::scale(weight, premise.ty.clone()));
    }
    node.gives(term, &Type::sum_of(summands))
}

/// The `αᵢ` of a type that is written `Σ αᵢ·Tᵢ` with so many summands.
pub fn coefficients(ty: &Type, count: usize) -> Result<Vec<Scalar>, Violation> {
    let coefficient = |summand: &Type| match summand.kind() {
        TypeKind::Scale(scalar, _) => Some(scalar.clone()),
        _ => None,
    };
    let all: Option<Vec<_>> = ty.summands().into_iter().map(coefficient).collect();
    all.filter(|all| all.len() == count).ok_or(Violation::Malformed)
}

rule! { ONE_E, one_elim;
    "one_e", "1E", r"1_E";
    ["Γ ⊢ 1·t : T"] => "Γ ⊢ t : T";
    "A term has every type that `S` gives to 1 times it, so the step from `1 * t` to `t` keeps \
     the type.";
    _ => ":tree f : forall X. X -> X |- f : 1/3 * (U -> U) + 2/3 * (V -> V)",
}

fn one_elim(node: &RuleUse) -> Check {
    let ([premise], Typing { term, .. }) = node.in_one_context()?;
    node.same_term(&Term::scale(Scalar::one(), term.clone()), &premise.term)?;
    node.gives(term, &premise.ty)
}

rule! { EQUIV_SCALAR, equivalence;
    "equiv", "≡", r"\equiv";
    ["Γ ⊢ t : T"] => "Γ ⊢ t : R" where "T ≡ R";
    "A type may be replaced by an equivalent one. Anywhere in a type, 1·T ≡ T, α·(β·T) ≡ (αβ)·T, \
     ∀X. α·T ≡ α·∀X. T, α·0 ≡ 0 and 0·T ≡ 0. The last of these forgets T, and a derivation that \
     relies on that may lose its type under reduction.";
    _ => ":tree u : U |- 2 * (3 * u)",
}

rule! { EQUIV_BARYCENTRIC, equivalence;
    "equiv", "≡", r"\equiv", repair;
    ["Γ ⊢ t : T"] => "Γ ⊢ t : R" where "T ≡ R, or T is 0 and R is 0·U";
    "A type may be replaced by an equivalent one. Anywhere in a type, 1·T ≡ T, α·(β·T) ≡ (αβ)·T, \
     ∀X. α·T ≡ α·∀X. T and α·0 ≡ 0. The paper also has 0·U ≡ 0, which would type terms whose \
     weight is not 1. Here 0 may become 0·U, and there is no way back.";
    _ => ":tree u : U |- 2 * (1/2 * u)",
}

rule! { EQUIV_ADDITIVE, equivalence;
    "equiv", "≡", r"\equiv";
    ["Γ ⊢ t : T"] => "Γ ⊢ t : R" where "T ≡ R";
    "A type may be replaced by an equivalent one. Anywhere in a type, + is associative and \
     commutative, and T + 0 ≡ T. Copies count: U + U is not U.";
    _ => ":tree u : U, v : V |- u + v : V + U",
}

rule! { EQUIV_VECTORIAL, equivalence;
    "equiv", "≡", r"\equiv";
    ["Γ ⊢ t : T"] => "Γ ⊢ t : R" where "T ≡ R";
    "A type may be replaced by an equivalent one. Anywhere in a type, + is associative and \
     commutative, 1·T ≡ T, α·(β·T) ≡ (αβ)·T, α·T + α·R ≡ α·(T + R) and α·T + β·T ≡ (α+β)·T. A \
     summand never vanishes: T + 0·R is not T.";
    _ => ":tree u : U |- u + 2 * u",
}

fn equivalence(node: &RuleUse) -> Check {
    let ((before, after), algebra) = (node.retyping()?, node.algebra()?);
    algebra.require_type(after)?;
    let refusal = || Violation::NotEquivalent(before.clone(), after.clone()).into();
    require(algebra.converts(before, after), refusal)
}
