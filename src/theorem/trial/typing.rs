//! The theorems on the types of a term and of its reducts.

use rustc_hash::FxHashSet;

use super::{Applies, Refutation, Trial, holds};
use crate::kernel::{Checked, View};
use crate::lang::diagnostic::{Cause, text};
use crate::lang::proof::{Derivation, Query};
use crate::lang::rule::Rule;
use crate::lang::term::Type;
use crate::syntax::scope::Scope;
use crate::theorem::reductions::TreeEdge;
use crate::typing::algebraic::AlgebraicSystem;
use crate::typing::result::{
    ResultType, followed_to_the_end, keeps_types, retyping_budget, type_result,
};
use crate::typing::{Env, Followed, TypeSystem, type_system};

impl Trial<'_> {
    /// A term that the search misses has got no further than this.
    pub(super) fn inference(&mut self) -> Applies {
        let (Some(system), Some(checked)) = (type_system(self.calculus), self.derivation(0)) else {
            return Ok(false);
        };
        let view = View { full: true, expand: false };
        let tree = system.present(checked.derivation(), view, self.tester.env)?;
        self.passed.rules.extend(rules_of(&tree));
        Ok(true)
    }

    pub(super) fn preservation(&mut self) -> Applies {
        self.follow_types()?;
        Ok(!self.reductions.links.is_empty() && !self.passed.met_a_slip)
    }

    /// Gives each term of the reductions its derivation, if that has not been done.
    pub(super) fn follow_types(&mut self) -> Result<(), Refutation> {
        let Some(system) = type_system(self.calculus) else { return Ok(()) };
        while let Some(link) = self.reductions.link(self.derivations.len()) {
            let (TreeEdge { from, step, reduct }, ends) = (link, [self.derivations.len()]);
            let Some(before) = self.derivation(*from) else {
                self.derivations.push(None);
                continue;
            };
            let followed = match system.follow(before, step, &reduct.term, self.tester.env) {
                Ok(followed) => followed,
                Err(lost) if lost.is_verdict() && self.is_known_slip(system, before, link) => {
                    self.passed.met_a_slip = true;
                    self.derivations.push(None);
                    continue;
                }
                Err(reason) => return Err(Refutation { reason, ends: ends.into() }),
            };
            let (old, new) = (before.typing(), followed.checked.typing());
            holds(new.term == reduct.term && self.is_kept(&old.ty, &followed), &ends, || {
                text![&step.rule, " turns ", &old.ty, " into ", &new.ty]
            })?;
            let links = followed.chain.iter().flat_map(|chain| &chain.links);
            self.passed.rules.extend(links.map(|link| link.rule.id.to_string()));
            self.passed.rules.extend(rules_of(followed.checked.derivation()));
            self.derivations.push(Some(followed.checked));
        }
        Ok(())
    }

    /// Whether the step loses the type in the calculus as its paper has it.
    fn is_known_slip(&self, system: &dyn TypeSystem, before: &Checked, link: &TreeEdge) -> bool {
        let env = Env { scope: &Scope::new(self.calculus), ..self.tester.env };
        let is_own = matches!(link.step.rule, Rule::Written(_));
        !(self.tester.plan.as_published || keeps_types(self.calculus) || is_own)
            && system.follow(before, &link.step, &link.reduct.term, env).is_err()
    }

    fn is_kept(&self, before: &Type, Followed { checked, chain }: &Followed) -> bool {
        let after = &checked.typing().ty;
        let Some(system) = AlgebraicSystem::of(self.calculus) else { return before == after };
        let same = |one, other| system.with_equivalence().equivalent(one, other);
        let is_lowered = chain.iter().any(|chain| {
            same(&chain.start, after) && chain.links.last().is_some_and(|end| same(&end.ty, before))
        });
        same(before, after) || system.has_order() && is_lowered
    }

    /// Derives the judgement that the prompt would print, taking no theorem on trust.
    pub(super) fn result(&mut self) -> Applies {
        let (rules, env) = (self.tester.rules, self.tester.env);
        let (Some(system), Some(before)) =
            (type_system(self.calculus), self.derivation(0).cloned())
        else {
            return Ok(false);
        };
        for outcome in self.evaluated()? {
            let (term, typed) = type_result(&before, &outcome.term, rules, env)?;
            self.passed.was_noted |= !matches!(typed, ResultType::Kept);
            let ty = match typed {
                ResultType::Kept => before.typing().ty.clone(),
                ResultType::Changed(ty) => (*ty).clone(),
                ResultType::Lost { .. } | ResultType::Unchecked => continue,
            };
            let context = before.typing().context.clone();
            let query = Query { context, term, goal: Some(ty.clone()) };
            let budget = &retyping_budget(&query.term, env.budget);
            let derived = system.derive(&query, Env { budget, ..env });
            // A search that was cut short shows nothing either way.
            let Some(untyped) = derived.err().filter(|it| it.diagnostic.cause != Cause::Stopped)
            else {
                continue;
            };
            let is_missed = untyped.diagnostic.cause == Cause::NotFound;
            if !(is_missed && followed_to_the_end(&before, &query.term, rules, env)?) {
                let printed = text!["the result is printed as ", &query.term, " : ", &ty];
                let ends = self.positions([&outcome.term]);
                return Err(Refutation { reason: untyped.diagnostic.note(printed), ends });
            }
        }
        Ok(true)
    }
}

/// Each node once, however often it is shared.
pub fn nodes(tree: &Derivation) -> impl Iterator<Item = &Derivation> {
    let (mut pending, mut seen) = (vec![tree], FxHashSet::default());
    std::iter::from_fn(move || {
        let node = pending.pop()?;
        pending.extend(node.premises().iter().filter(|own| seen.insert(own.identity())));
        Some(node)
    })
}

fn rules_of(tree: &Derivation) -> impl Iterator<Item = String> {
    let ids: FxHashSet<&str> = nodes(tree).filter_map(|node| Some(&*node.rule()?.id)).collect();
    ids.into_iter().map(str::to_owned)
}
