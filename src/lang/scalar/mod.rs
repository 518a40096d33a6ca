//! Scalars: exact complex numbers, polynomials in unknowns, and a marked floating-point fallback.

mod amplitudes;
mod arithmetic;
mod cyclotomic;
mod dyadic;
mod elementary;
mod error;
mod estimate;
mod formula;
mod galois;
mod inexact;
mod integral;
mod monomial;
mod number;
mod polynomial;
mod power;
mod quotient;
mod radical;
mod root_of_unity;
mod sparse;
mod surd;
#[cfg(test)]
mod tests;
mod waves;

use std::f64::consts::PI;
use std::hash::{Hash, Hasher};
use std::sync::{Arc, LazyLock};

use dashu_int::UBig;
use dashu_ratio::RBig;
use num_complex::Complex64;

pub use dyadic::Dyadic;
pub use elementary::MAX_ANGLE;
pub use error::{Operation, ScalarError};
pub use formula::{Formula, Wave};
pub use inexact::InexactFlag;
pub use integral::{HALF_TURN, Integral, RootSum};
pub use monomial::Unknown;
use monomial::{Monomial, Powers, UnknownKind};
use number::Number;
pub use number::TOLERANCE;
use polynomial::Polynomial;
use radical::Radical;
use surd::{HALF, Surd};

/// A scalar in canonical form. Cloning shares it.
///
/// Equality of exact scalars is decided. Where one side is approximate it holds within
/// [`TOLERANCE`], so an approximate scalar may equal one with another hash: key a table by
/// [`Identity`] unless every key is exact.
#[derive(Clone, Debug)]
pub struct Scalar(Arc<Polynomial>);

/// A scalar compared bit for bit, with no tolerance: a sound key for interning.
#[derive(Clone, Debug)]
pub struct Identity(pub Scalar);

static ZERO: LazyLock<Scalar> = LazyLock::new(|| Scalar::integer(0));
/// What is left where approximate numbers cancel. It acts as 0, but is known by its address, and
/// marks what is computed from it.
static ROUNDED_ZERO: LazyLock<Scalar> = LazyLock::new(|| Scalar::integer(0));
static ONE: LazyLock<Scalar> = LazyLock::new(|| Scalar::integer(1));

impl Scalar {
    pub fn zero() -> Self {
        ZERO.clone()
    }

    pub fn one() -> Self {
        ONE.clone()
    }

    pub fn i() -> Self {
        Self::surd(Surd::term(Radical::I, RBig::ONE))
    }

    pub fn integer(value: i64) -> Self {
        Self::rational(value.into())
    }

    /// For literal fractions. A zero denominator gives a value that is out of range.
    pub fn ratio(numerator: i64, denominator: i64) -> Self {
        if denominator == 0 {
            return Self::number(Number::OutOfRange);
        }
        Self::rational(RBig::from_parts_signed(numerator.into(), denominator.into()))
    }

    pub fn inverse_root_two() -> Self {
        Self::surd(Surd::term(Radical::real(2u8.into()), HALF))
    }

    /// The symbol π, for the argument of [`exp`](Self::exp), [`cos`](Self::cos) or [`sin`](Self::sin).
    pub fn pi() -> Self {
        Self::unknown(Unknown::pi())
    }

    /// Reads digits with an optional point, exactly: `0.1` is 1/10.
    pub fn decimal(text: &str) -> Result<Self, ScalarError> {
        let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
        let digits = Some([whole, fraction].concat())
            .filter(|digits| digits.bytes().all(|byte| byte.is_ascii_digit()))
            .and_then(|digits| digits.parse().ok())
            .ok_or_else(|| ScalarError::NotDecimal(text.to_owned()))?;
        let scale = UBig::from(10u8).pow(fraction.len());
        Ok(Self::rational(RBig::from_parts(digits, scale)))
    }

    /// A floating-point number, which is marked even where it is 0.
    pub fn approximate(value: Complex64) -> Result<Self, ScalarError> {
        Self::number(Number::rounded(value, 0.0)).rounded().in_range()
    }

    /// The same scalar with every coefficient in floating point.
    pub fn to_approximate(&self) -> Result<Self, ScalarError> {
        self.rounded().in_range()
    }

    fn rounded(&self) -> Self {
        if self.is_zero() {
            return ROUNDED_ZERO.clone();
        }
        Self(Arc::new(self.0.map(|number| Number::nonzero(number.to_complex()))))
    }

    /// Fresh unknown complex numbers, distinct from all others whatever their names.
    pub fn unknowns(names: &[Arc<str>]) -> Vec<Self> {
        Unknown::declare(UnknownKind::Free, names).map(Self::unknown).collect()
    }

    /// Fresh unknowns whose squared moduli sum to 1.
    pub fn amplitudes(names: &[Arc<str>]) -> Vec<Self> {
        Unknown::declare(UnknownKind::Amplitude, names).map(Self::unknown).collect()
    }

    fn unknown(unknown: Unknown) -> Self {
        let monomial = Monomial::new([(unknown, Powers::PLAIN)]);
        Self(Arc::new(Polynomial::term(monomial, RBig::ONE.into())))
    }

    fn number(number: Number) -> Self {
        Self(Arc::new(Polynomial::term(Monomial::default(), number)))
    }

    fn surd(surd: Surd) -> Self {
        Self::number(Number::Surd(surd))
    }

    fn rational(rational: RBig) -> Self {
        Self::number(rational.into())
    }

    /// Refuses the result of floating-point arithmetic that has overflowed or underflowed.
    pub fn in_range(self) -> Result<Self, ScalarError> {
        if self.coefficients().any(|number| *number == Number::OutOfRange) {
            return Err(ScalarError::OutOfRange);
        }
        Ok(self)
    }

    fn coefficients(&self) -> impl Iterator<Item = &Number> {
        self.0.terms().iter().map(|(_, number)| number)
    }

    pub fn is_zero(&self) -> bool {
        self.0.terms().is_empty()
    }

    pub fn is_one(&self) -> bool {
        // A number that is far from 1 is not subtracted from it, which would raise the inexact flag.
        let is_near = |value: Complex64| (value - 1.0).norm() < 2.0 * TOLERANCE;
        (self.is_exact() || self.to_complex().is_some_and(is_near)) && *self == *ONE
    }

    pub fn is_exact(&self) -> bool {
        !self.is_rounded_zero() && self.coefficients().all(Number::is_exact)
    }

    fn is_rounded_zero(&self) -> bool {
        self.is_zero() && Arc::ptr_eq(&self.0, &ROUNDED_ZERO.0)
    }

    /// Whether it is real for every value of its unknowns.
    pub fn is_real(&self) -> bool {
        *self == self.conjugate()
    }

    pub fn has_unknowns(&self) -> bool {
        self.0.factors().any(|(unknown, _)| unknown.kind() != UnknownKind::Pi)
    }

    /// The unknowns of the written form, in the order of their declaration.
    pub fn unknown_names(&self) -> Vec<Arc<str>> {
        let written = amplitudes::shorten(&self.0);
        let unknowns = written.unknowns().into_iter().filter(|own| own.kind() != UnknownKind::Pi);
        unknowns.map(|unknown| unknown.name().clone()).collect()
    }

    /// The unknown that it is, if it is nothing more.
    pub fn as_unknown(&self) -> Option<&Unknown> {
        let [(monomial, _)] = self.0.terms() else { return None };
        let (unknown, _) = monomial.factors().first()?;
        (*self.0 == *Self::unknown(unknown.clone()).0).then_some(unknown)
    }

    /// The nearest floating-point value, if there are no unknowns. It is infinite beyond 10^308.
    pub fn to_complex(&self) -> Option<Complex64> {
        let value = |(monomial, number): &(Monomial, Number)| {
            number.to_complex() * PI.powf(monomial.degree() as f64)
        };
        (!self.has_unknowns()).then(|| self.0.terms().iter().map(value).sum())
    }

    /// The same to some ten digits of the modulus, which is quicker to find.
    pub fn roughly(&self) -> Option<Complex64> {
        self.0.constant().map(Number::roughly).or_else(|| self.to_complex())
    }

    /// The value, if it is exactly a natural number that fits.
    pub fn to_natural(&self) -> Option<u64> {
        let (numerator, denominator) = self.to_rational()?.into_parts();
        u64::try_from(numerator).ok().filter(|_| denominator.is_one())
    }

    fn to_rational(&self) -> Option<RBig> {
        if self.is_zero() {
            return self.is_exact().then_some(RBig::ZERO);
        }
        self.0.constant()?.as_surd()?.to_rational()
    }

    /// The rough size, for the limit on scalars. A value that is out of range exceeds every limit.
    pub fn bits(&self) -> u64 {
        let terms = self.0.terms().iter();
        terms
            .flat_map(|(monomial, number)| [monomial.bits(), number.bits()])
            .fold(0, u64::saturating_add)
    }
}

impl PartialEq for Scalar {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0 || (!(self.is_exact() && other.is_exact()) && (self - other).is_zero())
    }
}

impl Eq for Scalar {}

impl Hash for Scalar {
    fn hash<State: Hasher>(&self, state: &mut State) {
        self.0.hash(state);
    }
}

impl PartialEq for Identity {
    fn eq(&self, other: &Self) -> bool {
        self.0.0 == other.0.0
    }
}

impl Eq for Identity {}

impl Hash for Identity {
    fn hash<State: Hasher>(&self, state: &mut State) {
        self.0.hash(state);
    }
}
