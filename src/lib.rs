//! A REPL for the linear-algebraic and quantum λ-calculi.

mod base;
mod cli;
mod interpret;
mod kernel;
mod lang;
mod reduce;
mod render;
mod syntax;
mod theorem;
mod typing;

pub use cli::command_line;
pub use interpret::{Interpreter, Options, Reply};
pub use lang::calculus::Calculus;
