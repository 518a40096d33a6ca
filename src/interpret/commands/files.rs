//! `:load`, `:save` and `:export`.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::{Arguments, Flag};
use crate::base::limit::{Limit, Limits};
use crate::base::source::{self, Source};
use crate::base::stack::deep;
use crate::interpret::Reply;
use crate::interpret::env::StatementEnv;
use crate::interpret::execution::{Execution, Outcome};
use crate::interpret::journal::Journal;
use crate::interpret::storage::{typed_path, write_atomically};
use crate::lang::calculus::Calculus;
use crate::lang::diagnostic::{Diagnostic, text};
use crate::render::answer::Answer;
use crate::render::{Extent, Format, Renderer};

/// The first line of a saved file, by which `:save` knows that it may replace one.
const SAVED_HEADING: &str = "# Definitions saved by lamket.\n";

/// The last tree, chain, trace or graph, with the names that it was shown under.
pub struct Exportable {
    answer: Answer,
    env: StatementEnv,
    /// Where it is a finished proof: the declarations before it, and the lines that replay it.
    pub script: Option<(Journal, String)>,
}

impl Exportable {
    pub fn keep(execution: &mut Execution, answer: Answer) {
        execution.interpreter.last =
            Some(Exportable { answer, env: execution.env.clone(), script: None });
    }

    pub fn show(execution: &mut Execution, answer: Answer) {
        Exportable::keep(execution, answer.clone());
        execution.say(answer);
    }
}

pub fn load(execution: &mut Execution, arguments: &Arguments) -> Outcome {
    let interpreter = &mut *execution.interpreter;
    let path =
        beside(interpreter.loading.last(), typed_path(execution.env.text(arguments.operand)));
    let located = |error: Diagnostic| error.located(arguments.operand);
    let source =
        Source::read(&path, interpreter.limits()).map_err(|error| located(error.into()))?;
    if path.canonicalize().is_ok_and(|path| interpreter.loading.contains(&path)) {
        let message = text!["`", source.name, "` is being loaded already, so this would never end"];
        return Err(located(Diagnostic::input(message)).into());
    }
    execution.env.budget.allow(Limit::Nesting, interpreter.loading.len() as u64)?;

    let (name, mut total, mut failed) = (source.name.clone(), 0_usize, 0_usize);
    let mut listener = |reply: Reply| {
        total += 1;
        failed += usize::from(!reply.is_ok());
        (execution.listener)(reply)
    };
    let outer_mode = interpreter.mode.take();
    deep(|| interpreter.run_file(path, source, &mut listener));
    interpreter.close_dialogue(&mut listener);
    if interpreter.calculus() == execution.env.calculus() {
        interpreter.mode = outer_mode;
    }
    let failures = (failed > 0).then(|| text![", of which ", failed, " failed"]);
    let noun = if total == 1 { " statement" } else { " statements" };
    execution.remark(text![
        "Loaded `",
        name,
        "`: ",
        total,
        noun,
        failures.unwrap_or_default(),
        "."
    ]);
    Ok(())
}

fn beside(including: Option<&PathBuf>, path: PathBuf) -> PathBuf {
    let neighbour = including.and_then(|file| file.parent()).map(|folder| folder.join(&path));
    neighbour.filter(|neighbour| neighbour.exists()).unwrap_or(path)
}

pub fn save(execution: &mut Execution, arguments: &Arguments) -> Outcome {
    let interpreter = &execution.interpreter;
    if interpreter.tutorial.is_some() || interpreter.is_demonstrating {
        let refusal = Diagnostic::input("your definitions are put aside during a lesson");
        return Err(refusal.help("`quit` leaves the lesson").into());
    }
    let others = Calculus::ALL.iter().filter_map(|calculus| interpreter.parked.get(calculus));
    // The current calculus comes last, so that loading the file ends in it.
    let workspaces =
        others.filter(|other| other.journal.own().len() > 0).chain([&interpreter.workspace]);
    let (mut content, mut count) = (SAVED_HEADING.to_owned(), 0);
    for workspace in workspaces {
        content = content + "\n" + &workspace.journal.script();
        count += workspace.journal.own().len();
    }
    let may_replace = |path: &Path| is_superseded(path, &content, interpreter.limits());
    let name = write(&execution.env, arguments, &content, may_replace)?;
    let noun = if count == 1 { " declaration" } else { " declarations" };
    execution.remark(text!["Saved ", count, noun, " to `", name, "`."]);
    Ok(())
}

/// Whether `:save` wrote the file, and replacing it with this content loses none of its lines.
fn is_superseded(path: &Path, content: &str, limits: &Limits) -> bool {
    let lines: FxHashSet<_> = content.lines().collect();
    let is_kept = |line: &str| lines.contains(line) || line.starts_with(":calculus ");
    Source::read(path, limits)
        .is_ok_and(|old| old.text.starts_with(SAVED_HEADING) && old.text.lines().all(is_kept))
}

pub fn export(execution: &mut Execution, arguments: &Arguments) -> Outcome {
    let last = execution.interpreter.last.as_ref().ok_or_else(|| {
        Diagnostic::input("there is nothing to export yet")
            .help("first show something with `:tree`, `:sub`, `:trace`, `:graph` or `:prove`")
    })?;
    let path = typed_path(execution.env.text(arguments.operand));
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let content = match (Format::from_extension(&extension), &last.script) {
        (Some(format), _) => {
            let extent =
                if arguments.has(Flag::Fragment) { Extent::Fragment } else { Extent::Document };
            let style = execution.interpreter.settings.style(false);
            Renderer { scope: &last.env.scope, style }.export(&last.answer, format, extent)?
        }
        (None, Some((journal, proof))) if extension == "lk" => journal.script() + proof,
        (None, _) => {
            return Err(Diagnostic::input("the file's extension names no format for this")
                .label(arguments.operand, "")
                .help("end it in `.tex`, `.typ`, `.html`, `.dot` or `.json`")
                .note("`.lk` is for a proof that `:prove` has just finished")
                .into());
        }
    };
    let name = write(&execution.env, arguments, &content, |_| false)?;
    execution.remark(text!["Wrote `", name, "`."]);
    Ok(())
}

/// Writes the file that the operand names, and gives that name.
fn write(
    env: &StatementEnv,
    arguments: &Arguments,
    content: &str,
    may_replace: impl Fn(&Path) -> bool,
) -> Result<String, Diagnostic> {
    let name = env.text(arguments.operand).to_owned();
    let path = typed_path(&name);
    if path.is_file() && !arguments.has(Flag::Force) && !may_replace(&path) {
        return Err(Diagnostic::input(text!["`", name, "` exists already"])
            .label(arguments.operand, "")
            .help("add `--force` to replace it"));
    }
    write_atomically(&path, content).map_err(|cause| {
        Diagnostic::input(text!["cannot write `", name.clone(), "`: ", source::reason(&cause)])
            .label(arguments.operand, "")
    })?;
    Ok(name)
}
