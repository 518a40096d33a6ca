//! The eight typed calculi, as a table: how each adds types, and which rules it lists.

use super::cards::*;
use crate::lang::calculus::Calculus;
use crate::lang::rule::{Card, DEF};

/// One type system.
#[derive(Debug)]
pub struct AlgebraicSystem {
    pub calculus: Calculus,
    pub family: Family,
    rules: &'static [&'static Card],
}

/// What the type of `t + r` and `α·t` records.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// Nothing: the types are those of System F.
    Classical,
    /// One unit type, and how much of it there is.
    Scalar,
    /// A multiset of unit types.
    Additive,
    /// A binary tree of unit types and zeros.
    Structured,
    /// A linear combination of unit types, in which `0·U` stays.
    Vectorial,
}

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
}

#[rustfmt::skip]
static ALGEBRAS: [AlgebraicSystem; 8] = [
    AlgebraicSystem { calculus: Calculus::Scalar, family: Family::Scalar, rules: &[
        &AX, &ARROW_I, &ARROW_E_SCALAR, &FORALL_I, &FORALL_E,
        &NULL, &SUM_I_SCALAR, &SCALE_I, &EQUIV_SCALAR,
    ] },
    AlgebraicSystem { calculus: Calculus::Barycentric, family: Family::Scalar, rules: &[
        &AX, &ARROW_I, &ARROW_E_SCALAR, &FORALL_I, &FORALL_E,
        &NULL, &SUM_I_SCALAR, &SCALE_I, &EQUIV_BARYCENTRIC,
    ] },
    AlgebraicSystem { calculus: Calculus::Lambda2, family: Family::Classical, rules: &[
        &AX, &ARROW_I, &ARROW_E, &FORALL_I, &FORALL_E,
        &NULL_CLASSICAL, &SUM_I_CLASSICAL, &SCALE_I_CLASSICAL,
    ] },
    AlgebraicSystem { calculus: Calculus::Additive, family: Family::Additive, rules: &[
        &AX, &ARROW_I, &ARROW_E_ADDITIVE, &FORALL_I_UNIT, &FORALL_E_UNIT,
        &NULL, &SUM_I, &EQUIV_ADDITIVE,
    ] },
    AlgebraicSystem { calculus: Calculus::AdditiveStr, family: Family::Structured, rules: &[
        &AX, &ARROW_I, &ARROW_E_STRUCTURED, &FORALL_I_UNIT, &FORALL_E_UNIT,
        &NULL, &SUM_I,
    ] },
    AlgebraicSystem { calculus: Calculus::Fpairs, family: Family::Classical, rules: &[
        &AX, &ARROW_I, &ARROW_E, &FORALL_I, &FORALL_E,
        &UNIT_I, &PAIR_I, &FST_E, &SND_E,
    ] },
    AlgebraicSystem { calculus: Calculus::Vectorial, family: Family::Vectorial, rules: &[
        &AX, &ARROW_I, &ARROW_E_VECTORIAL, &FORALL_I_VECTORIAL, &FORALL_E_VECTORIAL,
        &NULL_VECTORIAL, &SUM_I, &SCALE_I, &EQUIV_VECTORIAL,
        &BELOW_ZERO, &BELOW_FACT, &TRANS,
    ] },
    AlgebraicSystem { calculus: Calculus::VectorialStar, family: Family::Vectorial, rules: &[
        &AX, &ARROW_I, &ARROW_E_VECTORIAL, &FORALL_I_VECTORIAL, &FORALL_E_VECTORIAL,
        &SUM_I, &COMBINE, &ONE_E, &EQUIV_VECTORIAL,
    ] },
];

impl AlgebraicSystem {
    /// The type system of a typed algebraic calculus.
    pub fn of(calculus: Calculus) -> Option<&'static AlgebraicSystem> {
        ALGEBRAS.iter().find(|algebra| algebra.calculus == calculus)
    }

    /// Its typing rules, then those of its order on types.
    pub fn cards(&self) -> &'static [&'static Card] {
        self.rules
    }

    /// Its card for a rule, where it has the rule.
    pub fn card(&self, inference: Inference) -> Option<&'static Card> {
        let mut cards = self.rules.iter().copied().chain([&DEF]);
        cards.find(|rule| Inference::of(rule) == Some(inference))
    }

    pub fn has(&self, inference: Inference) -> bool {
        self.card(inference).is_some()
    }

    /// Whether `arrow_e` instantiates the function's ∀ itself, for each summand of the argument.
    pub fn applies_sums(&self) -> bool {
        !matches!(self.family, Family::Classical | Family::Scalar)
    }
}
