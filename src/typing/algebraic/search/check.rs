//! Typing a term at a given type.

use std::cell::Cell;

use super::super::conclusions::scaled_part;
use super::super::{Inference, SumTyping};
use super::failure::{Outcome, TermError};
use super::parts::Part;
use super::plan::{Plan, PlannedRule};
use super::state::{Place, Search};
use super::targets::Targets;
use crate::base::stack::deep;
use crate::lang::term::{Kind, Term, Type, TypeKind, TypeVariable};

/// How the summands of a term come by their types, before the sum of those is compared with the goal.
#[derive(Clone, Copy, PartialEq)]
enum Approach {
    /// Each takes a unit type of the goal.
    Guided,
    /// Each keeps its best type.
    Unguided,
    /// The whole term takes every unit type of the goal, by `S`.
    Split,
    /// The same, with each `Tᵢ` of a goal that is written `Σ αᵢ·Tᵢ`.
    SplitAsWritten,
    /// Each base term takes every unit type of the goal that it can.
    Spread,
}

impl Search<'_> {
    /// A plan at exactly this type.
    pub fn check(&mut self, place: &Place, term: &Term, goal: &Type) -> Outcome<Plan> {
        let plan = match self.named_prefix(term, goal) {
            Some(binders) => self.scoped(place, term, goal, &binders),
            None => self.allowance(place, term, goal),
        };
        Ok(plan
            .map_err(|failure| failure.aiming_at(goal))?
            .then(PlannedRule::Converted, goal.clone()))
    }

    /// Under the goal's ∀; or else, for a sum, with each summand under a ∀ of its own.
    fn scoped(
        &mut self,
        place: &Place,
        term: &Term,
        goal: &Type,
        binders: &[TypeVariable],
    ) -> Outcome<Plan> {
        let apart = matches!(term.kind(), Kind::Sum(..)).then_some(false);
        self.first_of([true].into_iter().chain(apart), |search, is_under| match is_under {
            true => search.under_forall(place, term, goal, binders, |search, place, ty| {
                search.check(place, term, ty)
            }),
            false => search.allowance(place, term, goal),
        })
    }

    fn allowance(&mut self, place: &Place, term: &Term, goal: &Type) -> Outcome<Plan> {
        if let (SumTyping::Structured, Kind::Sum(left, right), TypeKind::Sum(one, other)) =
            (self.algebra.family, term.kind(), self.unknowns.head(goal).clone().kind())
        {
            let left = deep(|| self.check(place, left, one));
            return self.sum_after(place, term, left, |search| search.check(place, right, other));
        }
        let parts = self.parts(goal);
        // Another approach can mend the coefficients, but no fault inside the term.
        let is_broken = Cell::new(false);
        let approaches = self.approaches(term, &parts).into_iter().take_while(|_| !is_broken.get());
        self.first_of(approaches, |search, approach| {
            let mut targets = Targets::goal(parts.clone());
            targets.spreads = approach == Approach::Spread;
            let plan = match approach {
                Approach::Guided | Approach::Spread => {
                    search.infer(place, term, Some(&mut targets))
                }
                Approach::Unguided => search.infer(place, term, None),
                Approach::Split => search.split(place, term, &mut targets),
                Approach::SplitAsWritten => search.split(place, term, &mut as_written(goal)),
            };
            is_broken.set(plan.is_err() && approach == Approach::Guided);
            search.equate(place, plan?, goal)
        })
    }

    fn approaches(&self, term: &Term, goal: &[Part]) -> Vec<Approach> {
        let says_nothing = goal.is_empty()
            || goal.iter().any(|part| self.unknowns.is_general(&part.unit))
            || self.mode.is_forgetful && goal.iter().all(|part| part.scalar.is_zero());
        match goal {
            _ if says_nothing => vec![Approach::Unguided],
            [_] => vec![Approach::Guided],
            _ => {
                // The guided approach, along all its routes, covers the unguided one.
                let is_worth = !self.mode.is_careful && !matches!(term.kind(), Kind::Lambda(..));
                let unguided = is_worth.then_some(Approach::Unguided);
                let split = [Approach::Split, Approach::SplitAsWritten, Approach::Spread]
                    .into_iter()
                    .filter(|_| self.algebra.has(Inference::Combine));
                [Approach::Guided].into_iter().chain(unguided).chain(split).collect()
            }
        }
    }

    /// The plan, once its type has been made equivalent to the goal.
    pub fn equate(&mut self, place: &Place, plan: Plan, goal: &Type) -> Outcome<Plan> {
        let agreed = self.attempt(|search| search.unify(&plan.ty, goal))?;
        let fault = TermError::Has(plan.ty.clone());
        agreed.map_err(|failure| self.blame(failure, place.goal(&plan.term, Some(goal)), fault))?;
        Ok(plan)
    }
}

fn as_written(goal: &Type) -> Targets {
    let summands = goal.summands().into_iter().map(scaled_part);
    Targets::goal(summands.map(|(scalar, ty)| Part { scalar, unit: ty.clone() }).collect())
}
