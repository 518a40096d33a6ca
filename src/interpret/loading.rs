//! Running a file, which is a script or a circuit in OpenQASM.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::execution::{InterpreterState, Listener};
use super::homework::{FileKind, Lesson};
use super::inputs::Origin;
use super::journal::Namespace;
use super::reply::Reply;
use super::settings::Layout;
use crate::base::source::Source;
use crate::lang::calculus::Form;
use crate::lang::diagnostic::{Cause, Diagnostic, text};
use crate::lang::term::{Name, Span};
use crate::syntax::qasm::{Importer, QasmError};
use crate::syntax::{Token, continues_name, tokens};

/// The translation of a circuit needs these words in their own meaning.
const NEEDED: [&str; 6] = ["i", "pi", "ctrl", "dagger", "gate", "circuit"];

pub fn is_circuit(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("qasm"))
}

/// A circuit is defined under the name, or else under that of its file.
pub fn run_file(
    state: &mut InterpreterState,
    path: PathBuf,
    name: Option<Name>,
    source: Source,
    listener: &mut Listener,
) {
    let refuse =
        |state: &InterpreterState, (problem, source): QasmError, listener: &mut Listener| {
            let (settings, place) = (state.shown_settings(), Span::default());
            let reply = Reply::of_check(settings, state.scope(), &source, place, vec![problem]);
            listener(Reply { kind: "load", ..reply });
        };
    if let Err(problem) = require_script(&source) {
        return refuse(state, (problem, Arc::new(Source::new(&source.name, ""))), listener);
    }
    let name = is_circuit(&path).then(|| name.unwrap_or_else(|| name_of(&path)));
    let path = state.host.identify(&path).unwrap_or(path);
    state.note_input(Origin::File(path.clone(), name.clone()));
    state.within(Some(&path), |state| match name {
        None => state.run(source, Layout::Script, listener),
        Some(name) => {
            if let Err(error) = import(state, &path, source, &name, listener) {
                refuse(state, error, listener);
            }
        }
    });
}

/// A script may have a line `title: T` too, so only a lesson that reads as a whole is refused.
fn require_script(source: &Source) -> Result<(), Diagnostic> {
    let is_lesson = || Lesson::read(&source.text).is_ok_and(|it| it.exercises().next().is_some());
    let (kind, help) = match FileKind::of(&source.text) {
        FileKind::Handout => ("handout", "`lamket --check FILE` tries its answers"),
        FileKind::Lesson if is_lesson() => ("lesson", "`:tutorial FILE` starts it"),
        _ => return Ok(()),
    };
    Err(Diagnostic::input(text!["`", source.name.clone(), "` is a ", kind, ", not a script"])
        .help(help))
}

/// Defines all of the circuit's names, or none.
fn import(
    state: &mut InterpreterState,
    path: &Path,
    source: Source,
    name: &Name,
    listener: &mut Listener,
) -> Result<(), QasmError> {
    let (source, before) = (Arc::new(source), state.workspaces.clone());
    let refusal = |problem: Diagnostic| Err((problem, Arc::new(Source::new(&source.name, ""))));
    let (scope, journal) = (&before.current.scope, &before.current.journal);
    if !scope.calculus().has(Form::Quantum) {
        return refusal(
            Diagnostic::input("a circuit needs qubits").help("`:calculus sx` has them"),
        );
    }
    let whole = Span::covering(name.as_str());
    let is_name = tokens(name.as_str(), whole, scope.calculus()).eq([(Token::Name, whole)]);
    if !is_name || NEEDED.contains(&name.as_str()) {
        let problem = Diagnostic::input(text!["`", name, "` cannot be the name of a circuit"]);
        return refusal(problem.help("give it another, with `:load FILE as NAME`"));
    }
    if let Some(word) = NEEDED.iter().find(|word| scope.meaning(&Name::from(**word)).is_some()) {
        return refusal(
            Diagnostic::input(text!["no circuit can be loaded where `", *word, "` is a name"])
                .note("the gates of a circuit are written with that word in its usual meaning")
                .help("load the circuit before you define it"),
        );
    }
    let is_prelude = |word: &str| {
        journal.newest(Namespace::Terms, &word.into()).is_some_and(|it| journal.is_built_in(it))
    };
    let importer = Importer { host: &*state.host, budget: &state.budget, is_prelude: &is_prelude };
    let script = importer.script(path, &source, name)?;
    let mut replies = Vec::new();
    state.run(Source::new(name.as_str(), script), Layout::Script, &mut |reply| replies.push(reply));
    let mut problems = replies.iter().flat_map(|reply| &reply.problems);
    if let Some(problem) = problems.find(|it| it.cause != Cause::Warning) {
        state.workspaces = before;
        return refusal(problem.clone().unplaced());
    }
    replies.into_iter().for_each(listener);
    Ok(())
}

fn name_of(path: &Path) -> Name {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let name = stem.replace(|letter| !continues_name(letter), "_");
    if name.starts_with(char::is_alphabetic) { name } else { format!("c{name}") }.into()
}
