//! Measuring the first qubits of a dense state in the computational basis.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::Dense;
use super::read::kets;
use crate::base::rng::SeededRng;
use crate::lang::scalar::Scalar;
use crate::reduce::eval::sx::builder::SumBuilder;
use crate::reduce::eval::sx::factor::Tensor;
use crate::reduce::eval::sx::sum::{Sum, SumRow, WORD};
use crate::reduce::eval::sx::{Halt, Halting};

pub struct DenseMeasurement {
    state: Dense,
    /// The qubits that are left.
    left: usize,
    inverse_norm: Scalar,
}

impl DenseMeasurement {
    /// None for the zero vector.
    pub fn new(mut state: Dense, count: usize) -> Halting<Option<DenseMeasurement>> {
        state.catch_up()?;
        let left = state.width.checked_sub(count).ok_or(Halt::Stuck)?;
        let norm = state.norm_squared(&state.raw_norm(state.all())?)?;
        let inverse = Scalar::one().divide(&norm).ok();
        Ok(inverse.map(|inverse_norm| DenseMeasurement { state, left, inverse_norm }))
    }

    /// Every outcome, with its probability.
    pub fn outcomes(&self) -> impl Iterator<Item = Halting<(Tensor, Scalar)>> {
        let mut seen: Vec<_> =
            self.state.support(self.state.all()).map(|own| own >> self.left).collect();
        seen.dedup();
        seen.into_iter().map(move |seen| self.outcome(seen))
    }

    /// The outcomes as kets weighted by their probabilities, where no qubit is left.
    pub fn tally(&self) -> Halting<Option<Sum>> {
        if self.left > 0 {
            return Ok(None);
        }
        let (state, mut known) = (&self.state, FxHashMap::default());
        let mut tally = SumBuilder::new(&state.budget);
        tally.extend(&kets(0, state.width), |rows, weights, _| {
            for index in state.support(state.all()) {
                let weight = match known.entry(state.raw_norm(index..index + 1)?) {
                    Entry::Occupied(known) => *known.get(),
                    Entry::Vacant(new) => {
                        let probability = state.norm_squared(new.key())? * &self.inverse_norm;
                        *new.insert(weights.of(probability)?)
                    }
                };
                rows.push(SumRow { word: (index as u64) << (WORD - state.width), tail: 0, weight });
            }
            Ok(())
        })?;
        tally.into_sum().map(Some)
    }

    pub fn draw(&self, rng: &mut SeededRng) -> Halting<(Tensor, Scalar)> {
        self.outcome(self.state.draw(rng).ok_or(Halt::Stuck)? >> self.left)
    }

    /// `|k⟩ ⊗ φₖ`, and pₖ.
    fn outcome(&self, seen: usize) -> Halting<(Tensor, Scalar)> {
        let (state, part) = (&self.state, seen << self.left..(seen + 1) << self.left);
        let norm = state.norm_squared(&state.raw_norm(part.clone())?)?;
        let mut value = kets(seen, state.width - self.left);
        if self.left > 0 {
            let scale = Scalar::one().divide(&norm.sqrt()?)?;
            value.extend(state.sum(state.support(part), self.left, &scale)?);
        }
        Ok((value, norm * &self.inverse_norm))
    }
}
