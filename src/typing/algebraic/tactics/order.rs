//! Goals `A <: C`. The order itself decides each stretch of a chain, and `trans` joins stretches.

use super::super::cards::TRANS;
use super::super::violation::Violation;
use super::super::{AlgebraicSystem, Inference};
use super::{Halt, Refined, open, refuse};
use crate::lang::diagnostic::{Diagnostic, Text, text};
use crate::lang::proof::{Chain, Derivation, Judgement, Kernel, Relation};
use crate::lang::rule::Rule;
use crate::lang::term::Type;
use crate::typing::{Argument, Env, Question, TypeSystem, Wanted};

/// The part of a checked chain that one rule covers, with the equivalences around it. A `forall_e`
/// runs on to the `forall_i` that bind the variables it has put in.
struct Stretch {
    rule: Rule,
    from: Type,
    to: Type,
}

impl Kernel for Stretch {
    fn check(&self, rule: &Rule, node: &Derivation) -> Result<(), Text> {
        let is_own = *rule == self.rule && *node.conclusion() == self.claim();
        if is_own { Ok(()) } else { Err(text!["the chain goes by `", &self.rule.id, "`"]) }
    }
}

impl Stretch {
    fn claim(&self) -> Judgement {
        Judgement::Subtyping(self.from.clone(), self.to.clone())
    }

    fn proof(&self, rule: &Rule) -> Refined {
        let node = Derivation::by(rule.clone(), self.claim(), Vec::new());
        node.verify(self).map_err(|rejection| Halt::Refuses(rejection.reason))?;
        Ok(node)
    }
}

pub(super) fn refine(
    algebra: &AlgebraicSystem,
    [from, to]: [&Type; 2],
    rule: &Rule,
    answers: &[Argument],
    env: Env,
) -> Result<Refined, Diagnostic> {
    if *rule == TRANS {
        let [Argument::Type(middle)] = answers else {
            let prompt = text!["the type between ", from, " and ", to];
            return Ok(Err(Halt::Asks(Question { prompt, wants: Wanted::Type })));
        };
        let between = |from: &Type, to: &Type| Judgement::Subtyping(from.clone(), to.clone());
        let premises = vec![open(between(from, middle)), open(between(middle, to))];
        return Ok(Ok(Derivation::by(rule.clone(), between(from, to), premises)));
    }
    Ok(match stretches(algebra, [from, to], env)?.as_slice() {
        [only] => only.proof(rule),
        _ => refuse("the chain takes more than one rule, and `trans` divides it"),
    })
}

pub(super) fn solve(
    algebra: &AlgebraicSystem,
    ends @ [_, to]: [&Type; 2],
    env: Env,
) -> Result<Derivation, Diagnostic> {
    let mut tree: Option<Derivation> = None;
    for stretch in stretches(algebra, ends, env)?.iter().rev() {
        let node = Derivation::by(stretch.rule.clone(), stretch.claim(), Vec::new());
        // The chain is the evidence; this only lets the node through the kernel's gate.
        node.verify(stretch)?;
        let claim = Judgement::Subtyping(stretch.from.clone(), to.clone());
        tree = Some(match tree {
            Some(rest) => Derivation::by(&TRANS, claim, vec![node, rest]),
            None => node,
        });
    }
    Ok(tree.ok_or(Violation::Malformed)?)
}

/// At least one stretch. Outside Vectorial there is just one.
fn stretches(
    algebra: &AlgebraicSystem,
    [from, to]: [&Type; 2],
    env: Env,
) -> Result<Vec<Stretch>, Diagnostic> {
    let Chain { links, .. } = algebra.chain(from, to, env)?;
    let known = &from.free_variables() | &to.free_variables();
    let (mut stretches, mut at) = (Vec::<Stretch>::new(), from);
    for link in &links {
        let is_cut = link.relation == Relation::Below && at.free_variables().is_subset(&known);
        match stretches.last_mut() {
            Some(last) if Inference::of(&last.rule) == Some(Inference::Equivalence) => {
                (last.rule, last.to) = (link.rule.clone(), link.ty.clone());
            }
            Some(last) if !is_cut || last.rule == link.rule => last.to = link.ty.clone(),
            _ => stretches.push(Stretch {
                rule: link.rule.clone(),
                from: at.clone(),
                to: link.ty.clone(),
            }),
        }
        at = &link.ty;
    }
    // Between equal types the chain is empty: an equivalence, or else no instance at all.
    let plainest = algebra.card(Inference::Equivalence).or(algebra.card(Inference::ForallElim));
    let plainest = plainest.filter(|_| links.is_empty());
    stretches.extend(plainest.map(|rule| Stretch {
        rule: rule.into(),
        from: from.clone(),
        to: to.clone(),
    }));
    Ok(stretches)
}
