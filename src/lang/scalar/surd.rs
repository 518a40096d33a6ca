//! The exact field: the rationals with `i` and every square root of a rational.

use std::sync::LazyLock;

use dashu_base::{Abs, BitTest, Sign, SquareRoot, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use num_complex::Complex64;
use smallvec::smallvec;

use super::ScalarError;
use super::radical::{self, Radical};
use super::sparse::{Sparse, canonical};

/// Each independent root (`i` is one) doubles the terms of an inverse, and their length.
pub const MAX_INDEPENDENT_ROOTS: usize = 7;
/// The bound on the estimated size of an inverse with several roots.
const MAX_INVERSE_BITS: u64 = 1 << 22;

/// The powers of exp(iπ/12), which are all the roots of unity in this field.
pub static ROOTS_OF_UNITY: LazyLock<Vec<Surd>> = LazyLock::new(|| {
    let quarters = |imaginary, radicand: u8, count: i8| {
        let radical = Radical { imaginary, radicand: radicand.into() };
        (radical, RBig::from_parts(count.into(), 4u8.into()))
    };
    let first = Surd::new([
        quarters(false, 6, 1),
        quarters(false, 2, 1),
        quarters(true, 6, 1),
        quarters(true, 2, -1),
    ]);
    std::iter::successors(Some(RBig::ONE.into()), |last| Some(first.multiply(last)))
        .take(24)
        .collect()
});

/// A rational combination of radicals. The form is unique, so equality is structural.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Surd(Sparse<Radical, RBig>);

impl From<RBig> for Surd {
    fn from(rational: RBig) -> Self {
        Self::term(Radical::ONE, rational)
    }
}

impl Surd {
    pub fn new(terms: impl IntoIterator<Item = (Radical, RBig)>) -> Self {
        Self(canonical(terms, |left, right| left + right, RBig::is_zero))
    }

    pub fn term(radical: Radical, coefficient: RBig) -> Self {
        if coefficient.is_zero() {
            return Self(Sparse::new());
        }
        Self(smallvec![(radical, coefficient)])
    }

    pub fn terms(&self) -> &[(Radical, RBig)] {
        &self.0
    }

    fn radicals(&self) -> impl Iterator<Item = &Radical> {
        self.0.iter().map(|(radical, _)| radical)
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn is_real(&self) -> bool {
        self.radicals().all(|radical| !radical.imaginary)
    }

    pub fn to_rational(&self) -> Option<RBig> {
        match self.terms() {
            [] => Some(RBig::ZERO),
            [(radical, coefficient)] if *radical == Radical::ONE => Some(coefficient.clone()),
            _ => None,
        }
    }

    pub fn bits(&self) -> u64 {
        let bits = |(radical, coefficient): &(Radical, RBig)| {
            let fraction = coefficient.numerator().bit_len() + coefficient.denominator().bit_len();
            (fraction + radical.radicand.bit_len() - 1) as u64
        };
        self.0.iter().map(bits).sum()
    }

    pub fn add(&self, other: &Self) -> Self {
        match (self.terms(), other.terms()) {
            ([(radical, left)], [(same, right)]) if radical == same => {
                Self::term(radical.clone(), left + right)
            }
            (left, right) => Self::new(left.iter().chain(right).cloned()),
        }
    }

    pub fn multiply(&self, other: &Self) -> Self {
        let product = |left: &(Radical, RBig), right: &(Radical, RBig)| {
            let (integer, radical) = left.0.multiply(&right.0);
            let coefficient = &left.1 * &right.1;
            if integer.is_one() {
                return (radical, coefficient);
            }
            (radical, coefficient * integer)
        };
        match (self.terms(), other.terms()) {
            ([left], [right]) => Self(smallvec![product(left, right)]),
            (left, right) => Self::new(
                left.iter().flat_map(|left| right.iter().map(move |right| product(left, right))),
            ),
        }
    }

    pub fn negate(&self) -> Self {
        self.flip(&Radical::ONE)
    }

    pub fn conjugate(&self) -> Self {
        self.flip(&Radical::I)
    }

    /// Negates the terms that contain `factor`. For a pivot, this is an automorphism.
    fn flip(&self, factor: &Radical) -> Self {
        let mut flipped = self.clone();
        for (radical, coefficient) in &mut flipped.0 {
            if radical.contains(factor) {
                *coefficient = -std::mem::take(coefficient);
            }
        }
        flipped
    }

    fn half(&self) -> Self {
        self.multiply(&RBig::from_parts(IBig::ONE, 2u8.into()).into())
    }

    /// The number of independent roots, if it is small enough to eliminate them one by one.
    fn tractable_rank(&self) -> Option<usize> {
        let rank = radical::rank(self.radicals(), MAX_INDEPENDENT_ROOTS + 1);
        let short = rank <= 1 || self.bits() << (2 * rank) <= MAX_INVERSE_BITS;
        (rank <= MAX_INDEPENDENT_ROOTS && short).then_some(rank)
    }

    pub fn inverse(&self) -> Result<Self, ScalarError> {
        if self.0.len() > 1 && self.tractable_rank().is_none() {
            return Err(ScalarError::HardDivisor);
        }
        let (mut numerator, mut denominator) = (Self::from(RBig::ONE), self.clone());
        while let Some(pivot) = radical::pivot(denominator.radicals()) {
            let flipped = denominator.flip(&pivot);
            numerator = numerator.multiply(&flipped);
            denominator = denominator.multiply(&flipped);
        }
        match denominator.terms() {
            [(_, rational)] => Ok(numerator.multiply(&(RBig::ONE / rational).into())),
            _ => Err(ScalarError::DivisionByZero),
        }
    }

    /// The principal square root, or `None` where none is found in this field.
    pub fn sqrt(&self) -> Result<Option<Self>, ScalarError> {
        if let Some(rational) = self.to_rational() {
            let root = Self::rational_root(&rational).ok_or(ScalarError::HardRadicand)?;
            return Ok(Some(root));
        }
        Ok(self.either_root().map(|root| if root.is_negative() { root.negate() } else { root }))
    }

    fn rational_root(rational: &RBig) -> Option<Self> {
        if rational.is_zero() {
            return Some(RBig::ZERO.into());
        }
        let (above, above_inside) = radical::extract_square(&rational.numerator().unsigned_abs())?;
        let (below, below_inside) = radical::extract_square(rational.denominator())?;
        let radical = Radical {
            imaginary: rational.sign() == Sign::Negative,
            radicand: above_inside * &below_inside,
        };
        let coefficient = RBig::from_parts(above.into(), below * below_inside);
        Some(Self::term(radical, coefficient))
    }

    /// Split by a pivot as p + q, this is (u + v)² with u² = (p ± √(p² − q²))/2 and v = q/2u.
    /// The root lies in the field only if √(p² − q²) needs no radical beyond those left by the pivot.
    fn either_root(&self) -> Option<Self> {
        let Some(pivot) = radical::pivot(self.radicals()) else {
            return Self::rational_root(&self.to_rational()?);
        };
        let rank = self.tractable_rank()?;
        let flipped = self.flip(&pivot);
        let norm_root = self.multiply(&flipped).either_root()?;
        if radical::rank(self.radicals().chain(norm_root.radicals()), rank + 1) > rank
            || norm_root.radicals().any(|radical| radical.contains(&pivot))
        {
            return None;
        }
        let without_pivot = self.add(&flipped).half();
        let with_pivot = self.add(&flipped.negate()).half();
        let first = without_pivot.add(&norm_root).half().either_root()?;
        Some(first.add(&with_pivot.half().multiply(&first.inverse().ok()?)))
    }

    /// Whether the real part is negative, or is zero and the imaginary part is negative.
    pub fn is_negative(&self) -> bool {
        match self.terms() {
            [] => false,
            [(_, coefficient)] => coefficient.sign() == Sign::Negative,
            [(leading, _), ..] => self.estimate(leading.imaginary).sign() == Sign::Negative,
        }
    }

    pub fn to_complex(&self) -> Complex64 {
        let part = |imaginary| self.estimate(imaginary).to_f64().value();
        Complex64::new(part(false), part(true))
    }

    /// The real or imaginary part to 64 significant bits, however much its terms cancel.
    fn estimate(&self, imaginary: bool) -> RBig {
        let terms = || self.0.iter().filter(|term| term.0.imaginary == imaginary);
        let weight = terms().fold(RBig::ZERO, |sum, term| sum + term.1.clone().abs());
        let mut precision = 96;
        loop {
            // Each scaled root is short by less than 1, so the sum is off by less than the weight.
            let scaled = terms().fold(RBig::ZERO, |sum, (radical, coefficient)| {
                sum + coefficient * (&radical.radicand << (2 * precision)).sqrt()
            });
            if scaled.clone().abs() >= &weight * (UBig::ONE << 64) {
                return scaled / (UBig::ONE << precision);
            }
            precision *= 2;
        }
    }
}
