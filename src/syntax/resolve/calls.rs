//! A name before brackets, where it is a definition with parameters or a word such as `ctrl`.

use std::mem::take;
use std::sync::Arc;

use super::Resolver;
use super::arithmetic::Quantity;
use super::misuse::Misuse;
use super::terms::at;
use crate::lang::calculus::Form;
use crate::lang::diagnostic::{Diagnostic, Text, text};
use crate::lang::scalar::{Identity, Scalar};
use crate::lang::term::{Definition, Gate, Kind, Name, Span, Spelling, Term};
use crate::syntax::reader::Reader;
use crate::syntax::scope::{Family, Meaning};
use crate::syntax::token::Bracket;
use crate::syntax::tree::{Syntax, Tree, TypedTree};

/// The words that build a gate, where they are not declared or bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GateWord {
    Circuit,
    Parallel,
    Controlled,
    Adjoint,
    Matrix,
}

impl GateWord {
    pub fn named(name: &str) -> Option<GateWord> {
        Some(match name {
            "circuit" => GateWord::Circuit,
            "par" => GateWord::Parallel,
            "ctrl" => GateWord::Controlled,
            "dagger" => GateWord::Adjoint,
            "gate" => GateWord::Matrix,
            _ => return None,
        })
    }
}

#[derive(Clone, Copy)]
pub enum CallHead<'a> {
    Family(&'a Arc<Family>),
    Word(GateWord),
}

impl<'a> Resolver<'a> {
    pub(super) fn callee(&self, tree: &Tree) -> Option<CallHead<'a>> {
        let name = matches!(tree.node, Syntax::Name).then(|| self.name(tree.span))?;
        let callee = match self.reader.scope.meaning(&name) {
            Some(Meaning::Family(family)) => CallHead::Family(family),
            None if self.calculus.has(Form::Quantum) => {
                CallHead::Word(GateWord::named(name.as_str())?)
            }
            _ => return None,
        };
        (!self.is_local(&name)).then_some(callee)
    }

    /// The grammar has given the `^2` or `†` of `Rz(pi)^2` to the brackets.
    pub(super) fn call(
        &mut self,
        callee: CallHead<'a>,
        head: Span,
        brackets: Option<&Tree>,
    ) -> Option<Quantity<Term>> {
        let Some(tree) = brackets else { return self.misused(callee, head) };
        let span = head.to(tree.span);
        match (&tree.node, callee) {
            (Syntax::Mistake, _) => None,
            (Syntax::Power(inner, exponent), _) => {
                let base = self.call(callee, head, Some(inner));
                self.power(base, head.to(inner.span), exponent)
            }
            (Syntax::Adjoint(inner), _) => {
                let gate = self.call(callee, head, Some(inner))?;
                let gate = self.vector(gate, span)?;
                self.dagger(gate, true, span).map(Quantity::Vector)
            }
            (_, CallHead::Word(word)) => {
                self.built(word, &rows_of(tree), span).map(Quantity::Vector)
            }
            (_, CallHead::Family(family)) => match rows_of(tree).as_slice() {
                [row] if row.len() == family.parameters.len() => {
                    let arguments = self.each(*row, Self::argument)?;
                    self.instance(family, arguments, span)
                }
                [row] if row.len() < family.parameters.len() => self.misused(callee, span),
                _ => self.check_no_decimal_comma(tree).and_then(|()| self.misused(callee, span)),
            },
        }
    }

    pub(super) fn misused<T>(&mut self, callee: CallHead, span: Span) -> Option<T> {
        let misuse = match callee {
            CallHead::Word(word) => Misuse::Usage(word),
            CallHead::Family(family) => Misuse::Arity(family.heading(), family.parameters.len()),
        };
        self.misuse(span, misuse)
    }

    fn argument(&mut self, tree: &Tree) -> Option<Scalar> {
        match self.wanting_scalar(|own| own.value::<Term>(tree))? {
            Quantity::Scalar(scalar) => Some(scalar),
            Quantity::Vector(_) => self.misuse(tree.span, Misuse::TermAsArgument),
        }
    }

    /// `let name(parameters) = body`, once the body has been read for the mistakes that it would
    /// have with any arguments.
    pub(super) fn family(
        &mut self,
        name: Span,
        parameters: &[Span],
        body: &Arc<TypedTree>,
    ) -> Option<Family> {
        let all = parameters.first()?.to(*parameters.last()?);
        if !self.calculus.has(Form::Scaling) {
            return self.misuse(all, Misuse::NoScalars(self.calculus));
        }
        let parameters: Vec<Name> =
            self.distinct_names(parameters)?.into_iter().map(|name| name.value).collect();
        self.is_in_family = true;
        self.with_parameters(parameters.iter().map(|name| (name.clone(), None)), |own| {
            own.below(body.ty.as_ref(), |own| own.named_value(&body.subject));
            body.ty.as_ref().filter(|ty| !ty.is_underscore()).map(|ty| own.ty(ty));
        });
        let origin = body.ty.as_ref().unwrap_or(&body.subject).span.start;
        Some(Family {
            name: self.name(name),
            parameters,
            body: Arc::clone(body),
            text: self.written(body.subject.span.with(origin, body.subject.span.end)).to_owned(),
            origin,
            scope: self.reader.scope.clone(),
        })
    }

    fn instance(
        &mut self,
        family: &'a Arc<Family>,
        arguments: Vec<Scalar>,
        span: Span,
    ) -> Option<Quantity<Term>> {
        let key = (Arc::as_ptr(family) as usize, arguments.iter().cloned().map(Identity).collect());
        let value = match self.expansions.instances.get(&key) {
            Some(known) => known.clone(),
            None => self.new_instance(family, arguments, span)?,
        };
        self.expansions.instances.insert(key, value.clone());
        let Quantity::Vector(term) = value else { return Some(value) };
        let scopes = [&family.scope, self.reader.scope];
        let is_stale = |name: &Name| scopes[0].assumption(name) != scopes[1].assumption(name);
        if let Some(variable) = term.free_names().into_iter().find(is_stale) {
            return self.misuse(span, Misuse::HiddenVariable(variable));
        }
        Some(Quantity::Vector(at(span, term.kind().clone())))
    }

    /// The body is read in the scope of its definition, and a fault in it is put at the call.
    fn new_instance(
        &mut self,
        family: &'a Family,
        arguments: Vec<Scalar>,
        span: Span,
    ) -> Option<Quantity<Term>> {
        self.count_rounds(1, span)?;
        let reader = Reader { text: &family.text, scope: &family.scope, ..self.reader };
        let mut inner = Resolver::new(reader, Vec::new());
        (inner.origin, inner.is_in_family, inner.is_instance) = (family.origin, true, true);
        inner.expansions = take(&mut self.expansions);
        let values = arguments.iter().cloned().map(Some);
        let parameters = family.parameters.iter().cloned().zip(values).collect::<Vec<_>>();
        let spelling = Spelling::Instance { name: family.name.clone(), arguments };
        let value = inner.with_parameters(parameters, |own| own.checked_body(family, spelling));
        self.expansions = take(&mut inner.expansions);
        let Some(problem) = inner.problems.first() else { return value };
        let place = problem.labels.first().map(|(place, _)| inner.quoted(*place));
        self.report(at_call(problem.clone(), family, place, span), span)
    }

    fn checked_body(&mut self, family: &Family, spelling: Spelling) -> Option<Quantity<Term>> {
        let TypedTree { subject, ty } = &*family.body;
        let (body, declared) = match ty {
            Some(ty) => self.typed(subject, Some(ty))?,
            None => match self.named_value(subject)? {
                Quantity::Vector(term) => (self.sized(Quantity::Vector(term), subject.span)?, None),
                scalar => return Some(scalar),
            },
        };
        let declared = declared.map(|ty| ty.value);
        // A gate that notation has built was checked part by part.
        let ty = match self.known_gate(&body).filter(|_| declared.is_none()) {
            Some(gate) => Some(gate.ty()),
            None if self.calculus.is_typed() => match self.type_at(&body, declared.clone())? {
                Ok(ty) => Some(ty),
                Err(problem) => return self.report(problem, subject.span),
            },
            None => None,
        };
        let term = Term::from(Kind::Defined(Definition::new(spelling, declared, body)));
        if let Some(gate) = ty.and_then(|ty| Gate::typed(term.clone(), &ty)) {
            self.remember(gate);
        }
        Some(Quantity::Vector(term))
    }
}

/// The entries between round brackets, row by row.
pub fn rows_of(brackets: &Tree) -> Vec<&[Tree]> {
    match &brackets.node {
        Syntax::List(rows) => rows.iter().map(Vec::as_slice).collect(),
        Syntax::Bracketed(Bracket::Round, only) => vec![std::slice::from_ref(only)],
        _ => vec![],
    }
}

/// Only the outermost definitions are named, since a call may be thousands deep.
fn at_call(
    mut problem: Diagnostic,
    family: &Family,
    place: Option<Name>,
    span: Span,
) -> Diagnostic {
    const MOST_NOTES: usize = 4;
    const MOST_QUOTED: usize = 40;
    let is_short = |place: &Name| (1..=MOST_QUOTED).contains(&place.as_str().chars().count());
    let at =
        place.filter(is_short).map_or_else(Text::default, |place| text![", at `", &place, "`"]);
    problem.notes.truncate(MOST_NOTES - 1);
    let note = text!["in the definition of `", family.heading(), "`", at];
    problem.unplaced().label(span, "with these arguments").note(note)
}
