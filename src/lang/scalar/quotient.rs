//! Exact numbers that are not kept as surds: those with a nested root as a factor, and quotients
//! whose divisor has a long inverse, as `1/(1 − exp(iπ/2¹⁹))` with its half a million terms.

use dashu_ratio::RBig;
use num_complex::Complex;

use super::estimate::{self, Estimate};
use super::number::Number;
use super::surd::{Surd, content};
use super::waves::phasors;

/// `above·√radicand/below`, with a positive radicand. One number has many such forms, so equality
/// is decided by multiplying out. A [`Number`] holds one only if it is irrational.
#[derive(Clone, Debug)]
pub struct Quotient {
    pub above: Surd,
    pub radicand: Surd,
    pub below: Surd,
}

impl From<Surd> for Quotient {
    fn from(above: Surd) -> Self {
        Self { above, radicand: Surd::one(), below: Surd::one() }
    }
}

impl Quotient {
    /// The number in its simplest form, if that is within the bounds on exact numbers.
    pub fn simplified(mut self) -> Option<Number> {
        if self.above.is_zero() {
            return Some(RBig::ZERO.into());
        }
        if !self.below.is_one() {
            self = self.cancelled()?;
        }
        if self.radicand.is_one() && self.below.is_one() {
            return Number::exact(self.above);
        }
        if ![&self.above, &self.radicand, &self.below].into_iter().all(Surd::is_tractable) {
            return None;
        }
        // A root that was not seen to be a surd may show it here, as in cos θ/√(cos²θ).
        let (above, below) = self.square()?;
        if let Some(square) = above.ratio(&below) {
            let root = Surd::rational_root(&square)?;
            return Number::exact(if self.is_negative() { root.negate() } else { root });
        }
        Some(Number::Quotient(self.into()))
    }

    /// With no divisor if its inverse is short, or else with one that has no rational factor.
    fn cancelled(self) -> Option<Self> {
        if let Some(inverse) = self.below.inverse() {
            let above = self.above.multiply(&inverse)?;
            return Some(Self { above, below: Surd::one(), ..self });
        }
        if let Some(ratio) = self.above.ratio(&self.below) {
            return Some(Self { above: ratio.into(), below: Surd::one(), ..self });
        }
        let sign = if self.below.is_negative() { RBig::NEG_ONE } else { RBig::ONE };
        let factor = self.radicand.ratio(&self.below).unwrap_or(sign / content(self.below.terms()));
        Some(Self { above: self.above.scale(&factor), below: self.below.scale(&factor), ..self })
    }

    /// The principal root of a real surd: a surd where one is found, or else a factor.
    fn root(square: &Surd) -> Option<Self> {
        if let Some(root) = square.sqrt() {
            return Some(root.into());
        }
        if square.to_rational().is_some() || !square.is_real() {
            return None;
        }
        // Taken of the terms as they are written, so that 1 + cos θ is not doubled.
        let content = content(phasors(square).iter().map(|phasor| &phasor.factor));
        let content = if square.is_negative() { -content } else { content };
        let radicand = square.scale(&(RBig::ONE / &content));
        Some(Self { above: Surd::rational_root(&content)?, radicand, below: Surd::one() })
    }

    /// None for a root of a nested root, and for most that are neither real nor imaginary.
    pub fn sqrt(&self) -> Option<Self> {
        if !self.radicand.is_one() {
            return None;
        }
        let (above, below) = match self.below.is_real() {
            true => (self.above.clone(), self.below.clone()),
            false => {
                let conjugate = self.below.conjugate()?;
                (self.above.multiply(&conjugate)?, self.below.multiply(&conjugate)?)
            }
        };
        let root = Self::root(&above.multiply(&below)?)?;
        Some(Self { below: if below.is_negative() { below.negate() } else { below }, ..root })
    }

    /// None where the two roots are unlike.
    pub fn add(&self, other: &Self) -> Option<Self> {
        if self.radicand != other.radicand {
            return self.add_unlike(other);
        }
        if self.below == other.below {
            return Some(Self { above: self.above.add(&other.above)?, ..self.clone() });
        }
        let above = self.above.multiply(&other.below)?.add(&other.above.multiply(&self.below)?)?;
        let below = self.below.multiply(&other.below)?;
        Some(Self { above, below, radicand: self.radicand.clone() })
    }

    /// √s is √(rs)·√r/r, where √(rs) is a surd.
    fn add_unlike(&self, other: &Self) -> Option<Self> {
        let is_nested = !self.radicand.is_one() && !other.radicand.is_one();
        if is_nested && let Some(root) = self.radicand.multiply(&other.radicand)?.sqrt() {
            let above = other.above.multiply(&root)?;
            let below = other.below.multiply(&self.radicand)?;
            return self.add(&Self { above, below, radicand: self.radicand.clone() });
        }
        let (above, below) = self.squares_over(other)?;
        let ratio = Surd::rational_root(&above.ratio(&below)?)?;
        let scaled = Self { above: other.above.multiply(&ratio)?, ..other.clone() };
        let ratio = if scaled.is_negative() == self.is_negative() { ratio } else { ratio.negate() };
        Some(Self { above: other.above.multiply(&ratio.add(&Surd::one())?)?, ..other.clone() })
    }

    pub fn multiply(&self, other: &Self) -> Option<Self> {
        let root = match (&self.radicand, &other.radicand) {
            (one, same) if one == same => one.clone().into(),
            (one, radicand) | (radicand, one) if one.is_one() => {
                Self { radicand: radicand.clone(), ..Surd::one().into() }
            }
            (one, another) => Self::root(&one.multiply(another)?)?,
        };
        let below = self.below.multiply(&other.below)?;
        let above = self.above.multiply(&other.above)?;
        // 1/√r is √r/r, and its square should not keep r both above and below.
        if let Some(rest) = [(self, other), (other, self)]
            .into_iter()
            .find_map(|(one, rest)| (one.below == root.above).then_some(rest))
        {
            return Some(Self { above, below: rest.below.clone(), ..root });
        }
        Some(Self { above: above.multiply(&root.above)?, below, ..root })
    }

    pub fn inverse(&self) -> Option<Self> {
        let (above, below) = match self.below == self.radicand {
            true => (Surd::one(), self.above.clone()),
            // The divisor stays the radicand, so that the number is written over its root.
            false if self.above.terms().len() == 1 => {
                (self.below.multiply(&self.above.inverse()?)?, self.radicand.clone())
            }
            false => (self.below.clone(), self.above.multiply(&self.radicand)?),
        };
        Some(Self { above, below, radicand: self.radicand.clone() })
    }

    pub fn negate(&self) -> Self {
        Self { above: self.above.negate(), ..self.clone() }
    }

    pub fn conjugate(&self) -> Option<Self> {
        let (above, below) = (self.above.conjugate()?, self.below.conjugate()?);
        Some(Self { above, below, radicand: self.radicand.clone() })
    }

    /// The square, as a dividend and a divisor.
    fn square(&self) -> Option<(Surd, Surd)> {
        let above = self.above.multiply(&self.above)?;
        if self.below == self.radicand {
            return Some((above, self.below.clone()));
        }
        Some((above.multiply(&self.radicand)?, self.below.multiply(&self.below)?))
    }

    /// The square of the quotient of the two, as a dividend and a divisor.
    fn squares_over(&self, other: &Self) -> Option<(Surd, Surd)> {
        let ((above, below), (other_above, other_below)) = (self.square()?, other.square()?);
        Some((above.multiply(&other_below)?, other_above.multiply(&below)?))
    }

    /// None where the products that would tell are too long to write out.
    pub fn equals(&self, other: &Self) -> Option<bool> {
        if self.radicand == other.radicand {
            return Some(match self.below == other.below {
                true => self.above == other.above,
                false => self.above.multiply(&other.below)? == other.above.multiply(&self.below)?,
            });
        }
        let (above, below) = self.squares_over(other)?;
        Some(above == below && self.is_negative() == other.is_negative())
    }

    pub fn is_negative(&self) -> bool {
        estimate::is_negative(&self.estimate())
    }

    pub fn estimate(&self) -> Estimate {
        let turned = self.below.conjugate().and_then(|below| self.above.multiply(&below));
        let below = self.below.estimate();
        // Multiplied out exactly where that can be done, so that a part that is zero shows as such.
        let above = turned.as_ref().map(Surd::estimate).unwrap_or_else(|| {
            let Complex { re, im } = self.above.estimate();
            Complex::new(&re * &below.re + &im * &below.im, im * &below.re - re * &below.im)
        });
        let scale =
            estimate::root(&self.radicand.estimate().re) / (below.re.sqr() + below.im.sqr());
        Complex::new(above.re * &scale, above.im * scale)
    }

    pub fn bits(&self) -> u64 {
        self.above.bits() + self.radicand.bits() + self.below.bits()
    }
}
