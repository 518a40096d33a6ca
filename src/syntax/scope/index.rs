//! Finds declarations by what they hold, so that no statement has to read the whole scope.

use std::cmp::Reverse;

use rpds::RedBlackTreeMapSync;

use crate::lang::scalar::Unknown;
use crate::lang::term::{Name, Type, TypeVariable};

/// A declaration's place in the order of all of them.
pub type Serial = u64;

/// What a declaration is filed under.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Key {
    /// It defines a term with this digest.
    Term(u64),
    /// It abbreviates such a type.
    Type(TypeKey),
    /// It is a name of this unknown.
    Unknown(Unknown),
    /// It defines a term that needs this variable.
    Uses(Name),
    /// It defines a term that needs too many variables to be filed under each.
    UsesMany,
    /// It assumes a variable of such a type.
    Assumed(TypeKey),
    /// It defines a term of such a type.
    Defined(TypeKey),
}

/// Something that can be said of a type.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum TypeKey {
    Any,
    Digest(u64),
    Mentions(TypeVariable),
}

impl Key {
    pub fn of_uses(variables: Vec<&Name>) -> Vec<Key> {
        const MANY: usize = 32;
        match variables.len() {
            ..MANY => variables.into_iter().cloned().map(Key::Uses).collect(),
            _ => vec![Key::UsesMany],
        }
    }
}

impl TypeKey {
    /// The most telling first.
    pub fn all_of(ty: &Type) -> impl Iterator<Item = TypeKey> + use<> {
        let mentions = ty.free_variables().into_iter().map(TypeKey::Mentions);
        [TypeKey::Digest(ty.digest())].into_iter().chain(mentions).chain([TypeKey::Any])
    }
}

#[derive(Clone, Debug, Default)]
pub struct Index(RedBlackTreeMapSync<(Key, Reverse<Serial>), Name>);

impl Index {
    pub fn insert(&mut self, key: Key, serial: Serial, name: &Name) {
        self.0.insert_mut((key, Reverse(serial)), name.clone());
    }

    pub fn remove(&mut self, key: Key, serial: Serial) {
        self.0.remove_mut(&(key, Reverse(serial)));
    }

    /// The names under a key, the newest first.
    pub fn under(&self, key: Key) -> impl Iterator<Item = &Name> {
        let shelf = (key.clone(), Reverse(Serial::MAX))..=(key, Reverse(Serial::MIN));
        self.0.range(shelf).map(|(_, name)| name)
    }
}
