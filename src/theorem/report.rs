//! What `:test` found.

use indexmap::IndexMap;

use super::trial::Passed;
use crate::lang::calculus::{Calculus, Form};
use crate::lang::diagnostic::Diagnostic;
use crate::lang::proof::Query;
use crate::lang::rule::Rule;
use crate::reduce::RuleSet;
use crate::typing;

#[derive(Clone, Debug)]
pub struct Report {
    pub calculus: Calculus,
    pub terms: u64,
    pub steps: u64,
    /// Further terms that were drawn, and whose reduction was too long to follow.
    pub set_aside: u64,
    /// Terms on which a step lost the type in one of the ways that the paper's theorem overlooks.
    pub slips: u64,
    /// Each theorem of the calculus, with the number of terms that it spoke of and held on.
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
    /// The size of the term on which the theorem first failed, before shrinking.
    pub found_at: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Theorem {
    Inference,
    Preservation,
    Progress,
    Probability,
    Confluence,
    Evaluator,
    Weight,
    Translation,
    Inverse,
    Unknowns,
}

impl Theorem {
    /// Those of a calculus.
    pub fn of(calculus: Calculus) -> impl Iterator<Item = Theorem> {
        use Calculus::*;
        let theorems = [
            (Theorem::Inference, calculus.is_typed()),
            (Theorem::Preservation, calculus.is_typed()),
            (Theorem::Progress, true),
            (Theorem::Probability, calculus == Sx),
            (Theorem::Confluence, true),
            (Theorem::Evaluator, true),
            (Theorem::Weight, matches!(calculus, Scalar | Barycentric | Vectorial | VectorialStar)),
            (Theorem::Translation, matches!(calculus, Scalar | Additive | AdditiveStr)),
            (Theorem::Inverse, calculus == AdditiveStr),
            (Theorem::Unknowns, calculus.has(Form::Scaling)),
        ];
        theorems.into_iter().filter_map(|(theorem, is_claimed)| is_claimed.then_some(theorem))
    }

    pub fn name(self) -> &'static str {
        match self {
            Theorem::Inference => "inference",
            Theorem::Preservation => "preservation",
            Theorem::Progress => "progress",
            Theorem::Probability => "probability",
            Theorem::Confluence => "confluence",
            Theorem::Evaluator => "evaluator",
            Theorem::Weight => "weight",
            Theorem::Translation => "translation",
            Theorem::Inverse => "inverse",
            Theorem::Unknowns => "unknowns",
        }
    }

    pub fn statement(self, calculus: Calculus) -> &'static str {
        use Calculus::*;
        match (self, calculus) {
            (Theorem::Inference, _) => "the search finds the type that a term was built at",
            (Theorem::Preservation, Vectorial) => "a step keeps the type, or lowers it along ⊑",
            (Theorem::Preservation, AdditiveStr) => "a step keeps the type, up to Additive's ≡",
            (Theorem::Preservation, _) => "a step keeps the type",
            (Theorem::Progress, Sx) => "a normal form is a value or ↯",
            (Theorem::Progress, Fpairs | Lambda) => "a normal form is a value",
            (Theorem::Progress, Lineal) => "a closed normal form is a combination of abstractions",
            (Theorem::Progress, _) => "a normal form is a combination of base terms",
            (Theorem::Probability, _) => "the probabilities of the outcomes sum to 1",
            (Theorem::Confluence, Sx) => {
                "random steps reach one normal form, for qubits with no measurement or ↯"
            }
            (Theorem::Confluence, _) => "random steps reach one normal form",
            (Theorem::Evaluator, _) => "the evaluator agrees with the stepper",
            (Theorem::Weight, Barycentric) => "the normal form has weight 1",
            (Theorem::Weight, _) => "the normal form has the weight of the type",
            (Theorem::Translation, Scalar) => "the term is typed in lambda2",
            (Theorem::Translation, _) => "the translation to pairs is well typed",
            (Theorem::Inverse, _) => {
                "translating back restores a term that applies nothing of type 0"
            }
            (Theorem::Unknowns, _) => "numbers for unknowns, before or after reduction, agree",
        }
    }
}

impl Report {
    pub(super) fn new(calculus: Calculus, rewriting: &RuleSet) -> Report {
        let unused = |rules: Vec<Rule>| rules.into_iter().map(|rule| (rule, 0)).collect();
        let system = typing::type_system(calculus);
        Report {
            calculus,
            terms: 0,
            steps: 0,
            set_aside: 0,
            slips: 0,
            theorems: Theorem::of(calculus).map(|theorem| (theorem, 0)).collect(),
            reduction_rules: unused(rewriting.rules()),
            typing_rules: unused(system.map(|system| system.rules()).unwrap_or_default()),
            counterexample: None,
        }
    }

    pub(super) fn record(&mut self, passed: &Passed) {
        self.terms += 1;
        self.steps += passed.steps;
        self.slips += u64::from(passed.met_a_slip);
        for (theorem, terms) in &mut self.theorems {
            *terms += u64::from(passed.theorems.contains(theorem));
        }
        for (rule, terms) in self.reduction_rules.iter_mut().chain(&mut self.typing_rules) {
            *terms += u64::from(passed.rules.contains(&rule.id));
        }
    }
}
