//! A chain is read off a checked derivation of `A ≼ B`, so each link is a node that has passed.

use super::algebraic::{BELOW_IN, EQUIV_VECTORIAL, TRANS, plugged};
use super::sx::{SUB_ARROW, SUB_PROD, SUB_REFL, SUB_S, SUB_TRANS};
use super::{CheckedChain, Kernel};
use crate::base::limit::{Budget, Stop};
use crate::base::stack::deep;
use crate::lang::calculus::Calculus;
use crate::lang::diagnostic::Diagnostic;
use crate::lang::proof::{Chain, Derivation, Link, Relation};
use crate::lang::term::{Type, TypeKind};

impl Kernel {
    /// The links of a derivation in the order in which they act, each in its surroundings.
    pub fn chain(self, proof: &Derivation, budget: &Budget) -> Result<CheckedChain, Diagnostic> {
        let status = self.verify(proof)?;
        let (start, _) = super::rule::subtyping(proof.conclusion()).map_err(Diagnostic::input)?;
        let relation = if self.calculus.has_below() { Relation::Below } else { Relation::Subtype };
        let chain = Chain { start: start.clone(), links: Vec::new() };
        let mut reader = LinkReader { budget, relation, chain };
        reader.read(proof, true, &|whole| whole)?;
        if reader.chain.links.is_empty() && self.calculus == Calculus::Sx {
            let (rule, ty) = ((&SUB_REFL.card).into(), start.clone());
            reader.chain.links.push(Link { relation, rule, ty, inside: None });
        }
        Ok(self.judged(reader.chain, status))
    }
}

struct LinkReader<'a> {
    budget: &'a Budget,
    relation: Relation,
    chain: Chain,
}

impl LinkReader<'_> {
    /// A domain is read downwards, since a function type rises as its domain falls.
    fn read(
        &mut self,
        proof: &Derivation,
        up: bool,
        around: &dyn Fn(Type) -> Type,
    ) -> Result<(), Stop> {
        self.budget.proceed()?;
        let end = |proof: &Derivation, is_upper| match proof.conclusion().subtyping() {
            Some((lower, upper)) => if is_upper { upper } else { lower }.clone(),
            None => TypeKind::Hole.into(),
        };
        let within = |part: Type| deep(|| around(part));
        deep(|| match (proof.premises(), proof.instances()) {
            ([inner], _) if SUB_S.proves(proof) => {
                self.read(inner, up, &|part| within(Type::linear_span(part)))
            }
            ([inner], [place]) if BELOW_IN.proves(proof) => {
                self.read(inner, up, &|part| within(plugged(place, &part).unwrap_or(part)))
            }
            ([left, right], _) if SUB_PROD.proves(proof) => {
                self.read(left, up, &|part| within(Type::product(part, end(right, !up))))?;
                self.read(right, up, &|part| within(Type::product(end(left, up), part)))
            }
            ([domain, result], _) if SUB_ARROW.proves(proof) => {
                self.read(domain, !up, &|part| within(Type::function(part, end(result, !up))))?;
                self.read(result, up, &|part| within(Type::function(end(domain, !up), part)))
            }
            ([first, second], _) if SUB_TRANS.proves(proof) || TRANS.proves(proof) => {
                let halves = if up { [first, second] } else { [second, first] };
                halves.into_iter().try_for_each(|half| self.read(half, up, around))
            }
            (premises, _) => {
                let mut earlier = premises.iter().filter(|own| own.conclusion().typing().is_none());
                earlier.try_for_each(|earlier| self.read(earlier, up, around))?;
                self.push(proof, around(end(proof, up)), around(TypeKind::Hole.into()));
                Ok(())
            }
        })
    }

    /// Two equivalences in a row become one link, and none where they lead back.
    fn push(&mut self, proof: &Derivation, ty: Type, inside: Type) {
        let Some(rule) = proof.rule().filter(|_| !SUB_REFL.proves(proof)).cloned() else { return };
        let Chain { start, links } = &mut self.chain;
        if rule != EQUIV_VECTORIAL.card {
            let inside = Some(inside).filter(|inside| !matches!(inside.kind(), TypeKind::Hole));
            return links.push(Link { relation: self.relation, rule, ty, inside });
        }
        links.pop_if(|last| last.relation == Relation::Equivalent);
        if *links.last().map_or(&*start, |last| &last.ty) != ty {
            links.push(Link { relation: Relation::Equivalent, rule, ty, inside: None });
        }
    }
}
