//! How a person would write a scalar, as a tree that each notation can print.

use dashu_base::{Gcd, Sign, UnsignedAbs};
use dashu_int::UBig;
use dashu_ratio::RBig;

use super::monomial::{Monomial, Powers, Unknown};
use super::number::Number;
use super::radical::Radical;
use super::surd::Surd;
use super::{Scalar, amplitudes};

/// The printer adds brackets by precedence.
#[derive(Clone, Debug, PartialEq)]
pub enum Formula {
    Natural(UBig),
    /// Never negative, with all its digits. It is infinite only for a scalar that is out of range.
    Approximate(f64),
    Imaginary,
    Root(UBig),
    Unknown(Unknown),
    Conjugate(Box<Formula>),
    /// Occurs only under an even power.
    Modulus(Box<Formula>),
    Power(Box<Formula>, u32),
    /// Two factors or more: a number, `i`, a root, then the unknowns.
    Product(Vec<Formula>),
    Quotient(Box<Formula>, Box<Formula>),
    /// Two summands or more; a `Negative` one is subtracted.
    Sum(Vec<Formula>),
    /// Occurs only at the top or as a summand, and never directly around a sum.
    Negative(Box<Formula>),
}

impl Scalar {
    pub fn formula(&self) -> Formula {
        if self.is_rounded_zero() {
            return Formula::Approximate(0.0);
        }
        let written = amplitudes::shorten(&self.0);
        let mut terms: Vec<Fraction> = written.terms().iter().map(term).collect();
        if written.constant().is_none() {
            lead_with_positive(&mut terms);
        }
        Fraction::sum(terms).into_formula()
    }

    /// Whether the written form starts with a minus, so that a sum should subtract its negation.
    pub fn looks_negative(&self) -> bool {
        match self.formula() {
            Formula::Sum(summands) => matches!(summands.first(), Some(Formula::Negative(_))),
            formula => matches!(formula, Formula::Negative(_)),
        }
    }
}

/// A signed quotient of two products.
#[derive(Default)]
struct Fraction {
    negative: bool,
    above: Vec<Formula>,
    below: Vec<Formula>,
}

impl Fraction {
    /// The sum, over one denominator if all the terms have the same.
    fn sum(mut terms: Vec<Self>) -> Self {
        let Some(first) = terms.first() else {
            return Self::whole(Formula::Natural(UBig::ZERO));
        };
        if terms.len() == 1 {
            return terms.swap_remove(0);
        }
        let shared = terms.iter().all(|term| term.below == first.below);
        let below = if shared { first.below.clone() } else { vec![] };
        let negative = !below.is_empty() && terms.iter().all(|term| term.negative);
        let summands = terms.into_iter().flat_map(|mut term| {
            term.negative ^= negative;
            if shared {
                term.below.clear();
            }
            term.into_summands()
        });
        Self { negative, above: vec![Formula::Sum(summands.collect())], below }
    }

    fn whole(formula: Formula) -> Self {
        Self { above: vec![formula], ..Self::default() }
    }

    fn into_summands(self) -> Vec<Formula> {
        match self.into_formula() {
            Formula::Sum(summands) => summands,
            formula => vec![formula],
        }
    }

    fn into_formula(self) -> Formula {
        let mut formula = product(self.above);
        if !self.below.is_empty() {
            formula = Formula::Quotient(formula.into(), product(self.below).into());
        }
        if self.negative { negative(formula) } else { formula }
    }
}

fn negative(formula: Formula) -> Formula {
    match formula {
        Formula::Negative(inner) => *inner,
        Formula::Sum(summands) => Formula::Sum(summands.into_iter().map(negative).collect()),
        formula => Formula::Negative(formula.into()),
    }
}

fn product(mut factors: Vec<Formula>) -> Formula {
    if factors.len() > 1 {
        return Formula::Product(factors);
    }
    factors.pop().unwrap_or(Formula::Natural(UBig::ONE))
}

/// `√2 - 1` reads better than `-1 + √2`.
fn lead_with_positive(terms: &mut [Fraction]) {
    if let Some(position) = terms.iter().position(|term| !term.negative) {
        terms[..=position].rotate_right(1);
    }
}

fn term((monomial, number): &(Monomial, Number)) -> Fraction {
    let mut fraction = match number {
        Number::Exact(surd) => exact(surd),
        _ => approximate(number),
    };
    fraction.above.extend(monomial.factors().iter().flat_map(powers));
    fraction
}

fn powers((unknown, powers): &(Unknown, Powers)) -> impl Iterator<Item = Formula> {
    let name = || Formula::Unknown(unknown.clone());
    let rest = powers.without_moduli(powers.moduli());
    [
        (name(), rest.plain),
        (Formula::Conjugate(name().into()), rest.conjugate),
        (Formula::Modulus(name().into()), powers.moduli().saturating_mul(2)),
    ]
    .into_iter()
    .filter_map(|(base, exponent)| match exponent {
        0 => None,
        1 => Some(base),
        _ => Some(Formula::Power(base.into(), exponent)),
    })
}

fn approximate(number: &Number) -> Fraction {
    let value = number.to_complex();
    let parts = [(value.re, None), (value.im, Some(Formula::Imaginary))];
    let terms = parts.into_iter().filter(|(part, _)| *part != 0.0);
    let terms = terms.map(|(part, unit)| Fraction {
        negative: part < 0.0,
        above: [Formula::Approximate(part.abs())].into_iter().chain(unit).collect(),
        below: vec![],
    });
    Fraction::sum(terms.collect())
}

/// Over the least common denominator; a root common to all terms moves there if it divides it.
fn exact(surd: &Surd) -> Fraction {
    let terms = surd.terms();
    let denominator = terms.iter().fold(UBig::ONE, |multiple, (_, coefficient)| {
        coefficient.denominator() / (&multiple).gcd(coefficient.denominator()) * multiple
    });
    let lowered = terms
        .first()
        .map(|(radical, _)| &radical.radicand)
        .filter(|&root| terms.iter().all(|(other, _)| other.radicand == *root))
        .filter(|&root| (&denominator % root).is_zero())
        .map_or(UBig::ONE, UBig::clone);
    let below = factors(&denominator / &lowered, false, lowered.clone());
    let fraction = |(radical, coefficient): &(Radical, RBig)| {
        let natural = (coefficient * &denominator).numerator().unsigned_abs();
        Fraction {
            negative: coefficient.sign() == Sign::Negative,
            above: factors(natural, radical.imaginary, &radical.radicand / &lowered),
            below: below.clone(),
        }
    };
    let mut fractions: Vec<Fraction> = terms.iter().map(fraction).collect();
    if surd.is_real() {
        lead_with_positive(&mut fractions);
    }
    Fraction::sum(fractions)
}

/// The factors of `natural·i·√radicand` that are not 1.
fn factors(natural: UBig, imaginary: bool, radicand: UBig) -> Vec<Formula> {
    let factors = [
        (!natural.is_one()).then_some(Formula::Natural(natural)),
        imaginary.then_some(Formula::Imaginary),
        (!radicand.is_one()).then_some(Formula::Root(radicand)),
    ];
    factors.into_iter().flatten().collect()
}
