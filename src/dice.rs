//! Chance, the same on every platform for one seed.

use rand::rngs::ChaCha12Rng;
use rand::{Rng, SeedableRng};

use crate::diagnostic::{Diagnostic, text};
use crate::scalar::Scalar;

/// Draws only raw integers from a named generator: rand's other methods change between versions.
#[derive(Debug)]
pub struct Dice(ChaCha12Rng);

/// Probabilities made ready for drawing.
pub struct Odds {
    cumulative: Vec<f64>,
}

impl Dice {
    pub fn new(seed: Option<u64>) -> Dice {
        Dice(ChaCha12Rng::seed_from_u64(seed.unwrap_or_else(rand::random)))
    }

    /// A number under `bound`, or 0 where there is none.
    pub fn below(&mut self, bound: usize) -> usize {
        ((u128::from(self.0.next_u64()) * bound as u128) >> 64) as usize
    }

    /// The position of one outcome. A certain outcome uses no randomness.
    pub fn draw(&mut self, odds: &Odds) -> usize {
        let [earlier @ .., total] = odds.cumulative.as_slice() else { return 0 };
        if earlier.is_empty() {
            return 0;
        }
        let fraction = (self.0.next_u64() >> 11) as f64 / (1_u64 << 53) as f64;
        earlier.partition_point(|bound| *bound <= fraction * total)
    }
}

impl Odds {
    pub fn new<'a>(
        probabilities: impl IntoIterator<Item = &'a Scalar>,
    ) -> Result<Odds, Diagnostic> {
        let mut total = 0.0;
        let cumulative = probabilities.into_iter().map(|probability| {
            let number = probability.to_complex().ok_or_else(|| {
                Diagnostic::input(text![
                    "an outcome cannot be drawn, since its probability ",
                    probability,
                    " depends on an unknown"
                ])
                .help("`:dist` shows every outcome, and `:step` lets you pick one")
            })?;
            total += number.re;
            Ok(total)
        });
        Ok(Odds { cumulative: cumulative.collect::<Result<_, Diagnostic>>()? })
    }
}
