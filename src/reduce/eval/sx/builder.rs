//! Adding up values: all the vector-space rules at once.

use std::cell::OnceCell;
use std::rc::Rc;

use super::Halting;
use super::factor::{Factor, Tensor, is_error, width};
use super::sum::{Blocks, Sum, SumRow, Tail, pack};
use super::weights::{Weight, Weights};
use crate::base::limit::{Budget, Limit};
use crate::reduce::eval::coefficient::Coefficient;

/// Shorter blocks are sorted on one core.
const WORTH_SHARING: usize = 1 << 16;

/// The tails of a sum under way, by number. One tail may have several numbers until they are sorted.
pub struct Tails {
    all: Vec<Tail>,
    words: usize,
}

impl Tails {
    pub fn push(&mut self, words: &[u64]) -> u32 {
        let Some(last) = words.iter().rposition(|word| *word != 0) else { return 0 };
        if self.all.last().is_none_or(|newest| newest[..] != words[..=last]) {
            self.words += last + 1;
            self.all.push(Tail::from_slice(&words[..=last]));
        }
        self.all.len() as u32 - 1
    }

    /// Keeps those that the rows use, once each and in rising order, and numbers the rows to match.
    fn sort(&mut self, blocks: &mut Blocks<Weight>) {
        if self.all.len() == 1 {
            return;
        }
        let mut numbers = vec![0; self.all.len()];
        blocks.values().flatten().for_each(|row| numbers[row.tail as usize] = 1);
        let mut used: Vec<usize> = (1..self.all.len()).filter(|old| numbers[*old] == 1).collect();
        used.sort_by_key(|old| &self.all[*old][..]);
        let before = std::mem::replace(self, Tails::new()).all;
        numbers[0] = 0;
        used.into_iter().for_each(|old| numbers[old] = self.push(&before[old]));
        blocks.values_mut().flatten().for_each(|row| row.tail = numbers[row.tail as usize]);
    }

    fn new() -> Tails {
        Tails { all: vec![Tail::new()], words: 0 }
    }
}

/// A sum under way. Rows are appended as they come, and equal ones are merged by sorting: they
/// come in a few long sorted runs, which a merge sort joins in linear time.
pub struct SumBuilder<'a> {
    budget: &'a Budget,
    weights: Weights<'a>,
    tails: Tails,
    blocks: Blocks<Weight>,
    rows: usize,
    /// The factors in all the shapes.
    factors: usize,
    has_error: bool,
}

impl SumBuilder<'_> {
    pub fn new(budget: &Budget) -> SumBuilder<'_> {
        let (weights, blocks, tails) = (Weights::new(budget), Blocks::default(), Tails::new());
        SumBuilder { budget, tails, weights, blocks, rows: 0, factors: 0, has_error: false }
    }

    pub fn add(&mut self, scale: &Coefficient, value: &[Factor]) -> Halting<()> {
        let [Factor::Sum(sum)] = value else {
            self.has_error |= is_error(value);
            let (shape, word, tail) = pack(value);
            return self.extend(&shape, |rows, weights, tails| {
                let (tail, weight) = (tails.push(&tail), weights.intern(scale.clone())?);
                rows.push(SumRow { word, tail, weight });
                Ok(())
            });
        };
        let budget = self.budget;
        self.add_mapped(sum, |own| Ok(scale.product(own, budget)?))
    }

    /// Adds a sum with the image of each coefficient in its place.
    pub fn add_mapped(
        &mut self,
        sum: &Sum,
        image: impl Fn(&Coefficient) -> Halting<Coefficient>,
    ) -> Halting<()> {
        let palette = sum.palette.iter().map(|own| Ok(self.weights.intern(image(own)?)?));
        let palette = palette.collect::<Halting<Vec<Weight>>>()?;
        let tails: Vec<u32> = sum.tails.iter().map(|tail| self.tails.push(tail)).collect();
        let mapped = |row: &SumRow| SumRow {
            word: row.word,
            tail: tails[row.tail as usize],
            weight: palette[row.weight as usize],
        };
        sum.blocks.iter().try_for_each(|(shape, added)| {
            self.extend(shape, |rows, _, _| {
                rows.extend(added.iter().map(mapped));
                Ok(())
            })
        })
    }

    /// Lets `append` add rows of one shape.
    pub fn extend(
        &mut self,
        shape: &[Factor],
        append: impl FnOnce(&mut Vec<SumRow<Weight>>, &mut Weights, &mut Tails) -> Halting<()>,
    ) -> Halting<()> {
        let index = self.blocks.get_index_of(shape).unwrap_or_else(|| {
            self.factors += shape.len();
            self.blocks.insert_full(shape.to_vec(), Vec::new()).0
        });
        let rows = &mut self.blocks[index];
        let before = rows.len();
        append(rows, &mut self.weights, &mut self.tails)?;
        self.rows += rows.len() - before;
        let limits = &self.budget.limits;
        if self.rows as u64 / 2 > limits.get(Limit::Summands)
            || self.size() / 2 > limits.get(Limit::Size)
        {
            self.merge()?;
        }
        Ok(self.budget.proceed()?)
    }

    fn size(&self) -> u64 {
        (self.factors + self.tails.words) as u64
    }

    fn merge(&mut self) -> Halting<()> {
        self.tails.sort(&mut self.blocks);
        self.budget.allow(Limit::Size, self.size())?;
        for rows in self.blocks.values_mut() {
            if rows.len() >= WORTH_SHARING {
                let threads = self.budget.threads;
                let share = rows.len().div_ceil((threads.count)());
                threads.each(rows.chunks_mut(share), |part| part.sort_by_key(SumRow::key));
            }
            // A stable sort only merges the parts that are in order already.
            rows.sort_by_key(SumRow::key);
            merge_neighbours(rows, &mut self.weights)?;
        }
        self.blocks.retain(|_, rows| !rows.is_empty());
        let before = std::mem::replace(&mut self.rows, self.blocks.values().map(Vec::len).sum());
        if self.rows < before {
            self.tails.sort(&mut self.blocks);
        }
        Ok(self.budget.allow(Limit::Summands, self.rows as u64)?)
    }

    /// The normal form.
    pub fn finish(self) -> Halting<Tensor> {
        if self.has_error {
            return Ok(vec![Factor::Error]);
        }
        let sum = self.into_sum()?;
        let is_alone = sum.count == 1 && sum.palette == [Coefficient::ONE];
        let alone = is_alone.then(|| sum.summands().next()).flatten().map(|(tensor, _)| tensor);
        Ok(alone.unwrap_or_else(|| vec![Factor::Sum(Rc::new(sum))]))
    }

    /// A value as a sum, even where it is one summand of weight 1.
    pub fn sum_of(value: Tensor, budget: &Budget) -> Halting<Rc<Sum>> {
        if let [Factor::Sum(sum)] = value.as_slice() {
            return Ok(sum.clone());
        }
        let mut total = SumBuilder::new(budget);
        total.add(&Coefficient::ONE, &value)?;
        total.into_sum().map(Rc::new)
    }

    pub fn into_sum(mut self) -> Halting<Sum> {
        self.merge()?;
        let (mut palette, mut places) = (Vec::new(), vec![None; self.weights.count()]);
        let mut kept = |SumRow { word, tail, weight }: SumRow<Weight>| {
            let weight = *places[weight.index()].get_or_insert_with(|| {
                palette.push(self.weights[weight].clone());
                palette.len() as u32 - 1
            });
            SumRow { word, tail, weight }
        };
        let blocks: Blocks = (self.blocks.into_iter())
            .map(|(shape, rows)| (shape, rows.into_iter().map(&mut kept).collect()))
            .collect();
        let width = blocks.keys().find_map(|shape| width(shape));
        let innermost_wire = blocks.keys().flatten().filter_map(Factor::innermost_wire).max();
        let (tails, count, fingerprint) = (self.tails.all, self.rows, OnceCell::new());
        Ok(Sum { blocks, palette, tails, count, width, innermost_wire, fingerprint })
    }
}

/// Adds up the sorted rows of each word, and drops those that cancel.
fn merge_neighbours(rows: &mut Vec<SumRow<Weight>>, weights: &mut Weights) -> Halting<()> {
    let (mut kept, mut next) = (0, 0);
    while let Some(rest @ [first, ..]) = rows.get(next..) {
        let (word, tail) = first.key();
        let alike = &rest[..rest.iter().take_while(|row| row.key() == (word, tail)).count()];
        let weight = match alike {
            [only] => only.weight,
            [left, right] => weights.sum(left.weight, right.weight)?,
            _ => weights.total(alike.iter().map(|row| row.weight))?,
        };
        next += alike.len();
        rows[kept] = SumRow { word, tail, weight };
        kept += usize::from(weight != Weight::ZERO);
    }
    rows.truncate(kept);
    rows.shrink_to_fit();
    Ok(())
}
