//! Roots, exponentials and trigonometry: exact where the field allows, floating-point otherwise.

use std::f64::consts::PI;
use std::sync::Arc;

use dashu_base::BitTest;
use dashu_int::UBig;
use dashu_ratio::RBig;
use num_complex::Complex64;

use super::estimate::{pi, rotated};
use super::monomial::{Monomial, Powers, Unknown};
use super::number::Number;
use super::root_of_unity::RootOfUnity;
use super::surd::{MAX_ORDER, Surd};
use super::{Operation, Scalar, ScalarError};

/// Beyond this, the rounding of an angle would exceed the tolerance.
pub const MAX_ANGLE: f64 = 1e6;

/// The point exp(iθ) of an angle θ.
enum UnitPoint {
    Exact(Scalar),
    /// That of a real angle whose quarter turns were removed exactly: both parts have all their
    /// digits, however small they are.
    Rounded(Complex64),
    /// The angle itself, in floating point.
    Approximate(Complex64),
}

impl Scalar {
    /// The principal square root.
    pub fn sqrt(&self) -> Result<Self, ScalarError> {
        if self.is_zero() {
            return Ok(self.clone());
        }
        if let Some(root) = self.0.constant().and_then(Number::exact_sqrt) {
            return Ok(Self::number(root));
        }
        if self.to_rational().is_some() {
            return Err(ScalarError::HardRadicand);
        }
        let value = self.argument_of(Operation::Root)?;
        Self::number(Number::nonzero(value.sqrt())).in_range()
    }

    pub fn modulus(&self) -> Result<Self, ScalarError> {
        match self.0.constant().filter(|number| number.is_exact() && self.is_real()) {
            Some(number) if number.is_negative() => Ok(-self),
            Some(_) => Ok(self.clone()),
            None => self.norm_squared().sqrt(),
        }
    }

    pub fn exp(&self) -> Result<Self, ScalarError> {
        let point = match (self * -Self::i()).angle(Operation::Exponential)? {
            UnitPoint::Exact(point) => return Ok(point),
            UnitPoint::Rounded(point) => point,
            UnitPoint::Approximate(angle) => (angle * Complex64::I).exp(),
        };
        Self::number(Number::nonzero(point)).in_range()
    }

    pub fn cos(&self) -> Result<Self, ScalarError> {
        match self.angle(Operation::Cosine)? {
            UnitPoint::Exact(point) => Ok((&point + point.conjugate()) * Self::ratio(1, 2)),
            UnitPoint::Rounded(point) => Self::number(Number::nonzero(point.re.into())).in_range(),
            UnitPoint::Approximate(angle) => Self::wave(angle, Complex64::cos),
        }
    }

    pub fn sin(&self) -> Result<Self, ScalarError> {
        match self.angle(Operation::Sine)? {
            UnitPoint::Exact(point) => {
                // A turn by −i may pass the bound on the order, and then it is rounded last.
                let difference = (&point - point.conjugate()) * Self::ratio(1, 2);
                Ok(difference * -Self::i())
            }
            UnitPoint::Rounded(point) => Self::number(Number::nonzero(point.im.into())).in_range(),
            UnitPoint::Approximate(angle) => Self::wave(angle, Complex64::sin),
        }
    }

    /// Near a zero of the function, what remains is the rounding of the angle.
    fn wave(angle: Complex64, function: fn(Complex64) -> Complex64) -> Result<Self, ScalarError> {
        Self::number(Number::rounded(function(angle), angle.norm().min(1.0))).rounded().in_range()
    }

    fn angle(&self, operation: Operation) -> Result<UnitPoint, ScalarError> {
        if let Some(multiple) = self.multiple_of_pi() {
            let turn = RootOfUnity::of(&(&multiple / UBig::from(2u8)));
            let point = turn.filter(|turn| turn.order() <= MAX_ORDER).and_then(Surd::unit);
            let rounded = || UnitPoint::Rounded(on_circle(multiple));
            return Ok(point.map_or_else(rounded, |point| UnitPoint::Exact(Self::surd(point))));
        }
        let angle = self.argument_of(operation)?;
        if angle.re.abs() > MAX_ANGLE {
            return Err(ScalarError::AngleTooLarge);
        }
        // A rational of n bits is no nearer to a multiple of π than some 2^−8n.
        Ok(self.to_rational().map_or(UnitPoint::Approximate(angle), |radians| {
            let precision = (128 + 8 * radians.denominator().bit_len()).min(1 << 13);
            UnitPoint::Rounded(on_circle(radians * (UBig::ONE << precision) / pi(precision)))
        }))
    }

    fn multiple_of_pi(&self) -> Option<RBig> {
        let pi = Monomial::new([(Unknown::pi(), Powers::PLAIN)]);
        match self.0.terms() {
            [] => self.to_rational(),
            [(monomial, number)] if *monomial == pi => number.as_surd()?.to_rational(),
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

/// exp(iπ·multiple).
fn on_circle(multiple: RBig) -> Complex64 {
    let quarters = (&multiple * RBig::from(2)).round();
    let rest = multiple - RBig::from_parts(quarters.clone(), 2u8.into());
    let quarters = u8::from(quarters.bit(0)) + 2 * u8::from(quarters.bit(1));
    rotated(Complex64::cis(rest.to_f64().value() * PI), quarters)
}
