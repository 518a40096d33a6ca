//! What the user's definitions came from, so that `:reload` can make them again.

use std::path::{Path, PathBuf};

use crate::lang::calculus::Calculus;
use crate::lang::term::Name;

/// A file that was run, or a declaration that was typed, with the calculus that was in use.
#[derive(Clone, PartialEq)]
pub struct Input {
    pub calculus: Calculus,
    pub origin: Origin,
}

#[derive(Clone, PartialEq)]
pub enum Origin {
    /// With the name that it is loaded under, if it is a circuit.
    File(PathBuf, Option<Name>),
    /// With the comment above it.
    Typed(String),
}

#[derive(Clone, Default)]
pub struct Inputs {
    /// In order.
    pub all: Vec<Input>,
    /// The file that was last loaded or edited.
    pub last_file: Option<PathBuf>,
    /// The typed declarations that failed at the last `:reload`, and so are in no journal.
    pub failed: Vec<String>,
}

impl Input {
    pub fn file(&self) -> Option<&Path> {
        match &self.origin {
            Origin::File(path, _) => Some(path),
            Origin::Typed(_) => None,
        }
    }
}

impl Inputs {
    pub fn push(&mut self, input: Input) {
        if let Some(path) = input.file() {
            self.last_file = Some(path.into());
            self.all.pop_if(|last| *last == input);
        }
        self.all.push(input);
    }

    /// A loaded file that has been saved over holds all that was typed, and the last word on it.
    pub fn note_saved(&mut self, path: &Path) {
        let Some(saved) = self.all.iter().find(|it| it.file() == Some(path)).cloned() else {
            return;
        };
        let (failed, mut others): (Vec<_>, Vec<_>) = self.all.drain(..).partition(
            |input| matches!(&input.origin, Origin::Typed(text) if self.failed.contains(text)),
        );
        others.retain(|input| input.file().is_some_and(|other| other != path));
        self.all = [others, vec![saved], failed].concat();
    }
}
