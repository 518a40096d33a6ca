//! The trusted check of one node against its rule, for all eight systems.
//!
//! - A node's premises have the same context as it has. Only
//!   `arrow_i` adds a variable, under a name that the context lacks, and only `def` may rest on a
//!   premise with fewer.
//! - Types are read as the figures write them, and `equiv` is a node of its own. The only freedom
//!   is that of the Σ notation: a premise may bracket its sum in any way and leave out a
//!   coefficient 1. A conclusion's Σ is grouped to the left, with each coefficient 1 left out.
//! - Terms are compared up to the order and grouping of sums, except in Add_str. Ascriptions and
//!   annotations have no node and are ignored.
//! - `def` concludes `Γ ⊢ name : T` from a derivation of the body at `T`.
//! - [`Derivation::instances`] holds the variable of a `forall_i`, the instance of a `forall_e`,
//!   and the `W⃗ⱼ` of an `arrow_e`: for each summand of the argument in turn, a type for each ∀ of
//!   the function, the outermost first.

use super::cards::TRANS;
use super::violation::Violation;
use super::{AlgebraicSystem, Family, Inference};
use crate::lang::diagnostic::Text;
use crate::lang::proof::{Context, Derivation, Judgement, Kernel, Typing};
use crate::lang::rule::Rule;
use crate::lang::scalar::Scalar;
use crate::lang::term::{Kind, Name, Prefix, Term, Type, TypeKind, TypeVariable};

impl Kernel for AlgebraicSystem {
    fn check(&self, rule: &Rule, node: &Derivation) -> Result<(), Text> {
        self.check_node(rule, node).map_err(Text::from)
    }
}

pub fn typing(node: &Derivation) -> Result<&Typing, Violation> {
    node.conclusion().typing().ok_or(Violation::Malformed)
}

pub fn is_free_in(variable: &TypeVariable, context: &Context) -> bool {
    context.entries().iter().any(|(_, ty)| ty.free_variables().contains(variable))
}

/// The one variable that the premise of an `arrow_i` adds to the context, with its type.
pub fn added_variable<'a>(
    node: &Typing,
    premise: &'a Typing,
) -> Result<(&'a Name, &'a Type), Violation> {
    let mut entries = premise.context.entries().iter().rev();
    let added = entries.find(|(name, _)| !node.context.has(name));
    let is_one_more = premise.context.entries().len() == node.context.entries().len() + 1;
    added.filter(|_| is_one_more).map(|(name, ty)| (name, ty)).ok_or(Violation::WrongContext)
}

fn is_transitive(node: &Derivation) -> bool {
    use Judgement::Subtyping;
    let [lower, upper] = node.premises() else { return false };
    matches!((lower.conclusion(), upper.conclusion(), node.conclusion()),
        (Subtyping(start, left), Subtyping(right, end), Subtyping(from, to))
            if start == from && left == right && end == to)
}

fn require(condition: bool, otherwise: Violation) -> Result<(), Violation> {
    if condition { Ok(()) } else { Err(otherwise) }
}

impl AlgebraicSystem {
    fn check_node(&self, rule: &Rule, node: &Derivation) -> Result<(), Violation> {
        if *rule == TRANS && self.cards().contains(&&**rule) {
            return require(is_transitive(node), Violation::Malformed);
        }
        let inference = Inference::of(rule).filter(|inference| self.has(*inference));
        let inference = inference.ok_or(Violation::NoSuchRule(self.calculus))?;
        let conclusion = typing(node)?;
        let premises = node.premises().iter().map(typing).collect::<Result<Vec<_>, _>>()?;
        let keeps_context = |premise: &&Typing| match inference {
            Inference::ArrowIntro => conclusion.context.is_within(&premise.context),
            Inference::Definition => premise.context.is_within(&conclusion.context),
            _ => premise.context == conclusion.context,
        };
        require(premises.iter().all(keeps_context), Violation::WrongContext)?;
        let expected = self.concluded(inference, conclusion, &premises, node.instances())?;
        let found = conclusion.ty.clone();
        require(expected == found, Violation::WrongConclusion { expected, found })
    }

    /// The type that the rule gives the node's term.
    fn concluded(
        &self,
        inference: Inference,
        node: &Typing,
        premises: &[&Typing],
        instances: &[Type],
    ) -> Result<Type, Violation> {
        use Inference::*;
        let is = |term: &Term, other: &Term| self.require_same(term, other);
        match (inference, node.term.bare().kind(), premises, instances) {
            (Axiom, Kind::Free(name), [], []) => {
                let ty = node.context.get(name).ok_or_else(|| Violation::Unbound(name.clone()))?;
                self.require_assumption(ty).map(|()| ty.clone())
            }
            (ArrowIntro, Kind::Lambda(_, body), [premise], []) => {
                let (name, domain) = added_variable(node, premise)?;
                require(!body.free_names().contains(name), Violation::WrongContext)?;
                is(&body.opened(name), &premise.term)?;
                self.require_assumption(domain)?;
                Ok(Type::arrow(domain.clone(), premise.ty.clone()))
            }
            (ArrowElim, Kind::Apply(left, right), [function, argument], _) => {
                is(left, &function.term).and(is(right, &argument.term))?;
                self.applied(&function.ty, &argument.ty, instances)
            }
            (ForallIntro, _, [premise], [variable]) => {
                let TypeKind::Free(variable) = variable.kind() else {
                    return Err(Violation::Malformed);
                };
                is(&node.term, &premise.term)?;
                require(
                    !is_free_in(variable, &node.context),
                    Violation::Escapes(variable.clone()),
                )?;
                self.generalised(&premise.ty, variable)
            }
            (ForallElim, _, [premise], [instance]) => {
                is(&node.term, &premise.term)?;
                self.specialised(&premise.ty, instance)
            }
            (Null, Kind::Zero, _, []) => match (self.family, premises) {
                (Family::Vectorial, [witness]) => self.scaled(&Scalar::zero(), &witness.ty),
                (Family::Vectorial, _) | (_, [_, ..]) => Err(Violation::Malformed),
                (Family::Classical, []) => self.require_type(&node.ty).map(|()| node.ty.clone()),
                (_, []) => Ok(Type::zero()),
            },
            (SumIntro, _, [left, right], []) => {
                is(&node.term, &Term::sum(left.term.clone(), right.term.clone()))?;
                self.summed(&left.ty, &right.ty)
            }
            (ScaleIntro, Kind::Scale(scalar, term), [premise], []) => {
                is(term, &premise.term)?;
                self.scaled(scalar, &premise.ty)
            }
            (Combine, Kind::Scale(scalar, term), [_, ..], []) => {
                premises.iter().try_for_each(|premise| is(term, &premise.term))?;
                let weights = coefficients(&node.ty, premises.len())?;
                require(weights.iter().sum::<Scalar>() == *scalar, Violation::WrongTerm)?;
                let summands = weights.into_iter().zip(premises);
                Ok(Type::sum_of(summands.map(|(weight, own)| Type::scale(weight, own.ty.clone()))))
            }
            (OneElim, _, [premise], []) => {
                is(&Term::scale(Scalar::one(), node.term.clone()), &premise.term)?;
                Ok(premise.ty.clone())
            }
            (Equivalence, _, [premise], []) => {
                is(&node.term, &premise.term)?;
                self.require_type(&node.ty)?;
                let refusal = Violation::NotEquivalent(premise.ty.clone(), node.ty.clone());
                require(self.converts(&premise.ty, &node.ty), refusal).map(|()| node.ty.clone())
            }
            (UnitIntro, Kind::Unit, [], []) => Ok(TypeKind::One.into()),
            (PairIntro, Kind::Pair(left, right), [first, second], []) => {
                is(left, &first.term).and(is(right, &second.term))?;
                Ok(Type::pair(first.ty.clone(), second.ty.clone()))
            }
            (FirstElim, Kind::Prefix(side @ Prefix::First, pair), [premise], [])
            | (SecondElim, Kind::Prefix(side @ Prefix::Second, pair), [premise], []) => {
                is(pair, &premise.term)?;
                projected(side, &premise.ty)
            }
            (Definition, _, [premise], []) => {
                is(&node.term, &premise.term).map(|()| premise.ty.clone())
            }
            _ => Err(Violation::WrongTerm),
        }
    }

    fn require_same(&self, term: &Term, other: &Term) -> Result<(), Violation> {
        let is_same = match self.family {
            Family::Structured => term.same_as_written(other),
            _ => term == other,
        };
        require(is_same, Violation::WrongTerm)
    }
}

/// The type of `fst t` or `snd t`.
pub fn projected(side: &Prefix, pair: &Type) -> Result<Type, Violation> {
    match (side, pair.kind()) {
        (Prefix::First, TypeKind::Pair(half, _)) | (Prefix::Second, TypeKind::Pair(_, half)) => {
            Ok(half.clone())
        }
        _ => Err(Violation::NotPair(pair.clone())),
    }
}

/// The `αᵢ` in the conclusion `Σ αᵢ·Tᵢ` of an `S` with so many premises.
pub fn coefficients(ty: &Type, premises: usize) -> Result<Vec<Scalar>, Violation> {
    let summands = ty.summands();
    require(summands.len() == premises, Violation::Malformed)?;
    let coefficient = |summand: &Type| match summand.kind() {
        TypeKind::Scale(scalar, _) => Ok(scalar.clone()),
        _ => Err(Violation::Malformed),
    };
    summands.into_iter().map(coefficient).collect()
}
