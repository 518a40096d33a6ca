//! `forall_i` and `forall_e`: moving a term from one of its types to another.

use super::super::SumTyping;
use super::failure::{Clash, Outcome, TermError};
use super::parts::Part;
use super::plan::{Plan, PlannedRule};
use super::state::{Place, Search};
use super::targets::Targets;
use super::unknowns::{Age, Solution};
use crate::base::stack::deep;
use crate::lang::calculus::Form;
use crate::lang::scalar::Scalar;
use crate::lang::term::{Name, Sort, Type, TypeKind, TypeVariable};

impl Search<'_> {
    /// Brings every summand of the plan's type to one of the targets.
    pub fn fit(&mut self, place: &Place, plan: &Plan, targets: &mut Targets) -> Outcome<Plan> {
        self.meet_prefixes(&plan.ty);
        let parts = self.parts(&plan.ty);
        // A general unknown is best solved against the whole goal.
        let is_flexible = |part: &Part| targets.is_goal && self.unknowns.is_general(&part.unit);
        let Some(first) = parts.first().filter(|_| !parts.iter().any(is_flexible)) else {
            return Ok(plan.clone());
        };
        let own = if self.can_quantify(&plan.ty) { Some(self.common_prefix(&parts)) } else { None };
        let fitted = self.first_of(targets.ranked(&first.scalar), |search, position| {
            let (target, _) = search.target(targets, position);
            let binders = search.prefix(&target).0;
            let counts = own.as_ref().map_or((0, 0), |own| (own.len(), binders.len()));
            search.first_of(search.adjustments(counts), |search, (removed, added)| {
                let binders = binders.get(..added).unwrap_or_default();
                search.fit_by(plan, removed, binders, (position, &target), targets)
            })
        });
        if targets.awaited > 0 && fitted.as_ref().is_err_and(|failure| failure.stop().is_none()) {
            // The result is fitted again once the arguments are there.
            return Ok(plan.clone());
        }
        let (fitted, taken) = fitted.map_err(|failure| {
            let goal = place.goal(&plan.term, self.expected(targets).as_ref());
            self.blame(failure, goal, TermError::Has(plan.ty.clone()))
        })?;
        taken.iter().for_each(|(position, scalar)| targets.supply(*position, scalar));
        Ok(fitted)
    }

    /// How many ∀ to remove and then to add, between types that begin with so many.
    fn adjustments(&self, (own, wanted): (usize, usize)) -> Vec<(usize, usize)> {
        let surplus = (own.saturating_sub(wanted), wanted.saturating_sub(own));
        let mut ways = indexmap::IndexSet::from([(0, 0), surplus, (own, wanted), (own, 0)]);
        if self.mode.is_eager && wanted == 0 {
            ways.reverse();
        }
        ways.into_iter().collect()
    }

    /// Removes so many ∀ and adds these. The first summand takes the given target.
    fn fit_by(
        &mut self,
        plan: &Plan,
        removed: usize,
        added: &[TypeVariable],
        first: (usize, &Type),
        targets: &Targets,
    ) -> Outcome<(Plan, Vec<(usize, Scalar)>)> {
        let plan = self.instantiate(plan, removed);
        let fixed: Vec<_> = added.iter().map(|binder| self.fixed(binder, plan.born)).collect();
        let instances: Vec<_> = fixed.iter().cloned().map(Type::variable).collect();
        let take = |search: &mut Self, part: &Part, position, target: &Type| {
            if !added.is_empty() {
                search.unknowns.mature(target, plan.born - 1);
            }
            search
                .unify(&part.unit, &search.opened(target, &instances).ok_or(Clash::Different)?)?;
            Ok((position, part.scalar.clone()))
        };
        let mut taken = Vec::new();
        for part in self.parts(&plan.ty) {
            if !targets.is_goal || !added.is_empty() {
                self.narrow(&part.unit)?;
            }
            taken.push(match taken.is_empty() {
                true => take(self, &part, first.0, first.1)?,
                false => self.first_of(targets.ranked(&part.scalar), |search, position| {
                    let (target, _) = search.target(targets, position);
                    take(search, &part, position, &target)
                })?,
            });
        }
        Ok((self.generalise(&plan, &fixed), taken))
    }

    /// Whether the ∀ rules act on a type of this shape.
    pub fn can_quantify(&self, ty: &Type) -> bool {
        let is_general = |part: &Part| {
            let is_variable =
                matches!(part.unit.kind(), TypeKind::Free(own) if own.sort == Sort::General);
            is_variable && !self.unknowns.is_general(&part.unit)
        };
        match self.algebra.family {
            SumTyping::Structured => {
                !matches!(self.unknowns.head(ty).kind(), TypeKind::Sum(..) | TypeKind::Zero)
            }
            SumTyping::Additive => self.summands(ty).len() == 1,
            _ => !self.summands(ty).iter().any(is_general),
        }
    }

    /// Gives an unknown to each of the first ∀ that all summands have, up to so many.
    pub fn instantiate(&mut self, plan: &Plan, at_most: usize) -> Plan {
        if at_most == 0 || !self.can_quantify(&plan.ty) {
            return plan.clone();
        }
        let binders = self.common_prefix(&self.summands(&plan.ty));
        binders.iter().take(at_most).fold(plan.clone(), |plan, binder| {
            let instance = [self.unknown(binder.sort)];
            let open = &mut |unit: &Type| self.opened(unit, &instance).unwrap_or_else(Type::zero);
            let ty = self.map_units(&plan.ty, open);
            let [instance] = instance;
            plan.then(PlannedRule::Instantiate(instance), ty)
        })
    }

    /// Binds the variables in every summand, the first outermost.
    pub fn generalise(&self, plan: &Plan, variables: &[TypeVariable]) -> Plan {
        variables.iter().rfold(plan.clone(), |plan, variable| {
            let bind = &mut |unit: &Type| self.bind(variable, unit);
            plan.then(PlannedRule::Generalise(variable.clone()), self.map_units(&plan.ty, bind))
        })
    }

    /// `∀X. U`, with the name that the variable would like.
    pub fn bind(&self, variable: &TypeVariable, unit: &Type) -> Type {
        let bound = Type::forall(variable.clone(), &self.unknowns.resolved(unit));
        match (bound.kind(), self.unknowns.state(variable)) {
            (TypeKind::Forall(_, body), Some(Solution::Fixed(_, name))) => {
                let hint = TypeVariable { name: name.clone(), ..variable.clone() };
                TypeKind::Forall(hint, body.clone()).into()
            }
            _ => bound,
        }
    }

    /// Solves the unknowns of a type that are no older than `age` with fixed variables.
    pub fn fix(&mut self, ty: &Type, age: Age) -> Vec<TypeVariable> {
        let unknowns = self.unknowns.younger(ty, age);
        let has_general = self.algebra.calculus.has(Form::GeneralVariable);
        let fix = |(position, unknown): (usize, &TypeVariable)| {
            let sort = if has_general { unknown.sort } else { Sort::Unit };
            let name = letter(position, unknowns.len());
            let fixed = self.fixed(&TypeVariable { name, sort }, age);
            self.unknowns.set(unknown, Solution::Solved(Type::variable(fixed.clone())));
            fixed
        };
        unknowns.iter().enumerate().map(fix).collect()
    }

    /// Generalises over every unknown that is the plan's own, where its type is one unit type.
    pub fn close(&mut self, plan: &Plan) -> Outcome<Plan> {
        match self.sole_unit(&plan.ty).filter(|_| self.can_quantify(&plan.ty)) {
            Some(unit) if !self.unknowns.younger(&unit, plan.born).is_empty() => {
                self.narrow(&unit)?;
                let variables = self.fix(&unit, plan.born);
                Ok(self.generalise(plan, &variables))
            }
            _ => Ok(plan.clone()),
        }
    }

    /// The most general unit type that is an instance of each of these: `Bool`, of `True` and `False`.
    pub fn common_instance(&mut self, parts: &[Part]) -> Outcome<Type> {
        let (born, common) = (self.now(), self.unknown(Sort::Unit));
        for part in parts {
            let instance = self.instance(&part.unit);
            self.unify(&common, &instance)?;
        }
        let variables = self.fix(&common, born);
        Ok(variables.iter().rfold(common, |unit, variable| self.bind(variable, &unit)))
    }

    /// A unit type, with a new unknown for each ∀ at its front.
    pub fn instance(&mut self, unit: &Type) -> Type {
        let binders = self.prefix(unit).0;
        let instances: Vec<_> = binders.iter().map(|binder| self.unknown(binder.sort)).collect();
        self.opened(unit, &instances).unwrap_or_else(Type::zero)
    }

    /// Changes the summands of a written sum one by one, before `sum_i`. Where all summands have
    /// one type anyway, it changes the whole.
    pub fn each_summand(
        &mut self,
        plan: &Plan,
        change: &mut impl FnMut(&mut Self, &Plan) -> Outcome<Plan>,
    ) -> Outcome<Plan> {
        self.advance()?;
        let is_written =
            matches!(plan.step, PlannedRule::Sum | PlannedRule::Scale(_) | PlannedRule::Unfolded);
        if !is_written || !self.has_sum_types() {
            return change(self, plan);
        }
        let changed =
            plan.premises.iter().map(|premise| deep(|| self.each_summand(premise, change)));
        let premises: Vec<Plan> = changed.collect::<Outcome<_>>()?;
        let ty = Type::sum_of(premises.iter().map(|premise| premise.ty.clone()));
        let ty = match &plan.step {
            PlannedRule::Scale(scalar) => Type::scale(scalar.clone(), ty),
            _ => ty,
        };
        Ok(Plan::over(plan.step.clone(), &plan.term, ty, premises))
    }
}

pub const LETTERS: [&str; 4] = ["X", "Y", "Z", "W"];

/// The name of one of so many variables: X, Y and Z, or X1 to Xn.
fn letter(position: usize, count: usize) -> Name {
    match LETTERS.get(position).filter(|_| count <= LETTERS.len()) {
        Some(letter) => Name::from(*letter),
        None => format!("X{}", position + 1).into(),
    }
}
