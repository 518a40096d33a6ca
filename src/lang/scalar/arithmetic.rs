//! The four operations, conjugation and substitution.

use std::borrow::Borrow;
use std::iter::{Product, Sum, repeat_n};
use std::ops::{Add, AddAssign, Mul, Neg, Sub};
use std::sync::Arc;

use super::monomial::{Monomial, Powers, Unknown};
use super::number::Number;
use super::polynomial::Polynomial;
use super::{Scalar, ScalarError, amplitudes};

impl Scalar {
    pub fn conjugate(&self) -> Self {
        if self.is_zero() { self.clone() } else { Self(Arc::new(self.0.conjugate())) }
    }

    pub fn norm_squared(&self) -> Self {
        self * self.conjugate()
    }

    pub fn divide(&self, divisor: &Self) -> Result<Self, ScalarError> {
        let (mut dividend, mut divisor) = (self.clone(), divisor.clone());
        while let Some(below) = divisor.over_pi()
            && let Some(above) = dividend.over_pi()
        {
            (dividend, divisor) = (above, below);
        }
        let inverse = match divisor.0.constant() {
            Some(number) => number.inverse(),
            None if divisor.is_zero() => return Err(ScalarError::DivisionByZero),
            None => Number::nonzero(divisor.to_float(ScalarError::DivisionByUnknown)?.finv()),
        };
        (dividend * Self::number(inverse)).in_range()
    }

    /// The quotient by π, where that is a factor of every term.
    fn over_pi(&self) -> Option<Self> {
        let term = |(monomial, number): &(Monomial, Number)| {
            Some((monomial.without_factor(&Unknown::pi())?, number.clone()))
        };
        let terms = self.0.terms().iter().map(term).collect::<Option<Vec<_>>>()?;
        (!terms.is_empty()).then(|| Self(Arc::new(Polynomial::new(terms))))
    }

    /// Puts each value for its unknown, all at once. The values given to amplitudes should
    /// satisfy their relation. A pair whose first member is no unknown has no effect.
    pub fn substitute(&self, values: &[(Self, Self)]) -> Self {
        let factor = |(unknown, powers): &(Unknown, Powers)| -> Self {
            let unknown = Self::unknown(unknown.clone());
            let pair = values.iter().find(|(key, _)| *key == unknown);
            let value = pair.map_or(&unknown, |(_, value)| value);
            let conjugate = value.conjugate();
            repeat_n(value, powers.plain as usize)
                .chain(repeat_n(&conjugate, powers.conjugate as usize))
                .product()
        };
        let term = |(monomial, number): &(Monomial, Number)| {
            Self::number(number.clone()) * monomial.factors().iter().map(factor).product::<Self>()
        };
        if self.is_zero() { self.clone() } else { self.0.terms().iter().map(term).sum() }
    }

    fn plus(&self, other: &Self) -> Self {
        let mut is_rounded = !(self.is_exact() && other.is_exact());
        let sum = match (self.is_zero(), other.is_zero()) {
            (true, _) => other.clone(),
            (_, true) => self.clone(),
            _ => {
                let sum = Self(Arc::new(self.0.add(&other.0)));
                is_rounded |= self.0.cancels_by_rounding(&other.0, &sum.0);
                sum
            }
        };
        if is_rounded && sum.is_exact() { sum.rounded() } else { sum }
    }

    fn minus(&self, other: &Self) -> Self {
        self.plus(&-other)
    }

    fn times(&self, other: &Self) -> Self {
        if let Some(zero) =
            [self, other].into_iter().filter(|own| own.is_zero()).min_by_key(|own| !own.is_exact())
        {
            return zero.clone();
        }
        self.marked_product(other, self.0.multiply(&other.0))
    }

    /// The product in normal form, with its mark even where the approximate terms have cancelled.
    pub(super) fn marked_product(&self, other: &Self, product: Polynomial) -> Self {
        let product = Self(Arc::new(amplitudes::normalise(product)));
        let has_lost_its_mark = !(self.is_exact() && other.is_exact()) && product.is_exact();
        if has_lost_its_mark { product.rounded() } else { product }
    }
}

/// Implements an operator for every mix of owned and borrowed operands.
macro_rules! operator {
    ($trait:ident, $method:ident, $operation:ident) => {
        operator!($trait, $method, $operation, Scalar, Scalar);
        operator!($trait, $method, $operation, Scalar, &Scalar);
        operator!($trait, $method, $operation, &Scalar, Scalar);
        operator!($trait, $method, $operation, &Scalar, &Scalar);
    };
    ($trait:ident, $method:ident, $operation:ident, $left:ty, $right:ty) => {
        impl $trait<$right> for $left {
            type Output = Scalar;

            fn $method(self, other: $right) -> Scalar {
                self.$operation(&other)
            }
        }
    };
}

operator!(Add, add, plus);
operator!(Sub, sub, minus);
operator!(Mul, mul, times);

impl AddAssign<&Scalar> for Scalar {
    fn add_assign(&mut self, other: &Scalar) {
        *self = self.plus(other);
    }
}

impl Neg for &Scalar {
    type Output = Scalar;

    fn neg(self) -> Scalar {
        if self.is_zero() { self.clone() } else { Scalar(Arc::new(self.0.map(Number::negate))) }
    }
}

impl Neg for Scalar {
    type Output = Self;

    fn neg(self) -> Self {
        -&self
    }
}

impl<Item: Borrow<Scalar>> Sum<Item> for Scalar {
    fn sum<Items: Iterator<Item = Item>>(items: Items) -> Self {
        items.fold(Self::zero(), |sum, item| sum.plus(item.borrow()))
    }
}

impl<Item: Borrow<Scalar>> Product<Item> for Scalar {
    fn product<Items: Iterator<Item = Item>>(items: Items) -> Self {
        items.fold(Self::one(), |product, item| product.times(item.borrow()))
    }
}
