//! A complex number: exact where possible, floating-point otherwise.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use dashu_ratio::RBig;
use num_complex::Complex64;

use super::estimate;
use super::inexact::InexactFlag;
use super::quotient::Quotient;
use super::radical::Radical;
use super::surd::Surd;

/// Approximate numbers are equal when they differ by at most this fraction of their size. A
/// result that small beside its operands is rounding error, and becomes zero.
pub const TOLERANCE: f64 = 1e-10;

/// Equality here has no tolerance; that acts through `add`.
#[derive(Clone, Debug)]
pub enum Number {
    Surd(Surd),
    Quotient(Arc<Quotient>),
    /// The bits of the real and imaginary parts: finite, not both zero, and neither of them -0.
    Approximate([u64; 2]),
    /// What is left when floating point overflows or underflows. It spreads to every result.
    OutOfRange,
}

impl From<RBig> for Number {
    fn from(rational: RBig) -> Self {
        Self::Surd(rational.into())
    }
}

impl Number {
    /// None past the bounds on exact numbers.
    pub fn exact(surd: Surd) -> Option<Self> {
        surd.is_tractable().then_some(Self::Surd(surd))
    }

    /// A computed value, without the parts that are negligible beside `scale` or beside each other.
    pub fn rounded(value: Complex64, scale: f64) -> Self {
        InexactFlag::raise_if(true);
        if !value.is_finite() {
            return Self::OutOfRange;
        }
        let least = TOLERANCE * scale.max(size(value));
        let parts = [value.re, value.im].map(|part| if part.abs() <= least { 0.0 } else { part });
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

    pub fn as_surd(&self) -> Option<&Surd> {
        match self {
            Self::Surd(surd) => Some(surd),
            _ => None,
        }
    }

    /// Any exact number in the one form that holds them all.
    fn to_quotient(&self) -> Option<Arc<Quotient>> {
        match self {
            Self::Surd(surd) => Some(Arc::new(surd.clone().into())),
            Self::Quotient(quotient) => Some(quotient.clone()),
            _ => None,
        }
    }

    pub fn is_exact(&self) -> bool {
        matches!(self, Self::Surd(_) | Self::Quotient(_))
    }

    pub fn is_zero(&self) -> bool {
        self.as_surd().is_some_and(Surd::is_zero)
    }

    /// Whether the real part is negative, or is zero and the imaginary part is negative.
    pub fn is_negative(&self) -> bool {
        match self {
            Self::Surd(surd) => surd.is_negative(),
            Self::Quotient(quotient) => quotient.is_negative(),
            _ => {
                let value = self.to_complex();
                (value.re, value.im) < (0.0, 0.0)
            }
        }
    }

    pub fn to_complex(&self) -> Complex64 {
        match self {
            Self::Surd(surd) => surd.to_complex(),
            Self::Quotient(quotient) => estimate::to_complex(&quotient.estimate()),
            Self::Approximate([real, imaginary]) => {
                Complex64::new(f64::from_bits(*real), f64::from_bits(*imaginary))
            }
            Self::OutOfRange => f64::INFINITY.into(),
        }
    }

    /// The value to some 40 bits of its modulus, quickly.
    pub fn roughly(&self) -> Complex64 {
        match self {
            Self::Surd(surd) => surd.roughly(),
            Self::Quotient(own) => {
                let value = own.above.roughly().fdiv(own.below.roughly());
                let value = value * own.radicand.roughly().re.sqrt();
                if size(value).is_normal() && value.is_finite() { value } else { self.to_complex() }
            }
            _ => self.to_complex(),
        }
    }

    pub fn bits(&self) -> u64 {
        match self {
            Self::Surd(surd) => surd.bits(),
            Self::Quotient(quotient) => quotient.bits(),
            Self::Approximate(_) => 128,
            Self::OutOfRange => u64::MAX,
        }
    }

    /// The result of an operation, if both operands and it are exact.
    fn exactly(
        &self,
        other: &Self,
        on_surds: fn(&Surd, &Surd) -> Option<Surd>,
        on_quotients: fn(&Quotient, &Quotient) -> Option<Quotient>,
    ) -> Option<Self> {
        match (self, other) {
            (Self::Surd(left), Self::Surd(right)) => Self::exact(on_surds(left, right)?),
            _ if !self.is_exact() || !other.is_exact() => None,
            _ => on_quotients(&*self.to_quotient()?, &*other.to_quotient()?)?.simplified(),
        }
    }

    pub fn add(&self, other: &Self) -> Self {
        match (self, other) {
            (zero, number) | (number, zero) if zero.is_zero() => number.clone(),
            _ => self.exactly(other, Surd::add, Quotient::add).unwrap_or_else(|| {
                let (left, right) = (self.to_complex(), other.to_complex());
                Self::rounded(left + right, size(left).max(size(right)))
            }),
        }
    }

    /// The product of two numbers that are not zero.
    pub fn multiply(&self, other: &Self) -> Self {
        let exact = self.exactly(other, Surd::multiply, Quotient::multiply);
        let exact = exact.or_else(|| self.beside_root(other)).or_else(|| other.beside_root(self));
        exact.unwrap_or_else(|| Self::nonzero(self.to_complex() * other.to_complex()))
    }

    /// The product with a square root that is too long in roots of unity, and so stays a factor.
    fn beside_root(&self, root: &Self) -> Option<Self> {
        let [(radical, coefficient)] = root.as_surd()?.terms() else { return None };
        let outside = Surd::new([(Radical::unit(radical.turn), coefficient.clone())])?;
        let radicand = RBig::from(radical.radicand.clone()).into();
        let root = Quotient { above: outside, radicand, below: Surd::one() };
        self.to_quotient()?.multiply(&root)?.simplified()
    }

    pub fn negate(&self) -> Self {
        match self {
            Self::Surd(surd) => Self::Surd(surd.negate()),
            Self::Quotient(quotient) => Self::Quotient(quotient.negate().into()),
            _ => Self::nonzero(-self.to_complex()),
        }
    }

    pub fn conjugate(&self) -> Self {
        let exact = match self {
            Self::Surd(surd) => surd.conjugate().map(Self::Surd),
            Self::Quotient(own) => own.conjugate().map(|own| Self::Quotient(own.into())),
            _ => None,
        };
        exact.unwrap_or_else(|| Self::nonzero(self.to_complex().conj()))
    }

    /// The inverse of a number that is not zero.
    pub fn inverse(&self) -> Self {
        let exact = self.to_quotient().and_then(|quotient| quotient.inverse()?.simplified());
        exact.unwrap_or_else(|| Self::nonzero(self.to_complex().finv()))
    }

    /// The principal square root, where it is exact.
    pub fn exact_sqrt(&self) -> Option<Self> {
        self.to_quotient()?.sqrt()?.simplified()
    }

    /// A coarse place in the plane, which the several forms of an irrational number share.
    fn cell(&self) -> [i64; 3] {
        // A transcendental number of cells to the unit keeps exact values off their borders.
        const CELLS: f64 = 1e5 * std::f64::consts::E;
        let value = self.roughly();
        let size = size(value);
        let place =
            if size.is_normal() { [size.ln(), value.re / size, value.im / size] } else { [0.0; 3] };
        place.map(|part| (part * CELLS).round() as i64)
    }
}

impl PartialEq for Number {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Surd(left), Self::Surd(right)) => left == right,
            (Self::Approximate(left), Self::Approximate(right)) => left == right,
            (Self::OutOfRange, Self::OutOfRange) => true,
            _ if !self.is_exact() || !other.is_exact() => false,
            _ => {
                let (left, right) = (self.roughly(), other.roughly());
                let is_apart = size(left - right) > 1e-6 * size(left).max(1e-300);
                let both = || self.to_quotient()?.equals(&*other.to_quotient()?);
                let verdict = if is_apart { Some(false) } else { both() };
                // Numbers that are too long to multiply out are taken to differ.
                InexactFlag::raise_if(verdict.is_none());
                verdict == Some(true)
            }
        }
    }
}

impl Eq for Number {}

impl Hash for Number {
    fn hash<State: Hasher>(&self, state: &mut State) {
        match self {
            Self::Surd(surd) if surd.radicals().all(|radical| *radical == Radical::ONE) => {
                surd.hash(state);
            }
            Self::Surd(_) | Self::Quotient(_) => self.cell().hash(state),
            Self::Approximate(bits) => bits.hash(state),
            Self::OutOfRange => {}
        }
    }
}

/// The larger part: close to the modulus, and it cannot overflow.
fn size(value: Complex64) -> f64 {
    value.re.abs().max(value.im.abs())
}
