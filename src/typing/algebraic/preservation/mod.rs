//! Subject reduction, as a program: the derivation of a term becomes one of its reduct.
//!
//! The derivation is taken apart along the path to the redex ([`generation`]), the redex is
//! contracted ([`redex`], with the substitution lemmas of [`replay`]), and the nodes above it are
//! built again. The search is asked only where a system's theorem fails as its paper states it.

mod generation;
mod redex;
mod replay;
mod shares;

use std::cell::Cell;

use super::build::{Built, inference, restated};
use super::kernel::{added_variable, typing};
use super::order::Order;
use super::violation::Violation;
use super::{AlgebraicSystem, Family, Inference, search};
use crate::base::limit::Budget;
use crate::base::stack::deep;
use crate::kernel::Checked;
use crate::lang::calculus::Calculus;
use crate::lang::diagnostic::{Cause, Diagnostic, text};
use crate::lang::proof::{Context, Derivation, Query};
use crate::lang::term::{Kind, Path, Term, Type};
use crate::reduce::rewrite::Step;
use crate::typing::{Env, Followed};

/// Transforms the derivations of one system.
#[derive(Clone, Copy)]
struct Prover<'a> {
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
    if let Some(followed) = transformed(algebra, before, step, reduct, env)? {
        return Ok(followed);
    }
    let goal = &before.typing().ty;
    let mut found = None;
    for goal_given in [Some(goal.clone()), None] {
        let context = before.typing().context.clone();
        let query = Query { context, term: reduct.clone(), goal: goal_given };
        match search::derive(algebra.calculus, &query, env) {
            Ok(typed) => {
                found = Some(typed.checked.typing().ty.clone());
                if let Some(followed) = related(algebra, typed.checked, goal, env)? {
                    return Ok(followed);
                }
            }
            Err(untyped) if untyped.diagnostic.is_verdict() => {}
            Err(untyped) => return Err(untyped.diagnostic),
        }
    }
    Err(lost(algebra, step, goal, found.as_ref()))
}

/// The derivation that the proof of subject reduction gives, where that proof goes through.
pub fn transformed(
    algebra: &AlgebraicSystem,
    before: &Checked,
    step: &Step,
    reduct: &Term,
    env: Env,
) -> Result<Option<Followed>, Diagnostic> {
    let derivation = match (Prover { algebra, budget: env.budget }).reduced(before, step, reduct) {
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
    Prover { algebra, budget }.weakened(node, context)
}

/// The reduct's derivation, where its type is what the system promises after `before`.
fn related(
    algebra: &AlgebraicSystem,
    checked: Checked,
    before: &Type,
    env: Env,
) -> Result<Option<Followed>, Diagnostic> {
    let after = &checked.typing().ty;
    let is_kept = match AlgebraicSystem::of(Calculus::Additive) {
        Some(additive) if algebra.family == Family::Structured => {
            additive.equivalent(after, before)
        }
        _ => algebra.equivalent(after, before),
    };
    if is_kept {
        return Ok(Some(Followed { checked, chain: None }));
    }
    if algebra.calculus != Calculus::Vectorial {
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

/// Why the step leaves the system's promise, for the systems where that can happen.
fn lost(algebra: &AlgebraicSystem, step: &Step, before: &Type, after: Option<&Type>) -> Diagnostic {
    let reason = match algebra.calculus {
        Calculus::Scalar => {
            "Scalar's `0·U ≡ 0` forgets `U`, so a term of type 0 may be used at a type that its \
             parts never had"
        }
        Calculus::Vectorial => {
            "the step lowers the type of a subterm, and ⊑ does not reach the left of an arrow"
        }
        Calculus::AdditiveStr => {
            "the step changes the tree of a subterm's type, and no rule turns it back into the one \
             that a function expects"
        }
        Calculus::Fpairs if step.rule.id.ends_with("eta") => {
            "in Curry-style System F, an η-expansion can instantiate or generalise a part of a \
             type, which no rule does for the contracted term"
        }
        _ => return Diagnostic::new(Cause::Internal, text![&step.rule, " lost the type ", before]),
    };
    let message = text!["found no derivation that keeps the type ", before, " after ", &step.rule];
    let problem = Diagnostic::new(Cause::NotFound, message).note(reason);
    match after {
        Some(ty) => problem.note(text!["the reduct has the type ", ty]),
        None => problem,
    }
}

impl Prover<'_> {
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
