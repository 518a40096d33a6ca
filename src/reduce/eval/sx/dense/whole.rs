//! Exact amplitudes as polynomials in ζ = exp(iπ/degree), with whole coefficients that widen.
//!
//! An amplitude is `degree/4` cells, the j-th of which is multiplied by ζʲ. To a matrix, j is only
//! some more bits of the index, so one kind of cell serves every degree.

use std::collections::{BTreeMap, VecDeque};

use dashu_int::IBig;

use super::cell::{BitRange, Integer};
use super::pass::{Pass, zeros};
use super::sweep::IndexMatrix;
use crate::base::limit::{Budget, Limit, Stop};
use crate::lang::scalar::{HALF_TURN, Integral, RootSum};
use crate::reduce::eval::sx::matrix::GateMatrix;

/// The exponent of ω.
const EIGHTH: u32 = HALF_TURN / 4;
/// Common factors of 2 are divided out at least once in so many bits of growth.
const MAX_GROWTH: usize = 64;

enum Integers {
    Narrow(Vec<[i32; 4]>),
    Wide(Vec<[i64; 4]>),
    Long(Vec<[IBig; 4]>),
}

macro_rules! with_cells {
    ($integers:expr, $cells:ident => $work:expr) => {
        match $integers {
            Integers::Narrow($cells) => $work,
            Integers::Wide($cells) => $work,
            Integers::Long($cells) => $work,
        }
    };
}

pub struct Polynomials {
    integers: Integers,
    /// The cells of one amplitude.
    units: usize,
    extent: BitRange,
}

impl Polynomials {
    /// The amplitudes of so many qubits: these, which have their coefficients within the extent, and zeros.
    pub fn new(
        qubits: usize,
        degree: usize,
        extent: BitRange,
        amplitudes: impl Iterator<Item = (usize, impl AsRef<[(u32, IBig)]>)>,
        budget: &Budget,
    ) -> Polynomials {
        let (units, length, threads) = (degree / 4, (degree / 4) << qubits, budget.threads);
        let mut integers = match extent.high {
            bits if bits <= <i32 as Integer>::BITS => Integers::Narrow(zeros(length, threads)),
            bits if bits <= <i64 as Integer>::BITS => Integers::Wide(zeros(length, threads)),
            _ => Integers::Long(vec![Default::default(); length]),
        };
        for (index, terms) in amplitudes {
            for (exponent, coefficient) in terms.as_ref() {
                let unit = index * units + (exponent % EIGHTH) as usize * units / EIGHTH as usize;
                let part = (exponent / EIGHTH) as usize;
                with_cells!(&mut integers, cells => cells[unit][part] = narrowed(coefficient));
            }
        }
        Polynomials { integers, units, extent }
    }

    pub fn degree(&self) -> usize {
        4 * self.units
    }

    /// The bits of the largest coefficient.
    pub fn bits(&self) -> usize {
        self.extent.high
    }

    pub fn is_zero(&self, index: usize) -> bool {
        with_cells!(&self.integers, cells => is_zero(&cells[index * self.units..][..self.units]))
    }

    /// How many amplitudes from this one on are not zero.
    pub fn count_from(&self, first: usize) -> usize {
        with_cells!(&self.integers, cells => match (self.units, &cells[first * self.units..]) {
            // The usual degree gets a loop of its own, which vectorises.
            (1, cells) => cells.chunks_exact(1).filter(|own| !is_zero(own)).count(),
            (units, cells) => cells.chunks_exact(units).filter(|own| !is_zero(own)).count(),
        })
    }

    pub fn terms(&self, index: usize) -> RootSum {
        with_cells!(&self.integers, cells => terms(&cells[index * self.units..][..self.units]))
    }

    /// Applies gates that are integral, but for their scales. Gives the power of 2 divided out.
    pub fn apply(
        &mut self,
        gates: &[&GateMatrix],
        qubits: usize,
        budget: &Budget,
    ) -> Result<usize, Stop> {
        let forms = gates.iter().filter_map(|gate| Some((*gate, gate.integral.as_ref()?)));
        let units = forms.clone().fold(self.units, |most, (_, form)| most.max(form.degree() / 4));
        if units > self.units {
            with_cells!(&mut self.integers, cells => spread(cells, units / self.units));
            self.units = units;
        }
        let size = qubits + units.ilog2() as usize;
        let mut waiting: VecDeque<_> =
            forms.map(|(gate, form)| operator(gate, form, size, units)).collect();
        let mut halvings = 0;
        while let Some(first) = waiting.front() {
            let bits = self.extent.high - self.extent.common();
            // Passes with next to no room would be too many.
            self.widen(bits + first.growth + 2, 1 << size, budget)?;
            halvings += self.extent.common();
            self.extent = with_cells!(&mut self.integers, cells => pass(cells, self.extent, &mut waiting, budget)?);
        }
        Ok(halvings)
    }

    fn widen(&mut self, bits: usize, cells: u64, budget: &Budget) -> Result<(), Stop> {
        budget.allow(Limit::Scalar, bits as u64)?;
        if bits > <i64 as Integer>::BITS {
            budget.allow(Limit::Size, 4 * cells * bits.div_ceil(64) as u64)?;
        }
        if let Integers::Narrow(cells) = &self.integers
            && bits > <i32 as Integer>::BITS
        {
            self.integers = Integers::Wide(cells.iter().map(|cell| cell.map(i64::from)).collect());
        }
        if let Integers::Wide(cells) = &self.integers
            && bits > <i64 as Integer>::BITS
        {
            self.integers = Integers::Long(cells.iter().map(|cell| cell.map(IBig::from)).collect());
        }
        Ok(())
    }
}

/// One pass, of no more gates than the integers have room for even if nothing cancels.
fn pass<Whole: Integer>(
    cells: &mut [[Whole; 4]],
    extent: BitRange,
    waiting: &mut VecDeque<IndexMatrix<[i32; 4]>>,
    budget: &Budget,
) -> Result<BitRange, Stop> {
    let common = extent.common();
    let room = (Whole::BITS - (extent.high - common)).min(MAX_GROWTH);
    let halve = |tile: &mut [[Whole; 4]]| {
        if common > 0 {
            tile.as_flattened_mut().iter_mut().for_each(|part| *part >>= common);
        }
    };
    let pass = Pass::take(waiting, cells.len().ilog2() as usize, room);
    let extents = pass.run(cells, budget, halve, |tile| Whole::extent(tile.as_flattened()))?;
    Ok(extents.into_iter().fold(BitRange::OF_ZERO, BitRange::join))
}

/// The gate on its qubits, and on as many high bits of j as its own degree needs.
fn operator(
    gate: &GateMatrix,
    form: &Integral,
    size: usize,
    units: usize,
) -> IndexMatrix<[i32; 4]> {
    let own_units = form.degree() / 4;
    let (own_bits, unit_bits) = (own_units.ilog2() as usize, units.ilog2() as usize);
    let places = gate.places.iter().map(|place| size - 1 - place);
    let mut entries = BTreeMap::<(usize, usize), [i32; 4]>::new();
    let mut weights = vec![0_u64; 1 << gate.places.len()];
    for ((row, column), sum) in gate.positions.iter().zip(&form.sums) {
        for (exponent, coefficient) in sum {
            let coefficient: i32 = narrowed(coefficient);
            weights[*row] += u64::from(coefficient.unsigned_abs());
            for from in 0..own_units {
                let power = from + *exponent as usize / (EIGHTH as usize / own_units);
                let (to, eighths) = (power % own_units, power / own_units);
                let entry = entries.entry((row << own_bits | to, column << own_bits | from));
                entry.or_default()[eighths % 4] +=
                    if eighths < 4 { coefficient } else { -coefficient };
            }
        }
    }
    IndexMatrix {
        bits: (unit_bits - own_bits..unit_bits).chain(places).collect(),
        entries: entries.into_iter().map(|((row, column), entry)| (row, column, entry)).collect(),
        growth: weights.into_iter().fold(1, u64::max).next_power_of_two().ilog2() as usize,
    }
}

/// An integer that is known to fit.
fn narrowed<Whole: Integer>(integer: &IBig) -> Whole {
    integer.clone().try_into().unwrap_or_default()
}

fn is_zero<Whole: Integer>(cells: &[[Whole; 4]]) -> bool {
    cells.iter().all(|cell| *cell == <[Whole; 4]>::default())
}

fn terms<Whole: Integer>(cells: &[[Whole; 4]]) -> RootSum {
    let step = EIGHTH / cells.len() as u32;
    let parts = (0..).zip(cells.as_flattened()).filter(|(_, part)| **part != Whole::default());
    parts
        .map(|(place, part)| (place / 4 * step + place % 4 * EIGHTH, part.clone().into()))
        .collect()
}

/// The same amplitudes at a higher degree.
fn spread<Item: Default + Clone>(cells: &mut Vec<Item>, factor: usize) {
    let mut spread = vec![Item::default(); cells.len() * factor];
    spread.iter_mut().step_by(factor).zip(cells.drain(..)).for_each(|(to, from)| *to = from);
    *cells = spread;
}
