//! From answers to text. One printer writes markup, and each target formats it last.

pub mod answer;
mod circuit;
mod deferred;
mod export;
mod json;
mod lines;
#[cfg(any(feature = "web", test))]
pub mod live;
mod markup;
mod notation;
pub mod outline;
mod plain;
mod quantities;
mod sign;
mod stage;
mod terminal;
#[cfg(test)]
mod tests;
mod tree;
mod wording;

pub use export::{Export, ExportOptions, Format};
pub use markup::Tone;
use notation::Notation;
use plain::Alphabet;
pub use terminal::paint;
pub use wording::{counted, quoted};

use crate::syntax::Expression;
use crate::syntax::scope::Scope;

#[derive(Clone, Copy, Debug)]
pub struct Style {
    pub ascii: bool,
    pub colour: bool,
    /// The columns of the terminal.
    pub width: usize,
    /// Its rows, which the stepper keeps within.
    pub height: usize,
    /// Whether trees are indented lists.
    pub outline: bool,
    /// The rows shown of a long table; trees and formulas are shortened in proportion. None is all.
    pub show: Option<usize>,
}

impl Default for Style {
    fn default() -> Style {
        Style {
            ascii: false,
            colour: false,
            width: 80,
            height: 24,
            outline: false,
            show: Some(128),
        }
    }
}

#[derive(Clone, Copy)]
pub struct Renderer<'a> {
    pub scope: &'a Scope,
    pub style: Style,
}

/// One line that reads back as this term or scalar.
pub fn source_text(scope: &Scope, expression: &Expression) -> String {
    Notation::complete(scope).line(Alphabet::Unicode, |printer| match expression {
        Expression::Term(term) => printer.term(term),
        Expression::Scalar(scalar) => printer.scalar(scalar),
    })
}

impl<'a> Renderer<'a> {
    /// For a reader: numbers are rounded, and a formula has so much room.
    fn notation(&self, room: Option<usize>) -> Notation<'a> {
        Notation { room, every_digit: false, ..Notation::complete(self.scope) }
    }

    fn alphabet(&self) -> Alphabet {
        if self.style.ascii { Alphabet::Ascii } else { Alphabet::Unicode }
    }
}

/// The items in runs that each fit the room side by side, or are one item.
fn wrapped<T>(mut items: &[T], room: usize, width: impl Fn(&T) -> usize) -> Vec<&[T]> {
    let mut runs = Vec::new();
    while !items.is_empty() {
        let mut used = 0;
        let fitting = items.iter().take_while(|item| {
            used += width(item);
            used <= room
        });
        let (run, rest) = items.split_at(fitting.count().max(1));
        runs.push(run);
        items = rest;
    }
    runs
}
