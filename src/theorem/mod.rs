//! The theorems of each calculus, tried on random terms.

#[cfg(test)]
mod erasure;
mod generate;
mod report;
mod shrink;
#[cfg(test)]
mod tests;
mod trial;

use crate::base::rng::SeededRng;
use crate::lang::diagnostic::{Cause, Diagnostic};
use crate::reduce::RuleSet;
use crate::syntax::scope::Scope;
use crate::typing::Env;
use generate::Choices;
pub use report::{Counterexample, Report, Theorem};
use trial::{Bench, Failure};

/// Tries the theorems of the scope's calculus on so many terms, or until one of them fails.
pub fn test(count: usize, env: Env, rng: &mut SeededRng) -> Result<Report, Diagnostic> {
    test_table(&RuleSet::of(env.scope), count, env, rng)
}

fn test_table(
    rewriting: &RuleSet,
    count: usize,
    Env { scope, budget }: Env,
    rng: &mut SeededRng,
) -> Result<Report, Diagnostic> {
    let scope = bases_of(scope);
    let bench = Bench { rewriting, env: Env { scope: &scope, budget } };
    let mut report = Report::new(scope.calculus(), rewriting);
    while report.terms < count as u64 && report.counterexample.is_none() {
        budget.proceed()?;
        // Only limits set very low cut most reductions short.
        if report.set_aside > report.terms + 100 {
            return Err(Diagnostic::new(
                Cause::Stopped,
                "the limits leave no room for random terms",
            )
            .help("`:set` shows them; raise `steps` and `size`"));
        }
        let seed = rng.below(usize::MAX) as u64;
        let mut choices = Choices::drawn(rng);
        let query = generate::sample(&scope, &mut choices)?;
        match bench.try_on(&query, seed) {
            Ok(passed) => report.record(&passed),
            Err(Failure::TooLong) => report.set_aside += 1,
            Err(Failure::Stopped(diagnostic)) => return Err(diagnostic),
            Err(Failure::Refutes(theorem, reason)) => {
                let found_at = query.term.size();
                let found = Counterexample { theorem, query, reason, found_at };
                report.terms += 1;
                report.counterexample = Some(shrink::shrunk(found, choices.made, seed, &bench)?);
            }
        }
        budget.advance(1);
    }
    Ok(report)
}

/// The scope with nothing but its bases, so that no name or assumption touches a random term.
fn bases_of(scope: &Scope) -> Scope {
    let mut bare = Scope::new(scope.calculus());
    for basis in scope.bases().skip(bare.bases().count()) {
        bare.add_basis(basis.clone());
    }
    bare
}
