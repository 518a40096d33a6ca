//! The calls that are under way at each step of a reduction.
//!
//! A call begins with the first step that unfolds its name or distributes it over an argument. It
//! lasts for as long as the steps stay in the place where it stood.

use super::Callee;
use crate::lang::term::{Kind, Path, Term};

#[derive(Clone, Debug)]
pub struct Call {
    pub callee: Callee,
    /// The number of calls that began before it.
    pub number: usize,
    /// The name with its arguments, and the scalars around them.
    site: Path,
    /// Whether it began by distributing, so that its name turns up again in each summand.
    is_distributed: bool,
}

#[derive(Clone, Default)]
pub struct CallStack {
    calls: Vec<Call>,
    begun: usize,
}

impl CallStack {
    /// The outermost first.
    pub fn calls(&self) -> &[Call] {
        &self.calls
    }

    /// Moves on to the calls that the step at this redex belongs to, and says whether it starts
    /// the last of them.
    pub fn step(&mut self, term: &Term, redex: &[Path]) -> bool {
        let path = changed(term, redex);
        while self.calls.pop_if(|call| !path.starts_with(&call.site)).is_some() {}
        let way = way_down(term, path);
        let Some(callee) = Callee::at_head_of(way[path.len()]) else { return false };
        let floor = self.calls.last().map_or(0, |outer| outer.site.len());
        let climb = |from: usize, passes: fn(&Kind) -> bool| {
            let stays = |depth: &usize| path[*depth] != 0 || !passes(way[*depth].kind());
            (floor..from).rev().find(stays).map_or(floor, |depth| depth + 1)
        };
        let spine = climb(path.len(), |kind| matches!(kind, Kind::Apply(..) | Kind::Ascribed(..)));
        let is_linear = |above: &&Term| {
            matches!(above.kind(), Kind::Sum(..) | Kind::Scale(..) | Kind::Ascribed(..))
        };
        let goes_on = self.calls.last().is_some_and(|outer| {
            outer.is_distributed
                && outer.callee == callee
                && way[floor..spine].iter().all(is_linear)
        });
        if !goes_on {
            let site = path[..climb(spine, |kind| matches!(kind, Kind::Scale(..)))].to_vec();
            let is_distributed = Callee::of(way[path.len()]).is_none();
            self.calls.push(Call { callee, number: self.begun, site, is_distributed });
            self.begun += 1;
        }
        !goes_on
    }
}

/// The way to the subterm outside which a step changes nothing.
pub fn changed<'p>(term: &Term, redex: &'p [Path]) -> &'p [u8] {
    let [first, second] = redex else { return redex.first().map_or(&[], Vec::as_slice) };
    let fork = first.iter().zip(second).take_while(|(one, other)| one == other).count();
    // Joining two summands drops the ascriptions between them and the top of their sum.
    let way = way_down(term, &first[..fork]);
    let is_ascribed = |depth: &usize| matches!(way[*depth].kind(), Kind::Ascribed(..));
    let in_sum = |depth: &usize| is_ascribed(depth) || matches!(way[*depth].kind(), Kind::Sum(..));
    &first[..(0..fork).rev().take_while(in_sum).filter(is_ascribed).last().unwrap_or(fork)]
}

/// The term, and the subterm after each turn of the path.
pub fn way_down<'t>(term: &'t Term, path: &[u8]) -> Vec<&'t Term> {
    let below = path.iter().scan(term, |term, turn| {
        *term = term.at(&[*turn]).unwrap_or(term);
        Some(*term)
    });
    std::iter::once(term).chain(below).collect()
}
