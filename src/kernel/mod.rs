//! The trusted part: every typing and subtyping rule, and the only maker of what is shown as proved.
//!
//! Anyone may build a plain [`Derivation`]. Only a [`Kernel`] makes something [`Judged`] of it.

pub mod algebraic;
mod chain;
mod check;
mod rule;
pub mod sx;
#[cfg(test)]
mod tests;
mod tree;

pub use check::Kernel;
pub use rule::TypingRule;
pub use tree::View;

use crate::lang::calculus::Calculus;
use crate::lang::proof::{Chain, Derivation, Typing};
use crate::lang::term::Type;

/// What the kernel of one calculus has looked at, with its finding. No other module can make or
/// change one.
#[derive(Clone, Debug)]
pub struct Judged<T> {
    value: T,
    calculus: Calculus,
    status: ProofStatus,
}

/// A derivation, every node of which has passed, and the typing that it concludes.
pub type Checked = Judged<(Derivation, Typing)>;
/// The type that such a derivation gives its term.
pub type CheckedType = Judged<Type>;
pub type CheckedChain = Judged<Chain>;
/// A tree as the reader sees it. Only this may be an attempt.
pub type ShownTree = Judged<Derivation>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ProofStatus {
    /// Every node is an instance of its rule.
    Checked,
    /// The same, but with rounded scalars, which compare within a tolerance. That is no proof.
    Approximate,
    /// It has an open goal or a step that fails.
    Attempt,
}

impl Kernel {
    fn judged<T>(self, value: T, status: ProofStatus) -> Judged<T> {
        Judged { value, calculus: self.calculus, status }
    }
}

impl<T> Judged<T> {
    pub fn calculus(&self) -> Calculus {
        self.calculus
    }

    pub fn status(&self) -> ProofStatus {
        self.status
    }
}

impl<T> std::ops::Deref for Judged<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

impl Checked {
    pub fn derivation(&self) -> &Derivation {
        &self.value.0
    }

    pub fn typing(&self) -> &Typing {
        &self.value.1
    }

    pub fn ty(&self) -> CheckedType {
        Judged { value: self.typing().ty.clone(), calculus: self.calculus, status: self.status }
    }
}
