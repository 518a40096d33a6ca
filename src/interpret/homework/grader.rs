//! Whether one answer does its exercise.

use super::answer::WrittenAnswer;
use super::fault::{AnswerFault, wrong};
use super::lesson::{Exercise, Question};
use super::run::AnswerRun;
use super::shortcut::{BY_EXAMPLE, Shortcut};
use crate::base::limit::Budget;
use crate::interpret::execution::Snapshot;
use crate::lang::diagnostic::text;
use crate::lang::term::Span;
use crate::render::answer::Answer;
use crate::syntax::scope::Scope;

/// With the limits on each statement, this bounds the work on one answer.
const LONGEST_ANSWER: usize = 20_000;

pub struct Grader {
    /// The definitions and limits under which the exercise is set.
    snapshot: Snapshot,
    pub(super) allowed: Vec<Shortcut>,
    /// Only the sheet's author is told how a secret check fails.
    keeps_secrets: bool,
}

pub struct Assessment {
    pub fault: Option<AnswerFault>,
    /// What the prover last showed.
    pub shown: Vec<Answer>,
    /// The names that a fault is told under.
    pub scope: Scope,
    shortcuts: Vec<Shortcut>,
}

impl Grader {
    pub(super) fn new(snapshot: Snapshot, allowed: Vec<Shortcut>) -> Grader {
        Grader { snapshot, allowed, keeps_secrets: true }
    }

    /// Allows what the sheet does, and those of the `tolerated` shortcuts that its own solution takes.
    /// It also gives the assessment of that solution.
    pub(super) fn calibrated(
        snapshot: Snapshot,
        exercise: &Exercise,
        tolerated: &[Shortcut],
        budget: &Budget,
    ) -> (Grader, Assessment) {
        let mut grader = Grader::new(snapshot, [&exercise.allowed, tolerated].concat());
        grader.keeps_secrets = false;
        let solution = &exercise.solution;
        let assess =
            |grader: &Grader| grader.assess(exercise, solution, Span::covering(solution), budget);
        let mut assessment = assess(&grader);
        if assessment.fault.is_some() && exercise.question == Question::Blank {
            grader.allowed.push(Shortcut::Clause);
            assessment =
                Some(assess(&grader)).filter(|it| it.fault.is_none()).unwrap_or(assessment);
        }
        grader.allowed = [&exercise.allowed[..], &assessment.shortcuts].concat();
        (Grader { keeps_secrets: true, ..grader }, assessment)
    }

    /// For a tutorial, where nothing is at stake: whatever the solution does is allowed.
    pub fn for_practice(snapshot: Snapshot, exercise: &Exercise, budget: &Budget) -> Grader {
        let tolerated = [&BY_EXAMPLE[..], &[Shortcut::SearchGaveUp]].concat();
        Grader::calibrated(snapshot, exercise, &tolerated, budget).0
    }

    /// The budget gives only its monitor.
    pub fn assess(
        &self,
        exercise: &Exercise,
        text: &str,
        span: Span,
        budget: &Budget,
    ) -> Assessment {
        let state = self.snapshot.interpreter(budget.monitor.clone());
        let is_too_long = span.end - span.start > LONGEST_ANSWER;
        let read = if is_too_long { span.with(span.start, span.start) } else { span };
        let answer = WrittenAnswer::new(text, read, state.calculus());
        let (shown, shortcuts) = Default::default();
        let (allowed, keeps_secrets) = (&self.allowed, self.keeps_secrets);
        let mut trial =
            AnswerRun { allowed, keeps_secrets, exercise, state, answer, shown, shortcuts };
        let fault = match is_too_long {
            true => {
                Some(wrong(text!["an answer may have at most ", LONGEST_ANSWER, " bytes"]).into())
            }
            false => trial.run().err(),
        };
        let located = |AnswerFault { problems, kind }| AnswerFault {
            problems: problems.into_iter().map(|problem| problem.located(span)).collect(),
            kind,
        };
        let AnswerRun { state, shown, shortcuts, .. } = trial;
        let scope = state.workspaces.current.scope;
        Assessment { fault: fault.map(located), shown, scope, shortcuts }
    }
}
