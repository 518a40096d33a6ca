//! The words that make sense at the prompt just now, for completion and highlighting.

use super::arguments::Flag;
use super::commands;
use super::execution::InterpreterState;
use crate::syntax::scope::Scope;
use crate::typing;

pub struct Vocabulary {
    /// The names of terms, scalars, types, bases and kets.
    pub scope: Scope,
    /// Without their colon.
    pub commands: Vec<&'static str>,
    pub flags: Vec<&'static str>,
    pub rules: Vec<String>,
    pub settings: Vec<&'static str>,
    pub topics: Vec<&'static str>,
    /// What the stepper, the prover or the tutorial takes, where one of them is waiting.
    pub replies: Vec<&'static str>,
}

impl Vocabulary {
    pub(super) fn of(state: &InterpreterState) -> Vocabulary {
        let typing = typing::type_system(state.calculus()).map(|system| system.rules());
        let reduction = crate::reduce::RuleSet::of(&state.workspaces.current.scope).rules();
        let replies = state.waiting().map(|dialogue| dialogue.replies()).unwrap_or_default();
        Vocabulary {
            scope: state.workspaces.current.scope.clone(),
            commands: commands::COMMANDS.iter().map(|command| command.name).collect(),
            flags: Flag::ALL.iter().map(|flag| flag.name()).collect(),
            rules: typing
                .into_iter()
                .flatten()
                .chain(reduction)
                .map(|rule| rule.id.to_string())
                .collect(),
            settings: commands::setting_names().collect(),
            topics: commands::topic_names().collect(),
            replies: replies.iter().filter_map(|(usage, _)| usage.split(' ').next()).collect(),
        }
    }
}
