//! What follows a command's name: flags, and an operand.

use std::path::PathBuf;

use super::env::StatementEnv;
use crate::lang::diagnostic::{Diagnostic, text};
use crate::lang::term::Span;
use crate::render::answer::TreeOptions;
use crate::typing::View;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flag {
    Full,
    Expand,
    Depth,
    Flat,
    Types,
    Calls,
    Into,
    Quiz,
    Qubits,
    Slides,
    Fragment,
    Force,
    All,
    Published,
}

impl Flag {
    pub const ALL: &[Flag] = &[
        Flag::Full,
        Flag::Expand,
        Flag::Depth,
        Flag::Flat,
        Flag::Types,
        Flag::Calls,
        Flag::Into,
        Flag::Quiz,
        Flag::Qubits,
        Flag::Slides,
        Flag::Fragment,
        Flag::Force,
        Flag::All,
        Flag::Published,
    ];

    /// How it is written, with a word for its value if it takes one; and what it does.
    pub fn row(self) -> (&'static str, &'static str) {
        match self {
            Flag::Full => ("--full", "adds weakening, contraction and the proofs of subtyping"),
            Flag::Expand => ("--expand", "unfolds each name into its own derivation"),
            Flag::Depth => ("--depth N", "shows only the N levels nearest the root"),
            Flag::Flat => ("--flat", "lists the judgements: as an outline, or unnested in JSON"),
            Flag::Types => ("--types", "shows the type after each step"),
            Flag::Calls => ("--calls", "shows one line for each call of a definition"),
            Flag::Qubits => ("--qubits LIST", "measures only those qubits, as in `--qubits 1,3`"),
            Flag::Quiz => ("--quiz", "asks you for each next term and its rule"),
            Flag::Into => ("--into NAMES", "opens those calls too, as in `--into Alice,Bob`"),
            Flag::Slides => ("--slides", "writes slides that go step by step, as `.tex` or `.typ`"),
            Flag::Fragment => ("--fragment", "writes a piece to include, not a whole document"),
            Flag::All => ("--all SIZE", "tries every term of at most so many symbols"),
            Flag::Published => ("--published", "counts the known slips of the paper as failures"),
            Flag::Force => ("--force", "replaces a file that exists"),
        }
    }

    pub fn name(self) -> &'static str {
        self.row().0.split(' ').next().unwrap_or_default()
    }

    fn takes_value(self) -> bool {
        self.row().0.contains(' ')
    }
}

pub struct Arguments {
    /// Each with its value, which is empty where it takes none.
    flags: Vec<(Flag, Span)>,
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
        while let Some((word, value, rest)) = outer_flag(env, operand, allowed) {
            let name = env.text(word);
            let flag = allowed.iter().find(|flag| flag.name() == name).ok_or_else(|| {
                Diagnostic::input(text!["`", name.to_owned(), "` is no option here"])
                    .label(word, "")
                    .suggesting(name, allowed.iter().map(|flag| flag.name()))
            })?;
            if flag.takes_value() == value.is_empty() {
                let fault = if value.is_empty() { "` needs a value" } else { "` takes no value" };
                let usage = text!["write `", flag.row().0, "`"];
                return Err(Diagnostic::input(text!["`", flag.name(), fault]).label(word, usage));
            }
            flags.push((*flag, value));
            operand = rest;
        }
        Ok(Arguments { flags, operand })
    }

    pub fn has(&self, flag: Flag) -> bool {
        self.values(flag).next().is_some()
    }

    /// What follows the flag, each time that it is given.
    pub fn values(&self, flag: Flag) -> impl Iterator<Item = Span> {
        self.flags.iter().filter(move |(own, _)| *own == flag).map(|(_, value)| *value)
    }

    /// The operand as the name of a file.
    pub fn path(&self, env: &StatementEnv) -> PathBuf {
        typed_path(env.text(self.operand))
    }

    pub fn tree_options(&self, env: &StatementEnv) -> Result<TreeOptions, Diagnostic> {
        let height =
            self.values(Flag::Depth).last().map(|it| env.natural(it, "a number of levels"));
        let height = height.transpose()?.map(|levels| levels.try_into().unwrap_or(usize::MAX));
        Ok(TreeOptions { height, is_flat: self.has(Flag::Flat) })
    }

    pub fn view(&self) -> View {
        View { full: self.has(Flag::Full), expand: self.has(Flag::Expand) }
    }
}

/// A flag at either end, with its value and the rest. `--x` may be a term.
fn outer_flag(env: &StatementEnv, span: Span, allowed: &[Flag]) -> Option<(Span, Span, Span)> {
    let at = |start: usize| {
        let (word, after) = env.split_word(span.with(start, span.end));
        let name = env.text(word).split('=').next()?;
        let letters = name.strip_prefix("--").filter(|letters| letters.len() > 2)?;
        letters.bytes().all(|letter| letter.is_ascii_lowercase()).then_some(())?;
        let flag = span.with(start, start + name.len());
        let takes_value = allowed.iter().any(|own| own.name() == name && own.takes_value());
        let value = match flag.end < word.end {
            true => list(env, flag.with(flag.end + 1, span.end)),
            false if takes_value && !env.text(after).starts_with("--") => list(env, after),
            false => flag.with(flag.end, flag.end),
        };
        Some((flag, value))
    };
    if let Some((flag, value)) = at(span.start) {
        return Some((flag, value, env.trim(value.with(value.end, span.end))));
    }
    let text = env.text(span);
    let mut dashes = text.rmatch_indices("--").map(|(offset, _)| offset);
    let last = dashes.find(|offset| text[..*offset].ends_with(char::is_whitespace))?;
    let (flag, value) = at(span.start + last).filter(|(_, value)| value.end == span.end)?;
    Some((flag, value, env.trim(span.with(span.start, flag.start))))
}

/// The first word, and those that commas join to it.
fn list(env: &StatementEnv, span: Span) -> Span {
    let (mut word, mut rest) = env.split_word(span);
    while !rest.is_empty() && (env.text(word).ends_with(',') || env.text(rest).starts_with(',')) {
        (word, rest) = env.split_word(rest);
    }
    span.to(word)
}

/// The name of a file may stand in quotes.
pub fn typed_path(text: &str) -> PathBuf {
    let unquoted = |quote| text.strip_prefix(quote)?.strip_suffix(quote);
    unquoted('"').or_else(|| unquoted('\'')).unwrap_or(text).into()
}
