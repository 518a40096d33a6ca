//! From a term or a type back to the names that bear on it.

use indexmap::IndexSet;

use super::index::{Key, TypeKey};
use super::{Meaning, Scope};
use crate::lang::calculus::Form;
use crate::lang::scalar::Unknown;
use crate::lang::term::{Definition, Kind, Name, Sort, Term, Type, TypeVariable};

/// How many names each clue gives a search for a term, so that it costs the same in any scope.
const CANDIDATES: usize = 100;

impl Scope {
    /// How many declarations have been made.
    pub fn declarations(&self) -> u64 {
        self.declarations
    }

    /// Whether the name still means what it did after so many declarations.
    pub fn is_unchanged_since(&self, name: &Name, declarations: u64) -> bool {
        self.serial(name).is_none_or(|serial| serial <= declarations)
    }

    /// The newest visible definition of this very term that has all of its types.
    pub fn definition_of(&self, term: &Term) -> Option<&Definition> {
        let names = self.index.under(Key::Term(term.digest()));
        names
            .filter_map(|name| self.definition(name))
            .find(|own| own.body().same_as_written(term) && !is_narrower(own.body(), term))
    }

    /// The newest visible abbreviation of this very type.
    pub fn name_of_type(&self, ty: &Type) -> Option<&Name> {
        self.index
            .under(Key::Type(TypeKey::Digest(ty.digest())))
            .find(|name| self.named_type(name) == Some(ty))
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

    fn candidates(&self, key: fn(TypeKey) -> Key, ty: &Type) -> IndexSet<&Name> {
        TypeKey::all_of(ty).flat_map(|own| self.index.under(key(own)).take(CANDIDATES)).collect()
    }

    /// The definitions that need a variable, the oldest first.
    pub fn users(&self, variable: &Name) -> Vec<(Name, Definition)> {
        let users = self.users_in_any_order(variable);
        let mut users: Vec<_> = users.map(|(name, own)| (name.clone(), own.clone())).collect();
        users.sort_by_cached_key(|(name, _)| self.serial(name));
        users
    }

    pub fn has_users(&self, variable: &Name) -> bool {
        let may_be_free =
            self.assumption(variable).is_some() || self.calculus.has(Form::FreeVariable);
        may_be_free && self.users_in_any_order(variable).next().is_some()
    }

    fn users_in_any_order(&self, variable: &Name) -> impl Iterator<Item = (&Name, &Definition)> {
        let names = self.index.under(Key::Uses(variable.clone()));
        let names = names.chain(self.index.under(Key::UsesMany));
        let definitions = names.filter_map(|name| Some((name, self.definition(name)?)));
        definitions.filter(move |(_, definition)| self.needs(definition).contains(&variable))
    }

    /// A definition's free variables, and those that its derivation takes for inhabitants.
    pub(super) fn needs<'a>(&'a self, definition: &'a Definition) -> Vec<&'a Name> {
        match self.derivation(definition) {
            Some(checked) => checked.typing().context.names().collect(),
            None => definition.free_names().iter().collect(),
        }
    }

    /// Whether the type variable is free in the type of any name.
    pub fn mentions(&self, variable: &TypeVariable) -> bool {
        let keys = [Key::Assumed, Key::Defined, Key::Type];
        keys.iter()
            .any(|key| self.index.under(key(TypeKey::Mentions(variable.clone()))).next().is_some())
    }

    /// A name that reads as this type variable: its own, unless an abbreviation has taken that.
    pub fn spelling_of_variable<'a>(&'a self, variable: &'a TypeVariable) -> Option<&'a Name> {
        if variable.sort == Sort::General || self.named_type(&variable.name).is_none() {
            return Some(&variable.name);
        }
        self.name_of_type(&Type::variable(variable.clone()))
    }

    /// A name that reads as this unknown: its own, unless something else has taken that.
    pub fn spelling_of_unknown(&self, unknown: &Unknown) -> Option<&Name> {
        let own = Name::from(&**unknown.name());
        match self.terms.get_key_value(&own) {
            Some((own, (_, Meaning::Scalar(scalar)))) if scalar.as_unknown() == Some(unknown) => {
                Some(own)
            }
            _ => self.index.under(Key::Unknown(unknown.clone())).next(),
        }
    }
}

/// Whether a body has an annotation or an ascription that its equal, the term, lacks.
fn is_narrower(body: &Term, term: &Term) -> bool {
    let mut pending = vec![(body, term)];
    while let Some((body, term)) = pending.pop() {
        match (body.kind(), term.bare().kind()) {
            _ if body.identity() == term.identity() => {}
            (Kind::Defined(definition), _) => pending.push((definition.body(), term)),
            (Kind::Ascribed(..), _) => return true,
            (Kind::Lambda(own, _), Kind::Lambda(other, _))
                if own.written_type().is_some_and(|ty| other.written_type() != Some(ty)) =>
            {
                return true;
            }
            _ => pending.extend(body.children().into_iter().zip(term.bare().children())),
        }
    }
    false
}
