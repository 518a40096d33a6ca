//! What the user reads when the kernel refuses a derivation.

use crate::kernel::Rejection;
use crate::lang::diagnostic::{Cause, Diagnostic, text};
use crate::lang::proof::Judgement;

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
                    .help(text!["`:enable ", id, "` switches it on again"])
            }
        }
    }
}
