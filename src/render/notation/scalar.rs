//! Scalars.

use super::Printer;
use crate::lang::scalar::{Formula, Scalar};
use crate::lang::term::Name;
use crate::render::markup::{Atom, Tone};
use crate::render::sign::{self, Sign};

/// The significant digits of an approximate number on the screen.
const DIGITS: usize = 4;

/// A sum of more terms than this may break over lines, so it is never set over a fraction bar.
const SHORT_SUM: usize = 4;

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
            Formula::Approximate(value) => {
                let digits = if self.notation.every_digit { *value } else { rounded(*value) };
                self.digits([sign::OPEN_APPROXIMATE, sign::CLOSE_APPROXIMATE], digits);
            }
            Formula::Imaginary => self.imaginary(),
            Formula::Root(radicand) => self.digits([sign::OPEN_ROOT, sign::CLOSE_ROOT], radicand),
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
            match factor {
                _ if position == 0 => {}
                Formula::Imaginary | Formula::Root(_) => self.put(sign::JUXTAPOSITION),
                _ => self.put(sign::SCALING),
            }
            self.factor(factor);
        }
    }

    fn scalar_sum(&mut self, summands: &[Formula]) {
        for (position, summand) in summands.iter().enumerate() {
            let (operator, operand) = match summand {
                Formula::Negative(inner) if position > 0 => (sign::MINUS, &**inner),
                _ => (sign::PLUS, summand),
            };
            if position > 0 && summands.len() > SHORT_SUM {
                self.operator(operator);
            } else if position > 0 {
                self.space();
                self.put(operator);
                self.space();
            }
            self.formula(operand);
        }
    }

    fn quotient(&mut self, above: &Formula, below: &Formula) {
        let is_compound = matches!(below, Formula::Product(_));
        if !is_short(above) {
            self.factor(above);
            self.put(sign::OVER);
            return self.bracketed(is_compound, |printer| printer.formula(below));
        }
        let sides = [
            (sign::OPEN_FRACTION, above, matches!(above, Formula::Sum(_))),
            (sign::FRACTION_BAR, below, is_compound),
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

fn is_short(formula: &Formula) -> bool {
    match formula {
        Formula::Sum(parts) => parts.len() <= SHORT_SUM && parts.iter().all(is_short),
        Formula::Product(parts) => parts.iter().all(is_short),
        Formula::Negative(part) | Formula::Quotient(part, _) => is_short(part),
        _ => true,
    }
}

fn rounded(value: f64) -> f64 {
    format!("{value:.*e}", DIGITS - 1).parse().unwrap_or(value)
}
