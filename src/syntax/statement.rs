//! Statements, with every name resolved.

use std::sync::Arc;

use super::rule::WrittenRule;
use super::scope::Family;
use crate::lang::proof::Query;
use crate::lang::scalar::Scalar;
use crate::lang::term::{Ket, Name, Span, Term, Type};

/// Something read, with the place where it was written.
#[derive(Clone, Debug)]
pub struct Located<T> {
    pub value: T,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Statement {
    Evaluate(Expression),
    Declare(Declaration),
    Assert(Claim),
    Refute(Claim),
}

impl Statement {
    pub const KEYWORDS: [&str; 8] =
        ["let", "type", "assume", "scalar", "amplitudes", "basis", "assert", "refute"];

    /// Its `kind` in JSON.
    pub fn kind(&self) -> &'static str {
        match self {
            Statement::Evaluate(Expression::Term(_)) => "term",
            Statement::Evaluate(Expression::Scalar(_)) => "number",
            Statement::Declare(Declaration::Let { .. } | Declaration::Family(_)) => "let",
            Statement::Declare(Declaration::Type { .. }) => "abbreviation",
            Statement::Declare(Declaration::Assume { .. }) => "assume",
            Statement::Declare(Declaration::Unknowns(_)) => "scalar",
            Statement::Declare(Declaration::Amplitudes(_)) => "amplitudes",
            Statement::Declare(Declaration::Basis { .. }) => "basis",
            Statement::Declare(Declaration::Rule { .. }) => "new_rule",
            Statement::Assert(_) => "assert",
            Statement::Refute(_) => "refute",
        }
    }
}

#[derive(Clone, Debug)]
pub enum Declaration {
    Let {
        name: Located<Name>,
        declared: Option<Located<Type>>,
        body: Expression,
    },
    /// `let Rz(phi) = …`
    Family(Arc<Family>),
    Type {
        name: Located<Name>,
        ty: Located<Type>,
    },
    Assume {
        name: Located<Name>,
        ty: Located<Type>,
    },
    /// With the place of its name.
    Rule {
        name: Span,
        rule: Arc<WrittenRule>,
    },
    /// `scalar a b`
    Unknowns(Vec<Located<Name>>),
    /// `amplitudes a b`
    Amplitudes(Vec<Located<Name>>),
    Basis {
        name: Located<Name>,
        members: [Located<BasisMember>; 2],
    },
}

/// What can be read as a scalar is one.
#[derive(Clone, Debug)]
pub enum Expression {
    Term(Term),
    Scalar(Scalar),
}

#[derive(Clone, Debug)]
pub enum BasisMember {
    /// `|R> = v`
    New(char, Term),
    /// `|0>`
    Shared(Ket),
}

#[derive(Clone, Debug)]
pub enum Claim {
    /// `t : T`, or `t : _`
    HasType(Term, Option<Located<Type>>),
    /// `A <: C`
    Subtype(Located<Type>, Located<Type>),
    /// `α = β`
    SameScalar(Located<Scalar>, Located<Scalar>),
    /// `t = r with p` and `t ~ r with p`
    SameResult { left: Term, likeness: Likeness, right: Term, probability: Option<Scalar> },
    /// `unitary f`
    Unitary(Term),
    /// `t --> r by RULE --> s …`
    Reduces(Term, Vec<WrittenStep>),
}

impl Claim {
    /// Whether no approximate number stands in it.
    pub fn is_exact(&self) -> bool {
        match self {
            Claim::HasType(term, ty) => term.is_exact() && ty.iter().all(|it| it.value.is_exact()),
            Claim::Subtype(left, right) => left.value.is_exact() && right.value.is_exact(),
            Claim::SameScalar(left, right) => left.value.is_exact() && right.value.is_exact(),
            Claim::SameResult { left, right, probability, .. } => {
                left.is_exact() && right.is_exact() && probability.iter().all(Scalar::is_exact)
            }
            Claim::Unitary(function) => function.is_exact(),
            Claim::Reduces(start, steps) => {
                start.is_exact() && steps.iter().all(|step| step.reduct.is_exact())
            }
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Likeness {
    /// `=`
    Term,
    /// `~`
    Vector,
    /// `~`, with `up to phase`
    UpToPhase,
}

#[derive(Clone, Debug)]
pub struct WrittenStep {
    /// `-->*`: any number of steps.
    pub is_run: bool,
    pub reduct: Term,
    /// The id or label after `by`, not yet looked up.
    pub rule: Option<Located<Name>>,
}

/// A judgement to derive.
#[derive(Clone, Debug)]
pub enum Goal {
    Typing(Query),
    Subtyping(Located<Type>, Located<Type>),
}
