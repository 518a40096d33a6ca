//! Finding the redexes of a term, in the order of a strategy.

use std::cell::RefCell;
use std::ops::ControlFlow::{self, Break, Continue};

use rustc_hash::{FxHashMap, FxHashSet};

use super::finding::{Effect, Finding};
use super::subterm::Subterm;
use super::sums::{FlatSum, Multiple};
use super::{Action, Condition, Matched, NoStep, Obstacle, RedexView, Rewrite, RuleSet, require};
use crate::base::limit::Budget;
use crate::base::stack::deep;
use crate::lang::rule::Rule;
use crate::lang::strategy::Strategy;
use crate::lang::term::{Kind, Term};

/// What a search is for. The like terms of a sum make quadratically many pairs to join.
#[derive(Clone, Copy, PartialEq)]
pub enum SearchPurpose {
    /// The steps that the strategy could take.
    Default,
    Every,
    /// Every reduct, though of the joins that lead to one reduct only the first.
    Distinct,
    /// The steps that are held back, for which one pair stands for all.
    Blocked,
}

/// Hears of each finding, and breaks once it has heard enough.
pub type Visitor<'v, 't> = &'v mut dyn FnMut(Finding<'t>) -> ControlFlow<()>;

/// One walk over one term. An interruption ends it early, so consult the budget afterwards.
pub struct RedexSearch<'a> {
    rules: &'a RuleSet,
    pub budget: &'a Budget,
    wanted: SearchPurpose,
    /// By identity, with the term kept alive. Conditions ask about one subterm again and again.
    normal: RefCell<FxHashMap<usize, (Term, bool)>>,
}

impl<'a> RedexSearch<'a> {
    pub fn new(rules: &'a RuleSet, budget: &'a Budget, wanted: SearchPurpose) -> RedexSearch<'a> {
        RedexSearch { rules, budget, wanted, normal: RefCell::default() }
    }

    pub fn walk<'t>(&self, place: Subterm<'t>, visit: Visitor<'_, 't>) -> ControlFlow<()> {
        let is_weak = self.wanted == SearchPurpose::Default;
        match self.rules.strategy {
            Strategy::Name if is_weak => self.within(place, &mut |place, mut parts| {
                self.at(place, visit)?;
                parts.truncate(usize::from(is_application(place.term)));
                parts.into_iter().try_for_each(|function| self.walk(function, visit))
            }),
            Strategy::Value if is_weak => self.within(place, &mut |place, parts| {
                let Kind::Apply(_, argument) = place.term.kind() else { return Continue(()) };
                parts.into_iter().try_for_each(|part| self.walk(part, visit))?;
                if is_application(argument) { Continue(()) } else { self.at(place, visit) }
            }),
            Strategy::Innermost | Strategy::Applicative | Strategy::Value => {
                self.within(place, &mut |place, parts| {
                    parts.into_iter().try_for_each(|part| self.walk(part, visit))?;
                    self.at(place, visit)
                })
            }
            Strategy::Normal | Strategy::Name => self.within(place, &mut |place, parts| {
                self.at(place, visit)?;
                parts.into_iter().try_for_each(|part| self.walk(part, visit))
            }),
            Strategy::Outermost => {
                let mut bodies = Vec::new();
                self.surface(place, &mut bodies, visit)?;
                bodies.into_iter().try_for_each(|body| deep(|| self.walk(body, visit)))
            }
        }
    }

    /// Walks what lies outside abstractions, and puts their bodies aside.
    fn surface<'t>(
        &self,
        place: Subterm<'t>,
        bodies: &mut Vec<Subterm<'t>>,
        visit: Visitor<'_, 't>,
    ) -> ControlFlow<()> {
        self.within(place, &mut |place, parts| {
            self.at(place, visit)?;
            if let Kind::Lambda(..) = place.term.kind() {
                bodies.extend(parts);
                return Continue(());
            }
            parts.into_iter().try_for_each(|part| self.surface(part, bodies, visit))
        })
    }

    /// Goes one level down: to the subterm beneath any name, with the parts of it that may step.
    fn within<'t>(
        &self,
        place: Subterm<'t>,
        level: &mut dyn FnMut(&Subterm<'t>, Vec<Subterm<'t>>) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        if self.budget.proceed().is_err() {
            return Break(());
        }
        let place = place.bare();
        let parts = match place.term.kind() {
            Kind::Sum(..) => FlatSum::at(&place).summands,
            _ => (0..)
                .zip(place.term.children())
                .filter(|(position, _)| self.rules.may_step(place.term, *position))
                .map(|(position, child)| place.child(position, child))
                .collect(),
        };
        deep(|| level(&place, parts))
    }

    /// Tries the rules on this very subterm, in the order of the table.
    fn at<'t>(&self, place: &Subterm<'t>, visit: Visitor<'_, 't>) -> ControlFlow<()> {
        for rule in &self.rules.written_on {
            self.apply_written(rule, || Rule::Written(rule.card.clone()), place, visit)?;
        }
        for (card, rule) in self.rules.figures.iter() {
            self.apply_written(rule, || Rule::BuiltIn(card), place, visit)?;
        }
        let rules = self.rules.tried_on(place.term);
        if !matches!(place.term.kind(), Kind::Sum(..)) {
            return rules.iter().try_for_each(|rule| self.apply(rule, place, visit));
        }
        let sum = FlatSum::at(place);
        for rule in rules {
            if let Action::Sum(_) = rule.action {
                sum.joints.iter().try_for_each(|joint| self.apply(rule, joint, visit))?;
            }
        }
        if !rules.iter().any(|rule| matches!(rule.action, Action::Join(_))) {
            return Continue(());
        }
        sum.like_terms().try_for_each(|class| self.join(rules, place, &class, visit))
    }

    fn apply<'t>(
        &self,
        rule: &'static Rewrite,
        place: &Subterm<'t>,
        visit: Visitor<'_, 't>,
    ) -> ControlFlow<()> {
        let view = RedexView::new(self.budget);
        let attempt = rule.action.on(place.term, &view).and_then(|outcomes| {
            self.meets(rule, place.term)?;
            let becomes =
                Effect::Becomes { outcomes, has_other_splits: view.has_other_splits.get() };
            Ok(view.opened_in(place.term).map_or(becomes, Effect::Unfolds))
        });
        match attempt {
            Err(NoStep::Shape) => Continue(()),
            effect => visit(Finding {
                rule: (&rule.card).into(),
                place: place.clone(),
                parts: Vec::new(),
                effect,
            }),
        }
    }

    /// Joins multiples of one term. Where a condition stops one pair it stops them all.
    fn join<'t>(
        &self,
        rules: &[&'static Rewrite],
        sum: &Subterm<'t>,
        class: &[Multiple<'t>],
        visit: Visitor<'_, 't>,
    ) -> ControlFlow<()> {
        let is_new = |seen: &mut FxHashSet<&'t Term>, multiple: &Multiple<'t>| {
            self.wanted != SearchPurpose::Distinct || seen.insert(multiple.place.term)
        };
        let mut firsts = FxHashSet::default();
        for (position, first) in
            class.iter().enumerate().filter(|(_, own)| is_new(&mut firsts, own))
        {
            let mut seconds = FxHashSet::default();
            for second in class[position + 1..].iter().filter(|own| is_new(&mut seconds, own)) {
                let joined = rules.iter().find_map(|rule| match rule.action {
                    Action::Join(join) => Some((*rule, join(first.scalar, second.scalar)?)),
                    _ => None,
                });
                let Some((rule, scalar)) = joined else { continue };
                let effect = self.meets(rule, first.term).and_then(|()| {
                    Ok(Effect::Joins(Term::scale(scalar.in_range()?, first.term.clone())))
                });
                let is_last = effect.is_err() || self.wanted == SearchPurpose::Blocked;
                let parts = vec![first.clone(), second.clone()];
                visit(Finding { rule: (&rule.card).into(), place: sum.clone(), parts, effect })?;
                if is_last || self.budget.proceed().is_err() {
                    return Continue(());
                }
            }
        }
        Continue(())
    }

    fn meets(&self, rule: &Rewrite, redex: &Term) -> Matched<()> {
        match rule.condition {
            None => Ok(()),
            Some(Condition::Holds(part, test)) => require(part.of(redex).is_some_and(test)),
            Some(Condition::IsZero(part)) => match part.of(redex).ok_or(NoStep::Shape)? {
                part if *part == Term::zero() => Ok(()),
                part => Err(NoStep::Blocked(part.clone(), Obstacle::NotZero)),
            },
            Some(Condition::ClosedAndNormal(part)) => match part.of(redex).ok_or(NoStep::Shape)? {
                part if !part.is_closed() => Err(NoStep::Blocked(part.clone(), Obstacle::Open)),
                part if !self.is_normal(part) => {
                    Err(NoStep::Blocked(part.clone(), Obstacle::Reducible))
                }
                _ => Ok(()),
            },
        }
    }

    pub fn is_normal(&self, term: &Term) -> bool {
        let term = term.bare();
        if let Some((_, known)) = self.normal.borrow().get(&term.identity()) {
            return *known;
        }
        let unless = |is_fine: bool| if is_fine { Continue(()) } else { Break(()) };
        let walked = self.within(Subterm::top(term), &mut |place, parts| {
            parts.iter().try_for_each(|part| unless(self.is_normal(part.term)))?;
            self.at(place, &mut |finding| unless(finding.is_blocked()))
        });
        self.normal.borrow_mut().insert(term.identity(), (term.clone(), walked.is_continue()));
        walked.is_continue()
    }
}

fn is_application(term: &Term) -> bool {
    matches!(term.bare().kind(), Kind::Apply(..))
}
