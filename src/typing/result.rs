//! The type that may be printed beside a normal form.
//!
//! In four of the papers' systems a step can change or lose the type, and in a changed calculus
//! anything can happen. There the normal form is typed anew.

use super::algebraic::AlgebraicSystem;
use super::{Env, TypeSystem, type_system};
use crate::base::limit::{Budget, Limit};
use crate::base::stack::deep;
use crate::kernel::{Checked, CheckedType};
use crate::lang::calculus::Calculus;
use crate::lang::diagnostic::{Cause, Diagnostic};
use crate::lang::proof::{Query, Typing};
use crate::lang::term::{Annotation, Binder, Kind, Term, Type};
use crate::reduce::RuleSet;

/// The symbols of the largest normal form that is typed anew.
pub const LARGEST_RETYPED: u64 = 100_000;
/// The symbols, over all its steps, of a reduction through which the derivation is followed.
const FOLLOWED: u64 = 20_000;

/// The budget for typing a normal form anew. It grows with the term, so that a search that is going
/// nowhere does not hold up a small result.
pub fn retyping_budget(normal: &Term, budget: &Budget) -> Budget {
    budget.capped(&[Limit::Search], normal.size().saturating_mul(100).saturating_add(10_000))
}

pub enum ResultType {
    /// It has the type of the term that it came from.
    Kept,
    /// That type was not found for it, and this one was.
    Changed(CheckedType),
    /// No type was found; where it is certain, there is none.
    Lost { is_certain: bool },
    /// A limit ended the search.
    Unchecked,
}

/// Whether subject reduction holds exactly in the calculus, as long as it is not changed.
pub fn keeps_types(calculus: Calculus) -> bool {
    AlgebraicSystem::of(calculus).is_none_or(AlgebraicSystem::keeps_types)
}

/// Whether every reduct is sure to have the type of its term.
pub fn is_type_kept(rules: &RuleSet, env: Env) -> bool {
    keeps_types(rules.calculus()) && rules.is_standard() && env.scope.switches().are_all_on()
}

/// The normal form as it may be printed, and what is known of its type. It loses its annotations
/// if they do not fit, since reduction does not instantiate their type variables.
pub fn type_result(
    before: &Checked,
    normal: &Term,
    rules: &RuleSet,
    env: Env,
) -> Result<(Term, ResultType), Diagnostic> {
    let is_sure = is_type_kept(rules, env);
    let plain = has_hints(normal).then(|| without_hints(normal));
    if plain.is_none() && (is_sure || before.typing().term.same_as_written(normal)) {
        return Ok((normal.clone(), ResultType::Kept));
    }
    let budget = &retyping_budget(normal, env.budget);
    let derive = |term: &Term, goal: Option<&Type>| {
        let context = before.typing().context.clone();
        let query = Query { context, term: term.clone(), goal: goal.cloned() };
        let system = type_system(rules.calculus()).filter(|_| term.size() <= LARGEST_RETYPED);
        let typed = system.map(|system| system.derive(&query, Env { budget, ..env }));
        env.budget.proceed().map(|()| match typed {
            Some(Ok(typed)) => Ok(typed.checked.ty()),
            Some(Err(untyped)) => Err(untyped.diagnostic.cause),
            None => Err(Cause::Stopped),
        })
    };
    let ty = Some(&before.typing().ty);
    let mut kept = derive(normal, ty)?;
    let term = plain.filter(|_| kept.is_err());
    if let Some(plain) = term.as_ref().filter(|_| !is_sure) {
        kept = derive(plain, ty)?;
    }
    let term = term.unwrap_or_else(|| normal.clone());
    let result = match kept {
        _ if is_sure => ResultType::Kept,
        Ok(_) => ResultType::Kept,
        Err(Cause::NotFound | Cause::Stopped)
            if followed_to_the_end(before, &term, rules, env)? =>
        {
            ResultType::Kept
        }
        Err(Cause::Stopped) => ResultType::Unchecked,
        Err(_) => match derive(&term, None)? {
            Ok(ty) => ResultType::Changed(ty),
            Err(cause) => ResultType::Lost { is_certain: cause == Cause::Underivable },
        },
    };
    Ok((term, result))
}

/// Whether the default steps carry the derivation to this normal form, at the same type.
pub fn followed_to_the_end(
    before: &Checked,
    normal: &Term,
    rules: &RuleSet,
    env: Env,
) -> Result<bool, Diagnostic> {
    let Some(algebra) = AlgebraicSystem::of(rules.calculus()) else { return Ok(false) };
    let (mut checked, mut symbols) = (before.clone(), 0);
    while symbols <= FOLLOWED {
        let Typing { term, ty, .. } = checked.typing();
        symbols += term.size();
        let followed = match rules.default_step(term, env.budget) {
            Ok(None) => return Ok(term == normal && algebra.equivalent(ty, &before.typing().ty)),
            Ok(Some(step)) => {
                step.outcomes.first().map(|to| algebra.follow(&checked, &step, &to.term, env))
            }
            Err(_) => None,
        };
        let Some(Ok(followed)) = followed else { break };
        checked = followed.checked;
    }
    env.budget.proceed()?;
    Ok(false)
}

/// Whether the binder's annotation only guides the search.
fn is_hinted(binder: &Binder) -> bool {
    binder.written_type().is_some() && binder.annotation.domain().is_none()
}

fn has_hints(term: &Term) -> bool {
    matches!(term.kind(), Kind::Lambda(binder, _) if is_hinted(binder))
        || term.children().into_iter().any(|child| deep(|| has_hints(child)))
}

fn without_hints(term: &Term) -> Term {
    match term.kind() {
        Kind::Lambda(binder, body) if is_hinted(binder) => {
            Term::lambda(binder.name.clone(), Annotation::None, deep(|| without_hints(body)))
        }
        _ => term.map_children(without_hints),
    }
}
