//! The commands. Each is one value: its name, its help and what it does.

mod files;
mod help;
mod matrix;
mod results;
mod set;
mod steps;
mod table;
mod topics;
mod typing;

pub use files::Exportable;
pub use results::evaluate;
pub use set::setting_names;
pub use steps::OPENING_STEPS;
pub use table::COMMANDS;
pub use topics::topic_names;
pub use typing::show_tree;

use super::env::StatementEnv;
use super::execution::{Execution, Outcome};
use crate::lang::diagnostic::{Diagnostic, text};
use crate::lang::term::Span;
use crate::typing::View;

pub struct Command {
    pub name: &'static str,
    aliases: &'static [&'static str],
    /// In brackets where it may be left out.
    operand: &'static str,
    flags: &'static [Flag],
    summary: &'static str,
    detail: &'static str,
    run: fn(&mut Execution, &Arguments) -> Outcome,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flag {
    Full,
    Expand,
    Types,
    Fragment,
    Force,
}

impl Flag {
    pub const ALL: [Flag; 5] = [Flag::Full, Flag::Expand, Flag::Types, Flag::Fragment, Flag::Force];

    fn row(self) -> (&'static str, &'static str) {
        match self {
            Flag::Full => ("--full", "adds weakening, contraction and the proofs of subtyping"),
            Flag::Expand => ("--expand", "unfolds each name into its own derivation"),
            Flag::Types => ("--types", "shows the type after each step"),
            Flag::Fragment => ("--fragment", "writes a piece to include, not a whole document"),
            Flag::Force => ("--force", "replaces a file that exists"),
        }
    }

    pub fn name(self) -> &'static str {
        self.row().0
    }
}

/// What follows a command's name.
pub struct Arguments {
    flags: Vec<Flag>,
    pub operand: Span,
}

impl Arguments {
    /// Takes the flags off both ends.
    pub fn read(
        env: &StatementEnv,
        mut operand: Span,
        allowed: &[Flag],
    ) -> Result<Arguments, Diagnostic> {
        let mut flags = Vec::new();
        while let Some((word, rest)) = outer_flag(env, operand) {
            let name = env.text(word);
            let flag = allowed.iter().find(|flag| flag.name() == name).ok_or_else(|| {
                Diagnostic::input(text!["`", name.to_owned(), "` is no option here"])
                    .label(word, "")
                    .suggesting(name, allowed.iter().map(|flag| flag.name()))
            })?;
            flags.push(*flag);
            operand = rest;
        }
        Ok(Arguments { flags, operand })
    }

    fn has(&self, flag: Flag) -> bool {
        self.flags.contains(&flag)
    }

    pub fn view(&self) -> View {
        View { full: self.has(Flag::Full), expand: self.has(Flag::Expand) }
    }
}

/// The first or last word, where it looks like a flag, and the rest. `--x` may be a term.
fn outer_flag(env: &StatementEnv, span: Span) -> Option<(Span, Span)> {
    let length = env.text(span).rsplit(char::is_whitespace).next().map_or(0, str::len);
    let start = span.end - length;
    let last = (Span::new(start, span.end), env.trim(Span::new(span.start, start)));
    [env.split_word(span), last].into_iter().find(|(word, _)| {
        let letters = env.text(*word).strip_prefix("--").unwrap_or_default();
        letters.len() > 2 && letters.bytes().all(|letter| letter.is_ascii_lowercase())
    })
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
pub fn run(execution: &mut Execution, span: Span) -> Outcome {
    let after_colon = Span::new(span.start + 1, span.end);
    let text = execution.env.text(after_colon);
    let name = text.split(|letter: char| !letter.is_alphanumeric() && letter != '?').next();
    let name = name.unwrap_or_default();
    let end = after_colon.start + name.len();
    let command = Command::named(name).ok_or_else(|| {
        Diagnostic::input(text!["there is no command `:", name.to_owned(), "`"])
            .label(Span::new(span.start, end), "")
            .suggesting(name, COMMANDS.iter().map(|command| command.name))
            .help("`:help` lists the commands")
    })?;
    execution.kind = command.name;
    let rest = execution.env.trim(Span::new(end, span.end));
    let arguments = Arguments::read(&execution.env, rest, command.flags)?;
    command.check_operand(arguments.operand)?;
    (command.run)(execution, &arguments)
}
