//! Lambda-SX: Díaz-Caro and Monzon, "A Quantum-Control Lambda-Calculus with Multiple Measurement
//! Bases".

mod basis;
mod chain;
mod kernel;
mod present;
mod reduction;
mod register;
mod search;
mod structural;
mod subtyping;
mod system;
mod tactics;
#[cfg(test)]
mod tests;
mod types;

pub use basis::basis;
pub use reduction::{REDUCTION, is_value, unmeasurable};
pub use system::LambdaSx;

/// An example that first declares a third basis.
macro_rules! with_basis {
    ($statement:literal) => {
        concat!(
            "basis Y = { |R> = (|0> + i*|1>)/sqrt(2), |L> = (|0> - i*|1>)/sqrt(2) }\n",
            $statement
        )
    };
}
use with_basis;
