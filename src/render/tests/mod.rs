//! What is printed reads back, and stays within the terminal.

mod layout;
mod notation;
mod random;
mod widths;

use super::notation::Notation;
use super::{Renderer, Style};
use crate::base::limit::Budget;
use crate::lang::calculus::Calculus;
use crate::lang::proof::Context;
use crate::lang::scalar::Scalar;
use crate::lang::term::{Definition, Span, Spelling, Term, Type};
use crate::syntax::Reader;
use crate::syntax::scope::{Meaning, Scope};

/// One line of source, with nothing rounded or left out, for the tests of every part.
impl Renderer<'_> {
    pub fn term(&self, term: &Term) -> String {
        Notation::complete(self.scope).line(self.alphabet(), |printer| printer.term(term))
    }

    pub fn ty(&self, ty: &Type) -> String {
        Notation::complete(self.scope).line(self.alphabet(), |printer| printer.ty(ty))
    }

    pub fn scalar(&self, scalar: &Scalar) -> String {
        Notation::complete(self.scope).line(self.alphabet(), |printer| printer.scalar(scalar))
    }
}

/// A scope, and the ways in and out of it.
struct Bench {
    scope: Scope,
}

impl Bench {
    fn new(calculus: Calculus) -> Bench {
        Bench { scope: Scope::new(calculus) }
    }

    fn renderer(&self, ascii: bool) -> Renderer<'_> {
        Renderer { scope: &self.scope, style: Style { ascii, ..Style::default() } }
    }

    #[track_caller]
    fn read<T, E: std::fmt::Debug>(
        &self,
        text: &str,
        reading: impl FnOnce(Reader, Span) -> Result<T, E>,
    ) -> T {
        let budget = Budget::default();
        let reader = Reader::new(text, &self.scope, &budget);
        let calculus = self.scope.calculus().name();
        let read = reading(reader, Span::covering(text));
        read.unwrap_or_else(|errors| panic!("{calculus} cannot read `{text}`: {errors:?}"))
    }

    #[track_caller]
    fn term(&self, text: &str) -> Term {
        self.read(text, |reader, span| reader.term(span, &Context::default()))
    }

    #[track_caller]
    fn ty(&self, text: &str) -> Type {
        self.read(text, |reader, span| reader.ty(span)).value
    }

    fn define(&mut self, name: &str, body: &str) -> Definition {
        let definition = Definition::new(Spelling::Name(name.into()), None, self.term(body));
        self.scope.declare(name.into(), Meaning::Term(definition.clone()));
        definition
    }

    fn define_type(&mut self, name: &str, ty: &str) {
        self.scope.declare_type(name.into(), self.ty(ty));
    }

    fn unknown(&mut self, name: &str) -> Scalar {
        let unknown = Scalar::unknowns(&[name.into()]).remove(0);
        self.scope.declare(name.into(), Meaning::Scalar(unknown.clone()));
        unknown
    }
}
