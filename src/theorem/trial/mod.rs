//! The theorems of a calculus, on one term.

mod notation;
mod reduction;
mod translation;
mod typing;

use rustc_hash::FxHashSet;

use super::reductions::{Coverage, Reductions, TermIndex};
use super::{Counterexample, TestPlan, Theorem};
use crate::base::limit::Limit;
use crate::kernel::Checked;
use crate::lang::calculus::Calculus;
use crate::lang::diagnostic::{Cause, Diagnostic, Text};
use crate::lang::proof::Query;
use crate::reduce::RuleSet;
use crate::reduce::rewrite::Reduct;
use crate::reduce::trace::{Move, Trace};
use crate::typing::{Env, type_system};

/// The symbols that the default strategy may search, over all outcomes.
const WORK: u64 = 50_000;

#[derive(Clone, Copy)]
pub struct Tester<'a> {
    pub plan: &'a TestPlan,
    pub rules: &'a RuleSet,
    pub env: Env<'a>,
}

pub enum TrialResult {
    Passed(Passed),
    Refuted(Box<Counterexample>),
    TooLong,
    /// It needs a typing rule that is switched off.
    Untyped,
}

/// What a term that refutes nothing was good for.
#[derive(Default)]
pub struct Passed {
    pub theorems: Vec<Theorem>,
    /// By id.
    pub rules: FxHashSet<String>,
    pub steps: u64,
    pub met_a_slip: bool,
    pub was_noted: bool,
}

/// Why a theorem fails, with the terms whose reductions show it.
struct Refutation {
    reason: Diagnostic,
    ends: Vec<TermIndex>,
}

impl<E: Into<Diagnostic>> From<E> for Refutation {
    fn from(reason: E) -> Refutation {
        Refutation { reason: reason.into(), ends: Vec::new() }
    }
}

/// Whether the theorem speaks of the term; an error where it does, and fails.
type Applies = Result<bool, Refutation>;

fn holds(condition: bool, ends: &[TermIndex], otherwise: impl FnOnce() -> Text) -> Applies {
    match condition {
        true => Ok(true),
        false => Err(Refutation {
            reason: Diagnostic::new(Cause::False, otherwise()),
            ends: ends.into(),
        }),
    }
}

struct Trial<'a> {
    tester: Tester<'a>,
    calculus: Calculus,
    query: &'a Query,
    reductions: Reductions<'a>,
    /// Those of the default strategy.
    outcomes: Vec<Reduct>,
    /// For each position of the reductions, as far as the type has been followed.
    derivations: Vec<Option<Checked>>,
    passed: Passed,
}

impl Tester<'_> {
    /// An error is Ctrl-C, or a limit that the user has set.
    pub fn try_on(&self, query: &Query, coverage: Coverage) -> Result<TrialResult, Diagnostic> {
        let Tester { plan, rules, env } = *self;
        let typed = type_system(rules.calculus()).map(|system| system.derive(query, env));
        let typed = typed.transpose().map_err(|untyped| untyped.diagnostic);
        let claims_inference =
            plan.theorems.contains(&Theorem::Inference) && env.scope.switches().are_all_on();
        if typed.as_ref().is_err_and(Diagnostic::is_verdict) && !claims_inference {
            return Ok(TrialResult::Untyped);
        }
        let brief = env.budget.capped(&[Limit::Rewriting], WORK);
        let reduced = Reductions::new(&query.term, coverage, rules, env.budget).and_then(|tree| {
            let is_endless = tree.repeated.is_some() || tree.is_too_long;
            Ok((if is_endless { Vec::new() } else { rules.outcomes(&query.term, &brief)? }, tree))
        });
        env.budget.proceed()?;
        let (outcomes, reductions) = match reduced {
            Ok((_, tree)) if tree.is_too_long => return Ok(TrialResult::TooLong),
            Err(stop) if stop.cause == Cause::Stopped => return Ok(TrialResult::TooLong),
            reduced => reduced?,
        };
        if reductions.repeated.is_some() && !plan.theorems.contains(&Theorem::Termination) {
            return Ok(TrialResult::TooLong);
        }
        let (calculus, passed) = (rules.calculus(), Passed::default());
        let derivations = Vec::new();
        let mut trial =
            Trial { tester: *self, calculus, query, reductions, outcomes, derivations, passed };
        match typed {
            Err(reason) => return trial.refuted(Theorem::Inference, reason.into()),
            // The search warns where it has had to use a slip of the paper.
            Ok(Some(typed)) if !typed.warnings.is_empty() && !plan.as_published => {
                return Ok(TrialResult::Passed(Passed { met_a_slip: true, ..trial.passed }));
            }
            Ok(typed) => trial.derivations.push(typed.map(|typed| typed.checked)),
        }
        for &theorem in &plan.theorems {
            match trial.check(theorem) {
                Ok(applies) => trial.passed.theorems.extend(applies.then_some(theorem)),
                Err(refutation) => return trial.refuted(theorem, refutation),
            }
        }
        let links = &trial.reductions.links;
        trial.passed.rules.extend(links.iter().map(|link| link.step.rule.id.to_string()));
        Ok(TrialResult::Passed(Passed { steps: links.len() as u64, ..trial.passed }))
    }
}

impl Trial<'_> {
    fn check(&mut self, theorem: Theorem) -> Applies {
        match theorem {
            Theorem::Inference => self.inference(),
            Theorem::Termination => self.termination(),
            Theorem::Preservation => self.preservation(),
            Theorem::Progress => self.progress(),
            Theorem::Probability => self.probability(),
            Theorem::Confluence => self.confluence(),
            Theorem::Evaluator => self.evaluator(),
            Theorem::Result => self.result(),
            Theorem::Weight => self.weight(),
            Theorem::Translation => self.translation(),
            Theorem::Simulation => self.simulation(),
            Theorem::Inverse => self.inverse(),
            Theorem::Unknowns => self.unknowns(),
            Theorem::Notation => self.notation(),
        }
    }

    fn derivation(&self, at: TermIndex) -> Option<&Checked> {
        self.derivations.get(at)?.as_ref()
    }

    fn refuted(&self, theorem: Theorem, refutation: Refutation) -> Result<TrialResult, Diagnostic> {
        let Refutation { mut reason, ends } = refutation;
        if reason.cause == Cause::Stopped {
            // They speak of a term that the user has never seen.
            reason.notes.clear();
            return Err(reason);
        }
        let shows_types = theorem == Theorem::Preservation;
        let traces = ends.iter().filter(|end| **end > 0).map(|end| self.trace(*end, shows_types));
        Ok(TrialResult::Refuted(Box::new(Counterexample {
            theorem,
            query: self.query.clone(),
            reason,
            traces: traces.collect(),
            graph: self.reductions.graph(&ends),
            found_at: self.query.term.plain().size(),
        })))
    }

    fn trace(&self, end: TermIndex, shows_types: bool) -> Trace {
        let made = |at| {
            let link = self.reductions.link(at)?;
            let ty = self.derivation(at).filter(|_| shows_types).map(Checked::ty);
            Some(Move { ty, ..Move::new(&link.step, &link.reduct) })
        };
        let mut moves: Vec<_> = self.reductions.ancestors(end).filter_map(made).collect();
        moves.reverse();
        Trace::new(self.query.term.clone(), moves)
    }
}
