//! The calculi: for each, a table of reduction rules and, where it is typed, a type system.

pub mod algebraic;
pub mod sx;
mod system;
mod tactics;

pub use system::{Followed, Setting, TypeSystem, Typed, Untyped, View};
pub use tactics::{Argument, Question, Refinement, Tactics, Wanted};
