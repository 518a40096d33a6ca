//! The evaluator of Lambda-SX.
//!
//! A term is compiled (`code`) and run (`machine`, `chance`) to a tensor of factors (`factor`). Sums
//! are packed (`sum`, `total`), and a function is applied to all their summands at once (`linear`).

mod chance;
mod code;
mod environment;
mod expand;
mod factor;
mod kets;
mod linear;
mod machine;
mod measure;
mod quote;
mod state;
mod sum;
mod total;

use std::cell::RefCell;
use std::rc::Rc;

use super::{Run, Value};
use crate::diagnostic::{Cause, Diagnostic, text};
use crate::dice::Dice;
use crate::limit::{Budget, Stop};
use crate::term::Term;
use chance::Chance;
use code::Program;
use environment::Environment;
use factor::Wire;
use machine::Machine;
pub use state::State;

/// Why a reduction has no value.
#[derive(Debug)]
enum Halt {
    /// It depends on the ket on this wire.
    Reads(Wire),
    /// No rule applies, so the term is open or ill typed.
    Stuck,
    Failed(Diagnostic),
}

type Halting<T> = Result<T, Halt>;

impl From<Diagnostic> for Halt {
    fn from(diagnostic: Diagnostic) -> Halt {
        Halt::Failed(diagnostic)
    }
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Halt {
        Halt::Failed(stop.into())
    }
}

impl From<Halt> for Diagnostic {
    fn from(halt: Halt) -> Diagnostic {
        match halt {
            Halt::Failed(diagnostic) => diagnostic,
            Halt::Reads(_) | Halt::Stuck => {
                Diagnostic::input("only a closed, well-typed term of Lambda-SX reduces to a value")
            }
        }
    }
}

/// The outcome that the dice pick or, without dice, every outcome in reading order.
pub fn runs(term: &Term, budget: &Budget, dice: Option<&mut Dice>) -> Result<Vec<Run>, Diagnostic> {
    let mut program = Program::default();
    let start = program.compile(term, budget)?;
    let chance = Chance { dice: dice.map(RefCell::new), ..Chance::default() };
    let machine = Machine::new(&program, budget, chance);
    let reduced = machine.reduce(start, &Environment::default()).and_then(|outcomes| {
        machine.then(outcomes, |value| machine.comparable(value).map(chance::Outcomes::Certain))
    });
    let outcomes = reduced.map_err(|halt| match (Diagnostic::from(halt), machine.focus.get()) {
        (stopped, Some(function)) if stopped.cause == Cause::Stopped => {
            stopped.note(text!["it had got as far as applying ", &program[function].source])
        }
        (other, _) => other,
    })?;
    let (drawn, measured_a_summand) =
        (machine.chance.drawn.take(), machine.chance.measured_a_summand.get());

    let kets = Rc::new(program.kets);
    let mut outcomes = outcomes.into_list();
    outcomes.sort_by_cached_key(|(value, _)| state::outcome_order(value));
    let run = |(tensor, probability)| Run {
        value: Value::state(State::new(tensor, kets.clone())),
        probability: drawn.as_ref().map(|drawn| drawn * probability),
        measured_a_summand,
    };
    Ok(outcomes.into_iter().map(run).collect())
}
