//! How far apart two vectors are, where rounding may account for it.

use std::hash::Hash;

use num_complex::Complex64;
use rustc_hash::FxHashMap;

use crate::lang::diagnostic::{Cause, Diagnostic, Piece};
use crate::lang::scalar::Scalar;

/// What rounding leaves of an entry that should be 0, as a share of the largest entry.
const DUST: f64 = 1e-13;
/// Cancellation can leave an error of this share of a number, or of this size in a small one.
const DOUBTFUL_SHARE: f64 = 1e-6;
const DOUBTFUL_SIZE: f64 = 1e-12;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Gap {
    /// Only approximate entries differ, and by dust.
    Negligible,
    /// Rounding may account for it.
    Doubtful,
    Certain,
}

impl Gap {
    /// For two vectors that are known to differ entry by entry. Each has a row at most once, and else 0.
    pub fn between<Row: Eq + Hash>(sides: [&[(Row, Scalar)]; 2], up_to_phase: bool) -> Gap {
        if sides.iter().copied().flatten().all(|(_, entry)| entry.is_exact()) {
            return Gap::Certain;
        }
        let zero = Scalar::zero();
        let mut entries = FxHashMap::<&Row, [&Scalar; 2]>::default();
        for (side, own) in sides.into_iter().enumerate() {
            own.iter()
                .for_each(|(row, entry)| entries.entry(row).or_insert([&zero; 2])[side] = entry);
        }
        let differ_exactly = |[one, other]: &[&Scalar; 2]| match up_to_phase {
            _ if !one.is_exact() || !other.is_exact() => false,
            true => one.norm_squared() != other.norm_squared(),
            false => one != other,
        };
        // An entry that is missing may have been rounded away.
        let is_missing = |pair: &[&Scalar; 2]| pair.iter().any(|own| own.is_zero());
        let exact_ones_differ = entries.values().any(differ_exactly);
        if entries.values().any(|pair| differ_exactly(pair) && !is_missing(pair)) {
            return Gap::Certain;
        }
        let numbers = |[one, other]: &[&Scalar; 2]| Some([one.to_complex()?, other.to_complex()?]);
        let Some(pairs) = entries.values().map(numbers).collect::<Option<Vec<_>>>() else {
            return Gap::Certain;
        };
        let overlap: Complex64 = pairs.iter().map(|[one, other]| one * other.conj()).sum();
        let phase = if up_to_phase { Complex64::cis(overlap.arg()) } else { Complex64::ONE };
        let size = pairs.iter().flatten().map(|own| own.norm()).fold(0.0, f64::max);
        let gaps = pairs.iter().map(|[one, other]| (one - other * phase).norm());
        match gaps.fold(0.0, f64::max) {
            _ if !size.is_finite() => Gap::Certain,
            gap if gap <= DUST * size && !exact_ones_differ => Gap::Negligible,
            gap if gap <= DOUBTFUL_SIZE.max(DOUBTFUL_SHARE * size) => Gap::Doubtful,
            _ => Gap::Certain,
        }
    }

    pub fn of_scalars(one: &Scalar, other: &Scalar) -> Gap {
        Gap::between([&[((), one.clone())], &[((), other.clone())]], false)
    }

    /// The refusal of a claim, made uncertain where rounding may be its cause.
    pub fn qualify(self, mut refusal: Diagnostic) -> Diagnostic {
        if self == Gap::Certain {
            return refusal;
        }
        refusal.cause = Cause::NotFound;
        refusal
            .message
            .0
            .push(Piece::Words(", but so little that rounding may be the cause".into()));
        refusal
    }
}
