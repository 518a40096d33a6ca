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

    /// A loaded file that has been saved over holds what was typed, and takes its place.
    pub fn note_saved(&mut self, path: &Path) {
        let Some(saved) = self.all.iter().find(|it| it.file() == Some(path)).cloned() else {
            return;
        };
        let is_held = |input: &Input| match &input.origin {
            Origin::File(own, _) => own == path,
            Origin::Typed(text) => !self.failed.contains(text),
        };
        let later = self.all.split_off(self.all.iter().rposition(is_held).map_or(0, |at| at + 1));
        self.all.retain(|input| !is_held(input));
        self.all.extend([saved].into_iter().chain(later));
    }
}
