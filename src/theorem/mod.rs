//! The theorems of each calculus, tried on random terms or on all small ones.

mod generate;
mod reductions;
mod report;
mod shrink;
mod statement;
#[cfg(test)]
mod tests;
mod trial;

use crate::base::rng::SeededRng;
use crate::lang::calculus::Form;
use crate::lang::diagnostic::{Cause, Diagnostic, text};
use crate::lang::proof::Query;
use crate::lang::term::Term;
use crate::reduce::RuleSet;
use crate::syntax::scope::Scope;
use crate::typing::Env;
use generate::SmallTerms;
use reductions::Coverage;
pub use report::{Counterexample, TestReport};
pub use statement::Theorem;
use trial::{Tester, TrialResult};

/// Terms that meet a slip are tried after one random term in so many.
const SLIP_INTERVAL: u64 = 4;

/// What `:test` was asked to try.
#[derive(Clone, Debug)]
pub struct TestPlan {
    pub terms: TestTerms,
    pub theorems: Vec<Theorem>,
    /// Whether the known slips of the papers count as counterexamples.
    pub as_published: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TestTerms {
    /// So many.
    Random(u64),
    /// All those of at most so many symbols.
    UpTo(u64),
}

/// Tries the theorems under these rules, until one of them fails.
pub fn test(
    plan: &TestPlan,
    rules: &RuleSet,
    env: Env,
    rng: &mut SeededRng,
) -> Result<TestReport, Diagnostic> {
    let scope = &without_names(env.scope);
    let tester = Tester { plan, rules, env: Env { scope, ..env } };
    let mut report = TestReport::new(&tester);
    match plan.terms {
        TestTerms::Random(count) => tester.try_random(count, &mut report, rng)?,
        TestTerms::UpTo(size) => tester.try_all(size, &mut report)?,
    }
    Ok(report)
}

impl Tester<'_> {
    fn try_random(
        &self,
        count: u64,
        report: &mut TestReport,
        rng: &mut SeededRng,
    ) -> Result<(), Diagnostic> {
        while report.terms < count && report.counterexample.is_none() {
            self.env.budget.reach(report.terms, count)?;
            self.require_terms(report)?;
            let seed = rng.below(usize::MAX) as u64;
            let coverage = Coverage::Random(seed);
            let query = generate::sample(self.env.scope, rng)?;
            let result = self.try_on(&query, coverage)?;
            if matches!(result, TrialResult::Passed(_))
                && report.terms.is_multiple_of(SLIP_INTERVAL)
            {
                self.try_fragile(&query, seed, report)?;
            }
            report.record(result);
            if let Some(found) = report.counterexample.take() {
                report.counterexample = Some(shrink::shrunk(found, coverage, self)?);
            }
        }
        Ok(())
    }

    /// Outside Lambda-SX, which is repaired, only `result` is claimed of such terms.
    fn try_fragile(
        &self,
        query: &Query,
        seed: u64,
        report: &mut TestReport,
    ) -> Result<(), Diagnostic> {
        let mut plan = self.plan.clone();
        let is_repaired = self.rules.calculus().has(Form::Quantum);
        plan.theorems.retain(|theorem| is_repaired || *theorem == Theorem::Result);
        if plan.theorems.is_empty() {
            return Ok(());
        }
        let plan = &plan;
        for query in generate::with_slips(query, seed, self.env)? {
            match (Tester { plan, ..*self }).try_on(&query, Coverage::Random(seed))? {
                TrialResult::Passed(passed) => report.noted += u64::from(passed.was_noted),
                TrialResult::Refuted(found) => report.counterexample = Some(*found),
                TrialResult::TooLong | TrialResult::Untyped => {}
            }
        }
        Ok(())
    }

    /// Refuses to go on drawing terms where hardly any can be used.
    fn require_terms(&self, report: &TestReport) -> Result<(), Diagnostic> {
        let (message, help) = if report.untyped > 20 * report.terms + 200 {
            ("the typing rules that are left type hardly any random term", "try `:test --all 4`")
        } else if report.set_aside <= report.terms + 100 {
            return Ok(());
        } else if self.rules.is_standard() {
            (
                "the limits leave no room for random terms",
                "`:set` shows them; raise `steps` and `size`",
            )
        } else {
            ("most random terms reach no normal form soon", "`:trace` shows whether a rule loops")
        };
        Err(Diagnostic::new(Cause::Stopped, message).help(help))
    }

    fn try_all(&self, largest: u64, report: &mut TestReport) -> Result<(), Diagnostic> {
        let mut small = SmallTerms::new(self.env);
        for size in 1..=largest {
            let tried = small.of_size(size).and_then(|terms| self.try_each(&terms, report));
            tried.map_err(|stop| match stop.cause {
                Cause::Stopped if size > 1 => {
                    stop.note(text!["there is no counterexample up to size ", size - 1])
                }
                _ => stop,
            })?;
            if report.counterexample.is_some() {
                break;
            }
        }
        Ok(())
    }

    fn try_each(&self, terms: &[Term], report: &mut TestReport) -> Result<(), Diagnostic> {
        for (done, term) in terms.iter().enumerate() {
            self.env.budget.reach(done as u64, terms.len() as u64)?;
            if let Some(query) = generate::typed(term, None, self.env)? {
                report.record(self.try_on(&query, Coverage::Wide(0))?);
            }
            if report.counterexample.is_some() {
                break;
            }
        }
        Ok(())
    }
}

/// The scope with nothing but its bases and switches, so that no name touches a generated term.
fn without_names(scope: &Scope) -> Scope {
    let mut bare = Scope::new(scope.calculus());
    for basis in scope.bases().skip(bare.bases().count()) {
        bare.add_basis(basis.clone());
    }
    scope.switches().off().for_each(|id| bare.switch(id, false));
    bare
}
