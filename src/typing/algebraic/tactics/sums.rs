//! The rules for `𝟎`, `+` and `·`, backwards.

use super::super::combination::Combination;
use super::super::conclusions::scaled_part;
use super::super::search::{quotient, written_weight};
use super::super::{Inference, SumTyping, is_base_term, is_unit};
use super::{Backward, Refined, refuse};
use crate::lang::diagnostic::text;
use crate::lang::proof::{Derivation, Judgement, Typing};
use crate::lang::scalar::Scalar;
use crate::lang::term::{Kind, Term, Type, TypeKind};

impl Backward<'_> {
    pub(super) fn null(&mut self) -> Refined {
        let Kind::Zero = self.goal.term.bare().kind() else {
            return self.wrong_term("the zero vector");
        };
        if self.algebra.family != SumTyping::Vectorial {
            return Ok(self.algebra.null(&self.goal.context, &self.goal.ty)?);
        }
        let Some(inhabited) = self.divided(&Scalar::zero()) else {
            return self.wrong_type("a type `0 * T`");
        };
        let witness = self.ask_term(text!["a term of type ", &inhabited])?;
        let context = self.env.scope.assuming(witness.free_names(), &self.goal.context);
        let premise = Typing { context, term: witness, ty: inhabited };
        Ok(self.algebra.null_from(Derivation::open(Judgement::Typing(premise)))?)
    }

    pub(super) fn sum(&mut self) -> Refined {
        let Kind::Sum(left, right) = self.goal.term.bare().kind() else {
            return self.wrong_term("a sum");
        };
        let (one, other) = match (self.algebra.family, self.goal.ty.kind()) {
            (SumTyping::Classical, _) => (self.goal.ty.clone(), self.goal.ty.clone()),
            (SumTyping::Structured, TypeKind::Sum(one, other)) => (one.clone(), other.clone()),
            (SumTyping::Structured, _) => return self.wrong_type("a sum type"),
            _ => {
                let one = match self.share_of(left) {
                    Some(forced) => forced,
                    None => self.ask_type(text!["the type of the left summand ", left])?,
                };
                let other = match self.less(&one) {
                    Some(rest) if self.is_goal(&one, &rest) => rest,
                    Some(_) => return refuse(text![&one, " is no part of ", &self.goal.ty]),
                    None => self.ask_type(text!["the type of the right summand ", right])?,
                };
                (one, other)
            }
        };
        Ok(self.algebra.sum(self.open(left, &one), self.open(right, &other))?)
    }

    /// Vectorial keeps a `0·U`, so what is taken away does not always cancel.
    fn is_goal(&self, one: &Type, other: &Type) -> bool {
        self.algebra.family != SumTyping::Vectorial
            || self.algebra.equivalent(&Type::sum(one.clone(), other.clone()), &self.goal.ty)
    }

    /// The type of a summand whose weight is plain to see, where the goal has one unit type.
    fn share_of(&self, summand: &Term) -> Option<Type> {
        let goal = self.algebra.combination(&self.goal.ty);
        let (_, unit) = goal.iter().next().filter(|_| goal.len() == 1)?;
        let mut share = Combination::default();
        share.add(written_weight(summand)?, unit.clone());
        Some(self.algebra.written(&share))
    }

    /// What the goal has beside this type: its right half as written, or else the difference.
    fn less(&self, part: &Type) -> Option<Type> {
        if let TypeKind::Sum(left, right) = self.goal.ty.kind()
            && self.algebra.equivalent(left, part)
        {
            return Some(right.clone());
        }
        let mut rest = self.algebra.combination(&self.goal.ty);
        for (weight, unit) in self.algebra.combination(part).iter() {
            rest.add(-weight, unit.clone());
            if rest.len() > 1 && rest.weight_of(unit).is_some_and(Scalar::is_zero) {
                rest.remove(unit);
            }
        }
        let is_count = |(weight, _): (&Scalar, _)| weight.to_natural().is_some();
        let exists = match self.algebra.family {
            SumTyping::Additive => rest.iter().all(is_count),
            SumTyping::Scalar => rest.len() <= 1,
            _ => true,
        };
        exists.then(|| self.algebra.written(&rest))
    }

    pub(super) fn scale(&mut self) -> Refined {
        let Kind::Scale(scalar, inner) = self.goal.term.bare().kind() else {
            return self.wrong_term("a scaled term");
        };
        if let Some(shares) = self.shares(scalar, inner) {
            let premises = shares.into_iter().map(|(share, ty)| (share, self.open(inner, &ty)));
            return Ok(self.algebra.combine(premises.collect())?);
        }
        let ty = match self.algebra.family {
            SumTyping::Classical => self.goal.ty.clone(),
            _ => match self.divided(scalar).filter(|_| !scalar.is_zero() || self.weighs_one(inner))
            {
                Some(ty) => ty,
                None => self.ask_type(text!["the type of ", inner])?,
            },
        };
        Ok(self.algebra.scale(scalar, self.open(inner, &ty))?)
    }

    /// The premises of an `S` with several: each unit type of the goal for a base term, and for
    /// another term the summands of a goal that is written `Σ αᵢ·Tᵢ` with some `Tᵢ` a sum.
    fn shares(&self, scalar: &Scalar, term: &Term) -> Option<Vec<(Scalar, Type)>> {
        let is_base = is_base_term(term);
        let ty = if is_base { self.algebra.tidy(&self.goal.ty) } else { self.goal.ty.clone() };
        let shares = ty.summands().into_iter().map(scaled_part);
        let shares: Vec<_> = shares.map(|(share, ty)| (share, ty.clone())).collect();
        let is_split = is_base || shares.iter().any(|(_, ty)| !is_unit(ty));
        let adds_up = shares.iter().map(|(share, _)| share).sum::<Scalar>() == *scalar;
        (self.algebra.has(Inference::Combine) && is_split && adds_up).then_some(shares)
    }

    pub(super) fn one_elim(&self) -> Refined {
        if matches!(self.goal.term.bare().kind(), Kind::Scale(scalar, _) if scalar.is_one()) {
            return refuse("the term has its coefficient 1 already, and `S` splits that");
        }
        let scaled = Term::scale(Scalar::one(), self.goal.term.clone());
        Ok(self.algebra.drop_one(self.open(&scaled, &self.goal.ty))?)
    }

    /// A type that this scalar takes to the goal.
    pub(super) fn divided(&self, scalar: &Scalar) -> Option<Type> {
        let (written, inner) = scaled_part(&self.goal.ty);
        if written == *scalar {
            return Some(inner.clone());
        }
        let mut divided = Combination::default();
        for (weight, unit) in self.algebra.combination(&self.goal.ty).iter() {
            divided.add(quotient(weight, scalar)?, unit.clone());
        }
        (!divided.is_empty() || !scalar.is_zero()).then(|| self.algebra.written(&divided))
    }

    /// Whether the term is sure to have a unit type, with no scalar before it.
    pub(super) fn weighs_one(&self, term: &Term) -> bool {
        self.algebra.family == SumTyping::Classical || is_base_term(term)
    }
}
