//! The commands that go on over several lines.

pub mod prover;
mod quiz;
pub mod stepper;
pub mod tutorial;
