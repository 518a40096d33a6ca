//! What a written rule makes of a match.

use std::ops::ControlFlow::{self, Continue};

use rustc_hash::FxHashSet;

use super::finding::{Effect, Finding};
use super::matching::{Extent, Match, Matches, may_match};
use super::search::{RedexSearch, Visitor};
use super::subterm::Subterm;
use super::sums::Multiple;
use super::{Matched, NoStep, Obstacle, Reduct, require};
use crate::base::stack::deep;
use crate::lang::diagnostic::text;
use crate::lang::rule::Rule;
use crate::lang::term::{Annotation, Kind, Name, Term};
use crate::syntax::rule::{Restriction, WrittenRule, as_substitution};

impl RedexSearch<'_> {
    /// Each different step that the rule takes here. One match stands for all that are blocked.
    pub(super) fn apply_written<'s>(
        &self,
        rule: &WrittenRule,
        shown_as: impl Fn() -> Rule,
        place: &Subterm<'s>,
        visit: Visitor<'_, 's>,
    ) -> ControlFlow<()> {
        if !may_match(&rule.left.pattern, place.term) {
            return Continue(());
        }
        let (mut reducts, mut has_blocked) = (FxHashSet::default(), false);
        for matched in Matches::new(&rule.left, place.term, self.budget) {
            let summands = match &matched {
                Ok(Match { extent: Extent::Summands(summands), .. }) => {
                    summands.iter().map(|own| place.at(own)).collect()
                }
                _ => Vec::new(),
            };
            let effect = matched.map_err(NoStep::from).and_then(|matched| {
                let reduct = self.reduct(rule, &matched)?;
                let taken = summands.iter().map(|own| own.term.clone()).reduce(Term::sum);
                require(reducts.insert((taken, reduct.clone())))?;
                Ok(effect(matched, reduct))
            });
            match effect {
                Err(NoStep::Shape) => continue,
                Err(_) if std::mem::replace(&mut has_blocked, true) => continue,
                _ => {}
            }
            let multiple = |place: Subterm<'s>| Multiple { term: place.term, place, scalar: None };
            let (rule, parts) = (shown_as(), summands.into_iter().map(multiple));
            visit(Finding { rule, place: place.clone(), parts: parts.collect(), effect })?;
        }
        Continue(())
    }

    fn reduct(&self, rule: &WrittenRule, matched: &Match) -> Matched<Term> {
        for (restriction, letter) in &rule.restrictions {
            let term = matched.terms[*letter].as_ref().ok_or(NoStep::Shape)?;
            let (holds, obstacle) = match restriction {
                Restriction::Closed => (term.is_closed(), Obstacle::Open),
                Restriction::Normal => (self.is_normal(term), Obstacle::Reducible),
                Restriction::Value => (is_value(term), Obstacle::NoValue),
                Restriction::Basis => (is_base_term(term), Obstacle::NoBaseTerm),
            };
            if !holds {
                let bound = rule.left.terms[*letter].iter().rev();
                let named = bound.fold(term.clone(), |term, name| term.opened(name));
                return Err(NoStep::Blocked(named, obstacle));
            }
        }
        let scalars: Vec<_> = matched.scalars.iter().flatten().cloned().collect();
        let right = rule.right.term(&scalars, self.budget).map_err(|fault| {
            let values = rule.left.scalars.iter().zip(&scalars);
            let values = values.map(|(name, value)| text![name, " is ", value]);
            let place = text!["in the right side of the rule `", rule.card.id.to_string(), "`"];
            values.fold(fault.note(place), |fault, value| fault.note(value))
        })?;
        Instance { rule, matched, bound: Vec::new() }.of(&right).ok_or(NoStep::Shape)
    }
}

fn effect(matched: Match, reduct: Term) -> Effect {
    let becomes =
        |term| Effect::Becomes { outcomes: vec![Reduct::certain(term)], has_other_splits: false };
    match (matched.opened, matched.extent) {
        (Some(name), _) => Effect::Unfolds(name),
        (_, Extent::Whole) => becomes(reduct),
        (_, Extent::Summands(_)) => Effect::Joins(reduct),
        (_, Extent::Between { before, after }) => {
            let factors = before.into_iter().chain([reduct.clone()]).chain(after);
            becomes(Term::tensor_of(factors).unwrap_or(reduct))
        }
    }
}

/// Puts what the letters stand for into a right side.
struct Instance<'a> {
    rule: &'a WrittenRule,
    matched: &'a Match<'a>,
    /// The variables that the right side binds at the place being written.
    bound: Vec<Name>,
}

impl Instance<'_> {
    /// None where a variable of the left side would be left without its binder.
    fn of(&mut self, right: &Term) -> Option<Term> {
        if let Some((abstraction, replacement)) = as_substitution(right) {
            let abstraction = deep(|| self.of(abstraction))?;
            return Some(abstraction.at(&[0])?.instantiated(&deep(|| self.of(replacement))?));
        }
        match right.kind() {
            Kind::Free(name) if self.rule.left.terms.contains_key(name) => self.letter(name),
            Kind::Defined(own)
                if own.free_names().iter().any(|name| self.rule.left.terms.contains_key(name)) =>
            {
                deep(|| self.of(own.body()))
            }
            Kind::Lambda(binder, body) => {
                self.bound.push(binder.name.clone());
                let body = deep(|| self.of(body));
                self.bound.pop();
                let met = self.matched.binders.iter().find(|(own, _)| own.name == binder.name);
                let binder = match (&binder.annotation, met) {
                    (Annotation::None, Some((_, met))) => met,
                    _ => binder,
                };
                Some(Kind::Lambda(binder.clone(), body?).into())
            }
            _ => {
                let mut is_whole = true;
                let term = right.map_children(|child| {
                    self.of(child).unwrap_or_else(|| {
                        is_whole = false;
                        child.clone()
                    })
                });
                // Its place is in the rule's text, and means nothing in the term's.
                is_whole.then(|| term.kind().clone().into())
            }
        }
    }

    /// A binder of the right side binds only what its namesake on the left did.
    fn letter(&self, name: &Name) -> Option<Term> {
        let (letter, _, above) = self.rule.left.terms.get_full(name)?;
        let abstracted = (above.iter().rev())
            .fold(self.matched.terms[letter].clone()?, |body, name| {
                Term::lambda(name.clone(), Annotation::None, body)
            });
        let mut term = abstracted.shifted(self.bound.len() as u32);
        for (position, variable) in above.iter().enumerate() {
            let hidden = above[position + 1..].iter().filter(|inner| *inner == variable).count();
            let mut namesakes =
                (0..).zip(self.bound.iter().rev()).filter(|(_, own)| *own == variable);
            let body = term.at(&[0])?;
            term = match namesakes.nth(hidden) {
                Some((index, _)) => body.instantiated(&Term::bound(index)),
                None => (!body.uses(0)).then(|| body.instantiated(body))?,
            };
        }
        Some(term)
    }
}

/// Variables, abstractions and constants, under +, ·, ⊗ and pairs.
fn is_value(term: &Term) -> bool {
    let mut pending = vec![term];
    while let Some(term) = pending.pop().map(Term::bare) {
        match term.kind() {
            Kind::Apply(..) | Kind::Prefix(..) | Kind::Error => return false,
            Kind::Lambda(..) | Kind::Conditional(..) => {}
            _ => pending.extend(term.children()),
        }
    }
    true
}

/// What `beta_b` substitutes: a tensor of kets, or a variable or an abstraction with no domain.
fn is_base_term(term: &Term) -> bool {
    term.factors().into_iter().all(|factor| match factor.bare().kind() {
        Kind::Ket(_) | Kind::Free(_) | Kind::Bound(_) => true,
        Kind::Lambda(binder, _) => binder.annotation.domain().is_none(),
        _ => false,
    })
}
