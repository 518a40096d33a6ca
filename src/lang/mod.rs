//! The language as data: scalars, terms, types, judgements and rule cards. Nothing here applies a
//! rule.

pub mod calculus;
pub mod circuit;
pub mod diagnostic;
pub mod odds;
pub mod proof;
pub mod rule;
pub mod scalar;
pub mod strategy;
pub mod switch;
pub mod term;
pub mod unordered;
pub mod violation;
