//! What each row of the table offers as a type system.

use super::order::Order;
use super::{AlgebraicSystem, present, preservation, search};
use crate::lang::diagnostic::Diagnostic;
use crate::lang::proof::{Chain, Checked, Derivation, Kernel, Query};
use crate::lang::rule::Rule;
use crate::lang::term::{Term, Type};
use crate::reduce::rewrite::Step;
use crate::typing::{Env, Followed, TypeSystem, Typed, Untyped, View};

impl TypeSystem for AlgebraicSystem {
    fn rules(&self) -> Vec<Rule> {
        self.cards().iter().map(|card| Rule::from(*card)).collect()
    }

    fn kernel(&self) -> &dyn Kernel {
        self
    }

    fn check_type(&self, ty: &Type) -> Result<(), Diagnostic> {
        self.require_type(ty).map_err(Diagnostic::input)
    }

    fn check_assumption(&self, ty: &Type) -> Result<(), Diagnostic> {
        self.require_assumption(ty).map_err(Diagnostic::input)
    }

    fn derive(&self, query: &Query, env: Env) -> Result<Typed, Untyped> {
        let typed = search::derive(self.calculus, query, env)?;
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

    fn chain(&self, from: &Type, to: &Type, env: Env) -> Result<Chain, Diagnostic> {
        Order::new(self, env).chain(from, to)
    }

    fn present(&self, tree: &Derivation, view: View, env: Env) -> Result<Derivation, Diagnostic> {
        Ok(present::present(tree, view, env)?)
    }
}
