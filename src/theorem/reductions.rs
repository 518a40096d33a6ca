//! Some of the reductions from one term, as a tree.

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use crate::base::limit::Budget;
use crate::base::rng::SeededRng;
use crate::lang::diagnostic::Diagnostic;
use crate::lang::rule::DEF;
use crate::lang::term::Term;
use crate::reduce::RuleSet;
use crate::reduce::rewrite::{Edge, Graph, Reduct, Step, Vertex};

/// A reduction with more steps than this, or through a larger term, is not followed.
const STEPS: usize = 150;
const SIZE: u64 = 500;
const OUTCOMES: usize = 4;
/// The steps that a wide tree takes breadth first.
const BREADTH: usize = 40;

/// Which reductions are followed. The seed decides the random steps.
#[derive(Clone, Copy)]
pub enum Coverage {
    /// One reduction by random steps.
    Random(u64),
    /// That, the default one with all its outcomes, and the first steps of every other.
    Wide(u64),
}

/// A term of the tree, by its number. The root is 0, and the nth link leads to n + 1.
pub type TermIndex = usize;

pub struct TreeEdge {
    pub from: TermIndex,
    pub step: Step,
    pub reduct: Reduct,
}

pub struct Reductions<'a> {
    rules: &'a RuleSet,
    budget: &'a Budget,
    start: Term,
    pub links: Vec<TreeEdge>,
    pub normal_forms: Vec<TermIndex>,
    /// A term that its own reduction has been through before.
    pub repeated: Option<TermIndex>,
    pub is_too_long: bool,
}

impl<'a> Reductions<'a> {
    pub fn new(
        start: &Term,
        coverage: Coverage,
        rules: &'a RuleSet,
        budget: &'a Budget,
    ) -> Result<Reductions<'a>, Diagnostic> {
        let (links, normal_forms) = Default::default();
        let (start, repeated, is_too_long) = (start.clone(), None, false);
        let mut tree =
            Reductions { rules, budget, start, links, normal_forms, repeated, is_too_long };
        let is_whole = match coverage {
            Coverage::Random(_) => false,
            Coverage::Wide(_) => tree.add_default_steps().and_then(|()| tree.add_all_steps())?,
        };
        let (Coverage::Random(seed) | Coverage::Wide(seed)) = coverage;
        if !is_whole {
            tree.add_random_steps(&mut SeededRng::new(seed))?;
        }
        Ok(tree)
    }

    fn add_random_steps(&mut self, rng: &mut SeededRng) -> Result<(), Diagnostic> {
        let (mut at, mut depth) = (0, 0);
        while self.may_go_on(at, depth) {
            let steps = self.steps(at, usize::MAX)?;
            let Some(step) = steps.get(rng.below(steps.len())) else { break };
            let Some(reduct) = step.outcomes.get(rng.below(step.outcomes.len())) else { break };
            (at, depth) = (self.add(at, step, reduct), depth + 1);
        }
        Ok(())
    }

    /// Measurements make these branch, so there is room for several reductions of full length.
    fn add_default_steps(&mut self) -> Result<(), Diagnostic> {
        let mut at = 0;
        while at <= self.links.len() && self.may_go_on(at, at / OUTCOMES) {
            for step in self.steps(at, 1)? {
                step.outcomes.iter().for_each(|reduct| _ = self.add(at, &step, reduct));
            }
            at += 1;
        }
        Ok(())
    }

    /// Whether that was every step from every term.
    fn add_all_steps(&mut self) -> Result<bool, Diagnostic> {
        let (mut seen, mut known) = (FxHashSet::default(), FxHashSet::default());
        let (mut at, room) = (0, self.links.len() + BREADTH);
        known.extend(self.links.iter().map(|link| identity(link.from, &link.step)));
        while at <= self.links.len() && self.links.len() < room && self.may_go_on(at, 0) {
            if seen.insert(self.term(at).clone()) {
                for step in self.steps(at, usize::MAX)? {
                    if known.insert(identity(at, &step)) {
                        step.outcomes.iter().for_each(|reduct| _ = self.add(at, &step, reduct));
                    }
                }
            }
            at += 1;
        }
        Ok(at > self.links.len())
    }

    fn may_go_on(&mut self, at: TermIndex, depth: usize) -> bool {
        self.is_too_long |= depth > STEPS || self.term(at).size() > SIZE;
        !self.is_too_long && self.repeated.is_none()
    }

    fn steps(&mut self, at: TermIndex, at_most: usize) -> Result<Vec<Step>, Diagnostic> {
        let steps = self.rules.first_steps(self.term(at), at_most, self.budget)?;
        if steps.is_empty() && !self.normal_forms.contains(&at) {
            self.normal_forms.push(at);
        }
        Ok(steps)
    }

    fn add(&mut self, from: TermIndex, step: &Step, reduct: &Reduct) -> TermIndex {
        // Unfolding a name changes no term.
        let is_repeated = *step.rule != DEF
            && self.ancestors(from).any(|at| {
                *self.term(at) == reduct.term && self.term(at).same_as_written(&reduct.term)
            });
        self.links.push(TreeEdge { from, step: step.clone(), reduct: reduct.clone() });
        self.repeated = self.repeated.or(is_repeated.then_some(self.links.len()));
        self.links.len()
    }

    /// The link that leads here; none at the root.
    pub fn link(&self, at: TermIndex) -> Option<&TreeEdge> {
        self.links.get(at.checked_sub(1)?)
    }

    pub fn term(&self, at: TermIndex) -> &Term {
        self.link(at).map_or(&self.start, |link| &link.reduct.term)
    }

    /// The position itself, and those before it back to the root.
    pub fn ancestors(&self, at: TermIndex) -> impl Iterator<Item = TermIndex> {
        std::iter::successors(Some(at), |at| self.link(*at).map(|link| link.from))
    }

    /// Where this normal form stands first.
    pub fn find(&self, normal: &Term) -> Option<TermIndex> {
        self.normal_forms.iter().copied().find(|at| self.term(*at) == normal)
    }

    /// The steps from the root to these positions, and no others.
    pub fn graph(&self, ends: &[TermIndex]) -> Graph {
        let mut positions: Vec<_> = ends.iter().flat_map(|end| self.ancestors(*end)).collect();
        positions.sort_unstable();
        positions.dedup();
        let mut vertices = IndexMap::<&Term, Vec<Edge>>::from([(&self.start, Vec::new())]);
        for TreeEdge { from, step, reduct } in positions.into_iter().filter_map(|at| self.link(at))
        {
            let entry = vertices.entry(&reduct.term);
            let target = entry.index();
            entry.or_default();
            let probability = (step.outcomes.len() > 1).then(|| reduct.probability.clone());
            let edge =
                Edge { rule: step.rule.clone(), redex: step.redex.clone(), probability, target };
            vertices.entry(self.term(*from)).or_default().push(edge);
        }
        let vertex = |(term, edges): (&Term, _)| Vertex { term: term.clone(), edges: Some(edges) };
        Graph { vertices: vertices.into_iter().map(vertex).collect(), has_other_splits: false }
    }
}

/// What tells the steps of the tree apart.
fn identity(from: TermIndex, step: &Step) -> (TermIndex, String, Vec<Term>) {
    let reducts = step.outcomes.iter().map(|reduct| reduct.term.clone());
    (from, step.rule.id.to_string(), reducts.collect())
}
