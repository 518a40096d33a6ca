//! Extending a map on tensors to sums, without running it once for each summand.
//!
//! The map is run on a whole block at once, with a [`Wire`] for each ket that varies. Where it must
//! know a wire's ket it halts, the block is split on that bit, and both halves are tried again. An
//! image that is reached says where every other bit goes, so each summand costs a few shifts.

use std::borrow::Cow;
use std::cell::Cell;

use super::factor::{Factor, Tensor, Wire};
use super::kets::{Kets, Qubit};
use super::sum::{PACKED, Row, Sum, bit, pack, unpack};
use super::total::Total;
use super::{Halt, Halting};
use crate::base::limit::Budget;
use crate::base::stack::deep;
use crate::reduce::eval::coefficient::Coefficient;

/// What operations on values need.
pub struct Space<'a> {
    pub budget: &'a Budget,
    pub kets: &'a Kets,
    /// How many linear extensions are under way.
    level: Cell<u32>,
}

/// A map on tensors that neither measures nor fails.
pub type Map<'a> = &'a dyn Fn(&[Factor]) -> Halting<Tensor>;

impl<'a> Space<'a> {
    pub fn new(kets: &'a Kets, budget: &'a Budget) -> Space<'a> {
        Space { budget, kets, level: Cell::new(0) }
    }

    /// Σ αᵢ·map(tᵢ) for the value Σ αᵢ·tᵢ.
    pub fn linear(&self, value: &[Factor], map: Map) -> Halting<Tensor> {
        let [Factor::Sum(sum)] = value else { return deep(|| map(value)) };
        self.linear_over(sum, sum.blocks.iter().map(|(shape, rows)| (shape, rows.as_slice())), map)
    }

    /// The same for some of a sum's rows.
    pub fn linear_over<'s>(
        &self,
        source: &Sum,
        mut blocks: impl Iterator<Item = (&'s Tensor, &'s [Row])>,
        map: Map,
    ) -> Halting<Tensor> {
        let level = self.level.get() + 1;
        let total = Total::new(self.budget);
        let mut extension = Extension { budget: self.budget, level, source, total };
        self.level.set(level);
        let done = blocks.try_for_each(|(shape, rows)| extension.map_block(shape, rows, map));
        self.level.set(level - 1);
        done.and_then(|()| extension.total.finish())
    }
}

struct Extension<'a> {
    budget: &'a Budget,
    level: u32,
    source: &'a Sum,
    total: Total<'a>,
}

impl Extension<'_> {
    fn map_block(&mut self, shape: &[Factor], rows: &[Row], map: Map) -> Halting<()> {
        let mut pending = vec![Cow::Borrowed(rows)];
        while let Some(rows) = pending.pop() {
            let Some(tensor) = self.wired(shape, &rows) else { continue };
            self.budget.proceed()?;
            match deep(|| map(&tensor)).and_then(|image| self.add_image(&image, &rows)) {
                Err(Halt::Reads(wire)) if wire.level == self.level => {
                    let bit = bit(wire.place.into());
                    let (set, clear) = rows.iter().partition(|row| row.word & bit != 0);
                    pending.extend([Cow::Owned(set), Cow::Owned(clear)]);
                }
                done => done?,
            }
        }
        Ok(())
    }

    /// One tensor for all the rows: their kets where they agree, and wires elsewhere.
    fn wired(&self, shape: &[Factor], rows: &[Row]) -> Option<Tensor> {
        let first = rows.first()?.word;
        let varying = rows.iter().fold(0, |varying, row| varying | (row.word ^ first));
        let mut tensor = unpack(shape, first);
        for (place, factor) in (0..PACKED as u8).zip(&mut tensor) {
            if let Some(home) = factor.home().filter(|_| varying & bit(place.into()) != 0) {
                *factor = Factor::Wire(Wire { level: self.level, place, home });
            }
        }
        Some(tensor)
    }

    /// Adds the image once for each row, with that row's kets on its wires.
    fn add_image(&mut self, image: &[Factor], rows: &[Row]) -> Halting<()> {
        let [Factor::Sum(sum)] = image else {
            let (shape, word) = pack(image);
            return self.add_summand(
                &Wiring::of(&shape, self.level)?,
                word,
                &Coefficient::ONE,
                rows,
            );
        };
        // Any of the wirings may ask for a split, so all are made before a row is added.
        let wirings = sum.blocks.keys().map(|shape| Wiring::of(shape, self.level));
        let wirings = wirings.collect::<Halting<Vec<Wiring>>>()?;
        for (wiring, summands) in wirings.iter().zip(sum.blocks.values()) {
            for summand in summands {
                self.add_summand(wiring, summand.word, sum.coefficient(summand), rows)?;
            }
        }
        Ok(())
    }

    fn add_summand(
        &mut self,
        wiring: &Wiring,
        fixed: u64,
        scale: &Coefficient,
        rows: &[Row],
    ) -> Halting<()> {
        self.budget.advance(rows.len() as u64);
        // Each product is computed once, unless the table of them would be longer than the rows.
        let palette = &self.source.palette;
        let mut products = vec![None; palette.len().min(rows.len())];
        self.total.extend(&wiring.shape, |added, weights| {
            added.reserve(rows.len());
            for row in rows {
                let own = row.weight as usize;
                let weight = match products.get_mut(own) {
                    Some(Some(known)) => *known,
                    Some(unknown) => *unknown.insert(weights.product(scale, &palette[own])?),
                    None => weights.product(scale, &palette[own])?,
                };
                added.push(Row { word: fixed | wiring.carry(row.word), weight });
            }
            Ok(())
        })
    }
}

/// Where the wires of one level lead in a shape.
struct Wiring {
    /// The shape with a ket in place of each wire.
    shape: Tensor,
    /// For each distance to the right, the bits that move by it.
    moves: Vec<(u32, u64)>,
}

impl Wiring {
    /// A wire that ends outside the word, or inside a superposed factor, has to be read.
    fn of(shape: &[Factor], level: u32) -> Halting<Wiring> {
        let mut wiring = Wiring { shape: shape.to_vec(), moves: Vec::new() };
        for (place, factor) in wiring.shape.iter_mut().enumerate() {
            let Some(wire) = factor.innermost_wire().filter(|wire| wire.level == level) else {
                continue;
            };
            if place >= PACKED || factor.as_sum().is_some() {
                return Err(Halt::Reads(wire));
            }
            *factor = Factor::Ket(Qubit { home: wire.home, bit: false });
            let distance = (place as u32).wrapping_sub(wire.place.into()) % u64::BITS;
            match wiring.moves.iter_mut().find(|(own, _)| *own == distance) {
                Some((_, bits)) => *bits |= bit(wire.place.into()),
                None => wiring.moves.push((distance, bit(wire.place.into()))),
            }
        }
        Ok(wiring)
    }

    fn carry(&self, word: u64) -> u64 {
        let moved = self.moves.iter().map(|(distance, bits)| (word & bits).rotate_right(*distance));
        moved.fold(0, |carried, bits| carried | bits)
    }
}
