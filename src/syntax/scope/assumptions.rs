//! The variables from `assume`. A judgement holds only those that its derivation uses, so that it
//! costs the same in any scope; weakening gives the rest.

use std::collections::BTreeMap;

use super::index::{Key, TypeKey};
use super::{Meaning, Scope};
use crate::lang::proof::{Context, Query};
use crate::lang::term::{Name, Sort, Type, TypeVariable};

impl Scope {
    /// The type of an assumed variable.
    pub fn assumption(&self, name: &Name) -> Option<&Type> {
        match self.meaning(name)? {
            Meaning::Variable(ty) => Some(ty),
            _ => None,
        }
    }

    /// The type of a variable of the context, or else of an assumed one.
    pub fn variable<'a>(&'a self, name: &Name, context: &'a Context) -> Option<&'a Type> {
        context.get(name).or_else(|| self.assumption(name))
    }

    /// The assumptions that the query's term uses, and then the variables written before `|-`.
    pub fn context_of(&self, query: &Query) -> Context {
        self.assuming(query.term.free_names(), &query.context)
    }

    /// The context, after the assumptions of these names that it lacks.
    pub fn assuming(&self, names: impl IntoIterator<Item = Name>, context: &Context) -> Context {
        context.after(&self.lacking(names, context))
    }

    /// The assumptions of these names that a context lacks, in the order in which they were made.
    pub fn lacking(&self, names: impl IntoIterator<Item = Name>, context: &Context) -> Context {
        let entry = |name: Name| {
            let ty = self.assumption(&name).filter(|_| !context.has(&name))?.clone();
            Some((self.serial(&name), (name, ty)))
        };
        names.into_iter().filter_map(entry).collect::<BTreeMap<_, _>>().into_values().collect()
    }

    /// Whether the type variable is free in some assumption.
    pub fn assumes(&self, variable: &TypeVariable) -> bool {
        self.index.under(Key::Assumed(TypeKey::Mentions(variable.clone()))).next().is_some()
    }

    /// Whether a new type variable of this name would be mistaken for something declared.
    pub fn has_type_name(&self, name: &Name) -> bool {
        let is_assumed = |sort| self.assumes(&TypeVariable { name: name.clone(), sort });
        self.named_type(name).is_some() || is_assumed(Sort::Unit) || is_assumed(Sort::General)
    }
}
