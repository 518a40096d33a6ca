//! The Γ of a typing.

use std::sync::{Arc, OnceLock};

use crate::lang::term::{Name, Type};

/// Up to this length, reading a context through is quicker than sorting it.
const SHORT: usize = 32;

/// Typed variables with distinct names. Their order is kept for the reader; `==` ignores it.
#[derive(Clone, Debug, Default)]
pub struct Context(Arc<Variables>);

#[derive(Debug, Default)]
struct Variables {
    entries: Box<[(Name, Type)]>,
    /// The positions, in the order of their names.
    sorted: OnceLock<Box<[usize]>>,
    is_approximate: bool,
}

impl Context {
    pub fn entries(&self) -> &[(Name, Type)] {
        &self.0.entries
    }

    pub fn names(&self) -> impl DoubleEndedIterator<Item = &Name> + Clone {
        self.entries().iter().map(|(name, _)| name)
    }

    pub fn is_empty(&self) -> bool {
        self.entries().is_empty()
    }

    /// Whether none of the scalars in its types is approximate.
    pub fn is_exact(&self) -> bool {
        !self.0.is_approximate
    }

    pub fn get(&self, name: &Name) -> Option<&Type> {
        let entries = self.entries();
        if entries.len() <= SHORT {
            return entries.iter().find(|(own, _)| own == name).map(|(_, ty)| ty);
        }
        let sorted = self.0.sorted.get_or_init(|| {
            let mut positions: Box<[_]> = (0..entries.len()).collect();
            positions.sort_by_key(|position| &entries[*position].0);
            positions
        });
        let rank = sorted.binary_search_by_key(&name, |position| &entries[*position].0).ok()?;
        Some(&entries[sorted[rank]].1)
    }

    pub fn has(&self, name: &Name) -> bool {
        self.get(name).is_some()
    }

    /// This context with one more variable, which replaces any of that name.
    pub fn with(&self, name: Name, ty: Type) -> Context {
        let others = self.entries().iter().filter(|(own, _)| *own != name).cloned();
        others.chain([(name.clone(), ty)]).collect()
    }

    /// This context with more variables before it, whose names it lacks.
    pub fn after(&self, earlier: &Context) -> Context {
        if earlier.is_empty() {
            return self.clone();
        }
        earlier.entries().iter().chain(self.entries()).cloned().collect()
    }

    pub fn without(&self, name: &Name) -> Context {
        self.keeping(|own| own != name)
    }

    pub fn keeping(&self, keep: impl Fn(&Name) -> bool) -> Context {
        self.entries().iter().filter(|(name, _)| keep(name)).cloned().collect()
    }

    pub fn is_within(&self, other: &Context) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
            || other.entries().starts_with(self.entries())
            || self.entries().iter().all(|(name, ty)| other.get(name) == Some(ty))
    }
}

impl FromIterator<(Name, Type)> for Context {
    fn from_iter<I: IntoIterator<Item = (Name, Type)>>(entries: I) -> Context {
        let entries: Box<[(Name, Type)]> = entries.into_iter().collect();
        let is_approximate = entries.iter().any(|(_, ty)| !ty.is_exact());
        Context(Arc::new(Variables { entries, sorted: OnceLock::new(), is_approximate }))
    }
}

impl PartialEq for Context {
    fn eq(&self, other: &Self) -> bool {
        self.entries().len() == other.entries().len() && self.is_within(other)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lang::term::{Sort, TypeVariable};

    #[test]
    fn a_context_of_any_length_finds_each_name_and_no_other() {
        let name = |number: usize| Name::from(format!("x{number}"));
        let ty = |number| Type::variable(TypeVariable { name: name(number), sort: Sort::Unit });
        for length in [0, 1, SHORT, SHORT + 1, 200] {
            let entries = (0..length).map(|number| (name(number), ty(number)));
            let context: Context = entries.clone().collect();
            assert!((0..length).all(|number| context.get(&name(number)) == Some(&ty(number))));
            assert!(!context.has(&name(length)));
            assert_eq!(context, entries.rev().collect());
            assert_ne!(context, context.with(name(0), ty(1)));
        }
    }
}
