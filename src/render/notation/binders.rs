//! Names for binders, chosen once the whole formula is known, so that none captures anything.

use std::collections::BTreeSet;
use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::lang::term::Name;

/// The names of one namespace. A place is a position in the markup.
#[derive(Default)]
pub struct Binders {
    /// In the order in which they open, so an outer one is named before those inside it.
    all: Vec<PrintedBinder>,
    /// For each variable in reach, its names: one, or one for each of its qubits.
    open: Vec<Range<usize>>,
    /// Where each name stands for something that an inner binder must not hide.
    taken: FxHashMap<Name, BTreeSet<usize>>,
}

struct PrintedBinder {
    hint: Name,
    place: usize,
    reach: Range<usize>,
    uses: Vec<usize>,
}

impl Binders {
    pub fn depth(&self) -> usize {
        self.open.len()
    }

    pub fn open(&mut self, hint: &Name, place: usize) {
        self.open_together([(hint.clone(), place)], place);
    }

    /// One variable, with the hint and place of each of its names. Its reach begins at `start`.
    pub fn open_together(&mut self, names: impl IntoIterator<Item = (Name, usize)>, start: usize) {
        let binder =
            |(hint, place)| PrintedBinder { hint, place, reach: start..start, uses: Vec::new() };
        let first = self.all.len();
        self.all.extend(names.into_iter().map(binder));
        self.open.push(first..self.all.len());
    }

    /// How many names the variable with this index has.
    pub fn names_of(&self, index: u32) -> usize {
        self.open.iter().nth_back(index as usize).map_or(0, Range::len)
    }

    /// Ends the reach of every binder but the outermost `depth`.
    pub fn close_to(&mut self, depth: usize, place: usize) {
        for binder in self.open.drain(depth..).flatten() {
            self.all[binder].reach.end = place;
        }
    }

    /// A use of the name at this position among those of a variable.
    pub fn use_bound(&mut self, index: u32, position: usize, place: usize) {
        if let Some(names) = self.open.iter().nth_back(index as usize) {
            self.all[names.start + position].uses.push(place);
        }
    }

    pub fn use_free(&mut self, name: &Name, place: usize) {
        self.taken.entry(name.clone()).or_default().insert(place);
    }

    /// The name to write at each place where a binder or its variable stands.
    pub fn named(mut self, is_reserved: impl Fn(&Name) -> bool) -> Vec<(usize, Name)> {
        let mut names = Vec::new();
        for PrintedBinder { hint, place, reach, uses } in self.all {
            let captures = |name: &Name| {
                let places = self.taken.get(name);
                places.is_some_and(|places| places.range(reach.clone()).next().is_some())
            };
            let name = match hint.as_str() {
                "_" if uses.is_empty() => hint,
                "_" => Name::from("x").avoiding(captures),
                _ if is_reserved(&hint) => Name::from("x").avoiding(captures),
                _ => hint.avoiding(captures),
            };
            names.extend(uses.iter().chain([&place]).map(|place| (*place, name.clone())));
            self.taken.entry(name).or_default().extend(uses);
        }
        names
    }
}
