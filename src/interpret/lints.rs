//! Terms that can be read, but probably not as they were meant.

use crate::lang::diagnostic::{Diagnostic, text};
use crate::lang::term::{Kind, Term};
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
            return Some(warning.help(one_binder_each(&binder.name)));
        }
        pending.extend(term.children().into_iter().rev().filter(|child| child.has_free_names()));
    }
    None
}
