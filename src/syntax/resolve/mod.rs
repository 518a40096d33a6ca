//! The meaning of a tree in a scope. A part that has none yields `None` once that is reported, and
//! its neighbours are still read.

mod arithmetic;
mod fault;
mod grouping;
mod missing;
mod statements;
mod sugar;
mod terms;
mod types;

use std::hash::Hash;

use rustc_hash::{FxHashMap, FxHashSet};

use super::characters::spelling;
use super::reader::{MOST_REPORTS, Reader};
use super::token::{self, Need};
use crate::base::limit::Limit;
use crate::lang::calculus::{Calculus, Form};
use crate::lang::diagnostic::Diagnostic;
use crate::lang::term::{Expander, Name, Span, TypeVariable};
use fault::{Fault, Namespace};
pub use missing::{is_letter_of, one_binder_each};

pub struct Resolver<'a> {
    reader: Reader<'a>,
    calculus: Calculus,
    variables: Binders<Name>,
    type_variables: Binders<TypeVariable>,
    /// The variables of a judgement's context.
    context: FxHashSet<Name>,
    /// The ∀ of the ascriptions above, whose variables are free in the term but hide abbreviations.
    ascribed: Binders<TypeVariable>,
    /// The symbols that `lift`, `B^n` and the like have stood for so far.
    expanded: u64,
    lifter: Expander,
    problems: Vec<Diagnostic>,
    /// The faults that are reported only at their first place.
    reported: Vec<Fault>,
    /// The first word that is only a name here, and reserved in another calculus.
    foreign: Option<(Span, Need)>,
    /// Inside `vector(…)` or `matrix(…)`.
    is_in_entries: bool,
}

impl<'a> Resolver<'a> {
    pub fn new(reader: Reader<'a>, problems: Vec<Diagnostic>) -> Self {
        let (variables, type_variables, context, ascribed, reported, foreign) = Default::default();
        let calculus = reader.scope.calculus();
        Resolver {
            reader,
            calculus,
            variables,
            type_variables,
            context,
            ascribed,
            expanded: 0,
            lifter: Expander::default(),
            problems,
            reported,
            foreign,
            is_in_entries: false,
        }
    }

    pub fn problems(mut self) -> Vec<Diagnostic> {
        let start = |problem: &Diagnostic| problem.labels.first().map(|(span, _)| span.start);
        if let Some((span, need)) = self.foreign.filter(|_| !self.problems.is_empty()) {
            // What follows such a word was written in another grammar, so its faults say nothing.
            self.problems.retain(|problem| start(problem) < Some(span.start));
            self.problems.push(Fault::Lacks(need).diagnostic(span, &self));
        }
        self.problems.sort_by_key(start);
        self.problems
    }

    fn fail<T>(&mut self, span: Span, fault: Fault) -> Option<T> {
        if self.problems.len() < MOST_REPORTS && !self.reported.contains(&fault) {
            self.problems.push(fault.diagnostic(span, self));
            self.reported.extend(fault.is_reported_once().then_some(fault));
        }
        None
    }

    fn need(&mut self, form: Form, span: Span) -> Option<()> {
        if self.calculus.has(form) {
            Some(())
        } else {
            self.fail(span, Fault::Lacks(Need::Form(form)))
        }
    }

    fn allow(&mut self, limit: Limit, amount: u64, span: Span) -> Option<()> {
        let allowed = self.reader.budget.allow(limit, amount);
        allowed.map_or_else(|stop| self.fail(span, Fault::Stopped(stop)), Some)
    }

    /// A short form may stand for much, so many of them are stopped before they fill the memory.
    fn expand(&mut self, symbols: u64, span: Span) -> Option<()> {
        self.expanded = self.expanded.saturating_add(symbols);
        self.allow(Limit::Size, self.expanded, span)
    }

    fn written(&self, span: Span) -> &'a str {
        span.of(self.reader.text)
    }

    fn name(&self, span: Span) -> Name {
        Name::from(&*spelling(self.written(span).trim_start_matches('%')))
    }

    /// Takes note of a name that nothing declares, in case it is a word of another calculus.
    fn suspect(&mut self, name: &Name, span: Span) {
        let need = token::word(name.as_str()).map(|(_, need)| (span, need));
        self.foreign = self.foreign.or(need);
    }

    fn unknown<T>(&mut self, namespace: Namespace, name: Name, span: Span) -> Option<T> {
        self.suspect(&name, span);
        self.fail(span, Fault::Unknown(namespace, name))
    }

    /// A name that needs no declaration is still refused where it only looks like one that has it.
    fn check_undeclared(&mut self, namespace: Namespace, name: &Name, span: Span) -> Option<()> {
        match missing::declared_twin(namespace, name, self.reader.scope) {
            Some(_) => self.unknown(namespace, name.clone(), span),
            None => Some(()),
        }
    }

    /// Reads every item, though an earlier one fails.
    fn each<Item, T>(
        &mut self,
        items: impl IntoIterator<Item = Item>,
        mut read: impl FnMut(&mut Self, Item) -> Option<T>,
    ) -> Option<Vec<T>> {
        let results: Vec<_> = items.into_iter().map(|item| read(self, item)).collect();
        results.into_iter().collect()
    }
}

/// The binders around a place, for de Bruijn indices in constant time.
struct Binders<Key> {
    levels: FxHashMap<Key, Vec<u32>>,
    depth: u32,
}

impl<Key> Default for Binders<Key> {
    fn default() -> Self {
        Binders { levels: FxHashMap::default(), depth: 0 }
    }
}

impl<Key: Clone + Eq + Hash> Binders<Key> {
    fn enter(&mut self, keys: &[Key]) {
        for key in keys {
            self.depth += 1;
            self.levels.entry(key.clone()).or_default().push(self.depth);
        }
    }

    fn leave(&mut self, keys: &[Key]) {
        for key in keys {
            self.depth -= 1;
            if self
                .levels
                .get_mut(key)
                .is_some_and(|levels| levels.pop().is_some() && levels.is_empty())
            {
                self.levels.remove(key);
            }
        }
    }

    fn index(&self, key: &Key) -> Option<u32> {
        Some(self.depth - self.levels.get(key)?.last()?)
    }
}
