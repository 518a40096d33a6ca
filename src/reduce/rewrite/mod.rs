//! Rewriting, for any table of rules: the definition of reduction.
//!
//! A rule sees through names and ascriptions. Where it needs to see inside a name, or its redex
//! lies within one, the step offered is a `def` that unfolds that name.

mod finding;
pub mod linearity;
mod paths;
mod place;
mod regroup;
mod search;
mod step;
mod sums;
mod table;
#[cfg(test)]
mod tests;
pub mod vector_space;
mod view;

use std::ops::ControlFlow::{Break, Continue};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::limit::{Budget, Limit};
use crate::lang::diagnostic::Diagnostic;
pub(crate) use crate::lang::rule::card;
use crate::lang::rule::{DEF, Rule};
use crate::lang::term::Term;
use finding::Finding;
pub use paths::{Endings, abridged, stopped_at};
use place::Place;
pub use search::Strategy;
use search::{Pairs, Search};
pub use step::{Blocked, Edge, Graph, Outcome, Step, Vertex};
use table::Head;
pub use table::{Action, Attempt, Condition, Part, Rewrite};
pub use view::{Miss, Obstacle, RedexView, require};

/// The reduction of one calculus.
pub struct Rewriting {
    strategy: Strategy,
    listed: Vec<&'static Rewrite>,
    /// For each form of redex, in the order in which they are tried.
    tried: FxHashMap<Head, Vec<&'static Rewrite>>,
}

impl Rewriting {
    /// Where several rules match one subterm, the default is the first of them.
    pub fn new(strategy: Strategy, rules: impl IntoIterator<Item = &'static Rewrite>) -> Rewriting {
        let mut rewriting = Rewriting { strategy, listed: Vec::new(), tried: FxHashMap::default() };
        for rule in rules {
            rewriting.listed.push(rule);
            rewriting.tried.entry(rule.action.head()).or_default().push(rule);
        }
        rewriting
    }

    /// Adds rules that are listed after the others, and tried before them.
    pub fn overridden_by(mut self, rules: &'static [Rewrite]) -> Rewriting {
        self.listed.extend(rules);
        for rule in rules.iter().rev() {
            self.tried.entry(rule.action.head()).or_default().insert(0, rule);
        }
        self
    }

    pub fn rules(&self) -> Vec<Rule> {
        self.listed.iter().map(|rule| (&rule.card).into()).collect()
    }

    /// The same table, with one rule in the place of its namesake.
    #[cfg(test)]
    pub fn with(&self, changed: &'static Rewrite) -> Rewriting {
        let mut tried = self.tried.clone();
        for rule in tried.values_mut().flatten().filter(|rule| rule.card == changed.card) {
            *rule = changed;
        }
        Rewriting { strategy: self.strategy, listed: self.listed.clone(), tried }
    }

    /// The step of the default strategy; none at a normal form.
    pub fn default_step(&self, term: &Term, budget: &Budget) -> Result<Option<Step>, Diagnostic> {
        Ok(self.first_steps(term, 1, budget)?.pop())
    }

    /// Every step, the default first. A rule that splits a sum splits it at its outermost `+`.
    pub fn steps(&self, term: &Term, budget: &Budget) -> Result<Vec<Step>, Diagnostic> {
        self.first_steps(term, usize::MAX, budget)
    }

    /// The first so many of [`Rewriting::steps`].
    ///
    /// A measurement that an unknown prevents is an error where it is the default step. Elsewhere
    /// it is left to [`Rewriting::blocked`].
    pub fn first_steps(
        &self,
        term: &Term,
        at_most: usize,
        budget: &Budget,
    ) -> Result<Vec<Step>, Diagnostic> {
        let (mut steps, mut unfolded, mut size) = (Vec::new(), FxHashSet::default(), 0_u64);
        self.search(term, Pairs::Every, budget, |finding| {
            let step = match finding.step(term) {
                Err(_) if !steps.is_empty() => None,
                step => step?,
            };
            if let Some(step) = step {
                size =
                    step.outcomes.iter().fold(size, |sum, to| sum.saturating_add(to.term.size()));
                budget.allow(Limit::Size, size)?;
                if step.rule != DEF || unfolded.insert(step.redex.clone()) {
                    steps.push(step);
                }
            }
            Ok(steps.len() < at_most)
        })?;
        Ok(steps)
    }

    /// The steps that only a side condition, or an unknown in a measurement, keeps from happening.
    pub fn blocked(&self, term: &Term, budget: &Budget) -> Result<Vec<Blocked>, Diagnostic> {
        let (mut all, mut size) = (Vec::new(), 0);
        self.search(term, Pairs::First, budget, |finding| {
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
        pairs: Pairs,
        budget: &Budget,
        mut wants_more: impl FnMut(Finding) -> Result<bool, Diagnostic>,
    ) -> Result<(), Diagnostic> {
        budget.allow(Limit::Size, term.size())?;
        let mut verdict = Ok(true);
        let _ = Search::new(self, budget, pairs).walk(Place::top(term), &mut |finding| {
            verdict = wants_more(finding);
            if matches!(verdict, Ok(true)) { Continue(()) } else { Break(()) }
        });
        budget.proceed()?;
        verdict.map(drop)
    }

    fn tried_on(&self, term: &Term) -> &[&'static Rewrite] {
        Head::of(term).and_then(|head| self.tried.get(&head)).map_or(&[], Vec::as_slice)
    }
}
