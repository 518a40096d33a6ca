//! A proof starts with the assumptions that its term uses. The inhabitant under a `𝟎` may need more.

use rustc_hash::FxHashMap;

use super::super::Inference;
use super::super::build::inference;
use crate::base::stack::deep;
use crate::lang::proof::{Context, Derivation, Judgement, Typing};

/// The tree with a proof for one open goal, and everywhere the assumptions that the proof adds.
pub fn attached(tree: &Derivation, position: usize, proof: &Derivation) -> Derivation {
    let goal = tree.open_goals().get(position).copied().and_then(Judgement::typing);
    let borrowed = goal
        .zip(proof.conclusion().typing())
        .map(|(goal, proved)| proved.context.keeping(|name| !goal.context.has(name)));
    match borrowed.filter(|borrowed| !borrowed.is_empty()) {
        Some(borrowed) => widened(tree, &borrowed, &mut FxHashMap::default()),
        None => tree.clone(),
    }
    .with_goal(position, proof)
}

/// Nothing needs renaming: no rule has bound the name of an assumption, or of one of its type
/// variables, except above a `def`, whose premise may keep its smaller context.
fn widened(
    node: &Derivation,
    borrowed: &Context,
    done: &mut FxHashMap<usize, Derivation>,
) -> Derivation {
    let Some(own) = node.conclusion().typing() else { return node.clone() };
    if let Some(wide) = done.get(&node.identity()) {
        return wide.clone();
    }
    let premises = node.premises().iter().map(|premise| match inference(node) {
        Some(Inference::Definition) => premise.clone(),
        _ => deep(|| widened(premise, borrowed, done)),
    });
    let typing = Typing { context: own.context.after(borrowed), ..own.clone() };
    let wide = node.rebuilt(Judgement::Typing(typing), premises.collect());
    done.insert(node.identity(), wide.clone());
    wide
}
