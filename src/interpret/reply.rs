//! All that one statement or command has to say. It is set in type only when someone asks.

use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use super::explore::Explorer;
use super::journal::Record;
use super::settings::{Colour, Settings};
use crate::base::limit::Monitor;
use crate::base::source::Source;
use crate::lang::diagnostic::{Cause, Diagnostic, text};
use crate::lang::term::Span;
use crate::render::Renderer;
use crate::render::answer::{Answer, Block};
use crate::syntax::scope::Scope;

/// What one statement or command has to say.
#[derive(Clone, Debug)]
pub struct Reply {
    /// The statement's keyword or the command's name, for JSON.
    pub(super) kind: &'static str,
    pub(super) answers: Vec<Answer>,
    /// Errors and warnings.
    pub(super) problems: Vec<Diagnostic>,
    pub(super) is_ok: bool,
    /// What makes its declaration or its setting again, if it has made one outside a lesson.
    #[cfg_attr(not(any(feature = "web", test)), expect(dead_code))]
    pub(super) lasting: Option<Arc<Record>>,
    /// What `:explore` asks the front to open.
    pub(crate) explorer: Option<Explorer>,
    pub(super) scope: Scope,
    pub(super) settings: Settings,
    pub(super) source: Arc<Source>,
    pub(super) span: Span,
}

// Only caches within it ever change, and each is written whole.
impl UnwindSafe for Reply {}
impl RefUnwindSafe for Reply {}

impl Reply {
    /// What checking has found at one place of a file.
    pub(super) fn of_check(
        settings: Settings,
        scope: &Scope,
        source: &Arc<Source>,
        span: Span,
        problems: Vec<Diagnostic>,
    ) -> Reply {
        let (scope, source, is_ok) = (scope.clone(), source.clone(), problems.is_empty());
        Reply {
            explorer: None,
            lasting: None,
            kind: "check",
            answers: Vec::new(),
            problems,
            is_ok,
            scope,
            settings,
            source,
            span,
        }
    }

    /// Whether it succeeded. It may still have warnings.
    pub fn is_ok(&self) -> bool {
        self.is_ok
    }

    /// Its result, as the program prints it on standard output, without colour.
    pub fn output(&self) -> String {
        self.styled_output(false, None)
    }

    /// Its errors and warnings, as the program prints them on standard error, without colour.
    pub fn diagnostics(&self) -> String {
        self.styled_diagnostics(false)
    }

    /// One JSON object on one line, as `--json` prints it.
    pub fn json(&self) -> String {
        self.json_heeding(None)
    }

    /// If the monitor is interrupted, this and `styled_output` end early with a text to be dropped.
    pub(crate) fn json_heeding(&self, monitor: Option<&Monitor>) -> String {
        let (outcome, statement) = ((self.kind, self.is_ok), (&*self.source, self.span));
        self.renderer(false).json(outcome, &self.answers, &self.problems, statement, monitor)
    }

    /// Its first error, in a few lines that quote no source.
    pub(super) fn summary(&self) -> String {
        let summary = |problem| self.renderer(false).summary(problem, &self.source);
        self.problems.first().map(summary).unwrap_or_default()
    }

    /// Whether it is a `refute` that rests on a search that gave up.
    pub(super) fn is_uncertain(&self) -> bool {
        self.answers.iter().any(|answer| matches!(answer, Answer::Refuted { is_certain: false }))
    }

    pub(crate) fn colour(&self) -> Colour {
        self.settings.colour
    }

    pub(crate) fn styled_output(&self, colour: bool, monitor: Option<&Monitor>) -> String {
        self.answers
            .iter()
            .map(|answer| self.renderer(colour).answer_heeding(answer, monitor))
            .collect()
    }

    pub(crate) fn styled_diagnostics(&self, colour: bool) -> String {
        let report = |problem| self.renderer(colour).diagnostic(problem, &self.source, self.span);
        self.problems.iter().map(report).collect()
    }

    /// Its result and the first line of each problem, narrow enough to be quoted on a page.
    pub(super) fn excerpt(&self) -> String {
        let mut renderer = self.renderer(false);
        renderer.style.width = renderer.style.width.saturating_sub(2);
        let problems = self.problems.iter().map(|problem| {
            let kind = if problem.cause == Cause::Warning { "Warning: " } else { "Error: " };
            Answer::Page(vec![Block::Paragraph(text![kind, problem.message.clone()])])
        });
        self.answers.iter().cloned().chain(problems).map(|own| renderer.answer(&own)).collect()
    }

    pub(super) fn renderer(&self, colour: bool) -> Renderer<'_> {
        Renderer { scope: &self.scope, style: self.settings.style(colour) }
    }
}
