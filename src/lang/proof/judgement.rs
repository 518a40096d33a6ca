//! What a derivation concludes.

use super::Context;
use crate::lang::term::{Term, Type};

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

    pub fn subtyping(&self) -> Option<(&Type, &Type)> {
        match self {
            Judgement::Typing(_) => None,
            Judgement::Subtyping(lower, upper) => Some((lower, upper)),
        }
    }

    /// Whether none of its scalars is approximate.
    pub fn is_exact(&self) -> bool {
        match self {
            Judgement::Typing(own) => {
                own.context.is_exact() && own.term.is_exact() && own.ty.is_exact()
            }
            Judgement::Subtyping(lower, upper) => lower.is_exact() && upper.is_exact(),
        }
    }
}

/// A typing that the user asks for: `t`, `t : T` or `x : U |- t : T`.
#[derive(Clone, Debug)]
pub struct Query {
    /// The variables written before `|-`. The assumptions that it needs come before them.
    pub context: Context,
    pub term: Term,
    pub goal: Option<Type>,
}

impl Query {
    pub fn new(term: Term, goal: Option<Type>) -> Query {
        Query { context: Context::default(), term, goal }
    }
}

impl From<Typing> for Query {
    fn from(Typing { context, term, ty }: Typing) -> Query {
        Query { context, term, goal: Some(ty) }
    }
}
