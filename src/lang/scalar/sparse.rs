//! Sparse sums in canonical form: sorted, each key once, no zero coefficient.

use smallvec::SmallVec;

/// Most sums have one term, which is stored inline.
pub type Sparse<Key, Coefficient> = SmallVec<[(Key, Coefficient); 1]>;

/// Sorts the terms, adds up those with one key, and drops those that vanish.
pub fn canonical<Key: Ord, Coefficient>(
    terms: impl IntoIterator<Item = (Key, Coefficient)>,
    add: impl Fn(&Coefficient, &Coefficient) -> Coefficient,
    is_zero: impl Fn(&Coefficient) -> bool,
) -> Sparse<Key, Coefficient> {
    let mut terms: SmallVec<[(Key, Coefficient); 4]> = terms.into_iter().collect();
    terms.sort_by(|left, right| left.0.cmp(&right.0));
    let mut merged = Sparse::new();
    for (key, coefficient) in terms {
        match merged.last_mut() {
            Some((last, total)) if *last == key => *total = add(total, &coefficient),
            _ => merged.push((key, coefficient)),
        }
    }
    merged.retain(|(_, coefficient)| !is_zero(coefficient));
    merged
}
