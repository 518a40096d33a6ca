//! Roots, exponentials and trigonometry: exact where the field allows, floating-point otherwise.

use std::f64::consts::PI;
use std::sync::Arc;

use dashu_base::Gcd;
use dashu_int::UBig;
use dashu_ratio::RBig;
use num_complex::Complex64;

use super::monomial::{Monomial, Powers, Unknown};
use super::number::Number;
use super::surd::ROOTS_OF_UNITY;
use super::{Operation, Scalar, ScalarError};

/// Beyond this, the rounding of an angle would exceed the tolerance.
pub const MAX_ANGLE: f64 = 1e6;

/// An angle, with its whole turns removed exactly where it is a rational multiple of π.
enum Angle {
    /// The point exp(iθ) of the unit circle.
    Exact(Scalar),
    Approximate(Complex64),
}

impl Scalar {
    /// The principal square root.
    pub fn sqrt(&self) -> Result<Self, ScalarError> {
        if self.is_zero() {
            return Ok(Self::zero());
        }
        if let Some(Number::Exact(surd)) = self.0.constant()
            && let Some(root) = surd.sqrt()?
        {
            return Ok(Self::surd(root));
        }
        let value = self.argument_of(Operation::Root)?;
        Self::number(Number::nonzero(value.sqrt())).in_range()
    }

    pub fn exp(&self) -> Result<Self, ScalarError> {
        match (self * -Self::i()).angle(Operation::Exponential)? {
            Angle::Exact(point) => Ok(point),
            Angle::Approximate(angle) => {
                Self::number(Number::nonzero((angle * Complex64::I).exp())).in_range()
            }
        }
    }

    pub fn cos(&self) -> Result<Self, ScalarError> {
        match self.angle(Operation::Cosine)? {
            Angle::Exact(point) => Ok(point.real_part()),
            Angle::Approximate(angle) => Self::wave(angle, Complex64::cos),
        }
    }

    pub fn sin(&self) -> Result<Self, ScalarError> {
        match self.angle(Operation::Sine)? {
            Angle::Exact(point) => Ok((point * -Self::i()).real_part()),
            Angle::Approximate(angle) => Self::wave(angle, Complex64::sin),
        }
    }

    /// The phase, in (−π, π], as a reduced fraction of π, where it is a multiple of π/12.
    pub fn pi_multiple_of_phase(&self) -> Option<(i64, u64)> {
        let number = self.0.constant()?;
        let twelfths = (0i64..12).zip(&*ROOTS_OF_UNITY).find_map(|(count, root)| {
            let turned = number.multiply(&Number::Exact(root.conjugate()));
            let real = turned != Number::OutOfRange && turned == turned.conjugate();
            real.then(|| match (turned.is_negative(), count) {
                (false, _) => count,
                (true, 0) => 12,
                (true, _) => count - 12,
            })
        })?;
        let common = twelfths.unsigned_abs().gcd(12u64);
        Some((twelfths / common as i64, 12 / common))
    }

    fn real_part(&self) -> Self {
        (self + self.conjugate()) * Self::ratio(1, 2)
    }

    /// Near a zero of the function, what remains is the rounding of the angle.
    fn wave(angle: Complex64, function: fn(Complex64) -> Complex64) -> Result<Self, ScalarError> {
        Self::number(Number::rounded(function(angle), angle.norm().min(1.0))).in_range()
    }

    fn angle(&self, operation: Operation) -> Result<Angle, ScalarError> {
        let Some(multiple) = self.multiple_of_pi() else {
            let angle = self.argument_of(operation)?;
            if angle.re.abs() > MAX_ANGLE {
                return Err(ScalarError::AngleTooLarge);
            }
            return Ok(Angle::Approximate(angle));
        };
        let turns = (&multiple / UBig::from(2u8)).round();
        let reduced = multiple - RBig::from(turns * 2);
        let twelfths = (&reduced + RBig::from(2)) * RBig::from(12);
        let root = usize::try_from(twelfths.numerator())
            .ok()
            .filter(|_| twelfths.is_int())
            .and_then(|count| ROOTS_OF_UNITY.get(count % 24));
        Ok(match root {
            Some(root) => Angle::Exact(Self::surd(root.clone())),
            None => Angle::Approximate(Self::rational(reduced).argument_of(operation)? * PI),
        })
    }

    fn multiple_of_pi(&self) -> Option<RBig> {
        let pi = Monomial::new([(Unknown::pi(), Powers::PLAIN)]);
        match self.0.terms() {
            [] => Some(RBig::ZERO),
            [(monomial, number)] if *monomial == pi => number.exact()?.to_rational(),
            _ => None,
        }
    }

    pub(super) fn argument_of(&self, operation: Operation) -> Result<Complex64, ScalarError> {
        self.to_float(|name| ScalarError::NeedsNumber { operation, name })
    }

    /// The floating-point value, or the refusal for the first unknown in the way.
    pub(super) fn to_float(
        &self,
        refusal: impl FnOnce(Arc<str>) -> ScalarError,
    ) -> Result<Complex64, ScalarError> {
        if let Some(name) = self.unknown_names().into_iter().next() {
            return Err(refusal(name));
        }
        let in_range = |value: &Complex64| Number::nonzero(*value) != Number::OutOfRange;
        self.to_complex()
            .filter(|value| self.is_zero() || in_range(value))
            .ok_or(ScalarError::OutOfRange)
    }
}
