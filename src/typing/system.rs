//! What every type system offers.

use crate::base::limit::Budget;
use crate::kernel::{Checked, CheckedChain, Kernel, ProofStatus, ShownTree, View};
use crate::lang::calculus::Calculus;
use crate::lang::diagnostic::{Cause, Diagnostic};
use crate::lang::proof::{Derivation, Judgement, Query};
use crate::lang::rule::{DEF, Rule};
use crate::lang::scalar::InexactFlag;
use crate::lang::switch::Switches;
use crate::lang::term::{Term, Type};
use crate::reduce::rewrite::Step;
use crate::syntax::scope::Scope;

/// Where work happens: the declarations in force, and the bounds on it.
#[derive(Clone, Copy)]
pub struct Env<'a> {
    pub scope: &'a Scope,
    pub budget: &'a Budget,
}

impl Env<'_> {
    /// The switches of the scope hold for its own calculus only.
    pub fn kernel(self, calculus: Calculus) -> Kernel {
        match calculus == self.scope.calculus() {
            true => Kernel::new(calculus, self.scope.switches()),
            false => Kernel::new(calculus, &Switches::default()),
        }
    }
}

pub trait TypeSystem: Sync {
    fn calculus(&self) -> Calculus;

    /// Its typing rules, then those of its order on types, as the paper lists them.
    fn rules(&self) -> Vec<Rule> {
        let kernel = Kernel::new(self.calculus(), &Switches::default());
        kernel.rules().iter().map(|rule| (&rule.card).into()).collect()
    }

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
    fn chain(&self, from: &Type, to: &Type, env: Env) -> Result<CheckedChain, Diagnostic>;

    /// Refuses an exact judgement that only a tolerance leads to, as from `2·U` by way of `≈2·U`
    /// to `(2 + 10⁻¹¹)·U`. It stands where the search derives it from its exact parts alone.
    fn confirm(
        &self,
        judgement: &Judgement,
        status: ProofStatus,
        env: Env,
    ) -> Result<(), Diagnostic> {
        if status != ProofStatus::Approximate || !judgement.is_exact() {
            return Ok(());
        }
        let again = match judgement {
            Judgement::Subtyping(from, to) => self.chain(from, to, env).map(drop),
            Judgement::Typing(typing) => {
                let query = exactly_annotated(&typing.clone().into());
                self.derive(&query, env).map(drop).map_err(|untyped| untyped.diagnostic)
            }
        };
        again.map_err(|reason| {
            let message = match reason.cause {
                Cause::Underivable => "this judgement is exact, and only rounding leads to it",
                Cause::NotFound => "this judgement is exact, and was derived only by rounding",
                _ => return reason.unplaced(),
            };
            Diagnostic::new(reason.cause, message).note(reason.message.clone())
        })
    }

    /// [`derive`](Self::derive), and then [`confirm`](Self::confirm). Where approximate annotations
    /// have led the search astray, the term is typed without them.
    fn derive_confirmed(&self, query: &Query, env: Env) -> Result<Typed, Untyped> {
        let confirm = |typed: Typed| -> Result<Typed, Untyped> {
            self.confirm(typed.checked.derivation().conclusion(), typed.checked.status(), env)?;
            Ok(typed)
        };
        let inexact = InexactFlag::lowered();
        let refusal = match self.derive(query, env).map(confirm) {
            Ok(Err(refusal)) => refusal,
            Err(miss) if miss.diagnostic.cause == Cause::NotFound && inexact.is_raised() => miss,
            settled => return settled?,
        };
        self.derive(&exactly_annotated(query), env).and_then(confirm).or(Err(refusal))
    }

    /// The same derivation with the steps that this view asks for, before anything is folded.
    fn written_out(
        &self,
        tree: &Derivation,
        view: View,
        env: Env,
    ) -> Result<Derivation, Diagnostic>;

    /// A derivation, or an attempt at one, with as much detail as the reader asked for.
    fn present(&self, tree: &Derivation, view: View, env: Env) -> Result<ShownTree, Diagnostic> {
        let kernel = env.kernel(self.calculus());
        let mut written = self.written_out(tree, view, env)?;
        if let ([body], true) = (tree.premises(), tree.is_by(&DEF) && !view.expand) {
            let body = self.written_out(body, view, env)?;
            written = written.rebuilt(written.conclusion().clone(), vec![body]);
        }
        if kernel.verify(tree).is_ok() {
            kernel.verify(&written)?;
        }
        Ok(kernel.show(&written, view))
    }
}

fn exactly_annotated(query: &Query) -> Query {
    Query { term: query.term.annotated_where(Type::is_exact), ..query.clone() }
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
    pub chain: Option<CheckedChain>,
}
