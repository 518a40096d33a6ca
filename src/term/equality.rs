//! When two terms are the same.

use std::hash::{Hash, Hasher};

use rustc_hash::FxHashMap;

use super::{Kind, Term};
use crate::stack::deep;

#[derive(Clone, Copy, PartialEq)]
enum Sums {
    AsWritten,
    InAnyOrder,
}

impl Term {
    /// Like `==`, but each sum must also have the same order and grouping.
    pub fn same_as_written(&self, other: &Term) -> bool {
        equal(self, other, Sums::AsWritten)
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Self) -> bool {
        equal(self, other, Sums::InAnyOrder)
    }
}

impl Eq for Term {}

impl Hash for Term {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.fingerprint());
    }
}

fn equal(left: &Term, right: &Term, sums: Sums) -> bool {
    let (left, right) = (left.bare(), right.bare());
    if left.identity() == right.identity() {
        return true;
    }
    if left.fingerprint() != right.fingerprint() {
        return false;
    }
    let children_agree = || all_equal(&left.children(), &right.children(), sums);
    // Where the halves of a sum or tensor already line up, nothing needs to be flattened.
    let halves_align = || {
        let fingerprint = |term: &Term| term.children().first().map(|half| half.fingerprint());
        fingerprint(left) == fingerprint(right)
    };
    deep(|| match (left.kind(), right.kind()) {
        (Kind::Free(one), Kind::Free(other)) => one == other,
        (Kind::Bound(one), Kind::Bound(other)) => one == other,
        (Kind::Ket(one), Kind::Ket(other)) => one == other,
        (Kind::Zero, Kind::Zero) | (Kind::Error, Kind::Error) | (Kind::Unit, Kind::Unit) => true,
        (Kind::Lambda(one, _), Kind::Lambda(other, _)) => {
            one.annotation.domain() == other.annotation.domain() && children_agree()
        }
        (Kind::Scale(one, _), Kind::Scale(other, _)) => one == other && children_agree(),
        (Kind::Prefix(one, _), Kind::Prefix(other, _)) => one == other && children_agree(),
        (Kind::Conditional(one, ..), Kind::Conditional(other, ..)) => {
            one == other && children_agree()
        }
        (Kind::Apply(..), Kind::Apply(..)) | (Kind::Pair(..), Kind::Pair(..)) => children_agree(),
        (Kind::Tensor(..), Kind::Tensor(..)) if halves_align() => children_agree(),
        (Kind::Tensor(..), Kind::Tensor(..)) => all_equal(&left.factors(), &right.factors(), sums),
        (Kind::Sum(..), Kind::Sum(..)) if sums == Sums::AsWritten => children_agree(),
        (Kind::Sum(first, second), Kind::Sum(other_first, other_second)) => {
            if first.identity() == other_first.identity() {
                equal(second, other_second, sums)
            } else {
                same_summands(left.summands(), right.summands())
            }
        }
        _ => false,
    })
}

fn all_equal(left: &[&Term], right: &[&Term], sums: Sums) -> bool {
    left.len() == right.len() && left.iter().zip(right).all(|(one, other)| equal(one, other, sums))
}

fn same_summands(left: Vec<&Term>, right: Vec<&Term>) -> bool {
    let mut unmatched: FxHashMap<u64, Vec<&Term>> = FxHashMap::default();
    for summand in &right {
        unmatched.entry(summand.fingerprint()).or_default().push(summand);
    }
    left.len() == right.len()
        && left.into_iter().rev().all(|summand| {
            let candidates = unmatched.entry(summand.fingerprint()).or_default();
            let found = candidates.iter().rposition(|candidate| *candidate == summand);
            found.map(|position| candidates.remove(position)).is_some()
        })
}
