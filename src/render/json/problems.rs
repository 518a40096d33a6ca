//! Errors and warnings.

use serde::Serialize;

use super::JsonWriter;
use crate::base::source::Source;
use crate::lang::diagnostic::{Cause, Diagnostic, Text};
use crate::lang::term::Span;

#[derive(Serialize)]
pub struct ProblemJson<'r> {
    ok: bool,
    kind: &'r str,
    #[serde(flatten)]
    explanation: ExplanationJson,
    #[serde(flatten)]
    location: LocationJson,
    source: String,
    labels: Vec<LabelJson>,
}

#[derive(Serialize)]
pub struct ExplanationJson {
    message: String,
    notes: Vec<String>,
    help: Vec<String>,
    /// Where it says that a judgement or a claim fails: false if a search only found nothing.
    #[serde(skip_serializing_if = "Option::is_none")]
    certain: Option<bool>,
}

#[derive(Serialize)]
struct LabelJson {
    message: String,
    #[serde(flatten)]
    location: LocationJson,
}

#[derive(Serialize)]
struct LocationJson {
    line: usize,
    column: usize,
    /// Just after the last character.
    end_line: usize,
    end_column: usize,
}

impl JsonWriter<'_> {
    /// A problem with no label is placed at its statement.
    pub fn problem<'r>(
        &self,
        kind: &'r str,
        problem: &Diagnostic,
        source: &Source,
        statement: Span,
    ) -> ProblemJson<'r> {
        let label = |(span, text): &(Span, Text)| LabelJson {
            message: self.text(text),
            location: location(source, *span),
        };
        ProblemJson {
            ok: problem.cause == Cause::Warning,
            kind,
            explanation: self.explanation(problem),
            location: location(source, problem.labels.first().map_or(statement, |it| it.0)),
            source: source.name.clone(),
            labels: problem.labels.iter().map(label).collect(),
        }
    }

    pub fn explanation(&self, problem: &Diagnostic) -> ExplanationJson {
        ExplanationJson {
            message: self.text(&problem.message),
            notes: self.texts(&problem.notes),
            help: self.texts(&problem.help),
            certain: match problem.cause {
                Cause::False | Cause::Underivable => Some(true),
                Cause::NotFound => Some(false),
                _ => None,
            },
        }
    }
}

fn location(source: &Source, span: Span) -> LocationJson {
    let [start, end] = [span.start, span.end].map(|offset| source.position(offset));
    LocationJson {
        line: start.line,
        column: start.column,
        end_line: end.line,
        end_column: end.column,
    }
}
