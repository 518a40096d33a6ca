//! A REPL for the linear-algebraic and quantum λ-calculi.

mod scalar;
