//! A REPL for the linear-algebraic and quantum λ-calculi.

// Without a front, part of what the core offers to one has no caller.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod base;
#[cfg(feature = "cli")]
mod cli;
mod interpret;
mod kernel;
mod lang;
mod reduce;
mod render;
mod syntax;
mod theorem;
mod typing;
#[cfg(any(feature = "web", test))]
mod web;

#[cfg(feature = "cli")]
pub use cli::command_line;
pub use interpret::{Interpreter, Options, Reply};
pub use lang::calculus::Calculus;
