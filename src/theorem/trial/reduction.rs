//! The theorems on where reduction ends.

use super::{Applies, Trial, holds};
use crate::lang::calculus::Form;
use crate::lang::diagnostic::{Diagnostic, Text, text};
use crate::lang::scalar::Scalar;
use crate::lang::term::{Kind, Prefix, Term, Type, TypeKind};
use crate::reduce::rewrite::Reduct;
use crate::reduce::{eval, sx};
use crate::theorem::reductions::TermIndex;
use crate::theorem::statement::waits_for_closed_terms;
use crate::typing::algebraic::{term_weight, type_weight};

impl Trial<'_> {
    pub(super) fn termination(&self) -> Applies {
        let Some(at) = self.reductions.repeated else { return Ok(true) };
        holds(false, &[at], || text!["the steps come back to ", self.reductions.term(at)])
    }

    pub(super) fn progress(&self) -> Applies {
        if waits_for_closed_terms(self.calculus) && !self.query.term.is_closed() {
            return Ok(false);
        }
        for end in self.normal_forms() {
            let is_finished = match self.calculus.has(Form::Quantum) {
                true => sx::is_value(end) || *end == Term::error(),
                false => *end == Term::zero() || end.summands().into_iter().all(is_scaled_value),
            };
            holds(is_finished, &self.positions([end]), || text!["reduction is stuck at ", end])?;
        }
        Ok(true)
    }

    pub(super) fn probability(&self) -> Applies {
        let steps = self.reductions.links.iter().map(|link| &link.step.outcomes);
        let all: Vec<_> = steps.chain([&self.outcomes]).collect();
        for outcomes in &all {
            let total: Scalar = outcomes.iter().map(|outcome| &outcome.probability).sum();
            holds(total.is_one(), &[], || text![listed(outcomes), " sum to ", &total])?;
        }
        Ok(all.iter().any(|outcomes| outcomes.len() > 1))
    }

    pub(super) fn confluence(&self) -> Applies {
        let Some(normal) = self.only_result() else { return Ok(false) };
        let Some(other) = self.normal_forms().find(|end| *end != normal) else { return Ok(true) };
        holds(false, &self.positions([normal, other]), || {
            text!["the default steps reach ", normal, ", and others reach ", other]
        })
    }

    /// A changed calculus has no evaluator but the stepper.
    pub(super) fn evaluator(&self) -> Applies {
        if !self.tester.rules.is_standard() {
            return Ok(false);
        }
        let (found, expected) = (self.evaluated()?, &self.outcomes);
        let is_found = |own: &Reduct| {
            found.iter().any(|other| other.term == own.term && other.probability == own.probability)
        };
        holds(found.len() == expected.len() && expected.iter().all(is_found), &[], || {
            text!["the stepper gives ", listed(expected), " and the evaluator ", listed(&found)]
        })
    }

    pub(super) fn evaluated(&self) -> Result<Vec<Reduct>, Diagnostic> {
        let budget = self.tester.env.budget;
        let runs = eval::distribution(&self.query.term, self.tester.rules, budget)?;
        let reduct = |run: &eval::Run| {
            Ok(Reduct { term: run.value.term(budget)?, probability: run.chance() })
        };
        runs.iter().map(reduct).collect()
    }

    pub(super) fn weight(&self) -> Applies {
        // A general variable has no weight.
        let Some(Ok(expected)) = self.query.goal.as_ref().map(type_weight) else {
            return Ok(false);
        };
        for normal in self.normal_forms() {
            let found = term_weight(normal)?;
            holds(expected == found, &self.positions([normal]), || {
                text![normal, " has weight ", &found, ", and the type has weight ", &expected]
            })?;
        }
        Ok(true)
    }

    /// Each scalar α of the term is written `α + (a − 3)`, and 3 is put for `a` only at the end.
    pub(super) fn unknowns(&self) -> Applies {
        let Some(expected) = self.only_result() else { return Ok(false) };
        let values: Vec<_> =
            Scalar::unknowns(&["a".into()]).into_iter().zip([Scalar::integer(3)]).collect();
        let nothing: Scalar = values.iter().map(|(unknown, value)| unknown - value).sum();
        let general = with_scalars(&self.query.term, &|scalar| scalar + &nothing);
        if general == self.query.term {
            return Ok(false);
        }
        let (rules, budget) = (self.tester.rules, self.tester.env.budget);
        let is_blocked = |term: &Term| match waits_for_closed_terms(self.calculus) {
            true => rules.blocked(term, budget).map(|blocked| !blocked.is_empty()),
            false => Ok(false),
        };
        for Reduct { term: normal, .. } in rules.outcomes(&general, budget)? {
            let special = with_scalars(&normal, &|scalar| scalar.substitute(&values));
            for Reduct { term: found, .. } in rules.outcomes(&special, budget)? {
                // Lineal's conditions may hold of the general term and not of the special one.
                if found != *expected && (is_blocked(&found)? || is_blocked(expected)?) {
                    return Ok(false);
                }
                holds(found == *expected, &self.positions([expected]), || {
                    let late = text![&general, " reduces to ", &normal, ", which at a = 3 is "];
                    text![late, &found, " and not ", expected]
                })?;
            }
        }
        Ok(true)
    }

    /// Those of the default strategy first.
    fn normal_forms(&self) -> impl Iterator<Item = &Term> {
        let others = self.reductions.normal_forms.iter().map(|at| self.reductions.term(*at));
        self.outcomes.iter().map(|outcome| &outcome.term).chain(others)
    }

    pub(super) fn positions<const N: usize>(&self, normal_forms: [&Term; N]) -> Vec<TermIndex> {
        normal_forms.into_iter().filter_map(|normal| self.reductions.find(normal)).collect()
    }

    /// The normal form, where it should not depend on the order of the steps.
    ///
    /// In Lambda-SX a measurement may be copied or merged, `0·↯` has two reducts, and a function
    /// keeps unreduced whatever was put in its body.
    fn only_result(&self) -> Option<&Term> {
        let is_function = |ty: &Type| {
            let element = if let TypeKind::LinearSpan(element) = ty.kind() { element } else { ty };
            matches!(element.kind(), TypeKind::Function(..))
        };
        let may_vary = is_open_to_chance(&self.query.term)
            || self.query.goal.as_ref().is_some_and(is_function);
        self.outcomes.first().filter(|_| !may_vary).map(|outcome| &outcome.term)
    }
}

fn is_open_to_chance(term: &Term) -> bool {
    matches!(term.kind(), Kind::Error | Kind::Prefix(Prefix::Measure(..), _))
        || term.children().into_iter().any(is_open_to_chance)
}

/// The free variables of generated terms have atomic types, so they are never applied.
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

fn with_scalars(term: &Term, image: &impl Fn(&Scalar) -> Scalar) -> Term {
    match term.kind() {
        Kind::Scale(scalar, scaled) => Term::scale(image(scalar), with_scalars(scaled, image)),
        _ => term.map_children(|child| with_scalars(child, image)),
    }
}
