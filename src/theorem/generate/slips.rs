//! Terms that meet the slips of the papers, which random terms keep clear of or seldom reach.

use super::{found_type, quantum, type_variable, typed};
use crate::base::rng::SeededRng;
use crate::lang::calculus::Form;
use crate::lang::diagnostic::Diagnostic;
use crate::lang::proof::Query;
use crate::lang::scalar::Scalar;
use crate::lang::term::{Annotation, Kind, Term, Type};
use crate::typing::Env;

/// In Lambda-SX, terms that need its repairs.
pub fn with_slips(query: &Query, seed: u64, env: Env) -> Result<Vec<Query>, Diagnostic> {
    if !env.scope.calculus().has(Form::Quantum) {
        return around(query, env);
    }
    let bases: Vec<_> = env.scope.bases().cloned().collect();
    let terms = quantum::rare(&bases, &mut SeededRng::new(seed));
    terms.iter().filter_map(|term| typed(term, None, env).transpose()).collect()
}

/// Terms around a typed one, whose normal forms can lose their types.
fn around(query: &Query, env: Env) -> Result<Vec<Query>, Diagnostic> {
    let has = |form| env.scope.calculus().has(form);
    let Some(ty) = query.goal.as_ref() else {
        return Ok(Vec::new());
    };
    let [a, c, x] = ["A", "C", "X"].map(|name| Type::variable(type_variable(name.into())));
    let (from_a, anything) =
        (|ty| Type::arrow(a.clone(), ty), Type::forall(type_variable("X".into()), &x));
    let [f, argument] = ["f", "a"].map(|name| Term::free(name.into()));
    let with_f = |ty: Type, term: Term| {
        let context = query.context.with("a".into(), a.clone()).with("f".into(), ty);
        Query { context, term, goal: None }
    };
    let term = Term::ascribed(query.term.clone(), ty.clone());
    let mut queries = Vec::new();
    if has(Form::Zero) {
        // `f (λx. t + 𝟎)`, where `f` insists on the type of the sum.
        let sum =
            Query { term: Term::sum(term.clone(), Term::zero()), goal: None, ..query.clone() };
        if let Some(ty) = found_type(&sum, env)? {
            let function = Term::lambda("x".into(), Annotation::None, sum.term);
            queries
                .push(with_f(Type::arrow(from_a(ty), c.clone()), Term::apply(f.clone(), function)));
        }
    }
    if has(Form::TypeScaling) {
        // `t + f a − f a`, where ∀E gives the two calls different scalars.
        let call = |ty| Term::apply(Term::ascribed(f.clone(), from_a(ty)), argument.clone());
        let calls = [
            call(Type::scale(Scalar::integer(2), ty.clone())),
            Term::scale(Scalar::integer(-1), call(ty.clone())),
        ];
        queries.push(with_f(anything.clone(), calls.into_iter().fold(term.clone(), Term::sum)));
    }
    if has(Form::Pair) {
        // `⟨t, λx. f x⟩`, where the η-expansion instantiates the result of `f`.
        let expanded = Term::lambda("x".into(), Annotation::None, Term::apply(f, Term::bound(0)));
        queries.push(with_f(
            from_a(anything),
            Kind::Pair(term, Term::ascribed(expanded, from_a(c))).into(),
        ));
    }
    let mut typed = Vec::new();
    for query in queries {
        typed.extend(found_type(&query, env)?.map(|ty| Query { goal: Some(ty), ..query }));
    }
    Ok(typed)
}
