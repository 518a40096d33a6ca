//! All that one statement or command has to say. It is set in type only when someone asks.

use std::sync::Arc;

use serde_json::{Map, Value};

use super::settings::{Colour, Settings};
use crate::base::source::Source;
use crate::lang::diagnostic::{Cause, Diagnostic};
use crate::lang::term::Span;
use crate::render::Renderer;
use crate::render::answer::Answer;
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
    pub(super) scope: Scope,
    pub(super) settings: Settings,
    pub(super) source: Arc<Source>,
    pub(super) span: Span,
}

impl Reply {
    /// Whether it succeeded. It may still have warnings.
    pub fn is_ok(&self) -> bool {
        self.is_ok
    }

    /// Its result, as the program prints it on standard output, without colour.
    pub fn output(&self) -> String {
        self.styled_output(false)
    }

    /// Its errors and warnings, as the program prints them on standard error, without colour.
    pub fn diagnostics(&self) -> String {
        self.styled_diagnostics(false)
    }

    /// One JSON object on one line, as `--json` prints it.
    pub fn json(&self) -> String {
        crate::base::stack::spacious(|| self.json_line())
    }

    fn json_line(&self) -> String {
        let renderer = self.renderer(false);
        let object = |answer: &Answer| renderer.json(self.kind, answer, &self.source, self.span);
        let problem = |problem: &Diagnostic| object(&Answer::Problem(problem.clone()));
        let (warnings, errors): (Vec<_>, Vec<_>) =
            self.problems.iter().partition(|problem| problem.cause == Cause::Warning);

        let mut whole = Map::new();
        whole.insert("ok".into(), self.is_ok.into());
        whole.insert("kind".into(), self.kind.into());
        let first_error = errors.first().copied().map(problem);
        for part in first_error.into_iter().chain(self.answers.iter().map(object)) {
            for (key, value) in part.as_object().into_iter().flatten() {
                whole.entry(key).or_insert_with(|| value.clone());
            }
        }
        for (key, problems) in [("errors", errors), ("warnings", warnings)] {
            if !problems.is_empty() {
                whole.insert(key.into(), problems.into_iter().map(problem).collect());
            }
        }
        Value::Object(whole).to_string()
    }

    pub(crate) fn colour(&self) -> Colour {
        self.settings.colour
    }

    pub(crate) fn styled_output(&self, colour: bool) -> String {
        self.answers.iter().map(|answer| self.renderer(colour).answer(answer)).collect()
    }

    pub(crate) fn styled_diagnostics(&self, colour: bool) -> String {
        let report = |problem| self.renderer(colour).diagnostic(problem, &self.source, self.span);
        self.problems.iter().map(report).collect()
    }

    fn renderer(&self, colour: bool) -> Renderer<'_> {
        Renderer { scope: &self.scope, style: self.settings.style(colour) }
    }
}
