//! What has been declared in one calculus, and how it was written.

use crate::dialect::Calculus;
use crate::scalar::Scalar;
use crate::scope::Scope;
use crate::term::Name;

pub struct Workspace {
    pub scope: Scope,
    /// Every declaration in order, hidden ones too: run again, they rebuild the scope.
    pub journal: Vec<Record>,
    /// How many records at the start of the journal are the prelude's.
    pub built_in: usize,
    /// Declaring the same unknowns again, as a reloaded file does, makes no new ones.
    pub unknowns: Vec<Unknowns>,
}

/// A declaration as it was written.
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

pub struct Unknowns {
    pub are_amplitudes: bool,
    pub names: Vec<Name>,
    pub scalars: Vec<Scalar>,
}

impl Workspace {
    pub fn new(calculus: Calculus) -> Workspace {
        let scope = Scope::new(calculus);
        Workspace { scope, journal: Vec::new(), built_in: 0, unknowns: Vec::new() }
    }

    /// The declarations that are not the prelude's.
    pub fn own(&self) -> &[Record] {
        &self.journal[self.built_in..]
    }

    /// A script that switches to this calculus and makes those declarations again.
    pub fn script(&self) -> String {
        let mut script = format!(":calculus {}\n", self.scope.calculus().name());
        for record in self.own() {
            script += &record.as_written();
            script.push('\n');
        }
        script
    }
}

impl Record {
    pub fn as_written(&self) -> String {
        let separator = if self.comment.is_empty() { "" } else { "\n" };
        [&self.comment, separator, &self.text].concat()
    }

    /// Its comment as running text.
    pub fn description(&self) -> String {
        let lines = self.comment.lines().map(|line| line.trim().trim_start_matches('#').trim());
        lines.collect::<Vec<_>>().join(" ")
    }
}
