//! The fast evaluators. They give the normal forms and probabilities of the stepper's default
//! strategy, without searching the whole term for each redex. They know only the standard rules, so a
//! changed set is run by the stepper.

mod algebraic;
mod coefficient;
mod counter;
mod lambda;
mod sx;
#[cfg(test)]
mod tests;
mod value;

use crate::base::limit::{Budget, Limit};
use crate::base::rng::SeededRng;
use crate::lang::calculus::Calculus;
use crate::lang::diagnostic::Diagnostic;
use crate::lang::odds::Odds;
use crate::lang::scalar::{InexactFlag, Scalar};
use crate::lang::term::Term;
use crate::reduce::RuleSet;
use crate::reduce::rewrite::{Endings, Reduct};
use value::ValueForm;
pub use value::{Amplitudes, PackedKets, Value};

/// One way in which a reduction ends.
#[derive(Clone, Debug)]
pub struct Run {
    pub value: Value,
    /// None where nothing was measured. In a drawn run, that of the measurements alone.
    pub probability: Option<Scalar>,
    /// Whether a measurement ran inside one summand of a superposition.
    pub measured_a_summand: bool,
}

impl Run {
    /// Its probability, which is 1 where nothing was measured.
    pub fn chance(&self) -> Scalar {
        self.probability.clone().unwrap_or_else(Scalar::one)
    }

    /// The same run, where a rounded number was dropped on the way.
    fn rounded(mut self) -> Run {
        let probability = self.probability.map(|own| own.to_approximate().unwrap_or(own));
        self.value.is_rounded = true;
        Run { probability, ..self }
    }
}

/// How likely a drawn value is.
#[derive(Clone, Debug)]
pub enum Likelihood {
    Exactly(Scalar),
    /// That of the measurements drawn. The others were too many to see which end in the same value.
    AtLeast(Scalar),
}

/// The bound on work that makes an answer better, and may be given up.
const BRIEF: u64 = 50_000;

/// The probability that the term ends as this run of it did, if anything was measured.
pub fn likelihood(term: &Term, run: &Run, rules: &RuleSet, budget: &Budget) -> Option<Likelihood> {
    let drawn = run.probability.clone()?;
    if !rules.is_standard() {
        return Some(Likelihood::Exactly(drawn));
    }
    let limits = [Limit::Steps, Limit::Size, Limit::Summands, Limit::Rewriting];
    let brief = budget.capped(&limits, BRIEF);
    let is_same = |other: &&Run| other.value.same_term(&run.value, &brief).unwrap_or(false);
    let runs = distribution(term, rules, &brief).unwrap_or_default();
    let same = runs.iter().find(is_same);
    Some(same.map_or(Likelihood::AtLeast(drawn), |same| Likelihood::Exactly(same.chance())))
}

/// The normal form, with the outcome of each measurement drawn.
pub fn run(
    term: &Term,
    rules: &RuleSet,
    budget: &Budget,
    rng: &mut SeededRng,
) -> Result<Run, Diagnostic> {
    let mut runs = runs(term, rules, budget, Some(rng))?;
    let drawn = match runs.as_slice() {
        [_] => 0,
        several => Odds::new(several.iter().flat_map(|run| &run.probability))?.draw(rng),
    };
    Ok(runs.swap_remove(drawn))
}

/// Every normal form, with equal ones merged, in the order of their kets.
pub fn distribution(term: &Term, rules: &RuleSet, budget: &Budget) -> Result<Vec<Run>, Diagnostic> {
    runs(term, rules, budget, None)
}

/// Every end, or only the one that is drawn where the evaluator can draw as it goes.
fn runs(
    term: &Term,
    rules: &RuleSet,
    budget: &Budget,
    rng: Option<&mut SeededRng>,
) -> Result<Vec<Run>, Diagnostic> {
    let inexact = InexactFlag::lowered();
    let mut runs = match rules.calculus() {
        _ if !rules.is_standard() => stepped(term, rules, budget),
        Calculus::Sx => sx::runs(term, budget, rng),
        calculus => Ok(vec![normal_form(term, calculus, budget)?]),
    }?;
    if inexact.is_raised() {
        runs = runs.into_iter().map(Run::rounded).collect();
    }
    Ok(runs)
}

/// Every end that the stepper finds.
fn stepped(term: &Term, rules: &RuleSet, budget: &Budget) -> Result<Vec<Run>, Diagnostic> {
    note_any_rounding(term);
    let Endings { outcomes, measured_a_summand } = rules.endings(term, budget)?;
    let is_uncertain = outcomes.len() > 1;
    let run = |Reduct { term, probability }| Run {
        value: ValueForm::Term(term).into(),
        probability: is_uncertain.then_some(probability),
        measured_a_summand,
    };
    Ok(outcomes.into_iter().map(run).collect())
}

/// The stepper does not say whether it dropped an approximate number, so any that it had counts.
fn note_any_rounding(term: &Term) {
    InexactFlag::raise_if(!term.has_exact_scalars());
}

/// The one run of a calculus that has no measurement.
fn normal_form(term: &Term, calculus: Calculus, budget: &Budget) -> Result<Run, Diagnostic> {
    let form = match calculus {
        Calculus::Lambda => ValueForm::Lambda(lambda::normalise(term, budget)?),
        Calculus::Fpairs => ValueForm::Term(stepwise(term, calculus, budget)?),
        // Its types follow the order and grouping of a sum, which only the stepper keeps.
        Calculus::AdditiveStr
            if let Ok(normal) =
                stepwise(term, calculus, &budget.capped(&[Limit::Rewriting], BRIEF)) =>
        {
            ValueForm::Term(normal)
        }
        _ => ValueForm::Term(algebraic::normalise(term, calculus, budget)?),
    };
    Ok(Run { value: form.into(), probability: None, measured_a_summand: false })
}

/// The normal form by the stepper itself, for a term without measurement that no faster evaluator
/// can vouch for.
fn stepwise(term: &Term, calculus: Calculus, budget: &Budget) -> Result<Term, Diagnostic> {
    note_any_rounding(term);
    let outcome = RuleSet::standard(calculus).outcomes(&term.plain(), budget)?.pop();
    Ok(outcome.map_or_else(|| term.clone(), |outcome| outcome.term))
}
