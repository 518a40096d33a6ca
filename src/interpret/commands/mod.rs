//! The commands. Each is one value: its name, its help and what it does.

mod checking;
mod circuit;
mod explore;
mod export;
mod files;
mod help;
mod marginal;
mod matrix;
mod reload;
mod remarks;
mod results;
mod set;
mod steps;
mod switches;
mod table;
mod theorems;
mod topics;
mod typing;
mod words;

pub use results::evaluate;
pub use set::setting_names;
pub use table::COMMANDS;
pub use topics::topic_names;

use super::arguments::{Arguments, Flag};
use super::diagnostics::Fallible;
use super::execution::Execution;
use super::lints::cut_file_name;
use crate::lang::calculus::Feature;
use crate::lang::diagnostic::{Diagnostic, text};
use crate::lang::term::Span;

pub struct Command {
    pub name: &'static str,
    aliases: &'static [&'static str],
    /// In brackets where it may be left out.
    operand: &'static str,
    takes: Operand,
    flags: &'static [Flag],
    needs: Option<Feature>,
    summary: &'static str,
    detail: &'static str,
    run: fn(&mut Execution, &Arguments) -> Fallible,
    /// What it does instead in a script that is only checked.
    check: fn(&mut Execution, &Arguments) -> Fallible,
}

/// What follows a command's name, as far as reading and completing it go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    Code,
    File,
    Topic,
    Rule,
    Setting,
    Calculus,
}

impl Operand {
    pub fn after(first_word: &str) -> Operand {
        let command = first_word.strip_prefix(':').and_then(Command::named);
        command.map_or(Operand::Code, |command| command.takes)
    }
}

pub fn takes_code(first_word: &str) -> bool {
    Operand::after(first_word) == Operand::Code
}

impl Command {
    fn named(name: &str) -> Option<&'static Command> {
        COMMANDS.iter().find(|command| command.name == name || command.aliases.contains(&name))
    }

    fn usage(&self) -> String {
        format!("`{}`", format!(":{} {}", self.name, self.operand).trim_end())
    }

    fn check_operand(&self, operand: Span) -> Result<(), Diagnostic> {
        let fault = match (self.operand.chars().next(), operand.is_empty()) {
            (None, false) => "` takes nothing after it",
            (Some(first), true) if first != '[' => "` needs something to work on",
            _ => return Ok(()),
        };
        Err(Diagnostic::input(text!["`:", self.name, fault]).help(text!["write ", self.usage()]))
    }
}

/// Runs an entry that starts with a colon.
pub fn run(execution: &mut Execution, span: Span) -> Fallible {
    let after_colon = span.with(span.start + 1, span.end);
    let text = execution.env.text(after_colon);
    let name = text.split(|letter: char| !letter.is_alphanumeric() && letter != '?').next();
    let name = name.unwrap_or_default();
    let end = after_colon.start + name.len();
    let command = Command::named(name).ok_or_else(|| {
        Diagnostic::input(text!["there is no command `:", name.to_owned(), "`"])
            .label(span.with(span.start, end), "")
            .suggesting(name, COMMANDS.iter().map(|command| command.name))
            .help("`:help` lists the commands")
    })?;
    execution.kind = command.name;
    let rest = execution.env.trim(span.with(end, span.end));
    let arguments = Arguments::read(&execution.env, rest, command.flags)?;
    command.check_operand(arguments.operand)?;
    command.needs.into_iter().try_for_each(|feature| execution.env.require(feature))?;
    if command.takes == Operand::File {
        cut_file_name(&execution.env.source.text, span)
            .into_iter()
            .for_each(|it| execution.env.warn(it));
    }
    (if execution.state.only_checks { command.check } else { command.run })(execution, &arguments)
}
