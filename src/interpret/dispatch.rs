//! Sends each entry of a source to the command, dialogue or statement that it is.

use std::sync::Arc;

use super::diagnostics::Fallible;
use super::execution::{Dialogue, Dispatch, Execution, InterpreterState, Next};
use super::inputs::Origin;
use super::journal::Record;
use super::last_result::{It, LastResult};
use super::lints::{seems_continued, seems_subtracted};
use super::options::Options;
use super::settings::Layout;
use super::workspace::{Workspace, Workspaces};
use super::{claim, commands, declare, prelude};
use crate::base::host::MemoryHost;
use crate::base::source::Source;
use crate::lang::calculus::Calculus;
use crate::lang::diagnostic::text;
use crate::lang::proof::Query;
use crate::lang::term::Span;
use crate::render::answer::{Answer, Block};
use crate::syntax::{Expression, Statement};

pub fn initial_state(options: Options) -> InterpreterState {
    let workspaces = Workspaces::new(options.calculus, with_prelude, options.prelude);
    let dispatch = Dispatch { run: dispatch, takes_code: commands::takes_code };
    InterpreterState::new(options, workspaces, dispatch)
}

/// The user's limits and settings do not bear on a prelude, so it runs in an interpreter of its
/// own. A test shows that no statement of it fails.
fn with_prelude(calculus: Calculus) -> Workspace {
    let options = Options::default().host(Arc::new(MemoryHost::default()));
    let mut state = initial_state(options.calculus(calculus).prelude(false));
    state.run(Source::new("prelude", prelude::text(calculus)), Layout::Script, &mut drop);
    let mut workspace = state.workspaces.current;
    workspace.journal.end_prelude();
    workspace
}

fn dispatch(execution: &mut Execution, layout: Layout) -> Option<Fallible> {
    execution.env.it = It::new(execution.state.workspaces.current.last_result.clone(), layout);
    let journal = execution.state.workspaces.current.journal.clone();
    let result = perform(execution, execution.entry.span, layout);
    let state = &mut *execution.state;
    let is_own = state.calculus() == execution.env.calculus()
        && !matches!(execution.kind, "load" | "reload" | "edit" | "tutorial");
    let workspace = &mut state.workspaces.current;
    if is_own && let Some(record) = workspace.journal.added_since(&journal) {
        if journal.repeats(&record) && workspace.means_the_same(&record, &execution.env.scope) {
            workspace.journal = journal;
        }
        workspace.journal.needs(&state.budget.limits);
        state.note_input(Origin::Typed(record.written()));
        execution.lasting = Some(record);
    } else if matches!((execution.kind, &result), ("calculus" | "set" | "reset", Some(Ok(())))) {
        let command = execution.env.text(execution.entry.span).to_owned();
        execution.lasting = Some(Arc::new(Record::command(command)));
    }
    result
}

fn perform(execution: &mut Execution, span: Span, layout: Layout) -> Option<Fallible> {
    if execution.env.text(span).starts_with(':') {
        execution.state.follows_statement = false;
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
    reply(execution, span, |state| &mut state.lesson)
        .or_else(|| Some(statement(execution, span, layout)))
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
        execution.page([Block::Table(open.replies().iter().map(row).collect())]);
        Ok(Next::Stay)
    } else {
        open.reply(execution, line)
    };
    if !matches!(next, Ok(Next::Leave)) {
        *place(execution.state) = Some(open);
    }
    Some(next.map(drop))
}

fn statement(execution: &mut Execution, span: Span, layout: Layout) -> Fallible {
    let follows_statement = std::mem::replace(&mut execution.state.follows_statement, true);
    let statement = execution.env.reader().statement(span)?;
    execution.kind = statement.kind();
    if matches!(statement, Statement::Evaluate(_)) {
        let before = execution.env.text(span.with(0, span.start));
        let line = execution.env.text(span);
        let warning = match layout {
            Layout::Prompt => seems_continued(before, line),
            Layout::Script => seems_subtracted(before, line).filter(|_| follows_statement),
        };
        warning.into_iter().for_each(|it| execution.env.warn(it));
    }
    match statement {
        Statement::Assert(claim) | Statement::Refute(claim) if execution.state.only_checks => {
            claim::check(&execution.env, &claim)
        }
        Statement::Evaluate(expression) => {
            let (rng, rules) = (execution.state.rng.clone(), execution.env.rules().clone());
            match expression.clone() {
                expression if !execution.state.only_checks => {
                    commands::evaluate(execution, expression)?
                }
                Expression::Term(term) => drop(execution.env.subject(Query::new(term, None))?),
                Expression::Scalar(_) => {}
            }
            let last = LastResult { expression, rng, rules };
            execution.state.workspaces.current.last_result = Some(Arc::new(last));
            Ok(())
        }
        Statement::Assert(claim) => {
            if claim::assert(&execution.env, &claim)? {
                execution.say(Answer::Approximate);
            }
            Ok(())
        }
        Statement::Refute(claim) => {
            let is_certain = claim::refute(&execution.env, &claim)?;
            execution.say(Answer::Refuted { is_certain });
            Ok(())
        }
        Statement::Declare(declaration) => declare::declare(execution, declaration),
    }
}
