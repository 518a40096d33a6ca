//! A REPL for the linear-algebraic and quantum λ-calculi.

mod answer;
mod calculus;
mod cli;
mod console;
mod diagnostic;
mod dialect;
mod dice;
mod eval;
mod interpret;
mod limit;
mod proof;
mod render;
mod repl;
mod rewrite;
mod rule;
mod scalar;
mod scope;
mod source;
mod stack;
mod syntax;
mod term;
mod theorem;

pub use cli::command_line;
pub use dialect::Calculus;
pub use interpret::{Interpreter, Options, Reply};
