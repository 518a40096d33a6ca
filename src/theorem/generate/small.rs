//! Every term of a size, over a few constants, scalars and types.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{ASSUMED, found_type, fresh_name};
use crate::base::limit::Limit;
use crate::lang::calculus::Form;
use crate::lang::diagnostic::Diagnostic;
use crate::lang::proof::{Context, Query};
use crate::lang::scalar::Scalar;
use crate::lang::term::{Annotation, Basis, Cast, Kind, Prefix, Term, Type, TypeKind};
use crate::syntax::scope::Scope;
use crate::typing::Env;

pub struct SmallTerms<'a> {
    env: Env<'a>,
    /// By the types of the bound variables, and by size.
    parts: FxHashMap<(Vec<Type>, u64), Rc<[Term]>>,
    built: u64,
}

/// The terms of one symbol.
pub fn leaves(scope: &Scope) -> Vec<Term> {
    let has = |form| scope.calculus().has(form);
    let mut leaves: Vec<_> = match has(Form::Quantum) {
        true => scope.bases().flat_map(Basis::kets).map(Term::ket).collect(),
        false => ASSUMED.iter().take(2).map(|(name, _)| Term::free((*name).into())).collect(),
    };
    leaves.extend(has(Form::Zero).then(Term::zero));
    leaves.extend(has(Form::Quantum).then(Term::error));
    leaves.extend(has(Form::Pair).then(|| Kind::Unit.into()));
    // Two bases may share a ket.
    leaves.into_iter().collect::<indexmap::IndexSet<_>>().into_iter().collect()
}

impl<'a> SmallTerms<'a> {
    pub fn new(env: Env<'a>) -> SmallTerms<'a> {
        SmallTerms { env, parts: FxHashMap::default(), built: 0 }
    }

    /// All that may have a type, and some that have none.
    pub fn of_size(&mut self, size: u64) -> Result<Vec<Term>, Diagnostic> {
        self.terms(&Context::default(), size)
    }

    fn terms(&mut self, bound: &Context, size: u64) -> Result<Vec<Term>, Diagnostic> {
        if size == 1 {
            let variables = bound.names().rev().cloned().map(Term::free);
            return Ok(variables.chain(leaves(self.env.scope)).collect());
        }
        let mut terms = Vec::new();
        let operands = self.parts(bound, size - 1)?;
        for form in self.unary_forms() {
            self.count(operands.len())?;
            terms.extend(operands.iter().cloned().map(&form));
        }
        let name = fresh_name(bound);
        for annotation in self.annotations() {
            let domain = annotation.ty().cloned().unwrap_or_else(|| TypeKind::Hole.into());
            let bodies = self.parts(&bound.with(name.clone(), domain), size - 1)?;
            self.count(bodies.len())?;
            let abstraction = |body: &Term| {
                Term::lambda(name.clone(), annotation.clone(), body.closed_over(&name))
            };
            terms.extend(bodies.iter().map(abstraction));
        }
        for left in 1..size - 1 {
            let (lefts, rights) = (self.parts(bound, left)?, self.parts(bound, size - 1 - left)?);
            for form in self.binary_forms() {
                self.count(lefts.len().saturating_mul(rights.len()))?;
                for left in lefts.iter() {
                    terms.extend(rights.iter().map(|right| form(left.clone(), right.clone())));
                }
            }
        }
        Ok(terms)
    }

    /// The terms to build larger ones from. Where binders say their types, a part with no type
    /// can be left out at once.
    fn parts(&mut self, bound: &Context, size: u64) -> Result<Rc<[Term]>, Diagnostic> {
        let key = (bound.entries().iter().map(|(_, ty)| ty.clone()).collect(), size);
        if let Some(known) = self.parts.get(&key) {
            return Ok(known.clone());
        }
        let mut parts = Vec::new();
        for term in self.terms(bound, size)? {
            let used = term.free_names();
            let context = bound.keeping(|name| used.contains(name));
            let query = Query { context, term, goal: None };
            if !self.has(Form::Quantum) || found_type(&query, self.env)?.is_some() {
                parts.push(query.term);
            }
        }
        Ok(self.parts.entry(key).or_insert(parts.into()).clone())
    }

    /// Counts terms before they are built.
    fn count(&mut self, terms: usize) -> Result<(), Diagnostic> {
        self.built = self.built.saturating_add(terms as u64);
        Ok(self.env.budget.allow(Limit::Terms, self.built)?)
    }

    fn has(&self, form: Form) -> bool {
        self.env.scope.calculus().has(form)
    }

    pub fn unary_forms(&self) -> Vec<Box<dyn Fn(Term) -> Term>> {
        let mut prefixes = Vec::new();
        if self.has(Form::Quantum) {
            prefixes.extend([Cast::Plain, Cast::Left, Cast::Right].map(Prefix::Cast));
            prefixes.extend(self.env.scope.bases().map(|basis| Prefix::Measure(basis.clone(), 1)));
            prefixes.extend([
                Prefix::Measure(Basis::computational(), 2),
                Prefix::Head,
                Prefix::Tail,
            ]);
        }
        if self.has(Form::Pair) {
            prefixes.extend([Prefix::First, Prefix::Second]);
        }
        let mut forms: Vec<Box<dyn Fn(Term) -> Term>> = Vec::new();
        for scalar in [2, -1, 0, 1].into_iter().filter(|_| self.has(Form::Scaling)) {
            forms.push(Box::new(move |term| Term::scale(Scalar::integer(scalar), term)));
        }
        for prefix in prefixes {
            forms.push(Box::new(move |term| Term::prefix(prefix.clone(), term)));
        }
        forms
    }

    pub fn binary_forms(&self) -> Vec<Box<dyn Fn(Term, Term) -> Term>> {
        let mut forms: Vec<Box<dyn Fn(Term, Term) -> Term>> = vec![Box::new(Term::apply)];
        if self.has(Form::Sum) {
            forms.push(Box::new(Term::sum));
        }
        if self.has(Form::Pair) {
            forms.push(Box::new(|first, second| Kind::Pair(first, second).into()));
        }
        if self.has(Form::Quantum) {
            forms.push(Box::new(Term::tensor));
            for basis in self.env.scope.bases() {
                let basis = basis.clone();
                forms.push(Box::new(move |then, otherwise| {
                    Kind::Conditional(basis.clone(), then, otherwise).into()
                }));
            }
        }
        forms
    }

    /// One domain of each kind that reduction tells apart.
    fn annotations(&self) -> Vec<Annotation> {
        if !self.has(Form::Quantum) {
            return vec![Annotation::None];
        }
        let [bit, sign] = [Basis::computational(), Basis::hadamard()].map(Type::atom);
        let (qubit, beside) =
            (Type::linear_span(bit.clone()), |ty: &Type| Type::product(ty.clone(), bit.clone()));
        [bit.clone(), sign, qubit.clone(), beside(&bit), beside(&qubit)]
            .map(Annotation::Domain)
            .into()
    }
}
