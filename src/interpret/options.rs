//! How an interpreter starts.

use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::PathBuf;
use std::sync::Arc;

use super::settings::{Colour, Settings};
use crate::base::host::{self, Host};
use crate::lang::calculus::Calculus;

/// How an [`Interpreter`](crate::Interpreter) starts. The default is Lambda-SX with its prelude,
/// Unicode, 80 columns and a random seed.
#[derive(Clone, Debug)]
pub struct Options {
    pub(super) calculus: Calculus,
    pub(super) prelude: bool,
    pub(super) seed: Option<u64>,
    pub(super) settings: Settings,
    pub(super) progress_file: Option<PathBuf>,
    pub(super) only_checks: bool,
    pub(super) has_screen: bool,
    pub(super) host: Arc<dyn Host>,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            calculus: Calculus::default(),
            prelude: true,
            seed: None,
            settings: Settings::default(),
            progress_file: None,
            only_checks: false,
            has_screen: false,
            host: host::usual(),
        }
    }
}

// It only holds its host, and changes nothing there.
impl UnwindSafe for Options {}
impl RefUnwindSafe for Options {}

impl Options {
    /// The calculus to start in.
    pub fn calculus(self, calculus: Calculus) -> Options {
        Options { calculus, ..self }
    }

    /// Whether each calculus starts with its prelude.
    pub fn prelude(self, prelude: bool) -> Options {
        Options { prelude, ..self }
    }

    /// Makes measurements repeatable.
    pub fn seed(self, seed: u64) -> Options {
        Options { seed: Some(seed), ..self }
    }

    /// The columns that output may fill.
    pub fn width(mut self, width: usize) -> Options {
        self.settings.width = Some(width);
        self
    }

    /// Whether output is ASCII instead of Unicode.
    pub fn ascii(mut self, ascii: bool) -> Options {
        self.settings.ascii = ascii;
        self
    }

    pub(crate) fn host(self, host: Arc<dyn Host>) -> Options {
        Options { host, ..self }
    }

    /// Statements are read and typed, and nothing is reduced or written.
    pub(crate) fn only_checking(self) -> Options {
        Options { only_checks: true, ..self }
    }

    /// For a person at a terminal: output follows its width, and the tutorial remembers.
    pub(crate) fn personal(mut self, colour: Colour, data_folder: Option<PathBuf>) -> Options {
        self.settings.width = None;
        self.settings.colour = colour;
        self.progress_file = data_folder.map(|folder| folder.join("progress"));
        self
    }

    /// Whether the front can open the explorer that a reply carries.
    pub(crate) fn screen(self, has_screen: bool) -> Options {
        Options { has_screen, ..self }
    }

    /// For a program that reads the output: no result is shortened.
    pub(crate) fn unabridged(mut self) -> Options {
        self.settings.show = None;
        self
    }
}
