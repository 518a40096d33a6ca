//! Making a counterexample small, by trying smaller terms that are made from its parts.

use indexmap::IndexSet;

use super::reductions::Coverage;
use super::trial::{Tester, TrialResult};
use super::{Counterexample, TestPlan, Theorem, generate};
use crate::lang::diagnostic::Diagnostic;
use crate::lang::term::{Kind, Term};

/// The terms that may be typed while one counterexample is shrunk.
const CANDIDATES: usize = 5_000;

pub fn shrunk(
    found: Counterexample,
    (Coverage::Random(seed) | Coverage::Wide(seed)): Coverage,
    tester: &Tester,
) -> Result<Counterexample, Diagnostic> {
    // A smaller term would have to be typed by the very search that has failed.
    if found.theorem == Theorem::Inference {
        return Ok(found);
    }
    let plan = &TestPlan { theorems: vec![found.theorem], ..tester.plan.clone() };
    let (tester, found_at, mut left) = (Tester { plan, ..*tester }, found.found_at, CANDIDATES);
    let refuted = |query| match tester.try_on(&query, Coverage::Wide(seed))? {
        TrialResult::Refuted(found) => Ok::<_, Diagnostic>(Some(*found)),
        _ => Ok(None),
    };
    let mut best = refuted(found.query.clone())?.unwrap_or(found);
    'smaller: loop {
        for term in smaller(&best, &tester)?.into_iter().take(left) {
            left -= 1;
            if let Some(query) = generate::typed(&term, Some(&best.query), tester.env)?
                && let Some(found) = refuted(query)?
                && (found.is_certain() || !best.is_certain())
            {
                best = found;
                continue 'smaller;
            }
        }
        return Ok(Counterexample { found_at, ..best });
    }
}

/// The smallest come first.
fn smaller(found: &Counterexample, tester: &Tester) -> Result<Vec<Term>, Diagnostic> {
    let (term, leaves) = (&found.query.term, &generate::leaves(tester.env.scope));
    let steps = tester.rules.steps(term, tester.env.budget).unwrap_or_default();
    tester.env.budget.proceed()?;
    let reducts = steps.into_iter().flat_map(|step| step.outcomes).map(|reduct| reduct.term);
    let mut terms = simplified(term, leaves);
    terms.extend(reducts);
    // What goes wrong may be a small part of a later term.
    let later = found.traces.iter().flat_map(|trace| &trace.moves).map(|made| &made.term);
    terms.extend(later.flat_map(|term| parts(term).into_iter().chain([term.clone()])));
    let weight = |term: &Term| (term.plain().size(), clutter(term, leaves));
    let bound = weight(term);
    terms.retain(|own| weight(own) < bound);
    terms.sort_by_cached_key(weight);
    let mut seen = IndexSet::new();
    terms.retain(|own| seen.insert((own.clone(), own.has_sugar())));
    Ok(terms)
}

/// The term with one subterm replaced by a part of itself, a variable or a constant.
fn simplified(term: &Term, leaves: &[Term]) -> Vec<Term> {
    let mut terms = [parts(term), leaves.to_vec()].concat();
    for (position, child) in (0..).zip(term.children()) {
        let variable = matches!(term.kind(), Kind::Lambda(..)).then(|| Term::bound(0));
        let children = simplified(child, leaves).into_iter().chain(variable);
        terms.extend(children.map(|child| term.replaced(&[position], &child)));
    }
    terms
}

/// The subterms that can stand in the term's place, since they use none of its binders.
fn parts(term: &Term) -> Vec<Term> {
    let within = |child: &Term| [vec![child.clone()], parts(child)].concat();
    let all = term.children().into_iter().flat_map(within);
    match term.kind() {
        Kind::Lambda(..) => {
            all.filter(|part| !part.uses(0)).map(|part| part.instantiated(term)).collect()
        }
        _ => all.collect(),
    }
}

/// Orders the terms of one size: ascriptions count, and so do constants other than the first.
fn clutter(term: &Term, leaves: &[Term]) -> usize {
    let own = match term.kind() {
        Kind::Ascribed(..) => leaves.len(),
        _ => leaves.iter().position(|leaf| leaf == term).unwrap_or_default(),
    };
    own + term.children().into_iter().map(|child| clutter(child, leaves)).sum::<usize>()
}
