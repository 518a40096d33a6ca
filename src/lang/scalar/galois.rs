//! Inverses and square roots of surds, by descending through their conjugates to the rationals.

use dashu_base::UnsignedAbs;
use dashu_ratio::RBig;

use super::cyclotomic::primes_of;
use super::radical::{self, Radical};
use super::root_of_unity::{RootOfUnity, multiply_modulo, prime_power};
use super::surd::Surd;

/// Each independent square root (`i` is one) doubles the terms of an inverse, and their length.
const MAX_INDEPENDENT_ROOTS: usize = 7;
/// The bound on the estimated size of an inverse with several roots.
const MAX_INVERSE_BITS: u64 = 1 << 22;
/// The bound on the conjugates of a number that keep every square root of a rational.
const MAX_CONJUGATES: u64 = 16;

impl Surd {
    /// None for zero, and where the inverse would be long.
    pub fn inverse(&self) -> Option<Self> {
        if let Some((Radical { turn, radicand }, coefficient)) = self.as_monomial() {
            let coefficient = RBig::ONE / (coefficient * &radicand);
            return Self::new([(Radical { turn: turn.negate(), radicand }, coefficient)]);
        }
        let (mut numerator, mut denominator) = (Self::one(), self.clone());
        for (prime, power) in self.tractable_orders()? {
            let before = denominator.clone();
            for exponent in square_units(prime, power).into_iter().skip(1) {
                let conjugate = before.turned(|turn| {
                    let (own, rest) = turn.split(prime);
                    own.times(exponent).add(rest)
                })?;
                numerator = numerator.multiply(&conjugate)?;
                denominator = denominator.multiply(&conjugate)?;
            }
        }
        denominator.tractable_rank()?;
        while let Some(pivot) = radical::pivot(denominator.radicals()) {
            let flipped = denominator.flip(|radical| radical.contains(&pivot));
            numerator = numerator.multiply(&flipped)?;
            denominator = denominator.multiply(&flipped)?;
        }
        let (_, rational) = denominator.terms().first()?;
        Some(numerator.scale(&(RBig::ONE / rational))).filter(Self::is_tractable)
    }

    /// Each prime of its orders with its greatest power there, if the conjugates are few.
    fn tractable_orders(&self) -> Option<Vec<(u64, u64)>> {
        let orders = primes_of(self.terms()).into_iter().map(|prime| (prime, self.order_at(prime)));
        let orders: Vec<_> = orders.collect();
        let conjugates = orders.iter().fold(1, |count: u64, &(prime, power)| {
            let own = if prime == 2 { power / 8 } else { power / prime * (prime / 2) };
            count.saturating_mul(own.max(1))
        });
        let is_short = conjugates == 1 || self.bits() * conjugates.min(1 << 10).pow(2) < 1 << 20;
        (conjugates <= MAX_CONJUGATES && is_short).then_some(orders)
    }

    fn order_at(&self, prime: u64) -> u64 {
        self.radicals().map(|radical| prime_power(radical.turn.order(), prime)).fold(1, u64::max)
    }

    /// The independent roots of a quadratic number, if few enough to eliminate them one by one.
    fn tractable_rank(&self) -> Option<usize> {
        let rank = radical::rank(self.radicals(), MAX_INDEPENDENT_ROOTS + 1);
        let short = rank <= 1 || self.bits() << (2 * rank) <= MAX_INVERSE_BITS;
        (rank <= MAX_INDEPENDENT_ROOTS && short).then_some(rank)
    }

    /// The principal square root, where one is found among the surds.
    pub fn sqrt(&self) -> Option<Self> {
        if let Some(rational) = self.to_rational() {
            return Self::rational_root(&rational);
        }
        let root = (self.either_root())
            .or_else(|| self.half_angle_root())
            .or_else(|| self.twists().find_map(|twist| self.twisted_root(&twist)))?;
        Some(if root.is_negative() { root.negate() } else { root })
    }

    /// None where the factors of the rational are too hard to find.
    pub fn rational_root(rational: &RBig) -> Option<Self> {
        if rational.is_zero() {
            return Some(RBig::ZERO.into());
        }
        let (above, above_inside) = radical::extract_square(&rational.numerator().unsigned_abs())?;
        let (below, below_inside) = radical::extract_square(rational.denominator())?;
        let is_negative = *rational < RBig::ZERO;
        let turn = if is_negative { RootOfUnity::QUARTER } else { RootOfUnity::ZERO };
        let radical = Radical { turn, radicand: above_inside * &below_inside };
        Some(Self::term(radical, RBig::from_parts(above.into(), below * below_inside)))
    }

    /// The root of `c·ζ`, and that of `c·(ζ + 2 + 1/ζ)`, at any order.
    fn half_angle_root(&self) -> Option<Self> {
        let halved = |turn: RootOfUnity| {
            Some(RootOfUnity::new(turn.numerator(), turn.order().checked_mul(2)?))
        };
        if let Some((Radical { turn, radicand }, coefficient)) = self.as_monomial() {
            let modulus = Self::rational_root(&coefficient).filter(|_| radicand.is_one())?;
            return modulus.multiply(&Self::unit(halved(turn)?)?);
        }
        let terms = (self.terms().len() <= 9).then(|| self.in_roots_of_unity())??;
        let (Radical { turn, .. }, _) = terms.last().filter(|_| terms.len() <= 3)?;
        [*turn, turn.add(RootOfUnity::HALF)?].into_iter().find_map(|turn| {
            let half = halved(turn)?;
            let root = Self::new([half, half.negate()].map(|own| (Radical::unit(own), RBig::ONE)))?;
            root.multiply(&Self::rational_root(&self.ratio(&root.multiply(&root)?)?)?)
        })
    }

    /// Numbers that a root may hold beyond the field of its square: the next root of unity whose
    /// order is a power of two, and sin(2π/5) beside √5.
    fn twists(&self) -> impl Iterator<Item = Self> {
        let has = |prime: u8| self.radicals().any(|radical| &radical.radicand % prime == 0);
        let order = self.order_at(2).max(if has(2) { 8 } else { 4 });
        let next = order.checked_mul(2).and_then(|order| Self::unit(RootOfUnity::new(1, order)));
        let next = next.filter(|_| order >= 8);
        let fifths = [(1, RBig::ONE), (4, RBig::NEG_ONE)];
        let fifths = fifths.map(|(count, sign)| (Radical::unit(RootOfUnity::new(count, 5)), sign));
        let sine = has(5).then(|| Self::new(fifths)).flatten();
        let both = next.as_ref().zip(sine.as_ref()).and_then(|(next, sine)| next.multiply(sine));
        [next, sine, both].into_iter().flatten()
    }

    fn twisted_root(&self, twist: &Self) -> Option<Self> {
        self.multiply(&twist.multiply(twist)?)?.either_root()?.multiply(&twist.inverse()?)
    }

    /// Split by an involution as p + q, this is (u + v)² with u² = (p ± √(p² − q²))/2 and v = q/2u.
    /// It has such a root only if the involution keeps √(p² − q²).
    fn either_root(&self) -> Option<Self> {
        if let Some(rational) = self.to_rational() {
            return Self::rational_root(&rational);
        }
        let (flipped, norm_root) =
            if self.is_quadratic() { self.split_at_square_root()? } else { self.split_at_two()? };
        let (kept, negated) = (self.add(&flipped)?.half(), self.add(&flipped.negate())?.half());
        let first = (kept.add(&norm_root)?.half().either_root())
            .or_else(|| kept.add(&norm_root.negate())?.half().either_root())?;
        first.add(&negated.half().multiply(&first.inverse()?)?)
    }

    /// The conjugate that negates one square root, and the root of the product of the two.
    fn split_at_square_root(&self) -> Option<(Self, Self)> {
        let (pivot, rank) = (radical::pivot(self.radicals())?, self.tractable_rank()?);
        let flipped = self.flip(|radical| radical.contains(&pivot));
        let norm_root = self.multiply(&flipped)?.either_root()?;
        let is_kept = radical::rank(self.radicals().chain(norm_root.radicals()), rank + 1) <= rank
            && !norm_root.radicals().any(|radical| radical.contains(&pivot));
        is_kept.then_some((flipped, norm_root))
    }

    /// The same for the conjugate that negates the roots of unity of the highest order, 2ᵏ.
    fn split_at_two(&self) -> Option<(Self, Self)> {
        let [(2, order)] = self.tractable_orders()?[..] else { return None };
        let flipped = self.flip(|radical| radical.turn.order() == order);
        let norm_root = self.multiply(&flipped)?.either_root()?;
        (norm_root.order_at(2) < order).then_some((flipped, norm_root))
    }
}

/// The exponents, 1 first, of the automorphisms at a prime that keep its square root and `i`.
fn square_units(prime: u64, power: u64) -> Vec<u64> {
    let units = (1..power).filter(|unit| unit % prime != 0);
    let mut squares: Vec<u64> = units.map(|unit| multiply_modulo(unit, unit, power)).collect();
    squares.sort_unstable();
    squares.dedup();
    squares
}
