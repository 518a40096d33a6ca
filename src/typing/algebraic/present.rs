//! A derivation as a textbook sets it: with no ascriptions.

use rustc_hash::FxHashMap;

use super::build::map_typings;
use crate::base::limit::Stop;
use crate::base::stack::deep;
use crate::lang::proof::{Derivation, Typing};
use crate::lang::term::{Kind, Term};
use crate::typing::{Env, View};

pub fn written_out(tree: &Derivation, view: View, env: Env) -> Result<Derivation, Stop> {
    let mut terms = FxHashMap::default();
    map_typings(tree, view.expand, &mut FxHashMap::default(), &mut |own| {
        env.budget.proceed()?;
        Ok(Typing { term: without_ascriptions(&own.term, &mut terms), ..own.clone() })
    })
}

/// Remembers terms by their identity, so that what is shared is done once.
fn without_ascriptions(term: &Term, done: &mut FxHashMap<usize, Term>) -> Term {
    if !term.has_sugar() {
        return term.clone();
    }
    if let Some(image) = done.get(&term.identity()) {
        return image.clone();
    }
    let image = match term.kind() {
        Kind::Ascribed(inner, _) => deep(|| without_ascriptions(inner, done)),
        _ => term.map_children(|child| without_ascriptions(child, done)),
    };
    done.insert(term.identity(), image.clone());
    image
}
