//! How a rule looks at its redex.

use std::cell::Cell;

use super::Matched;
use crate::base::limit::{Budget, Limit, Stop};
use crate::base::stack::deep;
use crate::base::stack::leaves;
use crate::lang::diagnostic::Diagnostic;
use crate::lang::scalar::{Scalar, ScalarError};
use crate::lang::term::{Ket, Kind, Path, Term};

/// Why a rule gives no step.
pub enum NoStep {
    /// The term is no redex of the rule.
    Shape,
    /// It would be, but for this part of it.
    Blocked(Term, Obstacle),
    /// It is a redex whose reduct cannot be computed.
    Refused(Diagnostic),
}

#[derive(Clone, Copy)]
pub enum Obstacle {
    Open,
    Reducible,
    NoBaseTerm,
    NoValue,
    NotZero,
}

impl<E: Into<Diagnostic>> From<E> for NoStep {
    fn from(error: E) -> NoStep {
        NoStep::Refused(error.into())
    }
}

/// A rule's side condition.
pub fn require(holds: bool) -> Matched<()> {
    if holds { Ok(()) } else { Err(NoStep::Shape) }
}

/// Sees through names and ascriptions, and remembers the first name that it had to look into: the
/// reader must see that one unfolded before the rule fires.
///
/// A rule takes its redex apart through the view. What it only tests, it tests on [`Term::bare`].
pub struct RedexView<'a> {
    pub budget: &'a Budget,
    /// The address tells one use of a name from another. It is never followed.
    opened: Cell<Option<*const Term>>,
    /// Whether the rule split a sum of more than two summands, which it could have split elsewhere.
    pub(super) has_other_splits: Cell<bool>,
}

impl<'a> RedexView<'a> {
    pub(super) fn new(budget: &'a Budget) -> RedexView<'a> {
        RedexView { budget, opened: Cell::new(None), has_other_splits: Cell::new(false) }
    }

    pub fn kind<'t>(&self, term: &'t Term) -> &'t Kind {
        let term = term.unascribed();
        if matches!(term.kind(), Kind::Defined(_)) && self.opened.get().is_none() {
            self.opened.set(Some(term));
        }
        term.bare().kind()
    }

    /// The body of an abstraction.
    pub fn body<'t>(&self, term: &'t Term) -> Matched<&'t Term> {
        let Kind::Lambda(_, body) = self.kind(term) else { return Err(NoStep::Shape) };
        Ok(body)
    }

    pub fn scaling<'t>(&self, term: &'t Term) -> Matched<(&'t Scalar, &'t Term)> {
        let Kind::Scale(scalar, scaled) = self.kind(term) else { return Err(NoStep::Shape) };
        Ok((scalar, scaled))
    }

    pub fn ket<'t>(&self, term: &'t Term) -> Matched<&'t Ket> {
        let Kind::Ket(ket) = self.kind(term) else { return Err(NoStep::Shape) };
        Ok(ket)
    }

    /// The factors of a tensor, or the term alone.
    pub fn factors<'t>(&self, term: &'t Term) -> Vec<&'t Term> {
        leaves(term, |term| match term.bare().kind() {
            Kind::Tensor(..) if let Kind::Tensor(left, right) = self.kind(term) => {
                Some([left, right])
            }
            _ => None,
        })
    }

    /// `f(r) + f(s)`, where the term is `r + s`.
    pub fn over_sum(&self, term: &Term, linear: impl Fn(Term) -> Term) -> Matched<Term> {
        let Kind::Sum(left, right) = self.kind(term) else { return Err(NoStep::Shape) };
        let is_sum = |half: &Term| matches!(half.bare().kind(), Kind::Sum(..));
        self.has_other_splits.set(is_sum(left) || is_sum(right));
        Ok(Term::sum(linear(left.clone()), linear(right.clone())))
    }

    /// `α·f(r)`, where the term is `α·r`.
    pub fn over_scaling(&self, term: &Term, linear: impl Fn(Term) -> Term) -> Matched<Term> {
        let (scalar, scaled) = self.scaling(term)?;
        Ok(Term::scale(scalar.clone(), linear(scaled.clone())))
    }

    /// 𝟎, where the term is 𝟎.
    pub fn zero(&self, term: &Term) -> Matched<Term> {
        require(matches!(self.kind(term), Kind::Zero)).map(|()| Term::zero())
    }

    /// ↯, where the term is ↯.
    pub fn error(&self, term: &Term) -> Matched<Term> {
        require(matches!(self.kind(term), Kind::Error)).map(|()| Term::error())
    }

    /// `αβ`, within the limit on scalars.
    pub fn product(&self, left: &Scalar, right: &Scalar) -> Matched<Scalar> {
        let (limit, bound) = (Limit::Scalar, self.budget.limits.get(Limit::Scalar));
        left.bounded_product(right, bound).map_err(|error| match error {
            ScalarError::TooLarge { .. } => Stop::Exceeded { limit, bound }.into(),
            error => error.into(),
        })
    }

    /// Where in the redex the first name that was looked into stands.
    pub(super) fn opened_in(&self, redex: &Term) -> Option<Path> {
        fn find(term: &Term, name: *const Term, path: &mut Path) -> bool {
            std::ptr::eq(term, name)
                || term.has_sugar()
                    && (0..).zip(term.children()).any(|(position, child)| {
                        path.push(position);
                        let found = deep(|| find(child, name, path));
                        path.truncate(path.len() - usize::from(!found));
                        found
                    })
        }
        let mut path = Path::new();
        find(redex, self.opened.get()?, &mut path).then_some(path)
    }
}
