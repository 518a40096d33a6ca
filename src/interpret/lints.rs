//! Terms and lines that can be read, but probably not as they were meant.

use crate::lang::diagnostic::{Diagnostic, text};
use crate::lang::term::{Kind, Span, Term};
use crate::syntax::{is_letter_of, one_binder_each};

/// The first binder like the `xy` of `λxy. x`: never used, while one of its letters is free.
pub fn run_together(term: &Term) -> Option<Diagnostic> {
    let free = term.free_names();
    let letters: Vec<_> = free.iter().filter(|name| name.as_str().chars().count() == 1).collect();
    let mut pending = vec![term];
    while let Some(term) = pending.pop() {
        if let Kind::Lambda(binder, body) = term.kind()
            && let Some(letter) = letters.iter().find(|letter| is_letter_of(letter, &binder.name))
            && !body.uses(0)
            && body.free_names().contains(*letter)
        {
            let message = text!["`", &binder.name, "` is one variable, so `", *letter, "` is free"];
            let warning = Diagnostic::input(message).label(term.span(), "");
            return Some(warning.help(one_binder_each("λ", &binder.name)));
        }
        pending.extend(term.children().into_iter().rev().filter(|child| child.has_free_names()));
    }
    None
}

/// Some terminals hand a paste over line by line, so the line above has already run.
pub fn seems_continued(margin: &str, line: &str) -> Option<Diagnostic> {
    let is_indented = !margin.is_empty() && margin.chars().all(|it| it == ' ' || it == '\t');
    (is_indented && (margin != " " || line.starts_with(['-', '−']))).then(|| {
        Diagnostic::input("this indented line is run by itself")
            .note("in a file it would continue the statement above it")
            .help("at the prompt, end a line with an operator or an open bracket to go on")
    })
}

/// In a file, `- |1>` on a line of its own was probably meant to go on from the statement above.
pub fn seems_subtracted(before: &str, line: &str) -> Option<Diagnostic> {
    let is_spaced = line.strip_prefix(['-', '−'])?.starts_with(char::is_whitespace);
    let is_indented = before.ends_with([' ', '\t']);
    let above = before.trim_end().lines().next_back().unwrap_or_default();
    (is_spaced || is_indented && !above.starts_with(char::is_whitespace)).then(|| {
        Diagnostic::input("this line is a statement of its own")
            .help("to continue a statement, indent the very next line; to negate, write `-t`")
    })
}

/// The `#1.lk` of `:save hw #1.lk`, which follows the command as a comment.
pub fn cut_file_name(text: &str, command: Span) -> Option<Diagnostic> {
    let rest = text.get(command.end..)?.lines().next()?;
    let comment = rest.trim().strip_prefix('#')?;
    let is_tight = !comment.starts_with(char::is_whitespace);
    let is_word = comment.split_whitespace().count() == 1;
    let has_extension = comment.rsplit_once('.').is_some_and(|(_, end)| !end.is_empty());
    let signs = [is_tight, is_word, has_extension].into_iter().filter(|sign| *sign).count();
    (signs >= 2 && !comment.contains(',')).then(|| {
        let end = command.end + rest.trim_end().len();
        Diagnostic::input("`#` after a space starts a comment, so the file's name ends before it")
            .label(command.with(end - comment.len() - 1, end), "a comment")
            .help("put the whole name in quotes")
    })
}
