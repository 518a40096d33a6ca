//! Lambda-SX.

mod reduction;

pub use reduction::{REDUCTION, is_value, unmeasurable};
