//! A sum taken as a whole, which is how rules match modulo associativity and commutativity.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::subterm::Subterm;
use crate::base::stack::deep;
use crate::lang::scalar::Scalar;
use crate::lang::term::{Kind, Term};

pub struct FlatSum<'t> {
    /// Every `+`, the outermost first.
    pub joints: Vec<Subterm<'t>>,
    pub summands: Vec<Subterm<'t>>,
}

/// A part of a sum, read as `α·t` or as `t`.
#[derive(Clone)]
pub struct Multiple<'t> {
    pub place: Subterm<'t>,
    pub scalar: Option<&'t Scalar>,
    pub term: &'t Term,
}

impl<'t> FlatSum<'t> {
    pub fn at(place: &Subterm<'t>) -> FlatSum<'t> {
        let (mut joints, mut summands, mut pending) = (Vec::new(), Vec::new(), vec![place.clone()]);
        while let Some(place) = pending.pop() {
            if let Kind::Sum(left, right) = place.term.bare().kind() {
                let joint = place.bare();
                pending.extend([joint.child(1, right), joint.child(0, left)]);
                joints.push(joint);
            } else {
                summands.push(place);
            }
        }
        FlatSum { joints, summands }
    }

    /// For each term that occurs more than once, its multiples from left to right.
    pub fn like_terms(&self) -> impl Iterator<Item = Vec<Multiple<'t>>> {
        let is_exact = self.joints.first().is_some_and(|whole| whole.term.has_exact_scalars());
        let mut classes = IndexMap::<_, Vec<_>, FxBuildHasher>::default();
        let mut enter = |place: &Subterm<'t>, scalar, term: &'t Term| {
            // A term's own hash leaves scalars out, so `f (1·x) + f (2·x) + …` would all collide.
            let digest = is_exact.then(|| term.digest());
            let multiple = Multiple { place: place.clone(), scalar, term };
            classes.entry((digest, term)).or_default().push(multiple);
        };
        for place in &self.summands {
            if let Kind::Scale(scalar, term) = place.term.bare().kind() {
                enter(place, Some(scalar), term);
            }
            enter(place, None, place.term);
        }
        for joint in self.joints.iter().skip(1) {
            enter(joint, None, joint.term);
        }
        classes.into_values().filter(|class| class.len() > 1)
    }
}

/// A sum with some of its parts replaced or, for `None`, taken out. An ascription around a part
/// that changes would no longer be true, and goes.
pub fn edited(sum: &Term, edits: &[(&[u8], Option<&Term>)]) -> Option<Term> {
    match edits {
        [] => Some(sum.clone()),
        [([], replacement)] => replacement.cloned(),
        _ => (0..)
            .zip(sum.children())
            .filter_map(|(position, child)| {
                let below = edits.iter().filter_map(|(path, replacement)| {
                    Some((path.strip_prefix(&[position])?, *replacement))
                });
                deep(|| edited(child, &below.collect::<Vec<_>>()))
            })
            .reduce(Term::sum),
    }
}
