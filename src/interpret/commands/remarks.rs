//! What a result means, where the way it is written does not show it.

use crate::base::stack::deep;
use crate::interpret::env::StatementEnv;
use crate::lang::calculus::Form;
use crate::lang::diagnostic::{Text, text};
use crate::lang::term::{Basis, Kind, Term, Type};
use crate::reduce::eval::Value;
use crate::render::answer::Shortened;

/// A wider register may have far more amplitudes than summands.
const MOST_QUBITS: usize = 10;

/// No rule changes the basis of a result, so a short vector may be written as a long sum.
pub fn as_vector(env: &StatementEnv, value: &Value, shown: &Shortened, ty: &Type) -> Option<Text> {
    let is_small = ty.qubits() <= MOST_QUBITS && shown.omitted == 0;
    if !(env.calculus().has(Form::Quantum) && is_small && holds_a_sum(&shown.term)) {
        return None;
    }
    let (amplitudes, _) = value.amplitudes(usize::MAX, &env.budget).ok()?;
    let kets = Basis::computational().kets().map(Term::ket);
    let summands = amplitudes.into_iter().filter_map(|(bits, amplitude)| {
        let register = Term::tensor_of(bits.iter().map(|bit| kets[usize::from(*bit)].clone()))?;
        Some(Term::weighted(amplitude, register))
    });
    let vector = Term::sum_of(summands);
    (vector.size() < shown.term.size()).then(|| text!["As a vector this is ", &vector, "."])
}

fn holds_a_sum(term: &Term) -> bool {
    matches!(term.kind(), Kind::Sum(..)) || deep(|| term.children().into_iter().any(holds_a_sum))
}

/// Why a program, and not a mere sum, has ended in 𝟎.
pub fn why_zero(env: &StatementEnv, term: &Term, result: &Term) -> Option<Text> {
    let is_program = matches!(term.bare().kind(), Kind::Apply(..) | Kind::Prefix(..));
    let is_zero = matches!(result.bare().kind(), Kind::Zero);
    (env.calculus().has(Form::Quantum) && is_program && is_zero).then(|| {
        text![
            &Term::zero(),
            " is the zero vector, which is no state. A state ends in it when its amplitudes \
             cancel in a function that is not unitary, such as one that drops a qubit. `:trace` \
             shows where. To ignore a qubit, measure it before you drop it."
        ]
    })
}
