//! Vectorial's ⊑, beyond the ∀ rules: congruence, summands of weight 0, and weight that moves.

use super::{ChainBuilder, ChainSearch, Found};
use crate::base::stack::deep;
use crate::lang::diagnostic::Diagnostic;
use crate::lang::proof::{Link, Query, Relation};
use crate::lang::rule::Card;
use crate::lang::scalar::Scalar;
use crate::lang::term::{Term, Type, TypeKind, TypeVariable};
use crate::typing::algebraic::cards::{BELOW_FACT, BELOW_ZERO};
use crate::typing::algebraic::combination::Combination;
use crate::typing::algebraic::search;

/// A way for weight to pass from one unit type to another.
struct Passage {
    source: Type,
    target: Type,
    /// The chain between the two; or none, where they are types of one term.
    links: Option<Vec<Link>>,
}

/// A sum on its way up to the goal.
struct Ascent<'a> {
    trail: ChainBuilder<'a>,
    current: Combination,
    goal: Combination,
    enclosing: &'a [TypeVariable],
}

impl ChainSearch<'_> {
    /// Between sums, one summand at a time.
    pub(super) fn by_summands(&self, from: &Type, to: &Type, enclosing: &[TypeVariable]) -> Found {
        let algebra = self.order.algebra;
        let trail = ChainBuilder::new(self, from);
        let (current, goal) = (algebra.combination(from), algebra.combination(to));
        let mut ascent = Ascent { trail, current, goal, enclosing };
        if ascent.current.weight() == ascent.goal.weight() && ascent.leave()? && ascent.balance()? {
            ascent.add_zeros(ascent.wanted())?;
            return ascent.trail.finished(to);
        }
        Ok(None)
    }

    /// Between unit types: under ∀, and on the right of →.
    pub(super) fn congruence(&self, from: &Type, to: &Type, enclosing: &[TypeVariable]) -> Found {
        let mut trail = ChainBuilder::new(self, from);
        match (from.kind(), to.kind()) {
            (TypeKind::Forall(hint, lower), TypeKind::Forall(_, upper)) => {
                let variable = self.fresh(hint, enclosing);
                let [lower, upper] =
                    [lower, upper].map(|body| body.instantiated(&Type::variable(variable.clone())));
                let enclosing = [enclosing, std::slice::from_ref(&variable)].concat();
                let Some(links) = deep(|| self.congruence(&lower, &upper, &enclosing))? else {
                    return Ok(None);
                };
                trail.extend(&lower, links, |body| Type::forall(variable.clone(), body))?;
            }
            (TypeKind::Arrow(domain, lower), TypeKind::Arrow(other, upper))
                if self.order.algebra.equivalent(domain, other) =>
            {
                let Some(links) = deep(|| self.between(lower, upper, enclosing))? else {
                    return Ok(None);
                };
                trail.extend(lower, links, |codomain| {
                    Type::arrow(domain.clone(), codomain.clone())
                })?;
            }
            _ => return Ok(None),
        }
        trail.finished(to)
    }

    /// Whether the search finds a term of both types: among the names in scope, or an inhabitant
    /// of either.
    fn have_common_term(&self, one: &Type, other: &Type) -> Result<bool, Diagnostic> {
        let (calculus, env) = (self.order.algebra.calculus, self.order.env);
        let variables = env.scope.variables_towards(one).into_iter().cloned().map(Term::free);
        let named = variables.chain(env.scope.definitions_towards(one));
        let inhabitants =
            [one, other].into_iter().filter_map(|ty| search::inhabitant(calculus, ty, env));
        for term in inhabitants.chain(named) {
            self.matcher.spend()?;
            let has = |ty: &Type| {
                search::derive(calculus, &Query::new(term.clone(), Some(ty.clone())), env).is_ok()
            };
            if has(one) && has(other) {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

impl Ascent<'_> {
    /// Turns each summand that the goal lacks into ones above it that the goal has.
    fn leave(&mut self) -> Result<bool, Diagnostic> {
        let strays = self.current.iter().filter(|(_, unit)| self.goal.weight_of(unit).is_none());
        let strays: Vec<_> = strays.map(|(weight, unit)| (weight.clone(), unit.clone())).collect();
        for (weight, source) in strays {
            let mut passages = Vec::new();
            // A common term says nothing of the summands that its two types agree on.
            let is_open = |unit: &Type| {
                let is_settled = self.current.weight_of(unit) == self.goal.weight_of(unit);
                !(is_settled && self.trail.climb.order.has_common_term)
            };
            for (_, target) in self.goal.iter().filter(|(_, unit)| is_open(unit)) {
                passages.extend(self.chained(&source, target)?);
            }
            passages.sort_by_key(|passage| self.lack(&passage.target) != weight);
            let is_exact = passages.first().is_some_and(|first| self.lack(&first.target) == weight);
            passages.truncate(if is_exact { 1 } else { passages.len() });
            let Some(last) = passages.pop() else { return Ok(false) };
            for passage in passages {
                self.pass(&passage, Some(self.lack(&passage.target)))?;
            }
            self.pass(&last, None)?;
        }
        Ok(true)
    }

    /// Moves weight among the goal's summands until each has its own.
    fn balance(&mut self) -> Result<bool, Diagnostic> {
        if self.trail.climb.order.has_common_term {
            return self.exchange().map(|()| true);
        }
        let mut apart = self.wanted();
        let is_source = |own: &Self, unit: &Type| {
            own.current.weight_of(unit).is_some() && !own.lack(unit).is_zero()
        };
        while let Some(root) = apart.iter().position(|unit| is_source(self, unit)) {
            let root = apart.remove(root);
            // From the leaves of a spanning tree, each summand settles with its parent.
            for (passage, is_outward) in self.tree(&root, &mut apart)?.into_iter().rev() {
                let amount = if is_outward {
                    self.lack(&passage.target)
                } else {
                    -self.lack(&passage.source)
                };
                if !amount.is_zero() {
                    self.pass(&passage, Some(amount))?;
                }
            }
            if !self.lack(&root).is_zero() {
                return Ok(false);
            }
        }
        Ok(apart.iter().all(|unit| self.lack(unit).is_zero()))
    }

    /// The passages that join `root` to other summands, each with whether it points away from it.
    fn tree(&self, root: &Type, apart: &mut Vec<Type>) -> Result<Vec<(Passage, bool)>, Diagnostic> {
        let (mut tree, mut reached) = (Vec::new(), vec![root.clone()]);
        while let Some(near) = reached.pop() {
            for far in std::mem::take(apart) {
                let passage = match self.chained(&near, &far)? {
                    Some(outward) => Some((outward, true)),
                    None => self.chained(&far, &near)?.map(|inward| (inward, false)),
                };
                let passage = match passage {
                    None if self.trail.climb.have_common_term(&near, &far)? => Some((
                        Passage { source: near.clone(), target: far.clone(), links: None },
                        true,
                    )),
                    passage => passage,
                };
                if passage.is_some() { &mut reached } else { &mut *apart }.push(far);
                tree.extend(passage);
            }
        }
        Ok(tree)
    }

    /// Where one term has both types, a single link gives all the summands their weights.
    fn exchange(&mut self) -> Result<(), Diagnostic> {
        let mut unsettled = self.wanted();
        unsettled.retain(|unit| !self.lack(unit).is_zero());
        if unsettled.is_empty() {
            return Ok(());
        }
        if unsettled.iter().all(|unit| self.current.weight_of(unit).is_none()) {
            unsettled = self.wanted();
        }
        let part = |sum: &Combination| {
            let summand =
                |unit: &Type| Some(Type::weighted(sum.weight_of(unit)?.clone(), unit.clone()));
            Type::sum_of(unsettled.iter().filter_map(summand))
        };
        let (lower, mut upper) = (part(&self.current), part(&self.goal));
        if let TypeKind::Sum(..) = lower.kind() {
            upper = Type::sum(Type::scale(Scalar::zero(), lower.clone()), upper);
        }
        let place = unsettled.iter().filter_map(|unit| self.current.remove(unit)).min();
        self.replace(place, Scalar::one(), &lower, vec![link(&BELOW_FACT, upper)])
    }

    /// Adds these unit types with weight 0, where the current sum lacks them.
    fn add_zeros(&mut self, units: Vec<Type>) -> Result<(), Diagnostic> {
        let missing = units.into_iter().filter(|unit| self.current.weight_of(unit).is_none());
        let Some(missing) = missing.reduce(Type::sum) else { return Ok(()) };
        let lower = self.trail.last.clone();
        let upper = Type::sum(lower.clone(), Type::scale(Scalar::zero(), missing));
        self.current = Combination::default();
        self.replace(None, Scalar::one(), &lower, vec![link(&BELOW_ZERO, upper)])
    }

    /// Passes so much of the source's weight on; or all of it, and the summand with it.
    fn pass(&mut self, passage: &Passage, amount: Option<Scalar>) -> Result<(), Diagnostic> {
        let Passage { source, target, links } = passage;
        self.add_zeros(vec![source.clone()])?;
        if let (Some(links), Some(amount)) = (links, &amount) {
            self.current.add(-amount, source.clone());
            return self.replace(None, amount.clone(), source, links.clone());
        }
        let whole = self.current.weight_of(source).cloned().unwrap_or_else(Scalar::zero);
        let place = self.current.remove(source);
        if let Some(links) = links {
            return self.replace(place, whole, source, links.clone());
        }
        let moved = amount.unwrap_or_else(|| whole.clone());
        let kept = Type::weighted(&whole - &moved, source.clone());
        let upper = Type::sum(kept, Type::weighted(moved, target.clone()));
        let lower = Type::weighted(whole, source.clone());
        self.replace(place, Scalar::one(), &lower, vec![link(&BELOW_FACT, upper)])
    }

    /// Follows a chain in the summand `weight·start`. It has been taken out of the current sum, and
    /// is shown at its old place or else last.
    fn replace(
        &mut self,
        place: Option<usize>,
        weight: Scalar,
        start: &Type,
        links: Vec<Link>,
    ) -> Result<(), Diagnostic> {
        let rest = self.current.iter().map(|(own, unit)| Type::weighted(own.clone(), unit.clone()));
        let rest: Vec<Type> = rest.collect();
        let (before, after) = rest.split_at(place.unwrap_or(rest.len()).min(rest.len()));
        self.trail.extend(start, links, |part| {
            let part = Type::weighted(weight.clone(), part.clone());
            Type::sum_of(before.iter().chain([&part]).chain(after).cloned())
        })?;
        self.current = self.trail.climb.order.algebra.combination(&self.trail.last);
        Ok(())
    }

    fn chained(&self, source: &Type, target: &Type) -> Result<Option<Passage>, Diagnostic> {
        let links = deep(|| self.trail.climb.between(source, target, self.enclosing))?;
        Ok(links.map(|links| Passage {
            source: source.clone(),
            target: target.clone(),
            links: Some(links),
        }))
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

fn link(rule: &'static Card, ty: Type) -> Link {
    Link { relation: Relation::Below, rule: rule.into(), ty, inside: None }
}
