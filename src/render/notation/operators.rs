//! Sums, tensors and prefix operators, each run of which is written as one group.

use super::{Level, Printer};
use crate::base::stack::deep;
use crate::lang::term::{Cast, Ket, Kind, Path, Prefix, Term};
use crate::render::markup::{Atom, Item, RedexMarks, Tone};
use crate::render::sign::{self, Sign};

impl Printer<'_> {
    /// Only Add_str tells one grouping of a sum from another.
    pub(super) fn summands(&mut self, term: &Term, is_first: bool) {
        let keeps_shape = self.notation.scope.calculus().has_structured_sums();
        match term.kind() {
            Kind::Sum(left, right) if self.is_written_out(term) && (is_first || !keeps_shape) => {
                self.inside(0, |printer| printer.summands(left, is_first));
                if !self.is_dropped(1) {
                    self.inside(1, |printer| printer.summands(right, false));
                }
            }
            _ if is_first => self.term_at(Level::Scale, term),
            Kind::Scale(scalar, inner) if self.is_written_out(term) && scalar.looks_negative() => {
                self.joint(sign::MINUS, self.marks);
                self.coefficient(scalar, false);
                self.keeping_whole(term, |printer| printer.child(0, Level::Product, inner));
            }
            _ => {
                self.joint(sign::PLUS, self.marks & self.last_marks());
                self.term_at(Level::Scale, term);
            }
        }
    }

    /// An operator between two parts, which lies only in the redexes that hold both.
    fn joint(&mut self, operator: &'static Sign, marks: RedexMarks) {
        let own = self.marks;
        self.marks = own & self.last_marks();
        self.space();
        self.marks = marks;
        self.put(operator);
        self.gap();
        self.marks = own;
    }

    fn last_marks(&self) -> RedexMarks {
        let last = self.items.iter().rev().find_map(|item| match item {
            Item::Glyph(glyph) => Some(glyph.marks),
            _ => None,
        });
        last.unwrap_or(0)
    }

    pub(super) fn factors(&mut self, term: &Term, is_first: bool) {
        match term.kind() {
            Kind::Tensor(left, right) if self.is_written_out(term) => {
                self.inside(0, |printer| printer.factors(left, is_first));
                self.inside(1, |printer| printer.factors(right, false));
            }
            Kind::Ket(ket) if !is_first && self.joins_last_ket(ket) => {}
            _ => {
                if !is_first {
                    self.joint(sign::TENSOR, self.marks & self.last_marks());
                }
                self.term_at(Level::Prefix, term);
            }
        }
    }

    /// Whether a redex lies inside the current subterm, so that its kets may be written apart.
    pub(super) fn splits_register(&self) -> bool {
        let is_inside = |path: &Path| path.len() > self.path.len() && path.starts_with(&self.path);
        self.redexes.iter().any(|(_, path)| is_inside(path))
    }

    /// A factor that is not a bare ket ends in the close of its group, so it is never joined.
    fn joins_last_ket(&mut self, ket: &Ket) -> bool {
        if let Some(Item::Glyph(last)) = self.items.last_mut()
            && let Atom::Ket(symbols) = &mut last.atom
            && last.marks == self.marks
        {
            symbols.push(ket.symbol());
            return true;
        }
        false
    }

    pub(super) fn prefixes(&mut self, term: &Term) {
        let is_written = self.is_written_out(term) && self.named_qubit(term).is_none();
        let (Kind::Prefix(prefix, operand), true) = (term.kind(), is_written) else {
            return self.term_at(Level::Prefix, term);
        };
        self.toned(Tone::Keyword, |printer| match prefix {
            Prefix::Head => printer.keyword("hd"),
            Prefix::Tail => printer.keyword("tl"),
            Prefix::First => printer.keyword("fst"),
            Prefix::Second => printer.keyword("snd"),
            Prefix::Cast(Cast::Left) => printer.put(sign::CAST_LEFT),
            Prefix::Cast(Cast::Right) => printer.put(sign::CAST_RIGHT),
            Prefix::Cast(Cast::Plain) => printer.put(sign::CAST),
            Prefix::Measure(basis, qubits) => {
                printer.put(sign::MEASURE);
                printer.subscript(basis, super::types::atom_of(basis));
                if *qubits != 1 {
                    printer.put(Atom::Power(*qubits));
                }
            }
        });
        // An operator stays with the start of its operand; only a long run of them breaks.
        if matches!(operand.kind(), Kind::Prefix(..)) && self.path.len() % 4 == 3 {
            self.gap();
        } else {
            self.space();
        }
        self.inside(0, |printer| printer.prefixes(operand));
    }
}

/// Whether it is a tensor of kets, written out.
pub fn is_register(term: &Term) -> bool {
    match term.kind() {
        Kind::Tensor(left, right) => deep(|| is_register(left) && is_register(right)),
        kind => matches!(kind, Kind::Ket(_)),
    }
}
