//! RuleSet, for any table of rules: the definition of reduction.
//!
//! A rule sees through names and ascriptions. Where it needs to see inside a name, or its redex
//! lies within one, the step offered is a `def` that unfolds that name.

mod action;
mod finding;
mod graph;
mod matching;
mod operands;
mod paths;
mod reach;
mod regroup;
mod search;
mod step;
mod subterm;
mod sums;
#[cfg(test)]
mod tests;
mod view;
mod written;

use std::ops::ControlFlow::{Break, Continue};

use rustc_hash::FxHashSet;

use super::RuleSet;
use crate::base::limit::{Budget, Limit};
use crate::lang::diagnostic::Diagnostic;
use crate::lang::rule::DEF;
use crate::lang::term::Term;
pub(super) use action::Head;
pub use action::{Action, Condition, Matched, RedexPart, Rewrite};
use finding::Finding;
pub use graph::{Edge, Graph, Vertex};
pub use paths::{Endings, abridged, stopped_at};
pub use reach::Reachability;
pub use regroup::unfolds_to;
use search::{RedexSearch, SearchPurpose};
pub use step::{Blocked, Reduct, Step};
use subterm::Subterm;
pub use view::{NoStep, Obstacle, RedexView, require};

/// The symbols from which building a reduct costs much more than finding its redex.
const LARGE: u64 = 1024;

impl RuleSet {
    /// The step of the strategy; none where it ends.
    pub fn default_step(&self, term: &Term, budget: &Budget) -> Result<Option<Step>, Diagnostic> {
        let mut first = None;
        self.each_step(term, SearchPurpose::Default, budget, |step| {
            first = Some(step);
            false
        })?;
        Ok(first)
    }

    /// Every step, the default first. A rule that splits a sum splits it at its outermost `+`.
    pub fn steps(&self, term: &Term, budget: &Budget) -> Result<Vec<Step>, Diagnostic> {
        self.first_steps(term, usize::MAX, budget)
    }

    /// The first so many of [`RuleSet::steps`].
    pub fn first_steps(
        &self,
        term: &Term,
        at_most: usize,
        budget: &Budget,
    ) -> Result<Vec<Step>, Diagnostic> {
        Ok(self.steps_and_rest(term, at_most, budget)?.0)
    }

    /// The first so many steps, and all that are blocked.
    pub fn steps_and_blocked(
        &self,
        term: &Term,
        at_most: usize,
        budget: &Budget,
    ) -> Result<(Vec<Step>, Vec<Blocked>), Diagnostic> {
        let (steps, has_rest) = self.steps_and_rest(term, at_most, budget)?;
        Ok((steps, if has_rest { self.blocked(term, budget)? } else { Vec::new() }))
    }

    /// The first so many steps, and whether there may be another redex, blocked or not.
    fn steps_and_rest(
        &self,
        term: &Term,
        at_most: usize,
        budget: &Budget,
    ) -> Result<(Vec<Step>, bool), Diagnostic> {
        self.check_room(term, at_most, budget)?;
        let mut steps = Vec::new();
        let has_rest = self.each_step(term, SearchPurpose::Every, budget, |step| {
            steps.push(step);
            steps.len() < at_most
        })?;
        // A weak strategy passes over steps that come before its own.
        if self.strategy.is_weak()
            && let Some(default) = self.default_step(term, budget)?
        {
            steps.retain(|step| step.redex != default.redex || step.rule != default.rule);
            steps.insert(0, default);
            steps.truncate(at_most);
        }
        Ok((steps, has_rest))
    }

    /// Refuses so many reducts of a large term before any of them is built.
    fn check_room(&self, term: &Term, steps: usize, budget: &Budget) -> Result<(), Diagnostic> {
        if term.size() < LARGE {
            return Ok(());
        }
        budget.allow(Limit::Rewriting, term.size())?;
        if term.size().saturating_mul(steps as u64) <= budget.limits.get(Limit::Size) {
            return Ok(());
        }
        let (mut count, mut size) = (0, 0_u64);
        self.search(term, SearchPurpose::Every, budget, |finding| {
            if let Some(own) = finding.least_size(term) {
                (count, size) = (count + 1, size.saturating_add(own));
            }
            budget.allow(Limit::Size, size)?;
            Ok(count < steps)
        })
    }

    /// Hands over steps for as long as more are wanted, and tells whether it may have left a redex out.
    ///
    /// A measurement that an unknown prevents is an error where it is the first step. Elsewhere it
    /// is left to [`RuleSet::blocked`].
    fn each_step(
        &self,
        term: &Term,
        wanted: SearchPurpose,
        budget: &Budget,
        mut wants_more: impl FnMut(Step) -> bool,
    ) -> Result<bool, Diagnostic> {
        let (mut unfolded, mut size, mut has_rest) = (FxHashSet::default(), 0_u64, false);
        self.search(term, wanted, budget, |finding| {
            has_rest |= finding.effect.is_err();
            let step = match finding.step(term) {
                Err(_) if size > 0 => None,
                step => step?,
            };
            let Some(step) = step else { return Ok(true) };
            size = step.outcomes.iter().fold(size, |sum, to| sum.saturating_add(to.term.size()));
            budget.allow(Limit::Size, size)?;
            let goes_on =
                step.rule == DEF && !unfolded.insert(step.redex.clone()) || wants_more(step);
            has_rest |= !goes_on;
            Ok(goes_on)
        })?;
        Ok(has_rest)
    }

    /// The steps that only a side condition, or an unknown in a measurement, keeps from happening.
    pub fn blocked(&self, term: &Term, budget: &Budget) -> Result<Vec<Blocked>, Diagnostic> {
        let (mut all, mut size) = (Vec::new(), 0);
        self.search(term, SearchPurpose::Blocked, budget, |finding| {
            if let Some(blocked) = finding.blocked(term) {
                size += blocked.redex.iter().map(|path| path.len() as u64).sum::<u64>();
                budget.allow(Limit::Size, size)?;
                all.push(blocked);
            }
            Ok(true)
        })?;
        Ok(all)
    }

    /// Hands over the findings in the order of the strategy, for as long as more are wanted.
    fn search(
        &self,
        term: &Term,
        wanted: SearchPurpose,
        budget: &Budget,
        mut wants_more: impl FnMut(Finding) -> Result<bool, Diagnostic>,
    ) -> Result<(), Diagnostic> {
        budget.allow(Limit::Size, term.size())?;
        let mut verdict = Ok(true);
        let _ = RedexSearch::new(self, budget, wanted).walk(Subterm::top(term), &mut |finding| {
            verdict = wants_more(finding);
            if matches!(verdict, Ok(true)) { Continue(()) } else { Break(()) }
        });
        budget.proceed()?;
        verdict.map(drop)
    }
}
