//! `:dist --qubits`: the probabilities of some qubits of a state, were they measured.

use std::collections::BTreeMap;

use super::results;
use crate::interpret::arguments::{Arguments, Flag};
use crate::interpret::diagnostics::Fallible;
use crate::interpret::env::StatementEnv;
use crate::interpret::execution::Execution;
use crate::interpret::reduction::measured_a_summand;
use crate::lang::calculus::Feature;
use crate::lang::diagnostic::{Diagnostic, text};
use crate::lang::scalar::Scalar;
use crate::lang::term::{Basis, Kind, Span, Term};
use crate::reduce::eval::{self, Run};
use crate::render::answer::{Answer, Deferred, Outcome};

/// The term, and the qubits that `--qubits` lists, if it is given.
pub fn read(env: &StatementEnv, arguments: &Arguments) -> Fallible<(Term, Vec<usize>)> {
    let lists: Vec<Span> = arguments.values(Flag::Qubits).collect();
    if !lists.is_empty() {
        env.require(Feature::Qubits)?;
    }
    let subject = env.read_reducible(arguments.operand)?;
    let width = subject.ty().map_or(0, |ty| ty.qubits());
    if width == 0 && !lists.is_empty() {
        let problem = Diagnostic::input("`--qubits` needs a state, and this is a function");
        return Err(problem.label(arguments.operand, "apply it to a state first").into());
    }
    Ok((subject.term, places(env, &lists, width)?))
}

/// `:dist`, with the flag or without.
pub fn distribution(execution: &mut Execution, arguments: &Arguments) -> Fallible {
    let (term, places) = read(&execution.env, arguments)?;
    if places.is_empty() {
        return results::distribution(execution, &term);
    }
    let outcomes = outcomes(&execution.env, &term, &places)?;
    execution.say(Answer::Distribution(outcomes));
    Ok(())
}

/// The outcomes in the order of their kets; last of all ↯, which measuring the zero vector gives.
fn outcomes(env: &StatementEnv, state: &Term, places: &[usize]) -> Fallible<Vec<Outcome>> {
    let (mut totals, mut failing) = (BTreeMap::<Vec<bool>, Vec<Scalar>>::new(), Vec::new());
    for run in eval::distribution(state, env.rules(), &env.budget)? {
        if run.measured_a_summand {
            env.warn(measured_a_summand());
        }
        let weights = weights(env, &run, places)?;
        let norm: Scalar = weights.values().sum();
        failing.extend(weights.is_empty().then(|| run.chance()));
        for (bits, weight) in weights {
            totals.entry(bits).or_default().push((run.chance() * weight).divide(&norm)?);
        }
    }
    let kets = Basis::computational().kets().map(Term::ket);
    let ket =
        |bits: Vec<bool>| Term::tensor_of(bits.iter().map(|bit| kets[usize::from(*bit)].clone()));
    let outcomes = totals.into_iter().filter_map(|(bits, chances)| Some((ket(bits)?, chances)));
    let outcomes = outcomes.chain((!failing.is_empty()).then(|| (Term::error(), failing)));
    let outcome = |(term, chances): (Term, Vec<Scalar>)| Outcome {
        value: Deferred::Written(Box::new(term.into())),
        probability: chances.iter().sum(),
    };
    Ok(outcomes.map(outcome).collect())
}

/// For each value of those qubits, the sum of the squared moduli of its amplitudes.
fn weights(
    env: &StatementEnv,
    run: &Run,
    places: &[usize],
) -> Fallible<BTreeMap<Vec<bool>, Scalar>> {
    let mut weights = BTreeMap::new();
    if matches!(run.value.leading(1, &env.budget)?.0.kind(), Kind::Error) {
        return Ok(weights);
    }
    for (bits, amplitude) in run.value.amplitudes(usize::MAX, &env.budget)?.0 {
        env.budget.proceed()?;
        let chosen = places.iter().map(|place| bits[place - 1]).collect();
        let weight = weights.entry(chosen).or_insert_with(Scalar::zero);
        *weight = &*weight + &amplitude.norm_squared();
    }
    Ok(weights)
}

/// `1,3` or `2..5`
fn places(env: &StatementEnv, lists: &[Span], width: usize) -> Result<Vec<usize>, Diagnostic> {
    let mut places = Vec::new();
    for list in lists {
        let mut start = list.start;
        for item in env.text(*list).split(',') {
            let span = env.trim(list.with(start, start + item.len()));
            start += item.len() + 1;
            let (first, last) = item.split_once("..").unwrap_or((item, item));
            let place = |end: &str| end.trim().parse().ok().filter(|own| (1..=width).contains(own));
            let ends: Option<(usize, usize)> = place(first).zip(place(last));
            let (first, last) = ends.filter(|(first, last)| first <= last).ok_or_else(|| {
                Diagnostic::input(text!["the qubits of this state are numbered from 1 to ", width])
                    .label(span, "this is none of them")
                    .help("write `--qubits 1,3` or `--qubits 1..3`")
            })?;
            if let Some(twice) = places.iter().find(|place| (first..=last).contains(place)) {
                let message = text!["qubit ", *twice, " is given twice"];
                return Err(Diagnostic::input(message).label(span, "its second use"));
            }
            places.extend(first..=last);
        }
    }
    Ok(places)
}
