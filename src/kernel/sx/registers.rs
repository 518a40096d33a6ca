//! Tensors: building them, taking them apart, and casting them.

use super::*;
use crate::lang::proof::Typing;
use crate::lang::switch::CAST_BESIDE_SPAN;

rule! { PROD_I, product_intro;
    "prod_i", "×I", r"\times_I";
    ["Γ ⊢ t : Ψ", "Δ ⊢ r : Φ"] => "Γ, Δ ⊢ t ⊗ r : Ψ × Φ";
    "Two registers side by side make one. The product type records that they are not \
     entangled with each other.";
    _ => ":tree |0> @ |+>",
}

fn product_intro(node: &RuleUse) -> Check {
    let ([left, right], _) = node.typings()?;
    let ty = Type::product(qubits(&left.ty)?.clone(), qubits(&right.ty)?.clone());
    node.joins(Kind::Tensor, &ty)
}

rule! { PROD_HD, product_head;
    "prod_hd", "×Er", r"\times_{Er}";
    ["Γ ⊢ t : ν × 𝕄"] => "Γ ⊢ hd t : ν";
    "The first qubit of a register. The others are dropped, so the register has a base type.";
    _ => ":tree hd |+01>",
}

fn product_head(node: &RuleUse) -> Check {
    let ([list], Typing { term, .. }) = node.typings()?;
    require(*head(term)? == list.term, || text!["its premise must type the register"])?;
    node.concludes(&list.context, term, product(base(&list.ty)?)?.0)
}

rule! { PROD_TL, product_tail;
    "prod_tl", "×El", r"\times_{El}";
    ["Γ ⊢ t : ν × 𝕄"] => "Γ ⊢ tl t : 𝕄";
    "A register less its first qubit. That one is dropped, so the register has a base type.";
    _ => ":tree tl |+01>",
}

fn product_tail(node: &RuleUse) -> Check {
    let ([list], Typing { term, .. }) = node.typings()?;
    require(*tail(term)? == list.term, || text!["its premise must type the register"])?;
    node.concludes(&list.context, term, product(base(&list.ty)?)?.1)
}

rule! { CAST_L, cast_left;
    "cast_l", "⇑ˡ", r"\Uparrow^{\ell}";
    ["Γ ⊢ t : S(Ψ × S(Φ))"] => "Γ ⊢ ⇑ˡ t : S(Ψ × Φ)" where "Φ is no span";
    "`castl` multiplies out the superposition at the right end of a tensor, and so forgets \
     that it was not entangled with the rest. The paper's figure puts the side condition on Ψ, \
     which would rule out teleportation.";
    _ => ":tree castl (|0> @ (|0> + |1>))",
}

fn cast_left(node: &RuleUse) -> Check {
    let ([premise], _) = node.typings()?;
    let register = linear_span(&premise.ty)?;
    let last = register.factors().pop().unwrap_or(register);
    let parts = split(register, register.qubits() - last.qubits());
    let (rest, _) = parts.ok_or_else(|| text!["it needs a product where ", register, " stands"])?;
    let ty = Type::linear_span(Type::product(rest.clone(), merged(node, last, &rest)?));
    let term = Term::prefix(Prefix::Cast(Cast::Left), premise.term.clone());
    node.concludes(&premise.context, &term, &ty)
}

rule! { CAST_R, cast_right;
    "cast_r", "⇑ʳ", r"\Uparrow^{r}";
    ["Γ ⊢ t : S(S(Φ) × Ψ)"] => "Γ ⊢ ⇑ʳ t : S(Φ × Ψ)" where "Φ is no span";
    "`castr` multiplies out the superposition at the left end of a tensor, and so forgets \
     that it was not entangled with the rest.";
    _ => ":tree castr ((|0> + |1>) @ |0>)",
}

fn cast_right(node: &RuleUse) -> Check {
    let ([premise], _) = node.typings()?;
    let (first, rest) = product(linear_span(&premise.ty)?)?;
    let ty = Type::linear_span(Type::product(merged(node, first, rest)?, rest.clone()));
    let term = Term::prefix(Prefix::Cast(Cast::Right), premise.term.clone());
    node.concludes(&premise.context, &term, &ty)
}

/// The Φ of the factor `S(Φ)` that a cast merges. The paper lets no span stand beside it.
fn merged(node: &RuleUse, factor: &Type, beside: &Type) -> Check<Type> {
    node.also_needs.set(is_linear_span(beside).then_some(CAST_BESIDE_SPAN.id));
    let inner = linear_span(factor)?;
    require(!is_linear_span(inner), || text![inner, " must not be a span"])?;
    Ok(inner.clone())
}
