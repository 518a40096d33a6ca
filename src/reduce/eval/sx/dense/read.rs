//! The amplitudes, norms and sums of a dense state on which no gate waits.

use std::ops::Range;

use dashu_int::IBig;
use num_complex::Complex64;
use rustc_hash::FxHashMap;

use super::{Cells, Dense, in_range};
use crate::base::rng::SeededRng;
use crate::lang::odds::Odds;
use crate::lang::scalar::{HALF_TURN, RootSum, Scalar};
use crate::reduce::eval::coefficient::bounded_product;
use crate::reduce::eval::sx::Halting;
use crate::reduce::eval::sx::builder::SumBuilder;
use crate::reduce::eval::sx::factor::{Factor, Tensor};
use crate::reduce::eval::sx::kets::{BasisId, KetId};
use crate::reduce::eval::sx::sum::{SumRow, WORD};

/// No more distinct amplitudes than this are remembered while they are converted.
const REMEMBERED: usize = 1 << 16;

impl Dense {
    pub fn all(&self) -> Range<usize> {
        0..1 << self.width
    }

    /// The indices of the amplitudes that are not zero.
    pub fn support(&self, range: Range<usize>) -> impl Iterator<Item = usize> {
        range.filter(|index| match &self.cells {
            Cells::Whole(polynomials) => !polynomials.is_zero(*index),
            Cells::Phases(phases) => !phases[*index].is_zero(),
            Cells::Floating(numbers) => numbers[*index] != Complex64::ZERO,
        })
    }

    /// The size of the support from this index on.
    pub fn count_from(&self, first: usize) -> usize {
        match &self.cells {
            Cells::Whole(polynomials) => polynomials.count_from(first),
            _ => self.support(first..1 << self.width).count(),
        }
    }

    /// An exact amplitude, but for the scale.
    pub(super) fn terms(&self, index: usize) -> RootSum {
        match &self.cells {
            Cells::Whole(polynomials) => polynomials.terms(index),
            Cells::Phases(phases) => phases[index].terms(),
            Cells::Floating(_) => Vec::new(),
        }
    }

    /// Every exact amplitude in floating point, unless one is out of its range.
    pub(super) fn numbers(&self) -> Halting<Option<Vec<Complex64>>> {
        let mut numbers = vec![Complex64::ZERO; 1 << self.width];
        let mut known = FxHashMap::default();
        for index in self.support(self.all()) {
            let value = |amplitude: Scalar| Ok(in_range(&amplitude));
            let Some(number) = self.converted(index, &self.scale, &mut known, value)? else {
                return Ok(None);
            };
            numbers[index] = number;
        }
        Ok(Some(numbers))
    }

    fn converted<Image: Clone>(
        &self,
        index: usize,
        scale: &Scalar,
        known: &mut FxHashMap<RootSum, Image>,
        convert: impl FnOnce(Scalar) -> Halting<Image>,
    ) -> Halting<Image> {
        self.budget.proceed()?;
        let terms = self.terms(index);
        if let Some(image) = known.get(&terms) {
            return Ok(image.clone());
        }
        let image =
            convert(bounded_product(&Scalar::of_roots(terms.clone()), scale, &self.budget)?)?;
        if known.len() < REMEMBERED {
            known.insert(terms, image.clone());
        }
        Ok(image)
    }

    /// The sum of these amplitudes, each times the factor, on the last `width` qubits.
    pub fn sum(
        &self,
        indices: impl Iterator<Item = usize>,
        width: usize,
        factor: &Scalar,
    ) -> Halting<Tensor> {
        let (mut total, mut known) = (SumBuilder::new(&self.budget), FxHashMap::default());
        let scale = bounded_product(&self.scale, factor, &self.budget)?;
        let bases = self.bases[self.width - width..].iter();
        let shape: Tensor =
            bases.map(|&basis_id| Factor::Ket(KetId { basis_id, bit: false })).collect();
        total.extend(&shape, |rows, weights, _| {
            for index in indices {
                let mut intern = |amplitude: Scalar| Ok(weights.of(amplitude)?);
                let weight = match &self.cells {
                    Cells::Floating(numbers) => {
                        intern(Scalar::approximate(numbers[index])? * factor)?
                    }
                    _ => self.converted(index, &scale, &mut known, intern)?,
                };
                rows.push(SumRow { word: (index as u64) << (WORD - width), tail: 0, weight });
            }
            Ok(())
        })?;
        total.finish()
    }

    /// The whole state as a normal form.
    pub fn tensor(&self) -> Halting<Tensor> {
        self.sum(self.support(self.all()), self.width, &Scalar::one())
    }

    /// The squared norm of some amplitudes, but for the scale.
    pub fn raw_norm(&self, range: Range<usize>) -> Halting<RawNorm> {
        let step = match &self.cells {
            Cells::Floating(numbers) => {
                let sum: f64 = numbers[range].iter().map(Complex64::norm_sqr).sum();
                return Ok(RawNorm::Floating(sum.to_bits()));
            }
            Cells::Whole(polynomials) => HALF_TURN / polynomials.degree() as u32,
            Cells::Phases(_) => HALF_TURN,
        };
        let mut sums = vec![IBig::ZERO; (HALF_TURN / step) as usize];
        for index in self.support(range) {
            self.budget.proceed()?;
            let terms = self.terms(index);
            for (place, (exponent, left)) in terms.iter().enumerate() {
                for (other, right) in &terms[place..] {
                    sums[(exponent.abs_diff(*other) / step) as usize] += left * right;
                }
            }
        }
        Ok(RawNorm::Exact(sums))
    }

    /// The squared norm that has this raw form.
    pub fn norm_squared(&self, raw: &RawNorm) -> Halting<Scalar> {
        let sums = match raw {
            RawNorm::Floating(bits) => {
                return Ok(Scalar::approximate(f64::from_bits(*bits).into())?);
            }
            RawNorm::Exact(sums) => sums,
        };
        let exponents = (0..).step_by(HALF_TURN as usize / sums.len()).zip(sums.iter().cloned());
        let mirrored = exponents.clone().skip(1).map(|(own, sum)| (2 * HALF_TURN - own, sum));
        let sum = Scalar::of_roots(exponents.chain(mirrored));
        Ok(bounded_product(&sum, &self.scale.norm_squared(), &self.budget)?)
    }

    /// One index of the support, each as likely as its squared modulus says.
    pub fn draw(&self, rng: &mut SeededRng) -> Option<usize> {
        let excess = match &self.cells {
            Cells::Whole(polynomials) => polynomials.bits().saturating_sub(256),
            _ => 0,
        };
        let mut points = FxHashMap::default();
        let mut term = |(exponent, coefficient): (u32, IBig)| {
            let angle = std::f64::consts::PI * f64::from(exponent) / f64::from(HALF_TURN);
            *points.entry(exponent).or_insert_with(|| Complex64::cis(angle))
                * (coefficient >> excess).to_f64().value()
        };
        let weights = self.support(self.all()).map(|index| match &self.cells {
            Cells::Floating(numbers) => numbers[index].norm_sqr(),
            _ => self.terms(index).into_iter().map(&mut term).sum::<Complex64>().norm_sqr(),
        });
        self.support(self.all()).nth(Odds::from_iter(weights).draw(rng))
    }
}

/// A squared norm in the form that is cheap to find and to compare.
#[derive(PartialEq, Eq, Hash)]
pub enum RawNorm {
    /// The coefficients of 1, ζ + 1/ζ, ζ² + 1/ζ², and so on.
    Exact(Vec<IBig>),
    Floating(u64),
}

/// The tensor of computational kets that spells a number.
pub fn kets(number: usize, width: usize) -> Tensor {
    let ket = |bit: usize| KetId { basis_id: BasisId::Computational, bit: number >> bit & 1 == 1 };
    (0..width).rev().map(ket).map(Factor::Ket).collect()
}
