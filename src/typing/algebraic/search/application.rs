//! `arrow_e`: one domain for all summands of the function, an instance of it for each summand of
//! the argument.

use super::super::{ArgumentSummand, Inference};
use super::failure::{Clash, Failure, Outcome, TermError};
use super::plan::{Plan, PlannedRule};
use super::state::{Place, Search};
use super::targets::Targets;
use crate::base::limit::Limit;
use crate::lang::term::{Kind, Sort, Term, Type, TypeKind};

/// One argument of a spine `f a b c`.
pub struct SpineArgument<'t> {
    pub whole: &'t Term,
    pub argument: &'t Term,
    /// Where the argument was looked at before the function.
    pub typed: Option<Plan>,
}

impl Search<'_> {
    pub fn application(&mut self, place: &Place, term: &Term) -> Outcome<Plan> {
        let (mut head, mut calls) = (term, Vec::new());
        while let Kind::Apply(function, argument) = head.kind() {
            calls.push(SpineArgument { whole: head, argument, typed: None });
            head = function;
        }
        calls.reverse();
        let mut plan = self.head(place, head, &mut calls);
        for call in calls {
            let below = || place.goal(call.whole, None);
            plan = match plan {
                Ok(function) => self.call(place, &function, &call),
                Err(failure) => Err(failure.above(Inference::ArrowElim, below(), None)),
            };
        }
        plan
    }

    /// The head of a spine. In a β-redex the arguments come first, and give the binders their types.
    fn head(
        &mut self,
        place: &Place,
        head: &Term,
        calls: &mut Vec<SpineArgument>,
    ) -> Outcome<Plan> {
        let (mut inside, mut function) = (place.clone(), head);
        if matches!(head.kind(), Kind::Defined(_))
            && matches!(head.bare().kind(), Kind::Lambda(..))
            && self.departs()?
        {
            (inside, function) = (place.unfolding(), head.bare());
        }
        let Kind::Lambda(binder, body) = function.kind() else {
            let is_combined = matches!(head.bare().kind(), Kind::Sum(..) | Kind::Scale(..));
            return match calls.first_mut().filter(|_| is_combined && !self.mode.is_careful) {
                Some(call) if self.departs()? => self.on_domain_of(place, head, call),
                _ => self.infer(place, head, None),
            };
        };
        let (mut known, mut rest) = (Vec::new(), function);
        for (position, call) in calls.iter_mut().enumerate() {
            let Kind::Lambda(binder, body) = rest.kind() else { break };
            if binder.written_type().is_none() && !self.departs()? {
                match self.attempt(|search| search.argument_first(place, call.argument))? {
                    Err(failure) if takes_no_guidance(call.argument) => {
                        calls.drain(..position);
                        return Err(failure);
                    }
                    typed => call.typed = typed.ok(),
                }
            }
            known.push(match &call.typed {
                Some(plan) => self.domain_for(&plan.ty)?,
                None => None,
            });
            rest = body;
        }
        let plan = self.monomorphic(&inside, (function, binder, body), &known)?;
        Ok(match head.kind() {
            Kind::Defined(_) => {
                Plan::over(PlannedRule::Unfolded, head, plan.ty.clone(), vec![plan])
            }
            _ => plan,
        })
    }

    /// A sum of functions, each of which takes the type of the argument for its domain.
    fn on_domain_of(
        &mut self,
        place: &Place,
        head: &Term,
        call: &mut SpineArgument,
    ) -> Outcome<Plan> {
        let argument = call.typed.insert(self.argument_first(place, call.argument)?);
        let domain = self.domain_for(&argument.ty)?.ok_or(Clash::Different)?;
        self.infer(place, head, Some(&mut Targets::functions_on(domain)))
    }

    /// The one unit type of an argument; or in a later run, one that all its summands can take.
    fn domain_for(&mut self, argument: &Type) -> Outcome<Option<Type>> {
        match self.parts(argument).as_slice() {
            [only] => Ok(Some(only.unit.clone())),
            parts @ [_, _, ..] if self.departs()? => self.common_instance(parts).map(Some),
            _ => Ok(None),
        }
    }

    pub fn argument_first(&mut self, place: &Place, argument: &Term) -> Outcome<Plan> {
        self.has_guessed = true;
        let plan = self.infer(place, argument, None)?;
        if let Some(unit) = self.sole_unit(&plan.ty) {
            self.narrow(&unit)?;
            self.forbid(place, argument, self.algebra.require_final(&unit))?;
        }
        if self.mode.is_eager { Ok(plan) } else { self.close(&plan) }
    }

    pub fn call(&mut self, place: &Place, function: &Plan, call: &SpineArgument) -> Outcome<Plan> {
        let below = |failure: Failure, proved: Option<&Plan>| {
            failure.above(Inference::ArrowElim, place.goal(call.whole, None), proved)
        };
        let mut function =
            self.as_function(place, function).map_err(|failure| below(failure, None))?;
        let argument = self.argument(place, &mut function, call);
        let argument = argument.map_err(|failure| below(failure, Some(&function)))?;
        self.apply(call.whole, &function, argument)
    }

    /// Brings the argument to the function's domain. Where its summands may need different
    /// instances, the function is first made as polymorphic as it can be.
    fn argument(
        &mut self,
        place: &Place,
        function: &mut Plan,
        call: &SpineArgument,
    ) -> Outcome<Plan> {
        let typed = match &call.typed {
            None if takes_no_guidance(call.argument) && !self.mode.is_directed => {
                Some(self.infer(place, call.argument, None)?)
            }
            typed => typed.clone(),
        };
        let is_plural = match &typed {
            Some(plan) => self.parts(&plan.ty).len() > 1,
            None => !matches!(
                call.argument.bare().kind(),
                Kind::Free(_) | Kind::Lambda(..) | Kind::Zero
            ),
        };
        if is_plural && self.has_sum_types() {
            let general = self.attempt(|search| search.over_domain(function))?;
            *function = general.unwrap_or_else(|_| function.clone());
        }
        let mut domain = self.first_domain(&function.ty);
        let argument = match (typed, &mut domain) {
            (Some(plan), Some(domain)) => {
                self.each_summand(&plan, &mut |search, summand| search.fit(place, summand, domain))?
            }
            (Some(plan), None) => plan,
            (None, domain) => self.infer(place, call.argument, domain.as_mut())?,
        };
        for part in self.summands(&argument.ty) {
            let fault = TermError::NoArgument(argument.ty.clone());
            self.narrow(&part.unit)
                .map_err(|failure| self.blame(failure, place.goal(call.argument, None), fault))?;
        }
        Ok(argument)
    }

    /// Generalises a function over its own unknowns: those of its domain, or in a later run all.
    pub fn over_domain(&mut self, function: &Plan) -> Outcome<Plan> {
        let domain = self.first_domain(&function.ty).ok_or(Clash::Different)?;
        let mut over = domain.sole().ok_or(Clash::Different)?;
        let count = |ty| self.unknowns.younger(ty, function.born).len();
        if count(over) < count(&function.ty) && self.departs()? {
            over = &function.ty;
        }
        let variables = self.fix(over, function.born);
        if variables.is_empty() || self.can_quantify(&function.ty) {
            return Ok(self.generalise(function, &variables));
        }
        self.each_summand(function, &mut |search, summand| match search.summands(&summand.ty).len()
        {
            0 => Ok(summand.clone()),
            _ if search.can_quantify(&summand.ty) => Ok(search.generalise(summand, &variables)),
            _ => Err(Clash::Different.into()),
        })
    }

    /// The function at a type `Σ αᵢ·∀X⃗. (U → Tᵢ)`; with no ∀ where `arrow_e` takes none.
    pub fn as_function(&mut self, place: &Place, function: &Plan) -> Outcome<Plan> {
        let is_quantified =
            self.summands(&function.ty).iter().any(|part| !self.prefix(&part.unit).0.is_empty());
        let ways = [false, true].into_iter().filter(|instantiates| match instantiates {
            false => self.has_sum_types() || !is_quantified,
            true => is_quantified,
        });
        let aligned = self.first_of(ways.collect::<Vec<_>>(), |search, instantiates| {
            let instance = &mut |search: &mut Self, summand: &Plan| {
                Ok(search.instantiate(summand, usize::MAX))
            };
            let plan = if instantiates {
                search.each_summand(function, instance)?
            } else {
                function.clone()
            };
            search.share_domain(&plan.ty)?;
            Ok(plan)
        });
        match aligned {
            Ok(plan) => Ok(plan),
            Err(failure) if failure.stop().is_none() && self.is_forgotten(&function.ty) => {
                Ok(function.then(PlannedRule::Converted, Type::zero()))
            }
            Err(failure) => {
                let is_arrow = |unit| matches!(self.prefix(unit).1.kind(), TypeKind::Arrow(..));
                let parts = self.summands(&function.ty);
                let are_arrows = parts.iter().all(|part| is_arrow(&part.unit));
                let fault =
                    if are_arrows { TermError::NoCommonDomain } else { TermError::NoFunction };
                let goal = place.goal(&function.term, None);
                Err(self.blame(failure, goal, fault(function.ty.clone())))
            }
        }
    }

    /// Makes every summand an arrow, all under the same ∀ and from the same domain.
    pub fn share_domain(&mut self, ty: &Type) -> Outcome<()> {
        self.meet_prefixes(ty);
        let mut shared: Option<(usize, Type)> = None;
        for part in self.summands(ty) {
            if self.unknowns.open(&part.unit).is_some() {
                let arrow = Type::arrow(self.unknown(Sort::Unit), self.unknown(Sort::General));
                self.unify(&part.unit, &arrow)?;
            }
            let binders = self.prefix(&part.unit).0.len();
            let domain = self.domain_of(&part.unit).and_then(|domain| domain.sole().cloned());
            let domain = domain.ok_or(Clash::Different)?;
            match shared.get_or_insert_with(|| (binders, domain.clone())) {
                (count, first) if *count == binders => self.unify(first, &domain)?,
                _ => return Err(Clash::Different.into()),
            }
        }
        Ok(())
    }

    /// The node, once every summand of the argument is known to fit.
    pub fn apply(&mut self, term: &Term, function: &Plan, argument: Plan) -> Outcome<Plan> {
        let function = function.then(PlannedRule::Converted, self.tidy(&function.ty)?);
        // A proof by hand may instantiate two halves of one summand differently.
        let given = match argument.step {
            PlannedRule::Granted(_) if self.algebra.units(&argument.ty).is_ok() => {
                argument.ty.clone()
            }
            _ => self.tidy(&argument.ty)?,
        };
        let mut shares = Vec::new();
        if let Some(domain) = self.first_domain(&function.ty).filter(|_| self.has_sum_types()) {
            for part in self.summands(&given) {
                let (instance, instances) = self.target(&domain, 0);
                self.unify(&part.unit, &instance)?;
                shares.push(ArgumentSummand { weight: part.scalar, instances });
            }
        }
        self.charge(shares.len().saturating_mul(self.summands(&function.ty).len()));
        self.advance()?;
        let ty = self.map_units(&function.ty, &mut |arrow| {
            let mut shares = shares.iter();
            self.map_units(&given, &mut |_| {
                let instances = shares.next().map_or(&[][..], |share| &share.instances);
                let arrow = self.opened(arrow, instances);
                let codomain =
                    arrow.as_ref().and_then(|arrow| self.unknowns.head(arrow).children().pop());
                codomain.cloned().unwrap_or_else(Type::zero)
            })
        });
        self.env.budget.allow(Limit::Size, ty.size())?;
        Ok(Plan::over(PlannedRule::Application(shares), term, ty, vec![function, argument]))
    }
}

/// Whether the term is typed in the same way whatever is expected of it.
fn takes_no_guidance(term: &Term) -> bool {
    matches!(term.kind(), Kind::Apply(..) | Kind::Ascribed(..))
}
