//! Sends each entry of a source to the command, dialogue or statement that it is.

use std::sync::Arc;

use super::diagnostics::Fallible;
use super::execution::{Dialogue, Execution, InterpreterState, Listener, Next};
use super::options::Options;
use super::progress::Progress;
use super::workspace::{Workspace, Workspaces};
use super::{claim, commands, declare, prelude};
use crate::base::host::MemoryHost;
use crate::base::limit::Budget;
use crate::base::rng::SeededRng;
use crate::base::source::Source;
use crate::lang::calculus::Calculus;
use crate::lang::diagnostic::text;
use crate::lang::term::Span;
use crate::render::answer::{Answer, Block};
use crate::syntax::{self, Layout, Statement};

pub fn initial_state(options: Options) -> InterpreterState {
    let Options { calculus, host, settings, .. } = options;
    InterpreterState {
        dispatch: run,
        workspaces: Workspaces::new(calculus, with_prelude, options.prelude),
        put_aside: None,
        settings,
        budget: Budget { threads: host.threads(), ..Budget::default() },
        rng: SeededRng::new(options.seed.unwrap_or_else(|| host.entropy())),
        dialogue: None,
        lesson: None,
        progress: Progress::new(host.clone(), options.progress_file),
        last: None,
        loading: Vec::new(),
        has_quit: false,
        host,
    }
}

/// The user's limits and settings do not bear on a prelude, so it runs in an interpreter of its
/// own. A test shows that no statement of it fails.
fn with_prelude(calculus: Calculus) -> Workspace {
    let options = Options::default().host(Arc::new(MemoryHost::default()));
    let mut state = initial_state(options.calculus(calculus).prelude(false));
    run(&mut state, Source::new("prelude", prelude::text(calculus)), Layout::Script, &mut drop);
    let mut workspace = state.workspaces.current;
    workspace.journal.end_prelude();
    workspace
}

fn run(state: &mut InterpreterState, source: Source, layout: Layout, listener: &mut Listener) {
    let source = Arc::new(source);
    for entry in syntax::entries(&source.text, layout) {
        if state.has_quit || state.budget.monitor.is_interrupted() {
            break;
        }
        state.budget.monitor.reset();
        let mut execution = Execution::new(state, &source, entry, listener);
        if let Some(result) = perform(&mut execution, entry.span, layout) {
            execution.send(result);
        }
    }
}

/// None for a blank line that no dialogue takes.
fn perform(execution: &mut Execution, span: Span, layout: Layout) -> Option<Fallible> {
    if execution.env.text(span).starts_with(':') {
        return Some(commands::run(execution, span));
    }
    let replied = reply(execution, span, |state| &mut state.dialogue);
    if replied.is_some() || span.is_empty() {
        return replied;
    }
    // A dialogue that declines a line is over, unless a person would lose work by that.
    let state = &mut *execution.state;
    let has_work = state.dialogue.as_ref().is_some_and(|it| it.abandon(state.settings).is_some());
    if !has_work || layout == Layout::Script {
        state.close_dialogue(execution.listener);
    }
    reply(execution, span, |state| &mut state.lesson).or_else(|| Some(statement(execution, span)))
}

/// None where no dialogue is open in that place, or it does not take the line.
fn reply(
    execution: &mut Execution,
    line: Span,
    place: fn(&mut InterpreterState) -> &mut Option<Box<dyn Dialogue>>,
) -> Option<Fallible> {
    let asks_help = matches!(execution.env.text(line), "help" | "?");
    let mut open =
        place(execution.state).take_if(|it| asks_help || it.takes(&execution.env, line))?;
    execution.kind = open.command();
    let next = if asks_help {
        let row = |(reply, effect): &(&'static str, &'static str)| {
            (text!["`", *reply, "`"], text![*effect])
        };
        execution.say(Answer::Page(vec![Block::Table(open.replies().iter().map(row).collect())]));
        Ok(Next::Stay)
    } else {
        open.reply(execution, line)
    };
    if !matches!(next, Ok(Next::Leave)) {
        *place(execution.state) = Some(open);
    }
    Some(next.map(drop))
}

fn statement(execution: &mut Execution, span: Span) -> Fallible {
    let statement = execution.env.reader().statement(span)?;
    execution.kind = statement.kind();
    match statement {
        Statement::Evaluate(expression) => commands::evaluate(execution, expression),
        Statement::Assert(claim) => claim::assert(&execution.env, &claim),
        Statement::Refute(claim) => claim::refute(&execution.env, &claim),
        Statement::Declare(declaration) => declare::declare(execution, declaration),
    }
}
