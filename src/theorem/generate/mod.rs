//! Random terms that are well typed by construction.

mod algebraic;
mod choices;
mod quantum;

use crate::lang::calculus::Calculus;
use crate::lang::diagnostic::Diagnostic;
use crate::lang::proof::{Context, Query};
use crate::lang::term::Name;
use crate::syntax::scope::Scope;
pub use choices::Choices;

/// A term of the scope's calculus, with its context and, where the calculus is typed, its type.
pub fn sample(scope: &Scope, choices: &mut Choices) -> Result<Query, Diagnostic> {
    match scope.calculus() {
        Calculus::Sx => Ok(quantum::sample(&scope.bases().cloned().collect::<Vec<_>>(), choices)),
        calculus => algebraic::sample(calculus, choices),
    }
}

fn fresh_name(context: &Context) -> Name {
    let is_taken = |name: &Name| context.has(name);
    let mut names = ["x", "y", "z", "w"].into_iter().map(Name::from);
    names.find(|name| !is_taken(name)).unwrap_or_else(|| Name::from("x").avoiding(is_taken))
}
