//! The search is not trusted; the kernel is.

use super::{Derivation, Judgement, Justification, Typing};
use crate::lang::diagnostic::{Cause, Diagnostic, Text, text};
use crate::lang::rule::Rule;

/// The rules of one type system, as a test on single nodes.
pub trait Kernel {
    /// Whether the node's conclusion follows from those of its premises by this rule, or why not.
    /// A rule that the system lacks is refused.
    fn check(&self, rule: &Rule, node: &Derivation) -> Result<(), Text>;
}

/// A node that a kernel refused.
#[derive(Clone, Debug)]
pub struct Rejection {
    pub node: Derivation,
    pub reason: Text,
}

/// A derivation of a typing, every node of which a kernel has passed.
#[derive(Clone, Debug)]
pub struct Checked {
    derivation: Derivation,
    typing: Typing,
}

impl Checked {
    pub fn new(kernel: &dyn Kernel, derivation: Derivation) -> Result<Checked, Rejection> {
        derivation.verify(kernel)?;
        match derivation.conclusion().clone() {
            Judgement::Typing(typing) => Ok(Checked { derivation, typing }),
            Judgement::Subtyping(..) => {
                Err(Rejection { node: derivation, reason: "it concludes no typing".into() })
            }
        }
    }

    pub fn derivation(&self) -> &Derivation {
        &self.derivation
    }

    pub fn typing(&self) -> &Typing {
        &self.typing
    }
}

impl Derivation {
    /// Puts every node before the kernel, premises first.
    ///
    /// A node remembers that it has passed, so a tree must never move between two kernels.
    pub fn verify(&self, kernel: &dyn Kernel) -> Result<(), Rejection> {
        let mut pending = vec![(self, false)];
        while let Some((node, premises_passed)) = pending.pop() {
            if node.is_checked() {
                continue;
            }
            if !premises_passed {
                pending.push((node, true));
                pending.extend(node.premises().iter().rev().map(|premise| (premise, false)));
                continue;
            }
            let verdict = match node.justification() {
                Justification::Rule(rule) => kernel.check(rule, node),
                _ => Err("no rule proves it".into()),
            };
            verdict.map_err(|reason| Rejection { node: node.clone(), reason })?;
            node.mark_checked();
        }
        Ok(())
    }

    /// The last step alone, once the kernel has passed the whole tree, so that the rest can be freed.
    pub fn sealed(&self, kernel: &dyn Kernel) -> Result<Derivation, Rejection> {
        self.verify(kernel)?;
        let sealed =
            Derivation::new(self.justification().clone(), self.conclusion().clone(), Vec::new());
        sealed.mark_checked();
        Ok(sealed)
    }
}

impl From<Rejection> for Diagnostic {
    fn from(Rejection { node, reason }: Rejection) -> Diagnostic {
        let claim = match node.conclusion() {
            Judgement::Typing(typing) => text![&typing.term, " : ", &typing.ty],
            Judgement::Subtyping(left, right) => text![left, " <: ", right],
        };
        let step = node.rule().map_or_else(|| text!["a step"], |rule| text!["the step ", rule]);
        Diagnostic::new(Cause::Internal, text!["the kernel refuses ", step, " to ", claim])
            .note(reason)
    }
}
