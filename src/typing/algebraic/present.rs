//! A derivation as a textbook sets it: with no ascriptions.

use rustc_hash::FxHashMap;

use crate::base::limit::Stop;
use crate::base::stack::deep;
use crate::lang::proof::{Derivation, Judgement, Typing};
use crate::lang::rule::DEF;
use crate::lang::term::{Kind, Term};
use crate::typing::{Env, View};

pub fn written_out(tree: &Derivation, view: View, env: Env) -> Result<Derivation, Stop> {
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
        let premises =
            node.premises().iter().map(|premise| match node.is_by(&DEF) && !self.view.expand {
                true => Ok(premise.clone()),
                false => deep(|| self.node(premise)),
            });
        let premises = premises.collect::<Result<_, _>>()?;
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
