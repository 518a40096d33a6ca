//! What the user's definitions came from, so that `:reload` can make them again.

use std::path::PathBuf;

use crate::lang::calculus::Calculus;

/// A file that was run, or a declaration that was typed, with the calculus that was in use.
#[derive(Clone)]
pub struct Input {
    pub calculus: Calculus,
    pub origin: Origin,
}

#[derive(Clone, PartialEq)]
pub enum Origin {
    File(PathBuf),
    /// With the comment above it.
    Typed(String),
}

/// In order. A file stands where it was first loaded.
#[derive(Clone, Default)]
pub struct Inputs {
    all: Vec<Input>,
    files: Vec<PathBuf>,
}

impl Inputs {
    pub fn push(&mut self, input: Input) {
        if let Origin::File(path) = &input.origin {
            let is_known = self.files.contains(path);
            self.files.retain(|other| other != path);
            self.files.push(path.clone());
            if is_known {
                return;
            }
        }
        self.all.push(input);
    }

    pub fn all(&self) -> &[Input] {
        &self.all
    }

    pub fn last_file(&self) -> Option<&PathBuf> {
        self.files.last()
    }
}
