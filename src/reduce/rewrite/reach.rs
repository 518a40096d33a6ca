//! Whether some run of steps leads from one term to another.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use indexmap::IndexSet;

use super::regroup::every_grouping;
use super::{RuleSet, SearchPurpose};
use crate::base::limit::{Budget, Limit, Stop};
use crate::lang::diagnostic::{Cause, Diagnostic};
use crate::lang::rule::Rule;
use crate::lang::term::Term;

pub enum Reachability {
    /// In so many steps, though there may be a shorter way.
    Reached(usize),
    /// Every term that can be reached was met, and there are so many.
    Unreachable(usize),
    /// The search met so many terms, and then a limit or a step that it could not take.
    Unknown(usize, Option<Diagnostic>),
}

impl RuleSet {
    /// With a rule, only its steps count.
    pub fn reach(
        &self,
        term: &Term,
        target: &Term,
        by: Option<&Rule>,
        budget: &Budget,
    ) -> Result<Reachability, Stop> {
        let (terms, distances, smallest) = Default::default();
        let mut search = Exploration {
            rules: self,
            by,
            budget,
            target: target.plain(),
            terms,
            distances,
            smallest,
            work: 0,
            is_complete: true,
        };
        search.meet(term.plain(), 0);
        let ended = search.run();
        budget.proceed()?;
        let count = search.terms.len();
        Ok(match (search.found(), ended) {
            (Some(distance), _) => Reachability::Reached(distance),
            (None, Ok(())) if search.is_complete => Reachability::Unreachable(count),
            (None, ended) => Reachability::Unknown(count, ended.err()),
        })
    }
}

struct Exploration<'a> {
    rules: &'a RuleSet,
    by: Option<&'a Rule>,
    budget: &'a Budget,
    target: Term,
    terms: IndexSet<Term>,
    /// For each term, the steps that led to it.
    distances: Vec<usize>,
    /// The terms by their size, and then by their position.
    smallest: BinaryHeap<Reverse<(u64, usize)>>,
    work: u64,
    /// Whether no step of a term that was explored has been left out.
    is_complete: bool,
}

impl Exploration<'_> {
    /// Takes turns between the nearest term, the smallest, and the latest of the strategy's own
    /// path, so that no infinite branch keeps it from the others. Sums are regrouped last.
    fn run(&mut self) -> Result<(), Diagnostic> {
        let mut explored = Vec::new();
        let (mut nearest, mut regrouped, mut path) = (0, 0, self.by.is_none().then_some(0));
        while self.found().is_none() && regrouped < self.terms.len() {
            if nearest == self.terms.len() {
                self.regroup(regrouped)?;
                regrouped += 1;
                continue;
            }
            let share = self.work;
            let smallest = self.smallest.pop().map(|Reverse((_, position))| position);
            for position in smallest.into_iter().chain([nearest]) {
                explored.resize(self.terms.len(), false);
                if !std::mem::replace(&mut explored[position], true) {
                    self.explore(&self.terms[position].clone(), position)?;
                }
            }
            nearest += 1;
            // A default step is cheaper than all steps, so the path gets as much work, not as many turns.
            let until = self.work + (self.work - share);
            while let Some(position) = path.filter(|_| self.work < until && self.found().is_none())
            {
                path = self.follow(position)?;
            }
        }
        Ok(())
    }

    fn found(&self) -> Option<usize> {
        self.terms.get_index_of(&self.target).map(|position| self.distances[position])
    }

    fn meet(&mut self, term: Term, distance: usize) -> usize {
        let size = term.size();
        self.work = self.work.saturating_add(size);
        let (position, is_new) = self.terms.insert_full(term);
        if is_new {
            self.distances.push(distance);
            self.smallest.push(Reverse((size, position)));
        }
        position
    }

    /// Takes the default step, and gives its first outcome.
    fn follow(&mut self, position: usize) -> Result<Option<usize>, Diagnostic> {
        self.budget.allow(Limit::Rewriting, self.work)?;
        let step = self.rules.default_step(&self.terms[position], self.budget).ok().flatten();
        let next = step.and_then(|step| step.outcomes.into_iter().next());
        Ok(next.map(|next| self.meet(next.term.plain(), self.distances[position] + 1)))
    }

    /// Takes every step of one way to write the term at this position.
    fn explore(&mut self, term: &Term, position: usize) -> Result<(), Diagnostic> {
        let (rules, budget) = (self.rules, self.budget);
        budget.advance(1);
        self.work = self.work.saturating_add(term.size());
        budget.allow(Limit::Rewriting, self.work)?;
        rules.search(term, SearchPurpose::Distinct, budget, |finding| {
            if self.by.is_some_and(|by| *by != finding.rule) {
                return Ok(true);
            }
            match finding.step(term) {
                Ok(step) => step.into_iter().flat_map(|step| step.outcomes).for_each(|next| {
                    self.meet(next.term.plain(), self.distances[position] + 1);
                }),
                Err(stop) if stop.cause == Cause::Stopped => return Err(stop),
                Err(_) => self.is_complete = false,
            }
            budget.allow(Limit::Rewriting, self.work)?;
            Ok(self.found().is_none())
        })
    }

    fn regroup(&mut self, position: usize) -> Result<(), Diagnostic> {
        let (term, target) = (self.terms[position].clone(), self.target.clone());
        let is_complete = every_grouping(&term, &target, |other| self.explore(&other, position))?;
        self.is_complete &= is_complete && !self.rules.may_miss_a_split(&term);
        Ok(())
    }
}
