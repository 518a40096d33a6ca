//! The way from one type to another, one rule a link.

use crate::lang::rule::Rule;
use crate::lang::term::Type;

#[derive(Clone, Debug)]
pub struct Chain {
    pub start: Type,
    pub links: Vec<Link>,
}

#[derive(Clone, Debug)]
pub struct Link {
    pub relation: Relation,
    pub rule: Rule,
    /// The type that the link arrives at.
    pub ty: Type,
    /// Where the rule acts on a part: the surrounding type, with a hole for that part.
    pub inside: Option<Type>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    /// `≼`
    Subtype,
    /// `⊑`
    Below,
    /// `≡`
    Equivalent,
}
