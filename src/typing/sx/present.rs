//! A derivation with the steps that the search leaves silent, as far as its reader asks for them.

use rustc_hash::FxHashMap;

use super::search;
use super::structural::StructuralRules;
use crate::base::limit::Limit;
use crate::base::stack::deep;
use crate::lang::diagnostic::Diagnostic;
use crate::lang::proof::{Derivation, Query, Typing};
use crate::lang::rule::DEF;
use crate::typing::{Env, View};

pub fn written_out(tree: &Derivation, view: View, env: Env) -> Result<Derivation, Diagnostic> {
    let mut unsealer = Unsealer { env, symbols: 0, done: FxHashMap::default() };
    let tree = if view.expand { unsealer.node(tree)? } else { tree.clone() };
    Ok(if view.full {
        StructuralRules::new(env.budget).contracted(&tree, view.expand)?
    } else {
        tree
    })
}

/// Derives again each wide `lift`, whose derivation the search checked and then freed.
struct Unsealer<'a> {
    env: Env<'a>,
    symbols: u64,
    /// Each node is kept beside its image, so that no other takes its identity.
    done: FxHashMap<usize, (Derivation, Derivation)>,
}

impl Unsealer<'_> {
    fn node(&mut self, node: &Derivation) -> Result<Derivation, Diagnostic> {
        if let Some((_, done)) = self.done.get(&node.identity()) {
            return Ok(done.clone());
        }
        let Some(Typing { context, term, ty }) = node.conclusion().typing().cloned() else {
            return Ok(node.clone());
        };
        let mut whole = node.clone();
        if node.is_by(&DEF) && node.premises().is_empty() {
            self.symbols += term.size() * ty.size();
            self.env.budget.allow(Limit::Size, self.symbols)?;
            let found = search::derive(&Query { context, term, goal: Some(ty) }, self.env);
            whole = found.map_err(|untyped| untyped.diagnostic)?.derivation;
        }
        let premises = whole.premises().iter().map(|premise| deep(|| self.node(premise)));
        let premises: Vec<_> = premises.collect::<Result<_, _>>()?;
        let identities = premises.iter().map(Derivation::identity);
        if !identities.eq(whole.premises().iter().map(Derivation::identity)) {
            whole = whole.rebuilt(whole.conclusion().clone(), premises);
        }
        self.done.insert(node.identity(), (node.clone(), whole.clone()));
        Ok(whole)
    }
}
