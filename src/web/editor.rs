//! Work on one file, each time in an interpreter of its own.

use std::sync::Arc;

use super::host::PageHost;
use super::protocol::{EditorProblem, Message, PageWidth, Port, Response, TextFile};
use crate::base::host::MemoryHost;
use crate::base::source::{Position, Source};
use crate::interpret::{FileKind, Interpreter, Options, Reply};
use crate::lang::calculus::Calculus;
use crate::render::live::Folds;

/// Checks a script without running it, a lesson by its solutions, or a handout by its open checks.
pub fn check(
    port: Port,
    file: &TextFile,
    files: &[TextFile],
    room: Option<PageWidth>,
    calculus: Calculus,
) -> Response {
    // A check downloads nothing, and asks for no file.
    let host = PageHost::new(Port(|_| {}), 1);
    host.give(files, String::new(), 0);
    let options = Options::default().host(Arc::new(host)).calculus(calculus);
    let mut interpreter = Interpreter::new(options.width(room.map_or(80, |room| room.columns)));
    let (source, mut problems) = (Source::new(&file.name, &file.text), Vec::new());
    let (kind, mut passed, mut total) = (FileKind::of(&source.text), 0, 0);
    interpreter.check_source(Some(file.name.as_ref()), source, &mut |reply: Reply| {
        (passed, total) = (passed + usize::from(reply.is_ok()), total + 1);
        problems.extend(reply.underlines(&file.name).into_iter().map(|it| EditorProblem {
            start: offset(&file.text, it.start),
            end: offset(&file.text, it.end),
            message: it.message,
            is_warning: it.is_warning,
        }));
        if let Some(room) = room {
            let html = &reply.html(room.ems, &mut Folds::new(0));
            port.post(&Message::Reply { html, is_ok: reply.is_ok(), lasting: None });
        }
    });
    let summary = match (kind, total - passed) {
        (FileKind::Handout, _) => format!("Answers that pass the open checks: {passed}."),
        (FileKind::Lesson, 0) => "Every solution passes.".into(),
        (FileKind::Script, 0) => "It reads and types. Run tries its claims too.".into(),
        (_, failed) => format!("Mistakes: {failed}."),
    };
    Response::Findings { problems, summary }
}

/// The statement that runs a file. A handout is only ever checked.
pub fn command(file: &TextFile) -> Response {
    match FileKind::of(&file.text) {
        FileKind::Script => Response::Text(format!(":load {}", file.name)),
        FileKind::Lesson => Response::Text(format!(":tutorial {}", file.name)),
        FileKind::Handout => Response::Nothing,
    }
}

/// What `lamket --json --seed 1` prints for a script.
pub fn json(file: &TextFile) -> Response {
    let options = Options::default().host(Arc::new(MemoryHost::default()));
    let (mut interpreter, mut lines) = (Interpreter::new(options.seed(1).unabridged()), Vec::new());
    let listener = &mut |reply: Reply| lines.push(reply.json());
    interpreter.run_file(file.name.clone().into(), Source::new(&file.name, &file.text), listener);
    interpreter.close_dialogue(listener);
    Response::Lines(lines)
}

/// In the UTF-16 units by which a browser counts.
fn offset(text: &str, Position { line, column }: Position) -> usize {
    let mut lines = text.split_inclusive('\n');
    let before: usize = lines.by_ref().take(line - 1).map(|it| it.encode_utf16().count()).sum();
    let own = lines.next().unwrap_or_default().chars().take(column - 1);
    before + own.map(char::len_utf16).sum::<usize>()
}
