//! `:reload`, `:edit` and `:reset`.

use rustc_hash::FxHashSet;

use super::Arguments;
use crate::base::host::Editing;
use crate::base::limit::Stop;
use crate::base::source::{self, Source};
use crate::interpret::diagnostics::Fallible;
use crate::interpret::execution::{Execution, InterpreterState};
use crate::interpret::inputs::{Input, Inputs, Origin};
use crate::interpret::loading::run_file;
use crate::interpret::reply::Reply;
use crate::interpret::settings::Layout;
use crate::lang::diagnostic::{Diagnostic, text};
use crate::render::counted;

/// Starts afresh, and runs the files and the typed declarations again in their order. So what a file
/// no longer defines is gone, and what was typed sees the new definitions.
pub fn reload(execution: &mut Execution, _: &Arguments) -> Fallible {
    let state = &mut *execution.state;
    require_top_level(state)?;
    state.inputs.last_file.as_ref().ok_or_else(nothing_loaded)?;
    let inputs = state.inputs.clone();
    // Nothing changes unless every file can be read.
    let sources = inputs.all.iter().map(|input| match &input.origin {
        Origin::File(path, _) => Source::read(&*state.host, path, &state.budget.limits),
        Origin::Typed(text) => Ok(Source::new("input", text)),
    });
    let sources = sources.collect::<Result<Vec<_>, _>>()?;

    state.close_dialogue(execution.listener);
    let fresh = state.workspaces.afresh();
    let before = std::mem::replace(&mut state.workspaces, fresh);
    let (mut failed, mut failed_typed) = (0_usize, Vec::new());
    let files = FxHashSet::from_iter(inputs.all.iter().filter_map(Input::file)).len();
    for (input, source) in inputs.all.iter().zip(sources) {
        state.switch_to(input.calculus);
        if let Origin::File(path, name) = &input.origin {
            let mut listener = |reply: Reply| {
                failed += usize::from(!reply.is_ok());
                (execution.listener)(reply);
            };
            run_file(state, path.clone(), name.clone(), source, &mut listener);
            state.close_dialogue(&mut listener);
        } else {
            state.run(source.clone(), Layout::Script, &mut |reply| {
                if !reply.is_ok() {
                    failed_typed.push(source.text.clone());
                    (execution.listener)(reply);
                }
            });
        }
    }
    state.inputs = inputs;
    if state.budget.monitor.is_interrupted() {
        state.workspaces = before;
        return Err(Diagnostic::from(Stop::Interrupted).note("the old definitions stay").into());
    }
    state.switch_to(execution.env.calculus());
    state.inputs.failed.clone_from(&failed_typed);
    let failures = if failed > 0 { text!["; statements that failed: ", failed] } else { text![""] };
    execution.remark(text!["Reloaded ", counted(files, "file"), failures, "."]);
    if !failed_typed.is_empty() {
        execution.remark("What you typed and now fails is tried again at the next `:reload`.");
    }
    Ok(())
}

pub fn edit(execution: &mut Execution, arguments: &Arguments) -> Fallible {
    let state = &mut *execution.state;
    require_top_level(state)?;
    let path = match arguments.operand.is_empty() {
        true => state.inputs.last_file.clone().ok_or_else(nothing_loaded)?,
        false => arguments.path(&execution.env),
    };
    let editing = state.host.edit(&path).map_err(|cause| {
        Diagnostic::input(text!["cannot edit the file: ", source::reason(&cause)])
            .help("set `EDITOR` to the command that starts your editor")
    })?;
    if editing == Editing::GoesOn {
        execution.remark("The file is in the editor. Run it when you have changed it.");
        return Ok(());
    }
    let Some(path) = state.host.identify(&path) else {
        execution.remark("The file was not saved, so nothing is loaded.");
        return Ok(());
    };
    if state.inputs.all.iter().all(|input| input.file() != Some(&path)) {
        state.note_input(Origin::File(path.clone(), None));
    }
    state.inputs.last_file = Some(path);
    reload(execution, arguments)
}

pub fn reset(execution: &mut Execution, _: &Arguments) -> Fallible {
    let state = &mut *execution.state;
    state.close_dialogue(execution.listener);
    state.workspaces = state.workspaces.afresh();
    if state.put_aside.is_none() {
        let running = state.inputs.all.pop().filter(|_| !state.loading.is_empty());
        (state.inputs, state.last, state.last_table) = (Inputs::default(), None, None);
        running.into_iter().for_each(|file| state.inputs.push(file));
        state.explorable = None;
    }
    execution.remark("Your definitions and your changes to rules and strategies are gone, in every calculus. The other settings stay.");
    Ok(())
}

fn require_top_level(state: &InterpreterState) -> Result<(), Diagnostic> {
    match (&state.put_aside, state.loading.is_empty()) {
        (None, true) => Ok(()),
        (None, false) => Err(Diagnostic::input("a file cannot reload the files that are loaded")),
        (Some(_), _) => Err(Diagnostic::input("your files are put aside during a lesson")
            .help("`quit` leaves the lesson")),
    }
}

fn nothing_loaded() -> Diagnostic {
    Diagnostic::input("no file has been loaded").help("`:load FILE` runs one")
}
