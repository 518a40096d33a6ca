//! Rewriting, for any table of rules.

mod step;

pub use step::{Blocked, Edge, Graph, Outcome, Step, Vertex};
