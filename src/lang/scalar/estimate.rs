//! The value of an exact number, to full precision however much its terms cancel.

use std::f64::consts::FRAC_PI_2;

use dashu_base::{Abs, BitTest, Sign, SquareRoot};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use num_complex::{Complex, Complex64};

use super::cyclotomic::SurdTerm;
use super::root_of_unity::RootOfUnity;
use super::surd::Surd;

/// A real and an imaginary part, each of them exactly zero or right to some 50 bits.
pub type Estimate = Complex<RBig>;

pub fn to_complex(estimate: &Estimate) -> Complex64 {
    Complex64::new(estimate.re.to_f64().value(), estimate.im.to_f64().value())
}

/// Whether the real part is negative, or is zero and the imaginary part is negative.
pub fn is_negative(estimate: &Estimate) -> bool {
    let leading = if estimate.re.is_zero() { &estimate.im } else { &estimate.re };
    leading.sign() == Sign::Negative
}

/// The square root of a positive rational, to 64 bits.
pub fn root(square: &RBig) -> RBig {
    let product = UBig::try_from(square.numerator() * square.denominator()).unwrap_or_default();
    RBig::from_parts((product << 128).sqrt().into(), square.denominator() << 64)
}

impl Surd {
    pub fn is_negative(&self) -> bool {
        match self.terms() {
            [(radical, coefficient)] if radical.is_quadratic() => *coefficient < RBig::ZERO,
            _ => is_negative(&self.estimate()),
        }
    }

    pub fn to_complex(&self) -> Complex64 {
        match self.terms() {
            [(radical, rational)] if radical.radicand.is_one() && radical.is_quadratic() => {
                let value = rational.to_f64().value();
                if radical.is_imaginary() { Complex64::new(0.0, value) } else { value.into() }
            }
            [(radical, _)] if radical.radicand.is_one() => self.in_floating_point().0,
            _ => to_complex(&self.estimate()),
        }
    }

    /// The value to some 40 bits of its modulus, quickly.
    pub fn roughly(&self) -> Complex64 {
        let (sum, weight) = self.in_floating_point();
        let is_sound = weight.is_normal() && sum.l1_norm() * 1024.0 >= weight;
        if is_sound { sum } else { to_complex(&self.estimate()) }
    }

    /// The sum of the rounded terms, and that of their moduli.
    fn in_floating_point(&self) -> (Complex64, f64) {
        self.terms().iter().fold(Default::default(), |(sum, weight), (radical, coefficient)| {
            let modulus = coefficient.to_f64().value() * radical.radicand.to_f64().value().sqrt();
            (sum + on_circle(radical.turn) * modulus, weight + modulus.abs())
        })
    }

    pub fn estimate(&self) -> Estimate {
        // Where there is no conjugate to show that a part is zero, it is sought only so far.
        let conjugate = self.conjugate();
        let most = if conjugate.is_some() { usize::MAX } else { 1 << 12 };
        let is_real = conjugate.as_ref() == Some(self);
        let is_imaginary = conjugate.is_some_and(|conjugate| conjugate == self.negate());
        let size = |(radical, coefficient): &SurdTerm| {
            coefficient.clone().abs() * (radical.radicand.sqrt() + UBig::ONE)
        };
        let weight = self.terms().iter().map(size).fold(RBig::ZERO, |sum, size| sum + size);
        let mut precision = 128;
        loop {
            // Each term is off by less than its size times the precision.
            let enough = &weight * (UBig::from(precision) << 68);
            let scaled = self.scaled(precision);
            let part = |part: RBig, is_zero: bool| match is_zero {
                true => Some(RBig::ZERO),
                false if part.clone().abs() < enough && precision < most => None,
                false => Some(part / (UBig::ONE << precision)),
            };
            if let Some((re, im)) = part(scaled.re, is_imaginary).zip(part(scaled.im, is_real)) {
                return Complex::new(re, im);
            }
            precision *= 2;
        }
    }

    /// About the value times 2^precision.
    fn scaled(&self, precision: usize) -> Estimate {
        let pi = if self.is_quadratic() { IBig::ZERO } else { pi(precision) };
        let mut sum = Complex::new(RBig::ZERO, RBig::ZERO);
        for (radical, coefficient) in self.terms() {
            let root = IBig::from((&radical.radicand << (2 * precision)).sqrt());
            let (quarters, rest) = in_quarters(radical.turn);
            let angle = &pi * rest / radical.turn.order() / 2;
            let point = rotated(cis(&angle, precision), quarters);
            sum.re += coefficient * ((point.re * &root) >> precision);
            sum.im += coefficient * ((point.im * root) >> precision);
        }
        sum
    }
}

/// The nearest number of quarter turns, and the rest in quarter turns times the order.
fn in_quarters(turn: RootOfUnity) -> (u8, i128) {
    let (quarters, order) = (4 * i128::from(turn.numerator()), i128::from(turn.order()));
    let nearest = (quarters + order / 2) / order;
    (nearest as u8, quarters - nearest * order)
}

pub fn rotated<Part: std::ops::Neg<Output = Part>>(
    point: Complex<Part>,
    quarters: u8,
) -> Complex<Part> {
    (0..quarters).fold(point, |point, _| Complex::new(-point.im, point.re))
}

fn on_circle(turn: RootOfUnity) -> Complex64 {
    let (quarters, rest) = in_quarters(turn);
    rotated(Complex64::cis(FRAC_PI_2 * rest as f64 / turn.order() as f64), quarters)
}

/// π times 2^precision, by Machin's formula.
pub fn pi(precision: usize) -> IBig {
    const GUARD: usize = 32;
    let arctangent = |inverse: i32| {
        let (mut power, mut sum) = ((IBig::ONE << (precision + GUARD)) / inverse, IBig::ZERO);
        for odd in (1_u64..).step_by(2) {
            if power.is_zero() {
                break;
            }
            sum += &power / odd;
            power /= -inverse * inverse;
        }
        sum
    };
    (arctangent(5) * 16 - arctangent(239) * 4) >> GUARD
}

/// exp(i·angle) for an angle below 1, both times 2^precision, by its series.
fn cis(angle: &IBig, precision: usize) -> Complex<IBig> {
    let mut sums = [IBig::ZERO, IBig::ZERO, IBig::ZERO, IBig::ZERO];
    let (mut term, mut count) = (IBig::ONE << precision, 0);
    while term.bit_len() > 1 {
        sums[count % 4] += &term;
        count += 1;
        term = ((term * angle) >> precision) / count;
    }
    let [one, i, minus_one, minus_i] = sums;
    Complex::new(one - minus_one, i - minus_i)
}
