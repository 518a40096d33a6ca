//! Drawing one outcome by its probability.

use super::diagnostic::{Diagnostic, text};
use super::scalar::Scalar;
use crate::base::rng::SeededRng;

/// Probabilities made ready for drawing.
pub struct Odds {
    cumulative: Vec<f64>,
}

impl Odds {
    pub fn new<'a>(
        probabilities: impl IntoIterator<Item = &'a Scalar>,
    ) -> Result<Odds, Diagnostic> {
        let mut total = 0.0;
        let cumulative = probabilities.into_iter().map(|probability| {
            let number = probability.roughly().ok_or_else(|| {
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

    /// The position of one outcome. A certain outcome uses no randomness.
    pub fn draw(&self, rng: &mut SeededRng) -> usize {
        let [earlier @ .., total] = self.cumulative.as_slice() else { return 0 };
        if earlier.is_empty() {
            return 0;
        }
        let fraction = rng.fraction();
        earlier.partition_point(|bound| *bound <= fraction * total)
    }
}
