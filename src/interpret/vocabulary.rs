//! The words that make sense at the prompt just now, for completion and highlighting.

use super::{Interpreter, commands, tutorial};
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

impl Interpreter {
    pub(crate) fn vocabulary(&self) -> Vocabulary {
        let typing = typing::type_system(self.calculus()).map(|system| system.rules());
        let reduction = crate::reduce::rewriting(self.calculus()).rules();
        let replies = match (&self.mode, &self.tutorial) {
            (Some(mode), _) => mode.replies(),
            (None, Some(_)) => tutorial::REPLIES,
            (None, None) => &[],
        };
        Vocabulary {
            scope: self.workspace.scope.clone(),
            commands: commands::COMMANDS.iter().map(|command| command.name).collect(),
            flags: commands::Flag::ALL.map(commands::Flag::name).into(),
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
