//! Statements and commands in, replies out. Nothing here prints.

mod claim;
mod commands;
mod declare;
mod env;
mod execution;
mod hiding;
mod journal;
mod lints;
mod modes;
mod options;
mod prelude;
mod reduction;
mod reply;
mod settings;
mod storage;
mod tutorial;
mod vocabulary;
mod workspace;

use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::FxHashMap;

pub use options::Options;
pub use reply::Reply;
pub use settings::Colour;
pub use storage::data_folder;
pub use vocabulary::Vocabulary;

use crate::base::limit::{Budget, Limits, Monitor};
use crate::base::rng::SeededRng;
use crate::base::source::Source;
use crate::lang::calculus::Calculus;
use crate::syntax::{self, Layout};
use commands::Exportable;
use execution::Execution;
use modes::Mode;
use settings::Settings;
use tutorial::{Progress, Tutorial};
use workspace::Workspace;

/// Takes each reply as soon as it is ready, and breaks where nobody is left to read another.
pub type Listener<'a> = dyn FnMut(Reply) -> ControlFlow<()> + 'a;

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
    workspace: Workspace,
    /// The workspaces of the other calculi that have been visited.
    parked: FxHashMap<Calculus, Workspace>,
    has_prelude: bool,
    settings: Settings,
    budget: Budget,
    rng: SeededRng,
    mode: Option<Mode>,
    tutorial: Option<Tutorial>,
    /// Whether a statement of a lesson is running, while the user's definitions are put aside.
    is_demonstrating: bool,
    progress: Progress,
    last: Option<Exportable>,
    /// The files that are being run, outermost first.
    loading: Vec<PathBuf>,
    has_quit: bool,
}

impl Interpreter {
    /// An interpreter with nothing defined but, if the options ask for it, the prelude.
    pub fn new(options: Options) -> Interpreter {
        let mut interpreter = Interpreter::bare(&options);
        if options.prelude {
            interpreter.has_prelude = true;
            interpreter.workspace = prelude::load(options.calculus);
        }
        interpreter
    }

    fn bare(options: &Options) -> Interpreter {
        Interpreter {
            workspace: Workspace::new(options.calculus),
            parked: FxHashMap::default(),
            has_prelude: false,
            settings: options.settings,
            budget: Budget::default(),
            rng: SeededRng::new(options.seed),
            mode: None,
            tutorial: None,
            is_demonstrating: false,
            progress: Progress::new(options.progress_file.clone()),
            last: None,
            loading: Vec::new(),
            has_quit: false,
        }
    }

    /// Runs text as a file would be run, and gives one reply for each statement or command.
    pub fn run(&mut self, text: &str) -> Vec<Reply> {
        let mut replies = Vec::new();
        self.run_source(Source::new("input", text), Layout::Script, &mut |reply| {
            replies.push(reply);
            ControlFlow::Continue(())
        });
        replies
    }

    /// The text before the cursor: the calculus's name, or that of the mode in force.
    pub fn prompt(&self) -> String {
        let name = match (&self.mode, &self.tutorial) {
            (Some(mode), _) => mode.name(),
            (None, Some(_)) => "answer",
            (None, None) => self.calculus().name(),
        };
        format!("{name}> ")
    }

    pub(crate) fn run_source(&mut self, source: Source, layout: Layout, listener: &mut Listener) {
        let source = Arc::new(source);
        for entry in syntax::entries(&source.text, layout) {
            if self.has_quit || self.budget.monitor.is_interrupted() {
                break;
            }
            self.budget.monitor.reset();
            Execution::new(self, &source, entry, listener).run();
        }
    }

    /// Runs a file, from which `:load` finds its neighbours.
    pub(crate) fn run_file(&mut self, path: PathBuf, source: Source, listener: &mut Listener) {
        self.loading.push(path.canonicalize().unwrap_or(path));
        self.run_source(source, Layout::Script, listener);
        self.loading.pop();
    }

    /// Closes the stepper or the proof that is still open. An unfinished proof fails.
    pub(crate) fn close_dialogue(&mut self, listener: &mut Listener) {
        if let Some(Mode::Prove(prover)) = self.mode.take() {
            let _ = listener(prover.unfinished(self.settings));
        }
    }

    pub(crate) fn calculus(&self) -> Calculus {
        self.workspace.scope.calculus()
    }

    /// Whether `:quit`, or a listener that broke off, has ended the run.
    pub(crate) fn has_quit(&self) -> bool {
        self.has_quit
    }

    pub(crate) fn limits(&self) -> &Limits {
        &self.budget.limits
    }

    /// After an interruption nothing runs until the monitor is reset.
    pub(crate) fn monitor(&self) -> &Arc<Monitor> {
        &self.budget.monitor
    }

    pub(crate) fn colour(&self) -> Colour {
        self.settings.colour
    }

    fn switch_to(&mut self, calculus: Calculus) {
        self.mode = None;
        if calculus == self.calculus() {
            return;
        }
        let fresh = if self.has_prelude { prelude::load } else { Workspace::new };
        let next = self.parked.remove(&calculus).unwrap_or_else(|| fresh(calculus));
        let previous = std::mem::replace(&mut self.workspace, next);
        self.parked.insert(previous.scope.calculus(), previous);
    }
}
