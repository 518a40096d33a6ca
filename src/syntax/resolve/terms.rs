//! The meaning of a tree as a term.

use super::Resolver;
use super::arithmetic::{Juxtaposed, Quantity, Vector};
use super::fault::{NameKind, ResolveFault};
use crate::base::limit::Limit;
use crate::lang::calculus::Form;
use crate::lang::diagnostic::Diagnostic;
use crate::lang::scalar::Scalar;
use crate::lang::term::{Annotation, Basis, Binder, Ket, Kind, Name, Prefix, Span, Term, Type};
use crate::syntax::characters::spelling;
use crate::syntax::scope::Meaning;
use crate::syntax::statement::Expression;
use crate::syntax::token::{Bracket, PrefixWord};
use crate::syntax::tree::{Syntax, Tree};

impl Vector for Term {
    const SUM: Form = Form::Sum;
    const SCALING: Form = Form::Scaling;
    const ZERO: Form = Form::Zero;
    const NOUN: &'static str = "term";

    fn zero(span: Span) -> Term {
        at(span, Kind::Zero)
    }

    fn sum(left: Term, right: Term, span: Span) -> Term {
        at(span, Kind::Sum(left, right))
    }

    fn scaled(scalar: Scalar, term: Term, span: Span) -> Term {
        at(span, Kind::Scale(scalar, term))
    }

    fn read(resolver: &mut Resolver, tree: &Tree) -> Option<Quantity<Term>> {
        match tree.node {
            Syntax::Name => resolver.named(tree),
            Syntax::LetIn(ref local) => resolver.let_in(local, tree.span),
            _ => resolver.form(tree).map(|kind| Quantity::Vector(at(tree.span, kind))),
        }
    }

    fn power(resolver: &mut Resolver, base: &Tree, exponent: &Tree) -> Option<Quantity<Term>> {
        let is_grouped = !matches!(base.node, Syntax::Bracketed(kind, _) if kind != Bracket::Round);
        if !is_grouped || !resolver.calculus.has(Form::Quantum) {
            return resolver.scalar_power(base, exponent).map(Quantity::Scalar);
        }
        let value = resolver.value(base);
        resolver.power(value, base.span, exponent)
    }

    fn call(
        resolver: &mut Resolver,
        name: &Tree,
        brackets: Option<&Tree>,
    ) -> Option<Option<Quantity<Term>>> {
        resolver.callee(name).map(|callee| resolver.call(callee, name.span, brackets))
    }

    fn run(resolver: &mut Resolver, tree: &Tree) -> Option<Juxtaposed<Term>> {
        match &tree.node {
            Syntax::SideBySide(trees) => resolver.application(trees),
            Syntax::Tensor(trees) => resolver.tensor(trees, tree.span),
            _ => Some(vec![(resolver.value(tree)?, tree.span)]),
        }
    }
}

pub fn at(span: Span, kind: Kind) -> Term {
    Term::written(kind, Some(span))
}

impl Resolver<'_> {
    pub(super) fn term(&mut self, tree: &Tree) -> Option<Term> {
        let value = self.value(tree)?;
        self.sized(value, tree.span)
    }

    pub(super) fn sized(&mut self, value: Quantity<Term>, span: Span) -> Option<Term> {
        let term = self.vector(value, span)?;
        self.allow(Limit::Size, term.size(), span).map(|()| term)
    }

    fn named(&mut self, tree: &Tree) -> Option<Quantity<Term>> {
        let (name, span) = (self.name(tree.span), tree.span);
        self.lint_exponent(&name, span);
        if let Some(value) = self.local(&name, span) {
            return value;
        }
        let kind = match self.reader.scope.meaning(&name) {
            _ if self.context.contains_key(&name) => Kind::Free(name),
            Some(Meaning::Term(definition)) => Kind::Defined(definition.clone()),
            Some(Meaning::Variable(_)) => Kind::Free(name),
            Some(Meaning::Scalar(scalar)) => return Some(Quantity::Scalar(scalar.clone())),
            _ if let Some(callee) = self.callee(tree) => return self.misused(callee, span),
            _ if self.is_imaginary(&name) => return Some(Quantity::Scalar(Scalar::i())),
            _ if self.is_pi(&name) => return Some(Quantity::Scalar(Scalar::pi())),
            _ if let Some(result) = self.last_result(&name, span) => match result {
                Ok(Expression::Term(term)) => term.kind().clone(),
                Ok(Expression::Scalar(scalar)) => return Some(Quantity::Scalar(scalar)),
                Err(problem) => return self.report(problem, span),
            },
            _ if self.calculus.has(Form::FreeVariable) => {
                self.check_undeclared(NameKind::Terms, &name, span)?;
                self.suspect(&name, span);
                self.lint_free(&name, span);
                Kind::Free(name)
            }
            _ => return self.unknown(NameKind::Terms, name, span),
        };
        Some(Quantity::Vector(at(span, kind)))
    }

    pub(super) fn is_imaginary(&self, name: &Name) -> bool {
        name.as_str() == "i" && self.calculus.has(Form::Scaling)
    }

    /// Where a name needs no declaration, `pi` is one unless only a scalar can stand.
    fn is_pi(&self, name: &Name) -> bool {
        name.as_str() == "pi"
            && self.calculus.has(Form::Scaling)
            && (self.wants_scalar || !self.calculus.has(Form::FreeVariable))
    }

    /// The body of a definition with parameters is read again later, when `it` has changed.
    fn last_result(&self, name: &Name, span: Span) -> Option<Result<Expression, Diagnostic>> {
        let is_it = name.as_str() == "it" && !self.is_in_family;
        self.reader.semantics.filter(|_| is_it)?.last_result(span)
    }

    fn form(&mut self, tree: &Tree) -> Option<Kind> {
        let span = tree.span;
        match &tree.node {
            Syntax::Ket => self.register(span),
            Syntax::Error => self.need(Form::Quantum, span).map(|()| Kind::Error),
            Syntax::Unit => self.need(Form::Pair, span).map(|()| Kind::Unit),
            Syntax::List(rows) => {
                self.check_no_decimal_comma(tree).and_then(|()| self.pair(rows, span))
            }
            Syntax::Ascribed(term, ty) => {
                let (ty, term) = self.ty(ty).zip(self.below(Some(ty), |own| own.term(term)))?;
                Some(Kind::Ascribed(term, ty))
            }
            Syntax::Lambda { patterns, annotation, body } => {
                self.lambda(patterns, annotation.as_deref(), body, span)
            }
            Syntax::Bracketed(Bracket::Square, body) => {
                self.need(Form::Thunk, span)?;
                let binder = Binder::new("_".into(), Annotation::Hint(Type::identity()));
                let body = self.under(&[(Vec::new(), Some(binder.clone()))], body)?;
                Some(Kind::Lambda(binder, body))
            }
            Syntax::Bracketed(_, thunk) => {
                self.need(Form::Thunk, span)?;
                Some(Kind::Apply(self.term(thunk)?, Term::identity_function()))
            }
            Syntax::If(word, parts) => self.conditional(*word, parts, span),
            Syntax::Prefix(word, operand) => {
                let (form, prefix) = match word {
                    PrefixWord::Head => (Form::Quantum, Prefix::Head),
                    PrefixWord::Tail => (Form::Quantum, Prefix::Tail),
                    PrefixWord::Cast(cast) => (Form::Quantum, Prefix::Cast(*cast)),
                    PrefixWord::First => (Form::Pair, Prefix::First),
                    PrefixWord::Second => (Form::Pair, Prefix::Second),
                };
                self.need(form, span)?;
                Some(Kind::Prefix(prefix, self.operand(operand)?))
            }
            Syntax::Measure { word, count, operand } => {
                self.need(Form::Quantum, *word)?;
                self.check_suffix(*word)?;
                let count = count.as_ref().map_or(Some(1), |count| self.count(count));
                let (basis, operand) = self.suffix(*word).zip(self.operand(operand))?;
                Some(Kind::Prefix(Prefix::Measure(basis, count?), operand))
            }
            Syntax::Call(function, arguments) => self.sugar(*function, arguments, span),
            Syntax::Sequence(trees) => Some(self.sequence(trees, span)?.kind().clone()),
            Syntax::Circuit(parts) => Some(self.circuit(parts, span)?.kind().clone()),
            Syntax::Adjoint(gate) => {
                let gate = self.term(gate)?;
                Some(self.dagger(gate, true, span)?.kind().clone())
            }
            Syntax::Underscore => self.fail(span, ResolveFault::Underscore),
            _ => self.fail(span, ResolveFault::TypeForTerm),
        }
    }

    /// A term at the level of application, which a scalar cannot lead without brackets.
    fn operand(&mut self, tree: &Tree) -> Option<Term> {
        let mut run = Term::run(self, tree)?;
        let (last, span) = run.pop()?;
        if run.is_empty() {
            self.vector(last, span)
        } else {
            self.fail(tree.span, ResolveFault::LooseScaling)
        }
    }

    fn application(&mut self, trees: &[Tree]) -> Option<Juxtaposed<Term>> {
        let (mut run, scalars) = self.side_by_side(trees)?;
        let terms = self.each(run.split_off(scalars), |own, (value, span)| {
            Some((own.vector(value, span)?, span))
        })?;
        let applied = terms.into_iter().reduce(|(function, first), (argument, last)| {
            let span = first.to(last);
            self.lint_sizes(&function, &argument, span);
            (at(span, Kind::Apply(function, argument)), span)
        });
        run.extend(applied.map(|(term, span)| (Quantity::Vector(term), span)));
        Some(run)
    }

    fn tensor(&mut self, trees: &[Tree], whole: Span) -> Option<Juxtaposed<Term>> {
        self.need(Form::Quantum, whole)?;
        let (first, others) = trees.split_first()?;
        let run = Term::run(self, first);
        let others = self.each(others, |own, tree| Some((own.operand(tree)?, tree.span)));
        let (mut run, others) = run.zip(others)?;
        let (first, span) = run.pop()?;
        let factors = std::iter::once((self.vector(first, span)?, span)).chain(others);
        let (tensor, span) = factors.rev().reduce(|(right, last), (left, first)| {
            let span = first.to(last);
            (at(span, Kind::Tensor(left, right)), span)
        })?;
        run.push((Quantity::Vector(tensor), span));
        Some(run)
    }

    fn register(&mut self, span: Span) -> Option<Kind> {
        self.need(Form::Quantum, span)?;
        let symbols = self.symbols(span);
        self.allow(Limit::Qubits, symbols.len() as u64, span)?;
        let kets = symbols.into_iter().map(|symbol| self.ket(symbol, span));
        let kets: Vec<_> = kets.collect::<Option<_>>()?;
        self.registers.tensor(kets, span)
    }

    /// The characters between the bar and the bracket.
    pub(super) fn symbols(&self, span: Span) -> Vec<char> {
        let mut symbols: Vec<char> = spelling(self.written(span)).chars().skip(1).collect();
        symbols.pop();
        symbols
    }

    pub(super) fn ket(&mut self, symbol: char, span: Span) -> Option<Ket> {
        self.reader.scope.ket(symbol).or_else(|| self.fail(span, ResolveFault::UnknownKet(symbol)))
    }

    /// What follows the `π_` of `π_{2} t` is no operand, so its faults would say nothing.
    fn check_suffix(&mut self, word: Span) -> Option<()> {
        let stem = self.written(word).trim_end_matches(|own: char| own.is_ascii_digit());
        match stem.split_once('_') {
            Some((_, "")) => self.fail(word, ResolveFault::NoBasis),
            _ => Some(()),
        }
    }

    /// The basis that `if_X` or `measure_X` names; the computational one without a suffix.
    fn suffix(&mut self, word: Span) -> Option<Basis> {
        let spelled = spelling(self.written(word));
        let Some((_, name)) = spelled.split_once('_') else {
            return Some(Basis::computational());
        };
        let name = Name::from(name);
        let basis = self.reader.scope.basis(&name).cloned();
        basis.or_else(|| self.fail(word, ResolveFault::UnknownBasis(name)))
    }

    fn conditional(&mut self, word: Span, parts: &[Tree; 3], span: Span) -> Option<Kind> {
        let [condition, then, otherwise] = parts;
        self.check_suffix(word)?;
        let basis = self.suffix(word);
        let condition =
            if condition.is_underscore() { Some(None) } else { self.term(condition).map(Some) };
        let (then, otherwise) = self.term(then).zip(self.term(otherwise))?;
        let function = Kind::Conditional(basis?, then, otherwise);
        Some(match condition? {
            Some(condition) => Kind::Apply(at(span, function), condition),
            None => function,
        })
    }

    fn pair(&mut self, rows: &[Vec<Tree>], span: Span) -> Option<Kind> {
        self.need(Form::Pair, span)?;
        match rows {
            [row] if let [first, second] = row.as_slice() => {
                let (first, second) = self.term(first).zip(self.term(second))?;
                Some(Kind::Pair(first, second))
            }
            _ => self.fail(span, ResolveFault::NotPair),
        }
    }
}
