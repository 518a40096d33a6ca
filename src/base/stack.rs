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
