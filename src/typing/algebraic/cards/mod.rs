//! The cards of the typing rules. Systems that write a rule differently each have a card for it.

mod order;
mod shared;
mod sums;

pub use order::*;
pub use shared::*;
pub use sums::*;
