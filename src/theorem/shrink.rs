//! Making a counterexample small, by simplifying the choices that built it. Whatever they are, the
//! term stays well typed.

use super::Counterexample;
use super::generate::{self, Choices};
use super::trial::{Bench, Failure};
use crate::lang::diagnostic::Diagnostic;

/// Terms that may be put to the theorems while one counterexample is shrunk.
const TRIALS: usize = 2_000;

pub fn shrunk(
    mut best: Counterexample,
    mut choices: Vec<usize>,
    seed: u64,
    bench: &Bench,
) -> Result<Counterexample, Diagnostic> {
    let mut trials = 0;
    'simpler: while trials < TRIALS {
        for candidate in simpler(&choices.clone()) {
            bench.env.budget.proceed()?;
            let mut replay = Choices::replayed(&candidate);
            let query = generate::sample(bench.env.scope, &mut replay)?;
            if (query.term.size(), &replay.made) >= (best.query.term.size(), &choices) {
                continue;
            }
            trials += 1;
            match bench.try_on(&query, seed) {
                Err(Failure::Refutes(theorem, reason)) if theorem == best.theorem => {
                    (best.query, best.reason, choices) = (query, reason, replay.made);
                    continue 'simpler;
                }
                Err(Failure::Stopped(diagnostic)) => return Err(diagnostic),
                _ if trials == TRIALS => break,
                _ => {}
            }
        }
        break;
    }
    Ok(best)
}

/// The choices with a run of them cut out, or made the simplest; the longest runs first.
fn simpler(choices: &[usize]) -> impl Iterator<Item = Vec<usize>> {
    let shorter = |length: &usize| Some(length * 3 / 4).filter(|length| *length > 0);
    let lengths = std::iter::successors(Some(choices.len()), shorter);
    lengths.flat_map(move |length| {
        (0..=choices.len() - length).flat_map(move |start| {
            let (before, after) = (&choices[..start], &choices[start + length..]);
            [[before, after].concat(), [before, &vec![0; length], after].concat()]
        })
    })
}
