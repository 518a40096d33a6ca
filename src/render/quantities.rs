//! Probabilities and amplitudes as decimals and angles, to stand beside their exact values.

use std::f64::consts::PI;

use num_complex::Complex64;

use crate::lang::scalar::Scalar;

/// Angles are shown as multiples of π over a divisor of this, where they are such.
const PARTS_OF_PI: i64 = 192;

/// The value of each amplitude, and the modulus that a full bar stands for.
pub fn polar<'a>(
    amplitudes: impl Iterator<Item = &'a (Vec<bool>, Scalar)>,
) -> (Vec<Option<Complex64>>, f64) {
    // Beyond the range of floating point, the modulus and the phase would both be wrong.
    let in_range = |it: &Scalar| it.to_complex().filter(|value| value.norm().is_normal());
    let values: Vec<_> = amplitudes.map(|(_, it)| in_range(it)).collect();
    // A vector that is not normalised still keeps its bars within their column.
    let scale = values.iter().flatten().map(|value| value.norm()).fold(1.0, f64::max);
    (values, scale)
}

/// Six characters. Only a certainty is 100%, and only what cannot happen is 0%.
pub fn percent(fraction: f64) -> String {
    match fraction * 100.0 {
        percent if percent > 0.0 && percent < 0.05 => " <0.1%".into(),
        percent if (99.95..100.0).contains(&percent) => ">99.9%".into(),
        percent => format!("{percent:5.1}%"),
    }
}

pub fn modulus(modulus: f64) -> String {
    if (1e-3..1e4).contains(&modulus) { format!("{modulus:.4}") } else { format!("{modulus:.2e}") }
}

/// `3π/4`, or `0.2952π` for an angle that is no such fraction.
pub fn phase(angle: f64, pi: &str) -> String {
    let parts = angle / PI * PARTS_OF_PI as f64;
    if (parts - parts.round()).abs() > 1e-9 {
        return format!("{:.4}{pi}", angle / PI);
    }
    let parts = parts.round() as i64;
    let divides = |divisor: &i64| parts % divisor == 0 && PARTS_OF_PI % divisor == 0;
    let common = (1..=PARTS_OF_PI).rev().find(divides).unwrap_or(1);
    match (parts / common, PARTS_OF_PI / common) {
        (0, _) => "0".into(),
        (_, 1) => pi.into(),
        (1, below) => format!("{pi}/{below}"),
        (-1, below) => format!("-{pi}/{below}"),
        (above, below) => format!("{above}{pi}/{below}"),
    }
}
