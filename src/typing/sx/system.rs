//! Lambda-SX as a type system.

use super::{chain, present, search, subtyping};
use crate::kernel::sx::types;
use crate::kernel::{Checked, CheckedChain};
use crate::lang::calculus::Calculus;
use crate::lang::diagnostic::{Cause, Diagnostic, text};
use crate::lang::proof::{Derivation, Query};
use crate::lang::term::{Term, Type};
use crate::reduce::rewrite::Step;
use crate::typing::{Env, Followed, TypeSystem, Typed, Untyped, View};

pub struct LambdaSx;

impl LambdaSx {
    /// A derivation of `lower ≼ upper`, or why there is none.
    pub(super) fn order(&self, lower: &Type, upper: &Type) -> Result<Derivation, Diagnostic> {
        self.check_type(lower)?;
        self.check_type(upper)?;
        if let Some(reason) = subtyping::why_not(lower, upper) {
            let message = text![lower, " is not a subtype of ", upper];
            return Err(Diagnostic::new(Cause::Underivable, message).note(reason));
        }
        Ok(chain::prove(lower, upper))
    }
}

impl TypeSystem for LambdaSx {
    fn calculus(&self) -> Calculus {
        Calculus::Sx
    }

    fn check_type(&self, ty: &Type) -> Result<(), Diagnostic> {
        Ok(types::check_type(ty)?)
    }

    fn check_assumption(&self, ty: &Type) -> Result<(), Diagnostic> {
        Ok(types::check_qubits(ty)?)
    }

    fn derive(&self, query: &Query, env: Env) -> Result<Typed, Untyped> {
        query.goal.iter().try_for_each(types::check_type)?;
        query.context.entries().iter().try_for_each(|(_, ty)| types::check_qubits(ty))?;
        let found = search::derive(query, env)?;
        Ok(Typed {
            checked: env.kernel(Calculus::Sx).check(found.derivation)?,
            warnings: Vec::new(),
        })
    }

    fn follow(
        &self,
        before: &Checked,
        step: &Step,
        reduct: &Term,
        env: Env,
    ) -> Result<Followed, Diagnostic> {
        let typing = before.typing();
        let derive = |term: Term| {
            let query = Query { term, ..typing.clone().into() };
            self.derive(&query, env).map_err(|untyped| untyped.diagnostic)
        };
        // An ascription or a declared type may say less than the step has just relied on.
        let typed =
            derive(reduct.clone()).or_else(|_| derive(reduct.plain())).map_err(|failure| {
                if failure.cause == Cause::Stopped {
                    return failure;
                }
                let message = match failure.cause {
                    Cause::Underivable => text![&step.rule, " loses the type ", &typing.ty],
                    _ => text!["no derivation at ", &typing.ty, " was found after ", &step.rule],
                };
                Diagnostic::new(failure.cause, message).note(failure.message.clone())
            })?;
        Ok(Followed { checked: typed.checked, chain: None })
    }

    fn chain(&self, from: &Type, to: &Type, env: Env) -> Result<CheckedChain, Diagnostic> {
        env.kernel(Calculus::Sx).chain(&self.order(from, to)?, env.budget)
    }

    fn written_out(
        &self,
        tree: &Derivation,
        view: View,
        env: Env,
    ) -> Result<Derivation, Diagnostic> {
        present::written_out(tree, view, env)
    }
}
