//! Every theorem of a calculus, on one term.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use super::Theorem;
use crate::base::limit::Limit;
use crate::base::rng::SeededRng;
use crate::kernel::Checked;
use crate::lang::calculus::Calculus;
use crate::lang::diagnostic::{Cause, Diagnostic, Text, text};
use crate::lang::proof::{Derivation, Query};
use crate::lang::scalar::Scalar;
use crate::lang::term::{Kind, Prefix, Term, Type, TypeKind};
use crate::reduce::RuleSet;
use crate::reduce::eval;
use crate::reduce::rewrite::{Reduct, Step};
use crate::reduce::sx;
use crate::syntax::scope::Scope;
use crate::typing::algebraic::{self, AlgebraicSystem, Inference};
use crate::typing::{self, Env, Followed, View};

/// A reduction with more steps than this, or through a larger term, is not followed.
const STEPS: u64 = 150;
const SIZE: u64 = 500;
/// The symbols that the default strategy may search, over all outcomes.
const WORK: u64 = 50_000;

pub struct Bench<'a> {
    pub rewriting: &'a RuleSet,
    pub env: Env<'a>,
}

/// What a term that refutes nothing was good for.
#[derive(Default)]
pub struct Passed {
    pub theorems: Vec<Theorem>,
    /// By id.
    pub rules: FxHashSet<Cow<'static, str>>,
    pub steps: u64,
    /// Whether a step lost the type in one of the ways that the paper's theorem overlooks.
    pub met_a_slip: bool,
}

pub enum Failure {
    Refutes(Theorem, Diagnostic),
    TooLong,
    /// By Ctrl-C, or by a limit that the user has set.
    Stopped(Diagnostic),
}

/// Whether the theorem speaks of the term; an error where it does, and fails.
type Verdict = Result<bool, Diagnostic>;

/// One term, and where it leads.
struct Trial<'a> {
    bench: &'a Bench<'a>,
    calculus: Calculus,
    query: &'a Query,
    /// A reduction by random steps, each with the outcome that was picked.
    path: Vec<(Step, Term)>,
    /// Those of the default strategy.
    outcomes: Vec<Reduct>,
    checked: Option<Checked>,
    passed: Passed,
}

impl Bench<'_> {
    /// The seed decides the random steps.
    pub fn try_on(&self, query: &Query, seed: u64) -> Result<Passed, Failure> {
        let calculus = self.env.scope.calculus();
        let brief = self.env.budget.capped(&[Limit::Rewriting], WORK);
        let outcomes = match self.rewriting.outcomes(&query.term, &brief) {
            Err(stop) if stop.cause == Cause::Stopped => return Err(Failure::TooLong),
            outcomes => outcomes.map_err(|fault| failure(Theorem::Progress, fault))?,
        };
        let mut trial = Trial {
            bench: self,
            calculus,
            query,
            path: self.random_path(&query.term, &mut SeededRng::new(seed))?,
            outcomes,
            checked: None,
            passed: Passed::default(),
        };
        for theorem in Theorem::of(calculus) {
            let applies = trial.check(theorem).map_err(|fault| failure(theorem, fault))?;
            trial.passed.theorems.extend(applies.then_some(theorem));
        }
        trial.passed.rules.extend(trial.path.iter().map(|(step, _)| step.rule.id.clone()));
        Ok(Passed { steps: trial.path.len() as u64, ..trial.passed })
    }

    fn random_path(&self, start: &Term, rng: &mut SeededRng) -> Result<Vec<(Step, Term)>, Failure> {
        let (mut term, mut path) = (start.clone(), Vec::new());
        while term.size() <= SIZE && path.len() as u64 <= STEPS {
            let steps = self.rewriting.steps(&term, self.env.budget);
            let steps = steps.map_err(|fault| failure(Theorem::Progress, fault))?;
            let Some(step) = steps.get(rng.below(steps.len())) else { return Ok(path) };
            let outcome = step.outcomes.get(rng.below(step.outcomes.len()));
            term = outcome.map_or(term, |outcome| outcome.term.clone());
            path.push((step.clone(), term.clone()));
        }
        Err(Failure::TooLong)
    }

    fn outcomes(&self, term: &Term) -> Result<Vec<Reduct>, Diagnostic> {
        self.rewriting.outcomes(term, self.env.budget)
    }
}

fn failure(theorem: Theorem, mut fault: Diagnostic) -> Failure {
    match fault.cause {
        Cause::Stopped => {
            // They speak of a term that the user has never seen.
            fault.notes.clear();
            Failure::Stopped(fault)
        }
        _ => Failure::Refutes(theorem, fault),
    }
}

impl Trial<'_> {
    fn check(&mut self, theorem: Theorem) -> Verdict {
        match theorem {
            Theorem::Inference => self.inference(),
            Theorem::Preservation => self.preservation(),
            Theorem::Progress => self.progress(),
            Theorem::Probability => self.probability(),
            Theorem::Confluence => self.confluence(),
            Theorem::Evaluator => self.evaluator(),
            Theorem::Weight => self.weight(),
            Theorem::Translation => self.translation(),
            Theorem::Inverse => self.inverse(),
            Theorem::Unknowns => self.unknowns(),
        }
    }

    fn inference(&mut self) -> Verdict {
        let Some(system) = typing::type_system(self.calculus) else { return Ok(false) };
        let typed = system.derive(self.query, self.bench.env);
        let checked = typed.map_err(|untyped| untyped.diagnostic)?.checked;
        let view = View { full: true, expand: false };
        self.note_rules(&*system.present(checked.derivation(), view, self.bench.env)?);
        self.checked = Some(checked);
        Ok(true)
    }

    fn preservation(&mut self) -> Verdict {
        let (Some(system), Some(mut before)) =
            (typing::type_system(self.calculus), self.checked.clone())
        else {
            return Ok(false);
        };
        for (step, reduct) in self.path.clone() {
            let what = text!["the step by ", &step.rule, " from ", &before.typing().term];
            let what = text![what, " to ", &reduct];
            let followed = system.follow(&before, &step, &reduct, self.bench.env);
            if self.calculus != Calculus::Sx
                && followed.as_ref().is_err_and(|fault| fault.cause == Cause::NotFound)
            {
                self.passed.met_a_slip = true;
                return Ok(false);
            }
            let followed = followed.map_err(|fault| fault.note(text!["at ", what.clone()]))?;
            let (old, new) = (before.typing(), followed.checked.typing());
            let is_kept = new.term == reduct && self.is_kept(&old.ty, &followed);
            holds(is_kept, || text![what, " turns ", &old.ty, " into ", &new.ty])?;
            let links = followed.chain.iter().flat_map(|chain| &chain.links);
            self.passed.rules.extend(links.map(|link| link.rule.id.clone()));
            self.note_rules(followed.checked.derivation());
            before = followed.checked;
        }
        Ok(!self.path.is_empty())
    }

    fn is_kept(&self, before: &Type, Followed { checked, chain }: &Followed) -> bool {
        let after = &checked.typing().ty;
        let algebra = AlgebraicSystem::of(match self.calculus {
            Calculus::AdditiveStr => Calculus::Additive,
            calculus => calculus,
        });
        let same = |one, other| algebra.map_or(one == other, |own| own.equivalent(one, other));
        let is_lowered = chain.iter().any(|chain| {
            same(&chain.start, after) && chain.links.last().is_some_and(|end| same(&end.ty, before))
        });
        same(before, after) || self.calculus == Calculus::Vectorial && is_lowered
    }

    fn progress(&self) -> Verdict {
        if self.calculus == Calculus::Lineal && !self.query.term.is_closed() {
            return Ok(false);
        }
        for end in self.outcomes.iter().map(|outcome| &outcome.term).chain([self.end()]) {
            let is_finished = match self.calculus {
                Calculus::Sx => sx::is_value(end) || *end == Term::error(),
                _ => *end == Term::zero() || end.summands().into_iter().all(is_scaled_value),
            };
            holds(is_finished, || text!["reduction is stuck at ", end])?;
        }
        Ok(true)
    }

    fn probability(&self) -> Verdict {
        let steps = self.path.iter().map(|(step, _)| &step.outcomes);
        for outcomes in steps.chain([&self.outcomes]) {
            let total: Scalar = outcomes.iter().map(|outcome| &outcome.probability).sum();
            holds(total.is_one(), || text![listed(outcomes), " sum to ", &total])?;
        }
        Ok(self.path.iter().any(|(step, _)| step.outcomes.len() > 1) || self.outcomes.len() > 1)
    }

    fn confluence(&self) -> Verdict {
        let Some(normal) = self.only_result() else { return Ok(false) };
        let end = self.end();
        holds(end == normal, || text!["random steps reach ", end, " and the default ones ", normal])
    }

    fn evaluator(&self) -> Verdict {
        let budget = self.bench.env.budget;
        let mut found = Vec::new();
        for run in eval::distribution(&self.query.term, self.bench.rewriting, budget)? {
            found.push(Reduct { term: run.value.term(budget)?, probability: run.chance() });
        }
        let is_found = |own: &Reduct| {
            found.iter().any(|other| other.term == own.term && other.probability == own.probability)
        };
        holds(found.len() == self.outcomes.len() && self.outcomes.iter().all(is_found), || {
            text![
                "the stepper gives ",
                listed(&self.outcomes),
                " and the evaluator ",
                listed(&found)
            ]
        })
    }

    fn weight(&self) -> Verdict {
        let (Some(ty), Some(normal)) = (&self.query.goal, self.only_result()) else {
            return Ok(false);
        };
        let (expected, found) = (algebraic::type_weight(ty)?, algebraic::term_weight(normal)?);
        holds(expected == found, || text![normal, " has weight ", &found, " and not ", &expected])
    }

    /// The target's kernel has checked whatever translation there is.
    fn translation(&self) -> Verdict {
        let Some(checked) = &self.checked else { return Ok(false) };
        algebraic::translate(checked, self.bench.env).map(|_| true)
    }

    /// Where an operand has no summand the translation drops the other one, for good.
    fn inverse(&self) -> Verdict {
        let (Some(checked), Some(algebra)) = (&self.checked, AlgebraicSystem::of(self.calculus))
        else {
            return Ok(false);
        };
        let applications = nodes(checked.derivation()).filter(|node| {
            node.rule().and_then(|rule| Inference::of(rule)) == Some(Inference::ArrowElim)
        });
        let mut operands =
            applications.flat_map(Derivation::premises).filter_map(|own| own.conclusion().typing());
        if operands.any(|operand| algebra.units(&operand.ty).is_ok_and(|units| units.is_empty())) {
            return Ok(false);
        }
        let env = self.bench.env;
        let there = algebraic::translate(checked, env)?;
        let scope = &Scope::new(there.calculus);
        let back = algebraic::translate(&there.checked, Env { scope, ..env })?.checked;
        let (own, restored) = (checked.typing(), back.typing());
        holds(own.term.same_as_written(&restored.term) && own.ty == restored.ty, || {
            text!["it comes back as ", &restored.term, " : ", &restored.ty]
        })
    }

    /// Each scalar α of the term is written `α + (a − 3)`, and 3 is put for `a` only at the end.
    fn unknowns(&self) -> Verdict {
        let Some(expected) = self.only_result() else { return Ok(false) };
        let values: Vec<_> =
            Scalar::unknowns(&["a".into()]).into_iter().zip([Scalar::integer(3)]).collect();
        let nothing: Scalar = values.iter().map(|(unknown, value)| unknown - value).sum();
        let general = with_scalars(&self.query.term, &|scalar| scalar + &nothing);
        if general == self.query.term {
            return Ok(false);
        }
        for Reduct { term: normal, .. } in self.bench.outcomes(&general)? {
            let special = with_scalars(&normal, &|scalar| scalar.substitute(&values));
            for Reduct { term: found, .. } in self.bench.outcomes(&special)? {
                // Lineal's conditions may hold of the general term and not of the special one.
                if found != *expected && (self.is_blocked(&found)? || self.is_blocked(expected)?) {
                    return Ok(false);
                }
                holds(found == *expected, || {
                    let late = text![&general, " reduces to ", &normal, ", which at a = 3 is "];
                    text![late, &found, " and not ", expected]
                })?;
            }
        }
        Ok(true)
    }

    /// Whether only one of Lineal's conditions keeps a rule from applying to the term.
    fn is_blocked(&self, term: &Term) -> Result<bool, Diagnostic> {
        let Bench { rewriting, env } = self.bench;
        let is_lineal = env.scope.calculus() == Calculus::Lineal;
        Ok(is_lineal && !rewriting.blocked(term, env.budget)?.is_empty())
    }

    /// The normal form, where it should not depend on the order of the steps.
    ///
    /// In Lambda-SX a measurement may be copied or merged, `0·↯` has two reducts, and a function
    /// keeps unreduced whatever was put in its body.
    fn only_result(&self) -> Option<&Term> {
        let is_open_to_chance =
            |term: &Term| matches!(term.kind(), Kind::Error | Kind::Prefix(Prefix::Measure(..), _));
        let is_function = |ty: &Type| {
            let element = if let TypeKind::Span(element) = ty.kind() { element } else { ty };
            matches!(element.kind(), TypeKind::Function(..))
        };
        let may_vary = any_part(&self.query.term, &is_open_to_chance)
            || self.query.goal.as_ref().is_some_and(is_function);
        self.outcomes.first().filter(|_| !may_vary).map(|outcome| &outcome.term)
    }

    fn end(&self) -> &Term {
        self.path.last().map_or(&self.query.term, |(_, term)| term)
    }

    fn note_rules(&mut self, tree: &Derivation) {
        self.passed
            .rules
            .extend(nodes(tree).filter_map(Derivation::rule).map(|rule| rule.id.clone()));
    }
}

fn nodes(tree: &Derivation) -> impl Iterator<Item = &Derivation> {
    let (mut pending, mut seen) = (vec![tree], FxHashSet::default());
    std::iter::from_fn(move || {
        let node = pending.pop()?;
        pending.extend(node.premises().iter().filter(|own| seen.insert(own.identity())));
        Some(node)
    })
}

fn holds(condition: bool, otherwise: impl FnOnce() -> Text) -> Verdict {
    if condition { Ok(true) } else { Err(Diagnostic::new(Cause::Internal, otherwise())) }
}

/// The free variables of random terms have atomic types, so they are never applied.
fn is_scaled_value(summand: &Term) -> bool {
    let value = if let Kind::Scale(_, value) = summand.bare().kind() { value } else { summand };
    matches!(value.bare().kind(), Kind::Free(_) | Kind::Lambda(..) | Kind::Pair(..) | Kind::Unit)
}

fn listed(outcomes: &[Reduct]) -> Text {
    let each = outcomes.iter().map(|outcome| match outcomes {
        [only] if only.probability.is_one() => text![&only.term],
        _ => text![&outcome.term, " with ", &outcome.probability],
    });
    each.reduce(|list, next| text![list, ", ", next]).unwrap_or_default()
}

fn any_part(term: &Term, test: &impl Fn(&Term) -> bool) -> bool {
    test(term) || term.children().into_iter().any(|child| any_part(child, test))
}

fn with_scalars(term: &Term, image: &impl Fn(&Scalar) -> Scalar) -> Term {
    match term.kind() {
        Kind::Scale(scalar, scaled) => Term::scale(image(scalar), with_scalars(scaled, image)),
        _ => term.map_children(|child| with_scalars(child, image)),
    }
}
