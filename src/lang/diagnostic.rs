//! What is said to the user, with terms and types still as data for the renderer to set.

use std::borrow::Cow;

use crate::base::limit::{Limit, Stop};
use crate::base::source::SourceError;
use crate::lang::rule::{Card, Rule};
use crate::lang::scalar::{Scalar, ScalarError};
use crate::lang::term::{Name, Span, Term, Type};

/// A sentence. Build it with [`text!`].
#[derive(Clone, Debug, Default)]
pub struct Text(pub Vec<Piece>);

#[derive(Clone, Debug)]
pub enum Piece {
    /// Prose, in which code stands between backticks.
    Words(Cow<'static, str>),
    Name(Name),
    Term(Term),
    Type(Type),
    Scalar(Scalar),
    Rule(Rule),
}

/// Joins words, names, terms, types, scalars, rules, numbers and other texts into a [`Text`].
macro_rules! text {
    ($($part:expr),* $(,)?) => {
        $crate::lang::diagnostic::Text([$($crate::lang::diagnostic::Text::from($part).0),*].concat())
    };
}
pub(crate) use text;

macro_rules! text_from {
    ($($source:ty => $piece:expr),* $(,)?) => {$(
        impl From<$source> for Text {
            fn from(value: $source) -> Text {
                let piece: fn($source) -> Piece = $piece;
                Text(vec![piece(value)])
            }
        }
    )*};
}

text_from! {
    &'static str => |words| Piece::Words(words.into()),
    String => |words| Piece::Words(words.into()),
    usize => |number| Piece::Words(number.to_string().into()),
    u64 => |number| Piece::Words(number.to_string().into()),
    &Name => |name| Piece::Name(name.clone()),
    &Term => |term| Piece::Term(term.clone()),
    &Type => |ty| Piece::Type(ty.clone()),
    &Scalar => |scalar| Piece::Scalar(scalar.clone()),
    &Rule => |rule| Piece::Rule(rule.clone()),
    &'static Card => |card| Piece::Rule(card.into()),
    &Cow<'static, str> => |words| Piece::Words(words.clone()),
}

/// A message about the source. Each part of the program has its own typed errors, and turns them
/// into this at its border.
#[derive(Clone, Debug)]
pub struct Diagnostic(Box<Report>);

#[derive(Clone, Debug)]
pub struct Report {
    pub cause: Cause,
    pub message: Text,
    /// The first is the place of the fault. Without any, the whole statement is.
    pub labels: Vec<(Span, Text)>,
    /// Why it is so.
    pub notes: Vec<Text>,
    /// What to do.
    pub help: Vec<Text>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// The statement cannot be read, or asks for what cannot be done.
    Input,
    /// An `assert` or `refute` is wrong about scalars, results or steps.
    False,
    /// The rules allow no such judgement.
    Underivable,
    /// The search found no derivation, though there may be one.
    NotFound,
    /// A limit or Ctrl-C ended the work.
    Stopped,
    /// The kernel refused what the search built: a fault in lamket.
    Internal,
    /// The statement goes on.
    Warning,
}

impl Diagnostic {
    pub fn new(cause: Cause, message: impl Into<Text>) -> Diagnostic {
        let (labels, notes, help) = Default::default();
        Diagnostic(Box::new(Report { cause, message: message.into(), labels, notes, help }))
    }

    pub fn input(message: impl Into<Text>) -> Diagnostic {
        Diagnostic::new(Cause::Input, message)
    }

    /// Points at a place, where there is one.
    pub fn label(mut self, span: impl Into<Option<Span>>, text: impl Into<Text>) -> Diagnostic {
        self.0.labels.extend(span.into().map(|span| (span, text.into())));
        self
    }

    pub fn note(mut self, text: impl Into<Text>) -> Diagnostic {
        self.0.notes.push(text.into());
        self
    }

    pub fn help(mut self, text: impl Into<Text>) -> Diagnostic {
        self.0.help.push(text.into());
        self
    }

    /// Points at a place, unless it points at one already.
    pub fn located(self, span: Span) -> Diagnostic {
        if self.labels.is_empty() { self.label(span, "") } else { self }
    }

    /// For a fault in a term that the user did not write in this form.
    pub fn unplaced(mut self) -> Diagnostic {
        self.0.labels.clear();
        self
    }

    /// Asks whether the nearest of the known words was meant, where one is near.
    pub fn suggesting<'a>(
        self,
        word: &str,
        known: impl IntoIterator<Item = &'a str>,
    ) -> Diagnostic {
        match nearest(word, known) {
            Some(nearest) => self.help(format!("did you mean `{nearest}`?")),
            None => self,
        }
    }

    /// Whether it says that a judgement does not hold, rather than that it could not be tried.
    pub fn is_verdict(&self) -> bool {
        matches!(self.cause, Cause::Underivable | Cause::NotFound)
    }
}

/// The known word that is fewest slips away: one slip for every three letters, and case is free.
pub fn nearest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST_COMPARED: usize = 64;
    let (lowered, length) = (word.to_lowercase(), word.chars().count());
    let distance = |other: &str| strsim::osa_distance(&lowered, &other.to_lowercase());
    let candidates = known.into_iter().filter(|other| other.len().max(length) <= LONGEST_COMPARED);
    let best = candidates.map(|other| (distance(other), other)).min();
    best.filter(|(slips, _)| slips * 3 <= length).map(|(_, other)| other)
}

impl std::ops::Deref for Diagnostic {
    type Target = Report;

    fn deref(&self) -> &Report {
        &self.0
    }
}

impl std::ops::DerefMut for Diagnostic {
    fn deref_mut(&mut self) -> &mut Report {
        &mut self.0
    }
}

impl From<Stop> for Diagnostic {
    fn from(stop: Stop) -> Diagnostic {
        match stop {
            Stop::Interrupted => Diagnostic::new(Cause::Stopped, "interrupted"),
            Stop::Exceeded { limit, bound } => {
                let message = text!["this is past the limit of ", bound, " ", limit.counts()];
                let raised = bound.saturating_mul(10).max(1);
                Diagnostic::new(Cause::Stopped, message).help(text![
                    "`:set ",
                    limit.name(),
                    " ",
                    raised,
                    "` raises the limit",
                    if limit.guards_memory() { ", if there is memory for it" } else { "" }
                ])
            }
        }
    }
}

impl From<ScalarError> for Diagnostic {
    fn from(error: ScalarError) -> Diagnostic {
        Diagnostic::input(error.to_string())
    }
}

impl From<SourceError> for Diagnostic {
    fn from(error: SourceError) -> Diagnostic {
        let message = text![error.to_string()];
        let SourceError::TooLarge { bound, .. } = error else {
            return Diagnostic::input(message);
        };
        let mut diagnostic = Diagnostic::from(Stop::Exceeded { limit: Limit::File, bound });
        diagnostic.message = message;
        diagnostic
    }
}
