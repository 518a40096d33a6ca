//! Goals `A <: C`. The search supplies the instances and the terms that a rule needs, and the tree
//! shows every link.

use super::super::order::Order;
use super::super::{AlgebraicSystem, Inference};
use super::{Refined, TacticError, refuse};
use crate::kernel::algebraic::{BELOW_IN, TRANS};
use crate::lang::diagnostic::{Diagnostic, text};
use crate::lang::proof::{Chain, Derivation, Judgement, Relation};
use crate::lang::rule::Rule;
use crate::lang::term::Type;
use crate::typing::{Argument, Env, TacticQuestion, Wanted};

pub(super) fn refine(
    algebra: &AlgebraicSystem,
    [from, to]: [&Type; 2],
    rule: &Rule,
    answers: &[Argument],
    env: Env,
) -> Result<Refined, Diagnostic> {
    let between = |from: &Type, to: &Type| Judgement::Subtyping(from.clone(), to.clone());
    if *rule == TRANS.card {
        let [Argument::Type(middle)] = answers else {
            let prompt = text!["the type between ", from, " and ", to];
            return Ok(Err(TacticError::Asks(TacticQuestion { prompt, wants: Wanted::Type })));
        };
        let premises =
            vec![Derivation::open(between(from, middle)), Derivation::open(between(middle, to))];
        return Ok(Ok(Derivation::by(rule.clone(), between(from, to), premises)));
    }
    let proof = Order::new(algebra, env).derive(from, to)?;
    let chain = env.kernel(algebra.calculus).chain(&proof, env.budget)?;
    let is_last = proof.rule() == Some(rule);
    Ok(match runs(&chain).as_slice() {
        [only] if *only == rule => Ok(proof),
        // Between equal types there is no link: an equivalence, or else no instance at all.
        [] if matches!(
            Inference::of(rule),
            Some(Inference::Equivalence | Inference::ForallElim)
        ) =>
        {
            Ok(proof)
        }
        _ if is_last && (*rule == BELOW_IN.card || Inference::of(rule).is_some()) => {
            Ok(proof.with_open_premises())
        }
        [] => refuse("the two types are the same, and `auto` closes such a goal"),
        [only] => refuse(text!["the chain goes by `", &only.id, "`"]),
        _ => refuse("the chain takes more than one rule, and `trans` divides it"),
    })
}

/// The first rule of each run of links that one reply covers, with the equivalences around it. A
/// `forall_e` runs on to the `forall_i` that bind the variables it has put in.
fn runs(chain: &Chain) -> Vec<&Rule> {
    let end = chain.links.last().map_or(&chain.start, |last| &last.ty);
    let known = &chain.start.free_variables() | &end.free_variables();
    let (mut runs, mut at) = (Vec::<&Rule>::new(), &chain.start);
    for link in &chain.links {
        let is_cut = link.relation == Relation::Below && at.free_variables().is_subset(&known);
        runs.pop_if(|last| Inference::of(last) == Some(Inference::Equivalence));
        if runs.last().is_none_or(|last| is_cut && **last != link.rule) {
            runs.push(&link.rule);
        }
        at = &link.ty;
    }
    runs
}
