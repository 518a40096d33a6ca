//! Some term of a given type, which Vectorial's `null` asks for.

use super::failure::{Clash, Outcome, TermError};
use super::parts::Part;
use super::plan::{Plan, PlannedRule};
use super::state::{Place, Search};
use super::targets::Targets;
use super::unify::quotient;
use crate::base::stack::deep;
use crate::lang::scalar::Scalar;
use crate::lang::term::{Annotation, Binder, Kind, Term, Type, TypeKind};

/// How deeply an inhabitant nests its applications, and the moves spent on them at each depth.
const DEPTH: usize = 3;
const MOVES: u64 = 6_000;

/// What is left for applications, of which a polymorphic variable has no end.
#[derive(Clone, Copy)]
struct Allowance {
    depth: usize,
    last_move: u64,
}

impl Search<'_> {
    /// `𝟎 : 0·T`, where T is all that the goal has none of, or else one of the targets.
    pub fn inhabited_null(
        &mut self,
        place: &Place,
        term: &Term,
        targets: Option<&mut Targets>,
    ) -> Outcome<Plan> {
        self.has_guessed = true;
        let born = self.now();
        let mut types = Vec::new();
        match targets.as_deref() {
            Some(targets) if targets.is_goal => {
                let units = || targets.owed.iter().map(|part| part.unit.clone());
                let vanishing = targets.owed.iter().filter(|part| part.scalar.is_zero());
                types.extend(vanishing.map(|part| part.unit.clone()).reduce(Type::sum));
                types.extend(units().chain([Type::scale(Scalar::zero(), Type::sum_of(units()))]));
            }
            Some(targets) => types.push(self.target(targets, 0).0),
            None => types.push(Type::identity()),
        }
        let witness = self.first_of(&types, |search, ty| search.inhabitant(place, ty));
        let witness = witness.map_err(|failure| {
            let ty = types.first().map(|ty| Type::scale(Scalar::zero(), ty.clone()));
            self.blame(failure.clash.into(), place.goal(term, ty.as_ref()), TermError::Uninhabited)
        })?;
        let ty = Type::scale(Scalar::zero(), witness.ty.clone());
        Ok(Plan::new(PlannedRule::Null, term, ty, born, vec![witness]))
    }

    /// One of the shallowest terms of a type. Any will do, so no later run comes back for another.
    pub fn inhabitant(&mut self, place: &Place, goal: &Type) -> Outcome<Plan> {
        self.once(|search| {
            search.first_of(0..=DEPTH, |search, depth| {
                search.inhabit(place, goal, Allowance { depth, last_move: search.moves() + MOVES })
            })
        })
    }

    /// A name in scope, a term built as the type is, or a variable applied to further inhabitants.
    fn inhabit(&mut self, place: &Place, goal: &Type, allowance: Allowance) -> Outcome<Plan> {
        let (scope, wanted) = (self.env.scope, self.unknowns.resolved(goal));
        let assumed = scope.variables_towards(&wanted).into_iter();
        let assumed = assumed.filter(|name| !place.context.has(name));
        // The variable of a thunk cannot be written, so it is the last resort.
        let (blanks, own): (Vec<_>, Vec<_>) =
            place.context.names().rev().partition(|name| name.as_str().starts_with('_'));
        let variables = own.into_iter().chain(assumed).cloned().map(Term::free);
        let names = scope.definitions_towards(&wanted);
        // What nothing constrains is I, which mentions no variable that may yet be generalised.
        let is_free = self.unknowns.open(goal).is_some();
        let whole =
            is_free.then(Term::identity_function).into_iter().chain(variables.clone()).chain(names);
        let applied =
            variables.filter(|_| allowance.depth > 0).map(|variable| Some((variable, allowance)));
        let alone = Allowance { depth: 0, ..allowance };
        let ways = whole.map(|term| Some((term, alone))).chain([None]).chain(applied);
        let ways =
            ways.chain(blanks.into_iter().map(|name| Some((Term::free(name.clone()), allowance))));
        let plan = self.first_of(ways, |search, way| match way {
            Some((head, allowance)) => search.neutral(place, &head, goal, allowance),
            None => deep(|| search.constructed(place, goal, allowance)),
        });
        Ok(plan?.then(PlannedRule::Converted, goal.clone()))
    }

    /// The head, applied to as many inhabitants as it takes for its type to be a multiple of the goal.
    fn neutral(
        &mut self,
        place: &Place,
        head: &Term,
        goal: &Type,
        allowance: Allowance,
    ) -> Outcome<Plan> {
        let mut plan = match head.kind() {
            Kind::Defined(definition) => {
                self.given(place, head, definition).ok_or(Clash::Different)?
            }
            _ => self.infer(place, head, None)?,
        };
        let mut arity = self.arity(&plan.ty);
        loop {
            let failure = match self.attempt(|search| search.rescaled(place, &plan, goal))? {
                Ok(plan) => return Ok(plan),
                Err(failure) => failure,
            };
            if allowance.depth == 0 || arity == 0 || self.moves() > allowance.last_move {
                return Err(failure);
            }
            arity -= 1;
            let function = self.instantiate(&plan, usize::MAX);
            let function = self.as_function(place, &function)?;
            let domain = self.first_domain(&function.ty).ok_or(Clash::Different)?;
            let (domain, _) = self.target(&domain, 0);
            let argument = self.inhabit(
                place,
                &domain,
                Allowance { depth: allowance.depth - 1, ..allowance },
            )?;
            let term = Term::apply(function.term.clone(), argument.term.clone());
            plan = self.apply(&term, &function, argument)?;
        }
    }

    /// How many arguments a term of this type takes before any ∀ is instantiated.
    fn arity(&self, ty: &Type) -> usize {
        let codomain = |ty: &Type| match self.prefix(&self.summands(ty).pop()?.unit).1.kind() {
            TypeKind::Arrow(_, codomain) => Some(codomain.clone()),
            _ => None,
        };
        std::iter::successors(codomain(ty), codomain).count()
    }

    /// The plan, scaled so that its type is the goal.
    fn rescaled(&mut self, place: &Place, plan: &Plan, goal: &Type) -> Outcome<Plan> {
        let wanted = self.parts(goal);
        let plan = self.fit(place, plan, &mut Targets::goal(wanted.clone()))?;
        let weight = |parts: &[Part]| parts.iter().map(|part| &part.scalar).sum::<Scalar>();
        let factor = quotient(&weight(&wanted), &weight(&self.parts(&plan.ty)));
        let plan = scaled(factor.ok_or(Clash::Different)?, plan);
        self.unify(&plan.ty, goal)?;
        Ok(plan)
    }

    /// A sum for a sum type, and an abstraction for an arrow.
    fn constructed(&mut self, place: &Place, goal: &Type, allowance: Allowance) -> Outcome<Plan> {
        let goal = self.unknowns.head(goal).clone();
        match goal.kind() {
            TypeKind::Forall(..) => {
                let inner = |search: &mut Self, place: &Place, ty: &Type| {
                    search.inhabit(place, ty, allowance)
                };
                self.under_forall(place, &Term::zero(), &goal, &self.prefix(&goal).0, inner)
            }
            TypeKind::Arrow(domain, codomain) => {
                let born = self.now();
                let (inner, name) = self.under(place, &"x".into(), domain);
                let body = self.inhabit(&inner, codomain, allowance)?;
                let binder = Binder::new(name.clone(), Annotation::None);
                let term = Kind::Lambda(binder.clone(), body.term.closed_over(&name)).into();
                let step = PlannedRule::Abstraction(binder, name, domain.clone());
                Ok(Plan::new(step, &term, goal.clone(), born, vec![body]))
            }
            TypeKind::Scale(scalar, inner) => {
                Ok(scaled(scalar.clone(), self.inhabit(place, inner, allowance)?))
            }
            TypeKind::Sum(left, right) => {
                let (left, right) =
                    (self.inhabit(place, left, allowance)?, self.inhabit(place, right, allowance)?);
                self.join(place, &Term::sum(left.term.clone(), right.term.clone()), &left, &right)
            }
            _ => Err(Clash::Different.into()),
        }
    }
}

fn scaled(scalar: Scalar, plan: Plan) -> Plan {
    if scalar.is_one() {
        return plan;
    }
    let term = Term::scale(scalar.clone(), plan.term.clone());
    let ty = Type::scale(scalar.clone(), plan.ty.clone());
    Plan::over(PlannedRule::Scale(scalar), &term, ty, vec![plan])
}
