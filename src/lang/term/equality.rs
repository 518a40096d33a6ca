//! When two terms are the same.

use std::hash::{Hash, Hasher};

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Kind, Term, WORTH_REMEMBERING};
use crate::base::stack::deep;

#[derive(Clone, Copy, PartialEq)]
enum Sums {
    AsWritten,
    InAnyOrder,
}

/// The pairs of shared subterms that have been compared. Any that differed ended the comparison.
type ComparedPairs = FxHashSet<(usize, usize)>;

impl Term {
    /// Like `==`, but each sum must also have the same order and grouping.
    pub fn same_as_written(&self, other: &Term) -> bool {
        equal(self, other, Sums::AsWritten, &mut ComparedPairs::default())
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Self) -> bool {
        equal(self, other, Sums::InAnyOrder, &mut ComparedPairs::default())
    }
}

impl Eq for Term {}

impl Hash for Term {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.fingerprint());
    }
}

fn equal(left: &Term, right: &Term, sums: Sums, compared: &mut ComparedPairs) -> bool {
    let (left, right) = (left.bare(), right.bare());
    if left.identity() == right.identity() {
        return true;
    }
    if left.fingerprint() != right.fingerprint() {
        return false;
    }
    let may_recur = left.is_shared() && right.is_shared() && left.size() >= WORTH_REMEMBERING;
    if may_recur && !compared.insert((left.identity(), right.identity())) {
        return true;
    }
    let children_agree = |compared| all_equal(&left.children(), &right.children(), sums, compared);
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
            one.annotation.domain() == other.annotation.domain() && children_agree(compared)
        }
        (Kind::Scale(one, _), Kind::Scale(other, _)) => one == other && children_agree(compared),
        (Kind::Prefix(one, _), Kind::Prefix(other, _)) => one == other && children_agree(compared),
        (Kind::Conditional(one, ..), Kind::Conditional(other, ..)) => {
            one == other && children_agree(compared)
        }
        (Kind::Apply(..), Kind::Apply(..)) | (Kind::Pair(..), Kind::Pair(..)) => {
            children_agree(compared)
        }
        (Kind::Tensor(..), Kind::Tensor(..)) if halves_align() => children_agree(compared),
        (Kind::Tensor(..), Kind::Tensor(..)) => {
            all_equal(&left.factors(), &right.factors(), sums, compared)
        }
        (Kind::Sum(..), Kind::Sum(..)) if sums == Sums::AsWritten => children_agree(compared),
        (Kind::Sum(first, second), Kind::Sum(other_first, other_second)) => {
            if first.identity() == other_first.identity() {
                equal(second, other_second, sums, compared)
            } else {
                same_summands(left.summands(), right.summands())
            }
        }
        _ => false,
    })
}

fn all_equal(left: &[&Term], right: &[&Term], sums: Sums, compared: &mut ComparedPairs) -> bool {
    left.len() == right.len()
        && left.iter().zip(right).all(|(one, other)| equal(one, other, sums, compared))
}

fn same_summands(left: Vec<&Term>, right: Vec<&Term>) -> bool {
    let is_exact = left.iter().chain(&right).all(|summand| summand.has_exact_scalars());
    let key = if is_exact { Term::digest } else { Term::fingerprint };
    let mut unmatched: FxHashMap<u64, Vec<&Term>> = FxHashMap::default();
    for summand in &right {
        unmatched.entry(key(summand)).or_default().push(summand);
    }
    left.len() == right.len()
        && left.into_iter().rev().all(|summand| {
            let candidates = unmatched.entry(key(summand)).or_default();
            let found = candidates.iter().rposition(|candidate| *candidate == summand);
            found.map(|position| candidates.remove(position)).is_some()
        })
}
