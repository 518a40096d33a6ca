//! A REPL for the linear-algebraic and quantum λ-calculi.

mod answer;
mod calculus;
mod diagnostic;
mod dialect;
mod dice;
mod eval;
mod limit;
mod proof;
mod render;
mod rewrite;
mod rule;
mod scalar;
mod scope;
mod source;
mod stack;
mod syntax;
mod term;

pub use dialect::Calculus;
