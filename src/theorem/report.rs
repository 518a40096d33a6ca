//! What `:test` found.

use indexmap::IndexMap;

use super::trial::{Tester, TrialResult};
use super::{TestTerms, Theorem};
use crate::lang::calculus::Calculus;
use crate::lang::diagnostic::{Cause, Diagnostic};
use crate::lang::proof::Query;
use crate::lang::rule::Rule;
use crate::reduce::rewrite::Graph;
use crate::reduce::trace::Trace;

#[derive(Clone, Debug)]
pub struct TestReport {
    pub calculus: Calculus,
    pub asked: TestTerms,
    pub terms: u64,
    pub steps: u64,
    /// Further terms, whose reduction was too long to follow.
    pub set_aside: u64,
    /// Further random terms, which need a typing rule that is switched off.
    pub untyped: u64,
    /// Terms on which a theorem fails in one of the ways that its paper overlooks.
    pub slips: u64,
    /// Terms whose normal form is printed with a note on its type.
    pub noted: u64,
    /// Each theorem that was tried, with the number of terms that it spoke of and held on.
    pub theorems: IndexMap<Theorem, u64>,
    /// Each rule, with the number of terms on which it was used.
    pub reduction_rules: Vec<(Rule, u64)>,
    pub typing_rules: Vec<(Rule, u64)>,
    pub counterexample: Option<Counterexample>,
}

#[derive(Clone, Debug)]
pub struct Counterexample {
    pub theorem: Theorem,
    pub query: Query,
    pub reason: Diagnostic,
    /// The steps that show it: to the term that is stuck or has lost its type, or to each of two
    /// normal forms.
    pub traces: Vec<Trace>,
    /// The same steps in one picture.
    pub graph: Graph,
    /// The size of the term on which the theorem first failed, before shrinking.
    pub found_at: u64,
}

impl Counterexample {
    /// False where it rests on a search that found no derivation.
    pub fn is_certain(&self) -> bool {
        self.reason.cause != Cause::NotFound
    }
}

impl TestReport {
    pub(super) fn new(Tester { plan, rules, env }: &Tester) -> TestReport {
        let unused = |rules: Vec<Rule>| {
            let in_force = rules.into_iter().filter(|rule| env.scope.switches().is_on(&rule.id));
            in_force.map(|rule| (rule, 0)).collect()
        };
        let typing_rules = env.kernel(rules.calculus()).rules().iter();
        TestReport {
            calculus: rules.calculus(),
            asked: plan.terms,
            terms: 0,
            steps: 0,
            set_aside: 0,
            untyped: 0,
            slips: 0,
            noted: 0,
            theorems: plan.theorems.iter().map(|theorem| (*theorem, 0)).collect(),
            reduction_rules: unused(rules.rules()),
            typing_rules: unused(typing_rules.map(|rule| Rule::from(&rule.card)).collect()),
            counterexample: None,
        }
    }

    pub(super) fn record(&mut self, result: TrialResult) {
        match result {
            TrialResult::TooLong => self.set_aside += 1,
            TrialResult::Untyped => self.untyped += 1,
            TrialResult::Refuted(found) => {
                self.terms += 1;
                self.counterexample = Some(*found);
            }
            TrialResult::Passed(passed) => {
                self.terms += 1;
                self.steps += passed.steps;
                self.slips += u64::from(passed.met_a_slip);
                self.noted += u64::from(passed.was_noted);
                for (theorem, terms) in &mut self.theorems {
                    *terms += u64::from(passed.theorems.contains(theorem));
                }
                for (rule, terms) in self.reduction_rules.iter_mut().chain(&mut self.typing_rules) {
                    *terms += u64::from(passed.rules.contains(&*rule.id));
                }
            }
        }
    }
}
