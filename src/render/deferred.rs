//! The value of one outcome of a distribution, which may have a million.

use std::borrow::Cow;
use std::ops::Deref;
use std::sync::OnceLock;

use super::answer::Shortened;
use crate::reduce::eval::PackedKets;

/// Kets become a term only when they are looked at.
#[derive(Clone, Debug)]
pub enum Deferred {
    Written(Box<Shortened>),
    Packed(PackedKets, OnceLock<Box<Shortened>>),
}

impl From<Shortened> for Deferred {
    fn from(value: Shortened) -> Deferred {
        Deferred::Written(value.into())
    }
}

impl From<PackedKets> for Deferred {
    fn from(kets: PackedKets) -> Deferred {
        Deferred::Packed(kets, OnceLock::new())
    }
}

impl Deferred {
    /// The value, with nothing kept, for a reader that goes through every outcome.
    pub fn once(&self) -> Cow<'_, Shortened> {
        match self {
            Deferred::Written(value) => Cow::Borrowed(value),
            Deferred::Packed(kets, _) => {
                Cow::Owned(Shortened { term: kets.term(), omitted: 0, whole: None })
            }
        }
    }
}

impl Deref for Deferred {
    type Target = Shortened;

    fn deref(&self) -> &Shortened {
        match self {
            Deferred::Written(value) => value,
            Deferred::Packed(_, kept) => kept.get_or_init(|| self.once().into_owned().into()),
        }
    }
}
