//! A sum or a tensor as a row of operands, for a pattern to pick from.

use std::mem::discriminant;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::subterm::Subterm;
use crate::lang::term::{Kind, Term};

pub struct Operands<'t> {
    /// Every node, the whole first, and each before those within it.
    pub stretches: Vec<OperandRun<'t>>,
    /// The stretch of each operand alone, from left to right.
    pub singles: Vec<usize>,
    /// The stretches that each term is written as.
    by_term: FxHashMap<&'t Term, Vec<usize>>,
}

/// One operand, or several that are bracketed together.
pub struct OperandRun<'t> {
    pub place: Subterm<'t>,
    pub range: Range<usize>,
    /// Whether only unfolding a name shows it.
    pub is_hidden: bool,
}

impl<'t> Operands<'t> {
    /// Those of a sum or a tensor, through names and ascriptions.
    pub fn at(whole: &Subterm<'t>) -> Operands<'t> {
        let joint = discriminant(whole.term.bare().kind());
        let (mut stretches, mut singles) = (Vec::new(), Vec::new());
        let mut pending = vec![(whole.clone(), false)];
        while let Some((place, is_hidden)) = pending.pop() {
            let start = singles.len();
            let bare = place.clone().bare();
            if discriminant(bare.term.kind()) == joint {
                let is_name = matches!(place.term.unascribed().kind(), Kind::Defined(_));
                let halves = [0, 1].into_iter().zip(bare.term.children()).rev();
                pending
                    .extend(halves.map(|(at, half)| (bare.child(at, half), is_hidden || is_name)));
            } else {
                singles.push(stretches.len());
            }
            stretches.push(OperandRun { place, range: start..singles.len(), is_hidden });
        }
        // A stretch of n operands has 2n − 1 nodes, so its right half is found from its left.
        for node in (0..stretches.len()).rev() {
            if stretches[node].range.is_empty() {
                let right = node + 2 * stretches[node + 1].range.len();
                stretches[node].range.end = stretches[right].range.end;
            }
        }
        let mut by_term = FxHashMap::<_, Vec<_>>::default();
        for (node, stretch) in stretches.iter().enumerate() {
            by_term.entry(stretch.place.term).or_default().push(node);
        }
        Operands { stretches, singles, by_term }
    }

    pub fn equal_to(&self, term: &Term) -> &[usize] {
        self.by_term.get(term).map_or(&[], Vec::as_slice)
    }

    /// The fewest stretches that hold just those operands whose ranges pass the test.
    pub fn covering(&self, is_wanted: impl Fn(&Range<usize>) -> bool) -> Vec<&OperandRun<'t>> {
        let (mut cover, mut node) = (Vec::new(), 0);
        while let Some(stretch) = self.stretches.get(node) {
            if is_wanted(&stretch.range) {
                cover.push(stretch);
                node += 2 * stretch.range.len() - 1;
            } else {
                node += 1;
            }
        }
        cover
    }

    /// The fewest stretches that hold just these operands.
    pub fn within(&self, range: Range<usize>) -> Vec<&OperandRun<'t>> {
        self.covering(|own| range.start <= own.start && own.end <= range.end)
    }
}
