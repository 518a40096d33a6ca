//! The decisions that make a random term.

use crate::base::rng::SeededRng;
use crate::lang::scalar::Scalar;

/// A generator decides everything through this, and 0 is always its simplest option. So any list
/// of numbers gives a well-typed term, and a simpler list gives a simpler term.
pub struct Choices<'a> {
    source: Source<'a>,
    pub made: Vec<usize>,
}

enum Source<'a> {
    Drawn(&'a mut SeededRng),
    Replayed(&'a [usize]),
}

impl<'a> Choices<'a> {
    pub fn drawn(rng: &'a mut SeededRng) -> Choices<'a> {
        Choices { source: Source::Drawn(rng), made: Vec::new() }
    }

    /// These choices again, and then the simplest ones.
    pub fn replayed(choices: &'a [usize]) -> Choices<'a> {
        Choices { source: Source::Replayed(choices), made: Vec::new() }
    }

    pub fn below(&mut self, bound: usize) -> usize {
        let choice = match &mut self.source {
            Source::Drawn(rng) => rng.below(bound),
            Source::Replayed(choices) => {
                choices.get(self.made.len()).map_or(0, |choice| choice % bound.max(1))
            }
        };
        self.made.push(choice);
        choice
    }

    /// One of so many forms of a term; the simplest where the depth is used up.
    pub fn form(&mut self, forms: usize, depth: usize) -> usize {
        self.below(if depth == 0 { 1 } else { forms })
    }

    pub fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) + 1 == odds
    }

    pub fn pick<T: Clone>(&mut self, options: &[T]) -> Option<T> {
        options.get(self.below(options.len())).cloned()
    }

    /// Few and small, so that sums often cancel and products often come to 1.
    pub fn scalar(&mut self, is_real: bool) -> Scalar {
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
