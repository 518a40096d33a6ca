//! Terms of the algebraic calculi, each built together with a derivation of its type.

use super::{assumed, fresh_name, type_variable};
use crate::base::rng::SeededRng;
use crate::kernel::Kernel;
use crate::lang::calculus::{Calculus, Form};
use crate::lang::diagnostic::{Cause, Diagnostic};
use crate::lang::proof::{Context, Derivation, Query};
use crate::lang::scalar::Scalar;
use crate::lang::switch::Switches;
use crate::lang::term::{Annotation, Binder, Name, Prefix, Term, Type, TypeKind, TypeVariable};
use crate::typing::algebraic::{
    AlgebraicSystem, ArgumentSummand, Built, SumTyping, restated, typing,
};

const DEPTH: usize = 4;

pub fn sample(calculus: Calculus, choices: &mut SeededRng) -> Result<Query, Diagnostic> {
    let algebra = AlgebraicSystem::of(calculus.typed_relative());
    let algebra = algebra.ok_or_else(|| Diagnostic::new(Cause::Internal, "no type system"))?;
    let context: Context = assumed().take(3_usize.saturating_sub(choices.below(6))).collect();
    let mut generator = Generator { choices, calculus, algebra };
    let goal = match algebra.is_barycentric() {
        true => TargetType::Exactly(generator.unit(&context)),
        false => TargetType::Anything,
    };
    let built = generator.term(&goal, &context, DEPTH);
    let derivation = built.map_err(|fault| Diagnostic::new(Cause::Internal, fault))?;
    let typing =
        Kernel::new(algebra.calculus, &Switches::default()).check(derivation)?.typing().clone();
    Ok(if calculus.is_typed() {
        Query { context, term: typing.term, goal: Some(algebra.tidy(&typing.ty)) }
    } else {
        Query::new(typing.term.erased(), None)
    })
}

struct Generator<'a> {
    choices: &'a mut SeededRng,
    calculus: Calculus,
    algebra: &'static AlgebraicSystem,
}

/// What is asked of a term's type. The unit types here hold no scalar or sum, and are inhabited.
#[derive(Clone)]
enum TargetType {
    Anything,
    /// Any amount of one unit type.
    Multiple(Type),
    Exactly(Type),
}

impl Generator<'_> {
    /// A type that has a term in the context.
    fn unit(&mut self, context: &Context) -> Type {
        let [x, y] = ["X", "Y"].map(|name| type_variable(name.into()));
        let selector = |second: &TypeVariable| {
            let [first, second] = [&x, second].map(|own| Type::variable(own.clone()));
            Type::arrow(first.clone(), Type::arrow(second, first))
        };
        let known = self.choices.pick(context.entries()).map(|(_, ty)| ty);
        match (self.choices.below(12), known) {
            (0..6, Some(known)) => known,
            (0..3 | 6, _) => Type::identity(),
            (3..6 | 7, _) => Type::forall(x.clone(), &selector(&x)),
            (8, _) => Type::forall(x.clone(), &Type::forall(y.clone(), &selector(&y))),
            (9, _) if self.calculus.has(Form::Pair) => TypeKind::One.into(),
            (10, known) if self.calculus.has(Form::Pair) => {
                Type::pair(known.unwrap_or_else(Type::identity), self.unit(context))
            }
            (_, known) => Type::arrow(known.unwrap_or_else(Type::identity), self.unit(context)),
        }
    }

    fn term(&mut self, goal: &TargetType, context: &Context, depth: usize) -> Built {
        let inner = depth.saturating_sub(1);
        if let TargetType::Exactly(unit) = goal
            && self.algebra.family != SumTyping::Classical
            && self.calculus.has(Form::Scaling)
            && self.choices.form(3, depth) == 2
        {
            return self.normalised(unit, context, inner);
        }
        let may_weigh =
            self.algebra.family == SumTyping::Classical || !matches!(goal, TargetType::Exactly(_));
        let has = |form| may_weigh && self.calculus.has(form);
        match self.choices.form(20, depth) {
            2..7 if has(Form::Sum) => self.sum(goal, context, inner),
            7..10 if has(Form::Scaling) => {
                let scalar = self.scalar();
                self.algebra.scale(&scalar, self.term(goal, context, inner)?)
            }
            10 if has(Form::Zero) => self.zero(goal, context),
            2..6 if has(Form::Pair) => self.projection(goal, context, inner),
            11..14 if matches!(goal, TargetType::Anything) => self.polymorphic(context, inner),
            4..18 => {
                let domain = self.unit(context);
                let function = self.functions(&domain, goal, context, inner)?;
                self.applied(function, domain, goal, context, inner)
            }
            _ => self.introduction(goal, context, depth),
        }
    }

    /// A multiple of the unit type, brought to weight 1.
    fn normalised(&mut self, unit: &Type, context: &Context, depth: usize) -> Built {
        let multiple = self.term(&TargetType::Multiple(unit.clone()), context, depth)?;
        let weight = self.algebra.combination(&typing(&multiple)?.ty).weight();
        let whole = match Scalar::one().divide(&weight) {
            Ok(inverse) if inverse.is_one() => multiple,
            Ok(inverse) => self.algebra.scale(&inverse, multiple)?,
            Err(_) => self.algebra.sum(multiple, self.constructor(unit, context, 0)?)?,
        };
        self.algebra.converted(whole, unit)
    }

    fn sum(&mut self, goal: &TargetType, context: &Context, depth: usize) -> Built {
        let goal = match goal {
            TargetType::Anything if !self.algebra.applies_sums() => {
                TargetType::Multiple(self.unit(context))
            }
            _ => goal.clone(),
        };
        let left = self.term(&goal, context, depth)?;
        let right = match self.choices.one_in(5) {
            true => left.clone(),
            false => self.term(&goal, context, depth)?,
        };
        self.algebra.sum(left, right)
    }

    fn zero(&mut self, goal: &TargetType, context: &Context) -> Built {
        let unit = self.unit_for(goal, context);
        match self.algebra.family {
            SumTyping::Classical => self.algebra.null(context, &unit),
            SumTyping::Scalar => {
                ascribed(self.algebra.null(context, &Type::scale(Scalar::zero(), unit))?)
            }
            SumTyping::Additive | SumTyping::Structured => {
                self.algebra.null(context, &Type::zero())
            }
            SumTyping::Vectorial => {
                ascribed(self.algebra.null_from(self.constructor(&unit, context, 0)?)?)
            }
        }
    }

    /// Functions on one domain, summed and scaled where the goal for their result allows it.
    fn functions(
        &mut self,
        domain: &Type,
        goal: &TargetType,
        context: &Context,
        depth: usize,
    ) -> Built {
        let inner = depth.saturating_sub(1);
        let may_weigh = !matches!(goal, TargetType::Exactly(_));
        match self.choices.form(8, depth) {
            3 | 4 if may_weigh && self.algebra.applies_sums() => {
                let left = self.functions(domain, goal, context, inner)?;
                self.algebra.sum(left, self.functions(domain, goal, context, inner)?)
            }
            5 if may_weigh && self.calculus.has(Form::Scaling) => {
                let scalar = self.scalar();
                self.algebra.scale(&scalar, self.functions(domain, goal, context, inner)?)
            }
            6 | 7 => {
                let arrow = Type::arrow(domain.clone(), self.unit_for(goal, context));
                self.term(&like(goal, arrow), context, depth)
            }
            _ => self.abstraction(domain, goal, context, depth),
        }
    }

    fn applied(
        &mut self,
        function: Derivation,
        domain: Type,
        goal: &TargetType,
        context: &Context,
        depth: usize,
    ) -> Built {
        let argument = self.term(&like(goal, domain), context, depth)?;
        self.algebra.application(function, argument, &[])
    }

    /// A polymorphic function, at another instance for each summand where the system allows that.
    fn polymorphic(&mut self, context: &Context, depth: usize) -> Built {
        let own = fresh_variable(context);
        let domain = Type::variable(own.clone());
        let function = self.abstraction(&domain, &TargetType::Anything, context, depth)?;
        let function = ascribed(self.algebra.generalise(function, &own)?)?;
        if !self.algebra.applies_sums() {
            let unit = self.unit(context);
            let function = self.algebra.instantiate(function, &unit)?;
            return self.applied(function, unit, &TargetType::Anything, context, depth);
        }
        let argument =
            self.algebra.as_units(self.term(&TargetType::Anything, context, depth)?)?;
        let units = self.algebra.units(&typing(&argument)?.ty)?.into_iter();
        let shares: Vec<_> = units
            .map(|(weight, unit)| ArgumentSummand { weight, instances: vec![unit.clone()] })
            .collect();
        self.algebra.application(function, argument, &shares)
    }

    fn projection(&mut self, goal: &TargetType, context: &Context, depth: usize) -> Built {
        let (wanted, other) = (self.unit_for(goal, context), self.unit(context));
        let (side, pair) = match self.choices.one_in(2) {
            false => (Prefix::First, Type::pair(wanted, other)),
            true => (Prefix::Second, Type::pair(other, wanted)),
        };
        self.algebra.project(&side, self.term(&TargetType::Exactly(pair), context, depth)?)
    }

    /// A variable, applied to as many arguments as it takes to reach the goal; or a constructor.
    fn introduction(&mut self, goal: &TargetType, context: &Context, depth: usize) -> Built {
        let inner = depth.saturating_sub(1);
        if matches!(goal, TargetType::Anything) && self.choices.form(3, depth) == 2 {
            let domain = self.unit(context);
            return self.abstraction(&domain, goal, context, inner);
        }
        let unit = self.unit_for(goal, context);
        let Some((name, _)) = self.choices.pick(context.entries()).filter(|_| depth > 0) else {
            return self.constructor(&unit, context, depth);
        };
        let mut head = self.algebra.variable(context, &name)?;
        while let TypeKind::Forall(..) = typing(&head)?.ty.kind()
            && !matches!(unit.kind(), TypeKind::Forall(..))
        {
            head = self.algebra.instantiate(head, &unit)?;
        }
        let (mut domains, mut result) = (Vec::new(), typing(&head)?.ty.clone());
        while let (TypeKind::Arrow(domain, rest), false) = (result.clone().kind(), result == unit) {
            domains.push(domain.clone());
            result = rest.clone();
        }
        if result != unit {
            return self.constructor(&unit, context, depth);
        }
        let apply = |head, domain| self.applied(head, domain, goal, context, inner);
        domains.into_iter().try_fold(head, apply)
    }

    /// A term of exactly the unit type: a variable, or the form that introduces the type.
    fn constructor(&mut self, unit: &Type, context: &Context, depth: usize) -> Built {
        let inner = depth.saturating_sub(1);
        let fitting: Vec<_> = context.entries().iter().rev().filter(|(_, ty)| ty == unit).collect();
        if let Some((name, _)) = self.choices.pick(&fitting) {
            return self.expanded(name, unit, context);
        }
        match unit.kind() {
            TypeKind::Forall(..) => ascribed(self.generalised(unit, Vec::new(), context, depth)?),
            TypeKind::Arrow(domain, result) => {
                self.abstraction(domain, &TargetType::Exactly(result.clone()), context, inner)
            }
            TypeKind::Pair(first, second) => {
                let first = self.term(&TargetType::Exactly(first.clone()), context, inner)?;
                self.algebra
                    .pair(first, self.term(&TargetType::Exactly(second.clone()), context, inner)?)
            }
            _ => self.algebra.unit(context),
        }
    }

    /// A variable; where it is a pair, perhaps rebuilt from its halves.
    fn expanded(&mut self, name: &Name, ty: &Type, context: &Context) -> Built {
        let variable = self.algebra.variable(context, name)?;
        if !matches!(ty.kind(), TypeKind::Pair(..)) || !self.choices.one_in(2) {
            return Ok(variable);
        }
        let first = self.algebra.project(&Prefix::First, variable.clone())?;
        self.algebra.pair(first, self.algebra.project(&Prefix::Second, variable)?)
    }

    /// `forall_i` for each ∀ of the type, over variables that the context and `taken` lack.
    fn generalised(
        &mut self,
        ty: &Type,
        mut taken: Vec<(Name, Type)>,
        context: &Context,
        depth: usize,
    ) -> Built {
        let TypeKind::Forall(_, body) = ty.kind() else {
            return self.constructor(ty, context, depth);
        };
        let own = fresh_variable(&context.entries().iter().chain(&taken).cloned().collect());
        let instance = Type::variable(own.clone());
        taken.push((own.name.clone(), instance.clone()));
        let premise = self.generalised(&body.instantiated(&instance), taken, context, depth)?;
        self.algebra.generalise(premise, &own)
    }

    fn abstraction(
        &mut self,
        domain: &Type,
        goal: &TargetType,
        context: &Context,
        depth: usize,
    ) -> Built {
        let name = fresh_name(context);
        let body = self.term(goal, &context.with(name.clone(), domain.clone()), depth)?;
        let binder = Binder::new(name.clone(), Annotation::Hint(domain.clone()));
        self.algebra.abstraction(&binder, &name, body)
    }

    fn unit_for(&mut self, goal: &TargetType, context: &Context) -> Type {
        match goal {
            TargetType::Anything => self.unit(context),
            TargetType::Multiple(unit) | TargetType::Exactly(unit) => unit.clone(),
        }
    }

    fn scalar(&mut self) -> Scalar {
        self.choices.scalar(self.algebra.is_barycentric())
    }
}

/// A goal for a part of an application, which keeps weight 1 where the whole must have it.
fn like(goal: &TargetType, unit: Type) -> TargetType {
    match goal {
        TargetType::Exactly(_) => TargetType::Exactly(unit),
        _ => TargetType::Multiple(unit),
    }
}

/// The term under an ascription of its type, which the search could not be expected to guess.
fn ascribed(node: Derivation) -> Built {
    let typing = typing(&node)?;
    restated(&node, &Term::ascribed(typing.term.clone(), typing.ty.clone()))
}

fn fresh_variable(context: &Context) -> TypeVariable {
    let used: Vec<_> = context.entries().iter().flat_map(|(_, ty)| ty.free_variables()).collect();
    type_variable(Name::from("X").avoiding(|name| used.iter().any(|own| own.name == *name)))
}
