//! Coefficients by number. A long sum often has few distinct ones, so sums of them are remembered.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::base::limit::{Budget, Limit};
use crate::lang::diagnostic::Diagnostic;
use crate::lang::scalar::Scalar;
use crate::reduce::eval::coefficient::Coefficient;

/// A longer table of sums would be slower to consult than the sums are to compute.
const REMEMBERED_SUMS: usize = 1 << 12;

/// A coefficient's number in one table of [`Weights`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Weight(u32);

impl Weight {
    pub const ZERO: Weight = Weight(0);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

pub struct Weights<'a> {
    budget: &'a Budget,
    coefficients: IndexSet<Coefficient, FxBuildHasher>,
    /// The size of all of them together.
    words: u64,
    sums: FxHashMap<(Weight, Weight), Weight>,
}

impl std::ops::Index<Weight> for Weights<'_> {
    type Output = Coefficient;

    fn index(&self, weight: Weight) -> &Coefficient {
        &self.coefficients[weight.index()]
    }
}

impl Weights<'_> {
    pub fn new(budget: &Budget) -> Weights<'_> {
        let coefficients = IndexSet::from_iter([Coefficient::ZERO]);
        Weights { budget, coefficients, words: 0, sums: FxHashMap::default() }
    }

    /// One more than the greatest [`Weight::index`].
    pub fn count(&self) -> usize {
        self.coefficients.len()
    }

    pub fn intern(&mut self, coefficient: Coefficient) -> Result<Weight, Diagnostic> {
        let (index, is_new) = self.coefficients.insert_full(coefficient);
        if is_new {
            self.words += self.coefficients[index].words();
            self.budget.allow(Limit::Size, self.words)?;
        }
        Ok(Weight(index as u32))
    }

    pub fn of(&mut self, scalar: Scalar) -> Result<Weight, Diagnostic> {
        self.intern(Coefficient::new(scalar))
    }

    #[inline]
    pub fn sum(&mut self, left: Weight, right: Weight) -> Result<Weight, Diagnostic> {
        if let Some(sum) = self.sums.get(&(left, right)) {
            return Ok(*sum);
        }
        let sum = self.intern(self[left].sum(&self[right], self.budget)?)?;
        if self.sums.len() < REMEMBERED_SUMS {
            self.sums.insert((left, right), sum);
        }
        Ok(sum)
    }

    /// The sum of many, without a number for each partial sum.
    pub fn total(
        &mut self,
        mut weights: impl Iterator<Item = Weight>,
    ) -> Result<Weight, Diagnostic> {
        let add = |sum: Coefficient, weight| sum.sum(&self[weight], self.budget);
        self.intern(weights.try_fold(Coefficient::ZERO, add)?)
    }
}
