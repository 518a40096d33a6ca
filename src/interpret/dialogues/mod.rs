//! The commands that go on over several lines.

pub mod prover;
pub mod stepper;
pub mod tutorial;
