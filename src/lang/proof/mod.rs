//! Derivations and chains, as data.

mod chain;
mod context;
mod derivation;
mod judgement;
mod rejection;

pub use chain::{Chain, Link, Relation};
pub use context::Context;
pub use derivation::{Derivation, Justification};
pub use judgement::{Judgement, Query, Typing};
pub use rejection::Rejection;
