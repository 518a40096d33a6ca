//! Abstractions, `let … in`, and the variables and parameters that they bind.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Resolver;
use super::arithmetic::Quantity;
use super::misuse::Misuse;
use super::terms::at;
use crate::base::limit::Limit;
use crate::lang::calculus::Form;
use crate::lang::diagnostic::{Cause, Diagnostic};
use crate::lang::proof::{Context, Query};
use crate::lang::scalar::Scalar;
use crate::lang::term::{Annotation, Binder, BinderSpelling, Kind, Name, Prefix, Span};
use crate::lang::term::{Term, Type, TypeKind};
use crate::syntax::tree::{BinderPattern, LetIn, Tree};

/// A scalar that a definition, a loop or a `let` binds.
pub struct Parameter {
    name: Name,
    /// None while a body is read only for the mistakes that no value would mend.
    value: Option<Scalar>,
    /// The number of variables that are bound outside it.
    depth: u32,
}

impl Resolver<'_> {
    /// What a binder around this place makes of the name, if one binds it. That is nothing where
    /// the binder has a mistake, or the parameter no value.
    pub(super) fn local(&mut self, name: &Name, span: Span) -> Option<Option<Quantity<Term>>> {
        if let Some(parameter) = self.parameter(name) {
            return Some(parameter.map(Quantity::Scalar));
        }
        let index = self.variables.index(name)?;
        let variable = at(span, Kind::Bound(index));
        let Some(parts) = self.binder_at(index).map(Binder::parts) else { return Some(None) };
        let (width, position) = (parts.len(), parts.iter().position(|part| part == name));
        let qubit = position.map_or(variable.clone(), |position| {
            let prefix = |term, prefix| at(span, Kind::Prefix(prefix, term));
            let head = (position + 1 < width).then_some(Prefix::Head);
            std::iter::repeat_n(Prefix::Tail, position).chain(head).fold(variable, prefix)
        });
        Some(self.expand(qubit.size() - 1, span).map(|()| Quantity::Vector(qubit)))
    }

    /// The binder of a de Bruijn index, unless it has a mistake.
    pub(super) fn binder_at(&self, index: u32) -> Option<&Binder> {
        self.binders.iter().nth_back(index as usize)?.as_ref()
    }

    pub(super) fn parameter(&self, name: &Name) -> Option<Option<Scalar>> {
        let parameter = self.parameters.iter().rfind(|own| own.name == *name)?;
        let level = self.variables.index(name).map(|index| self.variables.depth - index);
        (level <= Some(parameter.depth)).then(|| parameter.value.clone())
    }

    pub(super) fn is_local(&self, name: &Name) -> bool {
        self.variables.index(name).is_some()
            || self.parameter(name).is_some()
            || self.context.contains_key(name)
    }

    pub(super) fn with_parameters<T>(
        &mut self,
        parameters: impl IntoIterator<Item = (Name, Option<Scalar>)>,
        read: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let (outer, depth) = (self.parameters.len(), self.variables.depth);
        let parameter = |(name, value)| Parameter { name, value, depth };
        self.parameters.extend(parameters.into_iter().map(parameter));
        let result = read(self);
        self.parameters.truncate(outer);
        result
    }

    /// The body under one binder after another, each with the names that stand for its variable.
    pub(super) fn under(
        &mut self,
        binders: &[(Vec<Name>, Option<Binder>)],
        body: &Tree,
    ) -> Option<Term> {
        for (names, binder) in binders {
            self.variables.enter_together(names);
            self.binders.push(binder.clone());
        }
        let body = self.term(body);
        for (names, _) in binders {
            self.variables.leave_together(names);
            self.binders.pop();
        }
        body
    }

    pub(super) fn lambda(
        &mut self,
        patterns: &[BinderPattern],
        annotation: Option<&Tree>,
        body: &Tree,
        whole: Span,
    ) -> Option<Kind> {
        let ty = annotation.map_or(Some(None), |ty| self.ty(ty).map(Some));
        let bind = |pattern| self.binder(pattern, ty.clone(), BinderSpelling::default());
        let binders: Vec<_> = patterns.iter().map(bind).collect();
        if let (Some((_, Some(binder))), Some(pattern)) = (binders.last(), patterns.last()) {
            self.lint_binder(binder, pattern.span, body.span);
        }
        let mut body = self.under(&binders, body)?;
        for ((_, binder), pattern) in binders.into_iter().zip(patterns).rev() {
            body = at(pattern.span.to(whole), Kind::Lambda(binder?, body));
        }
        Some(body.kind().clone())
    }

    /// `let x = t in r` is `(λx:T. r) t`. A scalar is put for its name, as a parameter is.
    pub(super) fn let_in(&mut self, local: &LetIn, span: Span) -> Option<Quantity<Term>> {
        let LetIn { pattern, declared, bound, body } = local;
        let value = self.below(declared.as_ref(), |own| own.named_value(bound));
        if let (Some(Quantity::Scalar(scalar)), None, [name]) = (&value, declared, &*pattern.names)
        {
            let parameter = (self.name(*name), Some(scalar.clone()));
            return self.with_parameters([parameter], |own| own.value(body));
        }
        let argument = value.and_then(|value| self.sized(value, bound.span));
        let ty = match (declared, &argument) {
            (Some(declared), _) => self.ty(declared).map(Some),
            (None, None) => None,
            (None, Some(argument)) => match self.type_to_bind(argument, pattern)? {
                Ok(ty) => Some(ty),
                // The whole has no type either, and the fault to report is that of this part.
                Err(problem) if problem.cause == Cause::Underivable => {
                    return Some(Quantity::Vector(argument.clone()));
                }
                Err(problem) => self.report(problem, bound.span),
            },
        };
        let inferred_from = argument.as_ref().filter(|_| declared.is_none()).map(Term::fingerprint);
        let spelling = BinderSpelling { parts: Vec::new(), is_let: true, inferred_from };
        let binders = [self.binder(pattern, ty, spelling)];
        let body = self.under(&binders, body)?;
        let [(_, binder)] = binders;
        let function = at(span, Kind::Lambda(binder?, body));
        Some(Quantity::Vector(at(span, Kind::Apply(function, argument?))))
    }

    /// Outside Lambda-SX the type is only a hint, and is left out where none is at hand.
    fn type_to_bind(
        &mut self,
        term: &Term,
        pattern: &BinderPattern,
    ) -> Option<Result<Option<Type>, Diagnostic>> {
        if !self.calculus.is_typed() {
            return Some(Ok(None));
        }
        let ty = self.type_of(term)?;
        if self.calculus.has(Form::Quantum) {
            return Some(ty.map(|ty| match ty.kind() {
                TypeKind::LinearSpan(inner) if pattern.names.len() > 1 => Some(inner.clone()),
                _ => Some(ty),
            }));
        }
        let semantics = self.reader.semantics?;
        Some(match ty {
            Err(problem) if problem.cause == Cause::Stopped => Err(problem),
            ty => Ok(ty.ok().filter(|ty| semantics.can_assume(ty))),
        })
    }

    /// The names of a pattern, and its binder. The type is None after a mistake in it.
    fn binder(
        &mut self,
        pattern: &BinderPattern,
        ty: Option<Option<Type>>,
        mut spelling: BinderSpelling,
    ) -> (Vec<Name>, Option<Binder>) {
        let names: Vec<Name> = pattern.names.iter().map(|place| self.name(*place)).collect();
        let (name, ty) = match names.as_slice() {
            [only] => (only.clone(), ty),
            _ => {
                spelling.parts.clone_from(&names);
                ("x".into(), self.register_of(pattern, ty).map(Some))
            }
        };
        let annotated =
            if self.calculus.has(Form::Quantum) { Annotation::Domain } else { Annotation::Hint };
        let spelling = (spelling.is_let || names.len() > 1).then(|| Arc::new(spelling));
        let binder = |ty: Option<Type>| Binder {
            name,
            annotation: ty.map_or(Annotation::None, annotated),
            spelling,
        };
        (names, ty.map(binder))
    }

    /// The type of `(p, q, r)`: a basis for each name, and 𝔹 where none is given.
    fn register_of(&mut self, pattern: &BinderPattern, ty: Option<Option<Type>>) -> Option<Type> {
        let count = pattern.names.len();
        if count == 0 {
            return None;
        }
        self.need(Form::Quantum, pattern.span)?;
        self.allow(Limit::Qubits, count as u64, pattern.span)?;
        let named = pattern.names.iter().filter(|place| self.written(**place) != "_");
        self.distinct_names(&named.copied().collect::<Vec<_>>())?;
        match ty? {
            None => Some(self.expansions.expander.bits(count)),
            Some(ty) if ty.is_base() && ty.qubits() == count => Some(ty),
            Some(ty) => self.misuse(pattern.span, Misuse::Parts { count, ty }),
        }
    }

    /// The type of a term under the binders around this place. There is no answer where a mistake
    /// in one of them has been reported.
    pub(super) fn type_of(&mut self, term: &Term) -> Option<Result<Type, Diagnostic>> {
        self.type_at(term, None)
    }

    pub(super) fn type_at(
        &mut self,
        term: &Term,
        goal: Option<Type>,
    ) -> Option<Result<Type, Diagnostic>> {
        if let (Kind::Defined(definition), None) = (term.kind(), &goal)
            && let Some(checked) = self.reader.scope.derivation(definition)
        {
            return Some(Ok(checked.typing().ty.clone()));
        }
        let mut taken = term.free_names();
        let given = taken.iter().filter_map(|name| self.context.get_key_value(name));
        let mut context: Vec<_> =
            given.map(|(name, ty)| Some((name.clone(), ty.clone()?))).collect::<Option<_>>()?;
        let mut names = FxHashMap::default();
        for index in term.loose_indices() {
            let binder = self.binder_at(index)?;
            let Some(ty) = binder.annotation.ty() else {
                let fault = Misuse::Unannotated(binder.name.clone());
                return Some(Err(fault.diagnostic(term.span().unwrap_or_default())));
            };
            let name = binder.name.avoiding(|name| {
                taken.contains(name) || self.reader.scope.assumption(name).is_some()
            });
            taken.insert(name.clone());
            context.push((name.clone(), ty.clone()));
            names.insert(index, name);
        }
        let (context, term) = (Context::from_iter(context), term.opened_all(&names));
        Some(self.reader.semantics?.type_of(&Query { context, term, goal }))
    }
}
