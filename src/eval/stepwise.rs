//! Reduction by the stepper itself, for the terms that no faster evaluator can vouch for.

use crate::calculus::rewriting;
use crate::diagnostic::Diagnostic;
use crate::dialect::Calculus;
use crate::limit::{Budget, Limit, Stop};
use crate::rewrite::{reached, stopped_at};
use crate::term::Term;

/// The normal form in a calculus that has no measurement.
pub fn normalise(term: &Term, calculus: Calculus, budget: &Budget) -> Result<Term, Diagnostic> {
    let (mut term, mut earlier) = (term.plain(), None);
    let (mut steps, mut searched) = (0_u64, 0_u64);
    loop {
        let stopped = |stop| stopped_at(stop, &term);
        searched = searched.saturating_add(term.size());
        budget.allow(Limit::Rewriting, searched).map_err(stopped)?;
        let step = rewriting(calculus).default_step(&term, budget);
        let step = step.map_err(|problem| problem.note(reached(&term)))?;
        let Some(next) = step.and_then(|mut step| step.outcomes.pop()) else { return Ok(term) };
        steps += 1;
        budget.advance(1);
        budget.allow(Limit::Steps, steps).map_err(stopped)?;

        // Brent's method: a cycle is met again before the term that is kept is twice as old.
        if earlier.as_ref().is_some_and(|earlier| term.same_as_written(earlier)) {
            return Err(endless(&term, budget));
        }
        if steps.is_power_of_two() {
            earlier = Some(term);
        }
        term = next.term;
    }
}

fn endless(term: &Term, budget: &Budget) -> Diagnostic {
    let limit = Limit::Steps;
    let mut stopped = stopped_at(Stop::Exceeded { limit, bound: budget.limits.get(limit) }, term);
    stopped.help.clear();
    stopped.note("it comes back to this term again and again, so no limit would be enough")
}
