//! The commands that ask a table of reduction rules.

use super::{Arguments, Exportable, Flag};
use crate::answer::Answer;
use crate::diagnostic::Cause;
use crate::interpret::reduction::{self, Reduction};
use crate::interpret::turn::{Outcome, Turn};

/// What is shown of a trace that a limit or Ctrl-C has cut short.
pub const OPENING_STEPS: usize = 10;

pub fn redexes(turn: &mut Turn, arguments: &Arguments) -> Outcome {
    let desk = &turn.desk;
    let term = desk.read_reducible(arguments.operand)?.term;
    let steps = desk.rewriting().steps(&term, &desk.budget)?;
    turn.say(Answer::Redexes(reduction::redexes(desk, &term, &steps)?));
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
    Exportable::show(turn, Answer::Trace(reduction.trace_from(0)));
    Ok(result?)
}

pub fn graph(turn: &mut Turn, arguments: &Arguments) -> Outcome {
    let desk = &turn.desk;
    let term = desk.read_reducible(arguments.operand)?.term;
    let graph = desk.rewriting().graph(&term, &desk.budget)?;
    Exportable::show(turn, Answer::Graph(graph));
    Ok(())
}
