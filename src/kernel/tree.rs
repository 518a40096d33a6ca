//! A derivation as it is shown. Only what has passed is ever folded.

use rustc_hash::FxHashMap;

use super::sx::WEAKENING;
use super::{Kernel, ProofStatus, ShownTree};
use crate::base::stack::deep;
use crate::lang::proof::{Derivation, Justification};
use crate::lang::rule::DEF;

#[derive(Clone, Copy, Debug, Default)]
pub struct View {
    /// With weakening, contraction and the proofs of subtyping.
    pub full: bool,
    /// With the derivation of each name's definition. That of a name at the root is always shown.
    pub expand: bool,
}

impl Kernel {
    pub fn show(self, tree: &Derivation, view: View) -> ShownTree {
        let status = self.verify(tree).unwrap_or(ProofStatus::Attempt);
        self.judged(self.pruned(tree, view, true, &mut FxHashMap::default()), status)
    }

    /// Without what the view hides. What was shared stays shared.
    fn pruned(
        self,
        node: &Derivation,
        view: View,
        is_root: bool,
        seen: &mut FxHashMap<usize, Derivation>,
    ) -> Derivation {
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
        let is_order = !view.full && step.conclusion().typing().is_none();
        let is_name = !view.expand && !is_root && step.is_by(&DEF);
        let is_folded = (is_order || is_name) && self.verify(step).is_ok();
        let justification = match step.rule() {
            Some(rule) if is_folded && is_order => Justification::Folded(rule.clone()),
            _ => step.justification().clone(),
        };
        let premises = step.premises().iter().filter(|_| !is_folded);
        let premises = deep(|| premises.map(|own| self.pruned(own, view, false, seen)).collect());
        let shown = Derivation::new(justification, node.conclusion().clone(), premises);
        seen.insert(node.identity(), shown.clone());
        shown
    }
}
