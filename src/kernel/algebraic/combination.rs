//! Types as linear combinations: normal forms, and each system's equivalence.

use std::f64::consts::{E, LN_2};
use std::hash::{Hash, Hasher};

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::grammar::is_unit;
use super::{AlgebraicSystem, Family};
use crate::base::stack::deep;
use crate::lang::calculus::Calculus;
use crate::lang::scalar::Scalar;
use crate::lang::term::{Type, TypeKind};

/// How far into a unit type its scalars count towards its hash.
const DIGESTED_ARROWS: u32 = 3;

/// `Σ αᵢ·Uᵢ` over distinct unit types and general variables, in the order of their first use.
///
/// A summand whose coefficient comes to 0 stays. In Additive, a coefficient counts copies.
#[derive(Clone, Debug, Default)]
pub struct Combination(IndexMap<Unordered, Scalar, FxBuildHasher>);

/// A type in normal form, compared up to the order of its sums.
#[derive(Clone, Debug)]
pub struct Unordered(pub Type);

impl Combination {
    /// Adds `weight·unit`, where `unit` is in normal form.
    pub fn add(&mut self, weight: Scalar, unit: Type) {
        let entry = self.0.entry(Unordered(unit));
        entry.and_modify(|total| *total = &*total + &weight).or_insert(weight);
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
            Family::Additive | Family::Structured => {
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
        let is_coarser = self.family != Family::Structured;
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
        if ty.is_classical() || self.algebra.family == Family::Structured {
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
                TypeKind::Scale(scalar, inner) if weight.is_one() => {
                    pending.push((scalar.clone(), inner));
                }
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

/// Whether two normal forms differ only in the order of their sums.
fn same(one: &Type, other: &Type) -> bool {
    if one.fingerprint() != other.fingerprint() {
        return false;
    }
    if one.is_classical() || one.address() == other.address() {
        return one == other;
    }
    deep(|| match (one.kind(), other.kind()) {
        (TypeKind::Sum(..), TypeKind::Sum(..)) => {
            let mut surplus: FxHashMap<Unordered, isize> = FxHashMap::default();
            for (sum, sign) in [(one, 1), (other, -1)] {
                for summand in sum.summands() {
                    *surplus.entry(Unordered(summand.clone())).or_default() += sign;
                }
            }
            surplus.values().all(|count| *count == 0)
        }
        (TypeKind::Scale(scalar, one), TypeKind::Scale(own, other)) => {
            scalar == own && same(one, other)
        }
        (TypeKind::Forall(variable, one), TypeKind::Forall(own, other)) => {
            variable.sort == own.sort && same(one, other)
        }
        (TypeKind::Arrow(domain, one), TypeKind::Arrow(own, other)) => {
            same(domain, own) && same(one, other)
        }
        _ => one == other,
    })
}

impl PartialEq for Unordered {
    fn eq(&self, other: &Self) -> bool {
        same(&self.0, &other.0)
    }
}

impl Eq for Unordered {}

impl Hash for Unordered {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.fingerprint().wrapping_add(digest(&self.0, DIGESTED_ARROWS)));
    }
}

/// A hash of the scalars under so many arrows, in any order, which keeps apart the summands of
/// `(U → 2·V) + (U → 3·V) + …`. It rounds them, since an approximate scalar equals its neighbours.
fn digest(ty: &Type, arrows: u32) -> u64 {
    let arrows = arrows.checked_sub(u32::from(matches!(ty.kind(), TypeKind::Arrow(..))));
    let Some(arrows) = arrows.filter(|_| !ty.is_classical()) else { return 0 };
    let value = match ty.kind() {
        TypeKind::Scale(scalar, _) => scalar.to_complex(),
        _ => None,
    };
    // The transcendental constants keep familiar numbers away from the edges of the rounding.
    let own = value.map_or(0, |value| (value.re + E * value.im + LN_2).to_bits() >> 36);
    let parts = ty.children().into_iter().map(|part| deep(|| digest(part, arrows)));
    parts.fold(own, u64::wrapping_add)
}
