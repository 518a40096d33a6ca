//! Types as linear combinations: normal forms, and each system's equivalence.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::grammar::is_unit;
use super::{AlgebraicSystem, SumTyping};
use crate::base::stack::deep;
use crate::lang::calculus::Calculus;
use crate::lang::scalar::Scalar;
use crate::lang::term::{Type, TypeKind};
pub use crate::lang::unordered::Unordered;
use crate::lang::unordered::same;

/// `Σ αᵢ·Uᵢ` over distinct unit types and general variables, in the order of their first use.
///
/// A summand whose coefficient comes to 0 stays. In Additive, a coefficient counts copies.
#[derive(Clone, Debug, Default)]
pub struct Combination(IndexMap<Unordered, Scalar, FxBuildHasher>);

impl Combination {
    /// Adds `weight·unit`, where `unit` is in normal form.
    pub fn add(&mut self, weight: Scalar, unit: Type) {
        let entry = self.0.entry(Unordered(unit));
        entry.and_modify(|total| *total += &weight).or_insert(weight);
    }

    /// The coefficient of a unit type in normal form.
    pub fn weight_of(&self, unit: &Type) -> Option<&Scalar> {
        self.0.get(&Unordered(unit.clone()))
    }

    /// The sum of its coefficients.
    pub fn weight(&self) -> Scalar {
        self.0.values().sum()
    }

    /// Takes out the summand of a unit type in normal form, and tells where it stood.
    pub fn remove(&mut self, unit: &Type) -> Option<usize> {
        self.0.shift_remove_full(&Unordered(unit.clone())).map(|(position, ..)| position)
    }

    pub fn iter(&self) -> impl Iterator<Item = (&Scalar, &Type)> {
        self.0.iter().map(|(unit, weight)| (weight, &unit.0))
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl AlgebraicSystem {
    /// The type as a combination of unit types in [tidy](Self::tidy) form.
    pub fn combination(&self, ty: &Type) -> Combination {
        Normaliser::new(self, false).combination(ty)
    }

    /// The type that a combination stands for.
    pub fn written(&self, combination: &Combination) -> Type {
        let summands = combination.iter().flat_map(|(weight, unit)| match self.family {
            SumTyping::Additive | SumTyping::Structured => {
                std::iter::repeat_n(unit.clone(), weight.to_natural().unwrap_or(0) as usize)
            }
            _ => std::iter::repeat_n(Type::weighted(weight.clone(), unit.clone()), 1),
        });
        Type::sum_of(summands)
    }

    /// The normal form: two types are equivalent just when theirs differ only in the order of sums.
    pub fn normal(&self, ty: &Type) -> Type {
        Normaliser::new(self, self.calculus == Calculus::Scalar).normal(ty)
    }

    /// The normal form, except that in Scalar `0·U` still remembers its `U`.
    pub fn tidy(&self, ty: &Type) -> Type {
        Normaliser::new(self, false).normal(ty)
    }

    pub fn equivalent(&self, one: &Type, other: &Type) -> bool {
        let is_coarser = self.family != SumTyping::Structured;
        one == other || is_coarser && same(&self.normal(one), &self.normal(other))
    }

    /// Whether `equiv` leads from one type to the other. In `barycentric` 0 becomes any `0·U`, and
    /// there is no way back.
    pub fn converts(&self, from: &Type, to: &Type) -> bool {
        self.equivalent(from, to)
            || self.calculus == Calculus::Barycentric
                && self.combination(from).is_empty()
                && self.combination(to).iter().all(|(weight, _)| weight.is_zero())
    }
}

struct Normaliser<'a> {
    algebra: &'a AlgebraicSystem,
    /// Whether `0·U` is 0.
    forgets: bool,
    /// By address, so that what is shared is done once and stays shared.
    units: FxHashMap<usize, Type>,
}

impl Normaliser<'_> {
    fn new(algebra: &AlgebraicSystem, forgets: bool) -> Normaliser<'_> {
        Normaliser { algebra, forgets, units: FxHashMap::default() }
    }

    fn normal(&mut self, ty: &Type) -> Type {
        if ty.is_classical() || self.algebra.family == SumTyping::Structured {
            return ty.clone();
        }
        let normal = self.algebra.written(&self.combination(ty));
        if normal == *ty { ty.clone() } else { normal }
    }

    fn combination(&mut self, ty: &Type) -> Combination {
        let mut combination = Combination::default();
        let mut pending = vec![(Scalar::one(), ty)];
        while let Some((weight, ty)) = pending.pop() {
            match ty.kind() {
                TypeKind::Zero => {}
                TypeKind::Sum(left, right) => {
                    pending.extend([(weight.clone(), right), (weight, left)]);
                }
                TypeKind::Scale(scalar, _) if self.forgets && scalar.is_zero() => {}
                TypeKind::Scale(scalar, inner) => pending.push((weight * scalar, inner)),
                TypeKind::Forall(variable, body) if !is_unit(ty) => {
                    for (inner, unit) in deep(|| self.combination(body)).iter() {
                        let unit = TypeKind::Forall(variable.clone(), unit.clone());
                        combination.add(&weight * inner, unit.into());
                    }
                }
                _ => combination.add(weight, self.unit(ty)),
            }
        }
        combination
    }

    fn unit(&mut self, ty: &Type) -> Type {
        if ty.is_classical() {
            return ty.clone();
        }
        if let Some(unit) = self.units.get(&ty.address()) {
            return unit.clone();
        }
        let mut is_changed = false;
        let unit = ty.map_children(|child| {
            let normal = self.normal(child);
            is_changed |= normal.address() != child.address();
            normal
        });
        let unit = if is_changed { unit } else { ty.clone() };
        self.units.insert(ty.address(), unit.clone());
        unit
    }
}
