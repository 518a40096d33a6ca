//! A complex number: exact where possible, floating-point otherwise.

use dashu_ratio::RBig;
use num_complex::Complex64;

use super::ScalarError;
use super::surd::Surd;

/// Approximate numbers are equal when they differ by at most this fraction of their size. A
/// result that small beside its operands is rounding dust, and becomes zero.
pub const TOLERANCE: f64 = 1e-10;

/// Equality here is identity of representation; the tolerance acts through `add`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Number {
    Exact(Surd),
    /// The bits of the real and imaginary parts: finite, not both zero, and neither of them -0.
    Approximate([u64; 2]),
    /// What is left when floating point overflows or underflows. It spreads to every result.
    OutOfRange,
}

impl From<RBig> for Number {
    fn from(rational: RBig) -> Self {
        Self::Exact(rational.into())
    }
}

impl Number {
    /// A computed value, without the parts that are dust beside `scale` or beside each other.
    pub fn rounded(value: Complex64, scale: f64) -> Self {
        if !value.is_finite() {
            return Self::OutOfRange;
        }
        let dust = TOLERANCE * scale.max(size(value));
        let parts = [value.re, value.im].map(|part| if part.abs() <= dust { 0.0 } else { part });
        if parts == [0.0; 2] {
            return RBig::ZERO.into();
        }
        Self::Approximate(parts.map(f64::to_bits))
    }

    /// A computed value that cannot be zero unless it has underflowed.
    pub fn nonzero(value: Complex64) -> Self {
        if size(value) < f64::MIN_POSITIVE {
            return Self::OutOfRange;
        }
        Self::rounded(value, 0.0)
    }

    pub fn exact(&self) -> Option<&Surd> {
        match self {
            Self::Exact(surd) => Some(surd),
            _ => None,
        }
    }

    pub fn is_zero(&self) -> bool {
        self.exact().is_some_and(Surd::is_zero)
    }

    /// Whether the real part is negative, or is zero and the imaginary part is negative.
    pub fn is_negative(&self) -> bool {
        match self {
            Self::Exact(surd) => surd.is_negative(),
            _ => {
                let value = self.to_complex();
                (value.re, value.im) < (0.0, 0.0)
            }
        }
    }

    pub fn to_complex(&self) -> Complex64 {
        match self {
            Self::Exact(surd) => surd.to_complex(),
            Self::Approximate([real, imaginary]) => {
                Complex64::new(f64::from_bits(*real), f64::from_bits(*imaginary))
            }
            Self::OutOfRange => f64::INFINITY.into(),
        }
    }

    pub fn bits(&self) -> u64 {
        match self {
            Self::Exact(surd) => surd.bits(),
            Self::Approximate(_) => 128,
            Self::OutOfRange => u64::MAX,
        }
    }

    pub fn add(&self, other: &Self) -> Self {
        if let (Self::Exact(left), Self::Exact(right)) = (self, other) {
            return Self::Exact(left.add(right));
        }
        let (left, right) = (self.to_complex(), other.to_complex());
        Self::rounded(left + right, size(left).max(size(right)))
    }

    /// The product of two numbers that are not zero.
    pub fn multiply(&self, other: &Self) -> Self {
        match (self, other) {
            (Self::Exact(left), Self::Exact(right)) => Self::Exact(left.multiply(right)),
            _ => Self::nonzero(self.to_complex() * other.to_complex()),
        }
    }

    pub fn negate(&self) -> Self {
        match self {
            Self::Exact(surd) => Self::Exact(surd.negate()),
            _ => Self::nonzero(-self.to_complex()),
        }
    }

    pub fn conjugate(&self) -> Self {
        match self {
            Self::Exact(surd) => Self::Exact(surd.conjugate()),
            _ => Self::nonzero(self.to_complex().conj()),
        }
    }

    pub fn inverse(&self) -> Result<Self, ScalarError> {
        match self {
            Self::Exact(surd) => surd.inverse().map(Self::Exact),
            _ => Ok(Self::nonzero(self.to_complex().finv())),
        }
    }
}

/// The larger part: close to the modulus, and it cannot overflow.
fn size(value: Complex64) -> f64 {
    value.re.abs().max(value.im.abs())
}
