//! Trees of judgements. Anyone may build one; only the kernel says that it is proved.

use std::any::Any;
use std::sync::{Arc, OnceLock};

use super::Judgement;
use crate::base::stack::deep;
use crate::lang::diagnostic::Text;
use crate::lang::rule::{Card, Rule};
use crate::lang::term::Type;

#[derive(Clone, Debug)]
pub struct Derivation(Arc<Node>);

/// What a node rests on.
#[derive(Clone, Debug)]
pub enum Justification {
    Rule(Rule),
    /// Proved, last by this rule, but shown as the bare judgement.
    Folded(Rule),
    /// A goal that is still to be proved.
    Open,
    /// The premise at which an attempt fails, and why.
    Failed(Text),
}

#[derive(Debug)]
struct Node {
    justification: Justification,
    conclusion: Judgement,
    premises: Box<[Derivation]>,
    instances: Box<[Type]>,
    memo: OnceLock<Box<dyn Any + Send + Sync>>,
}

impl Drop for Node {
    // The derived drop would overflow the stack on the tree of a long sum.
    fn drop(&mut self) {
        let premises = std::mem::take(&mut self.premises);
        deep(|| drop(premises));
    }
}

impl Derivation {
    pub fn new(
        justification: Justification,
        conclusion: Judgement,
        premises: Vec<Derivation>,
    ) -> Derivation {
        Derivation::with_instances(justification, conclusion, premises, Vec::new())
    }

    pub fn by(
        rule: impl Into<Rule>,
        conclusion: Judgement,
        premises: Vec<Derivation>,
    ) -> Derivation {
        Derivation::new(Justification::Rule(rule.into()), conclusion, premises)
    }

    pub fn open(goal: Judgement) -> Derivation {
        Derivation::new(Justification::Open, goal, Vec::new())
    }

    /// A node that names the types its rule chooses, so that the kernel need not search for them.
    pub fn with_instances(
        justification: Justification,
        conclusion: Judgement,
        premises: Vec<Derivation>,
        instances: Vec<Type>,
    ) -> Derivation {
        let (premises, instances, memo) = (premises.into(), instances.into(), OnceLock::new());
        Derivation(Arc::new(Node { justification, conclusion, premises, instances, memo }))
    }

    pub fn justification(&self) -> &Justification {
        &self.0.justification
    }

    pub fn rule(&self) -> Option<&Rule> {
        match self.justification() {
            Justification::Rule(rule) | Justification::Folded(rule) => Some(rule),
            Justification::Open | Justification::Failed(_) => None,
        }
    }

    /// Whether this is its last rule.
    pub fn is_by(&self, card: &Card) -> bool {
        self.rule().is_some_and(|rule| rule == card)
    }

    pub fn conclusion(&self) -> &Judgement {
        &self.0.conclusion
    }

    pub fn premises(&self) -> &[Derivation] {
        &self.0.premises
    }

    pub fn instances(&self) -> &[Type] {
        &self.0.instances
    }

    /// The leftmost goal that is still to be proved.
    pub fn first_open(&self) -> Option<&Judgement> {
        match self.justification() {
            _ if self.0.memo.get().is_some() => None,
            Justification::Open => Some(self.conclusion()),
            _ => deep(|| self.premises().iter().find_map(Derivation::first_open)),
        }
    }

    /// The goals that are still to be proved, from the left.
    pub fn open_goals(&self) -> Vec<&Judgement> {
        match self.justification() {
            _ if self.0.memo.get().is_some() => Vec::new(),
            Justification::Open => vec![self.conclusion()],
            _ => deep(|| self.premises().iter().flat_map(Derivation::open_goals).collect()),
        }
    }

    /// This tree with another in the place of the open goal at a position.
    pub fn with_goal(&self, mut position: usize, proof: &Derivation) -> Derivation {
        if matches!(self.justification(), Justification::Open) {
            return proof.clone();
        }
        let mut premises = self.premises().to_vec();
        for premise in &mut premises {
            let goals = premise.open_goals().len();
            if position < goals {
                *premise = deep(|| premise.with_goal(position, proof));
                return self.rebuilt(self.conclusion().clone(), premises);
            }
            position -= goals;
        }
        self.clone()
    }

    /// The last step alone, with each premise as a goal.
    pub fn with_open_premises(&self) -> Derivation {
        let open = |own: &Derivation| Derivation::open(own.conclusion().clone());
        self.rebuilt(self.conclusion().clone(), self.premises().iter().map(open).collect())
    }

    /// The same rule with the same instances, between other judgements. It is not yet checked.
    pub fn rebuilt(&self, conclusion: Judgement, premises: Vec<Derivation>) -> Derivation {
        let (justification, instances) = (self.justification().clone(), self.instances().to_vec());
        Derivation::with_instances(justification, conclusion, premises, instances)
    }

    /// Tells this node from every other that is alive: a key for work on shared subtrees.
    pub fn identity(&self) -> usize {
        Arc::as_ptr(&self.0) as usize
    }

    /// What the kernel noted when this tree passed. Its type is private, so no other code can read,
    /// copy or forge it.
    pub fn memo<T: Any>(&self) -> Option<&T> {
        self.0.memo.get()?.downcast_ref()
    }

    /// Only the first note stays.
    pub fn set_memo<T: Any + Send + Sync>(&self, memo: T) {
        self.0.memo.get_or_init(|| Box::new(memo));
    }
}
