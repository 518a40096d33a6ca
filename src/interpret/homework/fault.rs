//! Why an answer earns nothing.

use super::lesson::CommentedLine;
use crate::lang::diagnostic::{Cause, Diagnostic, Text, text};
use crate::lang::term::Span;

/// The labels point into the student's text.
pub struct AnswerFault {
    pub problems: Vec<Diagnostic>,
    pub kind: FaultKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FaultKind {
    Wrong,
    /// A proof or a chain that is right as far as it goes.
    Unfinished,
    /// A search gave up, so the answer may be right.
    Undecided,
}

impl<E: Into<Diagnostic>> From<E> for AnswerFault {
    fn from(error: E) -> AnswerFault {
        AnswerFault { problems: vec![error.into()], kind: FaultKind::Wrong }
    }
}

impl AnswerFault {
    pub(super) fn of(problems: impl Iterator<Item = Diagnostic>) -> AnswerFault {
        let mut problems: Vec<_> = problems.collect();
        // The advice of a limit is to raise it, which an answer cannot.
        problems.iter_mut().filter(|it| it.cause == Cause::Stopped).for_each(|it| it.help.clear());
        let gave_up = problems.iter().any(|problem| problem.cause == Cause::NotFound);
        let kind = if gave_up { FaultKind::Undecided } else { FaultKind::Wrong };
        AnswerFault { problems, kind }
    }
}

/// What a student hears of a check that has failed.
pub(super) fn told(fault: AnswerFault, check: &CommentedLine, is_secret: bool) -> AnswerFault {
    let is_false = |problem: &Diagnostic| problem.is_verdict() || problem.cause == Cause::False;
    let problem = match &check.remark {
        _ if is_secret => not_yet("it fails a check that is not shown"),
        Some(remark) if fault.problems.iter().any(is_false) => not_yet(remark.clone()),
        _ => return fault,
    };
    AnswerFault { problems: vec![problem], ..fault }
}

pub(super) fn wrong(message: impl Into<Text>) -> Diagnostic {
    Diagnostic::new(Cause::False, message)
}

pub(super) fn wrong_at(place: Span, message: impl Into<Text>) -> AnswerFault {
    wrong(message).label(place, "").into()
}

pub(super) fn not_yet(remark: impl Into<Text>) -> Diagnostic {
    wrong(text!["not yet: ", remark.into()])
}

pub(super) fn unfinished(problem: Diagnostic) -> AnswerFault {
    AnswerFault { problems: vec![problem], kind: FaultKind::Unfinished }
}
