//! A derivation as a textbook sets it: with no ascriptions, and no assumptions that it never uses.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Inference;
use super::build::inference;
use crate::calculus::{Setting, View};
use crate::limit::Stop;
use crate::proof::{Context, Derivation, Judgement, Typing};
use crate::stack::deep;
use crate::term::{Kind, Name, Term};

pub fn present(tree: &Derivation, view: View, setting: Setting) -> Result<Derivation, Stop> {
    let (used, assumed) = (used_names(tree), setting.scope.assumptions());
    let is_shown = |name: &Name| used.contains(name) || assumed.get(name).is_none();
    let context = tree.conclusion().typing().map(|own| own.context.keeping(is_shown));
    let mut presenter =
        Presenter { view, setting, nodes: FxHashMap::default(), terms: FxHashMap::default() };
    presenter.node(tree, &context.unwrap_or_default())
}

/// The free names of the term, and of the inhabitants that its `𝟎`s rest on.
fn used_names(tree: &Derivation) -> FxHashSet<Name> {
    let (mut roots, mut pending, mut seen) = (vec![tree], vec![tree], FxHashSet::default());
    while let Some(node) = pending.pop() {
        if inference(node) == Some(Inference::Null) {
            roots.extend(node.premises());
        }
        pending.extend(node.premises().iter().filter(|premise| seen.insert(premise.identity())));
    }
    let typings = roots.into_iter().filter_map(|node| node.conclusion().typing());
    typings.flat_map(|own| own.term.free_names()).collect()
}

/// Remembers nodes and terms by their identity, so that what is shared is done once.
struct Presenter<'a> {
    view: View,
    setting: Setting<'a>,
    nodes: FxHashMap<usize, Derivation>,
    terms: FxHashMap<usize, Term>,
}

impl Presenter<'_> {
    /// The node, with `shown` for its context.
    fn node(&mut self, node: &Derivation, shown: &Context) -> Result<Derivation, Stop> {
        self.setting.budget.proceed()?;
        let Some(own) = node.conclusion().typing() else { return Ok(node.clone()) };
        let is_in_context = |done: &&Derivation| {
            done.conclusion().typing().is_some_and(|done| done.context == *shown)
        };
        if let Some(done) = self.nodes.get(&node.identity()).filter(is_in_context) {
            return Ok(done.clone());
        }
        let term = self.term(&own.term);
        let is_definition = inference(node) == Some(Inference::Definition);
        let mut premises = Vec::new();
        if self.view.expand || !is_definition {
            for premise in node.premises() {
                let context = shown_above(premise, &own.context, shown);
                premises.push(deep(|| self.node(premise, &context))?);
            }
        }
        let conclusion =
            Judgement::Typing(Typing { context: shown.clone(), term, ty: own.ty.clone() });
        let done = Derivation::with_instances(
            node.ground().clone(),
            conclusion,
            premises,
            node.instances().to_vec(),
        );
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

/// What to show of a premise's context: what is shown below it, and what the rule adds.
fn shown_above(premise: &Derivation, below: &Context, shown: &Context) -> Context {
    match premise.conclusion().typing() {
        Some(own) if own.context != *below => {
            own.context.keeping(|name| shown.get(name).is_some() || below.get(name).is_none())
        }
        _ => shown.clone(),
    }
}
