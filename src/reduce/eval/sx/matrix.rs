//! The matrix of a function on the few qubits that it touches, found by running it.

use std::cell::OnceCell;
use std::collections::BTreeMap;

use num_complex::Complex64;

use super::builder::SumBuilder;
use super::factor::{Factor, Tensor, Wire};
use super::kets::{BasisId, KetId, Kets};
use super::linear::{Map, ValueEnv};
use super::{Halt, Halting};
use crate::lang::scalar::{Integral, Scalar};

/// A function that touches more qubits than this has no matrix.
pub const MAX_TOUCHED: usize = 8;

pub struct GateMatrix {
    /// The places touched. The first has the lowest bit of a row or a column.
    pub places: Vec<usize>,
    /// The basis that it leaves each of them in. It takes them in the computational one.
    pub bases: Vec<BasisId>,
    /// The row and the column of each entry that is not zero.
    pub positions: Vec<(usize, usize)>,
    entries: Vec<Scalar>,
    /// The entries in small whole numbers, where they can be written so.
    pub integral: Option<Integral>,
    numeric: OnceCell<Option<Vec<Complex64>>>,
}

/// What a function does to one assignment of kets to the places known to be touched.
enum ColumnFound {
    Entries(Vec<(usize, Scalar)>),
    Touches(usize),
    /// Its image is no sum of tensors of kets, as wide as its argument and with one basis at each place.
    Irregular,
}

impl GateMatrix {
    fn new(
        places: Vec<usize>,
        bases: Vec<BasisId>,
        entries: BTreeMap<(usize, usize), Scalar>,
    ) -> GateMatrix {
        let (positions, entries): (Vec<_>, Vec<_>) =
            entries.into_iter().filter(|(_, entry)| !entry.is_zero()).unzip();
        let is_small = |form: &Integral| {
            form.sums.iter().flatten().all(|(_, coefficient)| i16::try_from(coefficient).is_ok())
        };
        let integral = Integral::of(&entries).filter(is_small);
        GateMatrix { places, bases, positions, entries, integral, numeric: OnceCell::new() }
    }

    /// The entries in floating point, unless their size could take a state out of its range.
    pub fn numeric(&self) -> Option<&[Complex64]> {
        let convert = || {
            let numbers =
                self.entries.iter().map(Scalar::to_complex).collect::<Option<Vec<_>>>()?;
            let mut norms = vec![0.0; 1 << self.places.len()];
            self.positions.iter().zip(&numbers).for_each(|(at, own)| norms[at.1] += own.norm_sqr());
            norms.iter().all(|norm| (norm - 1.0_f64).abs() < 1e-2).then_some(numbers)
        };
        self.numeric.get_or_init(convert).as_deref()
    }

    /// Writes the kets of a basis at one place in the computational basis.
    pub fn rebasing(kets: &Kets, basis_id: BasisId, place: usize) -> GateMatrix {
        let mut entries = BTreeMap::new();
        for bit in [false, true] {
            let column = kets.ket(KetId { basis_id, bit }).coordinates().iter().cloned();
            entries.extend((0..).zip(column).map(|(row, entry)| ((row, bit.into()), entry)));
        }
        GateMatrix::new(vec![place], vec![BasisId::Computational], entries)
    }

    /// The map is run with a wire at each place that it is not yet known to touch, until it
    /// touches no other. None where it touches more than `most`.
    pub fn find(
        space: &ValueEnv,
        width: usize,
        most: usize,
        map: Map,
    ) -> Halting<Option<GateMatrix>> {
        let (mut places, mut entries, mut column) = (Vec::new(), BTreeMap::new(), 0);
        let mut bases = None;
        while column < 1 << places.len() {
            match space
                .deeper(|level| run(space, level, width, &places, &mut bases, column, map))?
            {
                ColumnFound::Entries(own) => {
                    entries.extend(own.into_iter().map(|(row, entry)| ((row, column), entry)));
                    column += 1;
                }
                ColumnFound::Touches(place) if places.len() < most => {
                    places.insert(places.partition_point(|own| *own < place), place);
                    (entries, bases, column) = (BTreeMap::new(), None, 0);
                }
                ColumnFound::Touches(_) | ColumnFound::Irregular => return Ok(None),
            }
        }
        let bases = bases.unwrap_or_else(|| vec![BasisId::Computational; places.len()]);
        Ok(Some(GateMatrix::new(places, bases, entries)))
    }

    pub fn is_exact(&self) -> bool {
        self.entries.iter().all(Scalar::is_exact)
    }

    /// This gate and then the next as one, where that is no more work than either.
    pub fn fused(&self, next: &GateMatrix) -> Option<GateMatrix> {
        if self.places != next.places || self.places.len() > 2 {
            return None;
        }
        let mut product = BTreeMap::new();
        for ((row, middle), left) in next.positions.iter().zip(&next.entries) {
            let meeting = self.positions.iter().zip(&self.entries).filter(|own| own.0.0 == *middle);
            for ((_, column), right) in meeting {
                *product.entry((*row, *column)).or_insert_with(Scalar::zero) += &(left * right);
            }
        }
        let fused = GateMatrix::new(self.places.clone(), next.bases.clone(), product);
        let degree = |gate: &GateMatrix| gate.integral.as_ref().map(Integral::degree);
        let is_cheap = match &fused.integral {
            Some(form) => {
                form.sums.iter().flatten().count() <= 1 << fused.places.len()
                    && degree(&fused) <= degree(self).max(degree(next))
            }
            None => !fused.is_exact() && fused.positions.len() <= 2 << fused.places.len(),
        };
        is_cheap.then_some(fused)
    }
}

fn run(
    space: &ValueEnv,
    level: u32,
    width: usize,
    places: &[usize],
    bases: &mut Option<Vec<BasisId>>,
    column: usize,
    map: Map,
) -> Halting<ColumnFound> {
    let basis_id = BasisId::Computational;
    let wire = |place: usize| Factor::Wire(Wire { level, place: place as u32, basis_id });
    let mut argument: Tensor = (0..width).map(wire).collect();
    for (position, place) in places.iter().enumerate() {
        argument[*place] = Factor::Ket(KetId { basis_id, bit: column >> position & 1 == 1 });
    }
    let image = match map(&argument) {
        Err(Halt::Reads(wire)) if wire.level == level => {
            return Ok(ColumnFound::Touches(wire.place as usize));
        }
        image => SumBuilder::sum_of(image?, space.budget)?,
    };
    let mut entries = Vec::new();
    for (tensor, coefficient) in image.summands() {
        if tensor.len() != width || tensor.iter().any(|factor| factor.basis_id().is_none()) {
            return Ok(ColumnFound::Irregular);
        }
        let mut row = 0;
        for (place, factor) in tensor.iter().enumerate() {
            match (places.iter().position(|own| *own == place), factor) {
                (Some(position), Factor::Ket(ket)) => row |= usize::from(ket.bit) << position,
                (Some(_), Factor::Wire(wire)) => {
                    return Ok(ColumnFound::Touches(wire.place as usize));
                }
                _ if *factor != wire(place) => return Ok(ColumnFound::Touches(place)),
                _ => {}
            }
        }
        let own = places.iter().filter_map(|place| tensor[*place].basis_id());
        if !own.clone().eq(bases.get_or_insert_with(|| own.collect()).iter().copied()) {
            return Ok(ColumnFound::Irregular);
        }
        entries.push((row, coefficient.scalar()));
    }
    Ok(ColumnFound::Entries(entries))
}
