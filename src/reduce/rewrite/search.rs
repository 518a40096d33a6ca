//! Finding the redexes of a term, in the order of a strategy.

use std::cell::RefCell;
use std::ops::ControlFlow::{self, Break, Continue};

use rustc_hash::FxHashMap;

use super::finding::{Effect, Finding};
use super::place::Place;
use super::sums::{Multiple, Sum};
use super::{Action, Attempt, Condition, Miss, Obstacle, RedexView, Rewrite, Rewriting, require};
use crate::base::limit::Budget;
use crate::base::stack::deep;
use crate::lang::term::{Kind, Term};

/// Where steps may happen, and which comes first.
#[derive(Clone, Copy)]
pub enum Strategy {
    /// Leftmost innermost, in those children of a term that the function admits.
    Innermost(fn(&Term, u8) -> bool),
    /// Leftmost outermost, in any context.
    NormalOrder,
    /// Leftmost outermost, first outside abstractions and then under them.
    SurfaceFirst,
}

/// Which like terms of a sum are offered for joining. There are quadratically many pairs.
#[derive(Clone, Copy, PartialEq)]
pub enum Pairs {
    First,
    Every,
}

/// Hears of each finding, and breaks once it has heard enough.
type Visitor<'v, 't> = &'v mut dyn FnMut(Finding<'t>) -> ControlFlow<()>;

/// One walk over one term. An interruption ends it early, so consult the budget afterwards.
pub struct Search<'a> {
    rewriting: &'a Rewriting,
    budget: &'a Budget,
    pairs: Pairs,
    /// By identity. Lineal's conditions ask about the same subterms again and again.
    normal: RefCell<FxHashMap<usize, bool>>,
}

impl<'a> Search<'a> {
    pub fn new(rewriting: &'a Rewriting, budget: &'a Budget, pairs: Pairs) -> Search<'a> {
        Search { rewriting, budget, pairs, normal: RefCell::default() }
    }

    pub fn walk<'t>(&self, place: Place<'t>, visit: Visitor<'_, 't>) -> ControlFlow<()> {
        match self.rewriting.strategy {
            Strategy::Innermost(_) => self.within(place, &mut |place, parts| {
                parts.into_iter().try_for_each(|part| self.walk(part, visit))?;
                self.at(place, visit)
            }),
            Strategy::NormalOrder => self.within(place, &mut |place, parts| {
                self.at(place, visit)?;
                parts.into_iter().try_for_each(|part| self.walk(part, visit))
            }),
            Strategy::SurfaceFirst => {
                let mut bodies = Vec::new();
                self.surface(place, &mut bodies, visit)?;
                bodies.into_iter().try_for_each(|body| deep(|| self.walk(body, visit)))
            }
        }
    }

    /// Walks what lies outside abstractions, and puts their bodies aside.
    fn surface<'t>(
        &self,
        place: Place<'t>,
        bodies: &mut Vec<Place<'t>>,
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
        place: Place<'t>,
        level: &mut dyn FnMut(&Place<'t>, Vec<Place<'t>>) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        if self.budget.proceed().is_err() {
            return Break(());
        }
        let place = place.bare();
        let parts = match (place.term.kind(), self.rewriting.strategy) {
            (Kind::Sum(..), _) => Sum::at(&place).summands,
            (_, strategy) => (0..)
                .zip(place.term.children())
                .filter(|(position, _)| match strategy {
                    Strategy::Innermost(admits) => admits(place.term, *position),
                    Strategy::NormalOrder | Strategy::SurfaceFirst => true,
                })
                .map(|(position, child)| place.child(position, child))
                .collect(),
        };
        deep(|| level(&place, parts))
    }

    /// Tries the rules on this very subterm, in the order of the table.
    fn at<'t>(&self, place: &Place<'t>, visit: Visitor<'_, 't>) -> ControlFlow<()> {
        let rules = self.rewriting.tried_on(place.term);
        if !matches!(place.term.kind(), Kind::Sum(..)) {
            return rules.iter().try_for_each(|rule| self.apply(rule, place, visit));
        }
        let sum = Sum::at(place);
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
        place: &Place<'t>,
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
            Err(Miss::Shape) => Continue(()),
            effect => visit(Finding {
                rule: (&rule.card).into(),
                place: place.clone(),
                pair: None,
                effect,
            }),
        }
    }

    /// Joins multiples of one term. Where a condition stops one pair it stops them all.
    fn join<'t>(
        &self,
        rules: &[&'static Rewrite],
        sum: &Place<'t>,
        class: &[Multiple<'t>],
        visit: Visitor<'_, 't>,
    ) -> ControlFlow<()> {
        let mut later = class;
        while let [first, others @ ..] = later {
            for second in others {
                let joined = rules.iter().find_map(|rule| match rule.action {
                    Action::Join(join) => Some((*rule, join(first.scalar, second.scalar)?)),
                    _ => None,
                });
                let Some((rule, scalar)) = joined else { continue };
                let effect = self.meets(rule, first.term).and_then(|()| {
                    Ok(Effect::Joins(Term::scale(scalar.in_range()?, first.term.clone())))
                });
                let is_last = effect.is_err() || self.pairs == Pairs::First;
                let pair = Some([first.clone(), second.clone()]);
                visit(Finding { rule: (&rule.card).into(), place: sum.clone(), pair, effect })?;
                if is_last || self.budget.proceed().is_err() {
                    return Continue(());
                }
            }
            later = others;
        }
        Continue(())
    }

    fn meets(&self, rule: &Rewrite, redex: &Term) -> Attempt<()> {
        match rule.condition {
            None => Ok(()),
            Some(Condition::Holds(part, test)) => require(part.of(redex).is_some_and(test)),
            Some(Condition::ClosedAndNormal(part)) => match part.of(redex).ok_or(Miss::Shape)? {
                part if !part.is_closed() => Err(Miss::Blocked(part.clone(), Obstacle::Open)),
                part if !self.is_normal(part) => {
                    Err(Miss::Blocked(part.clone(), Obstacle::Reducible))
                }
                _ => Ok(()),
            },
        }
    }

    fn is_normal(&self, term: &Term) -> bool {
        let term = term.bare();
        if let Some(known) = self.normal.borrow().get(&term.identity()) {
            return *known;
        }
        let unless = |is_fine: bool| if is_fine { Continue(()) } else { Break(()) };
        let walked = self.within(Place::top(term), &mut |place, parts| {
            parts.iter().try_for_each(|part| unless(self.is_normal(part.term)))?;
            self.at(place, &mut |finding| unless(finding.is_blocked()))
        });
        self.normal.borrow_mut().insert(term.identity(), walked.is_continue());
        walked.is_continue()
    }
}
