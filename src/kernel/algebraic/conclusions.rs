//! The type that each rule concludes, from the types of its premises as its figure writes them.

use super::grammar::require_unit;
use super::{AlgebraicSystem, SumTyping};
use crate::lang::scalar::Scalar;
use crate::lang::term::{Type, TypeKind, TypeVariable};
use crate::lang::violation::{UnitPosition, Violation};

/// A type read as `α·T`. Where no scalar is written, α is 1.
pub fn scaled_part(ty: &Type) -> (Scalar, &Type) {
    match ty.kind() {
        TypeKind::Scale(scalar, inner) => (scalar.clone(), inner),
        _ => (Scalar::one(), ty),
    }
}

/// A unit type read as `∀X⃗. (U → T)`. The domain and codomain stand under the binders.
#[derive(Clone, Debug)]
pub struct Scheme<'a> {
    pub binders: Vec<&'a TypeVariable>,
    pub domain: &'a Type,
    pub codomain: &'a Type,
}

impl Scheme<'_> {
    pub fn of(ty: &Type) -> Result<Scheme<'_>, Violation> {
        let (mut binders, mut rest) = (Vec::new(), ty);
        while let TypeKind::Forall(variable, body) = rest.kind() {
            binders.push(variable);
            rest = body;
        }
        match rest.kind() {
            TypeKind::Arrow(domain, codomain) => Ok(Scheme { binders, domain, codomain }),
            _ => Err(Violation::NotFunction(ty.clone())),
        }
    }
}

/// `T[W⃗/X⃗]`, for a part that stands under the binders `X⃗`, the outermost first.
pub fn at_instances(part: &Type, instances: &[Type]) -> Type {
    instances.iter().rev().fold(part.clone(), |part, instance| part.instantiated(instance))
}

impl AlgebraicSystem {
    /// The type read as `Σ αᵢ·Uᵢ`, in any bracketing and with nothing merged. In Additive the
    /// empty sum is 0; in Add_str these are the tree's unit leaves.
    pub fn units<'a>(&self, ty: &'a Type) -> Result<Vec<(Scalar, &'a Type)>, Violation> {
        let mut summands = ty.summands();
        if self.family == SumTyping::Structured
            || self.family == SumTyping::Additive && summands.len() == 1
        {
            summands.retain(|summand| !matches!(summand.kind(), TypeKind::Zero));
        }
        let units = summands.into_iter().map(scaled_part);
        units.map(|part| require_unit(part.1, UnitPosition::Summand).map(|()| part)).collect()
    }

    /// `arrow_e`. The instances are `W⃗ⱼ`, for one summand of the argument after another.
    pub fn applied(
        &self,
        function: &Type,
        argument: &Type,
        instances: &[Type],
    ) -> Result<Type, Violation> {
        let (functions, arguments) = (self.units(function)?, self.units(argument)?);
        let Some((_, first)) = functions.first() else {
            // No function fixes the domain, so it may be a bound X, which every unit type fits.
            return Ok(self.grafted(function, argument, Vec::new()));
        };
        let common = Scheme::of(first)?;
        let width = common.binders.len();
        if width > 0 && !self.applies_sums() {
            return Err(Violation::NotFunction(function.clone()));
        }
        if instances.len() != width * arguments.len() {
            return Err(Violation::Malformed);
        }
        let rows = || (0..).map_while(|row| instances.get(row * width..(row + 1) * width));
        for ((_, found), row) in arguments.iter().zip(rows()) {
            for (binder, instance) in common.binders.iter().zip(row) {
                self.require_instance(binder.sort, instance)?;
            }
            let expected = at_instances(common.domain, row);
            if expected != **found {
                return Err(Violation::WrongArgument { expected, found: (*found).clone() });
            }
        }
        let sorts = |scheme: &Scheme| scheme.binders.iter().map(|x| x.sort).collect::<Vec<_>>();
        let mut results = Vec::new();
        for (alpha, unit) in &functions {
            let scheme = Scheme::of(unit)?;
            if sorts(&scheme) != sorts(&common) || scheme.domain != common.domain {
                return Err(Violation::DifferentDomains((*first).clone(), (*unit).clone()));
            }
            results.extend(arguments.iter().zip(rows()).map(|((beta, _), row)| {
                Type::weighted(alpha * beta, at_instances(scheme.codomain, row))
            }));
        }
        Ok(self.grafted(function, argument, results))
    }

    /// The sum of an application's results. In Add_str it is the function's tree, with the
    /// argument's at each unit leaf.
    fn grafted(&self, function: &Type, argument: &Type, results: Vec<Type>) -> Type {
        if self.family != SumTyping::Structured {
            return Type::sum_of(results);
        }
        let mut results = results.into_iter();
        map_leaves(function, &mut |_| {
            map_leaves(argument, &mut |_| results.next().unwrap_or_else(Type::zero))
        })
    }

    /// `sum_i`
    pub fn summed(&self, left: &Type, right: &Type) -> Result<Type, Violation> {
        if self.applies_sums() {
            return Ok(Type::sum(left.clone(), right.clone()));
        }
        let ((alpha, one), (beta, other)) = (scaled_part(left), scaled_part(right));
        match self.family {
            _ if one != other => Err(Violation::DifferentSummands(one.clone(), other.clone())),
            SumTyping::Scalar => Ok(Type::weighted(alpha + beta, one.clone())),
            _ => Ok(one.clone()),
        }
    }

    /// `scale_i`
    pub fn scaled(&self, scalar: &Scalar, ty: &Type) -> Result<Type, Violation> {
        self.require_scalar(scalar)?;
        Ok(match self.family {
            SumTyping::Classical => ty.clone(),
            _ => Type::scale(scalar.clone(), ty.clone()),
        })
    }

    /// `forall_i`, less its condition on the context.
    pub fn generalised(&self, ty: &Type, variable: &TypeVariable) -> Result<Type, Violation> {
        self.require_type(&Type::variable(variable.clone()))?;
        self.quantifying(ty, |part| Ok(Type::forall(variable.clone(), part)))
    }

    /// `forall_e`
    pub fn specialised(&self, ty: &Type, instance: &Type) -> Result<Type, Violation> {
        let mut sort = None;
        let result = self.quantifying(ty, |part| match part.kind() {
            TypeKind::Forall(variable, body)
                if *sort.get_or_insert(variable.sort) == variable.sort =>
            {
                Ok(body.instantiated(instance))
            }
            _ => Err(Violation::NotForall(part.clone())),
        })?;
        self.require_instance(sort.ok_or(Violation::Malformed)?, instance)?;
        Ok(result)
    }

    /// Applies a ∀ rule where the system does: to each summand, to a unit type, or to any type.
    fn quantifying(
        &self,
        ty: &Type,
        mut rule: impl FnMut(&Type) -> Result<Type, Violation>,
    ) -> Result<Type, Violation> {
        match self.family {
            SumTyping::Vectorial => {
                let units = self.units(ty)?.into_iter();
                let summands = units.map(|(weight, unit)| Ok(Type::weighted(weight, rule(unit)?)));
                summands.collect::<Result<Vec<_>, _>>().map(Type::sum_of)
            }
            SumTyping::Scalar => rule(ty),
            _ => require_unit(ty, UnitPosition::Forall).and_then(|()| rule(ty)),
        }
    }
}

/// A tree of Add_str with another type at each of its unit leaves.
fn map_leaves(tree: &Type, image: &mut dyn FnMut(&Type) -> Type) -> Type {
    match tree.kind() {
        TypeKind::Zero => tree.clone(),
        TypeKind::Sum(..) => tree.map_children(|half| map_leaves(half, image)),
        _ => image(tree),
    }
}
