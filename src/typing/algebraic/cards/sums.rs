//! Zero, sums, scalars and the equivalences.

use crate::lang::rule::{Card, card};

pub static NULL: Card = card! {
    "null", "ax₀", r"\mathit{ax}_{\overline{0}}";
    [] => "Γ ⊢ 𝟎 : 0";
    "The zero vector has the zero type.";
    _ => ":tree u : U |- u + null",
};

pub static NULL_CLASSICAL: Card = card! {
    "null", "ax₀", r"\mathit{ax}_{\overline{0}}";
    [] => "Γ ⊢ 𝟎 : A";
    "The zero vector has every type.";
    _ => ":tree null : A",
};

pub static NULL_VECTORIAL: Card = card! {
    "null", "0I", r"0_I";
    ["Γ ⊢ t : T"] => "Γ ⊢ 𝟎 : 0·T";
    "There is no zero type. The zero vector is what is left of some `t - t`, so it has the type \
     `0 * T` only where some term has the type `T`.";
    _ => ":tree u : U |- null : 0 * U",
};

pub static SUM_I: Card = card! {
    "sum_i", "+I", r"+_I";
    ["Γ ⊢ t : T", "Γ ⊢ r : R"] => "Γ ⊢ t + r : T + R";
    "Any two typed terms can be added, and the type of the sum lists both.";
    _ => ":tree u : U, v : V |- u + v",
};

pub static SUM_I_SCALAR: Card = card! {
    "sum_i", "+I", r"+_I";
    ["Γ ⊢ t : α·T", "Γ ⊢ r : β·T"] => "Γ ⊢ t + r : (α+β)·T";
    "Only multiples of one type can be added, and their scalars add up.";
    _ => ":tree u : U, v : U |- 1/4 * u + 3/4 * v",
};

pub static SUM_I_CLASSICAL: Card = card! {
    "sum_i", "+I", r"+_I";
    ["Γ ⊢ t : A", "Γ ⊢ r : A"] => "Γ ⊢ t + r : A";
    "Two terms of one type can be added, and the sum keeps that type.";
    _ => ":tree u : A, v : A |- u + v",
};

pub static SCALE_I: Card = card! {
    "scale_i", "αI", r"\alpha_I";
    ["Γ ⊢ t : T"] => "Γ ⊢ α·t : α·T";
    "A scalar on a term shows on its type.";
    _ => ":tree u : U |- 2 * u - u",
};

pub static SCALE_I_CLASSICAL: Card = card! {
    "scale_i", "αI", r"\alpha_I";
    ["Γ ⊢ t : A"] => "Γ ⊢ α·t : A";
    "A scalar on a term leaves its type as it is.";
    _ => ":tree u : A |- 2 * u",
};

pub static COMBINE: Card = card! {
    "S", "S", r"S";
    ["Γ ⊢ t : T₁", "…", "Γ ⊢ t : Tₙ"] => "Γ ⊢ (Σᵢ αᵢ)·t : Σᵢ αᵢ·Tᵢ";
    "A scalar may be shared out among several types of one term. So when two copies of a term are \
     factorised, neither of their types is lost.";
    _ => ":tree f : forall X. X -> X |- 5 * f : 2 * (U -> U) + 3 * (V -> V)",
};

pub static ONE_E: Card = card! {
    "one_e", "1E", r"1_E";
    ["Γ ⊢ 1·t : T"] => "Γ ⊢ t : T";
    "A term has every type that `S` gives to 1 times it, so the step from `1 * t` to `t` keeps \
     the type.";
    _ => ":tree f : forall X. X -> X |- f : 1/3 * (U -> U) + 2/3 * (V -> V)",
};

pub static EQUIV_SCALAR: Card = card! {
    "equiv", "≡", r"\equiv";
    ["Γ ⊢ t : T"] => "Γ ⊢ t : R" where "T ≡ R";
    "A type may be replaced by an equivalent one. Anywhere in a type, 1·T ≡ T, α·(β·T) ≡ (αβ)·T, \
     ∀X. α·T ≡ α·∀X. T, α·0 ≡ 0 and 0·T ≡ 0. The last of these forgets T, and a derivation that \
     relies on that may lose its type under reduction.";
    _ => ":tree u : U |- 2 * (3 * u)",
};

pub static EQUIV_BARYCENTRIC: Card = card! {
    "equiv", "≡", r"\equiv", repair;
    ["Γ ⊢ t : T"] => "Γ ⊢ t : R" where "T ≡ R, or T is 0 and R is 0·U";
    "A type may be replaced by an equivalent one. Anywhere in a type, 1·T ≡ T, α·(β·T) ≡ (αβ)·T, \
     ∀X. α·T ≡ α·∀X. T and α·0 ≡ 0. The paper also has 0·U ≡ 0, which would type terms whose \
     weight is not 1. Here 0 may become 0·U, and there is no way back.";
    _ => ":tree u : U |- 2 * (1/2 * u)",
};

pub static EQUIV_ADDITIVE: Card = card! {
    "equiv", "≡", r"\equiv";
    ["Γ ⊢ t : T"] => "Γ ⊢ t : R" where "T ≡ R";
    "A type may be replaced by an equivalent one. Anywhere in a type, + is associative and \
     commutative, and T + 0 ≡ T. Copies count: U + U is not U.";
    _ => ":tree u : U, v : V |- u + v : V + U",
};

pub static EQUIV_VECTORIAL: Card = card! {
    "equiv", "≡", r"\equiv";
    ["Γ ⊢ t : T"] => "Γ ⊢ t : R" where "T ≡ R";
    "A type may be replaced by an equivalent one. Anywhere in a type, + is associative and \
     commutative, 1·T ≡ T, α·(β·T) ≡ (αβ)·T, α·T + α·R ≡ α·(T + R) and α·T + β·T ≡ (α+β)·T. A \
     summand never vanishes: T + 0·R is not T.";
    _ => ":tree u : U |- u + 2 * u",
};
