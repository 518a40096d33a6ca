//! The commands that ask a table of reduction rules.

use super::{Arguments, Flag};
use crate::interpret::diagnostics::Fallible;
use crate::interpret::execution::Execution;
use crate::interpret::reduction::{self, OPENING_STEPS, Reduction};
use crate::lang::diagnostic::{Cause, Diagnostic};
use crate::render::answer::Answer;
use crate::theorem;

const USUAL_TESTS: u64 = 100;

pub fn redexes(execution: &mut Execution, arguments: &Arguments) -> Fallible {
    let env = &execution.env;
    let term = env.read_reducible(arguments.operand)?.term;
    let (_, redexes) = reduction::on_offer(env, &term, execution.state.settings.rows())?;
    execution.say(Answer::Redexes(redexes));
    Ok(())
}

pub fn trace(execution: &mut Execution, arguments: &Arguments) -> Fallible {
    if arguments.has(Flag::Types) {
        execution.env.system()?;
    }
    let mut subject = execution.env.read_reducible(arguments.operand)?;
    subject.checked.take_if(|_| !arguments.has(Flag::Types));
    let mut reduction = Reduction::new(subject);
    let result = reduction.run(&execution.env, None, &mut execution.state.rng);
    if result.as_ref().is_err_and(|error| error.cause == Cause::Stopped) {
        reduction.truncate(OPENING_STEPS);
    }
    // A trace with no step says that the term is normal.
    if result.is_ok() || reduction.length() > 0 {
        execution.say_and_keep(Answer::Trace(reduction.trace_from(0)));
    }
    Ok(result?)
}

pub fn graph(execution: &mut Execution, arguments: &Arguments) -> Fallible {
    let env = &execution.env;
    let term = env.read_reducible(arguments.operand)?.term;
    let graph = env.rules().graph(&term, &env.budget)?;
    execution.say_and_keep(Answer::Graph(graph));
    Ok(())
}

pub fn test(execution: &mut Execution, arguments: &Arguments) -> Fallible {
    let (env, operand) = (&execution.env, arguments.operand);
    let count =
        if operand.is_empty() { USUAL_TESTS } else { env.natural(operand, "a number of terms")? };
    let count = usize::try_from(count).unwrap_or(usize::MAX);
    let report = theorem::test(count, env.typing_env(), &mut execution.state.rng)?;
    let has_failed = report.counterexample.is_some();
    execution.say(Answer::Test(report));
    if has_failed {
        return Err(Diagnostic::new(Cause::False, "a theorem fails on a random term").into());
    }
    Ok(())
}
