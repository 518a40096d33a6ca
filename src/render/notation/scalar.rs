//! Scalars.

use dashu_base::BitTest;

use super::Printer;
use crate::lang::scalar::{Formula, Scalar, Wave};
use crate::lang::term::Name;
use crate::render::markup::{Atom, Tone};
use crate::render::sign::{self, Sign};

/// The significant digits of an approximate number on the screen.
const DIGITS: usize = 4;

/// Outside these powers of ten, an approximate number is written with its exponent.
const POSITIONAL: std::ops::RangeInclusive<i32> = -4..=3;

/// A sum of more terms than this may break over lines, so it is never set over a fraction bar.
const SHORT_SUM: usize = 4;

/// The same holds for a number of more than about 60 digits.
const BITS_OF_A_SHORT_NUMBER: usize = 200;

impl Printer<'_> {
    pub fn scalar(&mut self, scalar: &Scalar) {
        self.toned(Tone::Scalar, |printer| printer.formula(&scalar.formula()));
    }

    /// `α·`, before what it scales; for -1 only the minus, which a sum may have written already.
    pub(super) fn coefficient(&mut self, scalar: &Scalar, with_sign: bool) {
        let is_negative = scalar.looks_negative();
        let magnitude = if is_negative { -scalar } else { scalar.clone() };
        if is_negative && with_sign {
            self.put(sign::MINUS);
        }
        if !(is_negative && magnitude.is_exact() && magnitude.is_one()) {
            self.toned(Tone::Scalar, |printer| printer.factor(&magnitude.formula()));
            self.put(sign::SCALING);
        }
    }

    fn factor(&mut self, formula: &Formula) {
        let needed = matches!(formula, Formula::Sum(_) | Formula::Negative(_));
        self.bracketed(needed, |printer| printer.formula(formula));
    }

    fn formula(&mut self, formula: &Formula) {
        match formula {
            Formula::Natural(natural) => self.put(Atom::Digits(natural.to_string())),
            Formula::Approximate(value) => self.approximate(*value),
            Formula::Imaginary => self.imaginary(),
            Formula::Pi => {
                // That is how ASCII spells it.
                self.terms.use_free(&"pi".into(), self.items.len());
                self.put(sign::PI);
            }
            Formula::Root(radicand) => self.root(radicand),
            Formula::Wave(wave, angle) => self.wave(*wave, angle),
            Formula::Unknown(unknown) => {
                let spelling = self.notation.scope.spelling_of_unknown(unknown).cloned();
                self.global(&spelling.unwrap_or_else(|| Name::from(&**unknown.name())));
            }
            Formula::Conjugate(inner) => {
                self.put(Atom::Keyword("conj"));
                self.bracketed(true, |printer| printer.formula(inner));
            }
            Formula::Modulus(inner) => self.between([sign::BAR; 2], |it| it.formula(inner)),
            Formula::Power(base, exponent) => {
                self.formula(base);
                self.put(Atom::Power(*exponent as usize));
            }
            Formula::Product(factors) => self.scalar_product(factors),
            Formula::Quotient(above, below) => self.quotient(above, below),
            Formula::Sum(summands) => self.group(0, |printer| printer.scalar_sum(summands)),
            Formula::Negative(inner) => {
                self.put(sign::MINUS);
                self.factor(inner);
            }
        }
    }

    fn digits(&mut self, pair: [&'static Sign; 2], number: impl ToString) {
        self.between(pair, |printer| printer.put(Atom::Digits(number.to_string())));
    }

    /// With no digit that it does not have: `≈2.688e43` is not padded with zeros.
    fn approximate(&mut self, value: f64) {
        let value = if self.notation.every_digit { value } else { rounded(value) };
        let scientific = format!("{value:e}");
        let parts = scientific.split_once('e').filter(|(_, exponent)| {
            exponent.parse().is_ok_and(|exponent| !POSITIONAL.contains(&exponent))
        });
        self.between([sign::OPEN_APPROXIMATE, sign::CLOSE_APPROXIMATE], |printer| match parts {
            Some((mantissa, exponent)) => {
                printer.put(Atom::Digits(mantissa.into()));
                printer.digits([sign::OPEN_POWER_OF_TEN, sign::CLOSE_POWER_OF_TEN], exponent);
            }
            None => printer.put(Atom::Digits(value.to_string())),
        });
    }

    fn root(&mut self, radicand: &Formula) {
        if !is_short(radicand) {
            self.put(Atom::Keyword("sqrt"));
            return self.bracketed(true, |printer| printer.formula(radicand));
        }
        self.between([sign::OPEN_ROOT, sign::CLOSE_ROOT], |printer| match radicand {
            Formula::Natural(_) => printer.formula(radicand),
            _ => printer
                .between([sign::OPEN_IN_ROOT, sign::CLOSE_IN_ROOT], |it| it.formula(radicand)),
        });
    }

    /// The angle stays on the line: a typeset fraction within a fraction is too small to read.
    fn wave(&mut self, wave: Wave, angle: &Formula) {
        self.put(match wave {
            Wave::Cosine => sign::COSINE,
            Wave::Sine => sign::SINE,
            Wave::Exponential => sign::EXPONENTIAL,
        });
        self.bracketed(true, |printer| {
            let magnitude = match angle {
                Formula::Negative(magnitude) => {
                    printer.put(sign::MINUS);
                    magnitude
                }
                _ => angle,
            };
            match magnitude {
                Formula::Quotient(above, below) => printer.slashed(above, below),
                _ => printer.formula(magnitude),
            }
        });
    }

    /// Where a declaration has taken the name `i`, the number is written as a root.
    fn imaginary(&mut self) {
        let name = Name::from("i");
        if self.locals.contains(&name) || self.notation.scope.meaning(&name).is_some() {
            self.put(Atom::Keyword("sqrt"));
            return self.digits([sign::OPEN, sign::CLOSE], -1);
        }
        self.terms.use_free(&name, self.items.len());
        self.put(sign::IMAGINARY);
    }

    /// `2i√3·a·b`
    fn scalar_product(&mut self, factors: &[Formula]) {
        for (position, factor) in factors.iter().enumerate() {
            match (factors.get(position.wrapping_sub(1)), factor) {
                (None, _) => {}
                (
                    Some(Formula::Natural(_) | Formula::Imaginary),
                    Formula::Pi | Formula::Root(_),
                )
                | (_, Formula::Imaginary) => self.put(sign::JUXTAPOSITION),
                _ => self.put(sign::SCALING),
            }
            self.factor(factor);
        }
    }

    fn scalar_sum(&mut self, summands: &[Formula]) {
        let is_long = length(summands) > SHORT_SUM;
        for (position, summand) in summands.iter().enumerate() {
            let (operator, operand) = match summand {
                Formula::Negative(inner) if position > 0 => (sign::MINUS, &**inner),
                _ => (sign::PLUS, summand),
            };
            if position > 0 && is_long {
                self.operator(operator);
            } else if position > 0 {
                self.spaced(operator);
            }
            self.formula(operand);
        }
    }

    fn slashed(&mut self, above: &Formula, below: &Formula) {
        self.factor(above);
        self.put(sign::OVER);
        self.bracketed(is_compound(below), |printer| printer.formula(below));
    }

    fn quotient(&mut self, above: &Formula, below: &Formula) {
        if !is_short(above) || !is_short(below) {
            return self.slashed(above, below);
        }
        let sides = [
            (sign::OPEN_FRACTION, above, matches!(above, Formula::Sum(_))),
            (sign::FRACTION_BAR, below, is_compound(below)),
        ];
        for (before, side, needs_brackets) in sides {
            self.put(before);
            if needs_brackets {
                let brackets = [sign::OPEN_IN_FRACTION, sign::CLOSE_IN_FRACTION];
                self.between(brackets, |printer| printer.formula(side));
            } else {
                self.formula(side);
            }
        }
        self.put(sign::CLOSE_FRACTION);
    }
}

/// The number of terms, with a wave as long as two.
fn length(summands: &[Formula]) -> usize {
    fn has_wave(formula: &Formula) -> bool {
        match formula {
            Formula::Negative(inner) => has_wave(inner),
            Formula::Product(factors) => factors.iter().any(has_wave),
            _ => matches!(formula, Formula::Wave(..)),
        }
    }
    summands.len() + summands.iter().filter(|summand| has_wave(summand)).count()
}

fn is_compound(divisor: &Formula) -> bool {
    matches!(divisor, Formula::Product(_) | Formula::Sum(_))
}

fn is_short(formula: &Formula) -> bool {
    match formula {
        Formula::Sum(parts) => length(parts) <= SHORT_SUM && parts.iter().all(is_short),
        Formula::Product(parts) => parts.iter().all(is_short),
        Formula::Negative(part) | Formula::Root(part) => is_short(part),
        Formula::Natural(natural) => natural.bit_len() <= BITS_OF_A_SHORT_NUMBER,
        Formula::Quotient(above, below) => is_short(above) && is_short(below),
        _ => true,
    }
}

fn rounded(value: f64) -> f64 {
    format!("{value:.*e}", DIGITS - 1).parse().unwrap_or(value)
}
