//! A lesson made ready to mark with, and the marks of one file.

use std::sync::Arc;

use serde::Serialize;

use super::fault::{AnswerFault, FaultKind};
use super::grader::Grader;
use super::lesson::{Exercise, Lesson, LessonPart, line_span};
use super::shortcut::{BY_EXAMPLE, Shortcut};
use super::submission::Submission;
use crate::base::limit::{Budget, Limit};
use crate::base::source::{Source, SourceError};
use crate::interpret::execution::{InterpreterState, Snapshot};
use crate::interpret::reply::Reply;
use crate::interpret::settings::Layout;
use crate::lang::diagnostic::{Cause, Diagnostic, text};
use crate::lang::term::Span;
use crate::syntax::scope::Scope;

/// The limits on each statement of an answer, until the sheet sets others.
const LIMITS: [(Limit, u64); 9] = [
    (Limit::Nesting, 300),
    (Limit::Qubits, 256),
    (Limit::Gates, 2_000),
    (Limit::Summands, 20_000),
    (Limit::Scalar, 10_000),
    (Limit::Size, 200_000),
    (Limit::Steps, 200_000),
    (Limit::Rewriting, 200_000),
    (Limit::Search, 200_000),
];

pub struct Sheet {
    pub(super) lesson: Lesson,
    /// One for each exercise.
    pub(super) graders: Vec<Grader>,
    /// As it stood before the sheet ran.
    start: Snapshot,
}

/// In the shape of Gradescope's results.json.
#[derive(Serialize)]
pub struct Marks {
    pub file: String,
    pub score: u64,
    pub max_score: u64,
    /// What is wrong with the file as a whole.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub output: String,
    pub tests: Vec<Mark>,
}

#[derive(Serialize)]
pub struct Mark {
    pub number: String,
    pub name: String,
    pub score: u16,
    pub max_score: u16,
    /// Why the points are lost.
    pub output: String,
    #[serde(skip)]
    pub fault: Option<FaultKind>,
}

impl Sheet {
    /// Refuses a sheet that cannot be read, or one of whose own solutions fails.
    pub(in crate::interpret) fn read(
        state: &InterpreterState,
        source: Source,
    ) -> Result<Sheet, Box<Reply>> {
        let source = Arc::new(source);
        let refusal = |problems, line, scope: &Scope| {
            let place = line_span(&source, line);
            Reply::of_check(state.shown_settings(), scope, &source, place, problems)
        };
        let lesson = Lesson::read(&source.text).and_then(|lesson| match lesson.doubts[..] {
            [doubt, ..] => Err(doubt),
            [] => Ok(lesson),
        });
        let lesson =
            lesson.map_err(|error| refusal(vec![error.into()], error.line(), state.scope()))?;
        let (snapshots, mistake) = snapshots(&lesson, state);
        if let Some((problem, line)) = mistake {
            return Err(refusal(vec![problem.unplaced()], line, state.scope()).into());
        }
        let mut graders = Vec::new();
        for (exercise, snapshot) in lesson.exercises().zip(snapshots) {
            let (grader, solved) =
                Grader::calibrated(snapshot, exercise, &BY_EXAMPLE, &state.budget);
            if let Some(fault) = solved.fault {
                let failure = text!["the solution of exercise ", graders.len() + 1, " fails: "];
                let own = |mut problem: Diagnostic| {
                    problem.message = text![failure.clone(), problem.message.clone()];
                    problem.unplaced()
                };
                let problems = fault.problems.into_iter().map(own).collect();
                return Err(refusal(problems, exercise.line, &solved.scope).into());
            }
            graders.push(grader);
        }
        Ok(Sheet { lesson, graders, start: Snapshot::of(state) })
    }

    /// A sheet with no solutions to go by.
    pub(super) fn unsolved(lesson: Lesson, state: &InterpreterState) -> Sheet {
        // Without the secret checks, it cannot be told whether a zero does more than get a type.
        let grader = |(exercise, snapshot): (&Exercise, _)| {
            Grader::new(snapshot, [&exercise.allowed[..], &[Shortcut::ZeroInside]].concat())
        };
        let graders = lesson.exercises().zip(snapshots(&lesson, state).0).map(grader).collect();
        Sheet { lesson, graders, start: Snapshot::of(state) }
    }

    pub fn exercises(&self) -> impl Iterator<Item = &Exercise> {
        self.lesson.exercises()
    }

    pub fn mark(&self, file: String, source: Result<Source, SourceError>) -> Marks {
        let mut marks: Vec<_> = (1_usize..).zip(self.exercises()).map(Mark::unanswered).collect();
        let output = match source.map(Arc::new) {
            Err(unread) => unread.to_string(),
            Ok(source) if source.text.trim().is_empty() => "the file is empty".into(),
            Ok(source) => {
                let submission = Submission::read(&source);
                let budget = Budget::default();
                let replies = self.replies(&submission, &source, &budget);
                for (mark, (reply, fault)) in marks.iter_mut().zip(replies) {
                    let score = if fault.is_none() { mark.max_score } else { 0 };
                    (mark.score, mark.fault, mark.output) = (score, fault, reply.summary());
                }
                self.stray(&submission, &source).map_or_else(String::new, |stray| stray.summary())
            }
        };
        if !output.is_empty() {
            let unexplained =
                marks.iter_mut().filter(|mark| mark.fault.is_some() && mark.output.is_empty());
            unexplained.for_each(|mark| mark.output.clone_from(&output));
        }
        let total = |points: fn(&Mark) -> u16| marks.iter().map(points).map(u64::from).sum();
        let (score, max_score) = (total(|mark| mark.score), total(|mark| mark.max_score));
        Marks { file, score, max_score, output, tests: marks }
    }

    /// For each exercise, what is wrong with its answer.
    pub(super) fn replies<'a>(
        &'a self,
        submission: &'a Submission,
        source: &'a Arc<Source>,
        budget: &'a Budget,
    ) -> impl Iterator<Item = (Reply, Option<FaultKind>)> + 'a {
        let numbered = (1_usize..).zip(self.exercises().zip(&self.graders));
        numbered.map(move |(number, (exercise, grader))| {
            let mut scope = self.start.scope().clone();
            let answers = submission.to(number, &source.text);
            let fault = match answers[..] {
                [] => {
                    Some(Diagnostic::input(text!["there is no line `answer ", number, ":`"]).into())
                }
                [only] => {
                    let assessment = grader.assess(exercise, &source.text, only.span, budget);
                    scope = assessment.scope;
                    let mut fault = assessment.fault;
                    if let Some(fault) = fault.as_mut().filter(|_| only.span.is_empty()) {
                        let labels = fault.problems.iter_mut().flat_map(|it| &mut it.labels);
                        labels.for_each(|(place, _)| *place = only.heading);
                    }
                    fault
                }
                [first, second, ..] => {
                    let line = source.position(first.heading.start).line;
                    let message = text!["exercise ", number, " has two answers, so neither counts"];
                    let twice = Diagnostic::input(message)
                        .label(second.heading, text!["the first is on line ", line]);
                    Some(AnswerFault::from(twice))
                }
            };
            let kind = fault.as_ref().map(|fault| fault.kind);
            let problems = fault.map_or_else(Vec::new, |fault| fault.problems);
            let place = answers.first().map_or_else(Span::default, |answer| answer.heading);
            (Reply::of_check(self.start.settings, &scope, source, place, problems), kind)
        })
    }

    /// The report on an answer whose number no exercise has.
    pub(super) fn stray(&self, submission: &Submission, source: &Arc<Source>) -> Option<Reply> {
        let mut stray =
            submission.0.iter().filter(|(number, _)| !(1..=self.graders.len()).contains(number));
        let place = stray.next()?.1.first()?.heading;
        let problem = Diagnostic::input("no exercise has this number").label(place, "");
        Some(Reply::of_check(self.start.settings, self.start.scope(), source, place, vec![problem]))
    }
}

impl Mark {
    fn unanswered((number, exercise): (usize, &Exercise)) -> Mark {
        Mark {
            number: number.to_string(),
            name: exercise.task.clone(),
            score: 0,
            max_score: exercise.points,
            output: String::new(),
            fault: Some(FaultKind::Wrong),
        }
    }
}

/// What is defined at each exercise. Of the lesson's own statements, only those that declare or set
/// something have any effect. One may be ill typed on purpose, but the first that cannot be read or
/// done is given too, with its line.
fn snapshots(
    lesson: &Lesson,
    outer: &InterpreterState,
) -> (Vec<Snapshot>, Option<(Diagnostic, usize)>) {
    let mut state = Snapshot::of(outer).interpreter(outer.budget.monitor.clone());
    state.workspaces = outer.workspaces.for_lesson(lesson.calculus);
    (state.host, state.loading) = (outer.host.clone(), outer.loading.clone());
    state.only_checks = true;
    LIMITS.into_iter().for_each(|(limit, bound)| state.budget.limits.set(limit, bound));
    let (mut snapshots, mut mistake) = (Vec::new(), None);
    for part in &lesson.parts {
        match part {
            LessonPart::Prose(_) => {}
            LessonPart::Demonstration(text, line) => {
                state.run(Source::new("lesson", text), Layout::Script, &mut |reply| {
                    let own = reply.problems.into_iter().find(|it| it.cause == Cause::Input);
                    mistake = mistake.take().or(own.map(|problem| (problem, *line)));
                })
            }
            LessonPart::Exercise(_) => {
                state.workspaces.current.last_result = None;
                snapshots.push(Snapshot::of(&state));
            }
        }
    }
    (snapshots, mistake)
}
