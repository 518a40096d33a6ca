//! The meaning of a tree in a scope. A part that has none yields `None` once that is reported, and
//! its neighbours are still read.

mod arithmetic;
mod binders;
mod calls;
mod circuits;
mod fault;
mod gates;
mod grouping;
mod lints;
mod missing;
mod misuse;
mod quotation;
mod registers;
mod statements;
mod sugar;
mod terms;
mod types;

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::characters::spelling;
use super::reader::{MOST_REPORTS, Reader};
use super::token::{self, Need};
use crate::base::limit::Limit;
use crate::lang::calculus::{Calculus, Form};
use crate::lang::diagnostic::Diagnostic;
use crate::lang::scalar::Identity;
use crate::lang::term::{Binder, Expander, Gate, Name, Span, Term, Type, TypeVariable};
use arithmetic::Quantity;
use binders::Parameter;
pub use calls::GateWord;
use fault::{NameKind, ResolveFault};
pub use missing::{is_letter_of, one_binder_each};
use misuse::Misuse;

pub struct Resolver<'a> {
    reader: Reader<'a>,
    calculus: Calculus,
    /// The place in its source at which the reader's text starts.
    origin: usize,
    variables: BoundNames<Name>,
    /// The binder of each of those, the outermost first; None where it has a mistake.
    binders: Vec<Option<Binder>>,
    parameters: Vec<Parameter>,
    type_variables: BoundNames<TypeVariable>,
    /// The variables of a judgement's context, each with its type unless that has a mistake.
    context: FxHashMap<Name, Option<Type>>,
    /// The ∀ of the ascriptions above, whose variables are free in the term but hide abbreviations.
    ascribed: BoundNames<TypeVariable>,
    expansions: Expansions,
    registers: registers::SharedRegisters,
    problems: Vec<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
    /// The text that each warning is about. It is not warned of again.
    warned: Vec<&'a str>,
    /// The faults that are reported only at their first place.
    reported: Vec<ResolveFault>,
    /// The first word that is only a name here, and reserved in another calculus.
    foreign: Option<(Span, Need)>,
    /// Inside `vector(…)` or `matrix(…)`.
    is_in_entries: bool,
    /// Where only a scalar can stand, so that `pi` is no free variable.
    wants_scalar: bool,
    /// In the body of a definition with parameters, and there with arguments for them.
    is_in_family: bool,
    is_instance: bool,
    /// In a loop that has no rounds, which is read only for names that are misspelt.
    is_skipping: bool,
}

/// What the notation in one statement has stood for so far. Its keys are identities, and each
/// entry keeps alive what it is filed under.
#[derive(Default)]
struct Expansions {
    symbols: u64,
    /// The gates, the rounds of loops and the instances.
    rounds: u64,
    expander: Expander,
    instances: FxHashMap<(usize, Vec<Identity>), Quantity<Term>>,
    /// The terms that are known to be gates.
    gates: FxHashMap<usize, Gate>,
}

impl<'a> Resolver<'a> {
    pub fn new(reader: Reader<'a>, problems: Vec<Diagnostic>) -> Self {
        let (variables, type_variables, context, ascribed, reported, foreign) = Default::default();
        let calculus = reader.scope.calculus();
        Resolver {
            reader,
            calculus,
            origin: 0,
            variables,
            binders: Vec::new(),
            parameters: Vec::new(),
            type_variables,
            context,
            ascribed,
            expansions: Expansions::default(),
            registers: Default::default(),
            problems,
            warnings: Vec::new(),
            warned: Vec::new(),
            reported,
            foreign,
            is_in_entries: false,
            wants_scalar: false,
            is_in_family: false,
            is_instance: false,
            is_skipping: false,
        }
    }

    pub fn problems(mut self) -> Vec<Diagnostic> {
        let start = |problem: &Diagnostic| problem.labels.first().map(|(span, _)| span.start);
        if let Some((span, need)) = self.foreign.filter(|_| !self.problems.is_empty()) {
            // What follows such a word was written in another grammar, so its faults say nothing.
            self.problems.retain(|problem| start(problem) < Some(span.start));
            self.problems.push(ResolveFault::Lacks(need).diagnostic(span, &self));
        }
        self.problems.sort_by_key(start);
        self.problems
    }

    fn fail<T>(&mut self, span: Span, fault: ResolveFault) -> Option<T> {
        let counts = !self.is_skipping || matches!(fault, ResolveFault::Unknown(..));
        if counts && self.problems.len() < MOST_REPORTS && !self.reported.contains(&fault) {
            self.problems.push(fault.diagnostic(span, self));
            self.reported.extend(fault.is_reported_once().then_some(fault));
        }
        None
    }

    /// A fault that was found by typing or running a part, or inside a definition.
    fn report<T>(&mut self, problem: Diagnostic, span: Span) -> Option<T> {
        if !self.is_skipping && self.problems.len() < MOST_REPORTS {
            self.problems.push(problem.located(span));
        }
        None
    }

    fn misuse<T>(&mut self, span: Span, misuse: Misuse) -> Option<T> {
        self.report(misuse.diagnostic(span), span)
    }

    fn need(&mut self, form: Form, span: Span) -> Option<()> {
        if self.calculus.has(form) {
            Some(())
        } else {
            self.fail(span, ResolveFault::Lacks(Need::Form(form)))
        }
    }

    fn allow(&mut self, limit: Limit, amount: u64, span: Span) -> Option<()> {
        let allowed = self.reader.budget.allow(limit, amount);
        allowed.map_or_else(|stop| self.fail(span, ResolveFault::Stopped(stop)), Some)
    }

    /// A short form may stand for much, so many of them are stopped before they fill the memory.
    fn expand(&mut self, symbols: u64, span: Span) -> Option<()> {
        self.expansions.symbols = self.expansions.symbols.saturating_add(symbols);
        self.allow(Limit::Size, self.expansions.symbols, span)
    }

    fn count_rounds(&mut self, rounds: u64, span: Span) -> Option<()> {
        self.expansions.rounds = self.expansions.rounds.saturating_add(rounds);
        self.reader.budget.advance(1);
        self.allow(Limit::Gates, self.expansions.rounds, span)
    }

    fn written(&self, span: Span) -> &'a str {
        let [start, end] = [span.start, span.end].map(|place| place.saturating_sub(self.origin));
        Span::default().with(start, end).of(self.reader.text)
    }

    fn name(&self, span: Span) -> Name {
        Name::from(&*spelling(self.written(span).trim_start_matches('%')))
    }

    /// Takes note of a name that nothing declares, in case it is a word of another calculus.
    fn suspect(&mut self, name: &Name, span: Span) {
        let need = token::word(name.as_str()).map(|(_, need)| (span, need));
        self.foreign = self.foreign.or(need);
    }

    fn unknown<T>(&mut self, namespace: NameKind, name: Name, span: Span) -> Option<T> {
        self.suspect(&name, span);
        self.fail(span, ResolveFault::Unknown(namespace, name))
    }

    /// A name that needs no declaration is still refused where it only looks like one that has it.
    fn check_undeclared(&mut self, namespace: NameKind, name: &Name, span: Span) -> Option<()> {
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
struct BoundNames<Key> {
    levels: FxHashMap<Key, Vec<u32>>,
    depth: u32,
}

impl<Key> Default for BoundNames<Key> {
    fn default() -> Self {
        BoundNames { levels: FxHashMap::default(), depth: 0 }
    }
}

impl<Key: Clone + Eq + Hash> BoundNames<Key> {
    fn enter(&mut self, keys: &[Key]) {
        keys.chunks(1).for_each(|key| self.enter_together(key));
    }

    fn leave(&mut self, keys: &[Key]) {
        keys.chunks(1).for_each(|key| self.leave_together(key));
    }

    /// One binder, whose variable all the keys stand for.
    fn enter_together(&mut self, keys: &[Key]) {
        self.depth += 1;
        for key in keys {
            self.levels.entry(key.clone()).or_default().push(self.depth);
        }
    }

    fn leave_together(&mut self, keys: &[Key]) {
        self.depth -= 1;
        for key in keys {
            let levels = self.levels.get_mut(key);
            if levels.is_some_and(|levels| levels.pop().is_some() && levels.is_empty()) {
                self.levels.remove(key);
            }
        }
    }

    fn index(&self, key: &Key) -> Option<u32> {
        Some(self.depth - self.levels.get(key)?.last()?)
    }
}
