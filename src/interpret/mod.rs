//! Statements and commands in, replies out. Nothing here prints.
//!
//! The modules are listed from the ground up: each imports only those of earlier groups.

mod settings;

mod diagnostics;
mod explore;
mod inputs;
mod journal;
mod last_result;
mod lints;
mod prelude;
mod progress;
mod rounding;

mod env;
mod options;
mod reply;
mod workspace;

mod arguments;
mod execution;
mod hiding;
mod linear;
mod reduction;
mod unitarity;

mod claim;
mod declare;
mod semantics;
mod trees;

mod homework;

mod dialogues;
mod loading;

mod commands;

mod completion;
mod dispatch;

#[cfg(any(feature = "web", test))]
mod browser;

use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use commands::takes_code;
pub use completion::{Vocabulary, completions};
#[cfg(test)]
pub use env::StatementEnv;
pub use execution::Listener;
pub use explore::{Explorer, FoldState};
#[cfg(any(feature = "web", test))]
pub use homework::FileKind;
pub use homework::{FaultKind, Marks, Sheet};
pub use options::Options;
pub use reply::Reply;
pub use settings::{Colour, Layout};

use crate::base::limit::{Limits, Monitor};
use crate::base::source::Source;
use execution::InterpreterState;

/// Runs statements and commands, and keeps what they define.
///
/// ```
/// use lamket::{Interpreter, Options};
///
/// let mut interpreter = Interpreter::new(Options::default());
/// let replies = interpreter.run("assert H |0> = |+>\nassert H |1> = |+>");
/// assert!(replies[0].is_ok());
/// assert!(!replies[1].is_ok());
/// ```
pub struct Interpreter {
    state: InterpreterState,
}

impl Interpreter {
    /// An interpreter with nothing defined but, if the options ask for it, the prelude.
    pub fn new(options: Options) -> Interpreter {
        Interpreter { state: dispatch::initial_state(options) }
    }

    /// Runs text as a file would be run, and gives one reply for each statement or command.
    pub fn run(&mut self, text: &str) -> Vec<Reply> {
        let mut replies = Vec::new();
        self.run_source(Source::new("input", text), Layout::Script, &mut |reply| {
            replies.push(reply)
        });
        replies
    }

    /// The text before the cursor: the calculus's name, or that of the dialogue that is open.
    pub fn prompt(&self) -> String {
        self.state.prompt()
    }

    pub(crate) fn run_source(&mut self, source: Source, layout: Layout, listener: &mut Listener) {
        self.state.run(source, layout, listener);
    }

    pub(crate) fn run_file(&mut self, path: PathBuf, source: Source, listener: &mut Listener) {
        loading::run_file(&mut self.state, path, None, source, listener);
    }

    /// Checks a script, a circuit, a lesson or a handout, and runs no script.
    pub(crate) fn check_source(
        &mut self,
        path: Option<&Path>,
        source: Source,
        listener: &mut Listener,
    ) {
        match path.filter(|path| loading::is_circuit(path)) {
            // Loading a circuit only defines it.
            Some(circuit) => self.run_file(circuit.into(), source, listener),
            None => self.state.within(path, |it| homework::check_source(it, source, listener)),
        }
    }

    pub(crate) fn sheet(&mut self, path: &Path, source: Source) -> Result<Sheet, Box<Reply>> {
        self.state.within(Some(path), |state| Sheet::read(state, source))
    }

    /// Closes the stepper or the proof that is still open. An unfinished proof fails.
    pub(crate) fn close_dialogue(&mut self, listener: &mut Listener) {
        self.state.close_dialogue(listener);
    }

    pub(crate) fn has_quit(&self) -> bool {
        self.state.has_quit
    }

    pub(crate) fn limits(&self) -> &Limits {
        &self.state.budget.limits
    }

    /// After an interruption nothing runs until the monitor is reset.
    pub(crate) fn monitor(&self) -> &Arc<Monitor> {
        &self.state.budget.monitor
    }

    pub(crate) fn colour(&self) -> Colour {
        self.state.settings.colour
    }

    pub(crate) fn vocabulary(&self) -> Vocabulary {
        Vocabulary::of(&self.state)
    }
}
