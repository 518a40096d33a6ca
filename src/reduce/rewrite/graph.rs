//! The graph of every path from a term.

use indexmap::{IndexMap, IndexSet};

use super::{Reduct, RuleSet, SearchPurpose};
use crate::base::limit::{Budget, Limit};
use crate::lang::diagnostic::{Cause, Diagnostic};
use crate::lang::rule::Rule;
use crate::lang::scalar::Scalar;
use crate::lang::term::{Path, Term};

/// The reduction paths from a term, with equal terms merged.
#[derive(Clone, Debug)]
pub struct Graph {
    /// In breadth-first order; the first is the start.
    pub vertices: Vec<Vertex>,
    /// As in [`Step`](super::Step), of any of its steps.
    pub has_other_splits: bool,
}

#[derive(Clone, Debug)]
pub struct Vertex {
    pub term: Term,
    /// None where the bound on the graph cut the exploration short; empty at a normal form.
    pub edges: Option<Vec<Edge>>,
}

#[derive(Clone, Debug)]
pub struct Edge {
    pub rule: Rule,
    /// The first redex at which the rule leads to the target.
    pub redex: Vec<Path>,
    /// Only a measurement has one.
    pub probability: Option<Scalar>,
    /// A position among the graph's vertices.
    pub target: usize,
}

impl Graph {
    /// The positions of two normal forms, where no measurement accounts for there being two.
    pub fn rival_ends(&self) -> Option<[usize; 2]> {
        let edges = || self.vertices.iter().map(|vertex| vertex.edges.as_deref());
        let is_certain = edges().flatten().flatten().all(|edge| edge.probability.is_none());
        let mut ends = edges().enumerate().filter(|(_, edges)| matches!(edges, Some([])));
        is_certain.then_some([ends.next()?.0, ends.next()?.0])
    }
}

impl RuleSet {
    /// The paths from the term with its names unfolded, as far as the bound on graphs allows.
    pub fn graph(&self, term: &Term, budget: &Budget) -> Result<Graph, Diagnostic> {
        let mut terms = IndexSet::from([term.plain()]);
        let (mut vertices, mut has_other_splits) = (Vec::new(), false);
        let fits = |terms: &IndexSet<Term>| terms.len() as u64 <= budget.limits.get(Limit::Graph);
        while let Some(term) = terms.get_index(vertices.len()).cloned() {
            let (known, mut edges) = (terms.len(), IndexMap::new());
            let explored = self.each_step(&term, SearchPurpose::Distinct, budget, |step| {
                has_other_splits |= step.has_other_splits;
                let is_uncertain = step.outcomes.len() > 1;
                for Reduct { term, probability } in step.outcomes {
                    let (target, _) = terms.insert_full(term);
                    let probability = is_uncertain.then_some(probability);
                    let key = (step.rule.id.clone(), target, probability.clone());
                    edges.entry(key).or_insert(Edge {
                        rule: step.rule.clone(),
                        redex: step.redex.clone(),
                        probability,
                        target,
                    });
                }
                fits(&terms)
            });
            budget.proceed()?;
            let is_whole = match explored {
                // Reducts that are too large end the exploration here, as too many of them do.
                Err(stop) if stop.cause == Cause::Stopped && known > 1 => false,
                explored => explored.map(|_| fits(&terms))?,
            };
            if !is_whole {
                terms.truncate(known);
            }
            vertices.push(Vertex { term, edges: is_whole.then(|| edges.into_values().collect()) });
        }
        Ok(Graph { vertices, has_other_splits })
    }
}
