//! A circuit as wires and gates, for drawing it and for writing it in OpenQASM.

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_4};

use num_complex::Complex64;

use super::term::Term;

/// Entries that are closer than this are taken for equal.
pub const TOLERANCE: f64 = 1e-12;

#[derive(Clone, Debug)]
pub struct Circuit {
    pub width: usize,
    pub gates: Vec<WiredGate>,
}

/// Wires count from 0.
#[derive(Clone, Debug)]
pub struct WiredGate {
    /// The function that it comes from.
    pub term: Term,
    pub is_adjoint: bool,
    /// Whether it is only what that function does under some of these controls.
    pub is_part: bool,
    pub controls: Vec<usize>,
    pub targets: Vec<usize>,
    pub effect: GateEffect,
}

#[derive(Clone, Copy, Debug)]
pub enum GateEffect {
    Unitary(Unitary),
    Swap,
    Other,
}

/// A unitary on one qubit, row by row.
#[derive(Clone, Copy, Debug)]
pub struct Unitary(pub [Complex64; 4]);

impl Unitary {
    pub const NOT: Unitary =
        Unitary([Complex64::ZERO, Complex64::ONE, Complex64::ONE, Complex64::ZERO]);

    pub fn adjoint(self) -> Unitary {
        let [a, b, c, d] = self.0;
        Unitary([a, c, b, d].map(|entry| entry.conj()))
    }

    pub fn new(entries: [Complex64; 4]) -> Option<Unitary> {
        let [a, b, c, d] = entries;
        let products = [a.norm_sqr() + c.norm_sqr() - 1.0, b.norm_sqr() + d.norm_sqr() - 1.0];
        let errors = products.into_iter().chain([(a.conj() * b + c.conj() * d).norm()]);
        errors.map(f64::abs).all(|error| error < 1e3 * TOLERANCE).then_some(Unitary(entries))
    }

    /// Its name in OpenQASM, where it is one of the gates without an angle.
    pub fn name(self) -> Option<&'static str> {
        let (zero, one, i) = (Complex64::ZERO, Complex64::ONE, Complex64::I);
        let (half, eighth) = (one * FRAC_1_SQRT_2, Complex64::cis(FRAC_PI_4));
        let phase = |last| [one, zero, zero, last];
        let known = [
            ("id", phase(one)),
            ("x", Unitary::NOT.0),
            ("y", [zero, -i, i, zero]),
            ("z", phase(-one)),
            ("h", [half, half, half, -half]),
            ("s", phase(i)),
            ("sdg", phase(-i)),
            ("t", phase(eighth)),
            ("tdg", phase(eighth.conj())),
        ];
        let is_near = |entries: &[Complex64; 4]| {
            entries.iter().zip(self.0).all(|(a, b)| (a - b).norm() < TOLERANCE)
        };
        known.iter().find(|(_, entries)| is_near(entries)).map(|(name, _)| *name)
    }

    /// The γ, θ, φ and λ for which it is exp(iγ)·U(θ, φ, λ).
    pub fn angles(self) -> [f64; 4] {
        let [a, b, c, d] = self.0;
        let theta = 2.0 * c.norm().atan2(a.norm());
        if c.norm() < TOLERANCE {
            [a.arg(), 0.0, 0.0, (d / a).arg()]
        } else if a.norm() < TOLERANCE {
            [c.arg(), theta, 0.0, (-b / c).arg()]
        } else {
            [a.arg(), theta, (c / a).arg(), (-b / a).arg()]
        }
    }

    /// A unitary whose square it is.
    pub fn root(self) -> Unitary {
        let [a, b, c, d] = self.0;
        let root = (a * d - b * c).sqrt();
        // Of the two roots of the determinant, one never makes the divisor small.
        let root =
            if (a + d + 2.0 * root).norm() < (a + d - 2.0 * root).norm() { -root } else { root };
        let divisor = (a + d + 2.0 * root).sqrt();
        Unitary([a + root, b, c, d + root].map(|entry| entry / divisor))
    }
}

impl WiredGate {
    pub fn wires(&self) -> impl Iterator<Item = usize> + Clone {
        self.controls.iter().chain(&self.targets).copied()
    }
}
