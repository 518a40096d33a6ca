//! Vectorial's order on types.

use crate::lang::rule::{Card, card};

pub static BELOW_ZERO: Card = card! {
    "below_zero", "⊑₀", r"\sqsubseteq_0";
    [] => "T ⊑ T + 0·R";
    "When a step drops a zero vector from a sum, the type loses its summands of weight 0, and so \
     goes down in the order.";
    _ => ":sub U <: U + 0 * V",
};

pub static BELOW_FACT: Card = card! {
    "below_fact", "⊑F", r"\sqsubseteq_F";
    ["Γ ⊢ t : T", "Γ ⊢ t : T′"] => "(α+β)·T ⊑ α·T + β·T′";
    "When a step factorises two copies of a term that were given different types, only one of the \
     types is kept, and so the type goes down in the order.";
    _ => "assume f : forall X. X -> X\n:sub 5 * (U -> U) <: 2 * (U -> U) + 3 * (V -> V)",
};

pub static TRANS: Card = card! {
    "trans", "trans", r"\mathrm{trans}";
    ["T ⊑ R", "R ⊑ S"] => "T ⊑ S";
    "The order is transitive. A chain uses this silently; a proof by hand names the type in the \
     middle.";
    _ => ":prove (forall X. X) <: U + 0 * V\ntrans U\nforall_e\nbelow_zero",
};
