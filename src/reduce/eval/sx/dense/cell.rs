//! What a dense state is an array of: floating-point numbers, or whole combinations of 1, ω, ω², ω³
//! for the eighth root of unity ω. Either fills a vector register.

use std::ops::{Add, Mul, Neg, ShrAssign, Sub};

use dashu_base::BitTest;
use dashu_int::IBig;
use num_complex::Complex64;

use super::sweep::Runs;
use crate::lang::scalar::TOLERANCE;

pub trait ArrayCell: Clone + Default + Send + Sync {
    /// An entry of a matrix.
    type Entry: Copy + Default + PartialEq + Send + Sync;
    const ONE: Self::Entry;
    const MINUS_ONE: Self::Entry;

    fn times(&self, entry: Self::Entry) -> Self;
    fn plus(self, other: Self) -> Self;

    fn scale(cells: &mut [Self], runs: Runs, at: usize, entry: Self::Entry) {
        runs.each(cells, at, move |cell| *cell = cell.times(entry));
    }

    /// The sum and the difference.
    fn butterfly(cells: &mut [Self], runs: Runs, at: [usize; 2]) {
        Self::mix(cells, runs, at, [[Self::ONE, Self::ONE], [Self::ONE, Self::MINUS_ONE]]);
    }

    fn mix(cells: &mut [Self], runs: Runs, at: [usize; 2], matrix: [[Self::Entry; 2]; 2]) {
        let [[a, b], [c, d]] = matrix;
        runs.each_pair(cells, at, move |first, second| {
            let upper = first.times(a).plus(second.times(b));
            (*first, *second) = (upper, first.times(c).plus(second.times(d)));
        });
    }
}

impl ArrayCell for Complex64 {
    type Entry = Complex64;
    const ONE: Complex64 = Complex64::new(1.0, 0.0);
    const MINUS_ONE: Complex64 = Complex64::new(-1.0, 0.0);

    #[inline(always)]
    fn times(&self, entry: Complex64) -> Self {
        // Both parts have one shape, so that they are one vector operation.
        let signed = [-entry.im, entry.im];
        Self::new(
            self.re * entry.re + self.im * signed[0],
            self.im * entry.re + self.re * signed[1],
        )
    }

    /// What cancels within the tolerance becomes zero, as it does in a scalar.
    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        let (sum, dust) = (self + other, TOLERANCE * self.l1_norm());
        let kept = |part: f64| {
            f64::from_bits(part.to_bits() & u64::from(part.abs() <= dust).wrapping_sub(1))
        };
        Self::new(kept(sum.re), kept(sum.im))
    }

    /// A rotation has each entry real or imaginary, which halves the products.
    fn mix(cells: &mut [Self], runs: Runs, at: [usize; 2], matrix: [[Complex64; 2]; 2]) {
        let [[a, b], [c, d]] = matrix;
        let turned = |own: Self, by: f64| Self::new(own.im * -by, own.re * by);
        match (a.im == 0.0 && d.im == 0.0, b.im == 0.0 && c.im == 0.0, b.re == 0.0 && c.re == 0.0) {
            (true, true, _) => runs.each_pair(cells, at, move |first, second| {
                let (x, y) = (*first, *second);
                (*first, *second) = ((x * a.re).plus(y * b.re), (x * c.re).plus(y * d.re));
            }),
            (true, _, true) => runs.each_pair(cells, at, move |first, second| {
                let (x, y) = (*first, *second);
                (*first, *second) =
                    ((x * a.re).plus(turned(y, b.im)), turned(x, c.im).plus(y * d.re));
            }),
            _ => runs.each_pair(cells, at, move |first, second| {
                let (x, y) = (*first, *second);
                (*first, *second) = (x.times(a).plus(y.times(b)), x.times(c).plus(y.times(d)));
            }),
        }
    }
}

pub trait Integer:
    Clone
    + Default
    + PartialEq
    + Send
    + Sync
    + From<i32>
    + Into<IBig>
    + TryFrom<IBig>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Neg<Output = Self>
    + ShrAssign<usize>
{
    /// The most bits that a magnitude may have.
    const BITS: usize;

    fn extent(integers: &[Self]) -> BitRange;
}

/// The bits that some integers use: all are multiples of 2^low, and none is beyond ±2^high.
#[derive(Clone, Copy, Debug)]
pub struct BitRange {
    pub low: usize,
    pub high: usize,
}

impl BitRange {
    pub const OF_ZERO: BitRange = BitRange { low: usize::MAX, high: 0 };

    pub fn of(integer: &IBig) -> BitRange {
        BitRange { low: integer.trailing_zeros().unwrap_or(usize::MAX), high: integer.bit_len() }
    }

    pub fn join(self, other: BitRange) -> BitRange {
        BitRange { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    /// The power of two that can be divided out.
    pub fn common(self) -> usize {
        self.low.min(self.high)
    }
}

macro_rules! machine_integers {
    ($($integer:ty),*) => {$(
        impl Integer for $integer {
            const BITS: usize = <$integer>::BITS as usize - 2;

            fn extent(integers: &[Self]) -> BitRange {
                let (all, magnitudes) = integers.iter().fold((0, 0), |(all, magnitudes), own| {
                    (all | own, magnitudes | (own ^ (own >> (Self::BITS - 1))))
                });
                BitRange { low: BitRange::of(&Self::into(all)).low, high: Self::bit_len(&magnitudes) }
            }
        }
    )*};
}

machine_integers!(i32, i64);

impl Integer for IBig {
    const BITS: usize = usize::MAX;

    fn extent(integers: &[Self]) -> BitRange {
        integers.iter().map(BitRange::of).fold(BitRange::OF_ZERO, BitRange::join)
    }
}

/// The product with ω^POWER.
#[inline(always)]
fn turned<Whole: Integer, const POWER: usize>(cell: &[Whole; 4]) -> [Whole; 4] {
    let part = |place: usize| match (place + 8 - POWER) % 8 {
        from @ ..4 => cell[from].clone(),
        from => -cell[from - 4].clone(),
    };
    [part(0), part(1), part(2), part(3)]
}

#[inline(always)]
fn zip<Whole>(left: [Whole; 4], right: [Whole; 4], join: fn(Whole, Whole) -> Whole) -> [Whole; 4] {
    let ([a, b, c, d], [e, f, g, h]) = (left, right);
    [join(a, e), join(b, f), join(c, g), join(d, h)]
}

impl<Whole: Integer> ArrayCell for [Whole; 4] {
    type Entry = [i32; 4];
    const ONE: [i32; 4] = [1, 0, 0, 0];
    const MINUS_ONE: [i32; 4] = [-1, 0, 0, 0];

    #[inline]
    fn times(&self, entry: [i32; 4]) -> Self {
        let turns = [turned::<_, 0>, turned::<_, 1>, turned::<_, 2>, turned::<_, 3>];
        let mut sum = Self::default();
        for (factor, turned) in entry.into_iter().zip(turns) {
            sum = match factor {
                0 => sum,
                1 => sum.plus(turned(self)),
                -1 => zip(sum, turned(self), Whole::sub),
                _ => sum.plus(turned(self).map(|part| part * factor.into())),
            };
        }
        sum
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        zip(self, other, Whole::add)
    }

    fn butterfly(cells: &mut [Self], runs: Runs, at: [usize; 2]) {
        runs.each_two_runs(
            cells,
            at,
            #[inline(always)]
            |lower, upper| {
                let (lower, upper) = (lower.as_flattened_mut(), upper.as_flattened_mut());
                for place in 0..lower.len().min(upper.len()) {
                    let (left, right) = (lower[place].clone(), upper[place].clone());
                    (lower[place], upper[place]) = (left.clone() + right.clone(), left - right);
                }
            },
        );
    }

    /// A power of ω only moves the parts and changes their signs.
    fn scale(cells: &mut [Self], runs: Runs, at: usize, entry: [i32; 4]) {
        match entry {
            [0, 1, 0, 0] => runs.each(cells, at, |cell| *cell = turned::<_, 1>(cell)),
            [0, 0, 1, 0] => runs.each(cells, at, |cell| *cell = turned::<_, 2>(cell)),
            [0, 0, 0, 1] => runs.each(cells, at, |cell| *cell = turned::<_, 3>(cell)),
            [-1, 0, 0, 0] => runs.each(cells, at, |cell| *cell = turned::<_, 4>(cell)),
            [0, 0, -1, 0] => runs.each(cells, at, |cell| *cell = turned::<_, 6>(cell)),
            [0, 0, 0, -1] => runs.each(cells, at, |cell| *cell = turned::<_, 7>(cell)),
            _ => runs.each(cells, at, |cell| *cell = cell.times(entry)),
        }
    }
}
