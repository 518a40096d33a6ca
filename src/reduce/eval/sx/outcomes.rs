//! Reducing terms that measure: either one outcome is drawn, or all are followed.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::builder::SumBuilder;
use super::dense::{Dense, DenseMeasurement};
use super::factor::{Factor, Tensor, is_error, size};
use super::kets::{BasisId, BasisKets};
use super::machine::Machine;
use super::measure::Measurement;
use super::sum::Sum;
use super::{Halt, Halting};
use crate::base::limit::{Budget, Limit};
use crate::base::rng::SeededRng;
use crate::lang::scalar::Scalar;
use crate::reduce::eval::coefficient::{Coefficient, bounded_product};

/// A draw from a narrower state is made on its sum, so that a seed picks what it does there.
const LEAST_DENSE_DRAW: usize = 13;

pub enum Outcomes {
    Certain(Tensor),
    /// Distinct values, with their probabilities.
    Several(Vec<(Tensor, Scalar)>),
    /// A certain value, as an array that the next gate can change in place.
    Dense(Box<Dense>),
    /// Several tensors of kets of one shape, packed as a sum weighted by their probabilities.
    Tally(Rc<Sum>),
}

impl Outcomes {
    /// The value of a term that cannot measure.
    pub fn certain(self) -> Halting<Tensor> {
        match self.settled()? {
            Outcomes::Certain(value) => Ok(value),
            _ => Err(Halt::Stuck),
        }
    }

    /// With an array turned into a normal form.
    pub fn settled(self) -> Halting<Outcomes> {
        let Outcomes::Dense(mut dense) = self else { return Ok(self) };
        dense.catch_up()?;
        dense.tensor().map(Outcomes::Certain)
    }

    pub fn into_list(self, budget: &Budget) -> Halting<Vec<(Tensor, Scalar)>> {
        Ok(match self {
            Outcomes::Several(outcomes) => outcomes,
            Outcomes::Tally(tally) => {
                budget.allow(Limit::Size, (tally.count * tally.width.unwrap_or(0)) as u64)?;
                tally.summands().map(|(kets, probability)| (kets, probability.scalar())).collect()
            }
            certain => vec![(certain.certain()?, Scalar::one())],
        })
    }
}

/// How measurements are settled, and what has been measured.
#[derive(Default)]
pub struct Sampler<'a> {
    /// Without it, every outcome is followed.
    pub rng: Option<RefCell<&'a mut SeededRng>>,
    /// The probability of the outcomes drawn; none before the first measurement.
    pub drawn: RefCell<Option<Scalar>>,
    pub in_summand: Cell<bool>,
    pub measured_a_summand: Cell<bool>,
}

impl Machine<'_> {
    /// `π value`, for each of some outcomes.
    pub fn measure(&self, before: Outcomes, frame: &BasisKets, count: usize) -> Halting<Outcomes> {
        let failure = || Ok(Outcomes::Certain(vec![Factor::Error]));
        match before {
            Outcomes::Dense(dense)
                if frame.covers(BasisId::Computational)
                    && dense.is_computational()
                    && (self.sampler.rng.is_none() || dense.width >= LEAST_DENSE_DRAW) =>
            {
                let Some(own) = DenseMeasurement::new(*dense, count)? else { return failure() };
                self.observe(|rng| own.draw(rng), || own.tally(), || self.merged(own.outcomes()))
            }
            _ => self.then(before, |value| {
                if is_error(&value) {
                    return failure();
                }
                let Some(own) = Measurement::new(&self.space, value, frame, count)? else {
                    return failure();
                };
                self.observe(|rng| own.draw(rng), || own.tally(), || self.merged(own.outcomes()))
            }),
        }
    }

    /// One outcome of a measurement if they are drawn, or else all of them.
    fn observe(
        &self,
        draw: impl FnOnce(&mut SeededRng) -> Halting<(Tensor, Scalar)>,
        tally: impl FnOnce() -> Halting<Option<Sum>>,
        all: impl FnOnce() -> Halting<Outcomes>,
    ) -> Halting<Outcomes> {
        let sampler = &self.sampler;
        sampler.measured_a_summand.update(|before| before || sampler.in_summand.get());
        let mut drawn = sampler.drawn.borrow_mut();
        let drawn = drawn.get_or_insert_with(Scalar::one);
        let Some(rng) = &sampler.rng else {
            let several = tally()?.filter(|tally| tally.count > 1);
            return several.map_or_else(all, |tally| Ok(Outcomes::Tally(tally.into())));
        };
        let (value, probability) = draw(&mut rng.borrow_mut())?;
        *drawn = bounded_product(drawn, &probability, self.space.budget)?;
        Ok(Outcomes::Certain(value))
    }

    /// Goes on from each outcome.
    pub fn then(
        &self,
        outcomes: Outcomes,
        next: impl Fn(Tensor) -> Halting<Outcomes>,
    ) -> Halting<Outcomes> {
        let budget = self.space.budget;
        let outcomes = match outcomes.settled()? {
            Outcomes::Certain(value) => return next(value),
            several => several.into_list(budget)?,
        };
        self.merged(outcomes.into_iter().flat_map(|(value, first)| {
            let (later, halt) = match next(value).and_then(|later| later.into_list(budget)) {
                Ok(later) => (later, None),
                Err(halt) => (Vec::new(), Some(Err(halt))),
            };
            let joint = move |(value, second)| {
                Ok((value, bounded_product(&first, &second, self.space.budget)?))
            };
            later.into_iter().map(joint).chain(halt)
        }))
    }

    /// Joins each outcome of one term with each outcome of another.
    pub fn both(
        &self,
        left: Outcomes,
        right: Outcomes,
        join: impl Fn(&[Factor], &[Factor]) -> Halting<Tensor>,
    ) -> Halting<Outcomes> {
        let right = right.into_list(self.space.budget)?;
        self.then(left, |left| {
            self.merged(right.iter().map(|(right, odds)| Ok((join(&left, right)?, odds.clone()))))
        })
    }

    /// Σ αᵢ·tᵢ, where each summand is reduced, and so measured, on its own.
    pub fn sum<'s, Summand>(
        &self,
        count: usize,
        summands: impl Iterator<Item = (&'s Coefficient, Summand)>,
        reduce: impl Fn(Summand) -> Halting<Outcomes>,
    ) -> Halting<Outcomes> {
        let add = |sum, scale: &Coefficient, summand| {
            self.both(sum, summand, |sum, summand| {
                let mut total = SumBuilder::new(self.space.budget);
                total.add(&Coefficient::ONE, sum)?;
                total.add(scale, summand)?;
                total.finish()
            })
        };
        let (mut certain, mut uncertain) = (SumBuilder::new(self.space.budget), None);
        let outer = self.sampler.in_summand.get();
        for (scale, summand) in summands {
            self.sampler.in_summand.set(outer || count > 1);
            let outcomes = reduce(summand);
            self.sampler.in_summand.set(outer);
            match outcomes?.settled()? {
                Outcomes::Certain(value) => certain.add(scale, &self.comparable(value)?)?,
                several => {
                    let zero = Outcomes::Certain(SumBuilder::new(self.space.budget).finish()?);
                    uncertain = Some(add(uncertain.unwrap_or(zero), scale, several)?);
                }
            }
        }
        let certain = Outcomes::Certain(certain.finish()?);
        match uncertain {
            Some(uncertain) => add(certain, &Coefficient::ONE, uncertain),
            None => Ok(certain),
        }
    }

    fn merged(
        &self,
        outcomes: impl Iterator<Item = Halting<(Tensor, Scalar)>>,
    ) -> Halting<Outcomes> {
        let mut merged = IndexMap::<Tensor, Scalar, FxBuildHasher>::default();
        let mut held = 0;
        for outcome in outcomes {
            self.counter.step()?;
            let (value, probability) = outcome?;
            let total = merged.entry(self.comparable(value)?).or_insert_with_key(|value| {
                held += size(value);
                Scalar::zero()
            });
            *total += &probability;
            self.space.budget.allow(Limit::Size, held as u64)?;
        }
        Ok(match <[_; 1]>::try_from(Vec::from_iter(merged)) {
            Ok([(value, _)]) => Outcomes::Certain(value),
            Err(several) => Outcomes::Several(several),
        })
    }
}
