//! Contexts. A derivation is built with just the variables that its term uses, and one that must
//! be there unused is brought in afterwards.

use super::{Found, SxFailure, SxFault, SxOutcome, SxSearch, TypeBound};
use crate::kernel::sx::{AX, TypingRule, WEAKENING};
use crate::lang::proof::{Context, Typing};
use crate::lang::term::{Name, Term, Type};
use crate::typing::sx::structural::StructuralRules;

impl SxSearch<'_> {
    pub(super) fn variable(&self, term: &Term, name: &Name, bound: &TypeBound) -> SxOutcome {
        let Some(ty) = self.variables.get(name).cloned() else {
            return Err(self.fail(term, bound, SxFault::Unbound(name.clone())));
        };
        let context = Context::from_iter([(name.clone(), ty.clone())]);
        Ok(Found::new(&AX.card, Typing { context, term: term.clone(), ty }, Vec::new()))
    }

    /// The variables in scope that a term uses.
    pub(super) fn context_of(&self, term: &Term) -> Context {
        let names = term.free_names();
        let used = names.iter().filter_map(|name| self.variables.get_key_value(name));
        self.ordered(used.map(|(name, ty)| (name.clone(), ty.clone())).collect())
    }

    pub(super) fn union(&self, left: &Context, right: &Context) -> Context {
        match (left, right) {
            _ if right.is_within(left) => left.clone(),
            _ if left.is_within(right) => right.clone(),
            _ => self.ordered([left.entries(), right.entries()].concat()),
        }
    }

    fn ordered(&self, mut entries: Vec<(Name, Type)>) -> Context {
        entries.sort_by_key(|(name, _)| self.variables.get_index_of(name).unwrap_or(usize::MAX));
        entries.dedup_by(|(one, _), (other, _)| one == other);
        entries.into_iter().collect()
    }

    /// A rule that concludes in `Γ, Δ`: its premises may share only base variables.
    pub(super) fn side_by_side(
        &self,
        law: &'static TypingRule,
        term: &Term,
        ty: Type,
        [left, right]: [Found; 2],
    ) -> SxOutcome {
        let context = self.union(&left.context, &right.context);
        let typing = Typing { context, term: term.clone(), ty };
        let mut linear = right.context.entries().iter().filter(|(_, ty)| !ty.is_base());
        let Some((name, ty)) = linear.find(|(name, _)| left.context.has(name)) else {
            return Ok(Found::new(&law.card, typing, vec![left.derivation, right.derivation]));
        };
        let fault =
            SxFault::Copied(name.clone(), ty.clone(), [left.term.clone(), right.term.clone()]);
        let starved = Typing { context: right.context.without(name), ..right.typing.clone() };
        let failure = SxFailure::new(starved, term, fault);
        let premises = vec![left.derivation, failure.attempt().clone()];
        Err(failure.under(&law.card, typing, premises))
    }

    /// The derivation with these variables in its context too.
    pub(super) fn holding(
        &mut self,
        mut found: Found,
        variables: &Context,
        dropped: fn(Name, Type) -> SxFault,
        culprit: &Term,
    ) -> SxOutcome {
        if variables.is_within(&found.context) {
            return Ok(found);
        }
        let mut structural = StructuralRules::new(self.env.budget);
        for (name, ty) in variables.entries() {
            if found.context.has(name) {
                continue;
            }
            let variable = Context::from_iter([(name.clone(), ty.clone())]);
            let context = self.union(&found.context, &variable);
            let typing = Typing { context, ..found.typing.clone() };
            found = if ty.is_base() {
                Found::new(&WEAKENING.card, typing, vec![found.derivation])
            } else if structural.can_absorb(&found.derivation) {
                let derivation = structural.absorbing(&found.derivation, name, ty);
                let derivation = derivation.map_err(|stop| self.stopped(culprit, stop))?;
                Found { derivation, typing }
            } else {
                return Err(SxFailure::new(typing, culprit, dropped(name.clone(), ty.clone())));
            };
        }
        Ok(found)
    }
}
