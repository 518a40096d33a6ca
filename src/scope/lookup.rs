//! From a term or a type back to the names that bear on it.

use indexmap::IndexSet;

use super::Scope;
use super::index::{Clue, Key};
use crate::term::{Definition, Kind, Name, Term, Type};

/// How many names each clue gives a search for a term, so that it costs the same in any scope.
const CANDIDATES: usize = 100;

impl Scope {
    /// The newest visible definition of this very term.
    pub fn definition_of(&self, term: &Term) -> Option<&Definition> {
        let names = self.index.under(Key::Term(term.digest()));
        names.filter_map(|name| self.definition(name)).find(|own| own.body().same_as_written(term))
    }

    /// The newest visible abbreviation of this very type.
    pub fn name_of_type(&self, ty: &Type) -> Option<&Name> {
        self.index.under(Key::Type(ty.digest())).find(|name| self.named_type(name) == Some(ty))
    }

    /// The assumed variables to try for a term of this type, the likeliest first.
    pub fn variables_towards(&self, ty: &Type) -> IndexSet<&Name> {
        self.candidates(Key::Assumed, ty)
    }

    /// The same for defined names.
    pub fn definitions_towards(&self, ty: &Type) -> impl Iterator<Item = Term> + use<'_> {
        let names = self.candidates(Key::Defined, ty).into_iter();
        names.filter_map(|name| Some(Kind::Defined(self.definition(name)?.clone()).into()))
    }

    fn candidates(&self, key: fn(Clue) -> Key, ty: &Type) -> IndexSet<&Name> {
        Clue::all_of(ty).flat_map(|clue| self.index.under(key(clue)).take(CANDIDATES)).collect()
    }

    /// The definitions in which an assumed variable is free, the oldest first.
    pub fn users(&self, variable: &Name) -> Vec<(Name, Definition)> {
        let names = self.index.under(Key::Uses(variable.clone()));
        let mut users: Vec<_> = names
            .chain(self.index.under(Key::UsesMany))
            .filter_map(|name| Some((name.clone(), self.definition(name)?.clone())))
            .filter(|(_, definition)| definition.free_names().contains(variable))
            .collect();
        users.sort_by_cached_key(|(name, _)| self.serial(name));
        users
    }
}
