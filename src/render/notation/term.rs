//! Terms.

use super::operators::is_register;
use super::{INDENT, Level, Printer};
use crate::base::stack::deep;
use crate::kernel::sx::SUB;
use crate::lang::calculus::Form;
use crate::lang::term::{Annotation, Basis, Binder, Kind, Name, Path, Spelling, Term, Type};
use crate::render::markup::{Atom, RedexMarks, Tone};
use crate::render::sign;
use crate::syntax::scope::Meaning;

/// So many calls, each the argument of the one before, are written as a run.
const LONG_NEST: usize = 6;

impl Printer<'_> {
    /// A term as it stands: only the names that it holds are shown.
    pub fn term(&mut self, term: &Term) {
        self.locals.extend(term.free_names());
        self.whole_term(term);
    }

    /// A term whose parts fold back into the names in scope.
    pub fn result(&mut self, term: &Term) {
        self.folds = true;
        self.term(term);
        self.folds = false;
    }

    /// A term whose first redexes are marked, the nth with the nth bit.
    pub fn marked<'p>(&mut self, term: &Term, redexes: impl IntoIterator<Item = &'p [Path]>) {
        let marked = redexes.into_iter().zip(0..RedexMarks::BITS);
        let paths = marked.flat_map(|(paths, bit)| paths.iter().map(move |path| (1 << bit, path)));
        self.redexes = paths.map(|(mark, path)| (mark, path.clone())).collect();
        self.term(term);
        self.redexes.clear();
    }

    pub(super) fn whole_term(&mut self, term: &Term) {
        self.size = term.size();
        self.renew_room();
        self.toned(Tone::Plain, |printer| printer.outermost(term));
    }

    /// Writes what stands at a position among the children of the current subterm.
    pub(super) fn inside(&mut self, position: u8, content: impl FnOnce(&mut Self)) {
        self.path.push(position);
        deep(|| self.marking(content));
        self.path.pop();
    }

    pub(super) fn marking(&mut self, content: impl FnOnce(&mut Self)) {
        let outer = self.marks;
        let here = self.redexes.iter().filter(|(_, path)| *path == self.path);
        self.marks = here.fold(outer, |marks, (mark, _)| marks | mark);
        if self.marks & !outer & 1 != 0 && self.reach.is_none() {
            self.renew_room();
        }
        let start = self.place();
        content(self);
        self.note_subterm(start);
        self.marks = outer;
    }

    pub(super) fn child(&mut self, position: u8, level: Level, term: &Term) {
        self.inside(position, |printer| printer.term_at(level, term));
    }

    pub(super) fn term_at(&mut self, level: Level, term: &Term) {
        if !self.is_shown() {
            return self.ellipsis();
        }
        if let Some(number) = self.abbreviation(term) {
            return self.numbered(sign::TERM, number);
        }
        if let Some(name) = self.folded_name(term) {
            return self.global(&name);
        }
        if let Some((index, position)) = self.named_qubit(term) {
            return self.variable(index, position);
        }
        if let Kind::Defined(definition) = term.kind() {
            return self.definition(level, definition);
        }
        let needed = self.level_of(term) < level;
        self.keeping_whole(term, |printer| printer.bracketed(needed, |it| it.form(term)));
    }

    fn level_of(&self, term: &Term) -> Level {
        match term.kind() {
            _ if self.abbreviation(term).is_some() => Level::Atom,
            Kind::Lambda(binder, body) if self.is_thunk(binder, body) => Level::Atom,
            Kind::Lambda(..) | Kind::Conditional(..) => Level::Binder,
            Kind::Apply(function, _) if is_conditional(function) || self.is_let(function) => {
                Level::Binder
            }
            Kind::Apply(_, argument) if self.releases(argument) => Level::Atom,
            Kind::Apply(..) => Level::Application,
            Kind::Sum(..) => Level::Sum,
            Kind::Scale(..) => Level::Scale,
            Kind::Tensor(..) if !is_register(term) || self.splits_register() => Level::Product,
            Kind::Prefix(..) => Level::Prefix,
            _ => Level::Atom,
        }
    }

    fn form(&mut self, term: &Term) {
        match term.kind() {
            Kind::Free(name) => self.free(name),
            Kind::Bound(index) => self.variable(*index, 0),
            Kind::Defined(definition) => self.definition(Level::Binder, definition),
            Kind::Ascribed(inner, ty) => self.ascription(inner, ty),
            Kind::Lambda(binder, body) if self.is_thunk(binder, body) => self.thunk(body),
            Kind::Lambda(..) => self.abstraction(term),
            Kind::Apply(function, argument) => self.application(term, function, argument),
            Kind::Zero => self.put_in(Tone::Ket, sign::ZERO),
            Kind::Scale(scalar, inner) => {
                self.coefficient(scalar, true);
                self.child(0, Level::Product, inner);
            }
            Kind::Sum(..) => self.group(0, |printer| printer.summands(term, true)),
            Kind::Ket(ket) => self.put_in(Tone::Ket, Atom::Ket(ket.symbol().into())),
            Kind::Tensor(..) => self.group(0, |printer| printer.factors(term, true)),
            Kind::Conditional(..) => self.conditional(term, None),
            Kind::Prefix(..) => self.group(INDENT, |printer| printer.prefixes(term)),
            Kind::Error => self.put_in(Tone::Bad, sign::ERROR),
            Kind::Pair(first, second) => self.between([sign::OPEN_PAIR, sign::CLOSE_PAIR], |it| {
                it.child(0, Level::Binder, first);
                it.comma();
                it.child(1, Level::Binder, second);
            }),
            Kind::Unit => self.put(sign::UNIT),
        }
    }

    /// A name that no binder of the formula may hide.
    pub(super) fn global(&mut self, name: &Name) {
        self.terms.use_free(name, self.items.len());
        self.put(Atom::Name(name.clone()));
    }

    /// A variable that needs no declaration takes a prime where a later `let` has taken its name.
    fn free(&mut self, name: &Name) {
        let scope = self.notation.scope;
        let is_defined = |name: &Name| matches!(scope.meaning(name), Some(Meaning::Term(_)));
        let is_taken = |other: &Name| {
            scope.calculus().has(Form::FreeVariable)
                && (is_defined(other) || other != name && self.locals.contains(other))
        };
        self.global(&name.avoiding(is_taken));
    }

    /// Functions fold anywhere. A sum folds only inside a result: asked for a state by its name,
    /// nobody wants the name back.
    fn folded_name(&self, term: &Term) -> Option<Name> {
        let may_fold = match term.kind() {
            Kind::Lambda(..) | Kind::Conditional(..) => true,
            Kind::Sum(..) => !self.path.is_empty(),
            _ => false,
        };
        if !self.folds || !may_fold || term.loose() > 0 {
            return None;
        }
        let definition = self.notation.scope.definition_of(term)?;
        let Spelling::Name(name) = definition.spelling() else { return None };
        // In Lambda-SX, a name that was declared above its body's type lacks some types of the term.
        let checked = self.notation.scope.derivation(definition);
        if definition.declared().is_some()
            && checked.is_some_and(|own| SUB.proves(own.derivation()))
        {
            return None;
        }
        let is_shorter = self.notation.is_shorter(name, term.size(), |it| it.term(term));
        (is_shorter && !self.locals.contains(name)).then(|| name.clone())
    }

    fn ascription(&mut self, term: &Term, ty: &Type) {
        let outer = self.hidden_types.len();
        self.hide_quantified(ty);
        self.bracketed(true, |printer| {
            printer.child(0, Level::Binder, term);
            printer.relation(sign::COLON);
            printer.type_at(Level::Binder, ty);
        });
        self.hidden_types.truncate(outer);
    }

    fn is_thunk(&self, binder: &Binder, body: &Term) -> bool {
        self.notation.scope.calculus().has(Form::Thunk) && binder.is_thunk() && !body.uses(0)
    }

    fn thunk(&mut self, body: &Term) {
        let depth = self.terms.depth();
        self.terms.open(&"_".into(), self.items.len());
        self.between([sign::OPEN_THUNK, sign::CLOSE_THUNK], |it| it.child(0, Level::Binder, body));
        self.terms.close_to(depth, self.items.len());
    }

    /// Whether an argument is the identity of `{t}`, and not one that the user wrote out.
    fn releases(&self, argument: &Term) -> bool {
        let Kind::Lambda(Binder { name, annotation: Annotation::None, .. }, body) = argument.kind()
        else {
            return false;
        };
        self.notation.scope.calculus().has(Form::Thunk)
            && matches!(body.kind(), Kind::Bound(0))
            && name.as_str() == "x"
            && body.span().is_none()
    }

    fn abstraction(&mut self, term: &Term) {
        let depth = self.terms.depth();
        self.group(INDENT, |printer| {
            printer.put_in(Tone::Keyword, sign::LAMBDA);
            printer.binders(term);
        });
        self.terms.close_to(depth, self.items.len());
    }

    /// `x y z. t`, or `x:T. λy:U. t`
    fn binders(&mut self, term: &Term) {
        let Kind::Lambda(binder, body) = term.kind() else { return };
        let names = self.pattern(binder);
        self.terms.open_together(names, self.place());
        if let Some(ty) = binder.annotation.ty() {
            self.put(sign::ANNOTATION);
            self.type_at(Level::Arrow, ty);
        } else if self.shares_lambda(body) {
            self.gap();
            return self.inside(0, |printer| printer.binders(body));
        }
        self.put(sign::DOT);
        self.gap();
        self.inside(0, |printer| match body.kind() {
            // A run of binders stays together, above its body.
            Kind::Lambda(..)
                if printer.is_shown()
                    && printer.level_of(body) == Level::Binder
                    && printer.folded_name(body).is_none() =>
            {
                printer.put_in(Tone::Keyword, sign::LAMBDA);
                printer.binders(body);
            }
            _ => printer.term_at(Level::Binder, body),
        });
    }

    fn shares_lambda(&self, body: &Term) -> bool {
        let is_inner = |path: &Path| path.split_last().is_some_and(|(_, up)| *up == self.path);
        matches!(body.kind(), Kind::Lambda(Binder { annotation: Annotation::None, .. }, _))
            && self.has_room()
            && !self.redexes.iter().any(|(_, path)| is_inner(path))
            && self.folded_name(body).is_none()
    }

    fn application(&mut self, term: &Term, function: &Term, argument: &Term) {
        if is_conditional(function) {
            self.conditional(function, Some(argument));
        } else if self.is_let(function) {
            self.let_in(function, argument);
        } else if self.releases(argument) {
            let braces = [sign::OPEN_RELEASE, sign::CLOSE_RELEASE];
            self.between(braces, |printer| printer.child(0, Level::Binder, function));
        } else if std::iter::successors(Some(term), |it| self.nested_call(it))
            .nth(LONG_NEST)
            .is_some()
        {
            self.group(INDENT, |printer| printer.nest(term));
        } else {
            self.stack(INDENT, |printer| printer.arguments(term));
        }
    }

    /// The argument of `f (g t)`, where `f` is a name and `g t` is written as an application.
    fn nested_call<'t>(&self, term: &'t Term) -> Option<&'t Term> {
        let Kind::Apply(function, argument) = term.kind() else { return None };
        (function.children().is_empty() && self.level_of(argument) == Level::Application)
            .then_some(argument)
            .filter(|argument| matches!(argument.kind(), Kind::Apply(..)))
    }

    /// `f (g (h …))` fills its lines. With each argument under its function it would be a staircase.
    fn nest(&mut self, term: &Term) {
        let (Kind::Apply(function, _), Some(argument)) = (term.kind(), self.nested_call(term))
        else {
            return self.stack(INDENT, |printer| printer.arguments(term));
        };
        self.inside(0, |printer| printer.arguments(function));
        if self.is_dropped(1) {
            return;
        }
        self.gap();
        self.inside(1, |printer| {
            if !printer.is_shown() {
                return printer.ellipsis();
            }
            printer.put(sign::OPEN);
            printer.keeping_whole(argument, |printer| printer.nest(argument));
            printer.put(sign::CLOSE);
        });
    }

    fn arguments(&mut self, term: &Term) {
        match term.kind() {
            Kind::Apply(function, argument) if self.level_of(term) == Level::Application => {
                self.inside(0, |printer| printer.arguments(function));
                if !self.is_dropped(1) {
                    self.gap();
                    self.child(1, Level::Atom, argument);
                }
            }
            // The name of a function is as short as the `…` that would stand for it.
            _ if term.children().is_empty() => {
                self.keeping_whole(term, |printer| printer.term_at(Level::Application, term));
            }
            _ => self.term_at(Level::Application, term),
        }
    }

    /// Whether the `…` just written stands for this child too.
    pub(super) fn is_dropped(&mut self, position: u8) -> bool {
        self.path.push(position);
        let is_dropped = self.ends_in_ellipsis() && !self.is_shown();
        self.path.pop();
        is_dropped
    }

    fn conditional(&mut self, function: &Term, condition: Option<&Term>) {
        let Kind::Conditional(basis, then, otherwise) = function.kind() else { return };
        let branches = |printer: &mut Self| {
            for (word, position, level, branch) in
                [("then", 0, Level::Sum, then), ("else", 1, Level::Binder, otherwise)]
            {
                printer.gap();
                printer.keyword(word);
                printer.space();
                printer.child(position, level, branch);
            }
        };
        self.stack(INDENT, |printer| {
            printer.keyword("if");
            printer.subscript(basis, Atom::Name(basis.name().clone()));
            printer.space();
            match condition {
                Some(condition) => {
                    printer.child(1, Level::Sum, condition);
                    printer.inside(0, branches);
                }
                None => {
                    printer.put(sign::BLANK);
                    branches(printer);
                }
            }
        });
    }

    pub(super) fn subscript(&mut self, basis: &Basis, name: Atom) {
        if !basis.is_computational() {
            for atom in [sign::OPEN_SUBSCRIPT.into(), name, sign::CLOSE_SUBSCRIPT.into()] {
                self.put_in(Tone::Keyword, atom);
            }
        }
    }

    pub(super) fn keyword(&mut self, word: &'static str) {
        self.put_in(Tone::Keyword, Atom::Keyword(word));
    }
}

fn is_conditional(term: &Term) -> bool {
    matches!(term.kind(), Kind::Conditional(..))
}
