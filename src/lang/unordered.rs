//! When two types are the same but for the order of their sums.

use std::f64::consts::{E, LN_2};
use std::hash::{Hash, Hasher};

use rustc_hash::FxHashMap;

use super::term::{Type, TypeKind};
use crate::base::stack::deep;

/// How far into a unit type its scalars count towards its hash.
const DIGESTED_ARROWS: u32 = 3;

/// A type in normal form, compared up to the order of its sums.
#[derive(Clone, Debug)]
pub struct Unordered(pub Type);

/// Whether two normal forms differ only in the order of their sums.
pub fn same(one: &Type, other: &Type) -> bool {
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
