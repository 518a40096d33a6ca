//! The relation Σ|aₖ|² = 1 between the amplitudes of one declaration.
//!
//! The relations of different declarations share no unknown, so together they are a Gröbner basis:
//! eliminating the squared modulus of each last amplitude leaves a unique normal form.

use super::monomial::{Monomial, Powers, Unknown, UnknownKind};
use super::number::Number;
use super::polynomial::Polynomial;

/// The search for a shorter form looks at no polynomial with more terms than this.
const MAX_SEARCHED_TERMS: u64 = 128;

pub fn normalise(mut polynomial: Polynomial) -> Polynomial {
    while let Some(amplitude) = reducible(&polynomial) {
        polynomial = eliminate(polynomial, &amplitude);
    }
    polynomial
}

/// An upper bound on the number of terms that the normal form of this monomial has.
pub fn normal_terms(monomial: &Monomial) -> u64 {
    let unknowns = monomial.factors().iter().map(|(unknown, _)| unknown);
    unknowns
        .filter(|unknown| unknown.is_last_amplitude())
        .map(|amplitude| eliminated_terms(monomial, amplitude))
        .fold(1, u64::saturating_mul)
}

/// The shortest equal polynomial that a bounded search finds: |b|² for 1 − |a|².
pub fn shorten(polynomial: &Polynomial) -> Polynomial {
    let mut best = polynomial.clone();
    while (2..=MAX_SEARCHED_TERMS).contains(&(best.terms().len() as u64))
        && let Some(better) = neighbours(&best).min_by_key(length)
        && length(&better) < length(&best)
    {
        best = better;
    }
    best
}

fn length(polynomial: &Polynomial) -> (usize, usize) {
    let terms = polynomial.terms();
    let negative = |term: &&(Monomial, Number)| term.1.is_negative();
    (terms.len(), terms.iter().filter(negative).count())
}

/// The results of using a relation, either on one term or to eliminate one squared modulus.
fn neighbours(polynomial: &Polynomial) -> impl Iterator<Item = Polynomial> {
    let unknowns = polynomial.unknowns().into_iter();
    let amplitudes = unknowns.filter(|unknown| unknown.kind() == UnknownKind::Amplitude);
    amplitudes.flat_map(move |amplitude| {
        let terms = polynomial.terms().iter();
        let expanded = terms
            .clone()
            .map(|(monomial, _)| eliminated_terms(monomial, amplitude))
            .fold(0, u64::saturating_add);
        let everywhere =
            (expanded <= 8 * MAX_SEARCHED_TERMS).then(|| eliminate(polynomial.clone(), amplitude));
        let once = terms
            .filter(|(monomial, _)| monomial.moduli(amplitude) > 0)
            .map(move |(monomial, _)| rewrite(polynomial, amplitude, |other| other == monomial));
        everywhere.into_iter().chain(once)
    })
}

fn reducible(polynomial: &Polynomial) -> Option<Unknown> {
    let squared = polynomial.factors().filter(|(_, powers)| powers.moduli() > 0);
    squared.map(|(unknown, _)| unknown).find(|unknown| unknown.is_last_amplitude()).cloned()
}

/// Replaces every |amplitude|² by 1 minus the squared moduli of the others.
fn eliminate(mut polynomial: Polynomial, amplitude: &Unknown) -> Polynomial {
    let divisible = |term: &(Monomial, Number)| term.0.moduli(amplitude) > 0;
    while polynomial.terms().iter().any(divisible) {
        polynomial = rewrite(&polynomial, amplitude, |_| true);
    }
    polynomial
}

/// Replaces one |amplitude|² in each chosen term that has one.
fn rewrite(
    polynomial: &Polynomial,
    amplitude: &Unknown,
    chosen: impl Fn(&Monomial) -> bool,
) -> Polynomial {
    let mut terms = Vec::new();
    for (monomial, number) in polynomial.terms() {
        if chosen(monomial)
            && let Some(quotient) = monomial.without_modulus(amplitude)
        {
            for other in amplitude.siblings().filter(|other| other != amplitude) {
                let modulus = Monomial::new([(other, Powers::SQUARED_MODULUS)]);
                terms.push((quotient.multiply(&modulus), number.negate()));
            }
            terms.push((quotient, number.clone()));
        } else {
            terms.push((monomial.clone(), number.clone()));
        }
    }
    Polynomial::new(terms)
}

/// With n amplitudes, the k-th power of a squared modulus expands to C(k + n − 1, k) terms.
fn eliminated_terms(monomial: &Monomial, amplitude: &Unknown) -> u64 {
    let power = u64::from(monomial.moduli(amplitude));
    (1..amplitude.siblings().len() as u64)
        .try_fold(1u64, |count, step| Some(count.checked_mul(power + step)? / step))
        .unwrap_or(u64::MAX)
}
