//! What a derivation concludes.

use std::sync::Arc;

use crate::term::{Name, Term, Type};

/// Typed variables with distinct names. Their order is kept for the reader; `==` ignores it.
#[derive(Clone, Debug, Default)]
pub struct Context(Arc<[(Name, Type)]>);

impl Context {
    pub fn entries(&self) -> &[(Name, Type)] {
        &self.0
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn get(&self, name: &Name) -> Option<&Type> {
        self.0.iter().find(|(own, _)| own == name).map(|(_, ty)| ty)
    }

    /// This context with one more variable, which replaces any of that name.
    pub fn with(&self, name: Name, ty: Type) -> Context {
        let others = self.0.iter().filter(|(own, _)| *own != name).cloned();
        others.chain([(name.clone(), ty)]).collect()
    }

    pub fn without(&self, name: &Name) -> Context {
        self.keeping(|own| own != name)
    }

    pub fn keeping(&self, keep: impl Fn(&Name) -> bool) -> Context {
        self.0.iter().filter(|(name, _)| keep(name)).cloned().collect()
    }

    pub fn is_within(&self, other: &Context) -> bool {
        // Contexts nearly always agree in their order, which takes one pass to see.
        let mut others = other.0.iter();
        Arc::ptr_eq(&self.0, &other.0)
            || other.0.starts_with(&self.0)
            || self.0.iter().all(|entry| others.any(|own| own == entry))
            || self.0.iter().all(|(name, ty)| other.get(name) == Some(ty))
    }
}

impl FromIterator<(Name, Type)> for Context {
    fn from_iter<I: IntoIterator<Item = (Name, Type)>>(entries: I) -> Context {
        Context(entries.into_iter().collect())
    }
}

impl PartialEq for Context {
    fn eq(&self, other: &Self) -> bool {
        self.0.len() == other.0.len() && self.is_within(other)
    }
}

/// `Γ ⊢ t : T`. The term has no loose index: under a binder, its variable is a name of Γ.
#[derive(Clone, Debug, PartialEq)]
pub struct Typing {
    pub context: Context,
    pub term: Term,
    pub ty: Type,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Judgement {
    Typing(Typing),
    /// `A ≼ B`
    Subtyping(Type, Type),
}

impl Judgement {
    pub fn typing(&self) -> Option<&Typing> {
        match self {
            Judgement::Typing(typing) => Some(typing),
            Judgement::Subtyping(..) => None,
        }
    }
}

/// A typing that the user asks for: `t`, `t : T` or `x : U |- t : T`.
#[derive(Clone, Debug)]
pub struct Query {
    /// The variables written before `|-`. The scope's assumptions come on top of them.
    pub context: Context,
    pub term: Term,
    pub goal: Option<Type>,
}

impl Query {
    pub fn new(term: Term, goal: Option<Type>) -> Query {
        Query { context: Context::default(), term, goal }
    }
}
