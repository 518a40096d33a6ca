//! Declarations as they were written. A journal is persistent, so a copy costs nothing.

use std::sync::Arc;

use rpds::{HashTrieMapSync, VectorSync};

use crate::lang::calculus::Calculus;
use crate::lang::term::Name;

/// Every declaration in order, hidden ones too: run again, they rebuild the scope.
#[derive(Clone)]
pub struct Journal {
    calculus: Calculus,
    built_in: VectorSync<Arc<Record>>,
    own: VectorSync<Arc<Record>>,
    newest: HashTrieMapSync<(Namespace, Name), Arc<Record>>,
}

pub struct Record {
    pub names: Vec<Name>,
    pub namespace: Namespace,
    pub text: String,
    /// The comment lines above it, each with its `#`.
    pub comment: String,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Namespace {
    Terms,
    Types,
}

impl Journal {
    pub fn new(calculus: Calculus) -> Journal {
        let (built_in, own, newest) = Default::default();
        Journal { calculus, built_in, own, newest }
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

    /// The declarations that are not the prelude's.
    pub fn own(&self) -> impl ExactSizeIterator<Item = &Record> {
        self.own.iter().map(Arc::as_ref)
    }

    /// The declaration that a name stands for just now.
    pub fn newest(&self, namespace: Namespace, name: &Name) -> Option<&Record> {
        self.newest.get(&(namespace, name.clone())).map(Arc::as_ref)
    }

    /// A script that switches to its calculus and makes its own declarations again.
    pub fn script(&self) -> String {
        let mut script = format!(":calculus {}\n", self.calculus.name());
        for Record { comment, text, .. } in self.own() {
            let separator = if comment.is_empty() { "" } else { "\n" };
            script.extend([comment, separator, text, "\n"]);
        }
        script
    }
}

impl Record {
    /// Its comment as running text.
    pub fn description(&self) -> String {
        let lines = self.comment.lines().map(|line| line.trim().trim_start_matches('#').trim());
        lines.collect::<Vec<_>>().join(" ")
    }
}
