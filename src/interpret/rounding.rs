//! Differences that rounding may account for.

use std::collections::VecDeque;
use std::hash::Hash;

use num_complex::Complex64;
use rustc_hash::FxHashMap;

use crate::lang::diagnostic::{Cause, Diagnostic, Piece};
use crate::lang::scalar::Scalar;
use crate::lang::term::{Kind, Term, TypeKind};

/// What rounding leaves of an entry that should be 0, as a share of the largest entry.
const NEGLIGIBLE_SHARE: f64 = 1e-13;
/// Cancellation can leave an error of this share of a number, or of this size in a small one.
const DOUBTFUL_SHARE: f64 = 1e-6;
const DOUBTFUL_SIZE: f64 = 1e-12;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Gap {
    /// Only approximate entries differ, and by no more than rounding must leave.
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
            gap if gap <= NEGLIGIBLE_SHARE * size && !exact_ones_differ => Gap::Negligible,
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

/// A refusal quotes what it has compared. It is uncertain if rounding may have parted two of the
/// numbers there, wherever they stand: under a λ, say, or in a type.
pub fn allowing_for_rounding(refusal: Diagnostic) -> Diagnostic {
    allowing_for_rounding_in(refusal, [])
}

/// The same, where it only points at some of the terms that it has compared.
pub fn allowing_for_rounding_in<'t>(
    mut refusal: Diagnostic,
    terms: impl IntoIterator<Item = &'t Term>,
) -> Diagnostic {
    if !matches!(refusal.cause, Cause::False | Cause::Underivable) {
        return refusal;
    }
    let labels = refusal.labels.iter().map(|(_, text)| text);
    let texts = [&refusal.message].into_iter().chain(labels).chain(&refusal.notes);
    let terms = terms.into_iter().cloned().map(Piece::Term);
    let numbers = numbers_in(terms.chain(texts.flat_map(|text| text.0.clone())).collect());
    let is_near = |one: &Scalar, other| one != other && Gap::of_scalars(one, other) < Gap::Certain;
    let mut rounded = numbers.iter().filter(|number| !number.is_exact());
    if rounded.any(|one| numbers.iter().any(|other| is_near(one, other))) {
        refusal.cause = Cause::NotFound;
        refusal.message.0.insert(0, Piece::Words("unless rounding is the cause, ".into()));
    }
    refusal
}

/// The scalars in their first symbols, with the 0 and 1 that are seldom written.
fn numbers_in(mut pending: VecDeque<Piece>) -> Vec<Scalar> {
    const MOST_SYMBOLS: usize = 1000;
    let mut numbers = vec![Scalar::zero(), Scalar::one()];
    for _ in 0..MOST_SYMBOLS {
        match pending.pop_front() {
            None => break,
            Some(Piece::Scalar(scalar)) => numbers.push(scalar),
            Some(Piece::Term(term)) => {
                if let Kind::Scale(scalar, _) = term.bare().kind() {
                    numbers.push(scalar.clone());
                }
                pending.extend(term.bare().children().into_iter().cloned().map(Piece::Term));
            }
            Some(Piece::Type(ty)) => {
                if let TypeKind::Scale(scalar, _) = ty.kind() {
                    numbers.push(scalar.clone());
                }
                pending.extend(ty.children().into_iter().cloned().map(Piece::Type));
            }
            Some(_) => {}
        }
    }
    numbers
}
