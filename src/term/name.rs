//! Names, and the places where things were written.

use std::fmt;
use std::sync::Arc;

/// A name as the user wrote it.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Name(Arc<str>);

impl Name {
    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// This name where it is not taken; otherwise the first free one of `x'`, `x''`, `x1`, `x2`, ….
    pub fn avoiding(&self, is_taken: impl Fn(&Name) -> bool) -> Name {
        let stem = self.0.trim_end_matches('\'');
        let mut candidate = self.clone();
        let mut attempt = 0;
        while is_taken(&candidate) {
            attempt += 1;
            candidate = Name::from(match attempt {
                1 => format!("{stem}'"),
                2 => format!("{stem}''"),
                _ => format!("{stem}{}", attempt - 2),
            });
        }
        candidate
    }
}

impl From<&str> for Name {
    fn from(text: &str) -> Self {
        Name(text.into())
    }
}

impl From<String> for Name {
    fn from(text: String) -> Self {
        Name(text.into())
    }
}

impl fmt::Display for Name {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

/// A range of bytes in the source that is being run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Span {
        Span { start, end }
    }

    pub fn is_empty(self) -> bool {
        self.start == self.end
    }

    /// The text that it covers; none where it belongs to another source.
    pub fn of(self, text: &str) -> &str {
        text.get(self.start..self.end).unwrap_or_default()
    }
}
