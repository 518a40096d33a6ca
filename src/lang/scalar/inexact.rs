//! The inexact flag of IEEE 754. Exact numbers may have a sum or a product that is rounded, and
//! that may be compared and gone before anything shows it.

use std::cell::Cell;

thread_local! {
    static ROUNDINGS: Cell<u64> = const { Cell::new(0) };
}

/// Tells whether this thread has used a rounded number since the flag was made.
#[derive(Clone, Copy)]
pub struct InexactFlag(u64);

impl InexactFlag {
    pub fn lowered() -> InexactFlag {
        InexactFlag(ROUNDINGS.get())
    }

    pub fn is_raised(self) -> bool {
        ROUNDINGS.get() != self.0
    }

    /// Raises every flag that has been made, where `is_inexact` holds.
    pub fn raise_if(is_inexact: bool) {
        ROUNDINGS.set(ROUNDINGS.get().wrapping_add(is_inexact.into()));
    }
}
