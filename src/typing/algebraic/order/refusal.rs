//! Why no chain was found, and whether it is certain that there is none.

use super::Order;
use crate::base::stack::deep;
use crate::lang::diagnostic::{Cause, Diagnostic, Text, text};
use crate::lang::term::{Type, TypeKind};
use crate::typing::algebraic::{SumTyping, is_unit, type_weight};

const POWERS_OF_BELOW: &str = "⊑ adds summands of weight 0, instantiates `forall`, and moves weight \
                               between summands; it never drops a summand, changes a domain, or \
                               generalises a free variable";

impl Order<'_> {
    pub(super) fn refusal(self, from: &Type, to: &Type) -> Diagnostic {
        let weights = type_weight(from).ok().zip(type_weight(to).ok());
        let weights = weights.filter(|(one, other)| one != other);
        let weights = weights.map(|(one, other)| text![&one, " and ", &other]);
        let has_order = self.algebra.has_order();
        let (is_certain, reason) = match weights {
            _ if has_order && !self.may_keep(from, to) => (true, POWERS_OF_BELOW.into()),
            // The paper lets `below_fact` take its term from any context at all.
            Some(weights) if has_order => (
                false,
                text![
                    "their weights are ",
                    weights,
                    "; only a term that has types of different weights joins such types, and the \
                 assumptions gave none"
                ],
            ),
            None if has_order => (false, POWERS_OF_BELOW.into()),
            Some(weights) => (true, text!["every link keeps the weight, and theirs are ", weights]),
            // The search does not try every way to share a sum among general variables.
            None => {
                let is_sure = self.algebra.family != SumTyping::Vectorial || from.is_classical();
                (is_sure, self.powers(from, to))
            }
        };
        let (cause, verdict) = match is_certain {
            true => (Cause::Underivable, "no chain leads"),
            false => (Cause::NotFound, "found no chain"),
        };
        Diagnostic::new(cause, text![verdict, " from ", from, " to ", to]).note(reason)
    }

    /// No link of ⊑ drops a summand, or changes a free variable or a domain that no ∀ reaches. So
    /// each summand of the lower type must still be recognisable in the upper one.
    fn may_keep(self, lower: &Type, upper: &Type) -> bool {
        let (lower, upper) = (self.algebra.combination(lower), self.algebra.combination(upper));
        let may_become = |one: &Type, other: &Type| match (body(one).kind(), body(other).kind()) {
            (TypeKind::Bound(..), _) => true,
            (TypeKind::Arrow(domain, one), TypeKind::Arrow(own, other)) => {
                (domain.loose() > 0 || self.algebra.equivalent(domain, own))
                    && deep(|| self.may_keep(one, other))
            }
            _ => body(one) == body(other),
        };
        // Comparing every pair can be long, and a search that is interrupted is sure of nothing.
        lower.iter().all(|(_, one)| {
            self.env.budget.proceed().is_err()
                || upper.weight_of(one).is_some()
                || upper.iter().any(|(_, other)| may_become(one, other))
        })
    }

    /// What a chain of the ∀ rules can do, as far as it bears on these two types.
    fn powers(self, from: &Type, to: &Type) -> Text {
        let is_sum = |ty: &Type| !is_unit(&self.algebra.normal(ty));
        Text::from(match self.algebra.family {
            SumTyping::Structured if is_sum(from) || is_sum(to) => {
                "a sum keeps its order and its brackets, and the `forall` rules never act on one"
            }
            SumTyping::Additive if is_sum(from) || is_sum(to) => {
                "`forall_i` and `forall_e` act only on unit types, never on a sum"
            }
            SumTyping::Vectorial if is_sum(from) => {
                "a chain instantiates the `forall` of all the summands at once, with one type, and \
                 never generalises a variable that is free in its first type"
            }
            _ => {
                "a chain instantiates the leading `forall`s, and never generalises a variable that \
                 is free in its first type"
            }
        })
    }
}

/// What stands under the leading ∀.
fn body(mut ty: &Type) -> &Type {
    while let TypeKind::Forall(_, inner) = ty.kind() {
        ty = inner;
    }
    ty
}
