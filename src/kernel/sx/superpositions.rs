//! Superpositions, and their measurement.

use super::reading::{base, error, measurement, scaled, span, well_formed, zero};
use super::{Node, TypingRule, Verdict, card, of_basis, require, same_type, with_basis};
use crate::kernel::sx::types::measured;
use crate::lang::diagnostic::text;
use crate::lang::proof::Context;
use crate::lang::term::{Basis, Kind, Type};

pub static NULL: TypingRule = TypingRule {
    card: card! {
        "null", "𝟎", r"\vec{0}";
        [] => "⊢ 𝟎 : S(A)";
        "The zero vector lies in every span.";
        _ => ":tree null : S(B * B)",
    },
    check: |node| {
        let ([], conclusion) = node.typings()?;
        zero(&conclusion.term)?;
        span(well_formed(&conclusion.ty)?)?;
        node.concludes(&Context::default(), &conclusion.term, &conclusion.ty)
    },
};

pub static SUM_I: TypingRule = TypingRule {
    card: card! {
        "sum_i", "S⁺I", r"S_I^{+}";
        ["Γ ⊢ t : A", "Δ ⊢ r : A"] => "Γ, Δ ⊢ t + r : S(A)";
        "A sum of two terms of one type lies in the span of that type.";
        _ => ":tree |0> + |1>",
    },
    check: |node| {
        let ([left, right], _) = node.typings()?;
        same_type(&right.ty, &left.ty)?;
        node.joins(Kind::Sum, &Type::span(left.ty.clone()))
    },
};

pub static SCALE_I: TypingRule = TypingRule {
    card: card! {
        "scale_i", "SᵅI", r"S_I^{\alpha}";
        ["Γ ⊢ t : A"] => "Γ ⊢ α·t : S(A)";
        "A multiple of a term lies in the span of its type, even where the scalar is 1.";
        _ => ":tree i * |1>",
    },
    check: |node| {
        let ([premise], conclusion) = node.typings()?;
        let is_scaled = *scaled(&conclusion.term)? == premise.term;
        require(is_scaled, || text!["its premise must type the term that is scaled"])?;
        node.concludes(&premise.context, &conclusion.term, &Type::span(premise.ty.clone()))
    },
};

pub static ERROR: TypingRule = TypingRule {
    card: card! {
        "error", "e", r"e";
        [] => "Γ ⊢ ↯ : A";
        "The error, which measuring the zero vector gives, has every type in every context. The \
         paper gives it qubit types only, but an application that returns a function can fail too.";
        _ => r":tree \x:S(B). error",
    },
    check: |node| {
        let ([], conclusion) = node.typings()?;
        well_formed(&conclusion.ty)?;
        error(&conclusion.term)
    },
};

pub static MEASURE: TypingRule = TypingRule {
    card: card! {
        "measure", "SE", r"S_E";
        ["Γ ⊢ t : S(ν₁ × … × νₙ)"] => "Γ ⊢ πᵐ t : 𝔹ᵐ × S(νₘ₊₁ × … × νₙ)" where "0 < m ≤ n";
        "Measuring the first m qubits leaves them in the computational basis, where they may be \
         copied. The others stay in superposition; where there are none, the type has no S.";
        _ => ":tree measure (|00> + |11>)",
    },
    check: |node| collapse(node, &MEASURE),
};

pub static MEASURE_X: TypingRule = TypingRule {
    card: card! {
        "measure_X", "SE𝕏", r"S_{E_{\mathbb{X}}}";
        ["Γ ⊢ t : S(ν₁ × … × νₙ)"] => "Γ ⊢ π_𝕏ᵐ t : 𝕏ᵐ × S(νₘ₊₁ × … × νₙ)" where "0 < m ≤ n";
        "Measuring the first m qubits in the Hadamard basis leaves them in that basis.";
        _ => ":tree measure_X |0>",
    },
    check: |node| collapse(node, &MEASURE_X),
};

pub static MEASURE_BASIS: TypingRule = TypingRule {
    card: card! {
        "measure_basis", "SEν", r"S_{E_{\nu}}";
        ["Γ ⊢ t : S(ν₁ × … × νₙ)"] => "Γ ⊢ π_νᵐ t : νᵐ × S(νₘ₊₁ × … × νₙ)" where "0 < m ≤ n";
        "Measuring the first m qubits in a declared basis leaves them in that basis.";
        _ => with_basis!(":tree measure_Y |0>"),
    },
    check: |node| collapse(node, &MEASURE_BASIS),
};

pub fn measurement_law(basis: &Basis) -> &'static TypingRule {
    of_basis(basis, [&MEASURE, &MEASURE_X, &MEASURE_BASIS])
}

fn collapse(node: Node, rule: &'static TypingRule) -> Verdict {
    let ([premise], conclusion) = node.typings()?;
    let (basis, count, state) = measurement(&conclusion.term)?;
    rule.is(measurement_law(basis))?;
    require(*state == premise.term, || text!["its premise must type the term that is measured"])?;
    let register = base(span(&premise.ty)?)?;
    require((1..=register.qubits()).contains(&count), || {
        text!["it cannot measure ", count, " of the qubits of ", register]
    })?;
    node.concludes(&premise.context, &conclusion.term, &measured(register, basis, count))
}
