//! What a rule is, and how its function reads a node.

use std::cell::Cell;

use super::algebraic::AlgebraicSystem;
use crate::lang::diagnostic::{Text, text};
use crate::lang::proof::{Derivation, Judgement, Typing};
use crate::lang::rule::Card;
use crate::lang::term::Type;

/// A rule's card, and the function that tells whether a node is an instance of it.
#[derive(Debug)]
pub struct TypingRule {
    pub card: Card,
    pub(super) check: fn(&RuleUse) -> Check,
}

/// A refusal says why the rule does not apply.
pub type Check<T = ()> = Result<T, Text>;

/// The two sides of `A ≼ B`.
pub(super) type Sides<'a> = (&'a Type, &'a Type);

/// A [`TypingRule`]: its name, its function, and then what `card!` takes.
macro_rules! rule {
    ($name:ident, $check:ident; $($card:tt)*) => {
        pub static $name: $crate::kernel::TypingRule =
            $crate::kernel::TypingRule { card: $crate::lang::rule::card! { $($card)* }, check: $check };
    };
}
pub(super) use rule;

impl TypingRule {
    /// Whether it is the last rule of a derivation.
    pub fn proves(&self, derivation: &Derivation) -> bool {
        derivation.is_by(&self.card)
    }
}

/// One node of a derivation, under test.
pub(super) struct RuleUse<'a> {
    pub algebra: Option<&'static AlgebraicSystem>,
    pub derivation: &'a Derivation,
    /// The id of a repair or a silent rule that the node needs beside its own.
    pub also_needs: Cell<Option<&'static str>>,
    /// A node may name instances only for a rule that reads them.
    pub has_read_instances: Cell<bool>,
}

impl<'a> RuleUse<'a> {
    pub fn instances(&self) -> &'a [Type] {
        self.has_read_instances.set(true);
        self.derivation.instances()
    }

    pub fn premises<const N: usize>(&self) -> Check<[&'a Judgement; N]> {
        let premises: Result<&[Derivation; N], _> = self.derivation.premises().try_into();
        let premises = premises.map_err(|_| text!["the number of its premises must be ", N])?;
        Ok(premises.each_ref().map(Derivation::conclusion))
    }

    /// The premises and the conclusion, all of which must be typings.
    pub fn typings<const N: usize>(&self) -> Check<([&'a Typing; N], &'a Typing)> {
        self.read(typing)
    }

    /// The premises and the conclusion, all of which must be subtypings.
    pub fn subtypings<const N: usize>(&self) -> Check<([Sides<'a>; N], Sides<'a>)> {
        self.read(subtyping)
    }

    fn read<T: Copy, const N: usize>(
        &self,
        read: fn(&'a Judgement) -> Check<T>,
    ) -> Check<([T; N], T)> {
        let conclusion = read(self.derivation.conclusion())?;
        let mut premises = [conclusion; N];
        for (slot, premise) in premises.iter_mut().zip(self.premises::<N>()?) {
            *slot = read(premise)?;
        }
        Ok((premises, conclusion))
    }

    /// The conclusion is `lower ≼ upper`.
    pub fn orders(&self, lower: &Type, upper: &Type) -> Check {
        let (own_lower, own_upper) = subtyping(self.derivation.conclusion())?;
        same_type(own_lower, lower).and(same_type(own_upper, upper))
    }
}

pub(super) fn typing(judgement: &Judgement) -> Check<&Typing> {
    judgement.typing().ok_or_else(|| text!["it is about a term, and this compares two types"])
}

pub(super) fn subtyping(judgement: &Judgement) -> Check<Sides<'_>> {
    judgement.subtyping().ok_or_else(|| text!["it compares two types, and this is about a term"])
}

pub(super) fn require(condition: bool, reason: impl FnOnce() -> Text) -> Check {
    if condition { Ok(()) } else { Err(reason()) }
}

pub(super) fn same_type(found: &Type, wanted: &Type) -> Check {
    require(found == wanted, || text!["it needs ", wanted, " where ", found, " stands"])
}

/// `A ≼ C`, from `A ≼ B` and `B ≼ C`.
pub(super) fn transitivity(node: &RuleUse) -> Check {
    let ([(lower, middle), (same, upper)], _) = node.subtypings()?;
    same_type(same, middle).and(node.orders(lower, upper))
}
