//! Many matrices in one pass over an array, a tile at a time.
//!
//! A tile is all the cells that agree outside the low bits of their index and a few chosen high
//! ones. It fits a core's cache, matrices on those bits never leave it, and each core has its own.

use std::collections::VecDeque;

use super::cell::ArrayCell;
use super::sweep::{IndexMatrix, Sweep};
use crate::base::limit::{Budget, Stop};
use crate::base::threads::Threads;

const LOW_BITS: usize = 8;
const TILE_BITS: usize = 14;
/// So many waiting operators are looked through for those that fit a pass.
const LOOKAHEAD: usize = 128;

/// An array of zeros. The system supplies memory when it is first written, so every core writes some.
pub fn zeros<Item: ArrayCell>(length: usize, threads: Threads) -> Vec<Item> {
    let mut cells = vec![Item::default(); length];
    if length >> TILE_BITS > 1 {
        threads.each(cells.chunks_mut(threads.share(length)), |part| part.fill(Item::default()));
    }
    cells
}

pub struct Pass<Item: ArrayCell> {
    /// The high bits that a tile holds.
    high: usize,
    low_bits: usize,
    sweeps: Vec<Sweep<Item>>,
}

impl<Item: ArrayCell> Pass<Item> {
    /// Takes the first operator, and the later ones that fit a tile and `growth` and that no
    /// operator left waiting must precede.
    pub fn take(
        waiting: &mut VecDeque<IndexMatrix<Item::Entry>>,
        size: usize,
        mut growth: usize,
    ) -> Self {
        let low_bits = if size <= TILE_BITS { size } else { LOW_BITS };
        let (mut high, mut blocked, mut taken, mut left) = (0_usize, 0, Vec::new(), Vec::new());
        for operator in waiting.drain(..LOOKAHEAD.min(waiting.len())) {
            let bits: usize = operator.bits.iter().map(|bit| 1 << bit).sum();
            let wider = high | bits >> low_bits << low_bits;
            let fits = wider == high || wider.count_ones() as usize <= TILE_BITS - LOW_BITS;
            if taken.is_empty() || fits && bits & blocked == 0 && operator.growth <= growth {
                (high, growth) = (wider, growth.saturating_sub(operator.growth));
                taken.push(operator);
            } else {
                blocked |= bits;
                left.push(operator);
            }
        }
        left.into_iter().rev().for_each(|operator| waiting.push_front(operator));
        for bit in low_bits..size {
            high |= usize::from((high.count_ones() as usize) < TILE_BITS - LOW_BITS) << bit;
        }
        let moved =
            |bit: usize| bit.min(low_bits) + (high & ((1 << bit) - 1)).count_ones() as usize;
        let sweeps =
            taken.iter().map(|operator| Sweep::new(operator, moved(size), moved)).collect();
        Pass { high, low_bits, sweeps }
    }

    /// Runs `before` on each tile, then the matrices, and gives what `after` finds in each.
    pub fn run<Found: Send>(
        &self,
        cells: &mut [Item],
        budget: &Budget,
        before: impl Fn(&mut [Item]) + Sync,
        after: impl Fn(&[Item]) -> Found + Sync,
    ) -> Result<Vec<Found>, Stop> {
        let work = |tile: &mut [Item]| {
            before(tile);
            for sweep in self.sweeps.iter().take_while(|_| budget.proceed().is_ok()) {
                sweep.apply(tile);
            }
            budget.advance((tile.len() * self.sweeps.len()) as u64);
            after(tile)
        };
        if self.high == 0 {
            let found = work(cells);
            return budget.proceed().map(|()| vec![found]);
        }
        let length = 1 << self.low_bits;
        let mut chunks: Vec<(usize, &mut [Item])> = cells.chunks_mut(length).enumerate().collect();
        chunks.sort_by_key(|(index, _)| (index << self.low_bits) & !self.high);
        let in_tile = 1 << self.high.count_ones();
        let share = budget.threads.share(chunks.len() / in_tile) * in_tile;
        let mut found: Vec<Vec<Found>> = chunks.chunks(share).map(|_| Vec::new()).collect();
        budget.threads.each(chunks.chunks_mut(share).zip(&mut found), |(chunks, found)| {
            let mut tile = Vec::with_capacity(in_tile * length);
            for chunks in chunks.chunks_mut(in_tile) {
                tile.clear();
                chunks.iter().for_each(|(_, chunk)| tile.extend_from_slice(chunk));
                found.push(work(&mut tile));
                let done = chunks.iter_mut().zip(tile.chunks(length));
                done.for_each(|((_, chunk), own)| chunk.clone_from_slice(own));
            }
        });
        budget.proceed().map(|()| found.into_iter().flatten().collect())
    }
}
