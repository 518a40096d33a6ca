//! The commands that ask the fast evaluator.

use super::Arguments;
use crate::answer::{Answer, Share, Shortened, State};
use crate::diagnostic::text;
use crate::dialect::Calculus;
use crate::dice::Odds;
use crate::eval::{self, Likelihood, Run, Value};
use crate::interpret::desk::Desk;
use crate::interpret::reduction::measured_a_summand;
use crate::interpret::turn::{Outcome, Turn};
use crate::limit::Limit;
use crate::proof::Query;
use crate::syntax::Expression;
use crate::term::{Span, Term, Type};

pub fn evaluate(turn: &mut Turn, expression: Expression) -> Outcome {
    let term = match expression {
        Expression::Term(term) => term,
        Expression::Scalar(scalar) => {
            turn.say(Answer::Number(scalar));
            return Ok(());
        }
    };
    let span = term.span();
    let subject = turn.desk.subject(Query::new(term, None))?;
    let ty = subject.ty();
    if let Err(open) = turn.desk.check_closed(&subject.term, span) {
        turn.desk.warn(open);
        let value = Shortened { term: subject.term, omitted: 0, whole: None };
        turn.say(Answer::Value { value, ty, probability: None });
        return Ok(());
    }
    let (drawn, probability) = draw(turn, &subject.term)?;
    let value = shortened(turn, &drawn)?;
    let changed = ty.as_ref().and_then(|ty| changed_type(&turn.desk, &value, ty));
    turn.say(Answer::Value { value, ty: changed.clone().or(ty.clone()), probability });
    if let Some(before) = changed.and(ty) {
        turn.remark(text!["Before reduction the type was ", &before, "; `:step` shows it change."]);
    }
    Ok(())
}

/// Two systems keep a type only up to an order or an equivalence, so the value may need its own.
fn changed_type(desk: &Desk, value: &Shortened, before: &Type) -> Option<Type> {
    if !matches!(desk.calculus(), Calculus::Vectorial | Calculus::AdditiveStr) || value.omitted > 0
    {
        return None;
    }
    let derive = |goal| desk.derive(&Query::new(value.term.clone(), goal)).ok();
    let own = derive(Some(before.clone())).is_none().then(|| derive(None))??;
    Some(own.typing().ty.clone())
}

pub fn distribution(turn: &mut Turn, arguments: &Arguments) -> Outcome {
    let shares = shares(turn, arguments.operand)?;
    turn.say(Answer::Distribution(shares));
    Ok(())
}

/// Drawing from the exact distribution is the same experiment as running the term each time.
pub fn sample(turn: &mut Turn, arguments: &Arguments) -> Outcome {
    let (count, term) = turn.desk.split_word(arguments.operand);
    let runs = turn.desk.natural(count, "a number of runs, as in `:sample 1000 measure |+>`")?;
    turn.desk.budget.allow(Limit::Steps, runs)?;
    let shares = shares(turn, term)?;
    let odds = Odds::new(shares.iter().map(|share| &share.probability))?;
    let mut tallies: Vec<_> = shares.into_iter().map(|share| (share, 0)).collect();
    for _ in 0..runs {
        turn.desk.budget.proceed()?;
        if let Some((_, tally)) = tallies.get_mut(turn.interpreter.dice.draw(&odds)) {
            *tally += 1;
        }
    }
    turn.say(Answer::Sample { runs, tallies });
    Ok(())
}

pub fn state(turn: &mut Turn, arguments: &Arguments) -> Outcome {
    turn.desk.only_in(&[Calculus::Sx], "qubits")?;
    let subject = turn.desk.read_reducible(arguments.operand)?;
    let (drawn, probability) = draw(turn, &subject.term)?;
    let show = turn.interpreter.settings.rows();
    let (amplitudes, omitted) = drawn.amplitudes(show, &turn.desk.budget)?;
    turn.say(Answer::State(State { amplitudes, omitted, probability }));
    Ok(())
}

fn draw(turn: &mut Turn, term: &Term) -> Outcome<(Value, Option<Likelihood>)> {
    let desk = &turn.desk;
    let run = eval::run(term, desk.calculus(), &desk.budget, &mut turn.interpreter.dice)?;
    if run.measured_a_summand {
        desk.warn(measured_a_summand());
    }
    let likelihood = eval::likelihood(term, &run, &desk.budget);
    Ok((run.value, likelihood))
}

fn shares(turn: &Turn, span: Span) -> Outcome<Vec<Share>> {
    let desk = &turn.desk;
    let runs = eval::distribution(&desk.read_reducible(span)?.term, desk.calculus(), &desk.budget)?;
    if runs.iter().any(|run| run.measured_a_summand) {
        desk.warn(measured_a_summand());
    }
    let share =
        |run: &Run| Ok(Share { value: shortened(turn, &run.value)?, probability: run.chance() });
    runs.iter().map(share).collect()
}

fn shortened(turn: &Turn, value: &Value) -> Outcome<Shortened> {
    let rows = turn.interpreter.settings.rows();
    let (term, omitted) = value.leading(rows, &turn.desk.budget)?;
    Ok(Shortened { term, omitted, whole: value.size_if_cut(rows) })
}
