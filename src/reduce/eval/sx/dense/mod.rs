//! A full state as an array with every amplitude, and the gates that wait to be applied to it.
//!
//! Gates wait so that neighbours can be fused, and many applied in one `pass`. Exact amplitudes are
//! one scale times `whole` numbers or `phases`; with one approximate gate, all are floating point.

mod cell;
mod measure;
mod pass;
mod phases;
mod read;
mod sweep;
mod whole;

use std::collections::VecDeque;
use std::rc::Rc;

use dashu_int::IBig;
use num_complex::Complex64;

use super::Halting;
use super::factor::Factor;
use super::kets::BasisId;
use super::matrix::GateMatrix;
use super::sum::{Sum, SumRow, WORD};
use crate::base::limit::{Budget, Limit};
use crate::lang::scalar::{InexactFlag, Integral, Scalar};
use crate::reduce::eval::coefficient::{Coefficient, bounded_product};
use cell::BitRange;
pub use measure::DenseMeasurement;
use pass::Pass;
use phases::Phase;
use sweep::IndexMatrix;
use whole::Polynomials;

/// A sum is full when it has one basis vector in so many. Each costs about that much more in a sum.
const SPARSENESS: usize = 256;
/// A narrower state is left a sum by an approximate gate, so that its exact amplitudes stay exact.
const LEAST_FLOATING_WIDTH: usize = 7;
/// On a narrower state, multiplying two matrices costs more than it saves.
const LEAST_FUSING_WIDTH: usize = 13;
const MAX_WAITING: usize = 1 << 10;

enum Cells {
    Whole(Polynomials),
    Phases(Vec<Phase>),
    Floating(Vec<Complex64>),
}

pub struct Dense {
    pub width: usize,
    /// The basis of each qubit, once the waiting gates are applied.
    pub bases: Vec<BasisId>,
    cells: Cells,
    /// What every exact cell is to be multiplied by.
    scale: Scalar,
    waiting: Vec<Rc<GateMatrix>>,
    /// The degree of the polynomials once the waiting gates are applied.
    degree: usize,
    budget: Budget,
}

impl Dense {
    /// The width of a sum of tensors of kets that is full, and within the limit as an array.
    pub fn width_of(sum: &Sum, budget: &Budget) -> Option<usize> {
        let (shape, _) = sum.blocks.first().filter(|_| sum.blocks.len() == 1)?;
        let length = 1_usize.checked_shl(shape.len().try_into().ok()?)?;
        let is_full = shape.len() > 1 && sum.count > 1 && length / SPARSENESS <= sum.count;
        let is_plain = shape.iter().all(|factor| factor.read().is_ok());
        let fits = length as u64 <= budget.limits.get(Limit::Summands);
        (is_full && is_plain && fits).then_some(shape.len())
    }

    /// The sum as an array, unless its amplitudes or the gate's have no form here.
    pub fn new(sum: &Sum, width: usize, gate: &GateMatrix, budget: &Budget) -> Option<Dense> {
        let palette = || sum.palette.iter().map(Coefficient::scalar).collect::<Vec<_>>();
        let index = |row: &SumRow| (row.word >> (WORD - width)) as usize;
        let rows = sum.rows().map(|(_, row)| (index(row), row.weight as usize));
        let (mut scale, mut degree) = (Scalar::one(), 4);
        let cells = if gate.is_exact() && sum.palette.iter().all(Coefficient::is_exact) {
            let own = gate.integral.as_ref()?;
            // The first amplitude alone usually tells of a state that has no such form.
            let first = Integral::of(&[sum.palette.first()?.scalar()])?;
            has_room(width, first.degree(), budget).then_some(())?;
            let form = Integral::of(&palette())?;
            (scale, degree) = (form.scale.clone(), form.degree());
            let phases = form.sums.iter().map(|sum| Phase::of(sum)).collect::<Option<Vec<_>>>();
            match phases.filter(|_| degree.max(own.degree()) > 4) {
                Some(phases) => Cells::Phases(scattered(width, rows, &phases)),
                None if !has_room(width, degree.max(own.degree()), budget) => return None,
                None => {
                    let extents = form.sums.iter().flatten().map(|term| BitRange::of(&term.1));
                    let extent = extents.fold(BitRange::OF_ZERO, BitRange::join);
                    let amplitudes = rows.map(|(index, weight)| (index, &form.sums[weight]));
                    Cells::Whole(Polynomials::new(width, degree, extent, amplitudes, budget))
                }
            }
        } else {
            gate.numeric().filter(|_| width >= LEAST_FLOATING_WIDTH)?;
            let numbers = palette().iter().map(in_range).collect::<Option<Vec<_>>>()?;
            Cells::Floating(scattered(width, rows, &numbers))
        };
        let bases = sum.blocks.keys().flatten().filter_map(Factor::basis_id).collect();
        let (waiting, budget) = (Vec::new(), budget.clone());
        Some(Dense { width, bases, cells, scale, waiting, degree, budget })
    }

    pub fn is_computational(&self) -> bool {
        self.bases.iter().all(|basis_id| *basis_id == BasisId::Computational)
    }

    /// Applies the gate, now or later. False, with the state as it was, where it cannot.
    pub fn accept(&mut self, gate: &Rc<GateMatrix>) -> Halting<bool> {
        let is_accepted = self.accept_entries(gate)?;
        if is_accepted {
            gate.places
                .iter()
                .zip(&gate.bases)
                .for_each(|(at, basis_id)| self.bases[*at] = *basis_id);
        }
        Ok(is_accepted)
    }

    fn accept_entries(&mut self, gate: &Rc<GateMatrix>) -> Halting<bool> {
        let is_accepted = match &gate.integral {
            _ if matches!(self.cells, Cells::Floating(_)) => gate.numeric().is_some(),
            Some(form) if self.applies_to_phases(gate, form)? => return Ok(true),
            Some(form) => self.become_whole(self.degree.max(form.degree())),
            None => !gate.is_exact() && gate.numeric().is_some() && self.become_floating()?,
        };
        if is_accepted {
            self.enqueue(gate);
        }
        if self.waiting.len() >= MAX_WAITING {
            self.catch_up()?;
        }
        Ok(is_accepted)
    }

    fn enqueue(&mut self, gate: &Rc<GateMatrix>) {
        let meets =
            |own: &&mut Rc<GateMatrix>| own.places.iter().any(|at| gate.places.contains(at));
        if self.width >= LEAST_FUSING_WIDTH
            && let Some(last) = self.waiting.iter_mut().rfind(meets)
            && let Some(fused) = last.fused(gate)
            && (!matches!(self.cells, Cells::Floating(_)) || fused.numeric().is_some())
        {
            *last = fused.into();
        } else {
            self.waiting.push(gate.clone());
        }
    }

    /// Phases are tried when a gate would raise the degree, and kept for as long as they last.
    fn applies_to_phases(&mut self, gate: &GateMatrix, form: &Integral) -> Halting<bool> {
        if matches!(self.cells, Cells::Whole(_)) && form.degree() > self.degree {
            self.catch_up()?;
            let phases = (0..1 << self.width).map(|index| Phase::of(&self.terms(index)));
            if let Some(phases) = phases.collect() {
                self.cells = Cells::Phases(phases);
            }
        }
        let Cells::Phases(phases) = &self.cells else { return Ok(false) };
        self.budget.proceed()?;
        self.budget.advance(phases.len() as u64);
        let Some((image, halvings)) = phases::image(phases, gate) else { return Ok(false) };
        (self.cells, self.degree) = (Cells::Phases(image), self.degree.max(form.degree()));
        self.rescale([&form.scale], halvings).map(|()| true)
    }

    fn become_whole(&mut self, degree: usize) -> bool {
        let has_room = has_room(self.width, degree, &self.budget);
        if has_room {
            if let Cells::Phases(phases) = &self.cells {
                let amplitudes = phases.iter().map(|phase| phase.terms()).enumerate();
                let terms = amplitudes.clone().flat_map(|(_, terms)| terms);
                let extent =
                    terms.map(|term| BitRange::of(&term.1)).fold(BitRange::OF_ZERO, BitRange::join);
                let whole = Polynomials::new(self.width, degree, extent, amplitudes, &self.budget);
                self.cells = Cells::Whole(whole);
            }
            self.degree = degree;
        }
        has_room
    }

    fn become_floating(&mut self) -> Halting<bool> {
        if self.width < LEAST_FLOATING_WIDTH {
            return Ok(false);
        }
        if self.waiting.iter().any(|gate| gate.numeric().is_none()) {
            self.catch_up()?;
        }
        let Some(numbers) = self.numbers()? else { return Ok(false) };
        self.cells = Cells::Floating(numbers);
        Ok(true)
    }

    /// Applies the gates that wait.
    pub fn catch_up(&mut self) -> Halting<()> {
        let gates = std::mem::take(&mut self.waiting);
        let gates: Vec<&GateMatrix> = gates.iter().map(Rc::as_ref).collect();
        match &mut self.cells {
            Cells::Phases(_) => {}
            Cells::Whole(polynomials) => {
                let halvings = polynomials.apply(&gates, self.width, &self.budget)?;
                let forms = gates.iter().flat_map(|gate| &gate.integral);
                self.rescale(forms.map(|form| &form.scale), halvings)?;
            }
            Cells::Floating(numbers) => {
                InexactFlag::raise_if(true);
                let operator = |gate: &&GateMatrix| {
                    let entries = gate.positions.iter().zip(gate.numeric().into_iter().flatten());
                    IndexMatrix {
                        bits: gate.places.iter().map(|place| self.width - 1 - place).collect(),
                        entries: entries.map(|(at, entry)| (at.0, at.1, *entry)).collect(),
                        growth: 0,
                    }
                };
                let mut waiting: VecDeque<_> = gates.iter().map(operator).collect();
                while !waiting.is_empty() {
                    let pass = Pass::take(&mut waiting, self.width, 0);
                    pass.run(numbers, &self.budget, |_| (), |_| ())?;
                }
            }
        }
        Ok(())
    }

    fn rescale<'a>(
        &mut self,
        scales: impl IntoIterator<Item = &'a Scalar>,
        doublings: usize,
    ) -> Halting<()> {
        let power = Scalar::of_roots([(0, IBig::ONE << doublings)]);
        let factor = scales.into_iter().fold(power, |product, scale| product * scale);
        self.scale = bounded_product(&self.scale, &factor, &self.budget)?;
        Ok(())
    }
}

/// Polynomials may take the room of as many amplitudes of the lowest degree as a sum may have.
fn has_room(width: usize, degree: usize, budget: &Budget) -> bool {
    const MAX_DEGREE: usize = 1 << 11;
    degree <= MAX_DEGREE && (degree as u64 / 4) << width <= budget.limits.get(Limit::Summands)
}

fn scattered<Item: Copy + Default>(
    width: usize,
    rows: impl Iterator<Item = (usize, usize)>,
    palette: &[Item],
) -> Vec<Item> {
    let mut cells = vec![Item::default(); 1 << width];
    rows.for_each(|(index, weight)| cells[index] = palette[weight]);
    cells
}

/// The value of a scalar, if it and its square are far from the ends of floating point.
fn in_range(scalar: &Scalar) -> Option<Complex64> {
    scalar.to_complex().filter(|number| (1e-100..1e100).contains(&number.l1_norm()))
}
