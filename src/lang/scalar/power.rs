//! Powers and products that refuse, before the work, to outgrow a limit.

use dashu_base::{BitTest, Sign, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::number::Number;
use super::{Operation, Scalar, ScalarError, amplitudes};

/// No limit is higher than this, which keeps every degree within its type.
const MAX_BITS: u64 = 1 << 30;
/// Before like terms are collected, a product may exceed the limit by this factor.
const WORK_FACTOR: u64 = 16;
/// Repeated squaring multiplies the rounding error by the exponent.
const MAX_APPROXIMATE_SQUARINGS: usize = 20;

impl Scalar {
    /// The principal value of the power, unless it needs more than `max_bits`.
    pub fn power(&self, exponent: &Self, max_bits: u64) -> Result<Self, ScalarError> {
        let Some(rational) = exponent.to_rational() else {
            return self.approximate_power(exponent);
        };
        if let Some(phase) = self.phase_of_unit() {
            return (Self::i() * Self::pi() * phase * exponent).exp();
        }
        if rational.is_int() {
            return self.integer_power(rational.numerator(), max_bits);
        }
        match self.exact_root(rational.denominator())? {
            Some((root, degree)) => root.power(&Self::rational(rational * degree), max_bits),
            None => self.approximate_power(exponent),
        }
    }

    /// The product, unless it needs more than `max_bits` or far more on the way.
    pub fn bounded_product(&self, other: &Self, max_bits: u64) -> Result<Self, ScalarError> {
        let max_bits = max_bits.min(MAX_BITS);
        let within = |bits: u64, factor: u64| {
            let fits = bits <= max_bits * factor;
            fits.then_some(()).ok_or(ScalarError::TooLarge { max_bits })
        };
        let (left, right) = (self.clone().in_range()?, other.clone().in_range()?);
        if left.is_zero() || right.is_zero() {
            return Ok(left * right);
        }
        let work = |one: &Self, another: &Self| one.bits().saturating_mul(another.summands());
        // Sums of roots of unity have bounds of their own, past which they are rounded.
        if !(left.has_roots_of_unity() && right.has_roots_of_unity()) {
            within(work(&left, &right).max(work(&right, &left)), WORK_FACTOR)?;
        }
        let product = left.0.multiply(&right.0);
        let expansion = product.terms().iter().map(|(monomial, _)| {
            // Each squared modulus takes one pass over all the terms.
            (amplitudes::normal_terms(monomial) - 1).saturating_mul(monomial.degree() * 64)
        });
        within(expansion.fold(0, u64::saturating_add), WORK_FACTOR)?;
        let product = left.marked_product(&right, product).in_range()?;
        within(product.bits(), 1)?;
        Ok(product)
    }

    fn summands(&self) -> u64 {
        let count = |number: &Number| number.as_surd().map_or(1, |surd| surd.terms().len() as u64);
        self.coefficients().map(count).sum()
    }

    fn has_roots_of_unity(&self) -> bool {
        self.0.constant().and_then(Number::as_surd).is_some_and(|surd| !surd.is_quadratic())
    }

    /// The phase over π, if this is exactly a root of unity.
    fn phase_of_unit(&self) -> Option<Self> {
        let (radical, modulus) = self.0.constant()?.as_surd()?.as_monomial()?;
        let is_unit = radical.radicand.is_one() && modulus.is_one();
        is_unit.then(|| Self::rational(radical.turn.signed() * RBig::from(2)))
    }

    fn integer_power(&self, exponent: &IBig, max_bits: u64) -> Result<Self, ScalarError> {
        let count = exponent.unsigned_abs();
        if !self.is_exact() && !self.has_unknowns() && count.bit_len() > MAX_APPROXIMATE_SQUARINGS {
            return self.approximate_power(&Self::rational(exponent.clone().into()));
        }
        let base = match exponent.sign() {
            Sign::Positive => self.clone(),
            Sign::Negative => Self::one().divide(self)?,
        };
        if base.is_zero() && !count.is_zero() {
            return Ok(base);
        }
        // Roots of unity aside, exact powers grow by at least half a bit with each factor.
        let max_bits = max_bits.min(MAX_BITS);
        if base.is_exact() && count > UBig::from(2 * max_bits) {
            if base.has_roots_of_unity() {
                return self.approximate_power(&Self::rational(exponent.clone().into()));
            }
            return Err(ScalarError::TooLarge { max_bits });
        }
        let mut power = Self::one();
        for position in (0..count.bit_len()).rev() {
            power = power.bounded_product(&power, max_bits)?;
            if count.bit(position) {
                power = power.bounded_product(&base, max_bits)?;
            }
        }
        Ok(power)
    }

    /// An exact principal root whose degree divides `degree`, with that degree.
    fn exact_root(&self, degree: &UBig) -> Result<Option<(Self, UBig)>, ScalarError> {
        if self.has_unknowns() || self.is_zero() {
            return Ok(None);
        }
        if !degree.bit(0) {
            let root = self.sqrt()?;
            return Ok(root.is_exact().then(|| (root, 2u8.into())));
        }
        let root = self.to_rational().and_then(|base| odd_root(&base, degree));
        Ok(root.map(|root| (Self::rational(root), degree.clone())))
    }

    fn approximate_power(&self, exponent: &Self) -> Result<Self, ScalarError> {
        let is_exact = self.is_exact() && exponent.is_exact();
        let exponent = exponent.argument_of(Operation::Exponent)?;
        let base = self.argument_of(Operation::Power)?;
        match (self.is_zero(), exponent.re > 0.0) {
            (true, true) => Ok(self.clone()),
            (true, false) if exponent == 0.0.into() => Self::one().to_approximate(),
            (true, false) => Err(ScalarError::PowerOfZero),
            (false, _) if is_exact && self.is_one() => Ok(Self::one()),
            (false, _) => {
                let logarithm = exponent * base.ln();
                let parts = [logarithm.re.into(), logarithm.im * num_complex::Complex64::I];
                let [modulus, phase] = parts.map(|part| Self::approximate(part)?.exp());
                (modulus? * phase?).to_approximate()
            }
        }
    }
}

/// The rational root of a positive rational, if it has one.
fn odd_root(base: &RBig, degree: &UBig) -> Option<RBig> {
    let degree = usize::try_from(degree).ok()?;
    let root = |number: &UBig| {
        if number.bit_len() <= degree {
            return number.is_one().then_some(UBig::ONE);
        }
        Some(number.nth_root(degree)).filter(|root| root.pow(degree) == *number)
    };
    let numerator = UBig::try_from(base.numerator().clone()).ok()?;
    Some(RBig::from_parts(root(&numerator)?.into(), root(base.denominator())?))
}
