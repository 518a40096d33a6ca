//! From pairs back to sums. It is defined only on what the translation to pairs can produce.

use super::Translator;
use crate::base::limit::Limit;
use crate::base::stack::deep;
use crate::kernel::Checked;
use crate::lang::diagnostic::{Diagnostic, Text, text};
use crate::lang::proof::{Derivation, Typing};
use crate::lang::scalar::Scalar;
use crate::lang::term::{Kind, Prefix, Term};
use crate::typing::algebraic::{ArgumentSummand, Built, Inference, Violation, inference, typing};

const UNDEFINED: &str = "the term has no translation to `additive-str`";

/// The `t` and `r` of a tree of pairs that spells out `t r`: each leaf is `⋆`, or a projection of
/// `t` applied to one of `r`, and the two projections together lead to that leaf.
pub fn operands(tree: &Term) -> Option<(&Term, &Term)> {
    let (mut found, mut place) = (None, Vec::new());
    let mut pending = vec![(tree, 0, None)];
    while let Some((term, depth, side)) = pending.pop() {
        place.truncate(depth);
        place.extend(side);
        match term.bare().kind() {
            Kind::Unit => {}
            Kind::Pair(first, second) => pending.extend([
                (first, place.len(), Some(&Prefix::First)),
                (second, place.len(), Some(&Prefix::Second)),
            ]),
            Kind::Apply(function, argument) => {
                let ((outer, function), (inner, argument)) =
                    (projections(function), projections(argument));
                let operands = (function, argument);
                if [outer, inner].concat() != place || *found.get_or_insert(operands) != operands {
                    return None;
                }
            }
            _ => return None,
        }
    }
    found
}

/// The projections at the top of a term, the innermost first, and what they are taken of.
fn projections(mut term: &Term) -> (Vec<&Prefix>, &Term) {
    let mut sides = Vec::new();
    while let Kind::Prefix(side, inner) = term.bare().kind() {
        sides.push(side);
        term = inner;
    }
    sides.reverse();
    (sides, term)
}

impl Translator<'_> {
    /// One `arrow_e` for a tree that spells out `t r`, where its leaves type `t` and `r` alike.
    pub(super) fn gathered(&mut self, tree: &Derivation) -> Built {
        let (mut leaves, mut pending) = (Vec::new(), vec![tree]);
        while let Some(node) = pending.pop() {
            match (inference(node), node.premises()) {
                (Some(Inference::PairIntro), halves) => pending.extend(halves.iter().rev()),
                (Some(Inference::ArrowElim), [function, argument]) => {
                    leaves.push((function, argument))
                }
                (Some(Inference::UnitIntro), _) => {}
                _ => return Err(Violation::Malformed),
            }
        }
        let (function, argument) = leaves.first().ok_or(Violation::Malformed)?;
        let unprojected = |node| above(node, &[Inference::FirstElim, Inference::SecondElim]).0;
        let function = self.node(unprojected(above(function, &[Inference::ForallElim]).0))?;
        let argument = self.node(unprojected(argument))?;
        let summands = self.target.units(&typing(&argument)?.ty)?.len();
        let shares = leaves.iter().take(summands).map(|(function, _)| {
            let chosen = above(function, &[Inference::ForallElim]).1.into_iter().rev();
            let instances =
                chosen.flat_map(Derivation::instances).map(|own| self.ty(own)).collect();
            ArgumentSummand { weight: Scalar::one(), instances }
        });
        let application =
            self.target.application(function, argument, &shares.collect::<Vec<_>>())?;
        self.target.converted(application, &self.ty(&typing(tree)?.ty))
    }

    /// Inverts the judgement alone, and has the search derive it.
    pub(super) fn inverted_anew(&self, own: &Typing) -> Result<Checked, Diagnostic> {
        self.budget.allow(Limit::Size, own.term.size())?;
        let undefined = |reason: Text| Diagnostic::input(UNDEFINED).note(reason);
        let term = self.inverted(&own.term).ok_or_else(|| {
            undefined(text!["`fst` and `snd` have an image only inside a distributed application"])
        })?;
        let goal = self.ty(&own.ty);
        self.target.require_type(&goal).map_err(|fault| undefined(fault.into()))?;
        for ty in term.free_names().iter().filter_map(|name| own.context.get(name)) {
            self.target
                .require_assumption(&self.ty(ty))
                .map_err(|fault| undefined(fault.into()))?;
        }
        self.searched(own, term, Some(goal))
    }

    fn inverted(&self, term: &Term) -> Option<Term> {
        let of = |part| deep(|| self.inverted(part));
        Some(match term.bare().kind() {
            Kind::Unit => Term::zero(),
            Kind::Lambda(binder, body) => Kind::Lambda(self.binder(binder), of(body)?).into(),
            Kind::Apply(function, argument) => Term::apply(of(function)?, of(argument)?),
            Kind::Pair(first, second) => match operands(term) {
                Some((function, argument)) => Term::apply(of(function)?, of(argument)?),
                None => Term::sum(of(first)?, of(second)?),
            },
            Kind::Prefix(..) => return None,
            _ => term.bare().clone(),
        })
    }
}

/// The first node above a run of these rules, and the nodes of the run from the bottom up.
fn above<'a>(
    mut node: &'a Derivation,
    rules: &[Inference],
) -> (&'a Derivation, Vec<&'a Derivation>) {
    let mut run = Vec::new();
    while let (Some(rule), [premise]) = (inference(node), node.premises())
        && rules.contains(&rule)
    {
        run.push(node);
        node = premise;
    }
    (node, run)
}
