//! The values that are neither sums nor multiples. Each is stored once, and known by its place.

use std::rc::Rc;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use crate::base::stack::deep;
use crate::lang::term::{Kind, Name, Term};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct AtomId(usize);

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum AtomKind {
    /// An abstraction, by its place, with an atom for each of its loose variables.
    Closure(usize, SmallVec<[AtomId; 2]>),
    /// The variable of the binder with so many binders above it.
    Variable(u32),
    Free(Name),
    /// An application that is no redex.
    Stuck(AtomId, AtomId),
}

pub struct Abstraction {
    pub term: Term,
    /// Its loose indices, rising.
    pub loose: Vec<u32>,
    /// The same for all abstractions that are equal, scalars and all.
    class: usize,
}

/// The values of the variables in an abstraction's body.
#[derive(Clone, Copy, Default)]
pub struct Valuation<'a> {
    pub argument: Option<AtomId>,
    pub loose: &'a [u32],
    pub captured: &'a [AtomId],
}

impl Valuation<'_> {
    pub fn lookup(&self, index: u32) -> Option<AtomId> {
        let captured = |outer| Some(self.captured[self.loose.binary_search(&outer).ok()?]);
        index.checked_sub(1).map_or(self.argument, captured)
    }
}

#[derive(Default)]
pub struct Atoms {
    shapes: IndexSet<AtomKind, FxBuildHasher>,
    /// For each atom, the number of binders that it must stand under.
    binders: Vec<u32>,
    /// By the identity of the term, so that each keeps the names it was written with.
    abstractions: IndexMap<usize, Rc<Abstraction>, FxBuildHasher>,
    /// With its digest, since a term's own hash leaves scalars out.
    classes: IndexSet<(u64, Term), FxBuildHasher>,
    /// The memory that they take, in symbols.
    pub size: u64,
}

impl Atoms {
    pub fn shape(&self, atom: AtomId) -> &AtomKind {
        &self.shapes[atom.0]
    }

    pub fn binders(&self, atom: AtomId) -> u32 {
        self.binders[atom.0]
    }

    pub fn abstraction(&self, place: usize) -> Rc<Abstraction> {
        self.abstractions[place].clone()
    }

    /// What two atoms share only if they are equal up to renaming.
    pub fn likeness(&self, atom: AtomId) -> AtomKind {
        match self.shape(atom).clone() {
            AtomKind::Closure(place, own) => AtomKind::Closure(self.abstractions[place].class, own),
            other => other,
        }
    }

    pub fn add(&mut self, shape: AtomKind) -> AtomId {
        if let Some(place) = self.shapes.get_index_of(&shape) {
            return AtomId(place);
        }
        let (own, parts): (u32, &[AtomId]) = match &shape {
            AtomKind::Closure(_, captured) => (0, captured),
            AtomKind::Variable(level) => (level + 1, &[]),
            AtomKind::Free(_) => (0, &[]),
            AtomKind::Stuck(function, argument) => (0, &[*function, *argument]),
        };
        self.binders.push(parts.iter().map(|part| self.binders(*part)).fold(own, u32::max));
        self.size += 2 + parts.len() as u64;
        AtomId(self.shapes.insert_full(shape).0)
    }

    pub fn closure(&mut self, abstraction: &Term, frame: Valuation) -> Option<AtomId> {
        let place = self.place_of(abstraction);
        let captured = self.abstractions[place].loose.iter().map(|index| frame.lookup(*index));
        Some(self.add(AtomKind::Closure(place, captured.collect::<Option<_>>()?)))
    }

    fn place_of(&mut self, term: &Term) -> usize {
        if let Some(place) = self.abstractions.get_index_of(&term.identity()) {
            return place;
        }
        let (mut inner, mut pending) = (Vec::new(), term.children());
        while let Some(part) = pending.pop() {
            match part.kind() {
                _ if part.loose() <= 1 => {}
                Kind::Bound(index) => inner.push(*index),
                Kind::Lambda(..) => {
                    let place = deep(|| self.place_of(part));
                    inner.extend(&self.abstractions[place].loose);
                }
                _ => pending.extend(part.children()),
            }
        }
        let mut loose: Vec<u32> = inner.iter().filter_map(|index| index.checked_sub(1)).collect();
        loose.sort_unstable();
        loose.dedup();
        let class = self.classes.insert_full((term.digest(), term.clone())).0;
        let abstraction = Abstraction { term: term.clone(), loose, class };
        self.abstractions.insert_full(term.identity(), Rc::new(abstraction)).0
    }
}
