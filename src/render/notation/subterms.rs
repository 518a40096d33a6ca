//! Where the subterms of a term stand in its text.

use std::ops::Range;

use super::{Notation, Printer};
use crate::lang::term::{Path, Term};
use crate::render::markup::{Atom, Item};
use crate::render::plain::Alphabet;
use crate::render::sign;

/// A subterm that is looked for, and the items of the markup that it was written as.
pub struct SoughtSubterm {
    path: Path,
    items: Option<Range<usize>>,
}

impl Notation<'_> {
    /// A term on one line, and the characters that the subterm at each path takes in it.
    pub fn located(
        self,
        alphabet: Alphabet,
        term: &Term,
        paths: &[Path],
    ) -> (String, Vec<Option<Range<usize>>>) {
        let mut found = Vec::new();
        let markup = self.write(|printer| {
            let sought = paths.iter().map(|path| SoughtSubterm { path: path.clone(), items: None });
            printer.sought = sought.collect();
            printer.term(term);
            found = std::mem::take(&mut printer.sought);
        });
        let (mut text, mut starts) = (String::new(), vec![0]);
        for glyph in markup.items.into_iter().map(Item::glyph) {
            let spelling = glyph.as_ref().map(|it| alphabet.spell(&it.atom)).unwrap_or_default();
            starts.push(starts[starts.len() - 1] + spelling.chars().count());
            text += &spelling;
        }
        let characters = |items: Range<usize>| starts[items.start]..starts[items.end];
        (text, found.into_iter().map(|sought| sought.items.map(characters)).collect())
    }
}

impl Printer<'_> {
    /// Notes that the current subterm was written from this place on.
    pub(super) fn note_subterm(&mut self, start: usize) {
        for sought in self.sought.iter_mut().filter(|sought| sought.path == self.path) {
            let end = self.items.len();
            // A ket that has joined the one before adds no item, and shares that one.
            let own = (start..end).find(|place| !is_joint(&self.items[*place]));
            sought.items = Some(own.unwrap_or(start.saturating_sub(1))..end);
        }
    }
}

/// Whether it belongs to the `+` or `⊗` that is written with the operand after it.
fn is_joint(item: &Item) -> bool {
    match item {
        Item::Glyph(glyph) => {
            [Atom::Space, sign::PLUS.into(), sign::TENSOR.into()].contains(&glyph.atom)
        }
        Item::Break(_) => true,
        Item::Open(..) | Item::Close => false,
    }
}
