//! Roots of unity, as fractions of a full turn.

use dashu_base::Gcd;
use dashu_ratio::RBig;

/// The root exp(2πi·numerator/order), in lowest terms, with the numerator below the order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RootOfUnity {
    order: u64,
    numerator: u64,
}

impl RootOfUnity {
    pub const ZERO: RootOfUnity = RootOfUnity { order: 1, numerator: 0 };
    pub const QUARTER: RootOfUnity = RootOfUnity { order: 4, numerator: 1 };
    pub const HALF: RootOfUnity = RootOfUnity { order: 2, numerator: 1 };

    pub fn new(numerator: u64, order: u64) -> RootOfUnity {
        let numerator = numerator % order;
        let common = numerator.gcd(order);
        RootOfUnity { order: order / common, numerator: numerator / common }
    }

    /// None where the order does not fit a machine word.
    pub fn of(turns: &RBig) -> Option<RootOfUnity> {
        let (numerator, order) = (turns - RBig::from(turns.floor())).into_parts();
        Some(RootOfUnity { order: order.try_into().ok()?, numerator: numerator.try_into().ok()? })
    }

    pub fn order(self) -> u64 {
        self.order
    }

    pub fn numerator(self) -> u64 {
        self.numerator
    }

    /// The fraction of a turn, in (−½, ½].
    pub fn signed(self) -> RBig {
        let whole = if self.numerator > self.order / 2 { self.order } else { 0 };
        RBig::from_parts((i128::from(self.numerator) - i128::from(whole)).into(), self.order.into())
    }

    /// The product of the two roots, unless its order outgrows a machine word.
    pub fn add(self, other: RootOfUnity) -> Option<RootOfUnity> {
        if self == RootOfUnity::ZERO || other == RootOfUnity::ZERO {
            return Some(self.max(other));
        }
        let order = lcm(self.order, other.order)?;
        Some(RootOfUnity::new(self.over(order).checked_add(other.over(order))?, order))
    }

    /// The numerator over a multiple of the order.
    pub fn over(self, order: u64) -> u64 {
        self.numerator * (order / self.order)
    }

    pub fn negate(self) -> RootOfUnity {
        RootOfUnity { numerator: (self.order - self.numerator) % self.order, ..self }
    }

    pub fn times(self, count: u64) -> RootOfUnity {
        RootOfUnity::new(multiply_modulo(self.numerator, count, self.order), self.order)
    }

    /// The two turns that add up to it: one whose order is a power of the prime, and one whose
    /// order is prime to it.
    pub fn split(self, prime: u64) -> (RootOfUnity, RootOfUnity) {
        let power = prime_power(self.order, prime);
        let part = |own: u64, other: u64| RootOfUnity {
            order: own,
            numerator: multiply_modulo(self.numerator, invert_modulo(other, own), own),
        };
        (part(power, self.order / power), part(self.order / power, power))
    }
}

pub fn lcm(left: u64, right: u64) -> Option<u64> {
    (left / left.gcd(right)).checked_mul(right)
}

/// The greatest power of the prime that divides the number.
pub fn prime_power(number: u64, prime: u64) -> u64 {
    let mut power = 1;
    while (number / power).is_multiple_of(prime) {
        power *= prime;
    }
    power
}

/// The primes that divide any of the numbers, in rising order.
pub fn primes(numbers: impl IntoIterator<Item = u64>) -> Vec<u64> {
    let mut primes = Vec::new();
    for number in numbers {
        let mut rest = primes.iter().fold(number, |rest, prime| rest / prime_power(rest, *prime));
        let mut divisor = 2;
        while rest > 1 {
            if divisor > rest / divisor {
                divisor = rest;
            }
            if rest.is_multiple_of(divisor) {
                primes.push(divisor);
                rest /= prime_power(rest, divisor);
            }
            divisor += 1;
        }
    }
    primes.sort_unstable();
    primes
}

pub fn multiply_modulo(left: u64, right: u64, modulus: u64) -> u64 {
    (u128::from(left) * u128::from(right) % u128::from(modulus)) as u64
}

fn invert_modulo(number: u64, modulus: u64) -> u64 {
    let (_, inverse, _) = dashu_base::ExtendedGcd::gcd_ext(u128::from(number), modulus.into());
    inverse.rem_euclid(modulus.into()) as u64
}
