//! `:load` and `:save`.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::{Arguments, Flag};
use crate::base::limit::Limit;
use crate::base::source::{self, Source};
use crate::base::stack::deep;
use crate::interpret::arguments::typed_path;
use crate::interpret::diagnostics::Fallible;
use crate::interpret::execution::{Execution, InterpreterState};
use crate::interpret::loading::{is_circuit, run_file};
use crate::interpret::reply::Reply;
use crate::lang::diagnostic::{Diagnostic, text};
use crate::lang::term::Name;
use crate::render::counted;

/// The first line of a saved file, by which `:save` knows that it may replace one.
const SAVED_HEADING: &str = "# Definitions saved by lamket.\n";

/// Stands before each line of a declaration that no longer runs.
const FAILED: &str = "# failed: ";

pub fn load(execution: &mut Execution, arguments: &Arguments) -> Fallible {
    let state = &mut *execution.state;
    let named = execution.env.text(arguments.operand).rsplit_once(" as ");
    let named = named.map(|(file, name)| (typed_path(file.trim()), Name::from(name.trim())));
    let (path, circuit) = named.filter(|(path, _)| is_circuit(path)).unzip();
    let path = beside_loading(state, path.unwrap_or_else(|| arguments.path(&execution.env)));
    let is_script = !is_circuit(&path);
    let located = |error: Diagnostic| error.located(arguments.operand);
    let source = Source::read(&*state.host, &path, &state.budget.limits)
        .map_err(|error| located(error.into()))?;
    if state.host.identify(&path).is_some_and(|path| state.loading.contains(&path)) {
        let message = text!["`", source.name, "` is being loaded already, so this would never end"];
        return Err(located(Diagnostic::input(message)).into());
    }
    execution.env.budget.allow(Limit::Nesting, state.loading.len() as u64)?;

    let (name, mut total, mut failed) = (source.name.clone(), 0_usize, 0_usize);
    let mut listener = |reply: Reply| {
        total += 1;
        failed += usize::from(!reply.is_ok());
        (execution.listener)(reply);
    };
    let outer = state.dialogue.take();
    deep(|| run_file(state, path, circuit, source, &mut listener));
    state.close_dialogue(&mut listener);
    if state.calculus() == execution.env.calculus() {
        state.dialogue = outer;
    }
    let failures = if failed > 0 { text![", of which ", failed, " failed"] } else { text![""] };
    if is_script {
        let total = counted(total, "statement");
        execution.remark(text!["Loaded `", name, "`: ", total, failures, "."]);
    }
    Ok(())
}

/// Within a file, a path is first tried from that file's folder.
fn beside_loading(state: &InterpreterState, path: PathBuf) -> PathBuf {
    let folder = state.loading.last().and_then(|file| file.parent());
    let neighbour = folder.map(|folder| folder.join(&path));
    neighbour.filter(|neighbour| state.host.identify(neighbour).is_some()).unwrap_or(path)
}

pub fn save(execution: &mut Execution, arguments: &Arguments) -> Fallible {
    let state = &*execution.state;
    if state.put_aside.is_some() {
        let refusal = Diagnostic::input("your definitions are put aside during a lesson");
        return Err(refusal.help("`quit` leaves the lesson").into());
    }
    let (script, count) = state.workspaces.script();
    let failed = state.inputs.failed.iter().flat_map(|typed| typed.lines());
    let failed = String::from_iter(failed.map(|line| format!("{FAILED}{line}\n")));
    let content = SAVED_HEADING.to_owned() + &script + &failed;
    let path = arguments.path(&execution.env);
    let name = write(execution, arguments, &content, || is_superseded(state, &path, &content))?;
    if let Some(saved) = execution.state.host.identify(&path) {
        execution.state.inputs.note_saved(&saved);
    }
    if !failed.is_empty() {
        let message = "what you typed and failed at the last `:reload` is saved only as comments";
        let help = "mend the file, `:reload`, and save again";
        execution.env.warn(Diagnostic::input(message).help(help));
    }

    execution.remark(text!["Saved ", counted(count, "declaration"), " to `", name, "`."]);
    Ok(())
}

/// Whether `:save` wrote the file, and replacing it with this content loses none of its lines.
fn is_superseded(state: &InterpreterState, path: &Path, content: &str) -> bool {
    let lines: FxHashSet<_> = content.lines().collect();
    let is_set_again = |line: &str| {
        let setting = line.rsplit_once(' ').map(|(setting, _)| setting);
        line.starts_with(":set ") && setting.is_some_and(|it| content.contains(&format!("\n{it} ")))
    };
    let is_mended = |line: &str| line.strip_prefix(FAILED).is_some_and(|own| lines.contains(own));
    let is_kept = |line: &str| {
        lines.contains(line)
            || is_mended(line)
            || line.starts_with(":calculus ")
            || is_set_again(line)
    };
    Source::read(&*state.host, path, &state.budget.limits)
        .is_ok_and(|old| old.text.starts_with(SAVED_HEADING) && old.text.lines().all(is_kept))
}

/// Writes the file that the operand names, and gives that name.
pub fn write(
    execution: &Execution,
    arguments: &Arguments,
    content: &str,
    may_replace: impl Fn() -> bool,
) -> Result<String, Diagnostic> {
    let name = execution.env.text(arguments.operand).to_owned();
    let may_replace = || arguments.has(Flag::Force) || may_replace();
    let written =
        execution.state.host.write(&arguments.path(&execution.env), content, &may_replace);
    let refusal = match written {
        Ok(()) => return Ok(name),
        Err(cause) if cause.kind() == ErrorKind::AlreadyExists => {
            Diagnostic::input(text!["`", name, "` exists already"])
                .help("add `--force` to replace it")
        }
        Err(cause) => {
            Diagnostic::input(text!["cannot write `", name, "`: ", source::reason(&cause)])
        }
    };
    Err(refusal.label(arguments.operand, ""))
}
