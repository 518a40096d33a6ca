//! What happens at the root of a statement: its goal, and the generalisation at its end.

use super::abstraction::annotated_variables;
use super::failure::Outcome;
use super::plan::Plan;
use super::state::{Place, Search};
use super::targets::Targets;
use crate::lang::proof::Query;
use crate::lang::term::{Term, Type, TypeVariable};

impl Search<'_> {
    pub fn statement(&mut self, place: &Place, Query { term, goal, .. }: &Query) -> Outcome<Plan> {
        let Some(goal) = goal else {
            let plan = self.best(place, term)?;
            let allowed = self.algebra.require_final(&self.unknowns.resolved(&plan.ty));
            return self.forbid(place, term, allowed).map(|()| plan);
        };
        self.written.extend(goal.free_variables());
        // The variables of annotations are generalised last, so the goal may be an instance.
        let has_variables = !self.are_assumed(&annotated_variables(term));
        let ways = [false].into_iter().chain(has_variables.then_some(true));
        self.first_of(ways, |search, generalises| {
            if !generalises {
                return search.check(place, term, goal);
            }
            let (plan, mut targets) =
                (search.best(place, term)?, Targets::goal(search.parts(goal)));
            let plan = search.each_summand(&plan, &mut |search, summand| {
                search.fit(place, summand, &mut targets)
            })?;
            search.equate(place, plan, goal)
        })
    }

    /// The type to report: each summand is generalised over the variables that no assumption has.
    fn best(&mut self, place: &Place, term: &Term) -> Outcome<Plan> {
        let plan = self.infer(place, term, None)?;
        if self.are_assumed(&self.unknowns.variables(&plan.ty)) {
            return Ok(plan);
        }
        for part in self.summands(&plan.ty) {
            if self.unknowns.is_general(&part.unit) {
                self.narrow(&part.unit)?;
            }
        }
        self.fix(&plan.ty, 0);
        self.each_summand(&plan, &mut |search, summand| {
            Ok(search.generalise(summand, &search.own_variables(&summand.ty)))
        })
    }

    /// The variables that can be generalised, and that every summand of the type mentions.
    fn own_variables(&self, ty: &Type) -> Vec<TypeVariable> {
        let mentioned =
            self.summands(ty).into_iter().map(|part| self.unknowns.variables(&part.unit));
        let shared =
            mentioned.reduce(|shared, own| &shared & &own).filter(|_| self.can_quantify(ty));
        shared.into_iter().flatten().filter(|variable| !self.is_assumed(variable)).collect()
    }
}
