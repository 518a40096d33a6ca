//! Shorthands and random scalars for the tests.

mod laws;
mod refusals;
mod roots;
mod values;
mod writing;

use std::hash::BuildHasher;

use num_complex::Complex64;
use rand::rngs::ChaCha12Rng;
use rand::{RngExt, SeedableRng};
use rustc_hash::FxBuildHasher;

use super::{Formula, Identity, Scalar, ScalarError, Wave};

const LIMIT: u64 = 1 << 16;

fn integer(value: i64) -> Scalar {
    Scalar::integer(value)
}

fn ratio(numerator: i64, denominator: i64) -> Scalar {
    Scalar::ratio(numerator, denominator)
}

fn root(radicand: i64) -> Scalar {
    integer(radicand).sqrt().unwrap()
}

fn power(base: &Scalar, exponent: i64) -> Scalar {
    base.power(&integer(exponent), LIMIT).unwrap()
}

fn over(numerator: Scalar, denominator: Scalar) -> Scalar {
    numerator.divide(&denominator).unwrap()
}

fn float(value: f64) -> Scalar {
    Scalar::approximate(value.into()).unwrap()
}

/// exp(iπ·numerator/denominator).
fn phase(numerator: i64, denominator: i64) -> Scalar {
    let angle = Scalar::pi() * ratio(numerator, denominator);
    (Scalar::i() * angle).exp().unwrap()
}

/// cos(π·numerator/denominator).
fn cosine(numerator: i64, denominator: i64) -> Scalar {
    (Scalar::pi() * ratio(numerator, denominator)).cos().unwrap()
}

fn unknowns<const COUNT: usize>(names: [&str; COUNT]) -> [Scalar; COUNT] {
    Scalar::unknowns(&names.map(Into::into)).try_into().unwrap()
}

fn amplitudes<const COUNT: usize>(names: [&str; COUNT]) -> [Scalar; COUNT] {
    Scalar::amplitudes(&names.map(Into::into)).try_into().unwrap()
}

/// Equal with no help from the tolerance, and with one hash.
#[track_caller]
fn assert_exact(actual: Scalar, expected: Scalar) {
    assert!(actual.is_exact(), "{actual:?}");
    let (actual, expected) = (Identity(actual), Identity(expected));
    assert_eq!(actual, expected);
    assert_eq!(FxBuildHasher.hash_one(actual), FxBuildHasher.hash_one(expected));
}

#[track_caller]
fn assert_near(actual: &Scalar, expected: Complex64) {
    let actual = actual.to_complex().unwrap();
    let error = (actual - expected).norm();
    assert!(error <= 1e-9 * expected.norm().max(1e-3), "{actual} is not {expected}");
}

struct Random(ChaCha12Rng);

impl Random {
    fn new(seed: u64) -> Self {
        Self(ChaCha12Rng::seed_from_u64(seed))
    }

    fn number(&mut self) -> Scalar {
        const RADICANDS: [i64; 10] = [1, 1, 2, 3, 6, 10, 15, -1, -2, -12];
        (0..self.0.random_range(1..=3))
            .map(|_| {
                let coefficient = ratio(self.0.random_range(-5..=5), self.0.random_range(1..=6));
                coefficient * root(RADICANDS[self.0.random_range(0..RADICANDS.len())])
            })
            .sum()
    }

    /// A short sum of roots of unity and square roots, whose orders divide `2·parts`.
    fn cyclotomic(&mut self, parts: i64) -> Scalar {
        (0..self.0.random_range(1..=3))
            .map(|_| {
                let size = root([1, 1, 1, 2, 3, 5, 7, 11][self.0.random_range(0..8)]);
                let coefficient = ratio(self.0.random_range(-2..=2), self.0.random_range(1..=2));
                coefficient * size * phase(self.0.random_range(0..2 * parts), parts)
            })
            .sum()
    }

    fn polynomial(&mut self, unknowns: &[Scalar]) -> Scalar {
        (0..self.0.random_range(1..=3)).map(|_| self.number() * self.monomial(unknowns)).sum()
    }

    fn monomial(&mut self, unknowns: &[Scalar]) -> Scalar {
        (0..self.0.random_range(0..=2))
            .map(|_| {
                let unknown = &unknowns[self.0.random_range(0..unknowns.len())];
                match self.0.random_range(0..3) {
                    0 => unknown.clone(),
                    1 => unknown.conjugate(),
                    _ => unknown.norm_squared(),
                }
            })
            .product()
    }
}
