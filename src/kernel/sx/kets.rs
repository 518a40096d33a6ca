//! Kets, and the casts of one qubit.

use super::reading::{atom, cast, ket};
use super::{Node, TypingRule, Verdict, card, of_basis, require, with_basis};
use crate::kernel::sx::types::bit;
use crate::lang::diagnostic::text;
use crate::lang::proof::Context;
use crate::lang::term::{Basis, Ket, Prefix, Term, Type, TypeKind};

pub static KET_0: TypingRule = TypingRule {
    card: card! {
        "ket_0", "|0⟩", r"|0\rangle";
        [] => "⊢ |0⟩ : 𝔹";
        "`|0>` is a vector of the computational basis.";
        _ => ":tree |0>",
    },
    check: |node| in_basis(node, &KET_0),
};

pub static KET_1: TypingRule = TypingRule {
    card: card! {
        "ket_1", "|1⟩", r"|1\rangle";
        [] => "⊢ |1⟩ : 𝔹";
        "`|1>` is a vector of the computational basis.";
        _ => ":tree |1>",
    },
    check: |node| in_basis(node, &KET_1),
};

pub static KET_PLUS: TypingRule = TypingRule {
    card: card! {
        "ket_plus", "|+⟩", r"|{+}\rangle";
        [] => "⊢ |+⟩ : 𝕏";
        "`|+>` is a vector of the Hadamard basis. There it is no superposition, and may be copied.";
        _ => ":tree |+>",
    },
    check: |node| in_basis(node, &KET_PLUS),
};

pub static KET_MINUS: TypingRule = TypingRule {
    card: card! {
        "ket_minus", "|−⟩", r"|{-}\rangle";
        [] => "⊢ |−⟩ : 𝕏";
        "`|->` is a vector of the Hadamard basis. There it is no superposition, and may be copied.";
        _ => ":tree |->",
    },
    check: |node| in_basis(node, &KET_MINUS),
};

pub static KET_UP: TypingRule = TypingRule {
    card: card! {
        "ket_up", "|↑⟩", r"|{\uparrow}\rangle";
        [] => "⊢ |↑⟩ : ν" where "ν = {|↑⟩, |↓⟩}";
        "The first ket of a declared basis has that basis as its type.";
        _ => with_basis!(":tree |R>"),
    },
    check: |node| in_basis(node, &KET_UP),
};

pub static KET_DOWN: TypingRule = TypingRule {
    card: card! {
        "ket_down", "|↓⟩", r"|{\downarrow}\rangle";
        [] => "⊢ |↓⟩ : ν" where "ν = {|↑⟩, |↓⟩}";
        "The second ket of a declared basis has that basis as its type.";
        _ => with_basis!(":tree |L>"),
    },
    check: |node| in_basis(node, &KET_DOWN),
};

/// The rule that types a ket at the basis that declared it.
pub fn ket_law(ket: &Ket) -> &'static TypingRule {
    let families = [[&KET_0, &KET_1], [&KET_PLUS, &KET_MINUS], [&KET_UP, &KET_DOWN]];
    let [first, second] = of_basis(ket.home(), families);
    if ket.home().position(ket) == Some(0) { first } else { second }
}

fn in_basis(node: Node, rule: &'static TypingRule) -> Verdict {
    let ([], conclusion) = node.typings()?;
    let ket = ket(&conclusion.term)?;
    rule.is(ket_law(ket))?;
    node.concludes(&Context::default(), &conclusion.term, &Type::atom(ket.home().clone()))
}

pub static KET_Q: TypingRule = TypingRule {
    card: card! {
        "ket_Q", "Q", r"\mathbb{Q}", repair;
        [] => "⊢ |k⟩ : Q|k⟩";
        "Each ket has a type of its own, which is below every basis that holds the ket. The paper \
         needs this rule for a ket that two bases share, and does not state it.";
        _ => ":tree |0> : Q|0>",
    },
    check: |node| {
        let ([], conclusion) = node.typings()?;
        let ty = TypeKind::Ket(ket(&conclusion.term)?.clone()).into();
        node.concludes(&Context::default(), &conclusion.term, &ty)
    },
};

pub static CAST_X: TypingRule = TypingRule {
    card: card! {
        "cast_X", "⇑𝕏", r"\Uparrow_{\mathbb{X}}";
        ["Γ ⊢ t : 𝕏"] => "Γ ⊢ ⇑ t : S(𝔹)";
        "A cast writes a ket of the Hadamard basis as a superposition of `|0>` and `|1>`.";
        _ => ":tree cast |+>",
    },
    check: |node| to_computational(node, &CAST_X),
};

pub static CAST_B: TypingRule = TypingRule {
    card: card! {
        "cast_B", "⇑𝔹", r"\Uparrow_{\mathbb{B}}";
        ["Γ ⊢ t : 𝔹"] => "Γ ⊢ ⇑ t : 𝔹";
        "A cast leaves a ket of the computational basis as it is.";
        _ => ":tree cast |0>",
    },
    check: |node| to_computational(node, &CAST_B),
};

pub static CAST_BASIS: TypingRule = TypingRule {
    card: card! {
        "cast_basis", "⇑ν", r"\Uparrow_{\nu}";
        ["Γ ⊢ t : ν"] => "Γ ⊢ ⇑ t : S(𝔹)";
        "A cast writes a ket of a declared basis as a superposition of `|0>` and `|1>`.";
        _ => with_basis!(":tree cast |R>"),
    },
    check: |node| to_computational(node, &CAST_BASIS),
};

/// The rule that casts a qubit of this basis, and the type that it gives.
pub fn cast_law(basis: &Basis) -> (&'static TypingRule, Type) {
    let ty = if basis.is_computational() { bit() } else { Type::span(bit()) };
    (of_basis(basis, [&CAST_B, &CAST_X, &CAST_BASIS]), ty)
}

fn to_computational(node: Node, rule: &'static TypingRule) -> Verdict {
    let ([qubit], conclusion) = node.typings()?;
    let (proper, ty) = cast_law(atom(&qubit.ty)?);
    require(rule.card == proper.card, || text!["the rule for ", &qubit.ty, " is ", &proper.card])?;
    let term = Term::prefix(Prefix::Cast(cast(&conclusion.term)?.0), qubit.term.clone());
    node.concludes(&qubit.context, &term, &ty)
}
