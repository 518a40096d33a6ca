//! A derivation with as much detail as its reader asked for.

use rustc_hash::FxHashMap;

use super::structural::{Editor, is_name};
use crate::base::limit::Budget;
use crate::base::stack::deep;
use crate::kernel::sx::{Sharing, WEAKENING};
use crate::lang::diagnostic::Diagnostic;
use crate::lang::proof::{Derivation, Justification};
use crate::typing::View;

pub fn present(tree: &Derivation, view: View, budget: &Budget) -> Result<Derivation, Diagnostic> {
    let tree = if view.full { written_out(tree, view, budget)? } else { tree.clone() };
    Ok(pruned(&tree, view, &mut FxHashMap::default()))
}

/// With every contraction, and checked against the rules just as their figures have them.
fn written_out(tree: &Derivation, view: View, budget: &Budget) -> Result<Derivation, Diagnostic> {
    let full = Editor::new(budget).contracted(tree, view.expand)?;
    if is_proved(tree) {
        full.verify(&Sharing::Nothing)?;
    }
    Ok(full)
}

/// An attempt is not, nor is a proof in the making.
fn is_proved(tree: &Derivation) -> bool {
    tree.verify(&Sharing::BaseVariables).is_ok()
}

/// Without what the view hides. What was shared stays shared.
fn pruned(node: &Derivation, view: View, seen: &mut FxHashMap<usize, Derivation>) -> Derivation {
    if let Some(known) = seen.get(&node.identity()) {
        return known.clone();
    }
    let mut step = node;
    while let (false, [premise]) = (view.full, step.premises())
        && WEAKENING.proves(step)
        && premise.rule().is_some()
    {
        step = premise;
    }
    let is_order = step.conclusion().typing().is_none();
    let (justification, premises) = match step.rule() {
        Some(rule) if is_order && !view.full && is_proved(step) => {
            (Justification::Folded(rule.clone()), &[][..])
        }
        _ if is_name(step) && !view.expand && is_proved(step) => {
            (step.justification().clone(), &[][..])
        }
        _ => (step.justification().clone(), step.premises()),
    };
    let premises = deep(|| premises.iter().map(|premise| pruned(premise, view, seen)).collect());
    let shown = Derivation::new(justification, node.conclusion().clone(), premises);
    seen.insert(node.identity(), shown.clone());
    shown
}
