//! The rules of the eight typed algebraic calculi, which are the rows of one table.
//!
//! - Types are read as the figures write them, and `equiv` is a node of its own. The only freedom
//!   is that of the Σ notation: a premise may bracket its sum in any way and leave out a
//!   coefficient 1. A conclusion's Σ is grouped to the left, with each coefficient 1 left out.
//! - Terms are compared up to the order and grouping of sums, except in Add_str. Ascriptions and
//!   annotations have no node and are ignored.
//! - `forall_i`, `forall_e` and `equiv` also derive `T ≼ R`, read as `t : T ⊢ t : R`.

pub mod combination;
pub mod conclusions;
mod functions;
pub mod grammar;
mod order;
mod sums;

pub use functions::*;
pub use order::*;
pub use sums::*;

use super::rule::{Check, RuleUse, Sides, TypingRule, require, rule, same_type};
use crate::lang::calculus::{Calculus, Form};
use crate::lang::proof::{Context, Derivation, Judgement, Typing};
use crate::lang::scalar::{InexactFlag, Scalar};
use crate::lang::term::{Kind, Name, Prefix, Term, Type, TypeKind, TypeVariable};
use crate::lang::violation::Violation;

/// One type system.
#[derive(Debug)]
pub struct AlgebraicSystem {
    pub calculus: Calculus,
    pub family: SumTyping,
    rules: &'static [&'static TypingRule],
}

/// What the type of `t + r` and `α·t` records.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SumTyping {
    /// Nothing: the types are those of System F.
    Classical,
    /// One unit type, and how much of it there is.
    Scalar,
    /// A multiset of unit types.
    Additive,
    /// A binary tree of unit types and zeros.
    Structured,
    /// A linear combination of unit types, in which `0·U` stays.
    Vectorial,
}

#[rustfmt::skip]
static SYSTEMS: [AlgebraicSystem; 8] = [
    AlgebraicSystem { calculus: Calculus::Scalar, family: SumTyping::Scalar, rules: &[
        &AX, &ARROW_I, &ARROW_E_SCALAR, &FORALL_I, &FORALL_E,
        &NULL, &SUM_I_SCALAR, &SCALE_I, &EQUIV_SCALAR,
    ] },
    AlgebraicSystem { calculus: Calculus::Barycentric, family: SumTyping::Scalar, rules: &[
        &AX, &ARROW_I, &ARROW_E_SCALAR, &FORALL_I, &FORALL_E,
        &NULL, &SUM_I_SCALAR, &SCALE_I, &EQUIV_BARYCENTRIC,
    ] },
    AlgebraicSystem { calculus: Calculus::Lambda2, family: SumTyping::Classical, rules: &[
        &AX, &ARROW_I, &ARROW_E, &FORALL_I, &FORALL_E,
        &NULL_CLASSICAL, &SUM_I_CLASSICAL, &SCALE_I_CLASSICAL,
    ] },
    AlgebraicSystem { calculus: Calculus::Additive, family: SumTyping::Additive, rules: &[
        &AX, &ARROW_I, &ARROW_E_ADDITIVE, &FORALL_I_UNIT, &FORALL_E_UNIT,
        &NULL, &SUM_I, &EQUIV_ADDITIVE,
    ] },
    AlgebraicSystem { calculus: Calculus::AdditiveStr, family: SumTyping::Structured, rules: &[
        &AX, &ARROW_I, &ARROW_E_STRUCTURED, &FORALL_I_UNIT, &FORALL_E_UNIT,
        &NULL, &SUM_I,
    ] },
    AlgebraicSystem { calculus: Calculus::Fpairs, family: SumTyping::Classical, rules: &[
        &AX, &ARROW_I, &ARROW_E, &FORALL_I, &FORALL_E,
        &UNIT_I, &PAIR_I, &FST_E, &SND_E,
    ] },
    AlgebraicSystem { calculus: Calculus::Vectorial, family: SumTyping::Vectorial, rules: &[
        &AX, &ARROW_I, &ARROW_E_VECTORIAL, &FORALL_I_VECTORIAL, &FORALL_E_VECTORIAL,
        &NULL_VECTORIAL, &SUM_I, &SCALE_I, &EQUIV_VECTORIAL,
        &BELOW_ZERO, &BELOW_FACT, &BELOW_IN, &TRANS,
    ] },
    AlgebraicSystem { calculus: Calculus::VectorialStar, family: SumTyping::Vectorial, rules: &[
        &AX, &ARROW_I, &ARROW_E_VECTORIAL, &FORALL_I_VECTORIAL, &FORALL_E_VECTORIAL,
        &SUM_I, &COMBINE, &ONE_E, &EQUIV_VECTORIAL,
    ] },
];

impl AlgebraicSystem {
    /// The type system of a typed algebraic calculus.
    pub fn of(calculus: Calculus) -> Option<&'static AlgebraicSystem> {
        SYSTEMS.iter().find(|algebra| algebra.calculus == calculus)
    }

    /// Its typing rules, then those of its order on types.
    pub fn rules(&self) -> &'static [&'static TypingRule] {
        self.rules
    }

    /// Whether `arrow_e` instantiates the function's ∀ itself, for each summand of the argument.
    pub fn applies_sums(&self) -> bool {
        !matches!(self.family, SumTyping::Classical | SumTyping::Scalar)
    }
}

pub fn typing(node: &Derivation) -> Result<&Typing, Violation> {
    node.conclusion().typing().ok_or(Violation::Malformed)
}

/// A name has the types of the term that it stands for, whose context may be smaller.
pub(super) fn definition(node: &RuleUse) -> Check {
    let ([body], name) = node.typings()?;
    require(body.context.is_within(&name.context), || Violation::WrongContext.into())?;
    node.gives(&body.term, &body.ty)
}

/// Whether the node holds no rounded scalar, and its check met none. Only scalars in types matter.
pub(super) fn is_exact(calculus: Calculus, node: &Derivation, check: InexactFlag) -> bool {
    let is_exact = || node.conclusion().is_exact() && node.instances().iter().all(Type::is_exact);
    !calculus.has(Form::TypeScaling) || !check.is_raised() && is_exact()
}

impl<'a> RuleUse<'a> {
    fn algebra(&self) -> Result<&'static AlgebraicSystem, Violation> {
        self.algebra.ok_or(Violation::Malformed)
    }

    fn instance(&self) -> Result<&'a Type, Violation> {
        if let [only] = self.instances() { Ok(only) } else { Err(Violation::Malformed) }
    }

    /// The premises and the conclusion, all of which must be typings in one context.
    fn in_one_context<const N: usize>(&self) -> Check<([&'a Typing; N], &'a Typing)> {
        let (premises, conclusion) = self.typings()?;
        let is_kept = premises.iter().all(|premise| premise.context == conclusion.context);
        require(is_kept, || Violation::WrongContext.into()).map(|()| (premises, conclusion))
    }

    /// The type before and after a rule that changes nothing else. A chain's first link has no premise.
    fn retyping(&self) -> Check<Sides<'a>> {
        match self.derivation.conclusion() {
            Judgement::Subtyping(start, end) if self.derivation.premises().is_empty() => {
                Ok(self.algebra()?.require_type(start).map(|()| (start, end))?)
            }
            Judgement::Subtyping(start, end) => {
                let ([(same, before)], _) = self.subtypings()?;
                same_type(same, start).map(|()| (before, end))
            }
            Judgement::Typing(Typing { term, ty, .. }) => {
                let ([premise], _) = self.in_one_context()?;
                self.same_term(term, &premise.term).map(|()| (&premise.ty, ty))
            }
        }
    }

    /// The conclusion gives this term this type.
    fn gives(&self, term: &Term, ty: &Type) -> Check {
        let own = typing(self.derivation)?;
        self.same_term(&own.term, term).and(same_type(&own.ty, ty))
    }

    fn same_term(&self, term: &Term, other: &Term) -> Check {
        let is_same = match self.algebra()?.family {
            SumTyping::Structured => term.same_as_written(other),
            _ => term == other,
        };
        require(is_same, || Violation::WrongTerm.into())
    }
}
