//! Notation as it was written: names, instances, gates made of gates, `let … in`, `λ(p, q)`.

use super::{INDENT, Level, Printer};
use crate::lang::term::{
    Binder, Definition, Kind, Lexeme, Name, Placed, Prefix, Quotation, Spelling, Term,
};
use crate::render::markup::{Atom, Item, Tone};
use crate::render::sign;

/// No path leads into a definition, so its parts stand at a position that no child has.
const WITHIN: u8 = u8::MAX;

impl Printer<'_> {
    /// A spelling that would now be read as something else gives way to the term that it stands for.
    pub(super) fn definition(&mut self, level: Level, definition: &Definition) {
        let spelling = definition.spelling();
        let is_readable = match spelling {
            Spelling::Name(name) | Spelling::Instance { name, .. } => {
                self.notation.scope.shows(definition) && !self.locals.contains(name)
            }
            Spelling::Parallel(_) => self.is_unused("par"),
            Spelling::Controlled(_) => self.is_unused("ctrl"),
            Spelling::Adjoint { .. } => self.is_unused("dagger"),
            Spelling::Matrix(_) => self.is_unused("gate"),
            _ => true,
        };
        if !is_readable {
            return self.child(WITHIN, level, definition.body());
        }
        let is_loose = matches!(spelling, Spelling::Sequence(_)) && level > Level::Arrow;
        self.bracketed(is_loose, |printer| printer.spelling(spelling));
    }

    fn spelling(&mut self, spelling: &Spelling) {
        match spelling {
            Spelling::Name(name) => self.global(name),
            Spelling::Instance { name, arguments } => {
                self.global(name);
                self.bracketed(true, |printer| {
                    printer.listed(arguments, Self::comma, Self::scalar)
                });
            }
            Spelling::Lift { gate, width, places } => {
                self.keyword("lift");
                self.bracketed(true, |printer| {
                    printer.part(gate);
                    printer.comma();
                    printer.listed([width].into_iter().chain(places), Self::comma, Self::number);
                });
            }
            Spelling::Circuit { written: Some(written), .. } if self.can_quote(written) => {
                self.group(INDENT, |printer| {
                    printer.listed(&written.lexemes, |_| {}, Self::lexeme)
                });
            }
            Spelling::Circuit { width, gates, .. } => self.circuit(*width, gates),
            Spelling::Sequence(gates) => self.group(0, |printer| {
                let then = |printer: &mut Self| printer.operator(sign::THEN);
                printer
                    .listed(gates, then, |printer, gate| printer.child(WITHIN, Level::Sum, gate));
            }),
            Spelling::Power(base, count) | Spelling::Copies(base, count) => {
                self.base(base);
                self.put(Atom::Power(*count));
            }
            Spelling::Parallel(gates) => self.called("par", gates),
            Spelling::Controlled(gate) => self.called("ctrl", [gate]),
            Spelling::Adjoint { gate, is_postfix: false } => self.called("dagger", [gate]),
            Spelling::Adjoint { gate, is_postfix: true } => {
                self.terms.use_free(&"dagger".into(), self.place());
                self.put(sign::OPEN_ADJOINT);
                self.base(gate);
                self.put(sign::CLOSE_ADJOINT);
            }
            Spelling::Matrix(rows) => {
                self.word("gate");
                self.bracketed(true, |printer| {
                    printer.listed(rows, Self::semicolon, |printer, row| {
                        printer.group(0, |printer| printer.listed(row, Self::comma, Self::scalar));
                    });
                });
            }
        }
    }

    fn circuit(&mut self, width: usize, gates: &[Placed]) {
        self.keyword("circuit");
        self.bracketed(true, |printer| printer.number(&width));
        self.space();
        self.group(INDENT, |printer| {
            printer.put(sign::OPEN_RELEASE);
            printer.gap();
            printer
                .listed(gates, Self::semicolon, |it, gate| it.group(INDENT, |it| it.placed(gate)));
            printer.space();
            printer.put(sign::CLOSE_RELEASE);
        });
    }

    /// `CNOT on 1, 2`
    fn placed(&mut self, Placed { gate, places }: &Placed) {
        self.terms.use_free(&"on".into(), self.place());
        // Outside brackets, a gate that is named `on` would end the one before it.
        self.bracketed(!self.is_unused("on"), |it| it.child(WITHIN, Level::Arrow, gate));
        self.space();
        self.keyword("on");
        self.space();
        let comma = |printer: &mut Self| {
            printer.put(sign::COMMA);
            printer.space();
        };
        self.listed(places, comma, Self::number);
    }

    fn can_quote(&self, Quotation { lexemes, declarations }: &Quotation) -> bool {
        let is_hidden = |name: &Name| {
            self.locals.contains(name)
                || !self.notation.scope.is_unchanged_since(name, *declarations)
        };
        !lexemes.iter().any(|lexeme| matches!(lexeme, Lexeme::Name(name) if is_hidden(name)))
    }

    /// A line may break only where that does not end a gate too soon.
    fn lexeme(&mut self, lexeme: &Lexeme) {
        let may_break = [sign::SEMICOLON, sign::OPEN_RELEASE].map(Atom::from);
        match lexeme {
            Lexeme::Name(name) => self.global(name),
            Lexeme::Keyword(word) => self.keyword(word),
            Lexeme::Number(digits) => self.put(Atom::Digits(digits.clone())),
            Lexeme::Space => match self.items.last() {
                Some(Item::Glyph(last)) if may_break.contains(&last.atom) => self.gap(),
                _ => self.space(),
            },
            Lexeme::Symbol(symbol) => self.put(match symbol {
                'π' => sign::PI,
                ';' => sign::SEMICOLON,
                '≫' => sign::THEN,
                '…' => sign::RANGE,
                '·' => sign::SCALING,
                '+' => sign::PLUS,
                '-' => sign::MINUS,
                '/' => sign::OVER,
                '^' => sign::CARET,
                '(' => sign::OPEN,
                ')' => sign::CLOSE,
                '{' => sign::OPEN_RELEASE,
                '}' => sign::CLOSE_RELEASE,
                _ => sign::COMMA,
            }),
        }
    }

    /// What a power or a dagger follows.
    fn base(&mut self, term: &Term) {
        let is_raised = matches!(term.kind(), Kind::Defined(own) if matches!(own.spelling(),
            Spelling::Power(..) | Spelling::Copies(..) | Spelling::Adjoint { is_postfix: true, .. }));
        self.bracketed(is_raised, |printer| printer.child(WITHIN, Level::Atom, term));
    }

    fn called<'t>(&mut self, word: &'static str, gates: impl IntoIterator<Item = &'t Term>) {
        self.word(word);
        self.bracketed(true, |printer| printer.listed(gates, Self::comma, Self::part));
    }

    fn part(&mut self, term: &Term) {
        self.child(WITHIN, Level::Binder, term);
    }

    /// As many of the items as there is room for.
    fn listed<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        between: impl Fn(&mut Self),
        write: impl Fn(&mut Self, T),
    ) {
        for (position, item) in items.into_iter().enumerate() {
            if position > 0 {
                between(self);
                if !self.has_room() {
                    return self.ellipsis();
                }
            }
            write(self, item);
        }
    }

    fn number(&mut self, number: &usize) {
        self.put(Atom::Digits(number.to_string()));
    }

    fn semicolon(&mut self) {
        self.put(sign::SEMICOLON);
        self.gap();
    }

    /// A keyword that a binder of its name would hide.
    fn word(&mut self, word: &'static str) {
        self.terms.use_free(&word.into(), self.place());
        self.keyword(word);
    }

    fn is_unused(&self, word: &str) -> bool {
        let name = Name::from(word);
        self.notation.scope.meaning(&name).is_none() && !self.locals.contains(&name)
    }

    /// Whether an application of this function is written `let x = t in r`.
    pub(super) fn is_let(&self, function: &Term) -> bool {
        let Kind::Lambda(binder, _) = function.kind() else { return false };
        binder.spelling.as_ref().is_some_and(|own| own.is_let) && self.is_unused("in")
    }

    pub(super) fn let_in(&mut self, function: &Term, argument: &Term) {
        let Kind::Lambda(binder, body) = function.kind() else { return };
        let inferred_from = binder.spelling.as_ref().and_then(|own| own.inferred_from);
        let ty = binder.annotation.ty().filter(|_| inferred_from != Some(argument.fingerprint()));
        let depth = self.terms.depth();
        self.group(0, |printer| {
            let mut names = Vec::new();
            printer.group(INDENT, |printer| {
                printer.keyword("let");
                printer.space();
                names = printer.pattern(binder);
                ty.into_iter().for_each(|ty| {
                    printer.operator(sign::COLON);
                    printer.type_at(Level::Arrow, ty);
                });
                printer.operator(sign::EQUALS);
                printer.child(1, Level::Arrow, argument);
                printer.space();
                printer.word("in");
            });
            printer.gap();
            printer.terms.open_together(names, printer.place());
            printer.inside(0, |printer| printer.child(0, Level::Binder, body));
        });
        self.terms.close_to(depth, self.place());
    }

    /// `x` or `(p, q)`. Gives each name with its place.
    pub(super) fn pattern(&mut self, binder: &Binder) -> Vec<(Name, usize)> {
        let is_tuple = !binder.parts().is_empty();
        let names = if is_tuple { binder.parts() } else { std::slice::from_ref(&binder.name) };
        let mut places = Vec::new();
        self.bracketed(is_tuple, |printer| {
            printer.separated(names, Self::comma, |printer, name| {
                places.push((name.clone(), printer.place()));
                printer.put(Atom::Name(name.clone()));
            });
        });
        places
    }

    /// The variable and the position of the qubit that `hd tl … x` takes, if a binder names it.
    pub(super) fn named_qubit(&self, term: &Term) -> Option<(u32, usize)> {
        let (is_head, mut rest) = match term.kind() {
            Kind::Prefix(Prefix::Head, operand) => (true, operand),
            _ => (false, term),
        };
        let (index, mut tails) = (term.loose().checked_sub(1)?, 0);
        let last = self.terms.names_of(index).checked_sub(1).filter(|last| *last > 0)?;
        while let Kind::Prefix(Prefix::Tail, operand) = rest.kind() {
            (rest, tails) = (operand, tails + 1);
        }
        let fits = if is_head { tails < last } else { tails == last };
        (fits && matches!(rest.kind(), Kind::Bound(_))).then_some((index, tails))
    }

    pub(super) fn variable(&mut self, index: u32, position: usize) {
        self.terms.use_bound(index, position, self.place());
        self.put_in(Tone::Plain, Atom::Name("_".into()));
    }
}
