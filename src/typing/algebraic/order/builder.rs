//! A derivation of `T ≼ R` under construction, one link after another.

use crate::kernel::algebraic::{BELOW_IN, TRANS, plugged};
use crate::kernel::sx::SUB_REFL;
use crate::lang::proof::{Derivation, Judgement, Justification};
use crate::lang::rule::Rule;
use crate::lang::term::{Type, TypeKind};
use crate::typing::algebraic::{AlgebraicSystem, Inference, Violation, inference};

/// Rewrites its last type by ≡ whenever a link needs it.
pub struct ChainBuilder<'a> {
    algebra: &'a AlgebraicSystem,
    start: Type,
    pub last: Type,
    /// None before the first link.
    proof: Option<Derivation>,
}

/// The node `lower ≼ upper`.
pub fn ordered(
    rule: impl Into<Rule>,
    [lower, upper]: [&Type; 2],
    premises: Vec<Derivation>,
    instances: Vec<Type>,
) -> Derivation {
    let conclusion = Judgement::Subtyping(lower.clone(), upper.clone());
    Derivation::with_instances(Justification::Rule(rule.into()), conclusion, premises, instances)
}

pub fn sides(proof: &Derivation) -> Result<(&Type, &Type), Violation> {
    proof.conclusion().subtyping().ok_or(Violation::Malformed)
}

impl<'a> ChainBuilder<'a> {
    pub fn new(algebra: &'a AlgebraicSystem, start: &Type) -> ChainBuilder<'a> {
        ChainBuilder { algebra, start: start.clone(), last: start.clone(), proof: None }
    }

    /// A link by `forall_i`, `forall_e` or `equiv`, whose premise is the chain so far.
    pub fn link(&mut self, rule: Rule, ty: &Type, instances: Vec<Type>) {
        let premises = self.proof.take().into_iter().collect();
        self.proof = Some(ordered(rule, [&self.start, ty], premises, instances));
        self.last = ty.clone();
    }

    /// Goes on to an equivalent type.
    pub fn reach(&mut self, ty: &Type) -> Result<(), Violation> {
        if self.last.is_same_as(ty) {
            return Ok(());
        }
        let rule = self.algebra.card(Inference::Equivalence);
        let rule = rule.filter(|_| self.algebra.converts(&self.last, ty));
        let rule = rule.ok_or_else(|| Violation::NotEquivalent(self.last.clone(), ty.clone()))?;
        self.link(rule.into(), ty, Vec::new());
        Ok(())
    }

    /// Goes on by another chain.
    pub fn extend(&mut self, next: Derivation) -> Result<(), Violation> {
        let (lower, upper) = sides(&next)?;
        if is_equivalence(&next) {
            return self.reach(upper);
        }
        self.reach(lower)?;
        self.last = upper.clone();
        self.proof = Some(match self.proof.take() {
            Some(first) => {
                ordered(&TRANS.card, [&self.start, &self.last], vec![first, next], vec![])
            }
            None => next,
        });
        Ok(())
    }

    /// Goes on by a chain that acts in the hole of the type that `around` builds.
    pub fn extend_inside(
        &mut self,
        inner: Derivation,
        around: impl FnOnce(Type) -> Type,
    ) -> Result<(), Violation> {
        let around = around(TypeKind::Hole.into());
        let (lower, upper) = sides(&inner)?;
        let ends = plugged(&around, lower).zip(plugged(&around, upper));
        let (lower, upper) = ends.ok_or(Violation::Malformed)?;
        match around.kind() {
            _ if is_equivalence(&inner) => self.reach(&upper),
            TypeKind::Hole => self.extend(inner),
            _ => self.extend(ordered(&BELOW_IN.card, [&lower, &upper], vec![inner], vec![around])),
        }
    }

    pub fn finished(mut self, end: &Type) -> Result<Derivation, Violation> {
        self.reach(end)?;
        Ok(self.proof.unwrap_or_else(|| ordered(&SUB_REFL.card, [end, end], vec![], vec![])))
    }
}

fn is_equivalence(proof: &Derivation) -> bool {
    SUB_REFL.proves(proof)
        || inference(proof) == Some(Inference::Equivalence) && proof.premises().is_empty()
}
