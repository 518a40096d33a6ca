//! The generation lemmas: from a derivation of a term, derivations of its parts.

use indexmap::IndexMap;

use super::Transformer;
use super::replay::Substitution;
use crate::base::stack::deep;
use crate::lang::proof::Derivation;
use crate::lang::scalar::Scalar;
use crate::lang::term::{Kind, Type, TypeKind, TypeVariable};
use crate::typing::algebraic::combination::Unordered;
use crate::typing::algebraic::kernel::coefficients;
use crate::typing::algebraic::{Built, Inference, Violation, added_variable, inference, typing};

/// Derivations of one term, each with a scalar.
pub type Parts = Vec<(Scalar, Derivation)>;

/// A ∀ rule, which changes the type and not the term.
#[derive(Clone)]
pub enum ForallStep {
    Generalise(TypeVariable),
    Instantiate(Type),
}

/// A derivation is a node for its term's own form, and then some ∀ rules. In Vectorial*, `S` and
/// `one_e` mix several such cases, whose weights sum to 1.
pub struct Case {
    pub weight: Scalar,
    pub core: Derivation,
    pub moves: Vec<ForallStep>,
}

impl Case {
    /// What the moves, and then these instances, do to the core's type, where no ∀ is left over.
    pub fn substitution(&self, instances: &[Type]) -> Result<Substitution, Violation> {
        let (mut substitution, mut bound) = (Substitution::default(), Vec::new());
        let last = instances.iter().cloned().map(ForallStep::Instantiate);
        for (position, step) in self.moves.iter().cloned().chain(last).enumerate() {
            match step {
                // A later instance may mention the name that is bound here, so it gets one that
                // no user can write.
                ForallStep::Generalise(variable) => {
                    let name = position.to_string().into();
                    let apart = TypeVariable { name, sort: variable.sort };
                    substitution.then(&variable, &Type::variable(apart.clone()));
                    bound.push(apart);
                }
                ForallStep::Instantiate(instance) => {
                    substitution.then(&bound.pop().ok_or(Violation::Malformed)?, &instance);
                }
            }
        }
        if bound.is_empty() { Ok(substitution) } else { Err(Violation::Malformed) }
    }
}

impl Transformer<'_> {
    pub(super) fn cases(self, node: &Derivation) -> Result<Vec<Case>, Violation> {
        self.budget.proceed()?;
        let above = |premise| deep(|| self.cases(premise));
        let then = |mut cases: Vec<Case>, step: ForallStep| {
            cases.iter_mut().for_each(|case| case.moves.push(step.clone()));
            Ok(cases)
        };
        match (inference(node), node.premises(), node.instances()) {
            (Some(Inference::Equivalence), [premise], _) => above(premise),
            (Some(Inference::Definition), [body], _) => {
                deep(|| self.cases(&self.weakened(body, &typing(node)?.context)?))
            }
            (Some(Inference::ForallIntro), [premise], [variable]) => match variable.kind() {
                TypeKind::Free(variable) => {
                    then(above(premise)?, ForallStep::Generalise(variable.clone()))
                }
                _ => Err(Violation::Malformed),
            },
            (Some(Inference::ForallElim), [premise], [instance]) => {
                then(above(premise)?, ForallStep::Instantiate(instance.clone()))
            }
            (Some(Inference::OneElim), [premise], _) => {
                let mut cases = Vec::new();
                for (weight, part) in deep(|| self.multiples(premise))? {
                    let weighed = |case: Case| Case { weight: &weight * case.weight, ..case };
                    cases.extend(deep(|| self.cases(&part))?.into_iter().map(weighed));
                }
                Ok(cases)
            }
            _ => Ok(vec![Case { weight: Scalar::one(), core: node.clone(), moves: Vec::new() }]),
        }
    }

    /// Transforms the core of each case, and puts the rest of the derivation back around them.
    pub(super) fn each_case(
        self,
        node: &Derivation,
        transform: impl Fn(&Derivation) -> Built,
    ) -> Built {
        let part = |case: Case| Ok((case.weight, self.moved(transform(&case.core)?, &case.moves)?));
        self.mixed(self.cases(node)?.into_iter().map(part).collect::<Result<_, Violation>>()?)
    }

    /// The derivation, followed by these ∀ rules. A type that is 0 does without them.
    pub(super) fn moved(self, node: Derivation, moves: &[ForallStep]) -> Built {
        let moved = moves.iter().try_fold(node.clone(), |node, step| match step {
            ForallStep::Generalise(variable) => self.algebra.generalise(node, variable),
            ForallStep::Instantiate(instance) => self.algebra.instantiate(node, instance),
        });
        moved.or_else(|fault| if self.is_void(&node) { Ok(node) } else { Err(fault) })
    }

    fn is_void(self, node: &Derivation) -> bool {
        typing(node).is_ok_and(|own| self.algebra.normal(&own.ty) == Type::zero())
    }

    /// From `t + r`, derivations of `t` and of `r`.
    pub(super) fn halves(self, sum: &Derivation) -> Result<[Derivation; 2], Violation> {
        let (mut lefts, mut rights) = (Parts::new(), Parts::new());
        for Case { weight, core, moves } in self.cases(sum)? {
            let (Some(Inference::SumIntro), [left, right]) = (inference(&core), core.premises())
            else {
                return Err(Violation::WrongTerm);
            };
            lefts.push((weight.clone(), self.moved(left.clone(), &moves)?));
            rights.push((weight, self.moved(right.clone(), &moves)?));
        }
        Ok([self.mixed(lefts)?, self.mixed(rights)?])
    }

    /// From `α·t`, derivations of `t` whose scalars sum to α.
    pub(super) fn multiples(self, scaled: &Derivation) -> Result<Parts, Violation> {
        let mut parts = Parts::new();
        for Case { weight, core, moves } in self.cases(scaled)? {
            for (scalar, premise) in scalars(&core)?.iter().zip(core.premises()) {
                parts.push((&weight * scalar, self.moved(premise.clone(), &moves)?));
            }
        }
        Ok(parts)
    }

    /// `(Σ αᵢ)·t`. Without the rule `S`, only one of the types of `t` can be kept: the first that
    /// counts for something.
    pub(super) fn scaled(self, parts: Parts) -> Built {
        if self.algebra.has(Inference::Combine) {
            return self.algebra.combine(self.merged(parts)?);
        }
        let total: Scalar = parts.iter().map(|(weight, _)| weight).sum();
        let counts = |(weight, part): &&(Scalar, _)| !weight.is_zero() && !self.is_void(part);
        let (_, kept) = parts.iter().find(counts).or(parts.first()).ok_or(Violation::Malformed)?;
        self.algebra.scale(&total, kept.clone())
    }

    /// `t`, from derivations whose scalars sum to 1.
    pub(super) fn mixed(self, parts: Parts) -> Built {
        let parts = self.merged(parts)?;
        if parts.len() > 1 && self.algebra.has(Inference::Combine) {
            return self.algebra.drop_one(self.algebra.combine(parts)?);
        }
        parts.into_iter().next().map(|(_, part)| part).ok_or(Violation::Malformed)
    }

    /// One part for each type, and all about the term as the first writes it.
    fn merged(self, parts: Parts) -> Result<Parts, Violation> {
        let [(_, first), _, ..] = parts.as_slice() else { return Ok(parts) };
        let term = typing(first)?.term.clone();
        let mut merged = IndexMap::<Unordered, (Scalar, Derivation)>::new();
        for (weight, part) in parts {
            let entry = merged.entry(Unordered(self.algebra.tidy(&typing(&part)?.ty)));
            entry.and_modify(|(total, _)| *total += &weight).or_insert((weight, part));
        }
        merged
            .into_values()
            .map(|(weight, part)| Ok((weight, self.fitted(&part, &term)?)))
            .collect()
    }

    /// A node for a term's own form, built again over the images of its premises.
    pub(super) fn over_premises(
        self,
        core: &Derivation,
        mut image: impl FnMut(usize, &Derivation) -> Built,
    ) -> Built {
        let algebra = self.algebra;
        let premises = core.premises().iter().enumerate().map(|(index, own)| image(index, own));
        let premises = premises.collect::<Result<Vec<_>, _>>()?;
        let own = typing(core)?;
        match (own.term.bare().kind(), premises.as_slice()) {
            (Kind::Lambda(binder, _), [body]) => {
                algebra.abstraction(binder, added_variable(own, typing(body)?)?.0, body.clone())
            }
            (Kind::Apply(..), [function, argument]) => self.reapplied(core, function, argument),
            (Kind::Sum(..), [left, right]) => algebra.sum(left.clone(), right.clone()),
            (Kind::Scale(..), _) => self.scaled(scalars(core)?.into_iter().zip(premises).collect()),
            (Kind::Pair(..), [first, second]) => algebra.pair(first.clone(), second.clone()),
            (Kind::Prefix(side, _), [pair]) => algebra.project(side, pair.clone()),
            _ => Err(Violation::WrongTerm),
        }
    }
}

/// The scalar that a `scale_i` or an `S` gives to each premise.
pub fn scalars(core: &Derivation) -> Result<Vec<Scalar>, Violation> {
    let own = typing(core)?;
    match (inference(core), own.term.bare().kind()) {
        (Some(Inference::ScaleIntro), Kind::Scale(scalar, _)) => Ok(vec![scalar.clone()]),
        (Some(Inference::Combine), _) => coefficients(&own.ty, core.premises().len()),
        _ => Err(Violation::WrongTerm),
    }
}
