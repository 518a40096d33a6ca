//! What an interpreter remembers, and one statement at work on it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::diagnostics::Fallible;
use super::env::StatementEnv;
use super::explore::{Explorable, Explorer};
use super::inputs::{Input, Inputs, Origin};
use super::journal::{Journal, Record};
use super::options::Options;
use super::progress::Progress;
use super::reply::Reply;
use super::settings::{Layout, Settings};
use super::workspace::Workspaces;
use crate::base::host::{Host, MemoryHost};
use crate::base::limit::{Budget, Limits, Monitor};
use crate::base::rng::SeededRng;
use crate::base::source::Source;
use crate::lang::calculus::Calculus;
use crate::lang::diagnostic::{Cause, Diagnostic, Text};
use crate::lang::rule::{DEF, Rule};
use crate::lang::scalar::InexactFlag;
use crate::lang::term::Span;
use crate::render::answer::{Answer, Block};
use crate::syntax::scope::Scope;
use crate::syntax::{self, Entry};

/// Takes each reply as soon as it is ready.
pub type Listener<'a> = dyn FnMut(Reply) + 'a;

/// What the table of commands knows. It is handed in, so that `:load` and lessons need not know the
/// table that lists them.
#[derive(Clone, Copy)]
pub struct Dispatch {
    /// Runs one entry, and gives nothing for a blank line.
    pub run: fn(&mut Execution, Layout) -> Option<Fallible>,
    pub takes_code: syntax::TakesCode,
}

pub struct InterpreterState {
    pub host: Arc<dyn Host>,
    pub dispatch: Dispatch,
    pub workspaces: Workspaces,
    /// The user's own definitions during a lesson, which neither sees nor changes them.
    pub put_aside: Option<Workspaces>,
    pub settings: Settings,
    /// The rules and groups of `:set hide`, by name, so that they hold in every calculus.
    pub hidden: Vec<String>,
    pub budget: Budget,
    pub rng: SeededRng,
    /// The stepper or the prover.
    pub dialogue: Option<Box<dyn Dialogue>>,
    /// The lesson that waits for an answer. A dialogue may be open within it.
    pub lesson: Option<Box<dyn Dialogue>>,
    pub progress: Progress,
    pub last: Option<Exportable>,
    /// What `:explore` opens, with the names that it was shown under.
    pub explorable: Option<(Explorable, Scope)>,
    pub has_screen: bool,
    /// A rule, matrix, state or distribution that was shown since.
    pub last_table: Option<Exportable>,
    /// The files that are being run, outermost first.
    pub loading: Vec<PathBuf>,
    pub inputs: Inputs,
    /// Whether statements are only read and typed, and commands that would act are passed over.
    pub only_checks: bool,
    /// Whether the last entry was a statement, which the next line may have been meant to continue.
    pub follows_statement: bool,
    pub has_quit: bool,
}

/// While it is open, it has the first look at each line that is no command.
pub trait Dialogue: Send {
    /// The command that opened it.
    fn command(&self) -> &'static str;

    fn prompt(&self) -> &'static str {
        self.command()
    }

    fn replies(&self) -> Replies;

    /// Whether the line is a reply. If not, it is a statement.
    fn takes(&self, env: &StatementEnv, line: Span) -> bool;

    fn reply(&mut self, execution: &mut Execution, line: Span) -> Fallible<Next>;

    /// Takes note that the rules or the strategy have changed.
    fn refresh(&mut self, _: &mut Execution) -> Fallible {
        Ok(())
    }

    /// The position of the goal that waits for a rule, and the rules that it could be given.
    #[cfg(any(feature = "web", test))]
    fn open_goal(&self) -> Option<(usize, Vec<crate::lang::rule::Rule>)> {
        None
    }

    /// The failure, if it is one, of turning to something else now.
    fn abandon(&self, _: Settings) -> Option<Reply> {
        None
    }
}

/// What a dialogue takes, and what each reply does.
pub type Replies = &'static [(&'static str, &'static str)];

/// What becomes of a dialogue after a reply.
pub enum Next {
    Stay,
    Leave,
}

/// The last tree, chain, trace or graph, with the names that it was shown under.
pub struct Exportable {
    pub answer: Answer,
    pub env: StatementEnv,
    /// Where it is a finished proof: the declarations before it, and the lines that replay it.
    pub script: Option<(Journal, String)>,
}

/// The definitions and limits of one moment, from which interpreters can be made on any thread.
#[derive(Clone)]
pub struct Snapshot {
    pub workspaces: Workspaces,
    pub settings: Settings,
    limits: Limits,
    dispatch: Dispatch,
}

impl Snapshot {
    pub fn of(state: &InterpreterState) -> Snapshot {
        let (workspaces, settings) = (state.workspaces.clone(), state.shown_settings());
        Snapshot { workspaces, settings, limits: state.budget.limits, dispatch: state.dispatch }
    }

    pub fn scope(&self) -> &Scope {
        &self.workspaces.current.scope
    }

    /// It reaches no file, and its measurements are the same every time.
    pub fn interpreter(&self, monitor: Arc<Monitor>) -> InterpreterState {
        let options = Options::default().host(Arc::new(MemoryHost::default()));
        let mut state = InterpreterState::new(options, self.workspaces.clone(), self.dispatch);
        (state.budget.limits, state.budget.monitor) = (self.limits, monitor);
        state
    }
}

impl InterpreterState {
    pub fn new(options: Options, workspaces: Workspaces, dispatch: Dispatch) -> InterpreterState {
        let Options { host, settings, .. } = options;
        InterpreterState {
            dispatch,
            workspaces,
            put_aside: None,
            settings,
            budget: Budget { threads: host.threads(), ..Budget::default() },
            rng: SeededRng::new(options.seed.unwrap_or_else(|| host.entropy())),
            hidden: Vec::new(),
            dialogue: None,
            lesson: None,
            progress: Progress::new(host.clone(), options.progress_file),
            last: None,
            explorable: None,
            has_screen: options.has_screen,
            last_table: None,
            loading: Vec::new(),
            inputs: Inputs::default(),
            only_checks: options.only_checks,
            follows_statement: false,
            has_quit: false,
            host,
        }
    }

    pub fn run(&mut self, source: Source, layout: Layout, listener: &mut Listener) {
        let source = Arc::new(source);
        for entry in syntax::entries(&source.text, Span::whole(&source), self.dispatch.takes_code) {
            if self.has_quit || self.budget.monitor.is_interrupted() {
                break;
            }
            self.budget.monitor.reset();
            self.run_entry(&source, entry, layout, listener);
        }
    }

    pub fn run_entry(
        &mut self,
        source: &Arc<Source>,
        entry: Entry,
        layout: Layout,
        listener: &mut Listener,
    ) {
        let (env, explorer, answers) = (self.env(source.clone()), None, Vec::new());
        let (kind, lasting, inexact) = ("error", None, InexactFlag::lowered());
        let mut execution = Execution {
            state: self,
            env,
            entry,
            kind,
            listener,
            explorer,
            lasting,
            answers,
            inexact,
        };
        if let Some(result) = (execution.state.dispatch.run)(&mut execution, layout) {
            execution.send(result);
        }
    }

    /// Notes where definitions came from, unless a file or a lesson is behind them.
    pub fn note_input(&mut self, origin: Origin) {
        if self.loading.is_empty() && self.put_aside.is_none() {
            self.inputs.push(Input { calculus: self.calculus(), origin });
        }
    }

    /// Does work in which `:load` first looks beside this file.
    pub fn within<T>(&mut self, file: Option<&Path>, work: impl FnOnce(&mut Self) -> T) -> T {
        let depth = self.loading.len();
        self.loading
            .extend(file.map(|file| self.host.identify(file).unwrap_or_else(|| file.into())));
        let result = work(self);
        self.loading.truncate(depth);
        result
    }

    pub fn close_dialogue(&mut self, listener: &mut Listener) {
        let settings = self.shown_settings();
        self.dialogue.take().and_then(|open| open.abandon(settings)).into_iter().for_each(listener);
    }

    pub fn scope(&self) -> &Scope {
        &self.workspaces.current.scope
    }

    pub fn calculus(&self) -> Calculus {
        self.scope().calculus()
    }

    /// For reading a source under the declarations and limits of this moment.
    pub fn env(&self, source: Arc<Source>) -> StatementEnv {
        StatementEnv::new(self.scope().clone(), self.budget.clone(), source)
    }

    pub fn switch_to(&mut self, calculus: Calculus) {
        self.dialogue = None;
        self.workspaces.switch_to(calculus);
    }

    /// The dialogue that the next line goes to.
    pub fn waiting(&self) -> Option<&dyn Dialogue> {
        self.dialogue.as_deref().or(self.lesson.as_deref())
    }

    pub fn prompt(&self) -> String {
        let changes = self.scope().short_changes().unwrap_or_default();
        format!("{}{changes}> ", self.waiting().map_or(self.calculus().name(), Dialogue::prompt))
    }

    /// The settings, with the size that the terminal has just now.
    pub fn shown_settings(&self) -> Settings {
        let terminal = self.host.terminal();
        let width = self.settings.width.or(terminal.map(|size| size.columns));
        let height = terminal.map(|size| size.rows).filter(|_| self.settings.width.is_none());
        Settings { width, height, ..self.settings }
    }
}

/// One entry of a source on its way to a reply.
pub struct Execution<'a, 'b> {
    pub state: &'a mut InterpreterState,
    /// The declarations and limits as they stood when the entry began.
    pub env: StatementEnv,
    pub entry: Entry,
    pub kind: &'static str,
    pub listener: &'a mut Listener<'b>,
    pub explorer: Option<Explorer>,
    pub lasting: Option<Arc<Record>>,
    answers: Vec<Answer>,
    inexact: InexactFlag,
}

impl Execution<'_, '_> {
    pub fn say(&mut self, answer: Answer) {
        if answer.is_table() {
            let (answer, env) = (answer.clone(), self.env.clone());
            self.state.last_table = Some(Exportable { answer, env, script: None });
        }
        if answer.is_computed() && self.inexact.is_raised() {
            self.answers.push(Answer::Approximate);
        }
        match (self.answers.last_mut(), answer) {
            (Some(Answer::Page(page)), Answer::Page(more)) => page.extend(more),
            (_, answer) => self.answers.push(answer),
        }
    }

    /// The rules that `:set hide` has named, by themselves or by their group.
    pub fn hidden_rules(&self) -> Vec<Rule> {
        let is_named = |name: &str| self.state.hidden.iter().any(|own| own == name);
        let mut hidden = Vec::from_iter(is_named(&DEF.id).then(|| Rule::from(&DEF)));
        for (group, rules) in self.env.rules().groups() {
            hidden
                .extend(rules.into_iter().filter(|it| is_named(group.name()) || is_named(&it.id)));
        }
        hidden
    }

    pub fn page(&mut self, blocks: impl IntoIterator<Item = Block>) {
        self.say(Answer::Page(blocks.into_iter().collect()));
    }

    pub fn remark(&mut self, text: impl Into<Text>) {
        self.page([Block::Paragraph(text.into())]);
    }

    /// Makes it what `:export` writes.
    pub fn keep(&mut self, answer: Answer) {
        match &answer {
            Answer::Chain(chain) => self.keep_explorable(Explorable::Chain(chain.clone())),
            Answer::Trace(trace) => self.keep_explorable(Explorable::Trace(trace.clone())),
            _ => {}
        }
        self.state.last_table = None;
        self.state.last = Some(Exportable { answer, env: self.env.clone(), script: None });
    }

    /// A tree is handed in whole, since its answer holds only what was shown of it.
    pub fn keep_explorable(&mut self, subject: Explorable) {
        self.state.explorable = Some((subject, self.env.scope.clone()));
    }

    pub fn say_and_keep(&mut self, answer: Answer) {
        self.keep(answer.clone());
        self.say(answer);
    }

    /// Changes the rules or the strategy of the current calculus, for an open dialogue too.
    pub fn change_rules(&mut self, change: impl FnOnce(&mut Scope)) -> Fallible {
        let scope = &mut self.state.workspaces.current.scope;
        change(scope);
        self.env =
            StatementEnv::new(scope.clone(), self.env.budget.clone(), self.env.source.clone());
        let Some(mut open) = self.state.dialogue.take() else { return Ok(()) };
        let refreshed = open.refresh(self);
        self.state.dialogue = Some(open);
        refreshed
    }

    /// Opens a dialogue in the place of any other.
    pub fn open(&mut self, dialogue: impl Dialogue + 'static) {
        self.state.close_dialogue(self.listener);
        self.state.dialogue = Some(Box::new(dialogue));
    }

    /// Hands over what has been said so far, before other statements run.
    pub fn flush(&mut self) {
        if !self.answers.is_empty() {
            self.send(Ok(()));
        }
    }

    fn send(&mut self, result: Fallible) {
        let mut problems: Vec<Diagnostic> = self.env.take_warnings();
        problems.extend(result.err().into_iter().flat_map(|errors| errors.0));
        // A term that an earlier source defined has its places there.
        let source = self.env.source.id;
        problems.iter_mut().for_each(|it| it.labels.retain(|(span, _)| span.source == source));
        (self.listener)(Reply {
            kind: self.kind,
            answers: std::mem::take(&mut self.answers),
            is_ok: problems.iter().all(|problem| problem.cause == Cause::Warning),
            problems,
            explorer: self.explorer.take(),
            lasting: self.lasting.take().filter(|_| self.state.put_aside.is_none()),
            scope: self.env.scope.clone(),
            settings: self.state.shown_settings(),
            source: self.env.source.clone(),
            span: self.entry.span,
        });
    }
}
