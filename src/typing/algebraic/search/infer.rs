//! The walk over a term: one case for each of its forms.

use super::super::kernel::projected;
use super::super::{Inference, SumTyping, Violation, inference, is_base_term};
use super::failure::{Failure, Outcome, TermError};
use super::plan::{Plan, PlannedRule};
use super::state::{Place, Search};
use super::targets::Targets;
use crate::base::limit::Limit;
use crate::base::stack::deep;
use crate::lang::proof::Derivation;
use crate::lang::scalar::Scalar;
use crate::lang::term::{Definition, Kind, Name, Prefix, Sort, Term, Type, TypeKind};

/// How many names within names a run unfolds by itself, where their given types do not fit.
const UNFOLDED_AT_ONCE: usize = 4;

impl Search<'_> {
    /// A plan in which every summand has one of the targets, or the best type where there are none.
    pub fn infer(
        &mut self,
        place: &Place,
        term: &Term,
        targets: Option<&mut Targets>,
    ) -> Outcome<Plan> {
        self.advance()?;
        let plan = deep(|| match targets {
            Some(targets)
                if self.may_split(term, targets)
                    && (targets.spreads && is_base_term(term) || self.departs()?) =>
            {
                self.split(place, term, targets)
            }
            Some(targets) if self.directs(term, targets) && !self.departs()? => {
                self.directed(place, term, targets)
            }
            Some(targets) if self.guides(term, targets) => self.by_form(place, term, Some(targets)),
            Some(targets) => {
                let plan = self.by_form(place, term, None)?;
                self.fit(place, &plan, targets)
            }
            None => self.by_form(place, term, None),
        })?;
        self.env.budget.allow(Limit::Size, plan.ty.size())?;
        Ok(plan)
    }

    /// Whether the targets are of use on the way down into the term.
    fn guides(&self, term: &Term, targets: &Targets) -> bool {
        let is_unknown = targets.sole().is_some_and(|unit| self.unknowns.open(unit).is_some());
        match term.kind() {
            Kind::Sum(..) | Kind::Scale(..) => self.has_sum_types() || !is_unknown,
            Kind::Lambda(..) | Kind::Defined(_) | Kind::Zero | Kind::Pair(..) => true,
            _ => false,
        }
    }

    fn by_form(
        &mut self,
        place: &Place,
        term: &Term,
        targets: Option<&mut Targets>,
    ) -> Outcome<Plan> {
        match term.kind() {
            Kind::Free(name) => self.variable(place, term, name),
            Kind::Defined(definition) => self.name(place, term, definition, targets),
            Kind::Ascribed(inner, ty) => {
                let ty = self.annotation(place, term, ty)?;
                let plan = self.check(place, inner, &ty)?;
                Ok(Plan::over(PlannedRule::Converted, term, self.remembered(&plan), vec![plan]))
            }
            Kind::Lambda(binder, body) => self.abstraction(place, (term, binder, body), targets),
            Kind::Apply(..) => self.application(place, term),
            Kind::Zero => self.null(place, term, targets),
            Kind::Scale(scalar, inner) => self.scale(place, term, (scalar, inner), targets),
            Kind::Sum(left, right) => self.sum(place, term, [left, right], targets),
            Kind::Unit => {
                Ok(Plan::new(PlannedRule::Unit, term, TypeKind::One.into(), self.now(), vec![]))
            }
            Kind::Pair(first, second) => self.pair(place, term, [first, second], targets),
            Kind::Prefix(side @ (Prefix::First | Prefix::Second), pair) => {
                self.projection(place, term, (side, pair), None)
            }
            _ => self.forbid(place, term, Err(Violation::NoSuchRule(self.algebra.calculus))),
        }
    }

    /// Fails at the term where the calculus does not allow something in it.
    pub fn forbid<T>(
        &self,
        place: &Place,
        term: &Term,
        verdict: Result<T, Violation>,
    ) -> Outcome<T> {
        verdict
            .or_else(|violation| self.fail(place.goal(term, None), TermError::Forbidden(violation)))
    }

    fn variable(&mut self, place: &Place, term: &Term, name: &Name) -> Outcome<Plan> {
        let ty = self.env.scope.variable(name, &place.context).cloned();
        let ty = self.forbid(place, term, ty.ok_or_else(|| Violation::Unbound(name.clone())))?;
        Ok(Plan::new(PlannedRule::Variable(name.clone()), term, ty, self.now(), vec![]))
    }

    /// The type of a checked plan. An ascription of 0 does not hide what stood under it, and in
    /// `barycentric` goes on to whichever `0·U` is needed.
    fn remembered(&mut self, checked: &Plan) -> Type {
        let is_zero = self.is_scalar() && self.summands(&checked.ty).is_empty();
        match checked.premises.first().filter(|_| is_zero) {
            None => checked.ty.clone(),
            Some(inner) if self.algebra.forgets_zero() => inner.ty.clone(),
            Some(_) => Type::scale(Scalar::zero(), self.unknown(Sort::Unit)),
        }
    }

    /// A name keeps the type that it was given while that fits; otherwise its body is typed anew.
    fn name(
        &mut self,
        place: &Place,
        term: &Term,
        definition: &Definition,
        mut targets: Option<&mut Targets>,
    ) -> Outcome<Plan> {
        let given = self.given(place, term, definition);
        let is_costly = given.is_some() && place.unfolded >= UNFOLDED_AT_ONCE;
        let mut ways: Vec<_> =
            given.map(Some).into_iter().chain((!is_costly).then_some(None)).collect();
        if self.mode.is_deep {
            ways.reverse();
        }
        self.first_of(ways, |search, given| match (given, targets.as_deref_mut()) {
            (Some(plan), Some(targets)) => search.fit(place, &plan, targets),
            (Some(plan), None) => Ok(plan),
            (None, targets) => {
                let body = search.infer(&place.unfolding(), definition.body(), targets)?;
                Ok(Plan::over(PlannedRule::Unfolded, term, body.ty.clone(), vec![body]))
            }
        })
    }

    /// The name at the type that its `let` derived, where that derivation still holds.
    pub fn given(&mut self, place: &Place, term: &Term, definition: &Definition) -> Option<Plan> {
        let checked = self.env.scope.derivation(definition).filter(|_| !self.mode.is_careful)?;
        let node = self.before_forgetting(checked.derivation());
        let holds =
            |(name, ty): &(Name, Type)| self.env.scope.variable(name, &place.context) == Some(ty);
        let typing =
            node.conclusion().typing().filter(|own| own.context.entries().iter().all(holds))?;
        self.written.extend(self.unknowns.variables(&typing.ty));
        let step = PlannedRule::Named(node.clone());
        Some(Plan::new(step, term, typing.ty.clone(), self.now(), vec![]))
    }

    /// In Scalar, a derivation without the last `equiv`, if that turned a `0·U` into 0.
    fn before_forgetting<'d>(&self, node: &'d Derivation) -> &'d Derivation {
        let tidy =
            |node: &Derivation| node.conclusion().typing().map(|own| self.algebra.tidy(&own.ty));
        match (inference(node), node.premises()) {
            (Some(Inference::Equivalence), [above])
                if self.is_scalar() && tidy(above) != tidy(node) =>
            {
                above
            }
            _ => node,
        }
    }

    fn scale(
        &mut self,
        place: &Place,
        term: &Term,
        (scalar, inner): (&Scalar, &Term),
        mut targets: Option<&mut Targets>,
    ) -> Outcome<Plan> {
        self.forbid(place, term, self.algebra.require_scalar(scalar))?;
        targets = targets.filter(|_| !(self.mode.is_forgetful && scalar.is_zero()));
        let outer = targets.as_deref_mut().map(|targets| {
            let weight = &targets.weight * scalar;
            std::mem::replace(&mut targets.weight, weight)
        });
        let plan = self.infer(place, inner, targets.as_deref_mut());
        if let Some((targets, outer)) = targets.zip(outer) {
            targets.weight = outer;
        }
        let combines = self.algebra.has(Inference::Combine);
        let rule = if combines { Inference::Combine } else { Inference::ScaleIntro };
        let plan = plan.map_err(|failure| failure.above(rule, place.goal(term, None), None))?;
        let ty = match self.algebra.family {
            SumTyping::Classical => plan.ty.clone(),
            _ => Type::scale(scalar.clone(), plan.ty.clone()),
        };
        Ok(Plan::over(PlannedRule::Scale(scalar.clone()), term, ty, vec![plan]))
    }

    fn null(&mut self, place: &Place, term: &Term, targets: Option<&mut Targets>) -> Outcome<Plan> {
        let born = self.now();
        let family = self.algebra.family;
        let ty = match family {
            SumTyping::Vectorial => return self.inhabited_null(place, term, targets),
            SumTyping::Classical => self.unknown(Sort::Unit),
            // There is no way back from 0·U to 0, so a goal of 0 needs a later run.
            _ if self.algebra.is_barycentric() && !self.departs()? => {
                Type::scale(Scalar::zero(), self.unknown(Sort::Unit))
            }
            _ => Type::zero(),
        };
        self.fitted(place, Plan::new(PlannedRule::Null, term, ty, born, vec![]), targets)
    }

    /// The plan, brought to the targets where there are any.
    pub fn fitted(
        &mut self,
        place: &Place,
        plan: Plan,
        targets: Option<&mut Targets>,
    ) -> Outcome<Plan> {
        match targets {
            Some(targets) => self.fit(place, &plan, targets),
            None => Ok(plan),
        }
    }

    fn pair(
        &mut self,
        place: &Place,
        term: &Term,
        halves: [&Term; 2],
        targets: Option<&mut Targets>,
    ) -> Outcome<Plan> {
        let goal =
            targets.as_deref().and_then(Targets::sole).map(|unit| self.unknowns.head(unit).clone());
        if let Some(goal) = goal.as_ref().filter(|goal| matches!(goal.kind(), TypeKind::Forall(..)))
        {
            let inner = |search: &mut Self, place: &Place, ty: &Type| search.check(place, term, ty);
            return self.under_forall(place, term, goal, &self.prefix(goal).0, inner);
        }
        let goal = goal.filter(|goal| matches!(goal.kind(), TypeKind::Pair(..)));
        let mut plans: Vec<Plan> = Vec::new();
        for (position, half) in halves.into_iter().enumerate() {
            let plan = match goal.as_ref().and_then(|goal| goal.children().get(position).copied()) {
                Some(ty) => self.check(place, half, ty),
                None => self.infer(place, half, None),
            };
            let below = |failure: Failure| {
                failure.above(Inference::PairIntro, place.goal(term, goal.as_ref()), plans.first())
            };
            plans.push(plan.map_err(below)?);
        }
        let ty =
            plans.iter().map(|plan| plan.ty.clone()).reduce(Type::pair).unwrap_or_else(Type::zero);
        if goal.is_none() {
            self.settle_on(&ty);
        }
        self.fitted(place, Plan::over(PlannedRule::Pair, term, ty, plans), targets)
    }

    pub fn projection(
        &mut self,
        place: &Place,
        term: &Term,
        (side, pair): (&Prefix, &Term),
        targets: Option<&mut Targets>,
    ) -> Outcome<Plan> {
        let rule = Inference::projecting(side);
        let below = |failure: Failure| failure.above(rule, place.goal(term, None), None);
        let found = self.infer(place, pair, targets).map_err(below)?;
        let plan = self.instantiate(&found, usize::MAX);
        if self.unknowns.open(&plan.ty).is_some() {
            let shape = Type::pair(self.unknown(Sort::Unit), self.unknown(Sort::Unit));
            self.unify(&plan.ty, &shape)?;
        }
        match projected(side, self.unknowns.head(&plan.ty)) {
            Ok(ty) => Ok(Plan::over(PlannedRule::Project(side.clone()), term, ty, vec![plan])),
            Err(_) => self
                .fail(place.goal(pair, None), TermError::NoPair(found.ty.clone()))
                .map_err(below),
        }
    }
}
