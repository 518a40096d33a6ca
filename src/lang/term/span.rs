//! The places where things were written.

use crate::base::source::{Source, SourceId};

/// A range of bytes in one source. A definition keeps its spans, so they outlive its statement.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    pub source: SourceId,
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn whole(source: &Source) -> Span {
        Span { source: source.id, start: 0, end: source.text.len() }
    }

    /// All of a text that is no [`Source`], such as a line that is being typed.
    pub fn covering(text: &str) -> Span {
        Span::default().with(0, text.len())
    }

    /// Another range in the same source.
    pub fn with(self, start: usize, end: usize) -> Span {
        Span { start, end, ..self }
    }

    /// From its start to the end of a later one.
    pub fn to(self, last: Span) -> Span {
        Span { end: last.end, ..self }
    }

    pub fn is_empty(self) -> bool {
        self.start == self.end
    }

    /// What it covers of its source's text.
    pub fn of(self, text: &str) -> &str {
        text.get(self.start..self.end).unwrap_or_default()
    }
}
