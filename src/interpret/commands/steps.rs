//! The commands that ask a table of reduction rules.

use super::{Arguments, Exportable, Flag};
use crate::answer::Answer;
use crate::diagnostic::{Cause, Diagnostic};
use crate::interpret::reduction::{self, Reduction};
use crate::interpret::turn::{Outcome, Turn};
use crate::theorem;

/// What is shown of a trace that a limit or Ctrl-C has cut short.
pub const OPENING_STEPS: usize = 10;
const USUAL_TESTS: u64 = 100;

pub fn redexes(turn: &mut Turn, arguments: &Arguments) -> Outcome {
    let desk = &turn.desk;
    let term = desk.read_reducible(arguments.operand)?.term;
    let (_, redexes) = reduction::on_offer(desk, &term, turn.interpreter.settings.rows())?;
    turn.say(Answer::Redexes(redexes));
    Ok(())
}

pub fn trace(turn: &mut Turn, arguments: &Arguments) -> Outcome {
    if arguments.has(Flag::Types) {
        turn.desk.system()?;
    }
    let mut subject = turn.desk.read_reducible(arguments.operand)?;
    subject.checked.take_if(|_| !arguments.has(Flag::Types));
    let mut reduction = Reduction::new(subject);
    let result = reduction.run(&turn.desk, None, &mut turn.interpreter.dice);
    if result.as_ref().is_err_and(|error| error.cause == Cause::Stopped) {
        reduction.truncate(OPENING_STEPS);
    }
    // A trace with no step says that the term is normal.
    if result.is_ok() || reduction.length() > 0 {
        Exportable::show(turn, Answer::Trace(reduction.trace_from(0)));
    }
    Ok(result?)
}

pub fn graph(turn: &mut Turn, arguments: &Arguments) -> Outcome {
    let desk = &turn.desk;
    let term = desk.read_reducible(arguments.operand)?.term;
    let graph = desk.rewriting().graph(&term, &desk.budget)?;
    Exportable::show(turn, Answer::Graph(graph));
    Ok(())
}

pub fn test(turn: &mut Turn, arguments: &Arguments) -> Outcome {
    let (desk, operand) = (&turn.desk, arguments.operand);
    let count =
        if operand.is_empty() { USUAL_TESTS } else { desk.natural(operand, "a number of terms")? };
    let count = usize::try_from(count).unwrap_or(usize::MAX);
    let report = theorem::test(count, desk.setting(), &mut turn.interpreter.dice)?;
    let has_failed = report.counterexample.is_some();
    turn.say(Answer::Test(report));
    if has_failed {
        return Err(Diagnostic::new(Cause::False, "a theorem fails on a random term").into());
    }
    Ok(())
}
