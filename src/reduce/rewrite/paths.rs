//! Many steps: the strategy, followed to its ends.

use indexmap::IndexMap;

use super::{Reduct, RuleSet, Step};
use crate::base::limit::{Budget, Limit, Stop};
use crate::lang::diagnostic::{Cause, Diagnostic, Text, text};
use crate::lang::rule::DEF;
use crate::lang::scalar::Scalar;
use crate::lang::term::{Kind, Term};

/// The symbols of a term that a message may show.
const SHOWN: u64 = 120;

/// The work done so far, over all outcomes.
#[derive(Default)]
struct Work {
    steps: u64,
    searched: u64,
    measured_a_summand: bool,
}

/// Where the default strategy can end.
pub struct Endings {
    pub outcomes: Vec<Reduct>,
    pub measured_a_summand: bool,
}

impl RuleSet {
    /// Every normal form that the default strategy can reach, with its probability.
    pub fn outcomes(&self, term: &Term, budget: &Budget) -> Result<Vec<Reduct>, Diagnostic> {
        Ok(self.endings(term, budget)?.outcomes)
    }

    pub fn endings(&self, term: &Term, budget: &Budget) -> Result<Endings, Diagnostic> {
        let mut running = IndexMap::from([(term.clone(), Scalar::one())]);
        let (mut finished, mut work) = (IndexMap::new(), Work::default());
        while !running.is_empty() {
            for (term, chance) in std::mem::take(&mut running) {
                let (term, measurement) = self.until_chance(term, &mut work, budget)?;
                let Some(step) = measurement else {
                    *finished.entry(term).or_insert_with(Scalar::zero) += &chance;
                    continue;
                };
                for Reduct { term, probability } in step.outcomes {
                    *running.entry(term).or_insert_with(Scalar::zero) += &(&chance * probability);
                }
            }
        }
        let outcomes = finished.into_iter().map(|(term, probability)| Reduct { term, probability });
        Ok(Endings { outcomes: outcomes.collect(), measured_a_summand: work.measured_a_summand })
    }

    /// Follows the default strategy to a normal form, or up to a step with several outcomes.
    fn until_chance(
        &self,
        mut term: Term,
        work: &mut Work,
        budget: &Budget,
    ) -> Result<(Term, Option<Step>), Diagnostic> {
        let mut earlier = None;
        loop {
            let stopped = |stop| stopped_at(stop, &term);
            work.searched = work.searched.saturating_add(term.size());
            budget.allow(Limit::Size, term.size()).map_err(stopped)?;
            budget.allow(Limit::Rewriting, work.searched).map_err(stopped)?;
            let step = self.default_step(&term, budget).map_err(|fault| match fault.cause {
                Cause::Stopped => fault.note(reached(&term)),
                _ => fault,
            })?;
            let Some(step) = step else { return Ok((term, None)) };
            work.steps += 1;
            work.measured_a_summand |= step.measures_a_summand;
            budget.advance(1);
            budget.allow(Limit::Steps, work.steps).map_err(stopped)?;
            let [next] = step.outcomes.as_slice() else { return Ok((term, Some(step))) };

            // Brent's method: a cycle is met again before the term that is kept is twice as old.
            // Unfolding a name changes no term, and so is no part of one.
            if step.rule != DEF {
                if earlier.as_ref().is_some_and(|earlier| term.same_as_written(earlier)) {
                    return Err(endless(&term, budget));
                }
                if work.steps.is_power_of_two() {
                    earlier = Some(term);
                }
            }
            term = next.term.clone();
        }
    }
}

/// The end of a reduction that a limit or Ctrl-C cut short, with the term that it had got to.
pub fn stopped_at(stop: Stop, term: &Term) -> Diagnostic {
    Diagnostic::from(stop).note(reached(term))
}

/// Says where a term had got to.
fn reached(term: &Term) -> Text {
    if term.size() <= SHOWN {
        return text!["the term had got to ", term];
    }
    text!["the term had got to ", term.size(), " symbols: ", &abridged(term)]
}

/// As much of a term as a message may show.
pub fn abridged(term: &Term) -> Term {
    outermost(term, &mut (SHOWN / 2))
}

fn endless(term: &Term, budget: &Budget) -> Diagnostic {
    let limit = Limit::Steps;
    let mut stopped = stopped_at(Stop::Exceeded { limit, bound: budget.limits.get(limit) }, term);
    stopped.help.clear();
    stopped.note("it comes back to this term again and again, so no limit would be enough")
}

/// The term's outermost symbols, for as long as there is room, and `…` for each part beyond.
fn outermost(term: &Term, room: &mut u64) -> Term {
    let ellipsis = || Term::free("…".into());
    if *room == 0 {
        return ellipsis();
    }
    *room -= 1;
    // The outermost symbols of `f a b c d …` would not reach `f`.
    let spine = std::iter::successors(Some(term), |term| match term.kind() {
        Kind::Apply(function, _) => Some(function),
        _ => None,
    });
    if let [_, _, .., start, _, _, _] = spine.collect::<Vec<_>>()[..] {
        return Term::apply(outermost(start, room), ellipsis());
    }
    term.map_children(|child| outermost(child, room))
}
