//! Recursion over trees of any depth.

const RED_ZONE: usize = 256 * 1024;
const SEGMENT: usize = 16 * 1024 * 1024;

/// Runs one level of a recursion, on a new stack segment where the current one is nearly full.
#[inline]
pub fn deep<R>(level: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(RED_ZONE, SEGMENT, level)
}

/// Runs a recursion that does not pass through [`deep`], such as a library's, with megabytes to
/// spare. The caller bounds its depth.
pub fn spacious<R>(recursion: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(SEGMENT * 3 / 8, SEGMENT, recursion)
}

/// Runs many statements on one long segment. A deep one would otherwise get a new segment each
/// time, and pay for each of its pages again.
pub fn on_one_segment<R>(statements: impl FnOnce() -> R) -> R {
    stacker::grow(4 * SEGMENT, statements)
}

/// The leaves of a binary tree, left to right. `halves` gives None for a leaf.
pub fn leaves<'t, T>(root: &'t T, halves: impl Fn(&'t T) -> Option<[&'t T; 2]>) -> Vec<&'t T> {
    let (mut leaves, mut pending) = (Vec::new(), vec![root]);
    while let Some(node) = pending.pop() {
        match halves(node) {
            Some([left, right]) => pending.extend([right, left]),
            None => leaves.push(node),
        }
    }
    leaves
}
