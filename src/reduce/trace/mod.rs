//! A finished reduction, and the stages in which a reader sees it.

mod callee;
mod calls;
mod order;

use std::ops::Range;

pub use callee::Callee;
pub use calls::CallStack;
use order::TracePiece;

use super::rewrite::{Reduct, Step};
use crate::base::limit::{Budget, Stop};
use crate::base::stack::deep;
use crate::kernel::{CheckedChain, CheckedType};
use crate::lang::rule::Rule;
use crate::lang::scalar::Scalar;
use crate::lang::term::{Kind, Name, Path, Prefix, Term};

/// A step with one outcome picked.
#[derive(Clone, Debug)]
pub struct Move {
    pub rule: Rule,
    /// The redex in the term before the move.
    pub redex: Vec<Path>,
    /// What a `def` step unfolds.
    pub unfolds: Option<Name>,
    pub term: Term,
    /// Only a measurement has one.
    pub probability: Option<Scalar>,
    /// The type after the move, where it is followed.
    pub ty: Option<CheckedType>,
    /// Where the type changed: the chain from the new one to the one before.
    pub chain: Option<CheckedChain>,
}

impl Move {
    pub fn new(step: &Step, outcome: &Reduct) -> Move {
        Move {
            rule: step.rule.clone(),
            redex: step.redex.clone(),
            unfolds: step.unfolds.clone(),
            term: outcome.term.clone(),
            probability: (step.outcomes.len() > 1).then(|| outcome.probability.clone()),
            ty: None,
            chain: None,
        }
    }

    /// The way to what it put in the place of its redex. Joined summands stand where the first stood.
    pub fn reduct(&self, before: &Term) -> Path {
        let around = calls::changed(before, &self.redex);
        let [first, second] = &self.redex[..] else { return around.to_vec() };
        // A join drops the ascriptions on its way, so the place would be a guess.
        let way = calls::way_down(before, first);
        if way[around.len()..first.len()].iter().any(|it| matches!(it.kind(), Kind::Ascribed(..))) {
            return around.to_vec();
        }
        // The `+` above the second has gone, and with it a turn of the way down if it lay on it.
        let mut path = first.clone();
        if second.len() == around.len() + 1 && path.len() > around.len() {
            path.remove(around.len());
        }
        path
    }
}

#[derive(Clone, Debug)]
pub struct Trace {
    pub start: Term,
    /// The type at the start, where the reader has asked for the type on every line.
    pub ty: Option<CheckedType>,
    /// Every step, whatever the granularity.
    pub moves: Vec<Move>,
    pub granularity: Granularity,
    /// One for each line that is shown. Between them they hold every move, in order.
    pub stages: Vec<Stage>,
}

/// How much of a reduction one stage holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Granularity {
    Rules,
    /// One rule, and the hidden ones that follow it.
    Hiding,
    Calls,
}

/// A run of moves that is shown as one.
#[derive(Clone, Debug)]
pub struct Stage {
    pub heading: Heading,
    /// What its rule unfolds, where that is `def`.
    pub unfolds: Option<Name>,
    /// Positions among the moves of the trace. It is never empty.
    pub moves: Range<usize>,
    /// What it opens into. A single rule opens into nothing.
    pub inner: Vec<Stage>,
}

#[derive(Clone, Debug)]
pub enum Heading {
    /// That rule, and then any that are hidden.
    Rule(Rule),
    Call(Callee),
    /// Steps between calls, with the call that they are in; or hidden steps at the start.
    Between(Option<Callee>),
}

impl Trace {
    pub fn new(start: Term, moves: Vec<Move>) -> Trace {
        let stages = (0..).zip(&moves).map(|(at, made)| Stage::single(at, made)).collect();
        Trace { start, ty: None, moves, granularity: Granularity::Rules, stages }
    }

    /// The term that the move at a position starts from; past the last, the result.
    pub fn before(&self, position: usize) -> &Term {
        position.checked_sub(1).map_or(&self.start, |previous| &self.moves[previous].term)
    }

    pub fn last(&self, stage: &Stage) -> &Move {
        &self.moves[stage.moves.end - 1]
    }

    pub fn calls(&self, name: &Name) -> bool {
        let mut stack = CallStack::default();
        self.moves.iter().enumerate().any(|(position, made)| {
            stack.step(self.before(position), &made.redex);
            stack.calls().last().is_some_and(|call| call.callee.name() == Some(name))
        })
    }

    /// Joins each hidden step to the stage before it.
    pub fn hiding(self, hidden: &[Rule]) -> Trace {
        let is_hidden = |stage: &Stage| hidden.contains(&self.last(stage).rule);
        if !self.stages.iter().any(is_hidden) {
            return self;
        }
        let joined = |run: &[Stage]| match run {
            [first, ..] if is_hidden(first) => Stage::over(Heading::Between(None), run.to_vec()),
            [first, _, ..] => Stage::over(first.heading.clone(), run.to_vec()),
            _ => run[0].clone(),
        };
        let stages = self.stages.chunk_by(|_, next| is_hidden(next)).map(joined).collect();
        Trace { granularity: Granularity::Hiding, stages, ..self }
    }

    /// One stage for each measurement, and one under this heading for the steps between two.
    pub fn summarised(self, heading: &Heading) -> Trace {
        let is_alone =
            |stage: &Stage| measures(self.before(stage.moves.start), &self.last(stage).redex);
        let joined = |run: &[Stage]| match run {
            [only] => only.clone(),
            _ => Stage::over(heading.clone(), run.to_vec()),
        };
        let runs = self.stages.chunk_by(|one, other| !is_alone(one) && !is_alone(other));
        Trace { stages: runs.map(joined).collect(), granularity: Granularity::Calls, ..self }
    }

    /// The way to the smallest part of the term after a stage that holds all that it changed. It
    /// is none where that is the whole term.
    pub fn changed(&self, stage: &Stage) -> Option<Path> {
        let way = |at: usize| calls::changed(self.before(at), &self.moves[at].redex);
        let (first, made) = (way(stage.moves.start), self.last(stage));
        let shared = |at| first.iter().zip(way(at)).take_while(|(one, other)| one == other).count();
        let mut path = match stage.moves.len() {
            1 => made.reduct(self.before(stage.moves.start)),
            _ => first[..stage.moves.clone().map(shared).min()?].to_vec(),
        };
        // Kets side by side are written as one.
        let is_register =
            |term: &Term| term.factors().iter().all(|it| matches!(it.kind(), Kind::Ket(_)));
        while let [up @ .., _] = &path[..]
            && made.term.at(up).is_some_and(is_register)
        {
            path.pop();
        }
        (!path.is_empty() && made.term.at(&path).is_some()).then_some(path)
    }

    /// One stage for each call, with these definitions opened. Steps in different summands change
    /// places, so that a gate acts on all of them before the next gate acts on any.
    pub fn by_calls(&self, opened: &[Name], budget: &Budget) -> Result<Trace, Stop> {
        self.grouped(order::pieces(self, true), opened, budget)
    }

    /// The same, with every step in its place.
    pub fn by_calls_as_taken(&self, budget: &Budget) -> Result<Trace, Stop> {
        self.grouped(order::pieces(self, false), &[], budget)
    }

    fn grouped(
        &self,
        pieces: Vec<TracePiece>,
        opened: &[Name],
        budget: &Budget,
    ) -> Result<Trace, Stop> {
        let pieces = order::in_step(pieces, budget)?;
        let whole = order::only_call(&pieces).filter(|callee| {
            let is_named = callee.name().is_some() && callee.places().is_empty();
            is_named && Callee::at_head_of(&self.start).as_ref() == Some(callee)
        });
        let mut positions = Vec::new();
        let mut stages = self.stages_of(pieces, None, &mut positions);
        if whole.is_some() && stages.iter().any(|stage| stage.inner.iter().any(Stage::is_call)) {
            stages = stages.into_iter().flat_map(Stage::contents).collect();
        }
        let stages = stages.into_iter().flat_map(|stage| stage.opening(opened)).collect();
        let moves = order::replayed(self, &positions);
        Ok(Trace {
            start: self.start.clone(),
            ty: self.ty.clone(),
            moves,
            granularity: Granularity::Calls,
            stages,
        })
    }

    /// The stages of some pieces. Their moves join `positions`, and are numbered as they do.
    fn stages_of(
        &self,
        pieces: Vec<TracePiece>,
        within: Option<&Callee>,
        positions: &mut Vec<usize>,
    ) -> Vec<Stage> {
        let (mut stages, mut between) = (Vec::new(), Vec::new());
        let gather = |stages: &mut Vec<Stage>, between: &mut Vec<Stage>| match between.len() {
            0 | 1 => stages.append(between),
            _ => stages.push(Stage::over(Heading::Between(within.cloned()), between.split_off(0))),
        };
        for piece in pieces {
            match piece {
                TracePiece::Move { position, .. } => {
                    let made = &self.moves[position];
                    let stage = Stage::single(positions.len(), made);
                    positions.push(position);
                    if measures(self.before(position), &made.redex) {
                        gather(&mut stages, &mut between);
                        stages.push(stage);
                    } else {
                        between.push(stage);
                    }
                }
                TracePiece::Call { call, pieces, .. } => {
                    gather(&mut stages, &mut between);
                    let mut inner = deep(|| self.stages_of(pieces, Some(&call.callee), positions));
                    if let [Stage { heading: Heading::Between(_), inner: rules, .. }] =
                        &mut inner[..]
                    {
                        inner = std::mem::take(rules);
                    }
                    stages.push(Stage::over(Heading::Call(call.callee), inner));
                }
            }
        }
        gather(&mut stages, &mut between);
        stages
    }
}

impl Stage {
    fn single(position: usize, made: &Move) -> Stage {
        let heading = Heading::Rule(made.rule.clone());
        Stage {
            heading,
            unfolds: made.unfolds.clone(),
            moves: position..position + 1,
            inner: Vec::new(),
        }
    }

    fn over(heading: Heading, inner: Vec<Stage>) -> Stage {
        let start = inner.first().map_or(0, |first| first.moves.start);
        let end = inner.last().map_or(0, |last| last.moves.end);
        let is_rule = matches!(heading, Heading::Rule(_));
        let unfolds = inner.first().filter(|_| is_rule).and_then(|first| first.unfolds.clone());
        Stage { heading, unfolds, moves: start..end, inner }
    }

    fn is_call(&self) -> bool {
        matches!(self.heading, Heading::Call(_))
    }

    /// The steps that it takes silently, where the granularity is that of hiding.
    pub fn hidden(&self) -> usize {
        self.moves.len() - usize::from(matches!(self.heading, Heading::Rule(_)))
    }

    fn contents(self) -> Vec<Stage> {
        if self.is_call() { self.inner } else { vec![self] }
    }

    /// The lines for it once these definitions are open, and so is every call around them.
    fn opening(self, names: &[Name]) -> Vec<Stage> {
        if !self.calls_any(names) {
            return vec![self];
        }
        deep(|| self.inner.into_iter().flat_map(|stage| stage.opening(names)).collect())
    }

    fn calls_any(&self, names: &[Name]) -> bool {
        let Heading::Call(callee) = &self.heading else { return false };
        callee.name().is_some_and(|name| names.contains(name))
            || deep(|| self.inner.iter().any(|stage| stage.calls_any(names)))
    }
}

/// Whether the step with this redex is a measurement, even one whose outcome is certain.
pub fn measures(term: &Term, redex: &[Path]) -> bool {
    let redex = redex.first().and_then(|path| term.at(path));
    redex.is_some_and(|redex| matches!(redex.kind(), Kind::Prefix(Prefix::Measure(..), _)))
}

/// A redex by itself, with the names of the binders above it for its loose variables.
pub fn redex_in(term: &Term, redex: &[Path]) -> Term {
    let opened = |path: &Path| {
        path.iter().try_fold(term.clone(), |term, turn| match term.kind() {
            Kind::Lambda(binder, body) => Some(body.opened(&body.unused_name(&binder.name))),
            _ => term.at(&[*turn]).cloned(),
        })
    };
    redex.iter().filter_map(opened).reduce(Term::sum).unwrap_or_else(|| term.clone())
}
