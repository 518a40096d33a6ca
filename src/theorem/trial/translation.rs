//! The theorems on translations.

use super::typing::nodes;
use super::{Applies, Trial, holds};
use crate::kernel::Checked;
use crate::kernel::algebraic::grammar::is_unit;
use crate::lang::diagnostic::text;
use crate::lang::term::{Kind, Prefix, Term, Type};
use crate::syntax::scope::Scope;
use crate::typing::Env;
use crate::typing::algebraic::{Inference, inference, translate};

/// A translation copies operands, so it can be far larger than its term.
const LARGEST_SIMULATED: u64 = 400;
/// The pairs of subterms that may be compared for one step.
const COMPARISONS: u32 = 20_000;

impl Trial<'_> {
    /// The target's kernel has checked whatever translation there is.
    pub(super) fn translation(&self) -> Applies {
        let Some(checked) = self.derivation(0) else { return Ok(false) };
        Ok(translate(checked, self.tester.env).map(|_| true)?)
    }

    /// Theorem 18 of the paper on Additive. It asks for one step at least, and leaves out only
    /// `zero`. But the translation drops whatever is applied to a term with no summand, and the
    /// tree changes when a sum of functions, or 𝟎, is distributed over its argument.
    pub(super) fn simulation(&mut self) -> Applies {
        self.follow_types()?;
        let (as_published, mut applies) = (self.tester.plan.as_published, false);
        let image =
            |checked| translate(checked, self.tester.env).map(|own| own.typing().term.plain());
        for (link, at) in self.reductions.links.iter().zip(1..) {
            let (Some(before), Some(after)) = (self.derivation(link.from), self.derivation(at))
            else {
                continue;
            };
            let reorders = link.step.rule.id.starts_with("lin_r")
                && operands(before, 0).any(|function| !is_unit(function));
            if link.step.rule.id == "zero" || reorders && !as_published {
                continue;
            }
            let (from, to) = (image(before)?, image(after)?);
            let mut fuel = COMPARISONS;
            let is_matched = from.size() <= LARGEST_SIMULATED && reaches(&from, &to, &mut fuel);
            if from.size() > LARGEST_SIMULATED || fuel == 0 {
                continue;
            }
            holds(is_matched, &[at], || {
                let last = text!["the translation of the last step's term is ", &from];
                text![last, ", which does not reduce to ", &to]
            })?;
            holds(from != to || !as_published && drops_an_operand(before), &[at], || {
                text!["the terms before and after the last step both translate to ", &to]
            })?;
            applies = true;
        }
        Ok(applies)
    }

    pub(super) fn inverse(&self) -> Applies {
        let is_claimed =
            |checked: &&Checked| self.tester.plan.as_published || !drops_an_operand(checked);
        let Some(checked) = self.derivation(0).filter(is_claimed) else { return Ok(false) };
        let env = self.tester.env;
        let there = translate(checked, env)?;
        let scope = &Scope::new(there.calculus());
        let back = translate(&there, Env { scope, ..env })?;
        let (own, restored) = (checked.typing(), back.typing());
        holds(own.term.same_as_written(&restored.term) && own.ty == restored.ty, &[], || {
            text!["it comes back as ", &restored.term, " : ", &restored.ty]
        })
    }
}

/// The types of the functions (0) or of the arguments (1) of a derivation's applications.
fn operands(checked: &Checked, side: usize) -> impl Iterator<Item = &Type> {
    let applications =
        nodes(checked.derivation()).filter(|node| inference(node) == Some(Inference::ArrowElim));
    applications.filter_map(move |node| Some(&node.premises().get(side)?.conclusion().typing()?.ty))
}

/// Where one operand has no summand, the translation leaves out the other.
fn drops_an_operand(checked: &Checked) -> bool {
    let is_empty = |ty: &Type| ty.summands().into_iter().all(|leaf| *leaf == Type::zero());
    operands(checked, 0).chain(operands(checked, 1)).any(is_empty)
}

/// Whether β and projections lead from one term to the other. By the standardisation theorem, the
/// steps at the head may be taken before those inside.
fn reaches(from: &Term, to: &Term, fuel: &mut u32) -> bool {
    std::iter::successors(Some(from.clone()), head_step).any(|term| {
        *fuel = fuel.saturating_sub(1);
        let is_alike = match (term.kind(), to.kind()) {
            (Kind::Prefix(own, _), Kind::Prefix(other, _)) => own == other,
            (Kind::Lambda(..), Kind::Lambda(..))
            | (Kind::Apply(..), Kind::Apply(..))
            | (Kind::Pair(..), Kind::Pair(..)) => true,
            _ => false,
        };
        let mut children = term.children().into_iter().zip(to.children());
        *fuel == 0 || term == *to || is_alike && children.all(|(own, to)| reaches(own, to, fuel))
    })
}

fn head_step(term: &Term) -> Option<Term> {
    let head = term.children().first().copied()?;
    match (term.kind(), head.kind()) {
        (Kind::Apply(_, argument), Kind::Lambda(_, body)) => Some(body.instantiated(argument)),
        (Kind::Prefix(Prefix::First, _), Kind::Pair(half, _))
        | (Kind::Prefix(Prefix::Second, _), Kind::Pair(_, half)) => Some(half.clone()),
        (Kind::Apply(..) | Kind::Prefix(..), _) => Some(term.replaced(&[0], &head_step(head)?)),
        _ => None,
    }
}
