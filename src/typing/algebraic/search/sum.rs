//! Sums, with Scalar's forgetful zero and the rule `S` of Vectorial*.

use super::super::{Inference, SumTyping};
use super::failure::{Clash, Failure, Outcome, TermError};
use super::plan::{Plan, PlannedRule};
use super::state::{Place, Search};
use super::targets::Targets;
use super::unify::quotient;
use crate::base::stack::deep;
use crate::lang::scalar::Scalar;
use crate::lang::term::{Kind, Term, Type};

/// Where two summands get the unit type that they must share.
enum Common {
    Left,
    Right,
    /// An instance of both, generalised again.
    Instance,
}

impl Search<'_> {
    pub fn sum(
        &mut self,
        place: &Place,
        term: &Term,
        [left, right]: [&Term; 2],
        mut targets: Option<&mut Targets>,
    ) -> Outcome<Plan> {
        if self.mode.is_forgetful {
            return self.regrouped(place, term, targets);
        }
        let left = self.infer(place, left, targets.as_deref_mut());
        self.sum_after(place, term, left, |search| search.infer(place, right, targets))
    }

    /// `sum_i`, once the left summand has been tried.
    pub fn sum_after(
        &mut self,
        place: &Place,
        term: &Term,
        left: Outcome<Plan>,
        right: impl FnOnce(&mut Self) -> Outcome<Plan>,
    ) -> Outcome<Plan> {
        let below = |failure: Failure, proved| {
            failure.above(Inference::SumIntro, place.goal(term, None), proved)
        };
        let left = left.map_err(|failure| below(failure, None))?;
        let right = deep(|| right(self)).map_err(|failure| below(failure, Some(&left)))?;
        self.join(place, term, &left, &right).map_err(|failure| {
            let goal = place.goal(&right.term, self.sole_unit(&left.ty).as_ref());
            let fault = TermError::NoCommonType(left.ty.clone(), right.ty.clone());
            below(self.blame(failure, goal, fault), Some(&left))
        })
    }

    /// Adds two plans. Where types have no sums, both are first brought to one unit type.
    pub fn join(&mut self, place: &Place, term: &Term, left: &Plan, right: &Plan) -> Outcome<Plan> {
        let units = if self.has_sum_types() {
            None
        } else {
            self.sole_unit(&left.ty).zip(self.sole_unit(&right.ty))
        };
        let Some((one, other)) = units else {
            return Ok(self.added(term, left.clone(), right.clone()));
        };
        self.narrow(&one)?;
        self.narrow(&other)?;
        let joined =
            self.first_of([Common::Left, Common::Right, Common::Instance], |search, common| {
                match common {
                    Common::Left => {
                        let right = search.fit(place, right, &mut Targets::only(&one))?;
                        Ok(search.added(term, left.clone(), right))
                    }
                    Common::Right => {
                        let left = search.fit(place, left, &mut Targets::only(&other))?;
                        Ok(search.added(term, left, right.clone()))
                    }
                    Common::Instance => {
                        let left = search.instantiate(left, usize::MAX);
                        let right = search.instantiate(right, usize::MAX);
                        let unit = search.sole_unit(&left.ty).ok_or(Clash::Different)?;
                        let right = search.fit(place, &right, &mut Targets::only(&unit))?;
                        search.close(&search.added(term, left, right))
                    }
                }
            });
        // The fault lies with neither summand alone.
        joined.map_err(|failure| failure.clash.into())
    }

    fn added(&self, term: &Term, left: Plan, right: Plan) -> Plan {
        let sum = Type::sum(left.ty.clone(), right.ty.clone());
        let ty = match self.algebra.family {
            SumTyping::Classical => left.ty.clone(),
            SumTyping::Scalar => {
                let parts = self.summands(&sum);
                let weight: Scalar = parts.iter().map(|part| &part.scalar).sum();
                parts
                    .first()
                    .map_or_else(Type::zero, |part| Type::weighted(weight, part.unit.clone()))
            }
            _ => sum,
        };
        Plan::over(PlannedRule::Sum, term, ty, vec![left, right])
    }

    /// Whether this run takes the type for Scalar's 0, whatever stands under its coefficient.
    pub fn is_forgotten(&self, ty: &Type) -> bool {
        self.mode.is_forgetful && self.summands(ty).iter().all(|part| part.scalar.is_zero())
    }

    /// Gathers the summands by type, and forgets the type of each group whose weight is 0.
    fn regrouped(
        &mut self,
        place: &Place,
        term: &Term,
        mut targets: Option<&mut Targets>,
    ) -> Outcome<Plan> {
        let mut groups: Vec<Plan> = Vec::new();
        let add = |search: &mut Self, left: &Plan, right: &Plan| {
            search.join(place, &Term::sum(left.term.clone(), right.term.clone()), left, right)
        };
        for summand in term.summands() {
            let plan = self.first_of([true, false], |search, is_guided| {
                search.infer(place, summand, targets.as_deref_mut().filter(|_| is_guided))
            })?;
            let choices = (0..groups.len()).map(Some).chain([None]);
            self.first_of(choices, |search, chosen| {
                match chosen.and_then(|chosen| groups.get_mut(chosen)) {
                    Some(group) => *group = add(search, group, &plan)?,
                    None => groups.push(plan.clone()),
                }
                Ok(())
            })?;
        }
        let mut whole: Option<Plan> = None;
        for mut group in groups {
            if self.is_forgotten(&group.ty) {
                group = group.then(PlannedRule::Converted, Type::zero());
            }
            whole = Some(match whole {
                Some(whole) => add(self, &whole, &group)?,
                None => group,
            });
        }
        let whole = whole.ok_or(Clash::Different)?;
        let whole = Plan::over(PlannedRule::Converted, term, whole.ty.clone(), vec![whole]);
        self.fitted(place, whole, targets)
    }

    /// Whether `S` could spread this summand over several types of the goal.
    pub fn may_split(&self, term: &Term, targets: &Targets) -> bool {
        self.algebra.has(Inference::Combine)
            && targets.is_goal
            && targets.owed.len() > 1
            && !matches!(term.kind(), Kind::Sum(..))
    }

    /// `S` with a premise for each target that the term can take. The last coefficient is what the
    /// others leave of the term's own, and a term with none goes through `1·t` and `one_e`.
    pub fn split(&mut self, place: &Place, term: &Term, targets: &mut Targets) -> Outcome<Plan> {
        let (scalar, inner) = match term.kind() {
            Kind::Scale(scalar, inner) => (scalar.clone(), inner),
            _ => (Scalar::one(), term),
        };
        let (mut taken, mut premises) = (Vec::new(), Vec::new());
        for (position, part) in targets.owed.iter().enumerate().filter(|_| targets.owed.len() > 1) {
            if let Some(share) = quotient(&part.scalar, &targets.weight)
                && let Ok(premise) =
                    self.attempt(|search| search.check(place, inner, &part.unit))?
            {
                taken.push((position, share));
                premises.push(premise);
            }
        }
        let [others @ .., (_, last)] = taken.as_mut_slice() else {
            return Err(Clash::Different.into());
        };
        *last = &scalar - others.iter().map(|(_, share)| share).sum::<Scalar>();
        self.has_guessed |= !others.is_empty();
        taken.iter().for_each(|(position, share)| targets.supply(*position, share));
        let shares: Vec<_> = taken.into_iter().map(|(_, share)| share).collect();
        let summands = shares.iter().zip(&premises);
        let ty = Type::sum_of(
            summands.map(|(share, premise)| Type::scale(share.clone(), premise.ty.clone())),
        );
        let step = PlannedRule::Combine(shares);
        if matches!(term.kind(), Kind::Scale(..)) {
            return Ok(Plan::over(step, term, ty, premises));
        }
        let scaled = Plan::over(step, &Term::scale(scalar, term.clone()), ty.clone(), premises);
        Ok(Plan::over(PlannedRule::DropOne, term, ty, vec![scaled]))
    }
}
