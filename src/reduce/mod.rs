//! Reduction: each calculus's rules, the rewriting that defines a step, and the fast evaluators.

pub mod eval;
mod lineal;
pub mod rewrite;
pub mod rules;
mod set;
pub mod sx;
mod table;
pub mod trace;

pub use set::RuleSet;
