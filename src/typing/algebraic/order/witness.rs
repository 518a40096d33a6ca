//! The term with two types that `below_fact` asks for.

use rustc_hash::FxHashSet;

use super::builder::ordered;
use super::{ChainSearch, Order};
use crate::kernel::ProofStatus;
use crate::kernel::algebraic::{BELOW_FACT, typing};
use crate::lang::diagnostic::Diagnostic;
use crate::lang::proof::{Context, Derivation, Query};
use crate::lang::rule::DEF;
use crate::lang::scalar::Scalar;
use crate::lang::term::{Sort, Term, Type, TypeKind, TypeVariable};
use crate::typing::algebraic::conclusions::scaled_part;
use crate::typing::algebraic::{Violation, search};

/// How many subterms of a reduct are tried for one pair of types.
const SUBTERMS: usize = 8;

/// Derivations of one term, at `weight` times each of two types.
pub struct Witness {
    derivations: [Derivation; 2],
    weight: Scalar,
}

impl Witness {
    /// `(α+β)·T ⊑ α·T + β·T′`, between these ends.
    pub fn link(&self, weights: [Scalar; 2], ends: [&Type; 2]) -> Result<Derivation, Diagnostic> {
        let mut summands = Vec::new();
        for (weight, derivation) in weights.iter().zip(&self.derivations) {
            summands
                .push(Type::scale(weight.divide(&self.weight)?, typing(derivation)?.ty.clone()));
        }
        Ok(ordered(&BELOW_FACT.card, ends, self.derivations.to_vec(), vec![Type::sum_of(summands)]))
    }
}

impl ChainSearch<'_> {
    /// A subterm of the reduct that has both unit types, up to one scalar.
    pub(super) fn subterm_of_both(&self, one: &Type, other: &Type) -> Option<Witness> {
        let algebra = self.order.algebra;
        let (mut pending, mut seen) = (vec![self.order.reduct?], FxHashSet::default());
        let mut candidates = Vec::new();
        while let Some(node) = pending.pop() {
            let own = typing(node).ok()?;
            let normal = algebra.normal(&own.ty);
            let (weight, unit) = scaled_part(&normal);
            if !weight.is_zero() && algebra.equivalent(unit, one) {
                candidates.push((own, weight));
            }
            let premises = node.premises().iter().filter(|_| !node.is_by(&DEF));
            pending.extend(premises.filter(|premise| seen.insert(premise.identity())));
        }
        candidates.sort_by_key(|(own, _)| own.term.size());
        candidates.into_iter().take(SUBTERMS).find_map(|(own, weight)| {
            self.witness(&own.context, own.term.unascribed(), weight, [one, other])
        })
    }

    /// A term of both unit types: an inhabitant of either, or a name in scope.
    pub(super) fn term_of_both(
        &self,
        one: &Type,
        other: &Type,
    ) -> Result<Option<Witness>, Diagnostic> {
        let Order { algebra, env, .. } = self.order;
        let variables = env.scope.variables_towards(one).into_iter().cloned().map(Term::free);
        let named = variables.chain(env.scope.definitions_towards(one));
        let inhabitants =
            [one, other].into_iter().filter_map(|ty| search::inhabitant(algebra, ty, env));
        for term in inhabitants.chain(named) {
            self.matcher.spend()?;
            let witness = self.witness(&Context::default(), &term, Scalar::one(), [one, other]);
            // A rounded scalar is close to exact ones that differ, and must not join them.
            let kernel = env.kernel(algebra.calculus);
            let is_exact =
                |own: &Derivation| matches!(kernel.verify(own), Ok(ProofStatus::Checked));
            let may_round = !one.is_exact() || !other.is_exact();
            if witness.as_ref().is_some_and(|own| may_round || own.derivations.iter().all(is_exact))
            {
                return Ok(witness);
            }
        }
        Ok(None)
    }

    /// Where some `x` has the type `∀X. X`, the term `x x` has every type, of whatever weight.
    pub(super) fn term_of_any(&self, types: [&Type; 2]) -> Result<Option<Witness>, Diagnostic> {
        let algebra = self.order.algebra;
        let found = search::inhabitant(algebra, &bottom(), self.order.env);
        let Some(any) = found.and_then(|term| self.derived(&Context::default(), &term, bottom()))
        else {
            return Ok(None);
        };
        let at = |ty: &Type| -> Result<Derivation, Violation> {
            let function = algebra.instantiate(any.clone(), &Type::arrow(bottom(), ty.clone()))?;
            algebra.application(function, any.clone(), &[])
        };
        Ok(Some(Witness { derivations: [at(types[0])?, at(types[1])?], weight: Scalar::one() }))
    }

    fn witness(
        &self,
        context: &Context,
        term: &Term,
        weight: Scalar,
        [one, other]: [&Type; 2],
    ) -> Option<Witness> {
        let at = |context, ty: &Type| {
            self.derived(context, term, Type::weighted(weight.clone(), ty.clone()))
        };
        let first = at(context, one)?;
        let second = at(&typing(&first).ok()?.context, other)?;
        Some(Witness { derivations: [first, second], weight })
    }

    fn derived(&self, context: &Context, term: &Term, ty: Type) -> Option<Derivation> {
        let query = Query { context: context.clone(), term: term.clone(), goal: Some(ty) };
        let typed = search::derive(self.order.algebra, &query, self.order.env).ok()?;
        Some(typed.checked.derivation().clone())
    }
}

/// `∀X. X`, which is below every unit type.
pub fn bottom() -> Type {
    let variable = TypeVariable { name: "X".into(), sort: Sort::Unit };
    TypeKind::Forall(variable, TypeKind::Bound(0, Sort::Unit).into()).into()
}
