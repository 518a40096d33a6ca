//! What the user's definitions came from, so that `:reload` can make them again.

use std::path::PathBuf;

use crate::lang::calculus::Calculus;
use crate::lang::term::Name;

/// A file that was run, or a declaration that was typed, with the calculus that was in use.
#[derive(Clone)]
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

/// In order. A file stands where it was first loaded.
#[derive(Clone, Default)]
pub struct Inputs {
    pub all: Vec<Input>,
    files: Vec<Origin>,
    /// The typed declarations that failed at the last `:reload`, and so are in no journal.
    pub failed: Vec<String>,
}

impl Inputs {
    pub fn push(&mut self, input: Input) {
        if let Origin::File(..) = input.origin {
            let is_known = self.files.contains(&input.origin);
            self.files.retain(|other| *other != input.origin);
            self.files.push(input.origin.clone());
            if is_known {
                return;
            }
        }
        self.all.push(input);
    }

    pub fn last_file(&self) -> Option<&PathBuf> {
        let Origin::File(path, _) = self.files.last()? else { return None };
        Some(path)
    }
}
