//! A normal form, kept as its evaluator left it until a term is asked for.

use std::borrow::Cow;

use super::lambda::PolishTerm;
use super::sx::SxValue;
use crate::base::limit::Budget;
use crate::lang::diagnostic::{Diagnostic, text};
use crate::lang::scalar::{InexactFlag, Scalar};
use crate::lang::term::{Basis, Term};
use crate::reduce::sx::is_value;

/// The non-zero amplitudes in the computational basis, in order, and how many more there are.
pub type Amplitudes = (Vec<(Vec<bool>, Scalar)>, u64);

/// The symbols of a plain λ-term that take as much room as so many summands.
fn room(summands: usize) -> usize {
    summands.saturating_mul(128)
}

#[derive(Clone, Debug)]
pub struct Value {
    form: ValueForm,
    /// Whether a rounded number was dropped on the way, so that it may only look exact.
    pub is_rounded: bool,
}

/// A tensor of at most 64 computational kets, which is a term of twice as many symbols.
#[derive(Clone, Copy, Debug)]
pub struct PackedKets {
    /// The first ket has the highest bit.
    pub word: u64,
    pub width: u32,
}

impl PackedKets {
    pub fn term(self) -> Term {
        let kets = Basis::computational().kets().map(Term::ket);
        let ket = |place: u32| kets[(self.word << place >> (u64::BITS - 1)) as usize].clone();
        Term::tensor_of((0..self.width).map(ket)).unwrap_or_else(Term::zero)
    }
}

#[derive(Clone, Debug)]
pub(super) enum ValueForm {
    Sx(SxValue),
    Lambda(PolishTerm),
    Term(Term),
}

impl From<ValueForm> for Value {
    fn from(form: ValueForm) -> Value {
        Value { form, is_rounded: false }
    }
}

impl Value {
    /// The kets, where the evaluator has left them packed as one outcome among many.
    pub fn packed(&self) -> Option<PackedKets> {
        let ValueForm::Sx(state) = &self.form else { return None };
        state.packed()
    }

    pub fn term(&self, budget: &Budget) -> Result<Term, Diagnostic> {
        Ok(self.leading(usize::MAX, budget)?.0)
    }

    /// The term with at most so many summands, and how many are left out.
    pub fn leading(&self, summands: usize, budget: &Budget) -> Result<(Term, u64), Diagnostic> {
        match &self.form {
            ValueForm::Sx(state) => state.leading(summands, budget),
            ValueForm::Lambda(term) => Ok((term.term(room(summands), budget)?, 0)),
            ValueForm::Term(term) => Ok(match term.summands().split_at_checked(summands) {
                None | Some((_, [])) => (term.clone(), 0),
                Some((shown, rest)) => {
                    (Term::sum_of(shown.iter().copied().cloned()), rest.len() as u64)
                }
            }),
        }
    }

    /// The number of its symbols, where [`Value::leading`] gives only the first of them.
    pub fn size_if_cut(&self, summands: usize) -> Option<u64> {
        let ValueForm::Lambda(term) = &self.form else { return None };
        (term.symbols.len() > room(summands)).then_some(term.symbols.len() as u64)
    }

    pub fn amplitudes(&self, at_most: usize, budget: &Budget) -> Result<Amplitudes, Diagnostic> {
        let inexact = InexactFlag::lowered();
        if let ValueForm::Sx(state) = &self.as_state(budget)?.form
            && let Some((mut amplitudes, omitted)) = state.amplitudes(at_most, budget)?
        {
            let is_rounded = self.is_rounded || inexact.is_raised();
            if is_rounded && amplitudes.iter().all(|(_, amplitude)| amplitude.is_exact()) {
                for (_, amplitude) in &mut amplitudes {
                    *amplitude = amplitude.to_approximate()?;
                }
            }
            return Ok((amplitudes, omitted));
        }
        let message = text!["this reduces to ", &self.term(budget)?, ", which has no amplitudes"];
        Err(Diagnostic::input(message))
    }

    /// `=`: equality up to renaming and the order of sums.
    pub fn same_term(&self, other: &Value, budget: &Budget) -> Result<bool, Diagnostic> {
        match (&self.form, &other.form) {
            (ValueForm::Sx(one), ValueForm::Sx(other)) => one.same_term(other),
            (ValueForm::Lambda(one), ValueForm::Lambda(other)) => Ok(one == other),
            _ => Ok(self.term(budget)? == other.term(budget)?),
        }
    }

    /// `~`: equality as vectors, phase included.
    pub fn same_vector(&self, other: &Value, budget: &Budget) -> Result<bool, Diagnostic> {
        match (&self.as_state(budget)?.form, &other.as_state(budget)?.form) {
            (ValueForm::Sx(one), ValueForm::Sx(other)) => one.same_vector(other, budget),
            _ => self.same_term(other, budget),
        }
    }

    /// The vector that a value of Lambda-SX denotes, where the stepper left it as a term.
    fn as_state(&self, budget: &Budget) -> Result<Cow<'_, Value>, Diagnostic> {
        let state = match &self.form {
            ValueForm::Term(term) if is_value(term) => super::sx::runs(term, budget, None)?.pop(),
            _ => None,
        };
        Ok(state.map_or(Cow::Borrowed(self), |run| Cow::Owned(run.value)))
    }
}
