//! What every type system offers.

use crate::base::limit::Budget;
use crate::lang::diagnostic::Diagnostic;
use crate::lang::proof::{Chain, Checked, Derivation, Kernel, Query};
use crate::lang::rule::Rule;
use crate::lang::term::{Term, Type};
use crate::reduce::rewrite::Step;
use crate::syntax::scope::Scope;

/// Where work happens: the declarations in force, and the bounds on it.
#[derive(Clone, Copy)]
pub struct Env<'a> {
    pub scope: &'a Scope,
    pub budget: &'a Budget,
}

pub trait TypeSystem: Sync {
    /// Its typing rules, then those of its order on types, as the paper lists them.
    fn rules(&self) -> Vec<Rule>;

    fn kernel(&self) -> &dyn Kernel;

    /// Refuses what is no type of this system.
    fn check_type(&self, ty: &Type) -> Result<(), Diagnostic>;

    /// Refuses a type that no context may hold.
    fn check_assumption(&self, ty: &Type) -> Result<(), Diagnostic>;

    /// A derivation at the query's goal, or at the best type found where it has none.
    fn derive(&self, query: &Query, env: Env) -> Result<Typed, Untyped>;

    /// A derivation for one outcome of a step from the term that `before` types, at the same type
    /// wherever the system keeps it. Its term equals `reduct`, with any ascription that it needs.
    fn follow(
        &self,
        before: &Checked,
        step: &Step,
        reduct: &Term,
        env: Env,
    ) -> Result<Followed, Diagnostic>;

    /// A checked chain from one type to the other, or why there is none.
    fn chain(&self, from: &Type, to: &Type, env: Env) -> Result<Chain, Diagnostic>;

    /// A derivation, or an attempt at one, with as much detail as the reader asked for.
    fn present(&self, tree: &Derivation, view: View, env: Env) -> Result<Derivation, Diagnostic>;
}

pub struct Typed {
    pub checked: Checked,
    pub warnings: Vec<Diagnostic>,
}

pub struct Untyped {
    pub diagnostic: Diagnostic,
    /// The tree as far as it goes, down to the premise that fails.
    pub attempt: Option<Derivation>,
}

impl<E: Into<Diagnostic>> From<E> for Untyped {
    fn from(error: E) -> Untyped {
        Untyped { diagnostic: error.into(), attempt: None }
    }
}

pub struct Followed {
    pub checked: Checked,
    /// Where the type changed: the chain from the reduct's type to the one before.
    pub chain: Option<Chain>,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct View {
    /// With weakening, contraction and the proofs of subtyping.
    pub full: bool,
    /// With the derivation of each name's definition.
    pub expand: bool,
}
