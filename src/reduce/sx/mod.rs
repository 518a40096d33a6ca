//! The reduction of Lambda-SX.

mod argument;
mod casts;
mod errors;
mod functions;
mod lists;
mod measurement;
mod published;

use super::rules::vector_space::VECTOR_SPACE;
use super::table::{RuleGroup, Table};
use crate::kernel::sx::types::is_linear_span;
use crate::lang::rule::with_basis;
use crate::lang::switch::{ANY_BODY, ANY_ZERO, LIN_BY_DOMAIN, STRICT_PRODUCT, Switches};
use crate::lang::term::{Basis, Ket, Kind, Term, Type};
pub use measurement::unmeasurable;

pub static TABLE: Table = Table {
    groups: &[
        (RuleGroup::Functions, functions::BETA),
        (RuleGroup::Linearity, functions::LINEARITY),
        (RuleGroup::Conditionals, functions::CONDITIONALS),
        (RuleGroup::Vector, VECTOR_SPACE),
        (RuleGroup::Lists, lists::RULES),
        (RuleGroup::Casts, casts::RULES),
        (RuleGroup::Measurement, measurement::RULES),
        (RuleGroup::Errors, errors::RULES),
    ],
    switched: &[
        (&STRICT_PRODUCT, published::ONLY_BASE_IS_STRICT),
        (&LIN_BY_DOMAIN, published::LINEARITY_BY_TYPE),
        (&ANY_ZERO, published::LITERAL_ZERO),
        // It changes a context rule alone.
        (&ANY_BODY, &[]),
    ],
    may_step,
};

/// Never under λ or in a branch, and in an argument only where the function is strict.
fn may_step(parent: &Term, child: u8, switches: &Switches) -> bool {
    match parent.kind() {
        Kind::Lambda(..) | Kind::Conditional(..) => false,
        Kind::Apply(function, _) if child == 1 => {
            is_strict(function)
                && (switches.is_on(STRICT_PRODUCT.id) || published::has_base_domain(function))
                && (switches.is_on(ANY_BODY.id) || published::has_value_for_body(function))
        }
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
    domain(function).is_some_and(|domain| !is_linear_span(&domain))
}

/// Kets, abstractions, conditionals and 𝟎, under +, · and ⊗.
pub fn is_value(term: &Term) -> bool {
    is_made_of(term, |kind| {
        matches!(kind, Kind::Ket(_) | Kind::Lambda(..) | Kind::Conditional(..) | Kind::Zero)
    })
}

/// Whether all that stands under its +, · and ⊗ passes a test.
fn is_made_of(term: &Term, is_atom: impl Fn(&Kind) -> bool) -> bool {
    let mut pending = vec![term];
    while let Some(term) = pending.pop().map(Term::bare) {
        match term.kind() {
            kind if is_atom(kind) => {}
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
