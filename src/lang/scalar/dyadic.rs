//! The scalars of the usual gates, in machine integers.

use dashu_int::UBig;
use dashu_ratio::RBig;

use super::Scalar;
use super::radical::Radical;
use super::root_of_unity::RootOfUnity;
use super::surd::Surd;

/// No part has more bits than this, nor the denominator, so no operation overflows 128 bits.
const MAX_BITS: u32 = 60;

/// `(a + b√2 + ci + di√2) / 2ᵏ` in lowest terms. A result that does not fit is refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Dyadic {
    parts: [i64; 4],
    halvings: u32,
}

fn radicals() -> [Radical; 4] {
    [
        (RootOfUnity::ZERO, 1),
        (RootOfUnity::ZERO, 2),
        (RootOfUnity::QUARTER, 1),
        (RootOfUnity::QUARTER, 2),
    ]
    .map(|(turn, radicand)| Radical { turn, radicand: UBig::from_word(radicand) })
}

impl Dyadic {
    pub const ZERO: Dyadic = Dyadic { parts: [0; 4], halvings: 0 };
    pub const ONE: Dyadic = Dyadic { parts: [1, 0, 0, 0], halvings: 0 };

    #[inline]
    fn new(parts: [i128; 4], halvings: u32) -> Option<Dyadic> {
        let bits = parts.iter().fold(0, |bits, part| bits | part.unsigned_abs());
        let common = if bits == 0 { halvings } else { bits.trailing_zeros().min(halvings) };
        let halvings = halvings - common;
        let fits = bits >> common >> MAX_BITS == 0 && halvings <= MAX_BITS;
        fits.then(|| Dyadic { parts: parts.map(|part| (part >> common) as i64), halvings })
    }

    pub fn of(scalar: &Scalar) -> Option<Dyadic> {
        if scalar.is_zero() {
            return Some(Dyadic::ZERO);
        }
        let mut terms = scalar.0.constant()?.as_surd()?.terms().iter();
        terms.try_fold(Dyadic::ZERO, |sum, (radical, coefficient)| {
            let denominator = u64::try_from(coefficient.denominator()).ok()?;
            let mut parts = [0; 4];
            parts[radicals().iter().position(|own| own == radical)?] =
                i64::try_from(coefficient.numerator()).ok()?.into();
            let halvings = denominator.is_power_of_two().then(|| denominator.ilog2())?;
            sum.sum(Dyadic::new(parts, halvings)?)
        })
    }

    pub fn scalar(self) -> Scalar {
        let fraction =
            |part: i64| RBig::from_parts(part.into(), UBig::ONE << self.halvings as usize);
        Scalar::surd(Surd::quadratic(radicals().into_iter().zip(self.parts.map(fraction))))
    }

    #[inline]
    pub fn sum(self, other: Dyadic) -> Option<Dyadic> {
        let halvings = self.halvings.max(other.halvings);
        let part =
            |of: Dyadic, place: usize| i128::from(of.parts[place]) << (halvings - of.halvings);
        Dyadic::new(std::array::from_fn(|place| part(self, place) + part(other, place)), halvings)
    }

    #[inline]
    pub fn product(self, other: Dyadic) -> Option<Dyadic> {
        let ([a, b, c, d], [e, f, g, h]) =
            (self.parts.map(i128::from), other.parts.map(i128::from));
        let parts = [
            a * e + 2 * b * f - c * g - 2 * d * h,
            a * f + b * e - c * h - d * g,
            a * g + 2 * b * h + c * e + 2 * d * f,
            a * h + b * g + c * f + d * e,
        ];
        Dyadic::new(parts, self.halvings + other.halvings)
    }

    pub fn conjugate(self) -> Dyadic {
        let [a, b, c, d] = self.parts;
        Dyadic { parts: [a, b, -c, -d], ..self }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::rng::SeededRng;

    /// Parts and denominators of every size up to the largest.
    fn random(rng: &mut SeededRng) -> Dyadic {
        let [bits, halvings] = [0; 2].map(|_| rng.below(MAX_BITS as usize + 1));
        let parts = [0; 4].map(|_| rng.below(1 << bits) as i128 * [1, 0, -1][rng.below(3)]);
        Dyadic::new(parts, halvings as u32).unwrap()
    }

    #[test]
    fn a_result_is_the_exact_one_or_is_refused_because_that_does_not_fit() {
        let (mut rng, mut refused) = (SeededRng::new(1), 0);
        for _ in 0..2000 {
            let (left, right) = (random(&mut rng), random(&mut rng));
            assert_eq!(Dyadic::of(&left.scalar()), Some(left));
            assert_eq!(left.conjugate().scalar(), left.scalar().conjugate());
            assert_eq!(left.sum(right), Dyadic::of(&(left.scalar() + right.scalar())));
            assert_eq!(left.product(right), Dyadic::of(&(left.scalar() * right.scalar())));
            refused += usize::from(left.product(right).is_none());
        }
        assert!((200..1800).contains(&refused));
    }

    #[test]
    fn other_scalars_are_refused() {
        let root = Scalar::integer(3).sqrt().unwrap();
        let rounded = Scalar::ratio(1, 2).to_approximate().unwrap();
        for scalar in [Scalar::ratio(1, 3), root, rounded, Scalar::pi(), Scalar::integer(i64::MIN)]
        {
            assert_eq!(Dyadic::of(&scalar), None);
        }
    }
}
