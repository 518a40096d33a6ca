//! Scalars by number. A large sum has few distinct ones, so each sum and product is computed once.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::diagnostic::Diagnostic;
use crate::limit::{Budget, Limit, Stop};
use crate::scalar::{Identity, Scalar, ScalarError};

/// A scalar's number in one table of [`Weights`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Weight(u32);

impl Weight {
    pub const ZERO: Weight = Weight(0);
    pub const ONE: Weight = Weight(1);
    /// The number of the first scalar that is stored.
    const STORED: usize = 2;

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

pub struct Weights<'a> {
    budget: &'a Budget,
    scalars: IndexSet<Identity, FxBuildHasher>,
    /// The size of all of them together, which counts against the limit on symbols.
    words: u64,
    sums: FxHashMap<(Weight, Weight), Weight>,
    products: FxHashMap<(Weight, Weight), Weight>,
}

impl Weights<'_> {
    pub fn new(budget: &Budget) -> Weights<'_> {
        let (scalars, sums, products) = Default::default();
        Weights { budget, scalars, words: 0, sums, products }
    }

    /// One more than the greatest [`Weight::index`].
    pub fn count(&self) -> usize {
        self.scalars.len() + Weight::STORED
    }

    pub fn scalar(&self, weight: Weight) -> Scalar {
        match weight {
            Weight::ZERO => Scalar::zero(),
            Weight::ONE => Scalar::one(),
            _ => self.scalars[weight.index() - Weight::STORED].0.clone(),
        }
    }

    pub fn intern(&mut self, scalar: Scalar) -> Result<Weight, Diagnostic> {
        if scalar.is_zero() {
            return Ok(Weight::ZERO);
        }
        if scalar.is_one() {
            return Ok(Weight::ONE);
        }
        let scalar = scalar.in_range()?;
        let bits = scalar.bits();
        self.budget.allow(Limit::Scalar, bits)?;
        let (index, is_new) = self.scalars.insert_full(Identity(scalar));
        if is_new {
            self.words += 1 + bits / 64;
            self.budget.allow(Limit::Size, self.words)?;
        }
        Ok(Weight((index + Weight::STORED) as u32))
    }

    #[inline]
    pub fn sum(&mut self, left: Weight, right: Weight) -> Result<Weight, Diagnostic> {
        if let Some(sum) = self.sums.get(&(left, right)) {
            return Ok(*sum);
        }
        let sum = self.intern(self.scalar(left) + self.scalar(right))?;
        self.sums.insert((left, right), sum);
        Ok(sum)
    }

    #[inline]
    pub fn product(&mut self, left: Weight, right: Weight) -> Result<Weight, Diagnostic> {
        match (left, right) {
            (Weight::ONE, other) | (other, Weight::ONE) => return Ok(other),
            _ if let Some(product) = self.products.get(&(left, right)) => return Ok(*product),
            _ => {}
        }
        let product =
            self.intern(product(&self.scalar(left), &self.scalar(right), self.budget)?)?;
        self.products.insert((left, right), product);
        Ok(product)
    }
}

/// A product within the limit on scalars.
pub fn product(left: &Scalar, right: &Scalar, budget: &Budget) -> Result<Scalar, Diagnostic> {
    let (limit, bound) = (Limit::Scalar, budget.limits.get(Limit::Scalar));
    left.bounded_product(right, bound).map_err(|error| match error {
        ScalarError::TooLarge { .. } => Stop::Exceeded { limit, bound }.into(),
        other => other.into(),
    })
}
