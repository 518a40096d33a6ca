//! The reduction of Lambda-SX.

mod argument;
mod casts;
mod errors;
mod functions;
mod lists;
mod measurement;

use std::sync::LazyLock;

use crate::kernel::sx::types::is_span;
use crate::lang::rule::with_basis;
use crate::lang::term::{Basis, Ket, Kind, Term, Type};
use crate::reduce::rewrite::vector_space::*;
use crate::reduce::rewrite::{Rewrite, Rewriting, Strategy};
pub use measurement::unmeasurable;

pub static REDUCTION: LazyLock<Rewriting> = LazyLock::new(|| {
    let groups = [functions::RULES, VECTOR_SPACE, lists::RULES, casts::RULES, measurement::RULES];
    Rewriting::new(Strategy::Innermost(may_step), groups.into_iter().flatten())
        .overridden_by(errors::RULES)
});

const VECTOR_SPACE: &[Rewrite] =
    &[ZERO, ONE, SCALAR_0, ZERO_ARG, ASSOC, DIST, FACT, FACT_1, FACT_2];

/// Whether steps happen in this child: never under λ or in a branch, and in an argument only where
/// the function is strict.
fn may_step(parent: &Term, child: u8) -> bool {
    match parent.kind() {
        Kind::Lambda(..) | Kind::Conditional(..) => false,
        Kind::Apply(function, _) => child == 0 || is_strict(function),
        _ => true,
    }
}

/// The domain of a conditional or an abstraction.
fn domain(function: &Term) -> Option<Type> {
    match function.bare().kind() {
        Kind::Conditional(basis, ..) => Some(Type::atom(basis.clone())),
        Kind::Lambda(binder, _) => binder.annotation.domain().cloned(),
        _ => None,
    }
}

/// A strict function has its argument reduced, and distributes over it.
fn is_strict(function: &Term) -> bool {
    domain(function).is_some_and(|domain| !is_span(&domain))
}

/// Kets, abstractions, conditionals and 𝟎, under +, · and ⊗.
pub fn is_value(term: &Term) -> bool {
    let mut pending = vec![term];
    while let Some(term) = pending.pop().map(Term::bare) {
        match term.kind() {
            Kind::Ket(_) | Kind::Lambda(..) | Kind::Conditional(..) | Kind::Zero => {}
            Kind::Sum(..) | Kind::Scale(..) | Kind::Tensor(..) => pending.extend(term.children()),
            _ => return false,
        }
    }
    true
}

fn as_ket(term: &Term) -> Option<&Ket> {
    let Kind::Ket(ket) = term.bare().kind() else { return None };
    Some(ket)
}

/// Whether a `basis` statement brought it.
fn is_declared(basis: &Basis) -> bool {
    !basis.is_computational() && !basis.is_hadamard()
}

/// `α·f(k₁) + β·f(k₂)`, where the ket is `α·k₁ + β·k₂` in the basis. A zero summand is left out.
fn in_basis(ket: &Ket, basis: &Basis, around: impl Fn(Term) -> Term) -> Term {
    let parts = basis.coordinates_of(ket).into_iter().zip(basis.kets());
    let parts = parts.filter(|(coordinate, _)| !coordinate.is_zero());
    Term::sum_of(parts.map(|(coordinate, own)| Term::weighted(coordinate, around(Term::ket(own)))))
}
