//! Tests through the public interface and the binary, built as one program.

mod algebraic_typing;
mod architecture;
mod claims;
mod command_line;
mod conformance;
mod declarations;
mod evaluation;
mod export;
mod files;
#[cfg(feature = "explorer")]
mod full_screen;
mod input;
mod json;
mod limits;
mod marking;
mod notation;
mod numbers;
mod prover;
mod qasm;
mod reference;
mod runs;
mod scopes;
mod screens;
mod stepper;
mod support;
mod switches;
mod sx_typing;
mod terminal;
mod theorems;
mod traces;
mod transcripts;
mod tutorial;
mod written_rules;
