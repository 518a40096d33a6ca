//! `:explore`.

use super::Arguments;
use crate::interpret::diagnostics::Fallible;
use crate::interpret::execution::Execution;
use crate::interpret::explore::Explorer;
use crate::lang::diagnostic::Diagnostic;

/// The reply carries the explorer to the front, which has the screen.
pub fn explore(execution: &mut Execution, _: &Arguments) -> Fallible {
    let state = &*execution.state;
    if !state.has_screen {
        return Err(Diagnostic::input("`:explore` needs a terminal, and there is none")
            .help("`:export FILE.html` writes a page on which trees and calls fold")
            .into());
    }
    let (subject, scope) = state.explorable.as_ref().ok_or_else(|| {
        Diagnostic::input("there is nothing to explore yet")
            .help("first show a tree, a chain or a trace, with `:tree`, `:sub` or `:trace`")
    })?;
    let style = state.settings.style(false);
    execution.explorer = Some(Explorer::new(subject, scope.clone(), state.budget.clone(), style)?);
    Ok(())
}
