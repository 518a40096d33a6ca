//! A surd as a short sum of exponentials, cosines and sines, for writing it.

use dashu_base::{Abs, Sign};
use dashu_int::UBig;
use dashu_ratio::RBig;
use rustc_hash::FxHashSet;

use super::cyclotomic::{SurdTerm, primes_of, times};
use super::formula::Wave;
use super::radical::Radical;
use super::root_of_unity::RootOfUnity;
use super::sparse::canonical;
use super::surd::{HALF, Surd};

/// A number of more terms than this is written without a search for a common square root.
const MAX_SEARCHED_TERMS: usize = 256;
/// With more primes in its orders, only √2 is tried: every further root multiplies the work.
const MAX_SEARCHED_PRIMES: usize = 4;

/// A multiple of a quadratic radical, times a wave of a multiple of π.
pub struct Phasor {
    pub factor: SurdTerm,
    pub wave: Option<(Wave, RBig)>,
}

/// The fewest terms that are found to add up to the number.
pub fn phasors(surd: &Surd) -> Vec<Phasor> {
    if surd.is_quadratic() {
        let plain = |term: &SurdTerm| Phasor { factor: term.clone(), wave: None };
        return surd.terms().iter().map(plain).collect();
    }
    let parts = surd.conjugate().and_then(|conjugate| {
        let over_i = Surd::term(Radical::I, RBig::NEG_ONE);
        let imaginary = surd.add(&conjugate.negate())?.half().multiply(&over_i)?;
        Some([(surd.add(&conjugate)?.half(), RootOfUnity::ZERO), (imaginary, RootOfUnity::QUARTER)])
    });
    let by_parts = parts.map(|parts| {
        let written = parts.into_iter().flat_map(|(part, turn)| {
            let phasors =
                if part.is_quadratic() { phasors(&part) } else { shortest(&part, cosine) };
            phasors.into_iter().map(move |Phasor { factor: (radical, coefficient), wave }| Phasor {
                factor: (Radical { turn, ..radical }, coefficient),
                wave,
            })
        });
        written.collect::<Vec<_>>()
    });
    if surd.is_real()
        && let Some(parts) = by_parts
    {
        return parts;
    }
    let mut whole = shortest(surd, exponential);
    if let [Phasor { factor: (_, coefficient), wave: Some((_, angle)) }] = whole.as_mut_slice()
        && coefficient.sign() == Sign::Negative
    {
        // One term shows its modulus and its phase.
        *coefficient = -coefficient.clone();
        *angle = opposite(angle);
    }
    by_parts.filter(|parts| parts.len() < whole.len()).unwrap_or(whole)
}

/// The best of the number's own terms, and of its roots of unity over each likely square root.
fn shortest(surd: &Surd, write: fn(SurdTerm) -> Vec<Phasor>) -> Vec<Phasor> {
    let over = |divisor: UBig| {
        let root = Surd::term(Radical::real(divisor.clone()), RBig::ONE);
        let inverse = (Radical::real(divisor.clone()), RBig::ONE / divisor);
        let terms = surd.multiply(&root)?.in_roots_of_unity()?;
        terms.iter().map(|term| times(term, &inverse)).collect::<Option<Vec<_>>>()
    };
    let written = |terms: Vec<SurdTerm>| {
        let keyed = terms.into_iter().flat_map(write).map(|Phasor { factor, wave }| {
            let wave = wave.map(|(wave, angle)| (wave, angle.clone().abs(), -angle));
            ((wave, factor.0), factor.1)
        });
        let merged = canonical(keyed, |left, right| left + right, RBig::is_zero).into_iter();
        let phasor = |((wave, radical), coefficient): ((Option<(_, _, RBig)>, _), _)| Phasor {
            factor: (radical, coefficient),
            wave: wave.map(|(wave, _, angle)| (wave, -angle)),
        };
        merged.map(phasor).collect::<Vec<_>>()
    };
    let mut divisors = vec![UBig::ONE];
    for prime in likely_roots(surd) {
        divisors.extend(divisors.clone().into_iter().map(|divisor| divisor * prime));
    }
    let forms = divisors.into_iter().filter_map(over).chain([surd.terms().to_vec()]);
    forms.map(written).min_by_key(Vec::len).unwrap_or_default()
}

/// The primes whose square roots may be factors. √p is a sum over about half of the p-th roots of
/// unity, so fewer hide none.
fn likely_roots(surd: &Surd) -> Vec<u64> {
    if surd.terms().len() > MAX_SEARCHED_TERMS {
        return Vec::new();
    }
    let primes = primes_of(surd.terms());
    if primes.len() > MAX_SEARCHED_PRIMES {
        return vec![2];
    }
    let may_hide_root = |prime: &u64| {
        let parts = surd.radicals().map(|radical| radical.turn.split(*prime).0);
        (5..64).contains(prime) && 2 * FxHashSet::from_iter(parts).len() as u64 + 1 >= *prime
    };
    [2, 3].into_iter().chain(primes.into_iter().filter(may_hide_root).take(2)).collect()
}

/// The term with the smaller of its two angles, unless the other makes it a root of odd order.
fn exponential((radical, coefficient): SurdTerm) -> Vec<Phasor> {
    let angle = radical.turn.signed() * RBig::from(2);
    let Radical { turn, radicand } = radical;
    if 4 % turn.order() == 0 {
        let coefficient =
            if 2 * turn.numerator() >= turn.order() { -coefficient } else { coefficient };
        let turn = if turn.order() == 4 { RootOfUnity::QUARTER } else { RootOfUnity::ZERO };
        return vec![Phasor { factor: (Radical { turn, radicand }, coefficient), wave: None }];
    }
    let is_turned = match (coefficient.sign(), turn.order() % 4) {
        (Sign::Positive, 1 | 3) => false,
        (Sign::Negative, 2) => true,
        _ => angle.clone().abs() > HALF,
    };
    let (coefficient, angle) =
        if is_turned { (-coefficient, opposite(&angle)) } else { (coefficient, angle) };
    let wave = Some((Wave::Exponential, angle));
    vec![Phasor { factor: (Radical::real(radicand), coefficient), wave }]
}

/// The real part of the term: a cosine or a sine of an acute angle, whichever is simpler.
fn cosine((Radical { turn, radicand }, coefficient): SurdTerm) -> Vec<Phasor> {
    let angle = (turn.signed() * RBig::from(2)).abs();
    let (coefficient, angle) =
        if angle > HALF { (-coefficient, RBig::ONE - angle) } else { (coefficient, angle) };
    let term = (Radical::real(radicand), coefficient);
    if 24 % turn.order() == 0
        && let Some(point) = RootOfUnity::of(&(&angle * HALF)).and_then(Surd::unit)
    {
        let real = point.terms().iter().filter(|(radical, _)| !radical.is_imaginary());
        let factors = real.filter_map(|own| times(own, &term));
        return factors.map(|factor| Phasor { factor, wave: None }).collect();
    }
    let complement = HALF - &angle;
    let is_sine = (complement.denominator(), &complement) < (angle.denominator(), &angle);
    let wave = if is_sine { (Wave::Sine, complement) } else { (Wave::Cosine, angle) };
    vec![Phasor { factor: term, wave: Some(wave) }]
}

/// The multiple of π that is half a turn away, within (−1, 1].
fn opposite(angle: &RBig) -> RBig {
    if *angle > RBig::ZERO { angle - RBig::ONE } else { angle + RBig::ONE }
}
