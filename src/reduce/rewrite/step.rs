//! Reductions, as data.

use crate::lang::diagnostic::Text;
use crate::lang::rule::Rule;
use crate::lang::scalar::Scalar;
use crate::lang::term::{Name, Path, Term};

/// One use of one rule on a whole term.
#[derive(Clone, Debug)]
pub struct Step {
    pub rule: Rule,
    /// The redex in the term before the step: one subterm, or the summands that a rule joins.
    pub redex: Vec<Path>,
    /// The name that a `def` step unfolds.
    pub unfolds: Option<Name>,
    /// One with probability 1, unless the step is a measurement. None has probability 0.
    pub outcomes: Vec<Reduct>,
    /// Whether it is a measurement inside one summand of a superposition.
    pub measures_a_summand: bool,
    /// Whether it splits a sum as it is written, and stands for the other ways to split it too.
    pub has_other_splits: bool,
}

/// A whole term, and the probability of arriving at it.
#[derive(Clone, Debug)]
pub struct Reduct {
    pub term: Term,
    pub probability: Scalar,
}

impl Reduct {
    pub fn certain(term: Term) -> Reduct {
        Reduct { term, probability: Scalar::one() }
    }
}

/// A step that only a side condition keeps from happening.
#[derive(Clone, Debug)]
pub struct Blocked {
    pub rule: Rule,
    pub redex: Vec<Path>,
    pub reason: Text,
}
