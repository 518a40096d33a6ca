//! Abstractions, their annotations, and the scope of the type variables in those.

use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::super::Inference;
use super::failure::{Outcome, TermError};
use super::plan::{Plan, PlannedRule};
use super::state::{Place, Search};
use super::targets::Targets;
use super::unknowns::Images;
use crate::base::stack::deep;
use crate::lang::scalar::Scalar;
use crate::lang::term::{Binder, Kind, Sort, Term, Type, TypeKind, TypeVariable};

/// An abstraction, with its binder and its body.
pub type Lambda<'t> = (&'t Term, &'t Binder, &'t Term);

impl Search<'_> {
    pub fn abstraction(
        &mut self,
        place: &Place,
        lambda: Lambda,
        targets: Option<&mut Targets>,
    ) -> Outcome<Plan> {
        let Some(targets) = targets else { return self.generalised(place, lambda) };
        let (plan, position) =
            self.first_of(targets.ranked(&Scalar::one()), |search, position| {
                let (target, _) = search.target(targets, position);
                Ok((search.abstraction_at(place, lambda, &target, targets.awaited)?, position))
            })?;
        targets.supply(position, &Scalar::one());
        Ok(plan)
    }

    /// The best type of an abstraction: a polymorphic one, where it uses no bound variable.
    fn generalised(&mut self, place: &Place, lambda @ (term, ..): Lambda) -> Outcome<Plan> {
        if let Some((context, plan)) = self.closed.get(&term.identity()).cloned()
            && context == place.context
        {
            let ty = plan.ty.clone();
            return Ok(Plan::new(PlannedRule::Converted, term, ty, self.now(), vec![plan]));
        }
        let is_shared = term.is_shared() && term.is_closed() && place.bound.is_empty();
        let plan = self.monomorphic(place, lambda, &[])?;
        let is_inner = place.is_under_lambda && !term.is_closed();
        if self.mode.is_eager || is_inner && !self.mode.is_deep {
            return Ok(plan);
        }
        let plan = self.close(&plan)?;
        if is_shared {
            self.closed.insert_mut(term.identity(), (place.context.clone(), plan.clone()));
        }
        Ok(plan)
    }

    /// An arrow type for an abstraction, given the types of such arguments as are known.
    pub fn monomorphic(
        &mut self,
        place: &Place,
        (term, binder, body): Lambda,
        known: &[Option<Type>],
    ) -> Outcome<Plan> {
        let born = self.now();
        let (own, later) = known.split_first().unwrap_or((&None, &[]));
        let domain = match (self.domain(place, term, binder)?, own) {
            (Some(domain), _) => domain,
            (None, Some(domain)) => domain.clone(),
            (None, None) if binder.is_thunk() && self.expects_release() => Type::identity(),
            (None, None) => self.unknown(Sort::Unit),
        };
        let (inner, name) = self.under(place, &binder.name, &domain);
        let body = body.opened(&name);
        // `λx y. y` is ∀X Y. X → Y → Y, with both ∀ in front; but a thunk holds its term as it is.
        let is_apart = binder.is_thunk() && later.is_empty();
        let plan = deep(|| match body.kind() {
            Kind::Lambda(binder, rest) if !is_apart => {
                let plan = self.monomorphic(&inner, (&body, binder, rest), later)?;
                if self.mode.is_deep { self.close(&plan) } else { Ok(plan) }
            }
            _ => self.infer(&inner, &body, None),
        });
        let plan = plan.map_err(|failure| {
            failure.above(Inference::ArrowIntro, place.goal(term, None), None)
        })?;
        let plan = plan.then(PlannedRule::Converted, self.tidy(&plan.ty)?);
        self.settle_on(&plan.ty);
        let ty = Type::arrow(domain.clone(), plan.ty.clone());
        let step = PlannedRule::Abstraction(binder.clone(), name, domain);
        Ok(Plan::new(step, term, ty, born, vec![plan]))
    }

    /// Whether a thunk takes `I` where nothing says otherwise. Its variable may have any type.
    fn expects_release(&self) -> bool {
        !(self.mode.is_eager || self.mode.is_careful)
    }

    /// An abstraction at exactly this unit type, but for the scalars in what its arguments will give.
    fn abstraction_at(
        &mut self,
        place: &Place,
        lambda @ (term, binder, body): Lambda,
        unit: &Type,
        awaited: usize,
    ) -> Outcome<Plan> {
        let (binders, rest) = self.prefix(unit);
        if binders.is_empty() && self.unknowns.open(&rest).is_some() {
            let plan = self.generalised(place, lambda)?;
            return self.fit(place, &plan, &mut Targets::only(unit));
        }
        if !binders.is_empty() {
            let inner = |search: &mut Self, place: &Place, ty: &Type| {
                search.abstraction_at(place, lambda, ty, awaited)
            };
            return self.under_forall(place, term, unit, &binders, inner);
        }
        let goal = || place.goal(term, Some(unit));
        let TypeKind::Arrow(domain, codomain) = rest.kind() else {
            return self.fail(goal(), TermError::IsAbstraction);
        };
        let born = self.now();
        if let Some(written) = self.domain(place, term, binder)? {
            let agreed = self.attempt(|search| search.unify(&written, domain))?;
            agreed.map_err(|failure| self.blame(failure, goal(), TermError::Takes(written)))?;
        }
        if binder.is_thunk() && self.expects_release() {
            let _is_released = self.attempt(|search| search.unify(&Type::identity(), domain))?;
        }
        self.forbid(place, term, self.algebra.require_final(domain))?;
        let (inner, name) = self.under(place, &binder.name, domain);
        let body = body.opened(&name);
        let plan = deep(|| match awaited.checked_sub(1) {
            Some(awaited) => {
                self.infer(&inner, &body, Some(&mut Targets::awaiting(codomain, awaited)))
            }
            None => self.check(&inner, &body, codomain),
        });
        let plan = plan.map_err(|failure| failure.above(Inference::ArrowIntro, goal(), None))?;
        let step = PlannedRule::Abstraction(binder.clone(), name, domain.clone());
        if awaited == 0 {
            return Ok(Plan::new(step, term, rest.clone(), born, vec![plan]));
        }
        let plan = plan.then(PlannedRule::Converted, self.tidy(&plan.ty)?);
        Ok(Plan::new(step, term, Type::arrow(domain.clone(), plan.ty.clone()), born, vec![plan]))
    }

    /// The goal's leading ∀, where a term that is no abstraction names one of their variables.
    pub fn named_prefix(&self, term: &Term, goal: &Type) -> Option<Vec<TypeVariable>> {
        let binders = self.common_prefix(&self.summands(goal));
        if binders.is_empty() || matches!(term.kind(), Kind::Lambda(..)) || !self.can_quantify(goal)
        {
            return None;
        }
        let named = annotated_variables(term);
        binders.iter().any(|binder| named.contains(binder)).then_some(binders)
    }

    /// `forall_i` for each of the goal's first variables, over a plan for what stands under them.
    pub fn under_forall(
        &mut self,
        place: &Place,
        term: &Term,
        goal: &Type,
        binders: &[TypeVariable],
        inner: impl FnOnce(&mut Self, &Place, &Type) -> Outcome<Plan>,
    ) -> Outcome<Plan> {
        let (mut place, mut goals, mut variables) = (place.clone(), Vec::new(), Vec::new());
        let (mut ty, born) = (self.tidy(goal)?, self.now());
        for binder in binders {
            let variable = self.fixed(binder, born);
            let instance = Type::variable(variable.clone());
            // The ∀ may come from an abbreviation, whose variable only happens to have this name.
            let is_taken = place.meaning(binder).is_some()
                || self.written.contains(binder)
                || self.is_assumed(binder);
            if !(is_taken && self.departs()?) {
                place.bound.push_front_mut((binder.clone(), instance.clone()));
            }
            let open = &mut |unit: &Type| {
                self.opened(unit, std::slice::from_ref(&instance)).unwrap_or_else(Type::zero)
            };
            let opened = self.map_units(&ty, open);
            goals.push(std::mem::replace(&mut ty, opened));
            variables.push(variable);
        }
        match inner(self, &place, &ty) {
            Ok(plan) => Ok(self.generalise(&plan, &variables)),
            Err(failure) => Err(goals.iter().rfold(failure, |failure, ty| {
                failure.above(Inference::ForallIntro, place.goal(term, Some(ty)), None)
            })),
        }
    }

    fn domain(&mut self, place: &Place, term: &Term, binder: &Binder) -> Outcome<Option<Type>> {
        let Some(written) = binder.written_type() else { return Ok(None) };
        self.forbid(place, term, self.algebra.require_assumption(written))?;
        self.annotation(place, term, written).map(Some)
    }

    /// What a type that is written in the term means at this place. A variable that was bound where
    /// a name was defined is an unknown where the name is unfolded.
    pub fn annotation(&mut self, place: &Place, term: &Term, written: &Type) -> Outcome<Type> {
        self.forbid(place, term, self.algebra.require_type(written))?;
        let mut meanings = FxHashMap::default();
        for variable in self.unknowns.variables(written) {
            if let Some(meaning) = place.meaning(&variable).filter(|_| place.unfolded == 0) {
                meanings.insert(variable, meaning.clone());
            } else if place.unfolded > 0 && !self.is_assumed(&variable) {
                meanings.insert(variable.clone(), self.unknown(variable.sort));
            } else {
                self.written.insert(variable);
            }
        }
        let rename = &mut |variable: &TypeVariable| meanings.get(variable).cloned();
        Ok(self.unknowns.renamed(written, &mut Images::default(), rename))
    }
}

/// The free type variables of the term's annotations and ascriptions, outside its names.
pub fn annotated_variables(term: &Term) -> IndexSet<TypeVariable> {
    let (mut variables, mut seen) = (IndexSet::new(), FxHashSet::default());
    let mut pending = vec![term];
    while let Some(term) = pending.pop() {
        let written = match term.kind() {
            Kind::Lambda(binder, _) => binder.annotation.ty(),
            Kind::Ascribed(_, ty) => Some(ty),
            _ => None,
        };
        variables.extend(written.into_iter().flat_map(Type::free_variables));
        if !term.is_shared() || seen.insert(term.identity()) {
            pending.extend(term.children().into_iter().rev());
        }
    }
    variables
}
