//! The trusted part: every typing and subtyping rule, and the only maker of what is shown as proved.
//!
//! Anyone may build a plain [`Derivation`](crate::lang::proof::Derivation). A [`Kernel`] turns one
//! into a [`Checked`] typing, a [`CheckedChain`] or a [`ShownTree`], whose fields are private.

pub mod algebraic;
#[allow(dead_code)]
mod chain;
#[allow(dead_code)]
mod check;
mod rule;
pub mod sx;
#[allow(dead_code)]
mod tree;

pub use chain::CheckedChain;
pub use check::{Checked, Kernel, ProofStatus, Rejection};
pub use rule::TypingRule;
pub use tree::{ShownTree, View};
