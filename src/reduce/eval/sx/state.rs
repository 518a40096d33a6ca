//! A normal form of Lambda-SX, and the questions that can be asked of it.

use std::borrow::Cow;
use std::rc::Rc;

use super::builder::SumBuilder;
use super::dense::Dense;
use super::factor::{Factor, Tensor, is_error, shapes};
use super::kets::{BasisId, KetId, Kets};
use super::linear::ValueEnv;
use super::quote::Quoter;
use super::sum::{Sum, WORD, reading_order, unpack};
use super::{Halt, Halting};
use crate::base::limit::{Budget, Limit};
use crate::lang::diagnostic::Diagnostic;
use crate::lang::scalar::Scalar;
use crate::lang::term::Term;
use crate::reduce::eval::{Amplitudes, PackedKets};

#[derive(Clone)]
pub struct SxValue {
    pub(super) packing: Packing,
    pub(super) kets: Rc<Kets>,
}

/// A large result is written out only as far as it is looked at.
#[derive(Clone)]
pub(super) enum Packing {
    Tensor(Tensor),
    Dense(Rc<Dense>),
    /// The kets of one row of a sum that has one block.
    Row(Rc<Sum>, usize),
}

impl std::fmt::Debug for SxValue {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.first(usize::MAX).fmt(formatter)
    }
}

impl SxValue {
    /// The value, which may lack all but so many summands, and how many it lacks.
    fn first(&self, summands: usize) -> Halting<(Cow<'_, Tensor>, u64)> {
        Ok(match &self.packing {
            Packing::Tensor(tensor) => (Cow::Borrowed(tensor), 0),
            Packing::Row(sum, row) => {
                let (shape, rows) = sum.blocks.first().ok_or(Halt::Stuck)?;
                (Cow::Owned(unpack(shape, sum.bits(&rows[*row]))), 0)
            }
            Packing::Dense(dense) => {
                let mut support = dense.support(dense.all());
                let first =
                    dense.sum(support.by_ref().take(summands), dense.width, &Scalar::one())?;
                (Cow::Owned(first), support.next().map_or(0, |next| dense.count_from(next)) as u64)
            }
        })
    }

    pub fn packed(&self) -> Option<PackedKets> {
        let Packing::Row(sum, row) = &self.packing else { return None };
        let (shape, rows) = sum.blocks.first()?;
        let is_plain = shape.iter().all(|factor| factor.basis_id() == Some(BasisId::Computational));
        let kets = PackedKets { word: rows[*row].word, width: shape.len() as u32 };
        (is_plain && shape.len() <= WORD).then_some(kets)
    }

    fn tensor(&self) -> Halting<Cow<'_, Tensor>> {
        Ok(self.first(usize::MAX)?.0)
    }

    pub fn leading(&self, summands: usize, budget: &Budget) -> Result<(Term, u64), Diagnostic> {
        let (mut quoter, (tensor, omitted)) =
            (Quoter::new(&self.kets, budget, summands), self.first(summands)?);
        Ok((quoter.tensor(&tensor)?, omitted + quoter.omitted))
    }

    pub fn same_term(&self, other: &SxValue) -> Result<bool, Diagnostic> {
        // One look at a long array usually settles it.
        let lengths = [self.first(0)?, other.first(0)?].map(|(first, omitted)| match &first[..] {
            [Factor::Sum(sum)] => sum.count as u64 + omitted,
            _ => 1,
        });
        Ok(lengths[0] == lengths[1] && self.tensor()? == other.tensor()?)
    }

    /// None for a function or ↯.
    pub fn amplitudes(
        &self,
        at_most: usize,
        budget: &Budget,
    ) -> Result<Option<Amplitudes>, Diagnostic> {
        let (tensor, omitted) = self.first(at_most)?;
        if shapes(&tensor).any(|shape| matches!(shape, [Factor::Function(_) | Factor::Error])) {
            return Ok(None);
        }
        let sum = SumBuilder::sum_of(self.vector(tensor, budget)?, budget)?;
        let shown = sum.count.min(at_most);
        budget.allow(Limit::Size, (shown * sum.width.unwrap_or(0)) as u64)?;
        let bits =
            |tensor: Tensor| tensor.iter().flat_map(Factor::read).map(|ket| ket.bit).collect();
        let leading = sum.leading(at_most).into_iter();
        let amplitudes = leading.map(|(tensor, scalar)| (bits(tensor), scalar.scalar()));
        Ok(Some((amplitudes.collect(), omitted + (sum.count - shown) as u64)))
    }

    pub fn same_vector(&self, other: &SxValue, budget: &Budget) -> Result<bool, Diagnostic> {
        let (own, others) = (self.tensor()?, other.tensor()?);
        Ok(own == others || self.vector(own, budget)? == other.vector(others, budget)?)
    }

    fn vector(&self, tensor: Cow<Tensor>, budget: &Budget) -> Halting<Tensor> {
        ValueEnv::new(&self.kets, budget).in_basis(tensor.into_owned(), &self.kets.computational)
    }
}

/// What sorts outcomes by their first summands, with ↯ last.
pub(super) fn outcome_order(value: &[Factor]) -> (bool, Vec<Option<KetId>>) {
    let kets = |factor: &Factor| match factor.as_sum() {
        Some(sum) => sum.leading(1).iter().flat_map(|(first, _)| reading_order(first)).collect(),
        None => vec![factor.read().ok()],
    };
    (is_error(value), value.iter().flat_map(kets).collect())
}
