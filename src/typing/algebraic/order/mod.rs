//! The search for chains between types: those of `forall_i` and `forall_e`, and Vectorial's ⊑. It
//! builds a derivation of `T ≼ R`, which the kernel checks and reads as a chain.
//!
//! The papers leave the context of a chain open, which would relate all types. Here a chain never
//! generalises a variable that is free in its first type.

mod below;
mod builder;
mod matching;
mod quantifiers;
mod refusal;
mod witness;

use rustc_hash::FxHashSet;

use super::{AlgebraicSystem, is_unit};
use crate::kernel::CheckedChain;
use crate::lang::diagnostic::Diagnostic;
use crate::lang::proof::Derivation;
use crate::lang::term::{Name, Type, TypeVariable};
use crate::typing::Env;
use builder::ChainBuilder;
pub use matching::Matcher;

/// A derivation of `T ≼ R`, or none where no way was found.
type Sought = Result<Option<Derivation>, Diagnostic>;

/// The order on the types of one system.
#[derive(Clone, Copy)]
pub struct Order<'a> {
    algebra: &'a AlgebraicSystem,
    env: Env<'a>,
    reduct: Option<&'a Derivation>,
}

/// One search for a chain.
struct ChainSearch<'a> {
    order: Order<'a>,
    matcher: Matcher<'a>,
    /// The type variables of the two ends, which no link may generalise.
    fixed: FxHashSet<Name>,
}

impl<'a> Order<'a> {
    pub fn new(algebra: &'a AlgebraicSystem, env: Env<'a>) -> Order<'a> {
        Order { algebra, env, reduct: None }
    }

    /// For the types before and after a step, which may have kept one of two types of a subterm.
    pub fn after_step(self, reduct: &'a Derivation) -> Order<'a> {
        Order { reduct: Some(reduct), ..self }
    }

    pub fn chain(self, from: &Type, to: &Type) -> Result<CheckedChain, Diagnostic> {
        self.env.kernel(self.algebra.calculus).chain(&self.derive(from, to)?, self.env.budget)
    }

    pub fn derive(self, from: &Type, to: &Type) -> Result<Derivation, Diagnostic> {
        let fixed = [from, to].into_iter().flat_map(Type::free_variables).map(|own| own.name);
        let matcher = Matcher::new(self.algebra, self.env.budget);
        let search = ChainSearch { order: self, matcher, fixed: fixed.collect() };
        search.between(from, to, &[])?.ok_or_else(|| self.refusal(from, to))
    }
}

impl<'a> ChainSearch<'a> {
    /// `enclosing` are the variables of the ∀ that the chain has gone under.
    fn between(&self, from: &Type, to: &Type, enclosing: &[TypeVariable]) -> Sought {
        self.matcher.spend()?;
        if let Ok(proof) = self.builder(from).finished(to) {
            return Ok(Some(proof));
        }
        if !self.order.algebra.has_order() {
            return self.quantified(from, to, enclosing);
        }
        let (lower, upper) = (self.order.algebra.normal(from), self.order.algebra.normal(to));
        if !(is_unit(&lower) && is_unit(&upper)) {
            let whole = self.quantified(from, to, enclosing)?;
            return if whole.is_some() { Ok(whole) } else { self.by_summands(from, to, enclosing) };
        }
        let Some(proof) = self.congruence(&lower, &upper, enclosing)? else {
            return self.quantified(from, to, enclosing);
        };
        let mut chain = self.builder(from);
        chain.extend(proof)?;
        Ok(Some(chain.finished(to)?))
    }

    fn builder(&self, start: &Type) -> ChainBuilder<'a> {
        ChainBuilder::new(self.order.algebra, start)
    }

    /// A variable like `hint` that is new to the chain and to the assumptions.
    fn fresh(&self, hint: &TypeVariable, enclosing: &[TypeVariable]) -> TypeVariable {
        let is_taken = |name: &Name| {
            self.fixed.contains(name)
                || self.order.env.scope.has_type_name(name)
                || enclosing.iter().any(|own| own.name == *name)
        };
        TypeVariable { name: hint.name.avoiding(is_taken), sort: hint.sort }
    }
}
