//! Variables, functions, polymorphism and pairs.

use crate::lang::rule::{Card, card};

pub static AX: Card = card! {
    "ax", "ax", r"\mathit{ax}";
    [] => "Γ, x : U ⊢ x : U";
    "A variable has the type that the context gives it. It may be used any number of times, since \
     it stands only for a base term.";
    _ => ":tree x : U |- x",
};

pub static ARROW_I: Card = card! {
    "arrow_i", "→I", r"\to_I";
    ["Γ, x : U ⊢ t : T"] => "Γ ⊢ λx. t : U → T";
    "To type a function, assume its variable and type its body. The domain is a unit type, and so \
     is the arrow, whatever the body returns.";
    _ => ":tree \\x. x : U -> U",
};

pub static ARROW_E: Card = card! {
    "arrow_e", "→E", r"\to_E";
    ["Γ ⊢ t : U → T", "Γ ⊢ r : U"] => "Γ ⊢ t r : T";
    "A function applied to a term of its domain gives a term of its codomain, as in System F.";
    _ => ":tree f : U -> V, x : U |- f x",
};

pub static ARROW_E_SCALAR: Card = card! {
    "arrow_e", "→E", r"\to_E";
    ["Γ ⊢ t : α·(U → T)", "Γ ⊢ r : β·U"] => "Γ ⊢ t r : (αβ)·T";
    "Application is linear in the function and in the argument, so their scalars multiply.";
    _ => ":tree f : U -> V, x : U |- (2 * f) (1/2 * x)",
};

pub static ARROW_E_ADDITIVE: Card = card! {
    "arrow_e", "→E", r"\to_E";
    ["Γ ⊢ t : Σᵢ ∀X⃗. (U → Tᵢ)", "Γ ⊢ r : Σⱼ U[V⃗ⱼ/X⃗]"] => "Γ ⊢ t r : Σᵢ Σⱼ Tᵢ[V⃗ⱼ/X⃗]";
    "Every function of the sum meets every summand of the argument. The functions share one \
     domain, and each summand of the argument picks its own instance of it. Either sum may be \
     empty, which is the type `0`.";
    _ => ":tree u : U, v : V |- (\\x. x) (u + v)",
};

pub static ARROW_E_STRUCTURED: Card = card! {
    "arrow_e", "→E", r"\to_E";
    ["Γ ⊢ t : 𝒯[i ↦ ∀X⃗. (U → Tᵢ)]", "Γ ⊢ r : 𝒯′[j ↦ U[V⃗ⱼ/X⃗]]"]
        => "Γ ⊢ t r : 𝒯[i ↦ 𝒯′[j ↦ Tᵢ[V⃗ⱼ/X⃗]]]";
    "A sum type is a binary tree, with a unit type or `0` at each leaf. The result is the tree of \
     the function, with the tree of the argument at each of its unit leaves.";
    _ => ":tree f : U -> A, g : U -> C, u : U |- (f + g) (u + null)",
};

pub static ARROW_E_VECTORIAL: Card = card! {
    "arrow_e", "→E", r"\to_E";
    ["Γ ⊢ t : Σᵢ αᵢ·∀X⃗. (U → Tᵢ)", "Γ ⊢ r : Σⱼ βⱼ·U[W⃗ⱼ/X⃗]"]
        => "Γ ⊢ t r : Σᵢ Σⱼ αᵢβⱼ·Tᵢ[W⃗ⱼ/X⃗]";
    "Every function of the sum meets every summand of the argument, and their scalars multiply. \
     The functions share one domain, and each summand of the argument picks its own instance of \
     it.";
    _ => ":tree u : U, v : V |- (\\x. x) (2 * u + 3 * v)",
};

pub static FORALL_I: Card = card! {
    "forall_i", "∀I", r"\forall_I";
    ["Γ ⊢ t : T"] => "Γ ⊢ t : ∀X. T" where "X is not free in Γ";
    "What holds of a type variable about which nothing is assumed holds of every unit type.";
    _ => ":tree \\x. x : forall X. X -> X",
};

pub static FORALL_E: Card = card! {
    "forall_e", "∀E", r"\forall_E";
    ["Γ ⊢ t : ∀X. T"] => "Γ ⊢ t : T[U/X]";
    "A polymorphic term may be used at any unit type. In `barycentric` that type holds no scalar.";
    _ => ":tree f : forall X. X -> X |- f : U -> U",
};

pub static FORALL_I_UNIT: Card = card! {
    "forall_i", "∀I", r"\forall_I";
    ["Γ ⊢ t : U"] => "Γ ⊢ t : ∀X. U" where "X is not free in Γ";
    "A unit type may be generalised over a variable about which nothing is assumed. A sum may \
     not: generalise its summands before adding them.";
    _ => ":tree \\x. x : forall X. X -> X",
};

pub static FORALL_E_UNIT: Card = card! {
    "forall_e", "∀E", r"\forall_E";
    ["Γ ⊢ t : ∀X. U"] => "Γ ⊢ t : U[V/X]";
    "A polymorphic term may be used at any unit type. A sum may not: instantiate its summands \
     before adding them, or leave it to `arrow_e`.";
    _ => ":tree f : forall X. X -> X |- f : U -> U",
};

pub static FORALL_I_VECTORIAL: Card = card! {
    "forall_i", "∀I", r"\forall_I";
    ["Γ ⊢ t : Σᵢ αᵢ·Uᵢ"] => "Γ ⊢ t : Σᵢ αᵢ·∀X. Uᵢ" where "X is not free in Γ";
    "Every summand is generalised at once, over a variable about which nothing is assumed.";
    _ => ":tree \\x. x : forall X. X -> X",
};

pub static FORALL_E_VECTORIAL: Card = card! {
    "forall_e", "∀E", r"\forall_E";
    ["Γ ⊢ t : Σᵢ αᵢ·∀X. Uᵢ"] => "Γ ⊢ t : Σᵢ αᵢ·Uᵢ[V/X]";
    "Every summand is instantiated at once, with one unit type for the whole sum. In \
     `vectorial-star`, a general variable `%X` takes any type.";
    _ => ":tree f : forall X. X -> X |- f : U -> U",
};

pub static UNIT_I: Card = card! {
    "unit_i", "1I", r"\mathbf{1}_I";
    [] => "Γ ⊢ ⋆ : 1";
    "The empty tuple is the one value of the type `1`.";
    _ => ":tree ()",
};

pub static PAIR_I: Card = card! {
    "pair_i", "×I", r"\times_I";
    ["Γ ⊢ t : A", "Γ ⊢ r : B"] => "Γ ⊢ ⟨t, r⟩ : A × B";
    "A pair has the product of the types of its halves, in their order.";
    _ => ":tree u : U, v : V |- (u, v)",
};

pub static FST_E: Card = card! {
    "fst_e", "×E₁", r"\times_{E_1}";
    ["Γ ⊢ t : A × B"] => "Γ ⊢ fst t : A";
    "The first half of a pair has the first type of the product.";
    _ => ":tree p : U * V |- fst p",
};

pub static SND_E: Card = card! {
    "snd_e", "×E₂", r"\times_{E_2}";
    ["Γ ⊢ t : A × B"] => "Γ ⊢ snd t : B";
    "The second half of a pair has the second type of the product.";
    _ => ":tree p : U * V |- snd p",
};
