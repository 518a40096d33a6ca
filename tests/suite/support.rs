//! What the tests share.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use lamket::{Calculus, Interpreter, Options, Reply};
use serde_json::Value;

pub const CALCULI: [&str; 12] = [
    "sx",
    "lineal",
    "lineal-star",
    "scalar",
    "barycentric",
    "lambda2",
    "additive",
    "additive-str",
    "fpairs",
    "vectorial",
    "vectorial-star",
    "lambda",
];

/// Seeded, with the prelude.
pub fn interpreter(calculus: &str) -> Interpreter {
    Interpreter::new(options(calculus))
}

pub fn options(calculus: &str) -> Options {
    Options::default().calculus(Calculus::named(calculus).expect("a calculus")).seed(1)
}

/// Everything that a terminal would show.
pub fn shown(replies: &[Reply]) -> String {
    replies.iter().map(|reply| reply.output() + &reply.diagnostics()).collect()
}

/// Runs a script, all of which must succeed.
#[track_caller]
pub fn succeed(interpreter: &mut Interpreter, script: &str) -> Vec<Reply> {
    let replies = interpreter.run(script);
    assert!(replies.iter().all(Reply::is_ok), "{script}\n{}", shown(&replies));
    replies
}

/// Runs a script of which only the last statement must fail, and gives its diagnostics.
#[track_caller]
pub fn fail(interpreter: &mut Interpreter, script: &str) -> String {
    let replies = interpreter.run(script);
    let (last, earlier) = replies.split_last().expect("a reply");
    assert!(earlier.iter().all(Reply::is_ok) && !last.is_ok(), "{script}\n{}", shown(&replies));
    last.diagnostics()
}

pub fn json(reply: &Reply) -> Value {
    serde_json::from_str(&reply.json()).expect("JSON")
}

/// The JSON of the last statement of a script that succeeds.
#[track_caller]
pub fn last_json(interpreter: &mut Interpreter, script: &str) -> Value {
    json(succeed(interpreter, script).last().expect("a reply"))
}

#[track_caller]
pub fn assert_contains(text: &str, part: &str) {
    assert!(text.contains(part), "no `{part}` in:\n{text}");
}

pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// The files of a folder of the project with this extension, in order. There must be some.
pub fn files(folder: &str, extension: &str) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(project(folder)).expect("a folder");
    let paths = entries.map(|entry| entry.expect("an entry").path());
    let mut paths: Vec<_> =
        paths.filter(|path| path.extension().is_some_and(|own| own == extension)).collect();
    paths.sort();
    assert!(!paths.is_empty(), "{folder} has no .{extension} file");
    paths
}

pub fn read(path: &Path) -> String {
    std::fs::read_to_string(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

/// The binary, working in a folder that is also its home.
pub fn binary(home: &Path) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lamket"));
    command.current_dir(home).env("HOME", home);
    for variable in ["XDG_DATA_HOME", "NO_COLOR", "CLICOLOR", "CLICOLOR_FORCE"] {
        command.env_remove(variable);
    }
    command
}

/// Runs a command with this input piped in.
pub fn piped(command: &mut Command, input: impl AsRef<[u8]>) -> Output {
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().expect("the binary starts");
    // The program may end without reading its input.
    let _ = child.stdin.take().expect("a pipe").write_all(input.as_ref());
    child.wait_with_output().expect("the binary ends")
}

pub fn utf8(bytes: &[u8]) -> &str {
    std::str::from_utf8(bytes).expect("UTF-8")
}

/// Compares a page of the docs with what it should hold. `UPDATE_DOCS`, set to the page's path or
/// to `all`, rewrites it instead.
pub fn is_current(path: &Path, wanted: &str) -> bool {
    let update = std::env::var("UPDATE_DOCS");
    if update.is_ok_and(|page| page == "all" || path.ends_with(page)) {
        std::fs::write(path, wanted).expect("the page is written");
    }
    let found = std::fs::read_to_string(path).unwrap_or_default();
    let differs = |(_, (found, wanted)): &(usize, (&str, &str))| found != wanted;
    if let Some((index, (found, wanted))) =
        found.lines().zip(wanted.lines()).enumerate().find(differs)
    {
        eprintln!(
            "{}:{}\n  the page has: {found}\n  lamket gives: {wanted}",
            path.display(),
            index + 1
        );
    }
    found == wanted
}
