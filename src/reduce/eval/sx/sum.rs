//! Sums, packed. Summands that differ only in which ket of a basis stands at each place share one
//! shape, and each is then its bits and a weight.

use std::cell::OnceCell;
use std::hash::{Hash, Hasher};

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHasher};
use smallvec::SmallVec;

use super::factor::{Factor, Tensor, Wire};
use super::kets::KetId;
use crate::reduce::eval::coefficient::Coefficient;

/// The places whose bits are in one word.
pub const WORD: usize = u64::BITS as usize;

/// The words after the first, without the zeros at their end.
pub type Tail = SmallVec<[u64; 2]>;

/// One summand. The first factor has the highest bit, so words sort as their kets read.
#[derive(Clone, Copy, Debug)]
pub struct SumRow<Weight = u32> {
    pub word: u64,
    /// The number of its tail. That of the empty one is 0.
    pub tail: u32,
    pub weight: Weight,
}

impl<Weight> SumRow<Weight> {
    /// What tells the rows of one shape apart.
    pub fn key(&self) -> (u64, u32) {
        (self.word, self.tail)
    }
}

/// The rows of each shape. A shape is a summand with the bit of every ket cleared.
pub type Blocks<Weight = u32> = IndexMap<Tensor, Vec<SumRow<Weight>>, FxBuildHasher>;

#[derive(Debug)]
pub struct Sum {
    /// None is empty, and the rows of each rise strictly.
    pub blocks: Blocks,
    /// The coefficients that the rows point to. None is zero.
    pub palette: Vec<Coefficient>,
    /// The tails that the rows point to, in rising order.
    pub tails: Vec<Tail>,
    pub count: usize,
    pub width: Option<usize>,
    pub innermost_wire: Option<Wire>,
    /// Its hash, once that has been asked for.
    pub fingerprint: OnceCell<u64>,
}

/// The bit of a place in its word.
pub fn bit(place: usize) -> u64 {
    1 << (WORD - 1 - place % WORD)
}

/// The bits of a tensor's kets.
#[derive(Clone, Copy)]
pub struct Bits<'a>(pub u64, pub &'a [u64]);

impl Bits<'_> {
    pub fn word(self, index: usize) -> u64 {
        index.checked_sub(1).map_or(self.0, |later| self.1.get(later).copied().unwrap_or(0))
    }

    pub fn has(self, place: usize) -> bool {
        self.word(place / WORD) & bit(place) != 0
    }
}

/// The shape, the first word and the tail of a tensor.
pub fn pack(tensor: &[Factor]) -> (Tensor, u64, Tail) {
    let (mut shape, mut word, mut tail) = (tensor.to_vec(), 0, Tail::new());
    for (place, factor) in shape.iter_mut().enumerate() {
        if let Factor::Ket(qubit) = factor
            && std::mem::take(&mut qubit.bit)
        {
            tail.resize(place / WORD, 0);
            *tail.last_mut().unwrap_or(&mut word) |= bit(place);
        }
    }
    (shape, word, tail)
}

pub fn unpack(shape: &[Factor], bits: Bits) -> Tensor {
    let factor = |(place, factor): (usize, &Factor)| match factor {
        Factor::Ket(qubit) if bits.has(place) => Factor::Ket(KetId { bit: true, ..*qubit }),
        _ => factor.clone(),
    };
    shape.iter().enumerate().map(factor).collect()
}

/// What sorts tensors as their kets read.
pub fn reading_order(tensor: &[Factor]) -> Vec<Option<KetId>> {
    tensor.iter().map(|factor| factor.read().ok()).collect()
}

impl Sum {
    pub fn coefficient(&self, row: &SumRow) -> &Coefficient {
        &self.palette[row.weight as usize]
    }

    pub fn bits(&self, row: &SumRow) -> Bits<'_> {
        Bits(row.word, &self.tails[row.tail as usize])
    }

    /// Every summand, block by block.
    pub fn summands(&self) -> impl Iterator<Item = (Tensor, &Coefficient)> {
        self.rows().map(|(shape, row)| (unpack(shape, self.bits(row)), self.coefficient(row)))
    }

    /// Every summand, block by block, still packed.
    pub fn rows(&self) -> impl Iterator<Item = (&Tensor, &SumRow)> {
        self.blocks.iter().flat_map(|(shape, rows)| rows.iter().map(move |row| (shape, row)))
    }

    /// How many rows point to each coefficient of the palette.
    pub fn uses(&self) -> Vec<usize> {
        let mut uses = vec![0; self.palette.len()];
        self.rows().for_each(|(_, row)| uses[row.weight as usize] += 1);
        uses
    }

    /// The first summands in reading order.
    pub fn leading(&self, at_most: usize) -> Vec<(Tensor, &Coefficient)> {
        let mut summands = Vec::new();
        for (shape, rows) in &self.blocks {
            let rows = rows.iter().take(at_most);
            summands.extend(rows.map(|row| (unpack(shape, self.bits(row)), self.coefficient(row))));
        }
        if self.blocks.len() > 1 {
            summands.sort_by_cached_key(|(tensor, _)| reading_order(tensor));
            summands.truncate(at_most);
        }
        summands
    }

    /// The rows of the summands that begin with these kets.
    pub fn starting_with(&self, kets: &[Factor]) -> impl Iterator<Item = (&Tensor, &[SumRow])> {
        let (prefix, word, tail) = pack(kets);
        let count = kets.len();
        let order = move |row: &SumRow| {
            let start = |bits: Bits, index: usize| {
                bits.word(index) >> (WORD * (index + 1)).saturating_sub(count)
            };
            let words = 0..count.div_ceil(WORD);
            let own = words.clone().map(|index| start(self.bits(row), index));
            own.cmp(words.map(|index| start(Bits(word, &tail), index)))
        };
        let blocks = self.blocks.iter().filter(move |(shape, _)| shape.starts_with(&prefix));
        blocks.map(move |(shape, rows)| {
            let start = rows.partition_point(|row| order(row).is_lt());
            let end = rows.partition_point(|row| order(row).is_le());
            (shape, &rows[start..end])
        })
    }
}

impl PartialEq for Sum {
    fn eq(&self, other: &Self) -> bool {
        // Each coefficient is compared again only when it meets a new partner.
        let mut partners = vec![None; self.palette.len()];
        let mut same_row = |(own, others): (&SumRow, &SumRow)| {
            let partner = partners[own.weight as usize].replace(others.weight);
            own.key() == others.key()
                && (partner == Some(others.weight)
                    || self.coefficient(own).matches(other.coefficient(others)))
        };
        self.count == other.count
            && self.tails == other.tails
            && self.blocks.iter().all(|(shape, own)| {
                other.blocks.get(shape).is_some_and(|others| {
                    own.len() == others.len() && own.iter().zip(others).all(&mut same_row)
                })
            })
    }
}

impl Eq for Sum {}

impl Hash for Sum {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(*self.fingerprint.get_or_init(|| {
            let palette: Vec<_> = self.palette.iter().map(Coefficient::rounded).collect();
            let block = |(shape, rows): (&Tensor, &Vec<SumRow>)| {
                let mut hasher = FxHasher::default();
                shape.hash(&mut hasher);
                rows.iter().for_each(|row| {
                    (self.bits(row).1, row.word, palette[row.weight as usize]).hash(&mut hasher)
                });
                hasher.finish()
            };
            // The order of the blocks must not count.
            self.blocks.iter().map(block).fold(0, u64::wrapping_add)
        }));
    }
}
