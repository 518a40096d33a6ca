//! The order on types.

use super::*;

rule! { SUB_REFL, reflexivity;
    "sub_refl", "refl", r"\mathit{refl}";
    [] => "A ≼ A";
    "Every type is below itself.";
    _ => ":sub B <: B",
}

fn reflexivity(node: &RuleUse) -> Check {
    let ([], (lower, upper)) = node.subtypings()?;
    same_type(upper, lower)
}

rule! { SUB_TRANS, transitivity;
    "sub_trans", "trans", r"\mathit{trans}";
    ["A ≼ B", "B ≼ C"] => "A ≼ C";
    "Two steps upwards make one. It is what joins the links of a chain.";
    _ => ":tree --full |0> : S(S(B))",
}

rule! { SUB_SPAN, into_span;
    "sub_span", "span", r"\mathit{span}";
    [] => "A ≼ S(A)";
    "A set lies within its span. The price is that the term can no longer be copied.";
    _ => ":sub B <: S(B)",
}

fn into_span(node: &RuleUse) -> Check {
    let ([], (lower, upper)) = node.subtypings()?;
    same_type(upper, &Type::linear_span(lower.clone()))
}

rule! { SUB_IDEM, idempotence;
    "sub_idem", "idem", r"\mathit{idem}";
    [] => "S(S(A)) ≼ S(A)";
    "A superposition of superpositions is a superposition.";
    _ => ":sub S(S(B)) <: S(B)",
}

fn idempotence(node: &RuleUse) -> Check {
    let ([], (lower, upper)) = node.subtypings()?;
    linear_span(upper)?;
    same_type(lower, &Type::linear_span(upper.clone()))
}

rule! { SUB_BASIS, change_of_basis;
    "sub_basis", "basis", r"\mathit{basis}";
    [] => "ν₁ × … × νₙ ≼ S(ν′₁ × … × ν′ₙ)";
    "A ket of one basis is a superposition of the kets of any other. A factor `Q|k>` may \
     stand among the others, and stays as it is.";
    _ => ":sub X * B <: S(B * X)",
}

rule! { SUB_BASIS_MIXED, change_of_basis;
    "sub_basis_mixed", "basis", r"\mathit{basis}", repair;
    [] => "Ψ₁ × … × Ψₙ ≼ S(Ψ′₁ × … × Ψ′ₙ)" where "each Ψ′ₖ is Ψₖ, or both are atomic";
    "The change of basis beside factors that are spans, which stay as they are. Without it, \
     `castr (|+> @ (|0> + |1>))` has a type that its reduct lacks.";
    _ => ":sub X * S(B) <: S(B * S(B))",
}

/// The rule that changes the bases of this product.
pub fn basis_rule(product: &Type) -> &'static TypingRule {
    if product.factors().into_iter().any(is_linear_span) { &SUB_BASIS_MIXED } else { &SUB_BASIS }
}

fn change_of_basis(node: &RuleUse) -> Check {
    let ([], (lower, upper)) = node.subtypings()?;
    node.is_by(basis_rule(qubits(lower)?))?;
    let (before, after) = (lower.factors(), linear_span(upper)?.factors());
    require(before.len() == after.len(), || text!["it keeps the number of factors"])?;
    before.into_iter().zip(after).try_for_each(|(before, after)| match before.kind() {
        TypeKind::Atom(_) => atom(after).map(|_| ()),
        _ => same_type(after, before),
    })
}

rule! { SUB_S, under_span;
    "sub_S", "S", r"S";
    ["A ≼ B"] => "S(A) ≼ S(B)";
    "A larger set has a larger span. In a chain it shows as a link that acts inside an S.";
    _ => ":tree --full |00> + |11> : S(S(B) * B)",
}

fn under_span(node: &RuleUse) -> Check {
    let ([(lower, upper)], _) = node.subtypings()?;
    node.orders(&Type::linear_span(lower.clone()), &Type::linear_span(upper.clone()))
}

rule! { SUB_PROD, under_product;
    "sub_prod", "×", r"\times";
    ["Ψ₁ ≼ Ψ₂", "Ψ₃ ≼ Ψ₄"] => "Ψ₁ × Ψ₃ ≼ Ψ₂ × Ψ₄";
    "A product grows with its factors. In a chain it shows as a link that acts on a part of \
     a product.";
    _ => ":tree --full |00> : B * S(B)",
}

fn under_product(node: &RuleUse) -> Check {
    let ([(first, above_first), (second, above_second)], _) = node.subtypings()?;
    let lower = Type::product(qubits(first)?.clone(), qubits(second)?.clone());
    node.orders(&lower, &Type::product(above_first.clone(), above_second.clone()))
}

rule! { SUB_ARROW, under_arrow;
    "sub_arrow", "⇒", r"\Rightarrow";
    ["Ψ₁ ≼ Ψ₂", "A ≼ B"] => "Ψ₂ ⇒ A ≼ Ψ₁ ⇒ B";
    "A function may be given less than it accepts, and be said to return more than it does. \
     So the domains are compared the other way round.";
    _ => r":tree --full \x:S(B). x : B => S(B)",
}

fn under_arrow(node: &RuleUse) -> Check {
    let ([(narrower, domain), (result, wider)], (lower, _)) = node.subtypings()?;
    qubits(function(lower)?.0)?;
    let lower = Type::function(domain.clone(), result.clone());
    node.orders(&lower, &Type::function(narrower.clone(), wider.clone()))
}

rule! { SUB_Q, ket_in_basis;
    "sub_Q", "ket", r"\mathit{ket}";
    [] => "Q|k⟩ ≼ ν" where "|k⟩ ∈ ν";
    "The type of one ket is below each basis that holds the ket, which is how two bases \
     share it.";
    _ => "basis Z = { |0>, |m> = -|1> }\n:sub Q|0> <: Z",
}

fn ket_in_basis(node: &RuleUse) -> Check {
    let ([], (lower, upper)) = node.subtypings()?;
    let TypeKind::Ket(ket) = lower.kind() else {
        return Err(text!["it needs the type of one ket where ", lower, " stands"]);
    };
    require(atom(upper)?.holds(ket), || text![upper, " does not hold the ket of ", lower])
}
