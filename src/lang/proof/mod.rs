//! Derivations and chains, as data.

mod chain;
mod context;
mod derivation;
mod judgement;

pub use chain::{Chain, Link, Relation};
pub use context::Context;
pub use derivation::{Derivation, Justification};
pub use judgement::{Judgement, Query, Typing};
