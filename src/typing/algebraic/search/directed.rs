//! Taking a goal into an application or a projection, from the result to the parts. It is how the
//! goal reaches an abstraction, a summand or a `𝟎` that stands in a redex.

use super::application::SpineArgument;
use super::failure::{Clash, Outcome};
use super::parts::Part;
use super::plan::Plan;
use super::state::{Place, Search};
use super::targets::Targets;
use super::unify::quotient;
use crate::lang::scalar::Scalar;
use crate::lang::term::{Kind, Prefix, Sort, Term, Type, TypeKind};

/// Where an application gets the summands of its type from.
enum SummandOrigin {
    Argument,
    Function,
    /// It has only the target at this position.
    Neither(usize),
}

impl Search<'_> {
    /// Whether this run takes the targets into the term.
    pub fn directs(&self, term: &Term, targets: &Targets) -> bool {
        let is_of_use = |unit: &Type| match self.mode.directs_all {
            true => self.unknowns.open(unit).is_none(),
            false => has_forall(&self.unknowns.resolved(&self.prefix(unit).1)),
        };
        self.mode.is_directed
            && matches!(term.kind(), Kind::Apply(..) | Kind::Prefix(..))
            && targets.owed.iter().any(|part| is_of_use(&part.unit))
    }

    pub fn directed(&mut self, place: &Place, term: &Term, targets: &mut Targets) -> Outcome<Plan> {
        self.has_directed = true;
        let is_plural = targets.owed.len() > 1;
        let sums =
            [SummandOrigin::Argument, SummandOrigin::Function].into_iter().filter(|_| is_plural);
        let sources = sums.chain(targets.ranked(&Scalar::one()).map(SummandOrigin::Neither));
        let plan = self.first_of(sources, |search, source| match (source, term.kind()) {
            (SummandOrigin::Neither(position), _) => {
                let ((unit, _), awaited) = (search.target(targets, position), targets.awaited);
                let inner = |search: &mut Self, place: &Place, unit: &Type| {
                    let plan = search.eliminated(place, term, unit, awaited)?;
                    search.fit(place, &plan, &mut Targets::awaiting(unit, awaited))
                };
                search.under_forall(place, term, &unit, &search.prefix(&unit).0, inner)
            }
            (SummandOrigin::Argument, Kind::Apply(function, argument)) => {
                let function = search.infer(place, function, None)?;
                let function = search.as_function(place, &function)?;
                let function = search.over_domain(&function)?;
                let mut domains = search.domains_towards(&function.ty, targets)?;
                let typed = Some(search.infer(place, argument, Some(&mut domains))?);
                search.call(place, &function, &SpineArgument { whole: term, argument, typed })
            }
            (SummandOrigin::Function, Kind::Apply(function, argument)) => {
                let mut arrows = targets.arrows_from(&search.unknown(Sort::Unit));
                let function = search.infer(place, function, Some(&mut arrows))?;
                search.call(place, &function, &SpineArgument { whole: term, argument, typed: None })
            }
            _ => Err(Clash::Different.into()),
        })?;
        self.fit(place, &plan, targets)
    }

    /// For each target that the first function of a sum can return, what it must be given.
    fn domains_towards(&mut self, functions: &Type, targets: &Targets) -> Outcome<Targets> {
        let function = self.summands(functions).into_iter().next().ok_or(Clash::Different)?;
        let mut owed = Vec::new();
        for target in &targets.owed {
            let arrow = self.instance(&function.unit);
            let TypeKind::Arrow(domain, codomain) = arrow.kind() else { break };
            let Some(result) = self.summands(codomain).into_iter().next() else { break };
            if self.attempt(|search| search.unify(&result.unit, &target.unit))?.is_ok() {
                let factor = &targets.weight * &function.scalar * result.scalar;
                let scalar = quotient(&target.scalar, &factor).unwrap_or_else(Scalar::one);
                owed.push(Part { scalar, unit: domain.clone() });
            }
        }
        Ok(Targets::goal(owed))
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
                self.call(place, &function, &SpineArgument { whole: term, argument, typed })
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
