//! A normal form of Lambda-SX, and the questions that can be asked of it.

use std::rc::Rc;

use super::Halting;
use super::factor::{Factor, Tensor, is_error, shapes};
use super::kets::{Kets, Qubit};
use super::linear::Space;
use super::quote::Quoter;
use super::sum::reading_order;
use super::total::Total;
use crate::base::limit::{Budget, Limit};
use crate::lang::diagnostic::Diagnostic;
use crate::lang::term::Term;
use crate::reduce::eval::Amplitudes;

#[derive(Clone, Debug)]
pub struct State {
    tensor: Tensor,
    kets: Rc<Kets>,
}

impl PartialEq for State {
    fn eq(&self, other: &Self) -> bool {
        self.tensor == other.tensor
    }
}

impl State {
    pub(super) fn new(tensor: Tensor, kets: Rc<Kets>) -> State {
        State { tensor, kets }
    }

    pub fn leading(&self, summands: usize, budget: &Budget) -> Result<(Term, u64), Diagnostic> {
        let mut quoter = Quoter::new(&self.kets, budget, summands);
        Ok((quoter.tensor(&self.tensor)?, quoter.omitted))
    }

    /// None for a function or ↯.
    pub fn amplitudes(
        &self,
        at_most: usize,
        budget: &Budget,
    ) -> Result<Option<Amplitudes>, Diagnostic> {
        if shapes(&self.tensor).any(|shape| matches!(shape, [Factor::Function(_) | Factor::Error]))
        {
            return Ok(None);
        }
        let sum = Total::sum_of(self.vector(budget)?, budget)?;
        let shown = sum.count.min(at_most);
        budget.allow(Limit::Size, (shown * sum.width.unwrap_or(0)) as u64)?;
        let bits =
            |tensor: Tensor| tensor.iter().flat_map(Factor::read).map(|ket| ket.bit).collect();
        let leading = sum.leading(at_most).into_iter();
        let amplitudes = leading.map(|(tensor, scalar)| (bits(tensor), scalar.scalar()));
        Ok(Some((amplitudes.collect(), (sum.count - shown) as u64)))
    }

    pub fn same_vector(&self, other: &State, budget: &Budget) -> Result<bool, Diagnostic> {
        Ok(self == other || self.vector(budget)? == other.vector(budget)?)
    }

    fn vector(&self, budget: &Budget) -> Halting<Tensor> {
        Space::new(&self.kets, budget).in_basis(self.tensor.clone(), &self.kets.computational)
    }
}

/// What sorts outcomes by their first summands, with ↯ last.
pub(super) fn outcome_order(value: &[Factor]) -> (bool, Vec<Option<Qubit>>) {
    let kets = |factor: &Factor| match factor.as_sum() {
        Some(sum) => sum.leading(1).iter().flat_map(|(first, _)| reading_order(first)).collect(),
        None => vec![factor.read().ok()],
    };
    (is_error(value), value.iter().flat_map(kets).collect())
}
