//! Why the kernel refuses a derivation.

use super::{Derivation, Judgement};
use crate::lang::diagnostic::{Cause, Diagnostic, Text, text};
use crate::lang::term::Term;

#[derive(Clone, Debug)]
pub enum Rejection {
    /// The node is no instance of its rule.
    Invalid { node: Derivation, reason: Text },
    /// The tree needs a rule that is switched off, perhaps inside the derivation of a name.
    Disabled { id: &'static str, name: Option<Term> },
}

impl From<Rejection> for Diagnostic {
    fn from(rejection: Rejection) -> Diagnostic {
        match rejection {
            Rejection::Invalid { node, reason } => {
                let claim = match node.conclusion() {
                    Judgement::Typing(typing) => text![&typing.term, " : ", &typing.ty],
                    Judgement::Subtyping(left, right) => text![left, " <: ", right],
                };
                let step = node.rule().map_or(text!["a step"], |rule| text!["the step ", rule]);
                Diagnostic::new(Cause::Internal, text!["the kernel refuses ", step, " to ", claim])
                    .note(reason)
            }
            // Another derivation might do without the rule, so this is no certain refusal.
            Rejection::Disabled { id, name } => {
                let subject = match &name {
                    Some(name) => text!["the derivation of ", name],
                    None => text!["the derivation that was found"],
                };
                let message = text![subject, " uses `", id, "`, which is disabled"];
                Diagnostic::new(Cause::NotFound, message)
                    .label(name.and_then(|name| name.span()), "")
                    .note("another derivation may do without it; `:prove` builds one rule by rule")
                    .help(text!["`:enable ", id, "` switches it on again"])
            }
        }
    }
}
