//! The commands that ask a table of reduction rules.

use super::{Arguments, Flag};
use crate::interpret::diagnostics::Fallible;
use crate::interpret::env::{StatementEnv, Subject};
use crate::interpret::execution::Execution;
use crate::interpret::reduction::{self, OPENING_STEPS, Reduction};
use crate::lang::diagnostic::{Cause, Diagnostic, text};
use crate::lang::term::{Name, Span};
use crate::reduce::trace::Trace;
use crate::render::answer::Answer;

pub fn redexes(execution: &mut Execution, arguments: &Arguments) -> Fallible {
    let env = &execution.env;
    let term = env.read_reducible(arguments.operand)?.term;
    let (_, redexes) = reduction::on_offer(env, &term, execution.state.settings.rows())?;
    execution.say(Answer::Redexes(redexes));
    Ok(())
}

/// The term to trace, and the definitions to open.
pub fn read_trace(env: &StatementEnv, arguments: &Arguments) -> Fallible<(Subject, Vec<Name>)> {
    if arguments.has(Flag::Types) {
        env.system()?;
    }
    let mut subject = env.read_reducible(arguments.operand)?;
    subject.checked.take_if(|_| !arguments.has(Flag::Types));
    Ok((subject, opened(env, arguments)?))
}

pub fn trace(execution: &mut Execution, arguments: &Arguments) -> Fallible {
    let (subject, opened) = read_trace(&execution.env, arguments)?;
    let ty = subject.checked_type();
    let mut reduction = Reduction::new(subject);
    let result = reduction.run(&execution.env, &mut execution.state.rng, |_, _| true);
    if result.as_ref().is_err_and(|error| error.cause == Cause::Stopped) {
        reduction.truncate(OPENING_STEPS);
    }
    if result.is_ok() {
        reduction::warn_if_stuck(&execution.env, &reduction.current().term);
    }
    let trace = Trace { ty, ..reduction.trace_from(0) };
    let trace = match result {
        Ok(()) if arguments.has(Flag::Calls) || !opened.is_empty() => {
            by_calls(&execution.env, &trace, &opened)?
        }
        Ok(()) => trace.hiding(&execution.hidden_rules()),
        // A trace with no step would say that the term is normal.
        Err(error) if trace.moves.is_empty() => return Err(error.into()),
        Err(_) => trace,
    };
    execution.say_and_keep(Answer::Trace(trace));
    Ok(result?)
}

/// The definitions that `--into` names.
fn opened(env: &StatementEnv, arguments: &Arguments) -> Result<Vec<Name>, Diagnostic> {
    let named = |span: Span| match env.text(span) {
        name if reduction::is_callable(env, name) => Ok(name.into()),
        name => Err(Diagnostic::input(text!["`", name.to_owned(), "` is no definition to open"])
            .label(span, "")
            .suggesting(name, env.scope.term_suggestions())),
    };
    arguments.values(Flag::Into).flat_map(|list| env.items(list)).map(named).collect()
}

fn by_calls(env: &StatementEnv, trace: &Trace, opened: &[Name]) -> Result<Trace, Diagnostic> {
    for name in opened.iter().filter(|name| !trace.calls(name)) {
        env.warn(Diagnostic::input(text![name, " is never called here"]));
    }
    Ok(trace.by_calls(opened, &env.budget)?)
}

pub fn graph(execution: &mut Execution, arguments: &Arguments) -> Fallible {
    let env = &execution.env;
    let term = env.read_reducible(arguments.operand)?.term;
    let graph = env.rules().graph(&term, &env.budget)?;
    execution.say_and_keep(Answer::Graph(graph));
    Ok(())
}
