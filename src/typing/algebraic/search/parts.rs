//! A type that may hold unknowns, read as a linear combination.

use indexmap::IndexMap;

use super::super::{SumTyping, quantified};
use super::failure::Outcome;
use super::state::Search;
use crate::base::limit::Limit;
use crate::lang::calculus::Form;
use crate::lang::scalar::Scalar;
use crate::lang::term::{Type, TypeKind, TypeVariable};

/// A unit type or a general variable, with its coefficient. In Additive that counts its copies.
#[derive(Clone)]
pub struct Part {
    pub scalar: Scalar,
    pub unit: Type,
}

impl Search<'_> {
    /// The summands as they are written. A unit type under Scalar's 0 is still there.
    pub fn summands(&self, ty: &Type) -> Vec<Part> {
        let (mut parts, mut pending) = (Vec::new(), vec![(Scalar::one(), ty)]);
        while let Some((scalar, ty)) = pending.pop() {
            let ty = self.unknowns.head(ty);
            match ty.kind() {
                TypeKind::Zero => {}
                TypeKind::Sum(left, right) => {
                    pending.extend([(scalar.clone(), right), (scalar, left)])
                }
                TypeKind::Scale(factor, inner) => pending.push((scalar * factor, inner)),
                TypeKind::Forall(..) if self.is_scalar() => parts.extend(self.floated(scalar, ty)),
                _ => parts.push(Part { scalar, unit: ty.clone() }),
            }
        }
        self.charge(parts.len().saturating_sub(1));
        parts
    }

    /// Scalar's ∀X. α·T ≡ α·∀X. T, from left to right.
    fn floated(&self, scalar: Scalar, ty: &Type) -> Option<Part> {
        let (binders, body) = self.prefix(ty);
        if !matches!(body.kind(), TypeKind::Scale(..) | TypeKind::Zero) {
            return Some(Part { scalar, unit: ty.clone() });
        }
        let inner = crate::base::stack::deep(|| self.summands(&body).pop())?;
        Some(Part {
            scalar: scalar * inner.scalar,
            unit: quantified(binders.into_iter(), inner.unit),
        })
    }

    /// The summands, with equal ones merged.
    pub fn parts(&self, ty: &Type) -> Vec<Part> {
        let summands = self.summands(ty);
        if summands.len() < 2 {
            return summands;
        }
        let mut merged: IndexMap<Type, Scalar> = IndexMap::new();
        for Part { scalar, unit } in summands {
            *merged.entry(self.unknowns.resolved(&unit)).or_insert_with(Scalar::zero) += &scalar;
        }
        merged.into_iter().map(|(unit, scalar)| Part { scalar, unit }).collect()
    }

    /// The one unit type that the type is a multiple of.
    pub fn sole_unit(&self, ty: &Type) -> Option<Type> {
        let [part] = <[Part; 1]>::try_from(self.parts(ty)).ok()?;
        Some(part.unit)
    }

    /// The type with these parts. Additive has one only where each coefficient is a count.
    pub fn combined(&self, parts: Vec<Part>) -> Option<Type> {
        let mut summands = Vec::new();
        for Part { scalar, unit } in parts {
            if scalar.is_one() {
                summands.push(unit);
            } else if self.algebra.calculus.has(Form::TypeScaling) {
                summands.push(Type::scale(scalar, unit));
            } else {
                summands.extend((0..scalar.to_natural()?).map(|_| unit.clone()));
            }
        }
        let zero = || self.algebra.calculus.has(Form::TypeZero).then(|| TypeKind::Zero.into());
        summands.into_iter().reduce(Type::sum).or_else(zero)
    }

    /// The equivalent type that the papers would write.
    pub fn tidy(&self, ty: &Type) -> Outcome<Type> {
        let budget = self.env.budget;
        budget.allow(Limit::Size, ty.size())?;
        let parts = match self.algebra.family {
            SumTyping::Structured => return Ok(ty.clone()),
            SumTyping::Additive => self.summands(ty),
            _ => self.parts(ty),
        };
        parts.iter().try_for_each(|part| budget.allow(Limit::Scalar, part.scalar.bits()))?;
        Ok(self.combined(parts).unwrap_or_else(|| ty.clone()))
    }

    /// The same sum, over the images of its unit types from left to right.
    pub fn map_units(&self, ty: &Type, image: &mut impl FnMut(&Type) -> Type) -> Type {
        let ty = self.unknowns.head(ty);
        match ty.kind() {
            TypeKind::Zero | TypeKind::Sum(..) | TypeKind::Scale(..) => {
                ty.map_children(|child| self.map_units(child, image))
            }
            _ => image(ty),
        }
    }

    /// The variables of the ∀ at the front of a unit type, and what stands under them.
    pub fn prefix(&self, unit: &Type) -> (Vec<TypeVariable>, Type) {
        let (mut binders, mut rest) = (Vec::new(), self.unknowns.head(unit));
        while let TypeKind::Forall(binder, body) = rest.kind() {
            binders.push(binder.clone());
            rest = self.unknowns.head(body);
        }
        (binders, rest.clone())
    }

    /// The variables of the ∀ that every part has at its front, as the first part names them.
    pub fn common_prefix(&self, parts: &[Part]) -> Vec<TypeVariable> {
        let prefixes = parts.iter().map(|part| self.prefix(&part.unit).0);
        let shared = |first: Vec<TypeVariable>, other: Vec<TypeVariable>| {
            let pairs = first.into_iter().zip(other);
            pairs.map_while(|(own, other)| (own.sort == other.sort).then_some(own)).collect()
        };
        prefixes.reduce(shared).unwrap_or_default()
    }

    /// What is left of a unit type once its first ∀ are given these instances.
    pub fn opened(&self, unit: &Type, instances: &[Type]) -> Option<Type> {
        instances.iter().try_fold(unit.clone(), |unit, instance| {
            match self.unknowns.head(&unit).kind() {
                TypeKind::Forall(_, body) => Some(body.instantiated(instance)),
                _ => None,
            }
        })
    }

    /// Whether an equivalent type is written with no scalar, as `barycentric` asks.
    pub fn is_scalar_free(&self, ty: &Type) -> bool {
        let is_plain = |part: &Part| {
            part.scalar.is_one() && part.unit.children().iter().all(|ty| self.is_scalar_free(ty))
        };
        crate::base::stack::deep(|| self.summands(ty).first().is_some_and(is_plain))
    }
}
