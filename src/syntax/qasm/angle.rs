//! The numbers of OpenQASM. A rational multiple of π stays exact.

use std::f64::consts::PI;
use std::fmt;

use dashu_base::{Abs, BitTest, UnsignedAbs};
use dashu_int::IBig;
use dashu_ratio::RBig;

/// A fraction with more bits than this is taken as a floating-point number.
const MOST_BITS: usize = 256;

#[derive(Clone, Debug)]
pub enum Angle {
    Rational(RBig),
    TimesPi(RBig),
    Float(f64),
}

#[derive(Clone, Copy, Debug)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
}

impl Angle {
    pub fn whole(number: i64) -> Angle {
        Angle::Rational(number.into())
    }

    pub fn pi_times(number: i64) -> Angle {
        Angle::TimesPi(number.into())
    }

    pub fn literal(text: &str) -> Option<Angle> {
        let text = text.replace('_', "");
        let float: f64 = text.parse().ok()?;
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((&text, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let exponent = exponent.parse::<i8>().ok().filter(|_| mantissa.len() < 64);
        let Some(exponent) = exponent else { return Some(Angle::Float(float)) };
        let digits = Angle::Rational([whole, fraction].concat().parse::<IBig>().ok()?.into());
        let shift = Angle::whole(i64::from(exponent) - fraction.len() as i64);
        Some(digits.with(Arithmetic::Multiply, &Angle::whole(10).with(Arithmetic::Power, &shift)))
    }

    pub fn to_float(&self) -> f64 {
        match self {
            Angle::Rational(number) => number.to_f64().value(),
            Angle::TimesPi(factor) => factor.to_f64().value() * PI,
            Angle::Float(number) => *number,
        }
    }

    pub fn to_whole(&self) -> Option<i64> {
        let Angle::Rational(number) = self else { return None };
        number.numerator().try_into().ok().filter(|_| number.denominator().is_one())
    }

    fn is_zero(&self) -> bool {
        matches!(self, Angle::Rational(number) | Angle::TimesPi(number) if number.is_zero())
    }

    pub fn with(&self, operation: Arithmetic, other: &Angle) -> Angle {
        let is_small = |angle: &Angle| match angle {
            Angle::Rational(number) | Angle::TimesPi(number) => {
                number.numerator().bit_len() + number.denominator().bit_len() <= MOST_BITS
            }
            Angle::Float(_) => true,
        };
        self.exactly(operation, other).filter(is_small).unwrap_or_else(|| {
            let (left, right) = (self.to_float(), other.to_float());
            Angle::Float(match operation {
                Arithmetic::Add => left + right,
                Arithmetic::Subtract => left - right,
                Arithmetic::Multiply => left * right,
                Arithmetic::Divide => left / right,
                Arithmetic::Power => left.powf(right),
            })
        })
    }

    fn exactly(&self, operation: Arithmetic, other: &Angle) -> Option<Angle> {
        use {Angle::*, Arithmetic::*};
        Some(match (self, operation, other) {
            (_, Subtract, _) => self.with(Add, &Angle::whole(-1).with(Multiply, other)),
            (_, Add, _) if other.is_zero() => self.clone(),
            (_, Add, _) if self.is_zero() => other.clone(),
            (_, Divide, _) if other.is_zero() => return None,
            (Rational(a), Add, Rational(b)) => Rational(a + b),
            (TimesPi(a), Add, TimesPi(b)) => TimesPi(a + b),
            (Rational(a), Multiply, Rational(b)) => Rational(a * b),
            (Rational(a), Multiply, TimesPi(b)) | (TimesPi(a), Multiply, Rational(b)) => {
                TimesPi(a * b)
            }
            (Rational(a), Divide, Rational(b)) | (TimesPi(a), Divide, TimesPi(b)) => {
                Rational(a / b)
            }
            (TimesPi(a), Divide, Rational(b)) => TimesPi(a / b),
            (Rational(base), Power, _) => {
                let exponent = i8::try_from(other.to_whole()?).ok()?;
                let power = (0..exponent.unsigned_abs()).fold(RBig::ONE, |power, _| power * base);
                return if exponent < 0 {
                    Angle::whole(1).exactly(Divide, &Rational(power))
                } else {
                    Some(Rational(power))
                };
            }
            _ => return None,
        })
    }
}

/// As lamket reads it.
impl fmt::Display for Angle {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            _ if self.is_zero() => write!(out, "0"),
            Angle::TimesPi(factor) => {
                let (above, below) = (factor.numerator().unsigned_abs(), factor.denominator());
                let sign = if factor.clone().abs() == *factor { "" } else { "-" };
                let times = if above.is_one() { String::new() } else { format!("{above}*") };
                let over = if below.is_one() { String::new() } else { format!("/{below}") };
                write!(out, "{sign}{times}pi{over}")
            }
            _ => write!(out, "approx({})", self.to_float()),
        }
    }
}
