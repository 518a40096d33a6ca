//! The algebraic calculi, which share one term language.
//!
//! The eight typed ones are rows of one table, [`AlgebraicSystem`]. `grammar` and `combination` hold their
//! types, `conclusions` and `kernel` their rules, and `build` makes the nodes that `search` finds,
//! `preservation` carries through a step, `order` reads as chains and `translate` maps elsewhere.

mod algebra;
mod build;
mod cards;
mod combination;
mod conclusions;
mod grammar;
mod kernel;
mod matrix;
mod order;
mod present;
mod preservation;
mod search;
mod system;
mod tactics;
#[cfg(test)]
mod tests;
mod translate;
mod violation;
mod weight;

pub use algebra::{AlgebraicSystem, Family, Inference};
pub use build::{Built, Share, restated};
use grammar::{is_base_term, is_unit};
pub use kernel::typing;
pub use matrix::matrix_of;
pub use translate::translate;
pub use weight::{term_weight, type_weight};
