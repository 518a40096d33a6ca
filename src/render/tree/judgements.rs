//! The judgements of one tree, with names such as Γ₁ and ℳ₁ for the long contexts and terms that
//! it repeats.

use std::rc::Rc;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashMap;

use crate::base::stack::deep;
use crate::lang::proof::{Derivation, Judgement, Typing};
use crate::lang::term::{Name, Term, Type};
use crate::render::lines::Medium;
use crate::render::markup::{Atom, Markup};
use crate::render::notation::{INDENT, Notation, Printer};
use crate::render::plain::Alphabet;
use crate::render::sign::{self, Sign};

type Entries = Vec<(Name, Type)>;

/// A context earns a name when it is this long and stands this often.
const LONG_CONTEXT: usize = 16;
const REPEATED: usize = 3;

/// Every judgement repeats the terms above it, so the text of a deep tree would grow with the square
/// of its depth. In the tree of a term of this many symbols, a part of so many more earns a name.
const LARGE_TERM: u64 = 128;
const LONG_PART: u64 = 32;

pub struct Judgements<'a> {
    pub notation: Notation<'a>,
    named: IndexSet<Entries>,
    /// The judgements whose terms are named, each after those inside it.
    subjects: Vec<Typing>,
    /// The number of each of those terms, by its identity.
    numbers: Rc<FxHashMap<usize, usize>>,
}

impl<'a> Judgements<'a> {
    pub fn new(notation: Notation<'a>) -> Judgements<'a> {
        Judgements {
            notation,
            named: IndexSet::new(),
            subjects: Vec::new(),
            numbers: Rc::default(),
        }
    }

    /// Names the terms that earn it among these nodes, of which the root is the first.
    pub fn name_terms(&mut self, nodes: &[&Derivation]) {
        let mut typings = nodes.iter().filter_map(|node| node.conclusion().typing());
        let mut whole = FxHashMap::default();
        let is_large = |typing: &Typing| symbols_written(&typing.term, &mut whole) >= LARGE_TERM;
        let (true, Some(root)) = (typings.clone().any(is_large), typings.next()) else { return };
        let (mut written, mut numbers) = (FxHashMap::default(), FxHashMap::default());
        for typing in typings.rev().filter(|typing| typing.term.identity() != root.term.identity())
        {
            if symbols_written(&typing.term, &mut written) >= LONG_PART {
                self.subjects.push(typing.clone());
                numbers.insert(typing.term.identity(), self.subjects.len());
                written.insert(typing.term.identity(), 1);
            }
        }
        self.numbers = Rc::new(numbers);
    }

    /// Names the contexts that earn it among these nodes.
    pub fn name_contexts(&mut self, nodes: &[&Derivation]) {
        let mut counts: IndexMap<_, usize> = IndexMap::new();
        for typing in nodes.iter().filter_map(|node| node.conclusion().typing()) {
            *counts.entry(typing.context.entries()).or_default() += 1;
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
                printer.spaced(sign::EQUALS);
                printer.group(0, |printer| self.context(printer, entries, 1));
            })
        };
        let term = |(number, typing): (usize, &Typing)| {
            self.notation.indented(|printer| {
                printer.abbreviating(self.numbers.clone(), number);
                defining(printer, sign::TERM, number);
                printer.subject(&typing.context, &typing.term);
            })
        };
        let contexts = self.named.iter().enumerate().map(definition);
        contexts.chain((1..).zip(&self.subjects).map(term)).collect()
    }

    /// `𝒥₁`, and its entry in the legend.
    pub fn named(&self, number: usize, judgement: &Judgement) -> (Markup, Markup) {
        let name = self.notation.write(|printer| printer.numbered(sign::JUDGEMENT, number));
        let entry = self.notation.write(|printer| {
            defining(printer, sign::JUDGEMENT, number);
            printer.group(0, |printer| self.judgement(printer, judgement));
        });
        (name, entry)
    }

    pub fn write(&self, judgement: &Judgement) -> Markup {
        self.notation.write(|printer| self.judgement(printer, judgement))
    }

    pub fn judgement(&self, printer: &mut Printer, judgement: &Judgement) {
        printer.abbreviating(self.numbers.clone(), usize::MAX);
        match judgement {
            Judgement::Typing(typing) => {
                let entries = typing.context.entries();
                if !entries.is_empty() {
                    printer.group(0, |printer| self.context(printer, entries, 0));
                    // A lone Γ is not worth a line.
                    if self.named.contains(entries) { printer.space() } else { printer.gap() }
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
                let is_below = self.notation.scope.calculus().has_below();
                printer.relation(if is_below { sign::BELOW } else { sign::SUBTYPE });
                printer.ty(right);
            }
        }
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

fn defining(printer: &mut Printer, letter: &'static Sign, number: usize) {
    printer.numbered(letter, number);
    printer.spaced(sign::EQUALS);
}

/// The symbols that a term takes where each named part takes one. `known` holds them by identity.
fn symbols_written(term: &Term, known: &mut FxHashMap<usize, u64>) -> u64 {
    if let Some(count) = known.get(&term.identity()) {
        return *count;
    }
    let parts = term.children().into_iter().map(|part| deep(|| symbols_written(part, known)));
    let count = parts.fold(1, u64::saturating_add);
    known.insert(term.identity(), count);
    count
}
