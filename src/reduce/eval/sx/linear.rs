//! Extending a map on tensors to sums, without running it once for each summand.
//!
//! The map is run on a whole block at once, with a [`Wire`] for each ket that varies. Where it must
//! know a wire's ket it halts, the block is split on that bit, and both halves are tried again. An
//! image that is reached says where every other bit goes, so each summand costs a few shifts.

use std::borrow::Cow;
use std::cell::Cell;

use super::builder::SumBuilder;
use super::factor::{Factor, Tensor, Wire};
use super::kets::{KetId, Kets};
use super::sum::{Bits, Sum, SumRow, WORD, bit, pack, unpack};
use super::{Halt, Halting};
use crate::base::limit::Budget;
use crate::base::stack::deep;
use crate::reduce::eval::coefficient::Coefficient;

/// What operations on values need.
pub struct ValueEnv<'a> {
    pub budget: &'a Budget,
    pub kets: &'a Kets,
    /// How many linear extensions are under way.
    level: Cell<u32>,
}

/// A map on tensors that neither measures nor fails.
pub type Map<'a> = &'a dyn Fn(&[Factor]) -> Halting<Tensor>;

impl<'a> ValueEnv<'a> {
    pub fn new(kets: &'a Kets, budget: &'a Budget) -> ValueEnv<'a> {
        ValueEnv { budget, kets, level: Cell::new(0) }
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
        mut blocks: impl Iterator<Item = (&'s Tensor, &'s [SumRow])>,
        map: Map,
    ) -> Halting<Tensor> {
        self.deeper(|level| {
            let total = SumBuilder::new(self.budget);
            let mut extension = Extension { budget: self.budget, level, source, total };
            blocks.try_for_each(|(shape, rows)| extension.map_block(shape, rows, map))?;
            extension.total.finish()
        })
    }

    /// Does some work with a level of wires of its own.
    pub fn deeper<Done>(&self, work: impl FnOnce(u32) -> Done) -> Done {
        let level = self.level.get() + 1;
        self.level.set(level);
        let done = work(level);
        self.level.set(level - 1);
        done
    }
}

struct Extension<'a> {
    budget: &'a Budget,
    level: u32,
    source: &'a Sum,
    total: SumBuilder<'a>,
}

impl Extension<'_> {
    fn map_block(&mut self, shape: &[Factor], rows: &[SumRow], map: Map) -> Halting<()> {
        let mut pending = vec![Cow::Borrowed(rows)];
        while let Some(rows) = pending.pop() {
            let Some(tensor) = self.wired(shape, &rows) else { continue };
            self.budget.proceed()?;
            match deep(|| map(&tensor)).and_then(|image| self.add_image(&image, &rows)) {
                Err(Halt::Reads(wire)) if wire.level == self.level => {
                    let is_set = |row: &&SumRow| self.source.bits(row).has(wire.place as usize);
                    let (set, clear) = rows.iter().partition(is_set);
                    pending.extend([Cow::Owned(set), Cow::Owned(clear)]);
                }
                done => done?,
            }
        }
        Ok(())
    }

    /// One tensor for all the rows: their kets where they agree, and wires elsewhere.
    fn wired(&self, shape: &[Factor], rows: &[SumRow]) -> Option<Tensor> {
        let first = self.source.bits(rows.first()?);
        let mut tensor = unpack(shape, first);
        for (index, factors) in tensor.chunks_mut(WORD).enumerate() {
            let words = rows.iter().map(|row| self.source.bits(row).word(index));
            let varying = words.fold(0, |varying, word| varying | (word ^ first.word(index)));
            for (place, factor) in (index * WORD..).zip(factors) {
                if let Some(basis_id) = factor.basis_id().filter(|_| varying & bit(place) != 0) {
                    *factor =
                        Factor::Wire(Wire { level: self.level, place: place as u32, basis_id });
                }
            }
        }
        Some(tensor)
    }

    /// Adds the image once for each row, with that row's kets on its wires.
    fn add_image(&mut self, image: &[Factor], rows: &[SumRow]) -> Halting<()> {
        let [Factor::Sum(sum)] = image else {
            let (shape, word, tail) = pack(image);
            let wiring = Wiring::of(&shape, self.level)?;
            return self.add_summand(&wiring, Bits(word, &tail), &Coefficient::ONE, rows);
        };
        // Any of the wirings may ask for a split, so all are made before a row is added.
        let wirings = sum.blocks.keys().map(|shape| Wiring::of(shape, self.level));
        let wirings = wirings.collect::<Halting<Vec<Wiring>>>()?;
        for (wiring, summands) in wirings.iter().zip(sum.blocks.values()) {
            for summand in summands {
                self.add_summand(wiring, sum.bits(summand), sum.coefficient(summand), rows)?;
            }
        }
        Ok(())
    }

    fn add_summand(
        &mut self,
        wiring: &Wiring,
        fixed: Bits,
        scale: &Coefficient,
        rows: &[SumRow],
    ) -> Halting<()> {
        self.budget.advance(rows.len() as u64);
        // Each product is computed once, unless the table of them would be longer than the rows.
        let (source, palette) = (self.source, &self.source.palette);
        let mut words = vec![0; wiring.shape.len().div_ceil(WORD).max(1)];
        let mut products = vec![None; palette.len().min(rows.len())];
        self.total.extend(&wiring.shape, |added, weights, tails| {
            added.reserve(rows.len());
            for row in rows {
                let own = row.weight as usize;
                let mut product = || weights.intern(scale.product(&palette[own], self.budget)?);
                let weight = match products.get_mut(own) {
                    Some(Some(known)) => *known,
                    Some(unknown) => *unknown.insert(product()?),
                    None => product()?,
                };
                wiring.carry(source.bits(row), fixed, &mut words);
                added.push(SumRow { word: words[0], tail: tails.push(&words[1..]), weight });
            }
            Ok(())
        })
    }
}

/// Where the wires of one level lead in a shape.
struct Wiring {
    /// The shape with a ket in place of each wire.
    shape: Tensor,
    /// For each word left, word reached and distance to the right, the bits that move so.
    moves: Vec<([u32; 3], u64)>,
}

impl Wiring {
    /// A wire that ends inside a superposed factor, has to be read.
    fn of(shape: &[Factor], level: u32) -> Halting<Wiring> {
        let mut wiring = Wiring { shape: shape.to_vec(), moves: Vec::new() };
        for (place, factor) in wiring.shape.iter_mut().enumerate() {
            let Some(wire) = factor.innermost_wire().filter(|wire| wire.level == level) else {
                continue;
            };
            if factor.as_sum().is_some() {
                return Err(Halt::Reads(wire));
            }
            *factor = Factor::Ket(KetId { basis_id: wire.basis_id, bit: false });
            let (from, to) = (wire.place, place as u32);
            let route = [from / u64::BITS, to / u64::BITS, to.wrapping_sub(from) % u64::BITS];
            match wiring.moves.iter_mut().find(|(own, _)| *own == route) {
                Some((_, bits)) => *bits |= bit(from as usize),
                None => wiring.moves.push((route, bit(from as usize))),
            }
        }
        Ok(wiring)
    }

    /// Writes the fixed bits, and those that the wires bring from a row.
    #[inline]
    fn carry(&self, row: Bits, fixed: Bits, words: &mut [u64]) {
        words.iter_mut().enumerate().for_each(|(index, word)| *word = fixed.word(index));
        for &([from, to, distance], bits) in &self.moves {
            words[to as usize] |= (row.word(from as usize) & bits).rotate_right(distance);
        }
    }
}
