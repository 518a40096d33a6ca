//! The algebraic calculi, which share one term language.

mod algebra;
mod build;
mod cards;
mod combination;
mod figures;
mod grammar;
mod kernel;
pub mod reduction;
mod search;
mod violation;

pub use algebra::{Algebra, Family, Inference};
use grammar::is_unit;
