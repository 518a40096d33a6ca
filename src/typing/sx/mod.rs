//! Lambda-SX: Díaz-Caro and Monzon, "A Quantum-Control Lambda-Calculus with Multiple Measurement
//! Bases".

mod basis;
mod chain;
mod present;
mod register;
mod search;
mod structural;
mod subtyping;
mod system;
mod tactics;
#[cfg(test)]
mod tests;

pub use basis::basis;
pub use system::LambdaSx;
