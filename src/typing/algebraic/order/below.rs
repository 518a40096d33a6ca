//! Vectorial's ⊑, beyond the ∀ rules: congruence, summands of weight 0, and weight that moves.

use super::builder::ordered;
use super::witness::{Witness, bottom};
use super::{ChainBuilder, ChainSearch, Sought};
use crate::base::stack::deep;
use crate::kernel::algebraic::{BELOW_FACT, BELOW_ZERO};
use crate::lang::diagnostic::Diagnostic;
use crate::lang::proof::Derivation;
use crate::lang::scalar::Scalar;
use crate::lang::term::{Type, TypeKind, TypeVariable};
use crate::typing::algebraic::Violation;
use crate::typing::algebraic::combination::Combination;

/// A way for weight to pass from one unit type to another.
struct Transfer {
    source: Type,
    target: Type,
    evidence: Evidence,
}

enum Evidence {
    /// The source is below the target.
    Chain(Derivation),
    /// One term has both types.
    Term(Witness),
}

/// A sum on its way up to the goal.
struct SumChain<'a> {
    search: &'a ChainSearch<'a>,
    chain: ChainBuilder<'a>,
    current: Combination,
    goal: Combination,
    enclosing: &'a [TypeVariable],
}

impl ChainSearch<'_> {
    /// Between sums, one summand at a time.
    pub(super) fn by_summands(&self, from: &Type, to: &Type, enclosing: &[TypeVariable]) -> Sought {
        let algebra = self.order.algebra;
        let (current, goal) = (algebra.combination(from), algebra.combination(to));
        let mut sum =
            SumChain { search: self, chain: self.builder(from), current, goal, enclosing };
        if !sum.leave()? {
            return Ok(None);
        }
        if sum.current.weight() == sum.goal.weight() {
            sum.balance()?;
            sum.add_zeros(sum.wanted())?;
        } else {
            let lower = sum.chain.last.clone();
            let Some(witness) = self.term_of_any([&lower, to])? else { return Ok(None) };
            let upper = Type::sum(Type::scale(Scalar::zero(), lower.clone()), to.clone());
            let upper = if algebra.equivalent(&upper, to) { to } else { &upper };
            sum.chain.extend(witness.link([Scalar::zero(), Scalar::one()], [&lower, upper])?)?;
        }
        Ok(Some(sum.chain.finished(to)?))
    }

    /// Between unit types: under ∀, and on the right of →.
    pub(super) fn congruence(&self, from: &Type, to: &Type, enclosing: &[TypeVariable]) -> Sought {
        let mut chain = self.builder(from);
        match (from.kind(), to.kind()) {
            (TypeKind::Forall(hint, lower), TypeKind::Forall(_, upper)) => {
                let variable = self.fresh(hint, enclosing);
                let [lower, upper] =
                    [lower, upper].map(|body| body.instantiated(&Type::variable(variable.clone())));
                let enclosing = [enclosing, std::slice::from_ref(&variable)].concat();
                let Some(inner) = deep(|| self.congruence(&lower, &upper, &enclosing))? else {
                    return Ok(None);
                };
                chain.extend_inside(inner, |body| Type::forall(variable, &body))?;
            }
            (TypeKind::Arrow(domain, lower), TypeKind::Arrow(other, upper))
                if self.order.algebra.equivalent(domain, other) =>
            {
                let Some(inner) = deep(|| self.between(lower, upper, enclosing))? else {
                    return Ok(None);
                };
                chain.extend_inside(inner, |codomain| Type::arrow(domain.clone(), codomain))?;
            }
            _ => return Ok(None),
        }
        Ok(Some(chain.finished(to)?))
    }
}

impl SumChain<'_> {
    /// Turns each summand that the goal lacks into ones above it that the goal has.
    fn leave(&mut self) -> Result<bool, Diagnostic> {
        let strays = self.current.iter().filter(|(_, unit)| self.goal.weight_of(unit).is_none());
        let strays: Vec<_> = strays.map(|(weight, unit)| (weight.clone(), unit.clone())).collect();
        for (weight, source) in strays {
            let mut transfers = Vec::new();
            for (_, target) in self.goal.iter() {
                transfers.extend(self.chained(&source, target)?);
            }
            transfers.sort_by_key(|transfer| self.lack(&transfer.target) != weight);
            let is_exact = transfers.first().is_some_and(|own| self.lack(&own.target) == weight);
            transfers.truncate(if is_exact { 1 } else { transfers.len() });
            let Some(last) = transfers.pop() else { return Ok(false) };
            for transfer in transfers {
                self.pass(&transfer, Some(self.lack(&transfer.target)))?;
            }
            self.pass(&last, None)?;
        }
        Ok(true)
    }

    /// Moves weight among the goal's summands until each has its own.
    fn balance(&mut self) -> Result<(), Diagnostic> {
        let mut apart = self.wanted();
        if self.search.order.reduct.is_some() {
            apart.retain(|unit| !self.lack(unit).is_zero());
        }
        let is_source = |own: &Self, unit: &Type| {
            own.current.weight_of(unit).is_some() && !own.lack(unit).is_zero()
        };
        while let Some(root) = apart.iter().position(|unit| is_source(self, unit)) {
            let root = apart.remove(root);
            // From the leaves of a spanning tree, each summand settles with its parent.
            for (transfer, is_outward) in self.tree(&root, &mut apart)?.into_iter().rev() {
                let Transfer { source, target, .. } = &transfer;
                let amount = if is_outward { self.lack(target) } else { -self.lack(source) };
                if !amount.is_zero() {
                    self.pass(&transfer, Some(amount))?;
                }
            }
        }
        let mut unsettled = self.wanted();
        unsettled.retain(|unit| !self.lack(unit).is_zero());
        self.detour(unsettled)
    }

    /// The transfers that join `root` to other summands, each with whether it points away from it.
    fn tree(
        &self,
        root: &Type,
        apart: &mut Vec<Type>,
    ) -> Result<Vec<(Transfer, bool)>, Diagnostic> {
        let (mut tree, mut reached) = (Vec::new(), vec![root.clone()]);
        while let Some(near) = reached.pop() {
            for far in std::mem::take(apart) {
                let transfer = self.transfer(&near, &far)?;
                if transfer.is_some() { &mut reached } else { &mut *apart }.push(far);
                tree.extend(transfer);
            }
        }
        Ok(tree)
    }

    /// After a step, the subterm that had both types is the reason to show. Otherwise a chain is.
    fn transfer(&self, near: &Type, far: &Type) -> Result<Option<(Transfer, bool)>, Diagnostic> {
        let has_terms = self.search.order.env.scope.switches().is_on(&BELOW_FACT.card.id);
        let by_term = |witness| {
            let (source, target) = (near.clone(), far.clone());
            (Transfer { source, target, evidence: Evidence::Term(witness) }, true)
        };
        Ok(if has_terms && let Some(witness) = self.search.subterm_of_both(near, far) {
            Some(by_term(witness))
        } else if let Some(outward) = self.chained(near, far)? {
            Some((outward, true))
        } else if let Some(inward) = self.chained(far, near)? {
            Some((inward, false))
        } else if has_terms {
            self.search.term_of_both(near, far)?.map(by_term)
        } else {
            None
        })
    }

    /// Weights that add up to 0 can go to any unit types: `0·∀X. X` splits into multiples of
    /// `∀X. X`, and each of those is instantiated alone.
    fn detour(&mut self, unsettled: Vec<Type>) -> Result<(), Diagnostic> {
        if unsettled.is_empty() {
            return Ok(());
        }
        let lacks: Vec<_> = unsettled.iter().map(|unit| self.lack(unit)).collect();
        let before = self.chain.last.clone();
        self.chain.extend(with_zero(&before, bottom()))?;
        let mut parts = vec![bottom(); unsettled.len()];
        for (position, unit) in unsettled.into_iter().enumerate() {
            let inner = self.search.between(&bottom(), &unit, self.enclosing)?;
            self.chain.extend_inside(inner.ok_or(Violation::Malformed)?, |hole| {
                parts[position] = hole;
                let added = lacks.iter().cloned().zip(parts.iter().cloned());
                added.map(|(lack, part)| Type::weighted(lack, part)).fold(before.clone(), Type::sum)
            })?;
            parts[position] = unit;
        }
        self.current = self.search.order.algebra.combination(&self.chain.last);
        Ok(())
    }

    /// Adds these unit types with weight 0, where the current sum lacks them.
    fn add_zeros(&mut self, units: Vec<Type>) -> Result<(), Diagnostic> {
        let missing = units.into_iter().filter(|unit| self.current.weight_of(unit).is_none());
        let Some(missing) = missing.reduce(Type::sum) else { return Ok(()) };
        self.current = Combination::default();
        self.replace(None, Scalar::one(), with_zero(&self.chain.last, missing))
    }

    /// Passes so much of the source's weight on; or all of it, and the summand with it.
    fn pass(&mut self, transfer: &Transfer, amount: Option<Scalar>) -> Result<(), Diagnostic> {
        let Transfer { source, target, evidence } = transfer;
        self.add_zeros(vec![source.clone()])?;
        if let (Evidence::Chain(proof), Some(amount)) = (evidence, &amount) {
            self.current.add(-amount, source.clone());
            return self.replace(None, amount.clone(), proof.clone());
        }
        let whole = self.current.weight_of(source).cloned().unwrap_or_else(Scalar::zero);
        let place = self.current.remove(source);
        match evidence {
            Evidence::Chain(proof) => self.replace(place, whole, proof.clone()),
            Evidence::Term(witness) => {
                let moved = amount.unwrap_or_else(|| whole.clone());
                let kept = &whole - &moved;
                let [lower, stays, goes] = [(&whole, source), (&kept, source), (&moved, target)]
                    .map(|(weight, unit)| Type::weighted(weight.clone(), unit.clone()));
                let link = witness.link([kept, moved], [&lower, &Type::sum(stays, goes)])?;
                self.replace(place, Scalar::one(), link)
            }
        }
    }

    /// Follows a chain in one summand of this weight. It has been taken out of the current sum, and
    /// is shown at its old place or else last.
    fn replace(
        &mut self,
        place: Option<usize>,
        weight: Scalar,
        proof: Derivation,
    ) -> Result<(), Diagnostic> {
        let rest = self.current.iter().map(|(own, unit)| Type::weighted(own.clone(), unit.clone()));
        let mut summands: Vec<Type> = rest.collect();
        self.chain.extend_inside(proof, |hole| {
            let place = place.unwrap_or(usize::MAX).min(summands.len());
            summands.insert(place, Type::weighted(weight, hole));
            Type::sum_of(summands)
        })?;
        self.current = self.search.order.algebra.combination(&self.chain.last);
        Ok(())
    }

    fn chained(&self, source: &Type, target: &Type) -> Result<Option<Transfer>, Diagnostic> {
        let proof = deep(|| self.search.between(source, target, self.enclosing))?;
        let (source, target) = (source.clone(), target.clone());
        Ok(proof.map(|proof| Transfer { source, target, evidence: Evidence::Chain(proof) }))
    }

    /// The unit types of the goal.
    fn wanted(&self) -> Vec<Type> {
        self.goal.iter().map(|(_, unit)| unit.clone()).collect()
    }

    /// How much weight a unit type has yet to gain.
    fn lack(&self, unit: &Type) -> Scalar {
        let weight = |sum: &Combination| sum.weight_of(unit).cloned().unwrap_or_else(Scalar::zero);
        weight(&self.goal) - weight(&self.current)
    }
}

/// `T ⊑ T + 0·R`
fn with_zero(lower: &Type, added: Type) -> Derivation {
    let upper = Type::sum(lower.clone(), Type::scale(Scalar::zero(), added));
    ordered(&BELOW_ZERO.card, [lower, &upper], Vec::new(), Vec::new())
}
