//! The decisions that make a random term.

use crate::base::rng::SeededRng;
use crate::lang::scalar::Scalar;

impl SeededRng {
    /// One of so many forms of a term; the simplest where the depth is used up.
    pub(super) fn form(&mut self, forms: usize, depth: usize) -> usize {
        self.below(if depth == 0 { 1 } else { forms })
    }

    pub(super) fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) + 1 == odds
    }

    pub(super) fn pick<T: Clone>(&mut self, options: &[T]) -> Option<T> {
        options.get(self.below(options.len())).cloned()
    }

    /// Few and small, so that sums often cancel and products often come to 1.
    pub(super) fn scalar(&mut self, is_real: bool) -> Scalar {
        match self.below(if is_real { 7 } else { 8 }) {
            0 => Scalar::integer(2),
            1 | 2 => Scalar::integer(-1),
            3 => Scalar::ratio(1, 2),
            4 => Scalar::one(),
            5 => Scalar::zero(),
            6 => Scalar::inverse_root_two(),
            _ => Scalar::i(),
        }
    }
}
