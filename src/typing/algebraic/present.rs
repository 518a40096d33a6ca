//! A derivation as a textbook sets it: with no ascriptions, and its names folded.

use rustc_hash::FxHashMap;

use super::Inference;
use super::build::inference;
use crate::base::limit::Stop;
use crate::base::stack::deep;
use crate::lang::proof::{Derivation, Judgement, Typing};
use crate::lang::term::{Kind, Term};
use crate::typing::{Env, View};

pub fn present(tree: &Derivation, view: View, env: Env) -> Result<Derivation, Stop> {
    Presenter { view, env, nodes: FxHashMap::default(), terms: FxHashMap::default() }.node(tree)
}

/// Remembers nodes and terms by their identity, so that what is shared is done once.
struct Presenter<'a> {
    view: View,
    env: Env<'a>,
    nodes: FxHashMap<usize, Derivation>,
    terms: FxHashMap<usize, Term>,
}

impl Presenter<'_> {
    fn node(&mut self, node: &Derivation) -> Result<Derivation, Stop> {
        self.env.budget.proceed()?;
        let Some(own) = node.conclusion().typing() else { return Ok(node.clone()) };
        if let Some(done) = self.nodes.get(&node.identity()) {
            return Ok(done.clone());
        }
        let is_folded = inference(node) == Some(Inference::Definition) && !self.view.expand;
        let shown = node.premises().iter().filter(|_| !is_folded);
        let premises =
            shown.map(|premise| deep(|| self.node(premise))).collect::<Result<_, _>>()?;
        let conclusion = Judgement::Typing(Typing { term: self.term(&own.term), ..own.clone() });
        let done = node.rebuilt(conclusion, premises);
        self.nodes.insert(node.identity(), done.clone());
        Ok(done)
    }

    fn term(&mut self, term: &Term) -> Term {
        if !term.has_sugar() {
            return term.clone();
        }
        if let Some(done) = self.terms.get(&term.identity()) {
            return done.clone();
        }
        let done = match term.kind() {
            Kind::Ascribed(inner, _) => deep(|| self.term(inner)),
            _ => term.map_children(|child| self.term(child)),
        };
        self.terms.insert(term.identity(), done.clone());
        done
    }
}
