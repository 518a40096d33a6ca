//! Chance, the same on every platform for one seed.

use rand::rngs::ChaCha12Rng;
use rand::{Rng, SeedableRng};

/// Draws only raw integers from a named generator: rand's other methods change between versions.
#[derive(Debug)]
pub struct SeededRng(ChaCha12Rng);

/// A copy makes the same draws.
impl Clone for SeededRng {
    fn clone(&self) -> SeededRng {
        SeededRng(ChaCha12Rng::deserialize_state(&self.0.serialize_state()))
    }
}

impl SeededRng {
    pub fn new(seed: u64) -> SeededRng {
        SeededRng(ChaCha12Rng::seed_from_u64(seed))
    }

    /// A number under `bound`, or 0 where there is none.
    pub fn below(&mut self, bound: usize) -> usize {
        ((u128::from(self.0.next_u64()) * bound as u128) >> 64) as usize
    }

    /// A number from 0 up to, but not including, 1.
    pub fn fraction(&mut self) -> f64 {
        (self.0.next_u64() >> 11) as f64 / (1_u64 << 53) as f64
    }
}
