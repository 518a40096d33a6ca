//! Well-typed terms: random ones, which are so by construction, and all small ones.

mod algebraic;
mod choices;
mod notation;
mod quantum;
mod slips;
mod small;

use crate::base::limit::Limit;
use crate::base::rng::SeededRng;
use crate::lang::calculus::Form;
use crate::lang::diagnostic::{Cause, Diagnostic};
use crate::lang::proof::{Context, Query};
use crate::lang::term::{Name, Sort, Term, Type, TypeVariable};
use crate::syntax::scope::Scope;
use crate::typing::{Env, type_system};
pub use slips::with_slips;
pub use small::{SmallTerms, leaves};

/// The free variables of generated terms, with their types. None can be applied.
const ASSUMED: [(&str, &str); 3] = [("u", "U"), ("v", "V"), ("u'", "U")];
/// The moves that the search may spend on a term that may well have no type.
const MOVES: u64 = 40_000;

/// A random term, with its context and, where the calculus is typed, its type.
pub fn sample(scope: &Scope, rng: &mut SeededRng) -> Result<Query, Diagnostic> {
    if scope.calculus().has(Form::Quantum) {
        if rng.one_in(10) {
            return Ok(notation::sample(rng));
        }
        return Ok(quantum::sample(&scope.bases().cloned().collect::<Vec<_>>(), rng));
    }
    algebraic::sample(scope.calculus(), rng)
}

/// The term at its best type, where the search finds one. It may use the variables of an earlier
/// query. An untyped calculus takes the terms of a typed one, which are sure to terminate.
pub fn typed(term: &Term, earlier: Option<&Query>, env: Env) -> Result<Option<Query>, Diagnostic> {
    let (calculus, used) = (env.scope.calculus(), term.free_names());
    let variables = earlier.iter().flat_map(|query| query.context.entries().iter().cloned());
    let variables: indexmap::IndexMap<_, _> = assumed().chain(variables).collect();
    let context = variables.into_iter().filter(|(name, _)| used.contains(name)).collect();
    let query = Query { context, term: term.clone(), goal: None };
    if calculus.is_typed() {
        return Ok(found_type(&query, env)?.map(|ty| Query { goal: Some(ty), ..query }));
    }
    let scope = &Scope::new(calculus.typed_relative());
    Ok(found_type(&query, Env { scope, ..env })?.map(|_| Query::new(query.term, None)))
}

/// The type that a brief search finds.
fn found_type(query: &Query, env: Env) -> Result<Option<Type>, Diagnostic> {
    let Some(system) = type_system(env.scope.calculus()) else { return Ok(None) };
    let budget = &env.budget.capped(&[Limit::Search], MOVES);
    let derived = system.derive(query, Env { budget, ..env });
    budget.proceed()?;
    match derived {
        Ok(typed) => Ok(Some(typed.checked.typing().ty.clone())),
        Err(untyped) if untyped.diagnostic.cause == Cause::Internal => Err(untyped.diagnostic),
        Err(_) => Ok(None),
    }
}

fn assumed() -> impl Iterator<Item = (Name, Type)> {
    ASSUMED.into_iter().map(|(name, ty)| (name.into(), Type::variable(type_variable(ty.into()))))
}

fn type_variable(name: Name) -> TypeVariable {
    TypeVariable { name, sort: Sort::Unit }
}

fn fresh_name(context: &Context) -> Name {
    let is_taken = |name: &Name| context.has(name);
    let mut names = ["x", "y", "z", "w"].into_iter().map(Name::from);
    names.find(|name| !is_taken(name)).unwrap_or_else(|| Name::from("x").avoiding(is_taken))
}
