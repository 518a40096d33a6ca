//! Tensors: building them, taking them apart, and casting them.

use super::reading::{base, product, qubits, span};
use super::{TypingRule, card, require};
use crate::kernel::sx::types::{self, is_span};
use crate::lang::diagnostic::{Text, text};
use crate::lang::term::{Cast, Kind, Prefix, Term, Type};

pub static PROD_I: TypingRule = TypingRule {
    card: card! {
        "prod_i", "×I", r"\times_I";
        ["Γ ⊢ t : Ψ", "Δ ⊢ r : Φ"] => "Γ, Δ ⊢ t ⊗ r : Ψ × Φ";
        "Two registers side by side make one. The product type records that they are not \
         entangled with each other.";
        _ => ":tree |0> @ |+>",
    },
    check: |node| {
        let ([left, right], _) = node.typings()?;
        let ty = Type::product(qubits(&left.ty)?.clone(), qubits(&right.ty)?.clone());
        node.joins(Kind::Tensor, &ty)
    },
};

pub static PROD_HD: TypingRule = TypingRule {
    card: card! {
        "prod_hd", "×Er", r"\times_{Er}";
        ["Γ ⊢ t : ν × 𝕄"] => "Γ ⊢ hd t : ν";
        "The first qubit of a register. The others are dropped, so the register has a base type.";
        _ => ":tree hd |+01>",
    },
    check: |node| {
        let ([list], _) = node.typings()?;
        let (first, _) = product(base(&list.ty)?)?;
        node.concludes(&list.context, &Term::prefix(Prefix::Head, list.term.clone()), first)
    },
};

pub static PROD_TL: TypingRule = TypingRule {
    card: card! {
        "prod_tl", "×El", r"\times_{El}";
        ["Γ ⊢ t : ν × 𝕄"] => "Γ ⊢ tl t : 𝕄";
        "A register less its first qubit. That one is dropped, so the register has a base type.";
        _ => ":tree tl |+01>",
    },
    check: |node| {
        let ([list], _) = node.typings()?;
        let (_, rest) = product(base(&list.ty)?)?;
        node.concludes(&list.context, &Term::prefix(Prefix::Tail, list.term.clone()), rest)
    },
};

pub static CAST_L: TypingRule = TypingRule {
    card: card! {
        "cast_l", "⇑ˡ", r"\Uparrow^{\ell}";
        ["Γ ⊢ t : S(Ψ × S(Φ))"] => "Γ ⊢ ⇑ˡ t : S(Ψ × Φ)" where "Φ is no span";
        "`castl` multiplies out the superposition at the right end of a tensor, and so forgets \
         that it was not entangled with the rest. The paper's figure puts the side condition on Ψ, \
         which would rule out teleportation.";
        _ => ":tree castl (|0> @ (|0> + |1>))",
    },
    check: |node| {
        let ([premise], _) = node.typings()?;
        let register = span(&premise.ty)?;
        product(register)?;
        let mut factors = register.factors();
        let last = factors.pop().map(merged).transpose()?;
        let ty = Type::span(types::product(factors.into_iter().chain(last).cloned()));
        let term = Term::prefix(Prefix::Cast(Cast::Left), premise.term.clone());
        node.concludes(&premise.context, &term, &ty)
    },
};

pub static CAST_R: TypingRule = TypingRule {
    card: card! {
        "cast_r", "⇑ʳ", r"\Uparrow^{r}";
        ["Γ ⊢ t : S(S(Φ) × Ψ)"] => "Γ ⊢ ⇑ʳ t : S(Φ × Ψ)" where "Φ is no span";
        "`castr` multiplies out the superposition at the left end of a tensor, and so forgets \
         that it was not entangled with the rest.";
        _ => ":tree castr ((|0> + |1>) @ |0>)",
    },
    check: |node| {
        let ([premise], _) = node.typings()?;
        let (first, rest) = product(span(&premise.ty)?)?;
        let ty = Type::span(Type::product(merged(first)?.clone(), rest.clone()));
        let term = Term::prefix(Prefix::Cast(Cast::Right), premise.term.clone());
        node.concludes(&premise.context, &term, &ty)
    },
};

/// The Φ of the factor `S(Φ)` that a cast merges.
fn merged(factor: &Type) -> Result<&Type, Text> {
    let inner = span(factor)?;
    require(!is_span(inner), || text![inner, " must not be a span"])?;
    Ok(inner)
}
