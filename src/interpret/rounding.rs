//! How far apart two vectors are, where rounding may account for it.

use std::hash::Hash;

use num_complex::Complex64;
use rustc_hash::FxHashMap;

use crate::lang::diagnostic::{Cause, Diagnostic, Piece};
use crate::lang::scalar::{Scalar, TOLERANCE};

/// Cancellation can leave an error of this share of a number, or of this size in a small one.
const DOUBTFUL_SHARE: f64 = 1e-6;
const DOUBTFUL_SIZE: f64 = 1e-12;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Gap {
    /// Within the tolerance, beside the largest entry.
    Negligible,
    /// Rounding may account for it.
    Doubtful,
    Certain,
}

impl Gap {
    /// For two vectors that are known to differ entry by entry. An entry that one lacks is 0.
    pub fn between<Row: Eq + Hash>(sides: [&[(Row, Scalar)]; 2], up_to_phase: bool) -> Gap {
        if sides.iter().copied().flatten().all(|(_, entry)| entry.is_exact()) {
            return Gap::Certain;
        }
        let mut pairs = FxHashMap::<&Row, [Complex64; 2]>::default();
        for (side, entries) in sides.into_iter().enumerate() {
            for (row, entry) in entries {
                let Some(value) = entry.to_complex() else { return Gap::Certain };
                pairs.entry(row).or_default()[side] += value;
            }
        }
        let overlap: Complex64 = pairs.values().map(|[one, other]| one * other.conj()).sum();
        let phase = if up_to_phase { Complex64::cis(overlap.arg()) } else { Complex64::ONE };
        let size = pairs.values().flatten().map(|own| own.norm()).fold(0.0, f64::max);
        let gaps = pairs.values().map(|[one, other]| (one - other * phase).norm());
        match gaps.fold(0.0, f64::max) {
            _ if !size.is_finite() => Gap::Certain,
            gap if gap <= TOLERANCE * size => Gap::Negligible,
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
