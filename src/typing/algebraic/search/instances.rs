//! The instances of one rule in a proof by hand, found by matching its conclusion with the goal.

use super::super::{AlgebraicSystem, typing};
use super::choice::Route;
use super::failure::Outcome;
use super::finish::Finisher;
use super::plan::{Plan, PlannedRule};
use super::state::{Search, SearchMode, SearchProblem};
use crate::lang::proof::{Derivation, Typing};
use crate::typing::Env;

/// `arrow_e` over these premises, where the argument's summands are instances of one domain.
pub fn applied(
    algebra: &AlgebraicSystem,
    premises: [&Derivation; 2],
    goal: &Typing,
    env: Env,
) -> Option<Derivation> {
    towards(algebra, goal, env, |search| {
        let (function, argument) = (search.granted(premises[0])?, search.granted(premises[1])?);
        search.share_domain(&function.ty).ok()?;
        search.apply(&goal.term, &function, argument).ok()
    })
}

/// `forall_e` over this premise, where its type has a ∀ to instantiate.
pub fn specialised(
    algebra: &AlgebraicSystem,
    premise: &Derivation,
    goal: &Typing,
    env: Env,
) -> Option<Derivation> {
    towards(algebra, goal, env, |search| {
        let premise = search.granted(premise)?;
        Some(search.instantiate(&premise, 1)).filter(|plan| plan.address() != premise.address())
    })
}

/// Builds a plan with the instances that give it the goal's type; or with any, where none do.
fn towards(
    algebra: &AlgebraicSystem,
    goal: &Typing,
    env: Env,
    rule: impl FnOnce(&mut Search) -> Option<Plan>,
) -> Option<Derivation> {
    let problem = SearchProblem { algebra, env, context: goal.context.clone() };
    let mut search = Search::new(&problem, SearchMode::default(), Route::default());
    search.written.extend(goal.ty.free_variables());
    let plan = rule(&mut search)?;
    let _matches: Outcome<()> = search.attempt(|search| search.unify(&plan.ty, &goal.ty)).ok()?;
    Finisher::new(&search, &search.unknowns).derivation(&goal.context, &plan).ok()
}

impl Search<'_> {
    fn granted(&mut self, node: &Derivation) -> Option<Plan> {
        let Typing { term, ty, .. } = typing(node).ok()?;
        self.written.extend(ty.free_variables());
        Some(Plan::new(PlannedRule::Granted(node.clone()), term, ty.clone(), self.now(), vec![]))
    }
}
