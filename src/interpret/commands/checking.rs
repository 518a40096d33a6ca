//! What commands do in a script that is checked and not run.

use super::{Arguments, Flag, results};
use crate::interpret::diagnostics::Fallible;
use crate::interpret::dialogues::stepper;
use crate::interpret::env::StatementEnv;
use crate::interpret::execution::{Dialogue, Execution, Next, Replies};
use crate::lang::term::Span;

pub fn type_query(execution: &mut Execution, arguments: &Arguments) -> Fallible {
    execution.env.subject(execution.env.reader().query(arguments.operand)?).map(drop)
}

pub fn tree(execution: &mut Execution, arguments: &Arguments) -> Fallible {
    execution.env.system()?;
    arguments.tree_options(&execution.env)?;
    type_query(execution, arguments)
}

pub fn type_term(execution: &mut Execution, arguments: &Arguments) -> Fallible {
    execution.env.read_reducible(arguments.operand).map(drop)
}

pub fn subtyping(execution: &mut Execution, arguments: &Arguments) -> Fallible {
    let (left, right) = execution.env.reader().subtyping(arguments.operand)?;
    Ok(execution.env.check_types([&left, &right])?)
}

pub fn sample(execution: &mut Execution, arguments: &Arguments) -> Fallible {
    let (_, term) = results::runs_and_term(&execution.env, arguments.operand)?;
    execution.env.read_reducible(term).map(drop)
}

pub fn step(execution: &mut Execution, arguments: &Arguments) -> Fallible {
    let picks_a_step: Takes =
        |env, line| stepper::is_reply(env, line) || env.reduction_rule(line).is_ok();
    let takes = if arguments.has(Flag::Quiz) { may_be_an_answer } else { picks_a_step };
    execution.open(SkippedDialogue { command: execution.kind, takes });
    type_term(execution, arguments)
}

pub fn tutorial(execution: &mut Execution, arguments: &Arguments) -> Fallible {
    if execution.env.text(arguments.operand) == "list" {
        return Ok(());
    }
    execution.open(SkippedDialogue { command: execution.kind, takes: may_be_an_answer });
    Ok(())
}

fn may_be_an_answer(env: &StatementEnv, line: Span) -> bool {
    !env.starts_with_keyword(line)
}

type Takes = fn(&StatementEnv, Span) -> bool;

/// What a reply means depends on the steps before it, which are not taken.
struct SkippedDialogue {
    command: &'static str,
    takes: Takes,
}

impl Dialogue for SkippedDialogue {
    fn command(&self) -> &'static str {
        self.command
    }

    fn replies(&self) -> Replies {
        &[]
    }

    fn takes(&self, env: &StatementEnv, line: Span) -> bool {
        (self.takes)(env, line)
    }

    fn reply(&mut self, execution: &mut Execution, line: Span) -> Fallible<Next> {
        Ok(if matches!(execution.env.text(line), "quit" | "q") { Next::Leave } else { Next::Stay })
    }
}
