//! The one form of a sum of roots of unity and square roots.
//!
//! The primes are independent of each other, so the greatest, p, is settled first and the others
//! within its coefficients. Two relations hold at p. The p-th roots of unity add up to 0, which is
//! used to remove the commonest coefficient, so that a short sum stays short whatever its order.
//! And √p is a sum of roots of unity, Gauss's: it is written out where other such roots occur, and
//! put back where nothing else is left of them.

use std::collections::BTreeMap;

use dashu_int::UBig;
use dashu_ratio::RBig;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::radical::Radical;
use super::root_of_unity::{RootOfUnity, multiply_modulo, primes};
use super::sparse::canonical;
use super::surd::HALF;

/// Square roots are not written out into more terms than this.
const MAX_EXPANSION: u64 = 1 << 16;

pub type SurdTerm = (Radical, RBig);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Preference {
    /// The canonical form: `(1 + i)/√2`.
    SquareRoots,
    /// The form in which a root of unity is one term: `exp(iπ/4)`.
    RootsOfUnity,
}

/// None where an order outgrows a machine word, or a Gauss sum is too long.
pub fn normal(terms: Vec<SurdTerm>, preference: Preference) -> Option<Vec<SurdTerm>> {
    let mut terms = merged(terms);
    if preference == Preference::RootsOfUnity {
        for prime in [2, 3].into_iter().chain(primes_of(&terms)) {
            terms = written_out(terms, prime)?;
        }
    }
    reduced(terms, preference)
}

/// The primes in the orders of the roots of unity.
pub fn primes_of(terms: &[SurdTerm]) -> Vec<u64> {
    primes(terms.iter().map(|(radical, _)| radical.turn.order()))
}

fn merged(terms: impl IntoIterator<Item = SurdTerm>) -> Vec<SurdTerm> {
    canonical(terms, |left, right| left + right, RBig::is_zero).into_vec()
}

fn reduced(terms: Vec<SurdTerm>, preference: Preference) -> Option<Vec<SurdTerm>> {
    if terms.iter().all(|(radical, _)| radical.turn.order().is_power_of_two()) {
        return reduced_at_two(terms, preference);
    }
    let prime = primes_of(&terms).pop()?;
    // The p roots of a coset add up to 0. Each is kept by its place there, with its coefficient.
    let mut cosets = BTreeMap::<RootOfUnity, BTreeMap<RootOfUnity, Vec<SurdTerm>>>::new();
    for (Radical { turn, radicand }, coefficient) in written_out(terms, prime)? {
        let (own, turn) = turn.split(prime);
        let root = cosets.entry(own.times(prime)).or_default().entry(own).or_default();
        root.push((Radical { turn, radicand }, coefficient));
    }
    let mut roots = BTreeMap::new();
    for (power, coset) in cosets {
        roots.append(&mut without_commonest(coset, power, prime, preference)?);
    }
    if preference == Preference::SquareRoots
        && let Some(terms) = as_square_root(&roots, prime)
    {
        return reduced(terms, preference);
    }
    let terms = roots.iter().flat_map(|(turn, coefficient)| {
        coefficient.iter().map(|term| times(term, &(Radical::unit(*turn), RBig::ONE)))
    });
    Some(merged(terms.collect::<Option<Vec<_>>>()?))
}

/// The roots whose p-th power is `power`, less the coefficient that most of them have.
fn without_commonest(
    coset: BTreeMap<RootOfUnity, Vec<SurdTerm>>,
    power: RootOfUnity,
    prime: u64,
    preference: Preference,
) -> Option<BTreeMap<RootOfUnity, Vec<SurdTerm>>> {
    let nonzero = |roots: &mut dyn Iterator<Item = (RootOfUnity, Vec<SurdTerm>)>| {
        let roots = roots.map(|(turn, terms)| Some((turn, reduced(terms, preference)?)));
        let mut roots = roots.collect::<Option<BTreeMap<_, _>>>()?;
        roots.retain(|_, terms| !terms.is_empty());
        Some(roots)
    };
    let coset = nonzero(&mut coset.into_iter())?;
    if 2 * (coset.len() as u64) < prime {
        return Some(coset);
    }
    let order = power.order().checked_mul(prime)?;
    let turns =
        (0..prime).map(|place| RootOfUnity::new(power.numerator() + place * power.order(), order));
    let at = |turn: RootOfUnity| coset.get(&turn).map_or(&[][..], Vec::as_slice);
    let mut counts = IndexMap::<&[SurdTerm], usize, FxBuildHasher>::default();
    turns.clone().for_each(|turn| *counts.entry(at(turn)).or_default() += 1);
    let (commonest, _) = counts.into_iter().max_by_key(|(_, count)| *count)?;
    let less = |turn| (turn, at(turn).iter().cloned().chain(negated(commonest)).collect());
    nonzero(&mut turns.map(less))
}

/// The sum as `a + b√p`, if the squares modulo p have one coefficient and the others have one.
fn as_square_root(
    roots: &BTreeMap<RootOfUnity, Vec<SurdTerm>>,
    prime: u64,
) -> Option<Vec<SurdTerm>> {
    let at = |place: u64| roots.get(&RootOfUnity::new(place, prime)).map_or(&[][..], Vec::as_slice);
    if roots.keys().all(|turn| *turn == RootOfUnity::ZERO) {
        return Some(at(0).to_vec());
    }
    if 2 * roots.len() as u64 + 1 < prime || roots.keys().any(|turn| turn.order() > prime) {
        return None;
    }
    let is_square = squares(prime);
    let (square, other) = (at(1), at(is_square.iter().position(|is| !is)? as u64));
    if (1..prime).any(|place| at(place) != if is_square[place as usize] { square } else { other }) {
        return None;
    }
    // The roots at the squares add up to (−1 + g)/2, and the others to (−1 − g)/2.
    let turn = if prime % 4 == 1 { RootOfUnity::ZERO } else { RootOfUnity::QUARTER };
    let (less, gauss) = ((Radical::ONE, -HALF), Radical { turn, radicand: prime.into() });
    let (plus, minus) = ((gauss.clone(), HALF), (gauss, -HALF));
    let factors = [(square, less.clone()), (other, less), (square, plus), (other, minus)];
    let terms =
        factors.iter().flat_map(|(terms, by)| terms.iter().map(move |term| times(term, by)));
    terms.chain(at(0).iter().cloned().map(Some)).collect()
}

/// Every order is a power of two. Half a turn is a sign, and an eighth is `(1 + i)/√2`.
fn reduced_at_two(terms: Vec<SurdTerm>, preference: Preference) -> Option<Vec<SurdTerm>> {
    let within_half = |terms: Vec<SurdTerm>| {
        merged(terms.into_iter().map(|(Radical { turn, radicand }, coefficient)| {
            let (numerator, order) = (turn.numerator(), turn.order());
            match numerator.checked_sub(order / 2).filter(|_| order > 1) {
                Some(rest) => {
                    (Radical { turn: RootOfUnity::new(rest, order), radicand }, -coefficient)
                }
                None => (Radical { turn, radicand }, coefficient),
            }
        }))
    };
    let terms = within_half(terms);
    let order = terms.last().map_or(1, |(radical, _)| radical.turn.order());
    if order > 8 || preference == Preference::RootsOfUnity {
        return Some(within_half(written_out(terms, 2)?));
    }
    if order < 8 {
        return Some(terms);
    }
    let mut quadratic = Vec::new();
    for term in terms {
        if term.0.turn.order() < 8 {
            quadratic.push(term);
            continue;
        }
        // ζ·(ζ + 1/ζ)/√2, for the eighth root ζ.
        for eighths in [1, 7] {
            let radical = Radical { turn: RootOfUnity::new(eighths, 8), radicand: 2u8.into() };
            quadratic.push(times(&term, &(radical, HALF))?);
        }
    }
    Some(within_half(quadratic))
}

/// The terms with √p replaced by its sum of roots of unity.
fn written_out(terms: Vec<SurdTerm>, prime: u64) -> Option<Vec<SurdTerm>> {
    let divisor = UBig::from(prime);
    let (with, mut terms): (Vec<_>, Vec<_>) =
        terms.into_iter().partition(|(radical, _)| (&radical.radicand % &divisor).is_zero());
    if with.is_empty() {
        return Some(terms);
    }
    if (with.len() as u64).saturating_mul(prime) > MAX_EXPANSION {
        return None;
    }
    let sum = gauss_sum(prime)?;
    for (Radical { turn, radicand }, coefficient) in with {
        let term = (Radical { turn, radicand: radicand / &divisor }, coefficient);
        for root in &sum {
            terms.push(times(&term, root)?);
        }
    }
    Some(terms)
}

/// √p in roots of unity.
fn gauss_sum(prime: u64) -> Option<Vec<SurdTerm>> {
    if prime == 2 {
        let root = |eighths| (Radical::unit(RootOfUnity::new(eighths, 8)), RBig::ONE);
        return Some(vec![root(1), root(7)]);
    }
    let over_i = if prime % 4 == 1 { RootOfUnity::ZERO } else { RootOfUnity::QUARTER.negate() };
    let term = |(place, is_square): (u64, bool)| {
        let root = Radical::unit(RootOfUnity::new(place, prime).add(over_i)?);
        Some((root, if is_square { RBig::ONE } else { RBig::NEG_ONE }))
    };
    (0..).zip(squares(prime)).skip(1).map(term).collect()
}

/// Whether each remainder modulo the prime is a square.
fn squares(prime: u64) -> Vec<bool> {
    let mut is_square = vec![false; prime as usize];
    (0..prime).for_each(|root| is_square[multiply_modulo(root, root, prime) as usize] = true);
    is_square
}

pub fn times(left: &SurdTerm, right: &SurdTerm) -> Option<SurdTerm> {
    let (integer, radical) = left.0.multiply(&right.0)?;
    let coefficient = &left.1 * &right.1;
    Some((radical, if integer.is_one() { coefficient } else { coefficient * integer }))
}

fn negated(terms: &[SurdTerm]) -> impl Iterator<Item = SurdTerm> {
    terms.iter().map(|(radical, coefficient)| (radical.clone(), -coefficient))
}
