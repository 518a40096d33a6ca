//! A term that must fit a few lines: `…` stands for what lies far from its first redex.

use super::{Level, Notation, Printer};
use crate::lang::term::{Kind, Term};
use crate::render::lines::Medium;
use crate::render::markup::{Markup, Tone};
use crate::render::sign;

/// A subterm of no more symbols than this is shown whole or not at all.
const SMALL: u64 = 12;

/// The pieces of markup that a type, or a term with no redex, is given for each edge of reach.
const ROOM_FOR_AN_EDGE: usize = 8;

/// So many reaches are passed over at a time.
const STRIDE: usize = 8;

impl<'a> Notation<'a> {
    /// A formula with as much detail as fits so many lines. It is `shortened` where some is left
    /// out, and takes more lines only where even the least detail does.
    pub fn fitted(
        self,
        medium: Medium,
        width: usize,
        lines: usize,
        content: impl Fn(&mut Printer<'a>),
    ) -> Markup {
        let fits = |markup: &Markup| {
            medium.may_fit(markup, width, lines) && medium.lines(markup, width).len() <= lines
        };
        let most = (width / medium.columns(1)).saturating_mul(lines).saturating_mul(4);
        let whole = Notation { room: Some(most), ..self }.indented(&content);
        if whole.shortened.is_none() && fits(&whole) {
            return whole;
        }
        let within = |reach: usize| {
            Notation { room: Some(ROOM_FOR_AN_EDGE * (reach + 1)), ..self }.indented(|printer| {
                printer.reach = Some(reach);
                content(printer);
            })
        };
        let reaches = std::iter::successors(Some(1), |reach| Some(reach + 1 + reach / 8));
        let reaches = Vec::from_iter(reaches.take_while(|reach| *reach < most));
        // A far reach costs much, so the bisection starts from the first stride that does not fit.
        let fits_at = |reach: &usize| fits(&within(*reach));
        let stride = reaches.chunks(STRIDE).find(|stride| !stride.last().is_some_and(fits_at));
        let too_far =
            stride.map(|stride| stride[stride[..stride.len() - 1].partition_point(fits_at)]);
        within(reaches.into_iter().take_while(|reach| Some(*reach) != too_far).last().unwrap_or(0))
    }
}

impl Printer<'_> {
    fn focus(&self) -> impl Iterator<Item = &[u8]> {
        self.redexes.iter().filter(|(mark, _)| *mark == 1).map(|(_, path)| path.as_slice())
    }

    /// The way down to the first redex is shown however long the term before it is.
    pub(super) fn is_shown(&self) -> bool {
        let is_near = |focus: &[u8], reach: usize| {
            let shared = shared_turns(focus, &self.path);
            let (up, down) = (focus.len() - shared, self.path.len() - shared);
            // What is inside the redex matters more than what is around it.
            if up == 0 { down <= 2 * reach } else { up + down <= reach }
        };
        match self.reach.filter(|_| self.focus().next().is_some()) {
            _ if self.focus().any(|focus| focus.starts_with(&self.path)) => true,
            Some(reach) => self.focus().any(|focus| is_near(focus, reach)),
            None => self.has_room(),
        }
    }

    /// Writes a subterm that is shown, and all of it if it is small.
    pub(super) fn keeping_whole(&mut self, term: &Term, content: impl FnOnce(&mut Self)) {
        if self.reach.is_none() || term.size() > SMALL && !term.children().is_empty() {
            return content(self);
        }
        let outer = (self.reach.take(), std::mem::replace(&mut self.end, usize::MAX));
        content(self);
        (self.reach, self.end) = outer;
    }

    /// The whole term, or `… (t) …` where the redex lies too deep for all that is around it.
    pub(super) fn outermost(&mut self, mut term: &Term) {
        let first = self.focus().next().unwrap_or_default();
        let shared = self.focus().map(|other| shared_turns(first, other)).min().unwrap_or(0);
        let skipped = self.reach.map_or(0, |reach| shared.saturating_sub(2 * reach + 1));
        let (way, depth) = (first[..skipped].to_vec(), self.terms.depth());
        if self.reach.is_some() && self.focus().next().is_some() {
            self.end = usize::MAX;
        }
        if way.is_empty() {
            return self.marking(|printer| printer.term_at(Level::Binder, term));
        }
        for turn in &way {
            if let Kind::Lambda(binder, _) = term.kind() {
                self.terms.open(&binder.name, self.items.len());
            }
            term = term.at(&[*turn]).unwrap_or(term);
        }
        self.ellipsis();
        self.space();
        self.path = way;
        self.marking(|printer| printer.term_at(Level::Atom, term));
        self.path.clear();
        self.space();
        self.put_in(Tone::Faint, sign::ELLIPSIS);
        self.terms.close_to(depth, self.items.len());
    }
}

fn shared_turns(one: &[u8], other: &[u8]) -> usize {
    one.iter().zip(other).take_while(|(own, theirs)| own == theirs).count()
}
