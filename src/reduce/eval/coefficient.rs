//! A scalar in the form that is quickest to calculate with.

use crate::base::limit::{Budget, Limit, Stop};
use crate::lang::diagnostic::Diagnostic;
use crate::lang::scalar::{Dyadic, Identity, InexactFlag, Scalar, ScalarError};

/// `==` compares bit for bit, with no tolerance.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Coefficient {
    Small(Dyadic),
    /// Never one that could be small.
    General(Identity),
}

use Coefficient::{General, Small};

impl Coefficient {
    pub const ZERO: Coefficient = Small(Dyadic::ZERO);
    pub const ONE: Coefficient = Small(Dyadic::ONE);

    /// `≈0` and `≈1` become exact, as the rules take them to be, and the inexact flag is raised.
    pub fn new(scalar: Scalar) -> Coefficient {
        let small = match Dyadic::of(&scalar) {
            Some(small) => Small(small),
            None if scalar.is_one() => Coefficient::ONE,
            None => return General(Identity(scalar)),
        };
        InexactFlag::raise_if(!scalar.is_exact());
        small
    }

    pub fn scalar(&self) -> Scalar {
        match self {
            Small(small) => small.scalar(),
            General(Identity(scalar)) => scalar.clone(),
        }
    }

    pub fn is_exact(&self) -> bool {
        !matches!(self, General(Identity(scalar)) if !scalar.is_exact())
    }

    /// Its rough size, which counts against the limit on symbols.
    pub fn words(&self) -> u64 {
        match self {
            Small(_) => 1,
            General(Identity(scalar)) => 1 + scalar.bits() / 64,
        }
    }

    /// A key for hashing, coarse enough that rounding errors do not change it; none with unknowns.
    pub fn rounded(&self) -> Option<[i64; 2]> {
        // A transcendental number of cells to the unit keeps exact values off their borders.
        const CELLS: f64 = 1e4 * std::f64::consts::PI;
        let number = self.scalar().roughly()?;
        Some([number.re, number.im].map(|part| (part * CELLS).round() as i64))
    }

    /// Equality of the scalars, which for approximate ones has a tolerance.
    pub fn matches(&self, other: &Coefficient) -> bool {
        self == other || self.scalar() == other.scalar()
    }

    #[inline]
    pub fn sum(&self, other: &Coefficient, budget: &Budget) -> Result<Coefficient, Diagnostic> {
        if let (Small(left), Small(right)) = (self, other)
            && let Some(sum) = left.sum(*right)
        {
            return Ok(Small(sum));
        }
        let sum = (self.scalar() + other.scalar()).in_range()?;
        budget.allow(Limit::Scalar, sum.bits())?;
        Ok(Coefficient::new(sum))
    }

    #[inline]
    pub fn product(&self, other: &Coefficient, budget: &Budget) -> Result<Coefficient, Diagnostic> {
        match (self, other) {
            (&Coefficient::ONE, other) | (other, &Coefficient::ONE) => Ok(other.clone()),
            (Small(left), Small(right)) if let Some(small) = left.product(*right) => {
                Ok(Small(small))
            }
            _ => bounded_product(&self.scalar(), &other.scalar(), budget).map(Coefficient::new),
        }
    }

    pub fn norm_squared(&self, budget: &Budget) -> Result<Coefficient, Diagnostic> {
        let conjugate = match self {
            Small(small) => Small(small.conjugate()),
            General(Identity(scalar)) => Coefficient::new(scalar.conjugate()),
        };
        self.product(&conjugate, budget)
    }
}

pub fn bounded_product(
    left: &Scalar,
    right: &Scalar,
    budget: &Budget,
) -> Result<Scalar, Diagnostic> {
    let (limit, bound) = (Limit::Scalar, budget.limits.get(Limit::Scalar));
    left.bounded_product(right, bound).map_err(|error| match error {
        ScalarError::TooLarge { .. } => Stop::Exceeded { limit, bound }.into(),
        other => other.into(),
    })
}
