//! The evaluator of Lambda-SX.
//!
//! A term is compiled (`code`) and run (`machine`, `outcomes`) to a tensor of factors (`factor`).
//! Sums are packed (`sum`, `builder`), and a function is applied to all their summands at once
//! (`linear`). A full sum becomes an array (`dense`), to which `gates` are applied by their `matrix`.

mod builder;
mod code;
mod dense;
mod environment;
mod expand;
mod factor;
mod gates;
mod kets;
mod linear;
mod machine;
mod matrix;
mod measure;
mod outcomes;
mod quote;
mod state;
mod sum;
mod weights;

use std::cell::RefCell;
use std::rc::Rc;

use super::{Run, ValueForm};
use crate::base::limit::{Budget, Stop};
use crate::base::rng::SeededRng;
use crate::lang::calculus::Calculus;
use crate::lang::diagnostic::{Cause, Diagnostic, text};
use crate::lang::scalar::{Scalar, ScalarError};
use crate::lang::term::Term;
use crate::reduce::RuleSet;
use crate::reduce::rewrite::abridged;
use code::Program;
use environment::Environment;
use factor::Wire;
use machine::Machine;
use outcomes::{Outcomes, Sampler};
use state::Packing;
pub use state::SxValue;

/// Why a reduction has no value.
#[derive(Debug)]
enum Halt {
    /// It depends on the ket on this wire.
    Reads(Wire),
    /// The machine cannot tell which rule applies, if any does. The stepper is asked then.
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

impl From<ScalarError> for Halt {
    fn from(error: ScalarError) -> Halt {
        Halt::Failed(error.into())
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

pub fn runs(
    term: &Term,
    budget: &Budget,
    rng: Option<&mut SeededRng>,
) -> Result<Vec<Run>, Diagnostic> {
    match evaluate(term, budget, rng) {
        Err(Halt::Stuck) => stepped(term, budget),
        runs => Ok(runs?),
    }
}

/// The outcomes as the stepper finds them.
fn stepped(term: &Term, budget: &Budget) -> Result<Vec<Run>, Diagnostic> {
    let mut runs = Vec::new();
    for run in super::stepped(term, &RuleSet::standard(Calculus::Sx), budget)? {
        let alone = evaluate(&run.value.term(budget)?, budget, None)?.into_iter();
        runs.extend(alone.map(|own| Run { value: own.value, ..run.clone() }));
    }
    Ok(runs)
}

/// The outcome that is drawn or, with nothing to draw by, every outcome in reading order.
fn evaluate(term: &Term, budget: &Budget, rng: Option<&mut SeededRng>) -> Halting<Vec<Run>> {
    let mut program = Program::default();
    let start = program.compile(term, budget)?;
    let sampler = Sampler { rng: rng.map(RefCell::new), ..Sampler::default() };
    let machine = Machine::new(&program, budget, sampler);
    let reduced = machine.reduce(start, &Environment::default());
    let forms = reduced.and_then(|outcomes| forms(&machine, outcomes));
    let outcomes = match (forms, machine.focus.get()) {
        (Err(Halt::Failed(stopped)), Some(function)) if stopped.cause == Cause::Stopped => {
            let function = abridged(&program[function].source);
            return Err(stopped.note(text!["it had got as far as applying ", &function]).into());
        }
        (forms, _) => forms?,
    };

    let Sampler { drawn, measured_a_summand, .. } = machine.sampler;
    let (drawn, kets) = (drawn.into_inner(), Rc::new(program.kets));
    let joint = |drawn: &Scalar, own: Scalar| {
        if drawn.is_exact() && drawn.is_one() { own } else { drawn * own }
    };
    let run = |(packing, probability)| Run {
        value: ValueForm::Sx(SxValue { packing, kets: kets.clone() }).into(),
        probability: drawn.as_ref().map(|drawn| joint(drawn, probability)),
        measured_a_summand: measured_a_summand.get(),
    };
    Ok(outcomes.into_iter().map(run).collect())
}

/// The final values in reading order, each left packed as it is.
fn forms(machine: &Machine, outcomes: Outcomes) -> Halting<Vec<(Packing, Scalar)>> {
    Ok(match outcomes {
        Outcomes::Dense(mut dense) if dense.is_computational() => {
            dense.catch_up()?;
            vec![(Packing::Dense(dense.into()), Scalar::one())]
        }
        Outcomes::Tally(tally) => {
            let palette: Vec<Scalar> = tally.palette.iter().map(|own| own.scalar()).collect();
            let rows = tally.rows().map(|(_, row)| palette[row.weight as usize].clone());
            rows.enumerate().map(|(row, own)| (Packing::Row(tally.clone(), row), own)).collect()
        }
        _ => {
            let values =
                machine.then(outcomes, |own| machine.comparable(own).map(Outcomes::Certain))?;
            let mut values = values.into_list(machine.space.budget)?;
            values.sort_by_cached_key(|(value, _)| state::outcome_order(value));
            values.into_iter().map(|(value, own)| (Packing::Tensor(value), own)).collect()
        }
    })
}
