//! Whether one step leads to a given term, modulo associativity and commutativity.
//!
//! A sum of n terms can be split in exponentially many ways. The term to arrive at shows which of
//! them matter: a part that a rule splits off or joins is one summand, or a sum in that term.

use indexmap::IndexSet;

use super::Rewriting;
use super::place::Place;
use super::search::Pairs;
use super::sums::Sum;
use crate::diagnostic::Diagnostic;
use crate::limit::{Budget, Limit};
use crate::rule::Rule;
use crate::term::{Kind, Term};

impl Rewriting {
    /// The rules by which one step leads from the term to the reduct, names unfolded in both.
    pub fn rules_between(
        &self,
        term: &Term,
        reduct: &Term,
        budget: &Budget,
    ) -> Result<Vec<&'static Rule>, Diagnostic> {
        budget.allow(Limit::Size, term.size().max(reduct.size()))?;
        let (term, reduct) = (term.plain(), reduct.plain());
        let (mut rules, mut work) = (Vec::new(), 0);
        let mut try_from = |term: &Term| {
            work += term.size();
            budget.allow(Limit::Size, work)?;
            self.search(term, Pairs::Every, budget, |finding| {
                work += finding.place.depth() as u64 + finding.place.term.size();
                budget.allow(Limit::Size, work)?;
                // A measurement that an unknown prevents leads nowhere.
                if let Ok(Some(step)) = finding.step(term)
                    && step.outcomes.iter().any(|outcome| outcome.term == reduct)
                    && !rules.contains(&step.rule)
                {
                    rules.push(step.rule);
                }
                Ok(true)
            })?;
            Ok::<_, Diagnostic>(!rules.is_empty())
        };
        if try_from(&term)? {
            return Ok(rules);
        }
        let hints: IndexSet<&Term> = wholes(&reduct).into_iter().map(|place| place.term).collect();
        let wholes = wholes(&term);
        budget.allow(Limit::Size, wholes.len().saturating_mul(hints.len()) as u64)?;
        for place in wholes {
            for grouping in groupings(place.term, &hints) {
                if try_from(&term.replaced(&place.path(), &grouping))? {
                    return Ok(rules);
                }
            }
        }
        Ok(rules)
    }
}

/// The sums and tensors in a term that are no part of a longer one.
fn wholes(term: &Term) -> Vec<Place<'_>> {
    let (mut wholes, mut pending) = (Vec::new(), vec![(Place::top(term), false)]);
    while let Some((place, is_factor)) = pending.pop() {
        let is_tensor = matches!(place.term.kind(), Kind::Tensor(..));
        if let Kind::Sum(..) = place.term.kind() {
            pending.extend(Sum::at(&place).summands.into_iter().map(|summand| (summand, false)));
            wholes.push(place);
            continue;
        }
        let children = (0..).zip(place.term.children());
        pending.extend(children.map(|(position, child)| (place.child(position, child), is_tensor)));
        wholes.extend((is_tensor && !is_factor).then_some(place));
    }
    wholes
}

/// The other ways to write a sum or a tensor that may bring a redex out.
fn groupings<'t>(whole: &'t Term, hints: &'t IndexSet<&Term>) -> impl Iterator<Item = Term> + 't {
    let factors = whole.factors().into_iter().cloned();
    let tensors = match whole.kind() {
        Kind::Tensor(..) => [factors.clone().reduce(Term::tensor), Term::tensor_of(factors)],
        _ => [None, None],
    };
    let summands = Some(whole.summands()).filter(|all| all.len() > 2).unwrap_or_default();
    let parts = summands.clone().into_iter().chain(hints.iter().copied());
    let sums = parts.filter_map(move |part| {
        let rest = without(&summands, part)?;
        // Where the part occurs again, it is grouped again, so that the two can be joined.
        let again = without(&rest, part).map(|others| [vec![part], others].concat());
        let rest = again.unwrap_or(rest);
        (!rest.is_empty()).then(|| Term::sum(part.clone(), Term::sum_of(rest.into_iter().cloned())))
    });
    tensors.into_iter().flatten().chain(sums)
}

/// The summands that are left once those of the part are taken out, if they are all there.
fn without<'t>(summands: &[&'t Term], part: &Term) -> Option<Vec<&'t Term>> {
    let mut rest = summands.to_vec();
    for taken in part.summands() {
        rest.remove(rest.iter().position(|summand| *summand == taken)?);
    }
    Some(rest)
}
