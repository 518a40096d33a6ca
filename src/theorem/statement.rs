//! The theorems, and what each says in each calculus.

use crate::lang::calculus::{Calculus, Form};
use crate::typing::algebraic::{AlgebraicSystem, SumTyping};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Theorem {
    Inference,
    Termination,
    Preservation,
    Progress,
    Probability,
    Confluence,
    Evaluator,
    Result,
    Weight,
    Translation,
    Simulation,
    Inverse,
    Unknowns,
    Notation,
}

impl Theorem {
    /// Those of a calculus, in the order in which they are tried.
    pub fn of(calculus: Calculus) -> Vec<Theorem> {
        let system = AlgebraicSystem::of(calculus);
        let has_trees = system.is_some_and(|system| system.family == SumTyping::Structured);
        let is_translated =
            system.is_some_and(|system| system.is_additive() || system.forgets_zero());
        let theorems = [
            (Theorem::Inference, calculus.is_typed()),
            (Theorem::Termination, true),
            (Theorem::Preservation, calculus.is_typed()),
            (Theorem::Progress, true),
            (Theorem::Probability, calculus.has(Form::Quantum)),
            (Theorem::Confluence, true),
            (Theorem::Evaluator, true),
            (Theorem::Result, calculus.is_typed()),
            (Theorem::Weight, calculus.has(Form::TypeScaling)),
            (Theorem::Translation, is_translated),
            (Theorem::Simulation, has_trees),
            (Theorem::Inverse, has_trees),
            (Theorem::Unknowns, calculus.has(Form::Scaling)),
            (Theorem::Notation, calculus.has(Form::Quantum)),
        ];
        theorems.into_iter().filter_map(|(theorem, holds)| holds.then_some(theorem)).collect()
    }

    pub fn name(self) -> &'static str {
        match self {
            Theorem::Inference => "inference",
            Theorem::Termination => "termination",
            Theorem::Preservation => "preservation",
            Theorem::Progress => "progress",
            Theorem::Probability => "probability",
            Theorem::Confluence => "confluence",
            Theorem::Evaluator => "evaluator",
            Theorem::Result => "result",
            Theorem::Weight => "weight",
            Theorem::Translation => "translation",
            Theorem::Simulation => "simulation",
            Theorem::Inverse => "inverse",
            Theorem::Unknowns => "unknowns",
            Theorem::Notation => "notation",
        }
    }

    pub fn statement(self, calculus: Calculus) -> &'static str {
        let is =
            |test: fn(&AlgebraicSystem) -> bool| AlgebraicSystem::of(calculus).is_some_and(test);
        let is_quantum = calculus.has(Form::Quantum);
        match self {
            Theorem::Inference => "the search finds the type that a term was built at",
            Theorem::Termination => "no reduction comes back to an earlier term",
            Theorem::Preservation if is(AlgebraicSystem::has_order) => {
                "a step keeps the type, or lowers it along ⊑"
            }
            Theorem::Preservation if is(|system| system.family == SumTyping::Structured) => {
                "a step keeps the type, up to Additive's ≡"
            }
            Theorem::Preservation => "a step keeps the type",
            Theorem::Progress if is_quantum => "a normal form is a value or ↯",
            Theorem::Progress if !calculus.has(Form::Sum) => "a normal form is a value",
            Theorem::Progress if waits_for_closed_terms(calculus) => {
                "a closed normal form is a combination of abstractions"
            }
            Theorem::Progress => "a normal form is a combination of base terms",
            Theorem::Probability => "the probabilities of the outcomes sum to 1",
            Theorem::Confluence if is_quantum => {
                "steps in any order reach one normal form, for qubits with no measurement or ↯"
            }
            Theorem::Confluence => "steps in any order reach one normal form",
            Theorem::Evaluator => "the evaluator agrees with the stepper",
            Theorem::Result => "a normal form has the type that is printed beside it",
            Theorem::Weight if is(AlgebraicSystem::is_barycentric) => {
                "the normal form has weight 1"
            }
            Theorem::Weight => "the normal form has the weight of the type",
            Theorem::Translation if is(AlgebraicSystem::is_additive) => {
                "the translation to pairs is well typed"
            }
            Theorem::Translation => "the term is typed in lambda2",
            Theorem::Simulation => "a step is matched by steps of the translation",
            Theorem::Inverse => "translating back restores the term",
            Theorem::Unknowns => "numbers for unknowns, before or after reduction, agree",
            Theorem::Notation => "a gate in notation has the matrix that its parts give it",
        }
    }
}

/// Whether some rules have the side condition that a part of the redex is closed and normal.
pub fn waits_for_closed_terms(calculus: Calculus) -> bool {
    !calculus.is_typed() && calculus.switch_group().is_some()
}
