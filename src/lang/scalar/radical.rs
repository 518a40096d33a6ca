//! Square roots of square-free integers, which are linearly independent over the rationals.

use dashu_base::{BitTest, Gcd, SquareRootRem};
use dashu_int::{IBig, UBig, fast_div::ConstDivisor};

use super::root_of_unity::RootOfUnity;

const TRIAL_BOUND: u64 = 1 << 12;
/// What trial division leaves is factored only up to this size.
const MAX_COFACTOR_BITS: usize = 1024;
/// Pollard's method takes this many steps on one machine word, and fewer on more.
const RHO_STEPS: usize = 1 << 17;
const RHO_BATCH: usize = 32;
const FERMAT_BASES: [u8; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];

/// `√radicand` times a root of unity. The radicand is square-free and not zero.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Radical {
    pub turn: RootOfUnity,
    pub radicand: UBig,
}

impl Radical {
    pub const ONE: Self = Self::real(UBig::ONE);
    pub const I: Self = Self::unit(RootOfUnity::QUARTER);

    pub const fn real(radicand: UBig) -> Self {
        Self { turn: RootOfUnity::ZERO, radicand }
    }

    pub const fn unit(turn: RootOfUnity) -> Self {
        Self { turn, radicand: UBig::ONE }
    }

    pub fn is_imaginary(&self) -> bool {
        self.turn == RootOfUnity::QUARTER
    }

    /// Whether it is the square root of an integer.
    pub fn is_quadratic(&self) -> bool {
        self.turn == RootOfUnity::ZERO || self.is_imaginary()
    }

    /// The product, as an integer times a radical. That of two quadratic ones is quadratic.
    pub fn multiply(&self, other: &Self) -> Option<(IBig, Self)> {
        let (common, radicand) = multiply_roots(&self.radicand, &other.radicand);
        Some(match self.is_imaginary() && other.is_imaginary() {
            true => (-IBig::from(common), Self::real(radicand)),
            false => (common.into(), Self { turn: self.turn.add(other.turn)?, radicand }),
        })
    }

    /// Whether a quadratic radical is a factor of this one.
    pub fn contains(&self, factor: &Self) -> bool {
        (self.is_imaginary() || !factor.is_imaginary())
            && (&self.radicand % &factor.radicand).is_zero()
    }
}

/// A radical other than 1 that each of these quadratic ones contains or shares nothing with. It
/// behaves as a prime would, and is found without factoring.
pub fn pivot<'a>(radicals: impl IntoIterator<Item = &'a Radical>) -> Option<Radical> {
    let mut pivot: Option<UBig> = None;
    for radical in radicals {
        if radical.is_imaginary() {
            return Some(Radical::I);
        }
        let common = match &pivot {
            Some(pivot) => pivot.gcd(&radical.radicand),
            None => radical.radicand.clone(),
        };
        if !common.is_one() {
            pivot = Some(common);
        }
    }
    pivot.map(Radical::real)
}

/// How many radicals it takes to generate these by products, counting no further than `enough`.
pub fn rank<'a>(radicals: impl IntoIterator<Item = &'a Radical>, enough: usize) -> usize {
    let mut rows: Vec<Radical> = radicals.into_iter().cloned().collect();
    let mut rank = 0;
    while rank < enough
        && let Some(pivot) = pivot(&rows)
        && let Some(chosen) = rows.iter().find(|row| row.contains(&pivot)).cloned()
    {
        for row in rows.iter_mut().filter(|row| row.contains(&pivot)) {
            *row = row.multiply(&chosen).map_or(Radical::ONE, |(_, product)| product);
        }
        rank += 1;
    }
    rank
}

/// `√left·√right` as `outside·√inside`, for square-free operands.
pub fn multiply_roots(left: &UBig, right: &UBig) -> (UBig, UBig) {
    if left.is_one() || right.is_one() {
        return (UBig::ONE, left * right);
    }
    let common = left.gcd(right);
    let inside = (left / &common) * (right / &common);
    (common, inside)
}

/// Writes a positive number as `outside²·inside` with `inside` square-free, if bounded effort can.
pub fn extract_square(number: &UBig) -> Option<(UBig, UBig)> {
    let (mut outside, mut inside, mut rest) = (UBig::ONE, UBig::ONE, number.clone());
    for divisor in [2].into_iter().chain((3..TRIAL_BOUND).step_by(2)) {
        if rest < UBig::from(divisor * divisor) {
            break;
        }
        let divisor = UBig::from(divisor);
        let count = rest.remove(&divisor)?;
        outside *= divisor.pow(count / 2);
        inside *= divisor.pow(count % 2);
    }
    let (rest_outside, rest_inside) = extract_large_square(rest)?;
    Some((outside * rest_outside, inside * rest_inside))
}

/// The same for a number that is prime or has no factor below the trial bound.
fn extract_large_square(number: UBig) -> Option<(UBig, UBig)> {
    let (root, remainder) = number.sqrt_rem();
    if remainder.is_zero() {
        return Some((root, UBig::ONE));
    }
    if number.bit_len() > MAX_COFACTOR_BITS {
        return None;
    }
    // Below the cube of the bound there is room for two primes only, and they differ.
    if number < UBig::from(TRIAL_BOUND.pow(3)) || passes_fermat(&number) {
        return Some((UBig::ONE, number));
    }
    let factor = (1..=3).find_map(|increment| pollard_rho(&number, increment))?;
    let (left_outside, left) = extract_large_square(&number / &factor)?;
    let (right_outside, right) = extract_large_square(factor)?;
    let (common, inside) = multiply_roots(&left, &right);
    Some((left_outside * right_outside * common, inside))
}

/// Carmichael numbers pass, which is harmless: they are square-free. A multiple of p² passes only
/// if p is a Wieferich prime to all twelve bases at once, and no such prime is known.
fn passes_fermat(number: &UBig) -> bool {
    let ring = ConstDivisor::new(number.clone());
    let exponent = number - UBig::ONE;
    FERMAT_BASES.iter().all(|&base| ring.reduce(base).pow(&exponent).residue().is_one())
}

/// A proper factor, from a cycle of x ↦ x² + increment.
fn pollard_rho(number: &UBig, increment: u8) -> Option<UBig> {
    let ring = ConstDivisor::new(number.clone());
    let increment = ring.reduce(increment);
    let (mut slow, mut fast) = (ring.reduce(2u8), ring.reduce(2u8));
    for _ in 0..RHO_STEPS / RHO_BATCH / number.bit_len().div_ceil(64) {
        let mut product = ring.reduce(1u8);
        for _ in 0..RHO_BATCH {
            slow = slow.sqr() + &increment;
            fast = (fast.sqr() + &increment).sqr() + &increment;
            let next = &product * (&slow - &fast);
            if next.is_zero() {
                // Every factor has now appeared; those before this step may still be a proper part.
                let factor = product.residue().gcd(number);
                return (!factor.is_one()).then_some(factor);
            }
            product = next;
        }
        let factor = product.residue().gcd(number);
        if !factor.is_one() {
            return Some(factor);
        }
    }
    None
}
