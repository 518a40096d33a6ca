//! Whether one step leads to a given term, modulo associativity and commutativity.
//!
//! A sum of n terms can be split in exponentially many ways. The term to arrive at shows which of
//! them matter: a part that a rule splits off or joins is one summand, or a sum in that term.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::subterm::Subterm;
use super::sums::FlatSum;
use super::{RuleSet, SearchPurpose};
use crate::base::limit::{Budget, Limit};
use crate::base::stack::deep;
use crate::lang::diagnostic::Diagnostic;
use crate::lang::rule::Rule;
use crate::lang::term::{Kind, Term};

impl RuleSet {
    /// The rules by which one step leads from the term to the reduct, names unfolded in both. It
    /// looks no further once it has the wanted one, or any where none is named.
    pub fn rules_between(
        &self,
        term: &Term,
        reduct: &Term,
        wanted: Option<&Rule>,
        budget: &Budget,
    ) -> Result<Vec<Rule>, Diagnostic> {
        budget.allow(Limit::Size, term.size().max(reduct.size()))?;
        let (term, reduct) = (term.plain(), reduct.plain());
        let (mut rules, mut work) = (Vec::new(), 0);
        let mut try_from = |term: &Term| {
            work += term.size();
            budget.allow(Limit::Size, work)?;
            self.search(term, SearchPurpose::Distinct, budget, |finding| {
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
            Ok::<_, Diagnostic>(rules.iter().any(|rule| wanted.is_none_or(|own| own == rule)))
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

    /// Whether a written rule may match a split that no search here tries. Unlike the others, it
    /// can take several sums apart at once, and need not leave the parts in sight.
    pub fn may_miss_a_split(&self, term: &Term) -> bool {
        let beyond_two = |place: Subterm| place.term.summands().len().saturating_sub(2);
        !self.written_on.is_empty() && wholes(term).into_iter().map(beyond_two).sum::<usize>() > 1
    }
}

/// Whether `def` leads from one to the other: they are one term, and the second has fewer names.
pub fn unfolds_to(term: &Term, unfolded: &Term) -> bool {
    /// The names within names count too, so each unfolding takes one away.
    fn names(term: &Term, known: &mut FxHashMap<usize, u128>) -> u128 {
        if let Some(count) = known.get(&term.identity()).or((!term.has_sugar()).then_some(&0)) {
            return *count;
        }
        let count = deep(|| match term.kind() {
            Kind::Defined(definition) => 1 + names(definition.body(), known),
            _ => term.children().into_iter().map(|child| names(child, known)).sum(),
        });
        known.insert(term.identity(), count);
        count
    }
    let mut known = FxHashMap::default();
    names(unfolded, &mut known) < names(term, &mut known) && term == unfolded
}

/// The sums and tensors in a term that are no part of a longer one.
fn wholes(term: &Term) -> Vec<Subterm<'_>> {
    let (mut wholes, mut pending) = (Vec::new(), vec![(Subterm::top(term), false)]);
    while let Some((place, is_factor)) = pending.pop() {
        let is_tensor = matches!(place.term.kind(), Kind::Tensor(..));
        if let Kind::Sum(..) = place.term.kind() {
            pending
                .extend(FlatSum::at(&place).summands.into_iter().map(|summand| (summand, false)));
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
    let spreads = hints.iter().flat_map(|hint| around_an_error(whole, hint));
    tensors.into_iter().flatten().chain(sums).chain(spreads)
}

/// The whole, with all that an ↯ must swallow to leave `after` grouped with that ↯.
fn around_an_error(whole: &Term, after: &Term) -> Vec<Term> {
    let is_error = |term: &Term| matches!(term.kind(), Kind::Error);
    let owned = |terms: &[&Term]| terms.iter().copied().cloned().collect::<Vec<_>>();
    match (whole.kind(), after.kind()) {
        (Kind::Sum(..), Kind::Sum(..)) if after.summands().into_iter().any(is_error) => {
            let swallowed = without(&whole.summands(), after).filter(|own| !own.is_empty());
            let kept = without(&after.summands(), &Term::error());
            Vec::from_iter(swallowed.zip(kept).map(|(swallowed, kept)| {
                let redex = Term::sum(Term::sum_of(owned(&swallowed)), Term::error());
                Term::sum(redex, Term::sum_of(owned(&kept)))
            }))
        }
        (Kind::Tensor(..), Kind::Tensor(..)) => {
            let (factors, left) = (whole.factors(), after.factors());
            let lost = factors.len().saturating_sub(left.len());
            let places = (0..left.len()).filter(|at| lost > 0 && is_error(left[*at]));
            let grouped = |at: usize| {
                let stretch = owned(&factors[at..=at + lost]).into_iter();
                let redexes = [stretch.clone().reduce(Term::tensor), Term::tensor_of(stretch)];
                let (before, behind) = (owned(&factors[..at]), owned(&factors[at + lost + 1..]));
                redexes.into_iter().flatten().filter_map(move |redex| {
                    Term::tensor_of(
                        [before.clone(), vec![redex], behind.clone()].concat().into_iter(),
                    )
                })
            };
            places.flat_map(grouped).collect()
        }
        _ => Vec::new(),
    }
}

/// The summands that are left once those of the part are taken out, if they are all there.
fn without<'t>(summands: &[&'t Term], part: &Term) -> Option<Vec<&'t Term>> {
    let mut rest = summands.to_vec();
    for taken in part.summands() {
        rest.remove(rest.iter().position(|summand| *summand == taken)?);
    }
    Some(rest)
}

/// The longest sum whose every split is tried.
const FULLY_SPLIT: usize = 6;

/// Hands over the other ways to write a term that may bring a redex out, and says whether those
/// were all that the built-in rules need.
pub(super) fn every_grouping(
    term: &Term,
    target: &Term,
    mut visit: impl FnMut(Term) -> Result<(), Diagnostic>,
) -> Result<bool, Diagnostic> {
    let mut is_complete = true;
    for place in wholes(term) {
        let (summands, factors) = (place.term.summands(), place.term.factors());
        let is_short = summands.len() <= FULLY_SPLIT;
        let spreads = factors.len() > 3 && factors.iter().any(|own| **own == Term::error());
        is_complete &= is_short && !spreads;
        let subset = |members: u32| {
            let chosen = (0..).zip(&summands).filter(|(at, _)| members >> at & 1 == 1);
            Term::sum_of(chosen.map(|(_, summand)| (*summand).clone()))
        };
        let parts: Vec<Term> = match is_short {
            true => (1..(1 << summands.len()) - 1).map(subset).collect(),
            false => wholes(target).into_iter().map(|own| own.term.clone()).collect(),
        };
        for grouping in groupings(place.term, &parts.iter().collect()) {
            visit(term.replaced(&place.path(), &grouping))?;
        }
    }
    Ok(is_complete)
}
