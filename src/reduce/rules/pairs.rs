//! Taking a pair apart.

use crate::lang::rule::card;
use crate::reduce::rewrite::{Action, Rewrite};

pub const FST: Rewrite = Rewrite::new(
    card! {
        "fst", "fst", r"\mathsf{fst}";
        "fst ⟨t, r⟩" => "t";
        "The first projection keeps the first half of a pair.";
        _ => r":trace fst ((), \x. x)",
    },
    Action::Figure,
);

pub const SND: Rewrite = Rewrite::new(
    card! {
        "snd", "snd", r"\mathsf{snd}";
        "snd ⟨t, r⟩" => "r";
        "The second projection keeps the second half of a pair.";
        _ => r":trace snd ((), \x. x)",
    },
    Action::Figure,
);

pub const PAIR_ETA: Rewrite = Rewrite::new(
    card! {
        "pair_eta", "η×", r"\eta_{\times}";
        "⟨fst p, snd p⟩" => "p";
        "A pair that is rebuilt from its own halves is that pair.";
        _ => r":trace \p. (fst p, snd p)",
    },
    Action::Figure,
);
