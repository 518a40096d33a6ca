//! A subterm, with the way down to it.

use rpds::List;

use crate::lang::term::{Kind, Path, Term};

/// The way may lead into a folded name, whose body counts as its only child.
#[derive(Clone)]
pub struct Subterm<'t> {
    pub term: &'t Term,
    /// Innermost first and shared with the places above, so that going down copies nothing.
    trail: List<u8>,
}

impl<'t> Subterm<'t> {
    pub fn top(term: &'t Term) -> Subterm<'t> {
        Subterm { term, trail: List::new() }
    }

    pub fn child(&self, position: u8, term: &'t Term) -> Subterm<'t> {
        Subterm { term, trail: self.trail.push_front(position) }
    }

    /// The place beneath the names and ascriptions at this one.
    pub fn bare(mut self) -> Subterm<'t> {
        loop {
            self = match self.term.kind() {
                Kind::Defined(definition) => self.child(0, definition.body()),
                Kind::Ascribed(inner, _) => self.child(0, inner),
                _ => return self,
            };
        }
    }

    /// The subterm at the end of a path from this one.
    pub fn at(&self, path: &[u8]) -> Subterm<'t> {
        path.iter().fold(self.clone(), |place, position| match place.term.kind() {
            Kind::Defined(definition) => place.child(0, definition.body()),
            _ => place.child(*position, place.term.children()[usize::from(*position)]),
        })
    }

    pub fn depth(&self) -> usize {
        self.trail.len()
    }

    pub fn path(&self) -> Path {
        let mut path: Path = self.trail.iter().copied().collect();
        path.reverse();
        path
    }
}

/// The subterms from the top down to the end of a path, or to the first name on the way.
pub fn along<'t>(term: &'t Term, path: &[u8]) -> impl Iterator<Item = &'t Term> {
    let mut positions = path.iter();
    std::iter::successors(Some(term), move |term| {
        term.children().get(usize::from(*positions.next()?)).copied()
    })
}
