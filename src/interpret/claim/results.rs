//! Claims that two terms have the same result.

use rustc_hash::FxHashSet;

use crate::interpret::diagnostics::Fallible;
use crate::interpret::env::StatementEnv;
use crate::interpret::linear::{GlobalPhase, LinearMap};
use crate::interpret::rounding::Gap;
use crate::lang::calculus::Feature;
use crate::lang::diagnostic::{Cause, Diagnostic, Text, text};
use crate::lang::proof::Query;
use crate::lang::scalar::Scalar;
use crate::lang::term::{Kind, Term};
use crate::reduce::eval::{self, Run, Value};
use crate::syntax::Likeness;

use super::{LISTED, Verdict};

/// The two sides are run independently, so the chance that they agree sums over pairs of outcomes.
pub(super) fn same_result(
    env: &StatementEnv,
    sides: [&Term; 2],
    likeness: Likeness,
    claimed: Option<&Scalar>,
) -> Fallible<Verdict> {
    let [left, right] = sides.map(|side| -> Fallible<_> {
        let subject = env.reducible(Query::new(side.clone(), None))?;
        let is_function = subject.ty().is_some_and(|ty| ty.qubits() == 0);
        Ok((eval::distribution(&subject.term, env.rules(), &env.budget)?, is_function))
    });
    let ((left, left_is_function), (right, right_is_function)) = (left?, right?);
    let has_function = likeness != Likeness::Term && (left_is_function || right_is_function);
    let is_one_pair = left.len() * right.len() == 1;
    let (mut chance, mut difference) = (Scalar::zero(), None);
    for (one, other) in left.iter().flat_map(|one| right.iter().map(move |other| (one, other))) {
        env.budget.proceed()?;
        let mut agree = match likeness {
            Likeness::Term => one.value.same_term(&other.value, &env.budget)?,
            Likeness::Vector => one.value.same_vector(&other.value, &env.budget)?,
            Likeness::UpToPhase => same_up_to_phase(env, &one.value, &other.value)?,
        };
        let is_state =
            |run: &Run| run.value.amplitudes(1, &env.budget).is_ok_and(|it| !it.0.is_empty());
        if has_function && !agree && !is_state(one) && !is_state(other) {
            // As they are written, the sides keep their names and declared types.
            let functions = match is_one_pair {
                true => sides.map(Term::clone),
                false => [one.value.term(&env.budget)?, other.value.term(&env.budget)?],
            };
            difference = function_difference(env, functions, likeness)?;
            match &difference {
                Some(doubt) if doubt.cause != Cause::False => {
                    return Ok(Verdict::Fails(doubt.clone()));
                }
                _ => agree = difference.is_none(),
            }
        }
        if agree {
            chance = chance + one.chance() * other.chance();
        }
    }
    let shown = [results(env, "the left side", &left)?, results(env, "the right side", &right)?];
    let wanted = claimed.cloned().unwrap_or_else(Scalar::one);
    if chance == wanted {
        let agreement = (has_function && wanted.is_one() && is_one_pair)
            .then(|| vec![text!["the two functions agree on every input"]]);
        return Ok(Verdict::Holds(agreement.unwrap_or_else(|| shown.concat())));
    }
    if let Some(reason) = difference.filter(|_| is_one_pair && wanted.is_one()) {
        return Ok(Verdict::Fails(reason));
    }
    let gap = match (left.as_slice(), right.as_slice()) {
        ([one], [other])
            if chance.is_zero() && wanted.is_one() && !sides.iter().all(|it| it.is_exact()) =>
        {
            gap_between(env, [&one.value, &other.value], likeness)?
        }
        _ => Gap::of_scalars(&chance, &wanted),
    };
    if gap == Gap::Negligible {
        return Ok(Verdict::Holds(shown.concat()));
    }
    let message = match likeness {
        _ if stops_early(env, left.iter().chain(&right))? => {
            let name = env.scope.strategy().name();
            let message = text!["the strategy `", name, "` stops at different terms"];
            let mut reason = Diagnostic::new(Cause::NotFound, message);
            reason.notes = shown.concat();
            return Ok(Verdict::Fails(reason.help("`:set strategy normal` compares normal forms")));
        }
        _ if claimed.is_some() || !chance.is_zero() => {
            text!["the sides agree with probability ", &chance, ", not ", &wanted]
        }
        Likeness::Term => text!["the normal forms differ"],
        Likeness::Vector => text!["the normal forms denote different vectors"],
        Likeness::UpToPhase => text!["the normal forms differ by more than a phase"],
    };
    let mut reason = gap.qualify(Diagnostic::new(Cause::False, message));
    reason.notes = shown.concat();
    if let ([one], [other]) = (left.as_slice(), right.as_slice())
        && env.calculus().offers(Feature::Qubits)
        && chance.is_zero()
        && one.value.same_vector(&other.value, &env.budget).unwrap_or(false)
    {
        reason = reason.help("they are one vector written in two ways, which is what `~` claims");
    }
    Ok(Verdict::Fails(reason))
}

/// For two values that are not alike entry by entry.
fn gap_between(env: &StatementEnv, values: [&Value; 2], likeness: Likeness) -> Fallible<Gap> {
    let gap = if likeness == Likeness::Term {
        let summands = |term: Term| -> Option<Vec<(Term, Scalar)>> {
            let weighted = |summand: &Term| match summand.bare().kind() {
                Kind::Scale(scalar, term) => (term.clone(), scalar.clone()),
                _ => (summand.clone(), Scalar::one()),
            };
            let all = term.summands().into_iter().filter(|own| **own != Term::zero());
            let all = Vec::from_iter(all.map(weighted));
            // Lineal's conditions may leave two multiples of one term apart.
            (FxHashSet::from_iter(all.iter().map(|own| &own.0)).len() == all.len()).then_some(all)
        };
        let [one, other] = values.map(|value| value.term(&env.budget).ok().and_then(summands));
        // A tiny summand is a summand too, so the terms still differ.
        one.zip(other).map(|(one, other)| Gap::between([&one, &other], false).max(Gap::Doubtful))
    } else {
        let [one, other] = values.map(|value| value.amplitudes(usize::MAX, &env.budget).ok());
        let up_to_phase = likeness == Likeness::UpToPhase;
        one.zip(other).map(|(one, other)| Gap::between([&one.0, &other.0], up_to_phase))
    };
    env.budget.proceed()?;
    Ok(gap.unwrap_or(Gap::Certain))
}

/// Whether a weak strategy has left a redex in one of these results.
fn stops_early<'r>(env: &StatementEnv, runs: impl Iterator<Item = &'r Run>) -> Fallible<bool> {
    for run in runs.filter(|_| env.scope.strategy().is_weak()) {
        if !env.rules().first_steps(&run.value.term(&env.budget)?, 1, &env.budget)?.is_empty() {
            return Ok(true);
        }
    }
    Ok(false)
}

fn same_up_to_phase(env: &StatementEnv, one: &Value, other: &Value) -> Fallible<bool> {
    if one.same_vector(other, &env.budget)? {
        return Ok(true);
    }
    match [one, other].map(|value| value.amplitudes(usize::MAX, &env.budget)) {
        [Ok((one, _)), Ok((other, _))] => Ok(GlobalPhase::default().relates(&one, &other)),
        [Err(problem), _] | [_, Err(problem)] if problem.cause == Cause::Stopped => {
            Err(problem.into())
        }
        _ => Ok(false),
    }
}

/// None where they agree on every input. Those that have no matrix may, and nothing here shows it.
fn function_difference(
    env: &StatementEnv,
    functions: [Term; 2],
    likeness: Likeness,
) -> Fallible<Option<Diagnostic>> {
    let [left, right] = functions.map(|side| LinearMap::new(env, &Query::new(side, None)));
    let found = left.and_then(|left| left.difference(&right?, likeness == Likeness::UpToPhase));
    env.budget.proceed()?;
    Ok(found.unwrap_or_else(|problem| {
        let message = "the sides are written differently, and cannot be compared as functions";
        let mut doubt = Diagnostic::new(Cause::NotFound, message).note(problem.message.clone());
        doubt.help.clone_from(&problem.help);
        Some(doubt)
    }))
}

fn results(env: &StatementEnv, side: &'static str, runs: &[Run]) -> Fallible<Vec<Text>> {
    let describe = |run: &Run| {
        let (term, omitted) = run.value.leading(LISTED, &env.budget)?;
        let more = (omitted > 0).then(|| text![" and ", omitted, " more summands"]);
        let chance = (runs.len() > 1).then(|| text![" with probability ", &run.chance()]);
        Ok(text![side, " gives ", &term, more.unwrap_or_default(), chance.unwrap_or_default()])
    };
    let mut lines = runs.iter().take(LISTED).map(describe).collect::<Fallible<Vec<_>>>()?;
    if runs.len() > LISTED {
        lines.push(text![side, " has ", runs.len() - LISTED, " more outcomes"]);
    }
    Ok(lines)
}
