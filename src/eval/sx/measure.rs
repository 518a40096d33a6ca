//! Measurement.

use std::rc::Rc;

use super::factor::{Factor, Tensor, width};
use super::kets::Frame;
use super::linear::Space;
use super::sum::{Sum, unpack};
use super::total::Total;
use super::{Halt, Halting};
use crate::calculus::sx::unmeasurable;
use crate::eval::weights::product;
use crate::scalar::Scalar;

/// A state about to be measured.
pub struct Measurement<'a> {
    space: &'a Space<'a>,
    /// The state, in the basis of the measurement.
    state: Rc<Sum>,
    /// The kets that may be seen, each weighted by its probability.
    odds: Sum,
    /// The state's squared norm.
    norm: Scalar,
}

impl<'a> Measurement<'a> {
    /// None for the zero vector.
    pub fn new(
        space: &'a Space<'a>,
        value: Tensor,
        frame: &Frame,
        count: usize,
    ) -> Halting<Option<Measurement<'a>>> {
        let state = Total::sum_of(space.in_basis(value, frame)?, space.budget)?;
        if state.count == 0 {
            return Ok(None);
        }
        let squared = |scalar: &Scalar| product(scalar, &scalar.conjugate(), space.budget);
        let mut squares = Total::new(space.budget);
        squares.add_mapped(&state, |weights, scalar| Ok(weights.intern(squared(scalar)?)?))?;
        let seen = |tensor: &[Factor]| Ok(tensor.get(..count).ok_or(Halt::Stuck)?.to_vec());
        let lengths = Total::sum_of(space.linear(&squares.finish()?, &seen)?, space.budget)?;

        let norm = lengths.sum_of_scalars();
        let mut odds = Total::new(space.budget);
        odds.add_mapped(&lengths, |weights, length| {
            Ok(weights.intern(length.divide(&norm).map_err(unmeasurable)?)?)
        })?;
        Ok(Some(Measurement { space, state, odds: odds.into_sum()?, norm }))
    }

    pub fn probabilities(&self) -> impl Iterator<Item = &Scalar> {
        self.odds.rows().map(|(_, row)| self.odds.scalar(row))
    }

    /// The outcomes, in the order of their probabilities, each still to be computed.
    pub fn outcomes(&self) -> impl Iterator<Item = impl FnOnce() -> Halting<(Tensor, Scalar)>> {
        self.odds.rows().map(move |(shape, row)| {
            move || {
                let probability = self.odds.scalar(row);
                Ok((self.collapsed(unpack(shape, row.word), probability)?, probability.clone()))
            }
        })
    }

    /// `|k⟩ ⊗ φₖ`
    fn collapsed(&self, mut seen: Tensor, probability: &Scalar) -> Halting<Tensor> {
        if width(&seen) == self.state.width {
            return Ok(seen);
        }
        let length = (probability * &self.norm).sqrt();
        let scale =
            length.and_then(|length| Scalar::one().divide(&length)).map_err(unmeasurable)?;
        let (part, count) = (self.state.starting_with(&seen), seen.len());
        let rest = self.space.linear_over(&self.state, part, &|own| Ok(own[count..].to_vec()))?;
        let mut normalised = Total::new(self.space.budget);
        normalised.add(&scale, &rest)?;
        seen.extend(normalised.finish()?);
        Ok(seen)
    }
}
