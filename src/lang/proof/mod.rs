//! Derivations and chains, as data, and the gate through which a kernel admits them.

mod chain;
mod checked;
mod context;
mod derivation;
mod judgement;

pub use chain::{Chain, Link, Relation};
pub use checked::{Checked, Kernel, Rejection};
pub use context::Context;
pub use derivation::{Derivation, Justification};
pub use judgement::{Judgement, Query, Typing};
