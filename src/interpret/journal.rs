//! Declarations as they were written. A journal is persistent, so a copy costs nothing.

use std::sync::Arc;

use rpds::{HashTrieMapSync, VectorSync};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::limit::{Limit, Limits};
use crate::lang::calculus::Calculus;
use crate::lang::term::{Name, Span};
use crate::syntax::{spelling, tokens};

/// Every declaration in order, hidden ones too: run again, they rebuild the scope.
#[derive(Clone)]
pub struct Journal {
    calculus: Calculus,
    built_in: VectorSync<Arc<Record>>,
    own: VectorSync<Arc<Record>>,
    /// The highest that were in force at any of its own declarations.
    limits: Limits,
    newest: HashTrieMapSync<(Namespace, Name), Arc<Record>>,
}

#[derive(Debug)]
pub struct Record {
    pub names: Vec<Name>,
    pub namespace: Namespace,
    pub text: String,
    /// The comment lines above it, each with its `#`.
    pub comment: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Namespace {
    Terms,
    Types,
}

impl Journal {
    pub fn new(calculus: Calculus) -> Journal {
        let (built_in, own, limits, newest) = Default::default();
        Journal { calculus, built_in, own, limits, newest }
    }

    pub fn push(&mut self, record: Record) {
        let record = Arc::new(record);
        for name in &record.names {
            self.newest.insert_mut((record.namespace, name.clone()), Arc::clone(&record));
        }
        self.own.push_back_mut(record);
    }

    /// Counts everything so far as the prelude.
    pub fn end_prelude(&mut self) {
        self.built_in = std::mem::take(&mut self.own);
    }

    pub fn built_in(&self) -> impl Iterator<Item = &Record> {
        self.built_in.iter().map(Arc::as_ref)
    }

    pub fn is_built_in(&self, record: &Record) -> bool {
        self.built_in().any(|own| std::ptr::eq(own, record))
    }

    /// The declarations that are not the prelude's.
    pub fn own(&self) -> impl ExactSizeIterator<Item = &Record> {
        self.own.iter().map(Arc::as_ref)
    }

    /// The declaration that a name stands for just now.
    pub fn newest(&self, namespace: Namespace, name: &Name) -> Option<&Record> {
        self.newest.get(&(namespace, name.clone())).map(Arc::as_ref)
    }

    /// The declaration that one statement has added to an earlier state of this journal.
    pub fn added_since(&self, earlier: &Journal) -> Option<Arc<Record>> {
        self.own.last().filter(|_| self.own.len() == earlier.own.len() + 1).cloned()
    }

    /// Whether the user has declared these names last in the very same words.
    pub fn repeats(&self, record: &Record) -> bool {
        let is_same = |name| {
            let old = self.newest(record.namespace, name);
            old.is_some_and(|old| old.written() == record.written() && !self.is_built_in(old))
        };
        !record.names.is_empty() && record.names.iter().all(is_same)
    }

    /// Notes the limits under which something in the script was done.
    pub fn needs(&mut self, limits: &Limits) {
        for limit in Limit::ALL {
            self.limits.set(limit, self.limits.get(limit).max(limits.get(limit)));
        }
    }

    /// A script that switches to its calculus and makes its own declarations again, and how many
    /// those are.
    pub fn script(&self) -> (String, usize) {
        let mut script = format!(":calculus {}\n", self.calculus.name());
        for limit in Limit::ALL {
            let is_raised = self.limits.get(limit) > Limits::default().get(limit);
            if is_raised && !matches!(limit, Limit::File | Limit::Trace | Limit::Graph) {
                script += &format!(":set {} {}\n", limit.name(), self.limits.get(limit));
            }
        }
        let records = self.without_repeats();
        script.extend(records.iter().rev().map(|record| record.written() + "\n"));
        (script, records.len())
    }

    /// Newest first, and less each `let` that is hidden, unused, and written a second time.
    fn without_repeats(&self) -> Vec<&Record> {
        let mut copies = FxHashMap::<String, usize>::default();
        self.own().for_each(|record| *copies.entry(record.written()).or_default() += 1);
        let (mut kept, mut hidden_unused) = (Vec::new(), FxHashSet::<&str>::default());
        for record in self.own.iter().rev() {
            let names = record.names.iter().map(Name::as_str);
            let is_let = record.text.starts_with("let");
            if is_let
                && names.clone().all(|name| hidden_unused.contains(name))
                && let Some(count @ 2..) = copies.get_mut(&record.written())
            {
                *count -= 1;
                continue;
            }
            hidden_unused.extend(names.filter(|_| is_let));
            let whole = Span::covering(&record.text);
            // The first two are the keyword and the name.
            for (_, span) in tokens(&record.text, whole, self.calculus).skip(2) {
                // What a `let` hides gets its name with primes or a number.
                let word = spelling(span.of(&record.text));
                let mut stem = Some(&*word);
                while let Some(name) = stem {
                    hidden_unused.remove(name);
                    stem = name.strip_suffix(|last: char| last == '\'' || last.is_ascii_digit());
                }
            }
            kept.push(&**record);
        }
        kept
    }
}

impl Record {
    /// A command that changes the calculus, and declares no name.
    pub fn command(text: String) -> Record {
        Record { names: Vec::new(), namespace: Namespace::Terms, text, comment: String::new() }
    }

    /// With the comment above it.
    pub fn written(&self) -> String {
        let separator = if self.comment.is_empty() { "" } else { "\n" };
        [&self.comment, separator, &self.text].concat()
    }

    /// Its comment as running text.
    pub fn description(&self) -> String {
        let lines = self.comment.lines().map(|line| line.trim().trim_start_matches('#').trim());
        lines.collect::<Vec<_>>().join(" ")
    }
}
