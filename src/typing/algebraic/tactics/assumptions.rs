//! A proof starts with the assumptions that its term uses. The inhabitant under a `𝟎` may need more.

use std::convert::Infallible;

use super::super::build::map_typings;
use crate::lang::proof::{Derivation, Judgement, Typing};

/// The tree with a proof for one open goal, and everywhere the assumptions that the proof adds.
pub fn attached(tree: &Derivation, position: usize, proof: &Derivation) -> Derivation {
    let goal = tree.open_goals().get(position).copied().and_then(Judgement::typing);
    let borrowed = goal
        .zip(proof.conclusion().typing())
        .map(|(goal, proved)| proved.context.keeping(|name| !goal.context.has(name)));
    let Some(borrowed) = borrowed.filter(|borrowed| !borrowed.is_empty()) else {
        return tree.with_goal(position, proof);
    };
    // Nothing needs renaming: no rule has bound the name of an assumption, or of one of its type
    // variables, except above a `def`, whose premise may keep its smaller context.
    let Ok(widened) = map_typings::<Infallible>(tree, false, &mut Default::default(), &mut |own| {
        Ok(Typing { context: own.context.after(&borrowed), ..own.clone() })
    });
    widened.with_goal(position, proof)
}
