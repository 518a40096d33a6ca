//! Drawing one outcome by its probability.

use super::diagnostic::{Diagnostic, text};
use super::scalar::Scalar;
use crate::base::rng::SeededRng;

/// Probabilities made ready for drawing.
pub struct Odds {
    cumulative: Vec<f64>,
}

/// The weights need not add up to 1.
impl FromIterator<f64> for Odds {
    fn from_iter<Weights: IntoIterator<Item = f64>>(weights: Weights) -> Odds {
        let mut total = 0.0;
        let running = |weight| {
            total += weight;
            total
        };
        Odds { cumulative: weights.into_iter().map(running).collect() }
    }
}

impl Odds {
    pub fn new<'a>(
        probabilities: impl IntoIterator<Item = &'a Scalar>,
    ) -> Result<Odds, Diagnostic> {
        let numbers = probabilities.into_iter().map(|probability| {
            let number = probability.roughly().ok_or_else(|| {
                Diagnostic::input(text![
                    "an outcome cannot be drawn, since its probability ",
                    probability,
                    " depends on an unknown"
                ])
                .help("`:dist` shows every outcome, and `:step` lets you pick one")
            })?;
            Ok(number.re)
        });
        numbers.collect()
    }

    /// The position of one outcome. A certain outcome uses no randomness.
    pub fn draw(&self, rng: &mut SeededRng) -> usize {
        let Some((total, earlier @ [_, ..])) = self.cumulative.split_last() else { return 0 };
        let fraction = rng.fraction();
        earlier.partition_point(|bound| *bound <= fraction * total)
    }
}
