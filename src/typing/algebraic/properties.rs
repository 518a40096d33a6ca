//! What sets the eight systems apart, for the searches and the theorems to ask.

use super::kernel::{EQUIV_BARYCENTRIC, EQUIV_SCALAR};
use super::{AlgebraicSystem, SumTyping};
use crate::kernel::TypingRule;
use crate::lang::calculus::{Calculus, Form};

impl AlgebraicSystem {
    /// Whether `0·U ≡ 0` for every `U`.
    pub fn forgets_zero(&self) -> bool {
        self.lists(&EQUIV_SCALAR)
    }

    /// Whether no scalar may stand in a context, an instance or the final type.
    pub fn is_barycentric(&self) -> bool {
        self.lists(&EQUIV_BARYCENTRIC)
    }

    /// Whether a step may lower a type along ⊑.
    pub fn has_order(&self) -> bool {
        self.calculus.has_below()
    }

    /// Whether types are sums without scalars. `forall_i` and `forall_e` then act on unit types only.
    pub fn is_additive(&self) -> bool {
        matches!(self.family, SumTyping::Additive | SumTyping::Structured)
    }

    /// Whether every step keeps the type exactly. Pairs come with η, which does not.
    pub fn keeps_types(&self) -> bool {
        let has_eta = self.calculus.has(Form::Pair);
        !(self.forgets_zero()
            || self.has_order()
            || self.family == SumTyping::Structured
            || has_eta)
    }

    /// The system up to whose equivalence a step keeps the type. Add_str has none of its own.
    pub fn with_equivalence(&self) -> &AlgebraicSystem {
        let additive = AlgebraicSystem::of(Calculus::Additive);
        additive.filter(|_| self.family == SumTyping::Structured).unwrap_or(self)
    }

    fn lists(&self, rule: &TypingRule) -> bool {
        self.rules().iter().any(|own| std::ptr::eq(*own, rule))
    }
}
