//! A reduction under way, one step at a time: what `:trace` and the stepper share.

use super::env::{StatementEnv, Subject};
use crate::base::limit::Limit;
use crate::base::rng::SeededRng;
use crate::lang::calculus::Form;
use crate::lang::diagnostic::{Cause, Diagnostic, text};
use crate::lang::odds::Odds;
use crate::lang::rule::Rule;
use crate::lang::term::Term;
use crate::reduce::rewrite::{Reduct, Step};
use crate::reduce::sx::is_value;
use crate::reduce::trace::{CallStack, Move, Trace};
use crate::render::answer::Redexes;
use crate::syntax::scope::Meaning;

/// What is shown of a trace that a limit or Ctrl-C has cut short.
pub const OPENING_STEPS: usize = 10;

pub struct Reduction {
    start: Subject,
    /// Each move, with where it arrived. The type is followed wherever the start has one.
    history: Vec<(Move, Subject)>,
    has_measured_a_summand: bool,
}

impl Reduction {
    pub fn new(start: Subject) -> Reduction {
        Reduction { start, history: Vec::new(), has_measured_a_summand: false }
    }

    pub fn current(&self) -> &Subject {
        self.history.last().map_or(&self.start, |(_, subject)| subject)
    }

    pub fn length(&self) -> usize {
        self.history.len()
    }

    pub fn truncate(&mut self, length: usize) {
        self.history.truncate(length);
    }

    /// The moves after so many, from the term that those arrived at.
    pub fn trace_from(&self, length: usize) -> Trace {
        let before = length.checked_sub(1).and_then(|last| self.history.get(last));
        let start = before.map_or(&self.start, |(_, subject)| subject).term.clone();
        let moves = self.history.iter().skip(length).map(|(made, _)| made.clone()).collect();
        Trace::new(start, moves)
    }

    /// The calls that the last step was in.
    pub fn calls(&self) -> CallStack {
        let (mut stack, mut term) = (CallStack::default(), &self.start.term);
        for (made, _) in &self.history {
            stack.step(term, &made.redex);
            term = &made.term;
        }
        stack
    }

    /// The calls that the next step is in, and whether it starts the last of them.
    pub fn calls_at(&self, next: Option<&Step>) -> (CallStack, bool) {
        let Some(next) = next else { return Default::default() };
        let mut stack = self.calls();
        let starts = stack.step(&self.current().term, &next.redex);
        (stack, starts)
    }

    /// Takes back so many steps that were shown, with the hidden ones after each.
    pub fn undo(&mut self, count: usize, hidden: &[Rule]) -> Result<(), Diagnostic> {
        if self.history.is_empty() {
            return Err(Diagnostic::input("no step has been taken yet"));
        }
        let shown =
            (0..self.length()).rev().filter(|at| !hidden.contains(&self.history[*at].0.rule));
        self.truncate(shown.take(count).last().unwrap_or(0));
        Ok(())
    }

    /// Records a move that the user has written out.
    pub fn push(&mut self, made: Move) {
        let term = made.term.clone();
        self.history.push((made, Subject { term, checked: None }));
    }

    pub fn take(
        &mut self,
        env: &StatementEnv,
        step: &Step,
        outcome: &Reduct,
    ) -> Result<(), Diagnostic> {
        let mut made = Move::new(step, outcome);
        let mut checked = None;
        if let Some(before) = &self.current().checked {
            let followed = env.system()?.follow(before, step, &outcome.term, env.typing_env());
            match followed.map_err(Diagnostic::unplaced) {
                Ok(followed) => {
                    made.term = followed.checked.typing().term.clone();
                    made.ty = Some(followed.checked.ty());
                    made.chain = followed.chain;
                    checked = Some(followed.checked);
                }
                Err(lost) if lost.is_verdict() => {
                    env.warn(lost.note("the steps go on without types"));
                }
                Err(error) => return Err(error),
            }
        }
        if step.measures_a_summand && !self.has_measured_a_summand {
            self.has_measured_a_summand = true;
            env.warn(measured_a_summand());
        }
        let term = made.term.clone();
        self.history.push((made, Subject { term, checked }));
        Ok(())
    }

    /// Takes a step, drawing its outcome at random.
    pub fn take_any(
        &mut self,
        env: &StatementEnv,
        step: &Step,
        rng: &mut SeededRng,
    ) -> Result<(), Diagnostic> {
        let odds = Odds::new(step.outcomes.iter().map(|outcome| &outcome.probability))?;
        let outcome = step.outcomes.get(odds.draw(rng));
        outcome.map_or(Ok(()), |outcome| self.take(env, step, outcome))
    }

    /// Follows the default strategy to a normal form, or up to a step that is not wanted.
    pub fn run(
        &mut self,
        env: &StatementEnv,
        rng: &mut SeededRng,
        mut is_wanted: impl FnMut(&Term, &Step) -> bool,
    ) -> Result<(), Diagnostic> {
        let (mut steps, mut symbols) = (0, 0_u64);
        while let Some(step) = env.rules().default_step(&self.current().term, &env.budget)? {
            if !is_wanted(&self.current().term, &step) {
                break;
            }
            // Every term of a trace is searched, kept and printed, so their sizes add up.
            let term = &self.current().term;
            (steps, symbols) = (steps + 1, symbols.saturating_add(term.size()));
            let allowed = env.budget.allow(Limit::Trace, steps);
            allowed.and_then(|()| env.budget.allow(Limit::Rewriting, symbols)).map_err(|stop| {
                Diagnostic::from(stop).note(text!["after ", steps - 1, " steps the term is ", term])
            })?;
            env.budget.advance(1);
            self.take_any(env, &step, rng)?;
        }
        Ok(())
    }
}

/// Each way on from a term: a measurement counts once for each outcome.
pub fn choices(steps: &[Step]) -> impl Iterator<Item = (&Step, &Reduct)> {
    steps.iter().flat_map(|step| step.outcomes.iter().map(move |outcome| (step, outcome)))
}

/// The steps that a term can take, and how they are shown. A long sum has a step for each pair of
/// its summands, so no more are looked for than can be shown.
pub fn on_offer(
    env: &StatementEnv,
    term: &Term,
    rows: usize,
) -> Result<(Vec<Step>, Redexes), Diagnostic> {
    let (mut steps, blocked) =
        env.rules().steps_and_blocked(term, rows.saturating_add(1), &env.budget)?;
    if steps.len() > rows {
        steps.truncate(rows);
        let message = text!["only the first ", rows, " steps were looked for, and there are more"];
        env.warn(Diagnostic::input(message).help("`:set show all` finds every one"));
    }
    let choices = choices(&steps).map(|(step, outcome)| Move::new(step, outcome)).collect();
    let has_other_splits = steps.iter().any(|step| step.has_other_splits);
    Ok((steps, Redexes { term: term.clone(), choices, blocked, has_other_splits }))
}

/// Why a rule gives no step, with any condition that blocks it.
pub fn no_redex(env: &StatementEnv, rule: &Rule, term: &Term) -> Result<Diagnostic, Diagnostic> {
    let blocked = env.rules().blocked(term, &env.budget)?;
    let mut refusal = Diagnostic::input(text!["`", &rule.id, "` does not apply to this term"]);
    if !env.scope.switches().is_on(&rule.id) {
        refusal = refusal.note("it is switched off");
    }
    let reason = blocked.into_iter().find(|blocked| blocked.rule == *rule);
    refusal.notes.extend(reason.map(|blocked| text!["it is blocked: ", blocked.reason]));
    Ok(refusal)
}

pub fn is_callable(env: &StatementEnv, name: &str) -> bool {
    matches!(env.scope.meaning(&name.into()), Some(Meaning::Term(_) | Meaning::Family(_)))
}

/// In Lambda-SX, with its own rules, every reduction ends in a value or in ↯.
pub fn warn_if_stuck(env: &StatementEnv, end: &Term) {
    if env.calculus().has(Form::Quantum) && !is_value(end) && *end != Term::error() {
        let message = "the reduction is stuck: no rule applies, and the result is no value";
        env.warn(
            Diagnostic::input(message).note("the rules have been changed; `:disable` says how"),
        );
    }
}

pub fn measured_a_summand() -> Diagnostic {
    Diagnostic::new(Cause::Warning, "a measurement ran inside one summand of a superposition")
        .note("the summands are measured independently, which no physical measurement does")
}
