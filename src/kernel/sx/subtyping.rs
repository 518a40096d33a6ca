//! The order on types.

use super::reading::{atom, function, qubits, span};
use super::{Node, TypingRule, Verdict, card, require, same_type};
use crate::kernel::sx::types::is_span;
use crate::lang::diagnostic::text;
use crate::lang::term::{Type, TypeKind};

pub static SUB_REFL: TypingRule = TypingRule {
    card: card! {
        "sub_refl", "refl", r"\mathit{refl}";
        [] => "A ≼ A";
        "Every type is below itself.";
        _ => ":sub B <: B",
    },
    check: |node| {
        let ([], (lower, upper)) = node.subtypings()?;
        same_type(upper, lower)
    },
};

pub static SUB_TRANS: TypingRule = TypingRule {
    card: card! {
        "sub_trans", "trans", r"\mathit{trans}";
        ["A ≼ B", "B ≼ C"] => "A ≼ C";
        "Two steps upwards make one. It is what joins the links of a chain.";
        _ => ":tree --full |0> : S(S(B))",
    },
    check: |node| {
        let ([(lower, middle), (same, upper)], _) = node.subtypings()?;
        same_type(same, middle)?;
        orders(node, lower, upper)
    },
};

pub static SUB_SPAN: TypingRule = TypingRule {
    card: card! {
        "sub_span", "span", r"\mathit{span}";
        [] => "A ≼ S(A)";
        "A set lies within its span. The price is that the term can no longer be copied.";
        _ => ":sub B <: S(B)",
    },
    check: |node| {
        let ([], (lower, upper)) = node.subtypings()?;
        same_type(upper, &Type::span(lower.clone()))
    },
};

pub static SUB_IDEM: TypingRule = TypingRule {
    card: card! {
        "sub_idem", "idem", r"\mathit{idem}";
        [] => "S(S(A)) ≼ S(A)";
        "A superposition of superpositions is a superposition.";
        _ => ":sub S(S(B)) <: S(B)",
    },
    check: |node| {
        let ([], (lower, upper)) = node.subtypings()?;
        span(upper)?;
        same_type(lower, &Type::span(upper.clone()))
    },
};

pub static SUB_BASIS: TypingRule = TypingRule {
    card: card! {
        "sub_basis", "basis", r"\mathit{basis}";
        [] => "ν₁ × … × νₙ ≼ S(ν′₁ × … × ν′ₙ)";
        "A ket of one basis is a superposition of the kets of any other. A factor `Q|k>` may \
         stand among the others, and stays as it is.";
        _ => ":sub X * B <: S(B * X)",
    },
    check: |node| change_of_basis(node, &SUB_BASIS),
};

pub static SUB_BASIS_MIXED: TypingRule = TypingRule {
    card: card! {
        "sub_basis_mixed", "basis", r"\mathit{basis}", repair;
        [] => "Ψ₁ × … × Ψₙ ≼ S(Ψ′₁ × … × Ψ′ₙ)" where "each Ψ′ₖ is Ψₖ, or both are atomic";
        "The change of basis beside factors that are spans, which stay as they are. Without it, \
         `castr (|+> @ (|0> + |1>))` has a type that its reduct lacks.";
        _ => ":sub X * S(B) <: S(B * S(B))",
    },
    check: |node| change_of_basis(node, &SUB_BASIS_MIXED),
};

/// The rule that changes the bases of this product.
pub fn basis_law(product: &Type) -> &'static TypingRule {
    if product.factors().into_iter().any(is_span) { &SUB_BASIS_MIXED } else { &SUB_BASIS }
}

fn change_of_basis(node: Node, rule: &'static TypingRule) -> Verdict {
    let ([], (lower, upper)) = node.subtypings()?;
    rule.is(basis_law(qubits(lower)?))?;
    let (before, after) = (lower.factors(), span(upper)?.factors());
    require(before.len() == after.len(), || text!["it keeps the number of factors"])?;
    before.into_iter().zip(after).try_for_each(|(before, after)| match before.kind() {
        TypeKind::Atom(_) => atom(after).map(|_| ()),
        _ => same_type(after, before),
    })
}

pub static SUB_S: TypingRule = TypingRule {
    card: card! {
        "sub_S", "S", r"S";
        ["A ≼ B"] => "S(A) ≼ S(B)";
        "A larger set has a larger span. In a chain it shows as a link that acts inside an S.";
        _ => ":tree --full |00> + |11> : S(S(B) * B)",
    },
    check: |node| {
        let ([(lower, upper)], _) = node.subtypings()?;
        orders(node, &Type::span(lower.clone()), &Type::span(upper.clone()))
    },
};

pub static SUB_PROD: TypingRule = TypingRule {
    card: card! {
        "sub_prod", "×", r"\times";
        ["Ψ₁ ≼ Ψ₂", "Ψ₃ ≼ Ψ₄"] => "Ψ₁ × Ψ₃ ≼ Ψ₂ × Ψ₄";
        "A product grows with its factors. In a chain it shows as a link that acts on a part of \
         a product.";
        _ => ":tree --full |00> : B * S(B)",
    },
    check: |node| {
        let ([(first, above_first), (second, above_second)], _) = node.subtypings()?;
        let lower = Type::product(qubits(first)?.clone(), qubits(second)?.clone());
        orders(node, &lower, &Type::product(above_first.clone(), above_second.clone()))
    },
};

pub static SUB_ARROW: TypingRule = TypingRule {
    card: card! {
        "sub_arrow", "⇒", r"\Rightarrow";
        ["Ψ₁ ≼ Ψ₂", "A ≼ B"] => "Ψ₂ ⇒ A ≼ Ψ₁ ⇒ B";
        "A function may be given less than it accepts, and be said to return more than it does. \
         So the domains are compared the other way round.";
        _ => r":tree --full \x:S(B). x : B => S(B)",
    },
    check: |node| {
        let ([(narrower, domain), (result, wider)], (lower, _)) = node.subtypings()?;
        qubits(function(lower)?.0)?;
        let lower = Type::function(domain.clone(), result.clone());
        orders(node, &lower, &Type::function(narrower.clone(), wider.clone()))
    },
};

pub static SUB_Q: TypingRule = TypingRule {
    card: card! {
        "sub_Q", "ket", r"\mathit{ket}";
        [] => "Q|k⟩ ≼ ν" where "|k⟩ ∈ ν";
        "The type of one ket is below each basis that holds the ket, which is how two bases \
         share it.";
        _ => "basis Z = { |0>, |m> = -|1> }\n:sub Q|0> <: Z",
    },
    check: |node| {
        let ([], (lower, upper)) = node.subtypings()?;
        let TypeKind::Ket(ket) = lower.kind() else {
            return Err(text!["it needs the type of one ket where ", lower, " stands"]);
        };
        require(atom(upper)?.holds(ket), || text![upper, " does not hold the ket of ", lower])
    },
};

/// The conclusion is `lower ≼ upper`.
fn orders(node: Node, lower: &Type, upper: &Type) -> Verdict {
    let (own_lower, own_upper) = super::reading::subtyping(node.derivation.conclusion())?;
    same_type(own_lower, lower)?;
    same_type(own_upper, upper)
}
