//! Kets, and the casts of one qubit.

use super::*;

rule! { KET_0, in_basis;
    "ket_0", "|0⟩", r"|0\rangle";
    [] => "⊢ |0⟩ : 𝔹";
    "`|0>` is a vector of the computational basis.";
    _ => ":tree |0>",
}

rule! { KET_1, in_basis;
    "ket_1", "|1⟩", r"|1\rangle";
    [] => "⊢ |1⟩ : 𝔹";
    "`|1>` is a vector of the computational basis.";
    _ => ":tree |1>",
}

rule! { KET_PLUS, in_basis;
    "ket_plus", "|+⟩", r"|{+}\rangle";
    [] => "⊢ |+⟩ : 𝕏";
    "`|+>` is a vector of the Hadamard basis. There it is no superposition, and may be copied.";
    _ => ":tree |+>",
}

rule! { KET_MINUS, in_basis;
    "ket_minus", "|−⟩", r"|{-}\rangle";
    [] => "⊢ |−⟩ : 𝕏";
    "`|->` is a vector of the Hadamard basis. There it is no superposition, and may be copied.";
    _ => ":tree |->",
}

rule! { KET_UP, in_basis;
    "ket_up", "|↑⟩", r"|{\uparrow}\rangle";
    [] => "⊢ |↑⟩ : ν" where "ν = {|↑⟩, |↓⟩}";
    "The first ket of a declared basis has that basis as its type.";
    _ => with_basis!(":tree |R>"),
}

rule! { KET_DOWN, in_basis;
    "ket_down", "|↓⟩", r"|{\downarrow}\rangle";
    [] => "⊢ |↓⟩ : ν" where "ν = {|↑⟩, |↓⟩}";
    "The second ket of a declared basis has that basis as its type.";
    _ => with_basis!(":tree |L>"),
}

/// The rule that types a ket at the basis that declared it.
pub fn ket_rule(ket: &Ket) -> &'static TypingRule {
    let families = [[&KET_0, &KET_1], [&KET_PLUS, &KET_MINUS], [&KET_UP, &KET_DOWN]];
    let [first, second] = of_basis(ket.declaring_basis(), families);
    if ket.declaring_basis().position(ket) == Some(0) { first } else { second }
}

fn in_basis(node: &RuleUse) -> Check {
    let ([], conclusion) = node.typings()?;
    let ket = ket(&conclusion.term)?;
    node.is_by(ket_rule(ket))?;
    node.concludes(
        &Context::default(),
        &conclusion.term,
        &Type::atom(ket.declaring_basis().clone()),
    )
}

rule! { KET_Q, own_type;
    "ket_Q", "Q", r"\mathbb{Q}", repair;
    [] => "⊢ |k⟩ : Q|k⟩";
    "Each ket has a type of its own, which is below every basis that holds the ket. The paper \
     needs this rule for a ket that two bases share, and does not state it.";
    _ => ":tree |0> : Q|0>",
}

fn own_type(node: &RuleUse) -> Check {
    let ([], conclusion) = node.typings()?;
    let ty = TypeKind::Ket(ket(&conclusion.term)?.clone()).into();
    node.concludes(&Context::default(), &conclusion.term, &ty)
}

rule! { CAST_X, to_computational;
    "cast_X", "⇑𝕏", r"\Uparrow_{\mathbb{X}}";
    ["Γ ⊢ t : 𝕏"] => "Γ ⊢ ⇑ t : S(𝔹)";
    "A cast writes a ket of the Hadamard basis as a superposition of `|0>` and `|1>`.";
    _ => ":tree cast |+>",
}

rule! { CAST_B, to_computational;
    "cast_B", "⇑𝔹", r"\Uparrow_{\mathbb{B}}";
    ["Γ ⊢ t : 𝔹"] => "Γ ⊢ ⇑ t : 𝔹";
    "A cast leaves a ket of the computational basis as it is.";
    _ => ":tree cast |0>",
}

rule! { CAST_BASIS, to_computational;
    "cast_basis", "⇑ν", r"\Uparrow_{\nu}";
    ["Γ ⊢ t : ν"] => "Γ ⊢ ⇑ t : S(𝔹)";
    "A cast writes a ket of a declared basis as a superposition of `|0>` and `|1>`.";
    _ => with_basis!(":tree cast |R>"),
}

/// The rule that casts a qubit of this basis, and the type that it gives.
pub fn cast_rule(basis: &Basis) -> (&'static TypingRule, Type) {
    let ty = if basis.is_computational() { bit() } else { Type::linear_span(bit()) };
    (of_basis(basis, [&CAST_B, &CAST_X, &CAST_BASIS]), ty)
}

fn to_computational(node: &RuleUse) -> Check {
    let ([qubit], conclusion) = node.typings()?;
    let (proper, ty) = cast_rule(atom(&qubit.ty)?);
    node.is_by(proper)?;
    let term = Term::prefix(Prefix::Cast(cast(&conclusion.term)?.0), qubit.term.clone());
    node.concludes(&qubit.context, &term, &ty)
}
