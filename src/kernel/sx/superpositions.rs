//! Superpositions, and their measurement.

use super::*;
use crate::lang::switch::ERROR_ANY_TYPE;

rule! { NULL, null;
    "null", "𝟎", r"\vec{0}";
    [] => "⊢ 𝟎 : S(A)";
    "The zero vector lies in every span.";
    _ => ":tree null : S(B * B)",
}

fn null(node: &RuleUse) -> Check {
    let ([], conclusion) = node.typings()?;
    zero(&conclusion.term)?;
    linear_span(well_formed(&conclusion.ty)?)?;
    node.concludes(&Context::default(), &conclusion.term, &conclusion.ty)
}

rule! { SUM_I, sum_intro;
    "sum_i", "S⁺I", r"S_I^{+}";
    ["Γ ⊢ t : A", "Δ ⊢ r : A"] => "Γ, Δ ⊢ t + r : S(A)";
    "A sum of two terms of one type lies in the span of that type.";
    _ => ":tree |0> + |1>",
}

fn sum_intro(node: &RuleUse) -> Check {
    let ([left, right], _) = node.typings()?;
    same_type(&right.ty, &left.ty)?;
    node.joins(Kind::Sum, &Type::linear_span(left.ty.clone()))
}

rule! { SCALE_I, scale_intro;
    "scale_i", "SᵅI", r"S_I^{\alpha}";
    ["Γ ⊢ t : A"] => "Γ ⊢ α·t : S(A)";
    "A multiple of a term lies in the span of its type, even where the scalar is 1.";
    _ => ":tree i * |1>",
}

fn scale_intro(node: &RuleUse) -> Check {
    let ([premise], conclusion) = node.typings()?;
    let is_scaled = *scaled(&conclusion.term)? == premise.term;
    require(is_scaled, || text!["its premise must type the term that is scaled"])?;
    node.concludes(&premise.context, &conclusion.term, &Type::linear_span(premise.ty.clone()))
}

rule! { ERROR, any_type;
    "error", "e", r"e";
    [] => "Γ ⊢ ↯ : A";
    "The error, which measuring the zero vector gives, has every type in every context. The \
     paper gives it qubit types only, but an application that returns a function can fail too.";
    _ => r":tree \x:S(B). error",
}

fn any_type(node: &RuleUse) -> Check {
    let ([], conclusion) = node.typings()?;
    node.also_needs.set(is_function(well_formed(&conclusion.ty)?).then_some(ERROR_ANY_TYPE.id));
    error(&conclusion.term)
}

rule! { MEASURE, collapse;
    "measure", "SE", r"S_E";
    ["Γ ⊢ t : S(ν₁ × … × νₙ)"] => "Γ ⊢ πᵐ t : 𝔹ᵐ × S(νₘ₊₁ × … × νₙ)" where "0 < m ≤ n";
    "Measuring the first m qubits leaves them in the computational basis, where they may be \
     copied. The others stay in superposition; where there are none, the type has no S.";
    _ => ":tree measure (|00> + |11>)",
}

rule! { MEASURE_X, collapse;
    "measure_X", "SE𝕏", r"S_{E_{\mathbb{X}}}";
    ["Γ ⊢ t : S(ν₁ × … × νₙ)"] => "Γ ⊢ π_𝕏ᵐ t : 𝕏ᵐ × S(νₘ₊₁ × … × νₙ)" where "0 < m ≤ n";
    "Measuring the first m qubits in the Hadamard basis leaves them in that basis.";
    _ => ":tree measure_X |0>",
}

rule! { MEASURE_BASIS, collapse;
    "measure_basis", "SEν", r"S_{E_{\nu}}";
    ["Γ ⊢ t : S(ν₁ × … × νₙ)"] => "Γ ⊢ π_νᵐ t : νᵐ × S(νₘ₊₁ × … × νₙ)" where "0 < m ≤ n";
    "Measuring the first m qubits in a declared basis leaves them in that basis.";
    _ => with_basis!(":tree measure_Y |0>"),
}

pub fn measurement_rule(basis: &Basis) -> &'static TypingRule {
    of_basis(basis, [&MEASURE, &MEASURE_X, &MEASURE_BASIS])
}

fn collapse(node: &RuleUse) -> Check {
    let ([premise], conclusion) = node.typings()?;
    let (basis, count, state) = measurement(&conclusion.term)?;
    node.is_by(measurement_rule(basis))?;
    require(*state == premise.term, || text!["its premise must type the term that is measured"])?;
    let register = base(linear_span(&premise.ty)?)?;
    require((1..=register.qubits()).contains(&count), || {
        text!["it cannot measure ", count, " of the qubits of ", register]
    })?;
    node.concludes(&premise.context, &conclusion.term, &measured(register, basis, count))
}
