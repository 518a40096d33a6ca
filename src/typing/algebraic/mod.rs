//! The algebraic calculi, which share one term language.
//!
//! Their types and rules are in the kernel. Here `build` makes the nodes that `search` finds,
//! `preservation` carries through a step and `translate` maps elsewhere; `order` finds chains.

mod build;
mod inference;
mod matrix;
mod order;
mod present;
mod preservation;
mod properties;
mod search;
mod system;
mod tactics;
#[cfg(test)]
mod tests;
mod translate;
mod weight;

use crate::kernel::algebraic::{self as kernel, combination, conclusions};
pub use crate::kernel::algebraic::{AlgebraicSystem, SumTyping};
use crate::lang::violation::Violation;
use build::quantified;
pub use build::{ArgumentSummand, Built, inference, restated};
pub use inference::Inference;
use inference::is_base_term;
use kernel::added_variable;
use kernel::grammar::is_unit;
pub use kernel::typing;
pub use matrix::matrix_of;
pub use translate::translate;
pub use weight::{term_weight, type_weight};
