//! Bringing the summands of a superposition in step.
//!
//! The default strategy takes one summand through a whole circuit before it starts on the next.
//! Steps in different summands commute, so the same steps can be taken gate by gate instead. Each is
//! still a step of its rule, each measurement keeps its outcome, and the result is the same term.

use std::collections::VecDeque;
use std::mem::discriminant;

use super::calls::{Call, CallStack, changed, way_down};
use super::{Callee, Move, Trace, measures};
use crate::base::limit::{Budget, Stop};
use crate::base::stack::deep;
use crate::lang::rule::DEF;
use crate::lang::term::{Kind, Term};

pub enum TracePiece {
    Move {
        /// Among the moves of the trace.
        position: usize,
        /// Whether it only rearranges a sum or its scalars.
        tidies: bool,
        summand: Summand,
    },
    Call {
        call: Call,
        pieces: Vec<TracePiece>,
        summand: Summand,
    },
}

/// The way down to the smallest summand that holds a piece. The whole term has the empty way.
#[derive(Clone, Default, PartialEq)]
pub struct Summand(Vec<PathStep>);

#[derive(Clone, Copy, PartialEq)]
struct PathStep {
    position: u8,
    is_in_sum: bool,
}

impl Summand {
    fn along(steps: impl Iterator<Item = PathStep>) -> Summand {
        let mut steps: Vec<PathStep> = steps.collect();
        while steps.pop_if(|step| !step.is_in_sum).is_some() {}
        Summand(steps)
    }

    fn around(&self, other: &Summand) -> Summand {
        let shared = self.0.iter().zip(&other.0).take_while(|(one, other)| one == other);
        Summand::along(shared.map(|(step, _)| *step))
    }

    fn is_beside(&self, other: &Summand) -> bool {
        let fork = self.0.iter().zip(&other.0).find(|(one, other)| one != other);
        fork.is_some_and(|(one, other)| one.is_in_sum && other.is_in_sum)
    }
}

impl TracePiece {
    fn summand(&self) -> &Summand {
        let (TracePiece::Move { summand, .. } | TracePiece::Call { summand, .. }) = self;
        summand
    }

    fn call(&self) -> Option<&Call> {
        if let TracePiece::Call { call, .. } = self { Some(call) } else { None }
    }
}

/// The moves, nested in their calls. A measurement stands outside them all, and cuts them in two.
pub fn pieces(trace: &Trace, may_reorder: bool) -> Vec<TracePiece> {
    let (mut top, mut stack) = (Vec::new(), CallStack::default());
    for (position, made) in trace.moves.iter().enumerate() {
        let before = trace.before(position);
        stack.step(before, &made.redex);
        let own = if may_reorder { summand(before, made) } else { Summand::default() };
        let mut level = &mut top;
        for call in stack.calls().iter().filter(|_| !measures(before, &made.redex)) {
            if level.last().and_then(TracePiece::call).is_none_or(|last| last.number != call.number)
            {
                let (call, summand) = (call.clone(), own.clone());
                level.push(TracePiece::Call { call, pieces: Vec::new(), summand });
            }
            let Some(TracePiece::Call { pieces, summand, .. }) = level.last_mut() else {
                unreachable!("a call was just pushed")
            };
            *summand = summand.around(&own);
            level = pieces;
        }
        let redex = before.at(changed(before, &made.redex)).map(Term::unascribed);
        let tidies = redex.is_some_and(|it| matches!(it.kind(), Kind::Sum(..) | Kind::Scale(..)));
        level.push(TracePiece::Move { position, tidies, summand: own });
    }
    without_constants(top, trace)
}

/// To unfold the name of a value is no call.
fn without_constants(pieces: Vec<TracePiece>, trace: &Trace) -> Vec<TracePiece> {
    let plain = |piece| match piece {
        TracePiece::Call { call, mut pieces, summand } => match pieces[..] {
            [TracePiece::Move { position, .. }] if trace.moves[position].rule == DEF => {
                pieces.remove(0)
            }
            _ => TracePiece::Call {
                call,
                pieces: deep(|| without_constants(pieces, trace)),
                summand,
            },
        },
        single => single,
    };
    pieces.into_iter().map(plain).collect()
}

/// A move that changes the type, or that typing has given an ascription elsewhere, keeps its place.
fn summand(before: &Term, made: &Move) -> Summand {
    let path = changed(before, &made.redex);
    let is_local = (made.term.at(path))
        .is_some_and(|reduct| has_same_shape(&before.replaced(path, reduct), &made.term));
    if !is_local || made.chain.as_ref().is_some_and(|chain| !chain.links.is_empty()) {
        return Summand::default();
    }
    Summand::along(path.iter().zip(way_down(before, path)).map(|(position, above)| PathStep {
        position: *position,
        is_in_sum: matches!(above.kind(), Kind::Sum(..)),
    }))
}

/// Whether the same paths lead through two equal terms.
fn has_same_shape(one: &Term, other: &Term) -> bool {
    let mut children = one.children().into_iter().zip(other.children());
    one.identity() == other.identity()
        || discriminant(one.kind()) == discriminant(other.kind())
            && deep(|| children.all(|(one, other)| has_same_shape(one, other)))
}

/// The same pieces, with the calls of one gate in different summands made one. Each call takes
/// over the tidying that follows it.
pub fn in_step(pieces: Vec<TracePiece>, budget: &Budget) -> Result<Vec<TracePiece>, Stop> {
    let (mut pending, mut ordered) = (VecDeque::from(pieces), Vec::new());
    loop {
        budget.proceed()?;
        ordered.extend(take_ready(&mut pending, |piece| piece.call().is_none()));
        let Some(call) = pending.front().and_then(TracePiece::call).cloned() else {
            return Ok(ordered);
        };
        let is_same =
            |piece: &TracePiece| piece.call().is_some_and(|own| own.callee == call.callee);
        let mut inner = Vec::new();
        for piece in take_ready(&mut pending, is_same) {
            if let TracePiece::Call { pieces, .. } = piece {
                inner.extend(pieces);
            }
        }
        inner.extend(take_ready(&mut pending, |it| {
            matches!(it, TracePiece::Move { tidies: true, .. })
        }));
        let pieces = deep(|| in_step(inner, budget))?;
        ordered.push(TracePiece::Call { call, pieces, summand: Summand::default() });
    }
}

/// Takes out the wanted pieces that wait for no other, and no more than one call from a summand.
fn take_ready(
    pending: &mut VecDeque<TracePiece>,
    is_wanted: impl Fn(&TracePiece) -> bool,
) -> Vec<TracePiece> {
    let (mut ready, mut passed, mut busy) = (Vec::new(), Vec::new(), Vec::<Summand>::new());
    while busy.last().is_none_or(|summand| !summand.0.is_empty())
        && let Some(piece) = pending.pop_front()
    {
        let summand = piece.summand();
        let is_ready = is_wanted(&piece) && busy.iter().rev().all(|it| it.is_beside(summand));
        if (!is_ready || piece.call().is_some()) && busy.last() != Some(summand) {
            busy.push(summand.clone());
        }
        if is_ready { &mut ready } else { &mut passed }.push(piece);
    }
    passed.into_iter().rev().for_each(|piece| pending.push_front(piece));
    ready
}

/// What is called, where all the calls among the pieces are parts of one.
pub fn only_call(pieces: &[TracePiece]) -> Option<Callee> {
    let mut calls = pieces.iter().filter_map(TracePiece::call);
    let first = calls.next()?;
    calls.all(|call| call.number == first.number).then(|| first.callee.clone())
}

/// The moves at these positions, each with the term that it arrives at in this order.
pub fn replayed(trace: &Trace, positions: &[usize]) -> Vec<Move> {
    let (mut term, mut furthest) = (trace.start.clone(), 0);
    let replay = |(done, &position): (usize, &usize)| {
        let made = &trace.moves[position];
        let path = changed(trace.before(position), &made.redex);
        furthest = position.max(furthest);
        term = match made.term.at(path) {
            Some(reduct) if furthest > done => term.replaced(path, reduct),
            // Just the moves of the original order have been made.
            _ => trace.before(done + 1).clone(),
        };
        Move { term: term.clone(), ..made.clone() }
    };
    positions.iter().enumerate().map(replay).collect()
}
