//! Taking a goal into an application or a projection, from the result to the parts. It is how a ∀
//! inside the goal reaches an abstraction that stands in a redex.

use super::application::Call;
use super::failure::{Clash, Outcome};
use super::plan::Plan;
use super::state::{Place, Search};
use super::targets::Targets;
use crate::lang::scalar::Scalar;
use crate::lang::term::{Kind, Prefix, Sort, Term, Type, TypeKind};

impl Search<'_> {
    /// Whether this run takes the targets into the term.
    pub fn directs(&self, term: &Term, targets: &Targets) -> bool {
        let has_inner_forall =
            |unit: &Type| has_forall(&self.unknowns.resolved(&self.prefix(unit).1));
        self.manner.is_directed
            && matches!(term.kind(), Kind::Apply(..) | Kind::Prefix(..))
            && targets.owed.iter().any(|part| has_inner_forall(&part.unit))
    }

    pub fn directed(&mut self, place: &Place, term: &Term, targets: &mut Targets) -> Outcome<Plan> {
        self.has_directed = true;
        let awaited = targets.awaited;
        let plan = self.first_of(targets.ranked(&Scalar::one()), |search, position| {
            let (unit, _) = search.target(targets, position);
            let inner = |search: &mut Self, place: &Place, unit: &Type| {
                let plan = search.eliminated(place, term, unit, awaited)?;
                search.fit(place, &plan, &mut Targets::awaiting(unit, awaited))
            };
            search.under_forall(place, term, &unit, &search.prefix(&unit).0, inner)
        })?;
        self.fit(place, &plan, targets)
    }

    /// Asks the function for an arrow to the result, or the pair for a half of that type.
    fn eliminated(
        &mut self,
        place: &Place,
        term: &Term,
        result: &Type,
        awaited: usize,
    ) -> Outcome<Plan> {
        let (other, result) = (self.unknown(Sort::Unit), result.clone());
        match term.kind() {
            Kind::Apply(function, argument) => {
                let typed = if self.departs()? {
                    Some(self.argument_first(place, argument)?)
                } else {
                    None
                };
                let domain =
                    typed.as_ref().and_then(|plan| self.sole_unit(&plan.ty)).unwrap_or(other);
                let mut arrow = Targets::awaiting(&Type::arrow(domain, result), awaited + 1);
                let function = self.infer(place, function, Some(&mut arrow))?;
                self.call(place, &function, &Call { whole: term, argument, typed })
            }
            Kind::Prefix(side, pair) => {
                let ty = match side {
                    Prefix::First => Type::pair(result, other),
                    _ => Type::pair(other, result),
                };
                self.projection(place, term, (side, pair), Some(&mut Targets::only(&ty)))
            }
            _ => Err(Clash::Different.into()),
        }
    }
}

fn has_forall(ty: &Type) -> bool {
    matches!(ty.kind(), TypeKind::Forall(..))
        || crate::base::stack::deep(|| ty.children().into_iter().any(has_forall))
}
