//! Subject reduction, as a program: the derivation of a term becomes one of its reduct.
//!
//! The derivation is taken apart along the path to the redex ([`generation`]), the redex is
//! contracted ([`redex`], with the substitution lemmas of [`replay`]), and the nodes above it are
//! built again. The search is asked only where a system's theorem fails as its paper states it.

mod generation;
mod loss;
mod redex;
mod replay;
mod shares;

use std::cell::Cell;

use super::order::Order;
use super::{
    AlgebraicSystem, Built, Inference, SumTyping, Violation, added_variable, inference, restated,
    search, type_weight, typing,
};
use crate::base::limit::Budget;
use crate::base::stack::deep;
use crate::kernel::Checked;
use crate::lang::diagnostic::{Cause, Diagnostic, Text};
use crate::lang::proof::{Context, Derivation, Query};
use crate::lang::rule::Rule;
use crate::lang::term::{Kind, Path, Term, Type};
use crate::reduce::rewrite::Step;
use crate::typing::{Env, Followed};

/// Transforms the derivations of one system.
#[derive(Clone, Copy)]
struct Transformer<'a> {
    algebra: &'a AlgebraicSystem,
    budget: &'a Budget,
}

pub fn follow(
    algebra: &AlgebraicSystem,
    before: &Checked,
    step: &Step,
    reduct: &Term,
    env: Env,
) -> Result<Followed, Diagnostic> {
    let reason = match transformed(algebra, before, step, reduct, env) {
        Ok(Some(followed)) => return Ok(followed),
        Ok(None) => loss::slip(algebra, &step.rule).map(Text::from),
        // The proof needs a typing rule that is switched off.
        Err(refusal) if refusal.is_verdict() => Some(refusal.message.clone()),
        Err(other) => return Err(other),
    };
    let (ty, context) = (&before.typing().ty, &before.typing().context);
    let derive = |term: &Term, goal: Option<&Type>| {
        let query = Query { context: context.clone(), term: term.clone(), goal: goal.cloned() };
        match search::derive(algebra, &query, env) {
            Err(untyped) if !untyped.diagnostic.is_verdict() => Err(untyped.diagnostic),
            derived => Ok(derived.map_err(|untyped| untyped.diagnostic.cause)),
        }
    };
    let mut found = None;
    for goal in [Some(ty), None] {
        let Ok(typed) = derive(reduct, goal)? else { continue };
        found = Some(typed.checked.typing().ty.clone());
        if let Some(followed) = related(algebra, typed.checked, ty, env)? {
            return Ok(followed);
        }
    }
    // A "no" respects annotations, and reduction may have left some that no longer fit.
    let is_exact = !algebra.has_order() && algebra.family != SumTyping::Structured;
    let weights = search::written_weight(reduct).zip(type_weight(ty).ok());
    let is_certain = algebra.applies_sums() && weights.is_some_and(|(own, wanted)| own != wanted)
        || derive(&reduct.erased(), is_exact.then_some(ty))?.err() == Some(Cause::Underivable);
    let mut problem = loss::lost(&step.rule, (ty, found.as_ref()), is_certain);
    problem.notes.extend(reason);
    Err(problem)
}

/// The derivation that the proof of subject reduction gives, where that proof goes through.
pub fn transformed(
    algebra: &AlgebraicSystem,
    before: &Checked,
    step: &Step,
    reduct: &Term,
    env: Env,
) -> Result<Option<Followed>, Diagnostic> {
    // The proof has no case for a rule of the user's.
    if matches!(step.rule, Rule::Written(_)) {
        return Ok(None);
    }
    let derivation =
        match (Transformer { algebra, budget: env.budget }).reduced(before, step, reduct) {
            Ok(derivation) => derivation,
            Err(Violation::Stopped(stop)) => return Err(stop.into()),
            Err(_) => return Ok(None),
        };
    related(algebra, env.kernel(algebra.calculus).check(derivation)?, &before.typing().ty, env)
}

/// The derivation in a context that holds all the variables that it uses.
pub fn weakened(
    algebra: &AlgebraicSystem,
    node: &Derivation,
    context: &Context,
    budget: &Budget,
) -> Built {
    Transformer { algebra, budget }.weakened(node, context)
}

/// The reduct's derivation, where its type is what the system promises after `before`.
fn related(
    algebra: &AlgebraicSystem,
    checked: Checked,
    before: &Type,
    env: Env,
) -> Result<Option<Followed>, Diagnostic> {
    let after = &checked.typing().ty;
    if algebra.with_equivalence().equivalent(after, before) {
        return Ok(Some(Followed { checked, chain: None }));
    }
    if !algebra.has_order() {
        return Ok(None);
    }
    let lowered = algebra.converted(checked.derivation().clone(), &algebra.normal(after))?;
    let checked = env.kernel(algebra.calculus).check(lowered)?;
    let order = Order::new(algebra, env).after_step(checked.derivation());
    match order.chain(&checked.typing().ty, before) {
        Ok(chain) => Ok(Some(Followed { checked, chain: Some(chain) })),
        Err(refusal) if refusal.is_verdict() => Ok(None),
        Err(other) => Err(other),
    }
}

impl Transformer<'_> {
    fn reduced(self, before: &Checked, step: &Step, reduct: &Term) -> Built {
        let term = &before.typing().term;
        let paths: Option<Vec<Path>> =
            step.redex.iter().map(|path| bare_path(term, path)).collect();
        let derivation = match paths.as_deref() {
            Some([path]) => self.within(before.derivation(), path, &|redex| {
                self.each_case(redex, |core| self.contracted(&step.rule, core))
            }),
            Some([first, second]) => {
                let shared =
                    first.iter().zip(second).take_while(|(one, other)| one == other).count();
                let ((path, first), (_, second)) =
                    (first.split_at(shared), second.split_at(shared));
                self.within(before.derivation(), path, &|sum| {
                    self.factorised(&step.rule, sum, first, second)
                })
            }
            _ => Err(Violation::Malformed),
        }?;
        restated(&self.kept(self.fitted(&derivation, reduct)?, before.derivation())?, reduct)
    }

    /// The derivation with the one at the end of a path transformed.
    fn within(
        self,
        node: &Derivation,
        path: &[u8],
        transform: &dyn Fn(&Derivation) -> Built,
    ) -> Built {
        let Some((&position, rest)) = path.split_first() else {
            return self.kept(transform(node)?, node);
        };
        let is_changed = Cell::new(false);
        let rebuilt = self.each_case(node, |core| {
            // Each premise of an `S` types the one child of the term.
            let is_shared = inference(core) == Some(Inference::Combine);
            self.over_premises(core, |index, premise| {
                if index != usize::from(position) && !is_shared {
                    return Ok(premise.clone());
                }
                let new = deep(|| self.within(premise, rest, transform))?;
                is_changed.set(is_changed.get() || typing(&new)?.ty != typing(premise)?.ty);
                Ok(new)
            })
        })?;
        // Comparing a changed type at every `+` of a long sum would take quadratic time.
        if is_changed.get() { Ok(rebuilt) } else { self.kept(rebuilt, node) }
    }

    /// The derivation of an equal term, with every sum in the order and grouping of `target`.
    fn fitted(self, node: &Derivation, target: &Term) -> Built {
        if typing(node)?.term.same_as_written(target) {
            return Ok(node.clone());
        }
        let target = target.bare();
        if let Kind::Sum(..) = target.kind() {
            let mut summands = Vec::new();
            self.flatten(node, &mut summands)?;
            return self.kept(self.assembled(&mut summands, target)?, node);
        }
        let changed = self.each_case(node, |core| {
            self.over_premises(core, |index, premise| {
                let children = target.children();
                let child = children.get(index).or(children.first()).ok_or(Violation::WrongTerm)?;
                let child = match target.kind() {
                    Kind::Lambda(..) => {
                        child.opened(added_variable(typing(core)?, typing(premise)?)?.0)
                    }
                    _ => (*child).clone(),
                };
                deep(|| self.fitted(premise, &child))
            })
        })?;
        self.kept(changed, node)
    }

    fn flatten(self, node: &Derivation, summands: &mut Vec<Derivation>) -> Result<(), Violation> {
        if !matches!(typing(node)?.term.bare().kind(), Kind::Sum(..)) {
            summands.push(node.clone());
            return Ok(());
        }
        self.halves(node)?.iter().try_for_each(|half| deep(|| self.flatten(half, summands)))
    }

    fn assembled(self, summands: &mut Vec<Derivation>, target: &Term) -> Built {
        if let Kind::Sum(left, right) = target.bare().kind() {
            let mut half = |term| deep(|| self.assembled(summands, term));
            return self.algebra.sum(half(left)?, half(right)?);
        }
        let is_target = |summand: &Derivation| typing(summand).is_ok_and(|own| own.term == *target);
        let position = summands.iter().position(is_target).ok_or(Violation::WrongTerm)?;
        self.fitted(&summands.remove(position), target)
    }

    /// The new derivation at the type of the old one, where an `equiv` leads there.
    fn kept(self, new: Derivation, old: &Derivation) -> Built {
        Ok(self.algebra.converted(new.clone(), &typing(old)?.ty).unwrap_or(new))
    }
}

/// A path with the ascriptions left out, as they are in a derivation.
fn bare_path(mut term: &Term, path: &[u8]) -> Option<Path> {
    let mut bare = Path::new();
    for &position in path {
        if !matches!(term.kind(), Kind::Ascribed(..)) {
            bare.push(position);
        }
        term = term.at(&[position])?;
    }
    Some(bare)
}
