//! The judgements of one tree, with names such as Γ₁ for the long contexts that it repeats.

use indexmap::{IndexMap, IndexSet};

use crate::lang::calculus::Calculus;
use crate::lang::proof::{Derivation, Judgement};
use crate::lang::term::{Name, Type};
use crate::render::lines::Medium;
use crate::render::markup::{Atom, Markup};
use crate::render::notation::{INDENT, Notation, Printer};
use crate::render::plain::Alphabet;
use crate::render::sign;

type Entries = Vec<(Name, Type)>;

/// A context earns a name when it is this long and stands this often.
const LONG_CONTEXT: usize = 16;
const REPEATED: usize = 3;

pub struct Judgements<'a> {
    pub notation: Notation<'a>,
    named: IndexSet<Entries>,
}

impl<'a> Judgements<'a> {
    pub fn new(notation: Notation<'a>) -> Judgements<'a> {
        Judgements { notation, named: IndexSet::new() }
    }

    /// Names the contexts that earn it among these nodes.
    pub fn name_contexts<'d>(&mut self, nodes: impl Iterator<Item = &'d Derivation>) {
        let mut counts: IndexMap<_, usize> = IndexMap::new();
        for node in nodes {
            if let Judgement::Typing(typing) = node.conclusion() {
                *counts.entry(typing.context.entries()).or_default() += 1;
            }
        }
        for (entries, _) in counts.into_iter().filter(|(_, count)| *count >= REPEATED) {
            let written = self.notation.write(|printer| self.context(printer, entries, 0));
            if Medium::Terminal(Alphabet::Unicode).line(written).width >= LONG_CONTEXT {
                self.named.insert(entries.to_vec());
            }
        }
    }

    /// `Γ₂ = Γ₁, y : V`, for each name.
    pub fn legend(&self) -> Vec<Markup> {
        let definition = |(position, entries): (usize, &Entries)| {
            self.notation.write(|printer| {
                self.name(printer, position);
                printer.space();
                printer.put(sign::EQUALS);
                printer.space();
                printer.group(0, |printer| self.context(printer, entries, 1));
            })
        };
        self.named.iter().enumerate().map(definition).collect()
    }

    pub fn write(&self, judgement: &Judgement) -> Markup {
        self.notation.write(|printer| match judgement {
            Judgement::Typing(typing) => {
                let entries = typing.context.entries();
                if !entries.is_empty() {
                    printer.group(0, |printer| self.context(printer, entries, 0));
                    printer.gap();
                }
                printer.group(INDENT, |printer| {
                    printer.put(sign::TURNSTILE);
                    printer.space();
                    printer.subject(&typing.context, &typing.term);
                    printer.has_type(&typing.ty);
                });
            }
            Judgement::Subtyping(left, right) => {
                printer.ty(left);
                let is_vectorial = self.notation.scope.calculus() == Calculus::Vectorial;
                printer.relation(if is_vectorial { sign::BELOW } else { sign::SUBTYPE });
                printer.ty(right);
            }
        })
    }

    /// A named context and at least `least` variables more, or else every variable.
    fn context(&self, printer: &mut Printer, entries: &[(Name, Type)], least: usize) {
        let splits = (least..=2).filter_map(|more| entries.len().checked_sub(more));
        let mut named =
            splits.filter_map(|at| Some((self.named.get_index_of(&entries[..at])?, at)));
        let Some((position, at)) = named.next() else {
            return printer.variables(entries);
        };
        self.name(printer, position);
        if at < entries.len() {
            printer.comma();
            printer.variables(&entries[at..]);
        }
    }

    fn name(&self, printer: &mut Printer, position: usize) {
        printer.put(sign::CONTEXT);
        if self.named.len() > 1 {
            printer.put(Atom::Index(position + 1));
        }
    }
}
