//! What each row of the table offers as a type system.

use super::order::Order;
use super::{Algebra, follow, present, search};
use crate::calculus::{Followed, Setting, TypeSystem, Typed, Untyped, View};
use crate::diagnostic::Diagnostic;
use crate::proof::{Chain, Checked, Derivation, Kernel, Query};
use crate::rewrite::Step;
use crate::rule::Rule;
use crate::term::{Term, Type};

impl TypeSystem for Algebra {
    fn rules(&self) -> Vec<&'static Rule> {
        self.cards().to_vec()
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

    fn derive(&self, query: &Query, setting: Setting) -> Result<Typed, Untyped> {
        let typed = search::derive(self.calculus, query, setting)?;
        self.require_final(&typed.checked.typing().ty)?;
        Ok(typed)
    }

    fn follow(
        &self,
        before: &Checked,
        step: &Step,
        reduct: &Term,
        setting: Setting,
    ) -> Result<Followed, Diagnostic> {
        follow::follow(self, before, step, reduct, setting)
    }

    fn chain(&self, from: &Type, to: &Type, setting: Setting) -> Result<Chain, Diagnostic> {
        Order::new(self, setting).chain(from, to)
    }

    fn present(
        &self,
        tree: &Derivation,
        view: View,
        setting: Setting,
    ) -> Result<Derivation, Diagnostic> {
        Ok(present::present(tree, view, setting)?)
    }
}
