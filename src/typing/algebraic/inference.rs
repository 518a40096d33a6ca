//! The rules by what they do, for the builders and for whatever takes derivations apart.

use super::AlgebraicSystem;
use crate::lang::rule::{Card, DEF};
use crate::lang::term::{Kind, Prefix, Term};

/// What a typing rule does, whichever system's card it stands on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Inference {
    Axiom,
    ArrowIntro,
    ArrowElim,
    ForallIntro,
    ForallElim,
    Null,
    SumIntro,
    ScaleIntro,
    /// The rule `S` of Vectorial*.
    Combine,
    OneElim,
    Equivalence,
    UnitIntro,
    PairIntro,
    FirstElim,
    SecondElim,
    Definition,
}

const IDS: [(Inference, &str); 16] = [
    (Inference::Axiom, "ax"),
    (Inference::ArrowIntro, "arrow_i"),
    (Inference::ArrowElim, "arrow_e"),
    (Inference::ForallIntro, "forall_i"),
    (Inference::ForallElim, "forall_e"),
    (Inference::Null, "null"),
    (Inference::SumIntro, "sum_i"),
    (Inference::ScaleIntro, "scale_i"),
    (Inference::Combine, "S"),
    (Inference::OneElim, "one_e"),
    (Inference::Equivalence, "equiv"),
    (Inference::UnitIntro, "unit_i"),
    (Inference::PairIntro, "pair_i"),
    (Inference::FirstElim, "fst_e"),
    (Inference::SecondElim, "snd_e"),
    (Inference::Definition, "def"),
];

impl Inference {
    pub fn of(rule: &Card) -> Option<Inference> {
        IDS.iter().find(|(_, id)| *id == rule.id).map(|(inference, _)| *inference)
    }

    /// The rule for `fst` or `snd`.
    pub fn projecting(side: &Prefix) -> Inference {
        if *side == Prefix::First { Inference::FirstElim } else { Inference::SecondElim }
    }
}

impl AlgebraicSystem {
    /// Its card for a rule, where it has the rule.
    pub fn card(&self, inference: Inference) -> Option<&'static Card> {
        let (_, id) = IDS.iter().find(|(own, _)| *own == inference)?;
        self.rules().iter().map(|rule| &rule.card).chain([&DEF]).find(|card| card.id == *id)
    }

    pub fn has(&self, inference: Inference) -> bool {
        self.card(inference).is_some()
    }
}

/// Whether it is a variable or an abstraction: the terms that unit types are for.
pub fn is_base_term(term: &Term) -> bool {
    matches!(term.bare().kind(), Kind::Free(_) | Kind::Lambda(..))
}
