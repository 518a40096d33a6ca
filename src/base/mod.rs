//! What every part relies on, and what knows nothing of λ-calculi.

pub mod host;
pub mod limit;
pub mod rng;
pub mod source;
pub mod stack;
pub mod threads;
