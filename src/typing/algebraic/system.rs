//! What each row of the table offers as a type system.

use super::order::Order;
use super::{AlgebraicSystem, Inference, inference, present, preservation, search};
use crate::kernel::{Checked, CheckedChain};
use crate::lang::calculus::Calculus;
use crate::lang::diagnostic::Diagnostic;
use crate::lang::proof::{Derivation, Query};
use crate::lang::term::{Kind, Term, Type};
use crate::reduce::rewrite::Step;
use crate::typing::{Env, Followed, TypeSystem, Typed, Untyped, View};

impl TypeSystem for AlgebraicSystem {
    fn calculus(&self) -> Calculus {
        self.calculus
    }

    fn check_type(&self, ty: &Type) -> Result<(), Diagnostic> {
        self.require_type(ty).map_err(Diagnostic::input)
    }

    fn check_assumption(&self, ty: &Type) -> Result<(), Diagnostic> {
        self.require_assumption(ty).map_err(Diagnostic::input)
    }

    fn derive(&self, query: &Query, env: Env) -> Result<Typed, Untyped> {
        let typed = search::derive(self, query, env)
            .or_else(|refusal| self.untidied(query, env).ok_or(refusal))?;
        self.require_final(&typed.checked.typing().ty)?;
        Ok(typed)
    }

    fn follow(
        &self,
        before: &Checked,
        step: &Step,
        reduct: &Term,
        env: Env,
    ) -> Result<Followed, Diagnostic> {
        preservation::follow(self, before, step, reduct, env)
    }

    fn chain(&self, from: &Type, to: &Type, env: Env) -> Result<CheckedChain, Diagnostic> {
        Order::new(self, env).chain(from, to)
    }

    fn written_out(
        &self,
        tree: &Derivation,
        view: View,
        env: Env,
    ) -> Result<Derivation, Diagnostic> {
        Ok(present::written_out(tree, view, env)?)
    }
}

impl AlgebraicSystem {
    /// The search ends by generalising a type and bringing it to normal form. Where no type is
    /// asked for and the rules for that are switched off, the type from before will do.
    fn untidied(&self, query: &Query, env: Env) -> Option<Typed> {
        let switches = env.scope.switches();
        if switches.are_all_on()
            || query.goal.is_some()
            || matches!(query.term.kind(), Kind::Ascribed(..))
        {
            return None;
        }
        let mut scope = env.scope.clone();
        switches.off().for_each(|id| scope.switch(id, true));
        let found = search::derive(self, query, Env { scope: &scope, ..env }).ok()?;
        let mut steps = std::iter::successors(Some(found.checked.derivation()), |step| {
            let tidies =
                matches!(inference(step), Some(Inference::Equivalence | Inference::ForallIntro));
            step.premises().first().filter(|_| tidies)
        });
        let checked = steps.find_map(|step| env.kernel(self.calculus).check(step.clone()).ok())?;
        Some(Typed { checked, warnings: found.warnings })
    }
}
