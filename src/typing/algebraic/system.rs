//! What each row of the table offers as a type system.

use super::order::Order;
use super::{AlgebraicSystem, present, preservation, search};
use crate::kernel::{Checked, CheckedChain};
use crate::lang::calculus::Calculus;
use crate::lang::diagnostic::Diagnostic;
use crate::lang::proof::{Derivation, Query};
use crate::lang::term::{Term, Type};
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
