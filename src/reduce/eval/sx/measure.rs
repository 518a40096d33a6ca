//! Measurement.

use std::rc::Rc;

use super::builder::SumBuilder;
use super::factor::{Factor, Tensor, width};
use super::kets::BasisKets;
use super::linear::ValueEnv;
use super::sum::{Sum, SumRow, unpack};
use super::{Halt, Halting};
use crate::base::rng::SeededRng;
use crate::lang::odds::Odds;
use crate::lang::scalar::Scalar;
use crate::reduce::eval::coefficient::Coefficient;
use crate::reduce::sx::unmeasurable;

/// A state about to be measured.
pub struct Measurement<'a> {
    space: &'a ValueEnv<'a>,
    /// The state, in the basis of the measurement.
    state: Rc<Sum>,
    /// The kets that may be seen, each weighted by the squared norm of its part of the state.
    parts: Rc<Sum>,
    /// The squared norm of the whole.
    norm: Scalar,
}

impl<'a> Measurement<'a> {
    /// None for the zero vector.
    pub fn new(
        space: &'a ValueEnv<'a>,
        value: Tensor,
        frame: &BasisKets,
        count: usize,
    ) -> Halting<Option<Measurement<'a>>> {
        let budget = space.budget;
        let state = SumBuilder::sum_of(space.in_basis(value, frame)?, budget)?;
        let mut squares = SumBuilder::new(budget);
        squares.add_mapped(&state, |own| Ok(own.norm_squared(budget)?))?;
        let seen = |tensor: &[Factor]| Ok(tensor.get(..count).ok_or(Halt::Stuck)?.to_vec());
        let parts = SumBuilder::sum_of(space.linear(&squares.finish()?, &seen)?, budget)?;
        let norm = parts
            .rows()
            .try_fold(Coefficient::ZERO, |sum, (_, row)| sum.sum(parts.coefficient(row), budget))?;
        Ok((state.count > 0).then(|| Measurement { space, state, parts, norm: norm.scalar() }))
    }

    /// Every outcome, with its probability.
    pub fn outcomes(&self) -> impl Iterator<Item = Halting<(Tensor, Scalar)>> {
        self.parts.rows().map(|(shape, row)| self.outcome(shape, row))
    }

    /// The outcomes as kets weighted by their probabilities, where no qubit is left.
    pub fn tally(&self) -> Halting<Option<Sum>> {
        if self.parts.width != self.state.width || self.parts.blocks.len() > 1 {
            return Ok(None);
        }
        let mut tally = SumBuilder::new(self.space.budget);
        tally.add_mapped(&self.parts, |part| Ok(Coefficient::new(self.probability(part)?)))?;
        tally.into_sum().map(Some)
    }

    /// One outcome. A probability is drawn first, and then one of the outcomes that have it.
    pub fn draw(&self, rng: &mut SeededRng) -> Halting<(Tensor, Scalar)> {
        let uses = self.parts.uses();
        let share = |(part, uses): (&Coefficient, &usize)| {
            self.space.budget.proceed()?;
            Ok(self.probability(part)? * Scalar::integer(*uses as i64))
        };
        let shares = self.parts.palette.iter().zip(&uses).map(share);
        let drawn = Odds::new(&shares.collect::<Halting<Vec<Scalar>>>()?)?.draw(rng);
        let mut likely = self.parts.rows().filter(|(_, row)| row.weight as usize == drawn);
        let (shape, row) = likely.nth(rng.below(uses[drawn])).ok_or(Halt::Stuck)?;
        self.outcome(shape, row)
    }

    fn probability(&self, part: &Coefficient) -> Halting<Scalar> {
        Ok(part.scalar().divide(&self.norm).map_err(unmeasurable)?)
    }

    /// `|k⟩ ⊗ φₖ`, and pₖ.
    fn outcome(&self, shape: &[Factor], row: &SumRow) -> Halting<(Tensor, Scalar)> {
        let (mut seen, part) = (unpack(shape, self.parts.bits(row)), self.parts.coefficient(row));
        let probability = self.probability(part)?;
        if width(&seen) != self.state.width {
            let scale = part.scalar().sqrt().and_then(|length| Scalar::one().divide(&length));
            let (rows, count) = (self.state.starting_with(&seen), seen.len());
            let rest =
                self.space.linear_over(&self.state, rows, &|own| Ok(own[count..].to_vec()))?;
            let mut normalised = SumBuilder::new(self.space.budget);
            normalised.add(&Coefficient::new(scale.map_err(unmeasurable)?), &rest)?;
            seen.extend(normalised.finish()?);
        }
        Ok((seen, probability))
    }
}
