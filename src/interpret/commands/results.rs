//! The commands that ask the fast evaluator.

use super::{Arguments, remarks};
use crate::base::limit::Limit;
use crate::interpret::diagnostics::Fallible;
use crate::interpret::env::StatementEnv;
use crate::interpret::execution::Execution;
use crate::interpret::reduction::{measured_a_summand, warn_if_stuck};
use crate::kernel::{Checked, CheckedType};
use crate::lang::diagnostic::{Text, text};
use crate::lang::odds::Odds;
use crate::lang::proof::Query;
use crate::lang::term::{Span, Term};
use crate::reduce::eval::{self, Likelihood, Run, Value};
use crate::render::answer::{Answer, Deferred, Outcome, Shortened, State};
use crate::syntax::Expression;
use crate::typing::result::{LARGEST_RETYPED, ResultType, is_type_kept, type_result};

pub fn evaluate(execution: &mut Execution, expression: Expression) -> Fallible {
    let term = match expression {
        Expression::Term(term) => term,
        Expression::Scalar(scalar) => {
            execution.say(Answer::Number(scalar));
            return Ok(());
        }
    };
    let span = term.span();
    let subject = execution.env.subject(Query::new(term, None))?;
    let ty = subject.checked_type();
    if let Err(open) = execution.env.check_closed(&subject.term, span) {
        execution.env.warn(open);
        execution.say(Answer::Value { value: subject.term.into(), ty, probability: None });
        return Ok(());
    }
    let (drawn, probability) = draw(execution, &subject.term)?;
    let mut value = shortened(execution, &drawn)?;
    let typed = subject.checked.map(|before| retyped(&execution.env, &before, &drawn, &mut value));
    let (ty, on_the_type) = typed.transpose()?.unwrap_or_default();
    let remark = remarks::why_zero(&execution.env, &subject.term, &value.term)
        .or_else(|| remarks::as_vector(&execution.env, &drawn, &value, ty.as_ref()?));
    let on_rounding = if_rounded(&drawn, &value);
    execution.say(Answer::Value { value, ty, probability });
    [remark, on_rounding, on_the_type].into_iter().flatten().for_each(|it| execution.remark(it));
    Ok(())
}

/// A value that shows no `≈` may have lost it with a summand, or with a factor.
fn if_rounded(value: &Value, shown: &Shortened) -> Option<Text> {
    let remark = "This result is approximate: a rounded number was dropped on the way.";
    (value.is_rounded && shown.term.has_exact_scalars()).then(|| remark.into())
}

/// The type to print beside a normal form, with a remark if it is not known to be the old one.
fn retyped(
    env: &StatementEnv,
    before: &Checked,
    normal: &Value,
    shown: &mut Shortened,
) -> Fallible<(Option<CheckedType>, Option<Text>)> {
    let typed = |term: &Term| type_result(before, term, env.rules(), env.typing_env());
    let result = if shown.omitted == 0 && shown.whole.is_none() {
        let result;
        (shown.term, result) = typed(&shown.term)?;
        result
    } else if is_type_kept(env.rules(), env.typing_env()) {
        ResultType::Kept
    } else {
        let whole = normal.term(&env.budget.capped(&[Limit::Size], LARGEST_RETYPED));
        env.budget.proceed()?;
        whole.map_or(Ok(ResultType::Unchecked), |whole| typed(&whole).map(|(_, own)| own))?
    };
    let was =
        |then: &'static str| text!["Before reduction the type was ", &before.typing().ty, then];
    Ok(match result {
        ResultType::Kept => (Some(before.ty()), None),
        ResultType::Changed(ty) => (Some(ty), Some(was("; `:step` shows it change."))),
        ResultType::Lost { is_certain: true } => {
            (None, Some(was(", and the result has none; `:step` shows where it is lost.")))
        }
        ResultType::Lost { is_certain: false } => {
            (None, Some(was(", and none was found for the result; `:step` shows more.")))
        }
        ResultType::Unchecked => {
            let remark = "That is the type before reduction. The result is too large to check.";
            (Some(before.ty()), Some(remark.into()))
        }
    })
}

pub fn distribution(execution: &mut Execution, term: &Term) -> Fallible {
    let (outcomes, remark) = outcomes(execution, term)?;
    execution.say(Answer::Distribution(outcomes));
    remark.into_iter().for_each(|remark| execution.remark(remark));
    Ok(())
}

/// Drawing from the exact distribution is the same experiment as running the term each time.
pub fn sample(execution: &mut Execution, arguments: &Arguments) -> Fallible {
    let (runs, term) = runs_and_term(&execution.env, arguments.operand)?;
    let (outcomes, remark) = outcomes(execution, &execution.env.read_reducible(term)?.term)?;
    let odds = Odds::new(outcomes.iter().map(|outcome| &outcome.probability))?;
    let mut tallies: Vec<_> = outcomes.into_iter().map(|outcome| (outcome, 0)).collect();
    for _ in 0..runs {
        execution.env.budget.proceed()?;
        if let Some((_, tally)) = tallies.get_mut(odds.draw(&mut execution.state.rng)) {
            *tally += 1;
        }
    }
    execution.say(Answer::Sample { runs, tallies });
    remark.into_iter().for_each(|remark| execution.remark(remark));
    Ok(())
}

pub fn runs_and_term(env: &StatementEnv, operand: Span) -> Fallible<(u64, Span)> {
    let (count, term) = env.split_word(operand);
    let runs = env.natural(count, "a number of runs, as in `:sample 1000 measure |+>`")?;
    env.budget.allow(Limit::Steps, runs)?;
    Ok((runs, term))
}

pub fn state(execution: &mut Execution, arguments: &Arguments) -> Fallible {
    let subject = execution.env.read_reducible(arguments.operand)?;
    let (drawn, probability) = draw(execution, &subject.term)?;
    let show = execution.state.settings.rows();
    let (amplitudes, omitted) = drawn.amplitudes(show, &execution.env.budget)?;
    execution.say(Answer::State(State { amplitudes, omitted, probability }));
    Ok(())
}

fn draw(execution: &mut Execution, term: &Term) -> Fallible<(Value, Option<Likelihood>)> {
    let env = &execution.env;
    let run = eval::run(term, env.rules(), &env.budget, &mut execution.state.rng)?;
    if run.measured_a_summand {
        env.warn(measured_a_summand());
    }
    if !env.rules().is_standard() {
        warn_if_stuck(env, &run.value.term(&env.budget)?);
    }
    let likelihood = eval::likelihood(term, &run, env.rules(), &env.budget);
    Ok((run.value, likelihood))
}

/// The outcomes, and any remark on them.
fn outcomes(execution: &Execution, term: &Term) -> Fallible<(Vec<Outcome>, Option<Text>)> {
    let env = &execution.env;
    let runs = eval::distribution(term, env.rules(), &env.budget)?;
    if runs.iter().any(|run| run.measured_a_summand) {
        env.warn(measured_a_summand());
    }
    let outcome = |run: &Run| {
        let value = match run.value.packed() {
            Some(kets) => Deferred::Packed(kets),
            None => Deferred::Written(shortened(execution, &run.value)?.into()),
        };
        Ok(Outcome { value, probability: run.chance() })
    };
    let outcomes = runs.iter().map(outcome).collect::<Fallible<Vec<Outcome>>>()?;
    let mut written = runs.iter().zip(&outcomes).filter(|(run, _)| run.value.packed().is_none());
    let remark = written.find_map(|(run, outcome)| {
        let value = outcome.value.get();
        remarks::why_zero(env, term, &value.term).or_else(|| if_rounded(&run.value, &value))
    });
    Ok((outcomes, remark))
}

fn shortened(execution: &Execution, value: &Value) -> Fallible<Shortened> {
    let rows = execution.state.settings.rows();
    let (term, omitted) = value.leading(rows, &execution.env.budget)?;
    Ok(Shortened { term, omitted, whole: value.size_if_cut(rows) })
}
