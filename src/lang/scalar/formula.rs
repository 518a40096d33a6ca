//! How a person would write a scalar, as a tree that each notation can print.

use dashu_base::{Sign, UnsignedAbs};
use dashu_int::UBig;
use dashu_ratio::RBig;

use super::monomial::{Monomial, Powers, Unknown, UnknownKind};
use super::number::Number;
use super::quotient::Quotient;
use super::surd::{Surd, common_denominator, content};
use super::waves::{self, Phasor};
use super::{Scalar, amplitudes};

/// The printer adds brackets by precedence.
#[derive(Clone, Debug, PartialEq)]
pub enum Formula {
    Natural(UBig),
    /// Never negative, with all its digits. It is infinite only for a scalar that is out of range.
    Approximate(f64),
    Imaginary,
    Pi,
    Root(Box<Formula>),
    Wave(Wave, Box<Formula>),
    Unknown(Unknown),
    Conjugate(Box<Formula>),
    /// Occurs only under an even power.
    Modulus(Box<Formula>),
    Power(Box<Formula>, u32),
    /// Two factors or more: a number, `i`, roots, a wave, then the unknowns.
    Product(Vec<Formula>),
    Quotient(Box<Formula>, Box<Formula>),
    /// Two summands or more; a `Negative` one is subtracted.
    Sum(Vec<Formula>),
    /// Occurs only at the top or as a summand, and never directly around a sum.
    Negative(Box<Formula>),
}

/// A function of an angle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Wave {
    Cosine,
    Sine,
    Exponential,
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
        Number::Surd(own) => surd(own),
        Number::Quotient(own) => quotient(own),
        _ => approximate(number),
    };
    fraction.above.extend(monomial.factors().iter().flat_map(powers));
    fraction
}

fn powers((unknown, powers): &(Unknown, Powers)) -> impl Iterator<Item = Formula> {
    let name = || match unknown.kind() {
        UnknownKind::Pi => Formula::Pi,
        _ => Formula::Unknown(unknown.clone()),
    };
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

/// With its nested root above the bar or below it, whichever leaves fewer terms.
fn quotient(Quotient { above, radicand, below }: &Quotient) -> Fraction {
    let root = (!radicand.is_one()).then(|| Formula::Root(surd(radicand).into_formula().into()));
    let length = |own: &Surd| waves::phasors(own).len();
    let lowered = match below == radicand {
        true => Some(above.clone()),
        false if below.is_one() => {
            let product = above.multiply(radicand);
            product.filter(|own| {
                own.terms().len() <= 4 * above.terms().len() && length(own) < length(above)
            })
        }
        false => None,
    };
    if let Some(lowered) = lowered {
        let mut fraction = surd(&lowered);
        fraction.below.extend(root);
        return fraction;
    }
    // The divisor is written with whole coefficients that have no common factor.
    let factor = RBig::ONE / content(waves::phasors(below).iter().map(|phasor| &phasor.factor));
    let mut fraction = surd(&above.scale(&factor));
    fraction.above.extend(root);
    if !below.is_one() {
        let divisor = surd(&below.scale(&factor));
        fraction.negative ^= divisor.negative;
        fraction.below.extend(divisor.above);
        fraction.above.extend(divisor.below);
    }
    fraction
}

/// Over the least common denominator; a root common to all terms moves there if it divides it.
fn surd(surd: &Surd) -> Fraction {
    let terms = waves::phasors(surd);
    let denominator = common_denominator(terms.iter().map(|term| &term.factor));
    let lowered = (terms.first().map(|term| &term.factor.0.radicand))
        .filter(|&root| terms.iter().all(|other| other.factor.0.radicand == *root))
        .filter(|&root| (&denominator % root).is_zero())
        .map_or(UBig::ONE, UBig::clone);
    let below = factors(&denominator / &lowered, false, lowered.clone());
    let fraction = |Phasor { factor: (radical, coefficient), wave }: &Phasor| {
        let natural = (coefficient * &denominator).numerator().unsigned_abs();
        let mut above = factors(natural, radical.is_imaginary(), &radical.radicand / &lowered);
        above.extend(wave.as_ref().map(|(wave, multiple)| of_angle(*wave, multiple)));
        Fraction { negative: coefficient.sign() == Sign::Negative, above, below: below.clone() }
    };
    let mut fractions: Vec<Fraction> = terms.iter().map(fraction).collect();
    if !terms.iter().any(|term| term.factor.0.is_imaginary()) {
        lead_with_positive(&mut fractions);
    }
    Fraction::sum(fractions)
}

/// `cos(3π/8)`, `exp(-iπ/8)`.
fn of_angle(wave: Wave, multiple_of_pi: &RBig) -> Formula {
    let natural = multiple_of_pi.numerator().unsigned_abs();
    let mut above = factors(natural, wave == Wave::Exponential, UBig::ONE);
    above.push(Formula::Pi);
    let below = factors(multiple_of_pi.denominator().clone(), false, UBig::ONE);
    let angle = Fraction { negative: multiple_of_pi.sign() == Sign::Negative, above, below };
    Formula::Wave(wave, angle.into_formula().into())
}

/// The factors of `natural·i·√radicand` that are not 1.
fn factors(natural: UBig, imaginary: bool, radicand: UBig) -> Vec<Formula> {
    let factors = [
        (!natural.is_one()).then_some(Formula::Natural(natural)),
        imaginary.then_some(Formula::Imaginary),
        (!radicand.is_one()).then(|| Formula::Root(Formula::Natural(radicand).into())),
    ];
    factors.into_iter().flatten().collect()
}
