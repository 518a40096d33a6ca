//! A derivation in the making, whose types may still hold unknowns.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::super::ArgumentSummand;
use super::unknowns::Age;
use crate::base::stack::deep;
use crate::lang::proof::Derivation;
use crate::lang::scalar::Scalar;
use crate::lang::term::{Binder, Name, Prefix, Term, Type, TypeVariable};

#[derive(Clone)]
pub struct Plan(Rc<PlanNode>);

pub struct PlanNode {
    pub step: PlannedRule,
    pub term: Term,
    /// Equivalent to the type of the node that is built from it.
    pub ty: Type,
    /// Every unknown of the context is older than this.
    pub born: Age,
    pub premises: Vec<Plan>,
}

/// A rule, with what it chooses.
#[derive(Clone)]
pub enum PlannedRule {
    Variable(Name),
    /// A premise that someone else will prove.
    Granted(Derivation),
    /// A name, at the type that its `let` derived.
    Named(Derivation),
    /// A name, at a type found anew for its body.
    Unfolded,
    /// The type, written just so.
    Converted,
    Abstraction(Binder, Name, Type),
    Application(Vec<ArgumentSummand>),
    Generalise(TypeVariable),
    Instantiate(Type),
    Null,
    Sum,
    Scale(Scalar),
    Combine(Vec<Scalar>),
    DropOne,
    Unit,
    Pair,
    Project(Prefix),
}

impl Plan {
    pub fn new(step: PlannedRule, term: &Term, ty: Type, born: Age, premises: Vec<Plan>) -> Plan {
        Plan(Rc::new(PlanNode { step, term: term.clone(), ty, born, premises }))
    }

    /// A node as old as its oldest premise.
    pub fn over(step: PlannedRule, term: &Term, ty: Type, premises: Vec<Plan>) -> Plan {
        let born = premises.iter().map(|premise| premise.born).min().unwrap_or_default();
        Plan::new(step, term, ty, born, premises)
    }

    /// One more step about the same term.
    pub fn then(&self, step: PlannedRule, ty: Type) -> Plan {
        Plan::over(step, &self.term, ty, vec![self.clone()])
    }

    /// The variables that it rests on. Those of the inhabitant under a `𝟎` are not in its term.
    pub fn variables(&self) -> Vec<Name> {
        let (mut names, mut pending, mut seen) = (Vec::new(), vec![self], FxHashSet::default());
        while let Some(plan) = pending.pop() {
            match &plan.step {
                PlannedRule::Variable(name) => names.push(name.clone()),
                PlannedRule::Named(node) => {
                    let typing = node.conclusion().typing().into_iter();
                    names.extend(typing.flat_map(|own| own.context.names()).cloned());
                }
                _ => {}
            }
            let is_new = |premise: &&Plan| !premise.is_shared() || seen.insert(premise.address());
            pending.extend(plan.premises.iter().filter(is_new));
        }
        names
    }

    pub fn is_shared(&self) -> bool {
        Rc::strong_count(&self.0) > 1
    }

    pub fn address(&self) -> usize {
        Rc::as_ptr(&self.0) as usize
    }
}

impl std::ops::Deref for Plan {
    type Target = PlanNode;

    fn deref(&self) -> &PlanNode {
        &self.0
    }
}

impl Drop for PlanNode {
    // The derived drop would overflow the stack on the plan of a long sum.
    fn drop(&mut self) {
        let premises = std::mem::take(&mut self.premises);
        deep(|| drop(premises));
    }
}
