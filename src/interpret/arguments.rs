//! What follows a command's name: flags, and an operand.

use std::path::PathBuf;

use super::env::StatementEnv;
use crate::lang::diagnostic::{Diagnostic, text};
use crate::lang::term::Span;
use crate::typing::View;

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

    pub fn row(self) -> (&'static str, &'static str) {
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

    pub fn has(&self, flag: Flag) -> bool {
        self.flags.contains(&flag)
    }

    /// The operand as the name of a file, which may stand in quotes.
    pub fn path(&self, env: &StatementEnv) -> PathBuf {
        let text = env.text(self.operand);
        let unquoted = |quote| text.strip_prefix(quote)?.strip_suffix(quote);
        unquoted('"').or_else(|| unquoted('\'')).unwrap_or(text).into()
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
