//! Rational combinations of roots of unity and of square roots of integers.
//!
//! An operation gives `None` where its result would take too long to write out. That never happens
//! to a quadratic number, one whose only root of unity is `i`.

use dashu_base::{BitTest, Gcd, Sign};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use rustc_hash::FxHashMap;
use smallvec::smallvec;

use super::cyclotomic::{self, Preference, SurdTerm, times};
use super::radical::{Radical, multiply_roots};
use super::root_of_unity::{RootOfUnity, lcm};
use super::sparse::{Sparse, canonical};

/// Every root of unity up to this order is exact.
pub const MAX_ORDER: u64 = 1 << 24;
/// A number with more roots of unity than this, or with them and more bits, is rounded.
const MAX_ROOTS: usize = 1 << 11;
const MAX_BITS: u64 = 1 << 17;
/// From so many pairs of terms on, a product is worked out in integers.
const LONG_PRODUCT: usize = 64;
const MAX_PAIRS: usize = 4 * MAX_ROOTS * MAX_ROOTS;

pub const HALF: RBig = RBig::from_parts_const(Sign::Positive, 1, 2);

/// The form is unique, so equality is structural.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Surd(Sparse<Radical, RBig>);

impl From<RBig> for Surd {
    fn from(rational: RBig) -> Self {
        Self::term(Radical::ONE, rational)
    }
}

impl Surd {
    pub fn new(terms: impl IntoIterator<Item = SurdTerm>) -> Option<Self> {
        let terms = canonical(terms, |left, right| left + right, RBig::is_zero);
        if terms.iter().all(|(radical, _)| radical.is_quadratic()) {
            return Some(Self(terms));
        }
        Some(Self(cyclotomic::normal(terms.into_vec(), Preference::SquareRoots)?.into()))
    }

    /// The sum of multiples of quadratic radicals.
    pub fn quadratic(terms: impl IntoIterator<Item = SurdTerm>) -> Self {
        Self(canonical(terms, |left, right| left + right, RBig::is_zero))
    }

    /// A multiple of a quadratic radical.
    pub fn term(radical: Radical, coefficient: RBig) -> Self {
        if coefficient.is_zero() {
            return Self(Sparse::new());
        }
        Self(smallvec![(radical, coefficient)])
    }

    pub fn one() -> Self {
        RBig::ONE.into()
    }

    pub fn unit(turn: RootOfUnity) -> Option<Self> {
        Self::new([(Radical::unit(turn), RBig::ONE)])
    }

    pub fn terms(&self) -> &[SurdTerm] {
        &self.0
    }

    /// The terms with √2 and √3 as roots of unity too, so that every root of unity is one term.
    pub fn in_roots_of_unity(&self) -> Option<Vec<SurdTerm>> {
        cyclotomic::normal(self.0.to_vec(), Preference::RootsOfUnity)
    }

    /// The number as a positive multiple of one radical, if it is such.
    pub fn as_monomial(&self) -> Option<SurdTerm> {
        // No root of unity has more terms than exp(iπ/12).
        let terms = match self.terms() {
            [only] => vec![only.clone()],
            terms if terms.len() <= 4 => self.in_roots_of_unity()?,
            _ => return None,
        };
        let [term] = <[SurdTerm; 1]>::try_from(terms).ok()?;
        if term.1 > RBig::ZERO {
            return Some(term);
        }
        times(&term, &(Radical::unit(RootOfUnity::HALF), RBig::NEG_ONE))
    }

    pub fn radicals(&self) -> impl Iterator<Item = &Radical> {
        self.0.iter().map(|(radical, _)| radical)
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn is_one(&self) -> bool {
        matches!(self.terms(), [(radical, factor)] if *radical == Radical::ONE && factor.is_one())
    }

    pub fn is_quadratic(&self) -> bool {
        self.radicals().all(Radical::is_quadratic)
    }

    pub fn is_real(&self) -> bool {
        self.conjugate().as_ref() == Some(self)
    }

    /// Whether it is within the bounds on exact numbers.
    pub fn is_tractable(&self) -> bool {
        let is_low = |terms: &[SurdTerm]| terms.iter().all(|term| term.0.turn.order() <= MAX_ORDER);
        self.is_quadratic()
            || self.0.len() <= MAX_ROOTS
                && self.bits() <= MAX_BITS
                && (is_low(&self.0) || self.in_roots_of_unity().is_some_and(|terms| is_low(&terms)))
    }

    pub fn to_rational(&self) -> Option<RBig> {
        match self.terms() {
            [] => Some(RBig::ZERO),
            [(radical, coefficient)] if *radical == Radical::ONE => Some(coefficient.clone()),
            _ => None,
        }
    }

    /// The quotient by a number that is not zero, if that is rational.
    pub fn ratio(&self, other: &Self) -> Option<RBig> {
        let ratio = &self.0.first()?.1 / &other.0.first()?.1;
        (self.radicals().eq(other.radicals()) && other.scale(&ratio) == *self).then_some(ratio)
    }

    pub fn bits(&self) -> u64 {
        let bits = |(radical, coefficient): &SurdTerm| {
            let fraction = coefficient.numerator().bit_len() + coefficient.denominator().bit_len();
            (fraction + radical.radicand.bit_len() - 1) as u64
        };
        self.0.iter().map(bits).sum()
    }

    pub fn add(&self, other: &Self) -> Option<Self> {
        match (self.terms(), other.terms()) {
            ([(radical, left)], [(same, right)]) if radical == same => {
                Some(Self::term(radical.clone(), left + right))
            }
            (left, right) => Self::new(left.iter().chain(right).cloned()),
        }
    }

    pub fn multiply(&self, other: &Self) -> Option<Self> {
        match (self.terms(), other.terms()) {
            ([(radical, factor)], _) if *radical == Radical::ONE => Some(other.scale(factor)),
            (_, [(radical, factor)]) if *radical == Radical::ONE => Some(self.scale(factor)),
            (left, right)
                if left.len() * right.len() >= LONG_PRODUCT
                    && !(self.is_quadratic() && other.is_quadratic()) =>
            {
                self.long_product(other)
            }
            (left, right) => {
                let pairs =
                    left.iter().flat_map(|one| right.iter().map(move |own| times(one, own)));
                Self::new(pairs.collect::<Option<Sparse<_, _>>>()?)
            }
        }
    }

    /// Over common denominators and one order, so that no pair of terms costs a gcd.
    fn long_product(&self, other: &Self) -> Option<Self> {
        let mut radicals = self.radicals().chain(other.radicals());
        let order = radicals.try_fold(1, |order, radical| lcm(order, radical.turn.order()))?;
        if order > u64::MAX / 2 || self.0.len() * other.0.len() > MAX_PAIRS {
            return None;
        }
        let in_integers = |surd: &Self| {
            let denominator = common_denominator(surd.terms());
            let mut parts = FxHashMap::<UBig, Vec<(u64, IBig)>>::default();
            for (Radical { turn, radicand }, coefficient) in surd.terms() {
                let (integer, _) = (coefficient * &denominator).into_parts();
                parts.entry(radicand.clone()).or_default().push((turn.over(order), integer));
            }
            (parts, denominator)
        };
        let ((left, below), (right, other_below)) = (in_integers(self), in_integers(other));
        let (denominator, mut terms) = (below * other_below, Vec::new());
        for (one, another) in left.iter().flat_map(|one| right.iter().map(move |own| (one, own))) {
            let mut sums = FxHashMap::<u64, IBig>::default();
            for (power, factor) in one.1 {
                for (own, integer) in another.1 {
                    *sums.entry((power + own) % order).or_default() += factor * integer;
                }
                if terms.len() + sums.len() > 64 * MAX_ROOTS {
                    return None;
                }
            }
            let (outside, radicand) = multiply_roots(one.0, another.0);
            terms.extend(sums.into_iter().map(|(power, sum)| {
                let radical =
                    Radical { turn: RootOfUnity::new(power, order), radicand: radicand.clone() };
                (radical, RBig::from_parts(sum * &outside, denominator.clone()))
            }));
        }
        Self::new(terms)
    }

    /// The multiple by a rational other than zero.
    pub fn scale(&self, factor: &RBig) -> Self {
        Self(self.0.iter().map(|(radical, own)| (radical.clone(), own * factor)).collect())
    }

    pub fn half(&self) -> Self {
        self.scale(&HALF)
    }

    pub fn negate(&self) -> Self {
        self.flip(|_| true)
    }

    pub fn conjugate(&self) -> Option<Self> {
        if self.is_quadratic() {
            return Some(self.flip(Radical::is_imaginary));
        }
        self.turned(|turn| Some(turn.negate()))
    }

    /// Puts another root of unity in the place of each.
    pub fn turned(&self, image: impl Fn(RootOfUnity) -> Option<RootOfUnity>) -> Option<Self> {
        let term = |(radical, coefficient): &SurdTerm| {
            Some((Radical { turn: image(radical.turn)?, ..radical.clone() }, coefficient.clone()))
        };
        Self::new(self.0.iter().map(term).collect::<Option<Vec<_>>>()?)
    }

    /// Negates the chosen terms.
    pub fn flip(&self, is_chosen: impl Fn(&Radical) -> bool) -> Self {
        let mut flipped = self.clone();
        for (_, coefficient) in flipped.0.iter_mut().filter(|(radical, _)| is_chosen(radical)) {
            *coefficient = -std::mem::take(coefficient);
        }
        flipped
    }
}

/// The positive rational that leaves whole coefficients with no common factor.
pub fn content<'a>(terms: impl IntoIterator<Item = &'a SurdTerm> + Clone) -> RBig {
    let numerators = terms.clone().into_iter().map(|(_, coefficient)| coefficient.numerator());
    let common = numerators.fold(UBig::ZERO, |common, numerator| common.gcd(numerator));
    RBig::from_parts(common.into(), common_denominator(terms))
}

pub fn common_denominator<'a>(terms: impl IntoIterator<Item = &'a SurdTerm>) -> UBig {
    terms.into_iter().fold(UBig::ONE, |multiple, (_, coefficient)| {
        coefficient.denominator() / (&multiple).gcd(coefficient.denominator()) * multiple
    })
}
