//! What commands do in a script that is checked and not run.

use super::Arguments;
use crate::interpret::diagnostics::Fallible;
use crate::interpret::env::StatementEnv;
use crate::interpret::execution::{Dialogue, Execution, Next, Replies};
use crate::lang::term::Span;

pub fn read_goal(execution: &mut Execution, arguments: &Arguments) -> Fallible {
    execution.env.reader().goal(arguments.operand)?;
    Ok(())
}

pub fn type_term(execution: &mut Execution, arguments: &Arguments) -> Fallible {
    execution.env.read_reducible(arguments.operand).map(drop)
}

/// What a reply means depends on the steps before it, which are not taken.
pub fn pass_over_replies(execution: &mut Execution, _: &Arguments) -> Fallible {
    execution.open(PassedOver(execution.kind));
    Ok(())
}

struct PassedOver(&'static str);

impl Dialogue for PassedOver {
    fn command(&self) -> &'static str {
        self.0
    }

    fn replies(&self) -> Replies {
        &[]
    }

    fn takes(&self, env: &StatementEnv, line: Span) -> bool {
        !env.starts_with_keyword(line)
    }

    fn reply(&mut self, execution: &mut Execution, line: Span) -> Fallible<Next> {
        Ok(if matches!(execution.env.text(line), "quit" | "q") { Next::Leave } else { Next::Stay })
    }
}
