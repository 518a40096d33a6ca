//! A normal form, kept as its evaluator left it until a term is asked for.

use std::borrow::Cow;

use super::lambda::Spelled;
use super::sx::State;
use crate::base::limit::Budget;
use crate::lang::diagnostic::{Diagnostic, text};
use crate::lang::scalar::Scalar;
use crate::lang::term::Term;
use crate::reduce::sx::is_value;

/// The non-zero amplitudes in the computational basis, in order, and how many more there are.
pub type Amplitudes = (Vec<(Vec<bool>, Scalar)>, u64);

/// The symbols of a plain λ-term that take as much room as so many summands.
fn room(summands: usize) -> usize {
    summands.saturating_mul(128)
}

#[derive(Clone, Debug)]
pub struct Value(Form);

#[derive(Clone, Debug)]
enum Form {
    State(State),
    Lambda(Spelled),
    Term(Term),
}

impl From<Term> for Value {
    fn from(term: Term) -> Value {
        Value(Form::Term(term))
    }
}

impl From<State> for Value {
    fn from(state: State) -> Value {
        Value(Form::State(state))
    }
}

impl From<Spelled> for Value {
    fn from(term: Spelled) -> Value {
        Value(Form::Lambda(term))
    }
}

impl Value {
    pub fn term(&self, budget: &Budget) -> Result<Term, Diagnostic> {
        Ok(self.leading(usize::MAX, budget)?.0)
    }

    /// The term with at most so many summands, and how many are left out.
    pub fn leading(&self, summands: usize, budget: &Budget) -> Result<(Term, u64), Diagnostic> {
        match &self.0 {
            Form::State(state) => state.leading(summands, budget),
            Form::Lambda(term) => Ok((term.term(room(summands), budget)?, 0)),
            Form::Term(term) => Ok(match term.summands().split_at_checked(summands) {
                None | Some((_, [])) => (term.clone(), 0),
                Some((shown, rest)) => {
                    (Term::sum_of(shown.iter().copied().cloned()), rest.len() as u64)
                }
            }),
        }
    }

    /// The number of its symbols, where [`Value::leading`] gives only the first of them.
    pub fn size_if_cut(&self, summands: usize) -> Option<u64> {
        let Form::Lambda(term) = &self.0 else { return None };
        (term.symbols.len() > room(summands)).then_some(term.symbols.len() as u64)
    }

    pub fn amplitudes(&self, at_most: usize, budget: &Budget) -> Result<Amplitudes, Diagnostic> {
        if let Form::State(state) = &self.as_state(budget)?.0
            && let Some(amplitudes) = state.amplitudes(at_most, budget)?
        {
            return Ok(amplitudes);
        }
        let message = text!["this reduces to ", &self.term(budget)?, ", which has no amplitudes"];
        Err(Diagnostic::input(message))
    }

    /// `=`: equality up to renaming and the order of sums.
    pub fn same_term(&self, other: &Value, budget: &Budget) -> Result<bool, Diagnostic> {
        match (&self.0, &other.0) {
            (Form::State(one), Form::State(other)) => one.same_term(other),
            (Form::Lambda(one), Form::Lambda(other)) => Ok(one == other),
            _ => Ok(self.term(budget)? == other.term(budget)?),
        }
    }

    /// `~`: equality as vectors, phase included.
    pub fn same_vector(&self, other: &Value, budget: &Budget) -> Result<bool, Diagnostic> {
        match (&self.as_state(budget)?.0, &other.as_state(budget)?.0) {
            (Form::State(one), Form::State(other)) => one.same_vector(other, budget),
            _ => self.same_term(other, budget),
        }
    }

    /// The vector that a value of Lambda-SX denotes, where the stepper left it as a term.
    fn as_state(&self, budget: &Budget) -> Result<Cow<'_, Value>, Diagnostic> {
        let state = match &self.0 {
            Form::Term(term) if is_value(term) => super::sx::distribution(term, budget)?.pop(),
            _ => None,
        };
        Ok(state.map_or(Cow::Borrowed(self), |run| Cow::Owned(run.value)))
    }
}
