//! Exact amplitudes that are each a whole number times one root of unity, as those of the Fourier
//! transform of a basis vector are. The order of the root then costs nothing.

use dashu_int::IBig;

use crate::lang::scalar::{HALF_TURN, RootSum};
use crate::reduce::eval::sx::matrix::GateMatrix;

/// `multiple · exp(iπ·exponent/HALF_TURN)`, with the exponent below a half turn.
#[derive(Clone, Copy, Default)]
pub struct Phase {
    multiple: i32,
    exponent: u32,
}

impl Phase {
    pub fn of(sum: &[(u32, IBig)]) -> Option<Phase> {
        match sum {
            [] => Some(Phase::default()),
            [(exponent, multiple)] => {
                Some(Phase { multiple: multiple.try_into().ok()?, exponent: *exponent })
            }
            _ => None,
        }
    }

    pub fn is_zero(self) -> bool {
        self.multiple == 0
    }

    pub fn terms(self) -> RootSum {
        if self.is_zero() { Vec::new() } else { vec![(self.exponent, self.multiple.into())] }
    }

    /// `self + left·right`, unless that is two roots or too large.
    fn plus_product(self, left: Phase, right: Phase) -> Option<Phase> {
        if left.is_zero() {
            return Some(self);
        }
        let exponent = left.exponent + right.exponent;
        let factor = if exponent < HALF_TURN { right.multiple } else { -right.multiple };
        let multiple = left.multiple.checked_mul(factor)?.checked_add(self.multiple)?;
        let exponent = exponent % HALF_TURN;
        (self.is_zero() || self.exponent == exponent).then_some(Phase { multiple, exponent })
    }
}

/// The image but for the gate's scale, and the power of 2 divided out; none if it is not of this form.
pub fn image(phases: &[Phase], gate: &GateMatrix) -> Option<(Vec<Phase>, usize)> {
    let last = phases.len().ilog2() as usize - 1;
    let offset = |row: usize| -> usize {
        (0..).zip(&gate.places).map(|(own, place)| (row >> own & 1) << (last - place)).sum()
    };
    let mask = offset(usize::MAX);
    let mut image = vec![Phase::default(); phases.len()];
    for ((row, column), entry) in gate.positions.iter().zip(&gate.integral.as_ref()?.sums) {
        let (row, column, entry) = (offset(*row), offset(*column), Phase::of(entry)?);
        let mut start = 0;
        while start < phases.len() {
            image[start + row] = image[start + row].plus_product(phases[start + column], entry)?;
            start = ((start | mask) + 1) & !mask;
        }
    }
    let common =
        image.iter().fold(0, |all, phase| all | phase.multiple).trailing_zeros() % i32::BITS;
    if common > 0 {
        image.iter_mut().for_each(|phase| phase.multiple >>= common);
    }
    Some((image, common as usize))
}
