//! The value of one outcome of a distribution, which may have a million.

use std::borrow::Cow;

use super::answer::Shortened;
use crate::reduce::eval::PackedKets;

/// Kets become a term only when they are looked at.
#[derive(Clone, Debug)]
pub enum Deferred {
    Written(Box<Shortened>),
    Packed(PackedKets),
}

impl Deferred {
    pub fn get(&self) -> Cow<'_, Shortened> {
        match self {
            Deferred::Written(value) => Cow::Borrowed(value),
            Deferred::Packed(kets) => Cow::Owned(kets.term().into()),
        }
    }

    /// How many summands are left out.
    pub fn omitted(&self) -> u64 {
        if let Deferred::Written(value) = self { value.omitted } else { 0 }
    }
}
