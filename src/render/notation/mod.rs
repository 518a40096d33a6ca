//! The one printer of terms, types, scalars, judgements and sentences. It writes markup.

mod binders;
mod focus;
mod operators;
mod scalar;
mod sentence;
mod spelling;
mod subterms;
mod term;
mod types;

use std::rc::Rc;

use binders::Binders;
use rustc_hash::{FxHashMap, FxHashSet};
use subterms::SoughtSubterm;

use super::markup::{Atom, Breaking, Glyph, Item, Markup, RedexMarks, Tone};
use super::plain::Alphabet;
use super::sign::{self, Sign};
use crate::base::limit::Monitor;
use crate::lang::diagnostic::Text;
use crate::lang::proof::Context;
use crate::lang::term::{Name, Path, Term, Type};
use crate::syntax;
use crate::syntax::scope::Scope;

/// How far the lines of a broken group are set in.
pub const INDENT: usize = 2;

/// What has more symbols than this is longer than any name for it.
const LONGER_THAN_A_NAME: u64 = 64;

/// The choices that do not depend on the target.
#[derive(Clone, Copy)]
pub struct Notation<'a> {
    pub scope: &'a Scope,
    /// Whether approximate numbers keep every digit.
    pub every_digit: bool,
    /// About how many pieces of one term or type are written before `…` stands for the rest.
    pub room: Option<usize>,
    /// Once it is interrupted nothing more is written, and the caller drops the whole text.
    pub monitor: Option<&'a Monitor>,
}

/// How tightly a form holds together, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Binder,
    Arrow,
    Sum,
    Scale,
    Product,
    Prefix,
    Application,
    Atom,
}

pub struct Printer<'a> {
    notation: Notation<'a>,
    items: Vec<Item>,
    tone: Tone,
    terms: Binders,
    types: Binders,
    /// The variables that hide what the scope means by their names.
    locals: FxHashSet<Name>,
    /// The abbreviations of types that the ∀ of an enclosing ascription hides.
    hidden_types: Vec<Name>,
    /// Whether subterms fold back into names.
    folds: bool,
    /// What a hole in a type is: a part that is not known, or the place where a link acts.
    hole: &'static Sign,
    /// The way down to the subterm being written, the redexes to mark, and those it lies in.
    path: Path,
    redexes: Vec<(RedexMarks, Path)>,
    marks: RedexMarks,
    sought: Vec<SoughtSubterm>,
    /// The number of each subterm that is written as a letter, by identity; and the first not to use.
    abbreviations: Option<(Rc<FxHashMap<usize, usize>>, usize)>,
    /// How many edges from the first redex a subterm may lie and be shown, in a fitted formula.
    reach: Option<usize>,
    /// The length of the markup at which the room runs out, and the size of the formula in it.
    end: usize,
    size: u64,
    shortened: Option<u64>,
}

impl<'a> Notation<'a> {
    /// Source text that reads back: nothing rounded and nothing left out.
    pub fn complete(scope: &'a Scope) -> Notation<'a> {
        Notation { scope, every_digit: true, room: None, monitor: None }
    }

    pub fn write(self, content: impl FnOnce(&mut Printer<'a>)) -> Markup {
        let mut printer = Printer {
            notation: self,
            items: Vec::new(),
            tone: Tone::Plain,
            terms: Binders::default(),
            types: Binders::default(),
            locals: FxHashSet::default(),
            hidden_types: Vec::new(),
            folds: false,
            hole: sign::GOAL,
            path: Path::new(),
            redexes: Vec::new(),
            marks: 0,
            sought: Vec::new(),
            abbreviations: None,
            reach: None,
            end: usize::MAX,
            size: 0,
            shortened: None,
        };
        if !self.is_interrupted() {
            printer.group(0, content);
        }
        printer.finish()
    }

    /// The rows of a long table, until Ctrl-C.
    pub fn rows<T>(self, rows: &[T]) -> impl Iterator<Item = &T> {
        rows.iter().take_while(move |_| !self.is_interrupted())
    }

    fn is_interrupted(self) -> bool {
        self.monitor.is_some_and(Monitor::is_interrupted)
    }

    pub fn prose(self, tone: Tone, text: &Text) -> Markup {
        self.write(|printer| printer.toned(tone, |printer| printer.text(text)))
    }

    /// One formula, whose further lines are set in.
    pub fn indented(self, content: impl FnOnce(&mut Printer<'a>)) -> Markup {
        self.write(|printer| printer.group(INDENT, content))
    }

    pub fn line(self, alphabet: Alphabet, content: impl FnOnce(&mut Printer<'a>)) -> String {
        alphabet.line(&self.write(content).flat())
    }

    /// Whether a name is shorter than the formula that it could replace.
    fn is_shorter(self, name: &Name, size: u64, formula: impl FnOnce(&mut Printer<'a>)) -> bool {
        let length = |text: &str| text.chars().count();
        size > LONGER_THAN_A_NAME
            || length(name.as_str()) < length(&self.line(Alphabet::Unicode, formula))
    }
}

impl Printer<'_> {
    pub fn put(&mut self, atom: impl Into<Atom>) {
        self.put_in(self.tone, atom);
    }

    pub fn put_in(&mut self, tone: Tone, atom: impl Into<Atom>) {
        self.items.push(Item::Glyph(Glyph { atom: atom.into(), tone, marks: self.marks }));
    }

    pub fn space(&mut self) {
        self.items.push(Item::Glyph(Glyph::space(self.marks)));
    }

    /// A space at which the line may end.
    pub fn gap(&mut self) {
        self.items.push(Item::Break(self.marks));
    }

    pub fn group(&mut self, indent: usize, content: impl FnOnce(&mut Self)) {
        self.grouped(Item::Open(indent, Breaking::Fill), content);
    }

    /// A group that breaks at all its gaps or at none.
    pub fn stack(&mut self, indent: usize, content: impl FnOnce(&mut Self)) {
        self.grouped(Item::Open(indent, Breaking::Stack), content);
    }

    fn grouped(&mut self, opening: Item, content: impl FnOnce(&mut Self)) {
        self.items.push(opening);
        content(self);
        self.items.push(Item::Close);
    }

    pub fn toned(&mut self, tone: Tone, content: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.tone, tone);
        content(self);
        self.tone = outer;
    }

    /// A line breaks after an operator, so that the prompt reads on where it is pasted.
    pub fn operator(&mut self, sign: &'static Sign) {
        self.space();
        self.put(sign);
        self.gap();
    }

    /// A line breaks before a relation, as in print.
    pub fn relation(&mut self, sign: &'static Sign) {
        self.gap();
        self.put(sign);
        self.space();
    }

    /// A sign between two spaces, at neither of which the line may end.
    pub fn spaced(&mut self, sign: &'static Sign) {
        self.space();
        self.put(sign);
        self.space();
    }

    pub fn separated<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        between: impl Fn(&mut Self),
        mut write: impl FnMut(&mut Self, T),
    ) {
        for (position, item) in items.into_iter().enumerate() {
            if position > 0 {
                between(self);
            }
            write(self, item);
        }
    }

    pub fn comma(&mut self) {
        self.put(sign::COMMA);
        self.gap();
    }

    /// `: T`, after what has that type.
    pub fn has_type(&mut self, ty: &Type) {
        self.relation(sign::COLON);
        self.ty(ty);
    }

    /// `x : U, y : V`
    pub fn variables(&mut self, entries: &[(Name, Type)]) {
        self.separated(entries, Self::comma, |printer, (name, ty)| {
            printer.group(INDENT, |printer| {
                printer.put(Atom::Name(name.clone()));
                printer.has_type(ty);
            });
        });
    }

    /// The term of a judgement, whose free variables are those of the context.
    pub fn subject(&mut self, context: &Context, term: &Term) {
        self.locals.extend(context.entries().iter().map(|(name, _)| name.clone()));
        self.whole_term(term);
    }

    /// `ℳ₂`
    pub fn numbered(&mut self, letter: &'static Sign, number: usize) {
        self.put_in(Tone::Heading, letter);
        self.put_in(Tone::Heading, Atom::Index(number));
    }

    /// From here on, each subterm whose number is below `end` is written as `ℳ` with that number.
    pub fn abbreviating(&mut self, numbers: Rc<FxHashMap<usize, usize>>, end: usize) {
        self.abbreviations = (!numbers.is_empty()).then_some((numbers, end));
    }

    fn abbreviation(&self, term: &Term) -> Option<usize> {
        let (numbers, end) = self.abbreviations.as_ref()?;
        numbers.get(&term.identity()).copied().filter(|number| number < end)
    }

    /// Whether a subterm is written as more of the run of operators that it stands in.
    fn is_written_out(&self, term: &Term) -> bool {
        self.is_shown() && self.abbreviation(term).is_none()
    }

    fn between(&mut self, pair: [&'static Sign; 2], content: impl FnOnce(&mut Self)) {
        self.put(pair[0]);
        self.group(0, content);
        self.put(pair[1]);
    }

    fn bracketed(&mut self, needed: bool, content: impl FnOnce(&mut Self)) {
        if needed { self.between([sign::OPEN, sign::CLOSE], content) } else { content(self) }
    }

    fn renew_room(&mut self) {
        self.end = self.notation.room.map_or(usize::MAX, |room| room.saturating_add(self.place()));
    }

    fn place(&self) -> usize {
        self.items.len()
    }

    fn has_room(&self) -> bool {
        self.place() < self.end && !self.notation.is_interrupted()
    }

    fn ellipsis(&mut self) {
        self.shortened = self.shortened.max(Some(self.size));
        self.put_in(Tone::Faint, sign::ELLIPSIS);
    }

    fn ends_in_ellipsis(&self) -> bool {
        matches!(self.items.last(), Some(Item::Glyph(last)) if last.atom == sign::ELLIPSIS.into())
    }

    fn finish(mut self) -> Markup {
        let calculus = self.notation.scope.calculus();
        let is_reserved = |name: &Name| syntax::is_reserved(name.as_str(), calculus);
        let names = [self.terms, self.types].map(|binders| binders.named(is_reserved));
        for (place, name) in names.into_iter().flatten() {
            if let Some(Item::Glyph(glyph)) = self.items.get_mut(place)
                && let Atom::Name(written) | Atom::General(written) = &mut glyph.atom
            {
                *written = name;
            }
        }
        Markup { items: self.items, shortened: self.shortened }
    }
}
