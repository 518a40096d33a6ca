//! Names.

use std::fmt;
use std::sync::Arc;

/// A name as the user wrote it.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Name(Arc<str>);

impl Name {
    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// Whether one is a copy of the other, and not only spelled like it.
    pub fn is_copy_of(&self, other: &Name) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    /// This name where it is not taken; otherwise a free one of `x'`, `x''`, `x1`, `x2`, ….
    pub fn avoiding(&self, is_taken: impl Fn(&Name) -> bool) -> Name {
        if !is_taken(self) {
            return self.clone();
        }
        let stem = self.0.trim_end_matches('\'');
        let mut primed =
            ["'", "''"].into_iter().map(|primes| Name::from(format!("{stem}{primes}")));
        primed.find(|name| !is_taken(name)).unwrap_or_else(|| Name::numbered(stem, is_taken))
    }

    /// A free one of `x1`, `x2`, …: the first, unless the taken ones leave gaps. It is found by
    /// bisection, since thousands may be taken.
    pub fn numbered(stem: &str, is_taken: impl Fn(&Name) -> bool) -> Name {
        let name = |number: u64| Name::from(format!("{stem}{number}"));
        let (mut taken, mut free) = (0, 1);
        while is_taken(&name(free)) {
            (taken, free) = (free, 2 * free);
        }
        while taken + 1 < free {
            let middle = taken.midpoint(free);
            if is_taken(&name(middle)) { taken = middle } else { free = middle }
        }
        name(free)
    }
}

impl From<&str> for Name {
    fn from(text: &str) -> Self {
        Name(text.into())
    }
}

impl From<String> for Name {
    fn from(text: String) -> Self {
        Name(text.into())
    }
}

impl fmt::Display for Name {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}
