//! Derivations and chains, as data, and the gate through which a kernel admits them.

mod chain;
mod checked;
mod derivation;
mod judgement;

pub use chain::{Chain, Link, Relation};
pub use checked::{Checked, Kernel, Rejection};
pub use derivation::{Derivation, Ground};
pub use judgement::{Context, Judgement, Query, Typing};
