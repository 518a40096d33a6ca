//! Polynomials in the unknowns and their conjugates, with no relation between them.

use std::collections::BTreeSet;

use smallvec::smallvec;

use super::monomial::{Monomial, Powers, Unknown};
use super::number::Number;
use super::sparse::{Sparse, canonical};

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Polynomial(Sparse<Monomial, Number>);

impl Polynomial {
    pub fn new(terms: impl IntoIterator<Item = (Monomial, Number)>) -> Self {
        Self(canonical(terms, Number::add, Number::is_zero))
    }

    pub fn term(monomial: Monomial, coefficient: Number) -> Self {
        if coefficient.is_zero() {
            return Self::default();
        }
        Self(smallvec![(monomial, coefficient)])
    }

    pub fn terms(&self) -> &[(Monomial, Number)] {
        &self.0
    }

    /// The value, if it is a number other than zero.
    pub fn constant(&self) -> Option<&Number> {
        match self.terms() {
            [(monomial, number)] if monomial.is_one() => Some(number),
            _ => None,
        }
    }

    /// The factors of all its monomials.
    pub fn factors(&self) -> impl Iterator<Item = &(Unknown, Powers)> {
        self.0.iter().flat_map(|(monomial, _)| monomial.factors())
    }

    pub fn unknowns(&self) -> BTreeSet<&Unknown> {
        self.factors().map(|(unknown, _)| unknown).collect()
    }

    pub fn add(&self, other: &Self) -> Self {
        match (self.constant(), other.constant()) {
            (Some(left), Some(right)) => Self::term(Monomial::default(), left.add(right)),
            _ => Self::new(self.0.iter().chain(&other.0).cloned()),
        }
    }

    /// Whether a term is missing from the sum of the two only because it was rounded away, as when
    /// two unlike roots differ by less than the tolerance.
    pub fn cancels_by_rounding(&self, other: &Self, sum: &Self) -> bool {
        let find = |own: &Self, monomial| own.0.binary_search_by(|term| term.0.cmp(monomial)).ok();
        self.0.iter().any(|(monomial, number)| {
            find(sum, monomial).is_none()
                && find(other, monomial).is_some_and(|at| other.0[at].1 != number.negate())
        })
    }

    pub fn multiply(&self, other: &Self) -> Self {
        if let (Some(left), Some(right)) = (self.constant(), other.constant()) {
            return Self::term(Monomial::default(), left.multiply(right));
        }
        Self::new(self.0.iter().flat_map(|left| {
            let terms = other.0.iter();
            terms.map(|right| (left.0.multiply(&right.0), left.1.multiply(&right.1)))
        }))
    }

    /// Changes each coefficient to another that is not zero.
    pub fn map(&self, change: impl Fn(&Number) -> Number) -> Self {
        let terms = self.0.iter();
        Self(terms.map(|term| (term.0.clone(), change(&term.1))).collect())
    }

    pub fn conjugate(&self) -> Self {
        let terms = self.0.iter();
        Self::new(terms.map(|(monomial, number)| (monomial.conjugate(), number.conjugate())))
    }
}
