//! Sums, packed. Summands that differ only in which ket of a basis stands at each place share one
//! shape, and each is then a word and a weight.

use std::cell::OnceCell;
use std::hash::{Hash, Hasher};

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHasher};

use super::factor::{Factor, Tensor, Wire};
use super::kets::Qubit;
use crate::reduce::eval::coefficient::Coefficient;

/// How many factors, from the first, have their bit in the word. Later kets stand in the shape.
pub const PACKED: usize = u64::BITS as usize;

/// One summand. The first factor has the highest bit, so words sort as their kets read.
#[derive(Clone, Copy, Debug)]
#[repr(C, packed(4))]
pub struct Row<Weight: Copy = u32> {
    pub word: u64,
    pub weight: Weight,
}

/// The rows of each shape. A shape is a summand with the bit of every packed ket cleared.
pub type Blocks<Weight = u32> = IndexMap<Tensor, Vec<Row<Weight>>, FxBuildHasher>;

#[derive(Debug)]
pub struct Sum {
    /// None is empty, and the rows of each rise strictly.
    pub blocks: Blocks,
    /// The coefficients that the rows point to. None is zero.
    pub palette: Vec<Coefficient>,
    pub count: usize,
    pub width: Option<usize>,
    pub innermost_wire: Option<Wire>,
    /// Its hash, once that has been asked for.
    pub fingerprint: OnceCell<u64>,
}

/// The bit of a place in the word; none beyond it.
pub fn bit(place: usize) -> u64 {
    if place < PACKED { 1 << (PACKED - 1 - place) } else { 0 }
}

/// The shape and the word of a tensor.
pub fn pack(tensor: &[Factor]) -> (Tensor, u64) {
    let (mut shape, mut word) = (tensor.to_vec(), 0);
    for (place, factor) in shape.iter_mut().enumerate().take(PACKED) {
        if let Factor::Ket(qubit) = factor
            && std::mem::take(&mut qubit.bit)
        {
            word |= bit(place);
        }
    }
    (shape, word)
}

pub fn unpack(shape: &[Factor], word: u64) -> Tensor {
    let factor = |(place, factor): (usize, &Factor)| match factor {
        Factor::Ket(qubit) if word & bit(place) != 0 => Factor::Ket(Qubit { bit: true, ..*qubit }),
        _ => factor.clone(),
    };
    shape.iter().enumerate().map(factor).collect()
}

/// What sorts tensors as their kets read.
pub fn reading_order(tensor: &[Factor]) -> Vec<Option<Qubit>> {
    tensor.iter().map(|factor| factor.read().ok()).collect()
}

impl Sum {
    pub fn coefficient(&self, row: &Row) -> &Coefficient {
        &self.palette[row.weight as usize]
    }

    /// Every summand, block by block, still packed.
    pub fn rows(&self) -> impl Iterator<Item = (&Tensor, &Row)> {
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
            summands.extend(rows.map(|row| (unpack(shape, row.word), self.coefficient(row))));
        }
        if self.blocks.len() > 1 {
            summands.sort_by_cached_key(|(tensor, _)| reading_order(tensor));
            summands.truncate(at_most);
        }
        summands
    }

    /// The rows of the summands that begin with these kets.
    pub fn starting_with(&self, kets: &[Factor]) -> impl Iterator<Item = (&Tensor, &[Row])> {
        let (prefix, word) = pack(kets);
        let mask: u64 = (0..kets.len().min(PACKED)).map(bit).sum();
        let blocks = self.blocks.iter().filter(move |(shape, _)| shape.starts_with(&prefix));
        blocks.map(move |(shape, rows)| {
            let start = rows.partition_point(|row| row.word & mask < word);
            let end = rows.partition_point(|row| row.word & mask <= word);
            (shape, &rows[start..end])
        })
    }
}

impl PartialEq for Sum {
    fn eq(&self, other: &Self) -> bool {
        // Each coefficient is compared again only when it meets a new partner.
        let mut partners = vec![None; self.palette.len()];
        let mut same_row = |(own, others): (&Row, &Row)| {
            let partner = partners[own.weight as usize].replace(others.weight);
            ({ own.word } == { others.word })
                && (partner == Some(others.weight)
                    || self.coefficient(own).matches(other.coefficient(others)))
        };
        self.count == other.count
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
            let block = |(shape, rows): (&Tensor, &Vec<Row>)| {
                let mut hasher = FxHasher::default();
                shape.hash(&mut hasher);
                rows.iter()
                    .for_each(|row| (row.word, palette[row.weight as usize]).hash(&mut hasher));
                hasher.finish()
            };
            // The order of the blocks must not count.
            self.blocks.iter().map(block).fold(0, u64::wrapping_add)
        }));
    }
}
