//! Dialogues: while one is open it has the first look at each line that is no command.

pub mod prover;
pub mod stepper;

use super::execution::{Execution, Outcome};
use crate::lang::diagnostic::text;
use crate::lang::term::Span;
use crate::render::answer::{Answer, Block};
use prover::Prover;
use stepper::Stepper;

/// What a dialogue takes, and what each reply does.
pub type Replies = &'static [(&'static str, &'static str)];

pub enum Mode {
    Step(Stepper),
    Prove(Box<Prover>),
}

/// What becomes of a dialogue after a reply.
#[derive(PartialEq)]
enum Next {
    Stay,
    Leave,
}

impl Mode {
    pub fn name(&self) -> &'static str {
        match self {
            Mode::Step(_) => "step",
            Mode::Prove(_) => "prove",
        }
    }

    pub fn replies(&self) -> Replies {
        match self {
            Mode::Step(_) => stepper::REPLIES,
            Mode::Prove(_) => prover::REPLIES,
        }
    }
}

/// None where no dialogue takes the line, so that it is a statement.
pub fn reply(execution: &mut Execution, span: Span) -> Option<Outcome> {
    let mut mode = execution.interpreter.mode.take()?;
    let (word, rest) = execution.env.split_word(span);
    let next = match (execution.env.text(span), &mut mode) {
        ("quit" | "q", _) => Ok(Next::Leave),
        ("help" | "?", mode) => {
            execution.say(menu(mode.replies()));
            Ok(Next::Stay)
        }
        (_, Mode::Step(stepper)) => stepper.reply(execution, word, rest)?.map(|()| Next::Stay),
        (_, Mode::Prove(prover)) => prover.reply(execution, span),
    };
    execution.kind = mode.name();
    if !matches!(next, Ok(Next::Leave)) {
        execution.interpreter.mode = Some(mode);
    }
    Some(next.map(drop))
}

pub fn menu(replies: Replies) -> Answer {
    let rows = replies.iter().map(|(reply, effect)| (text!["`", *reply, "`"], text![*effect]));
    Answer::Page(vec![Block::Table(rows.collect())])
}
