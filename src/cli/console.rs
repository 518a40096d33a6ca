//! Replies onto the standard streams.

use std::io::{self, Write};
use std::sync::LazyLock;

use anstream::{AutoStream, ColorChoice};

use crate::base::host::system::lend_terminal;
use crate::base::limit::Monitor;
use crate::base::source;
use crate::interpret::{Colour, Reply};

/// The bytes that are written between two looks at Ctrl-C.
const PIECE: usize = 4096;

/// A reply, ready for the two streams.
pub struct Rendered {
    output: String,
    diagnostics: String,
    is_ok: bool,
}

pub struct Console {
    pub is_json: bool,
    has_failed: bool,
    /// Why standard output takes no more. Statements still run, so that the status is theirs.
    closed: Option<io::ErrorKind>,
}

impl Console {
    pub fn new(is_json: bool) -> Console {
        Console { is_json, has_failed: false, closed: None }
    }

    /// Whether any reply was a failure, or could not be written. A reader that has seen enough, as
    /// `head` has, is no fault.
    pub fn has_failed(&self) -> bool {
        self.has_failed || self.closed.is_some_and(|cause| cause != io::ErrorKind::BrokenPipe)
    }

    /// Does work whose failed replies do not count.
    pub fn forgiving(&mut self, work: impl FnOnce(&mut Console)) {
        let before = self.has_failed;
        work(self);
        self.has_failed = before;
    }

    pub fn show(&mut self, reply: &Reply) {
        self.write(&self.render(reply, None), || false);
    }

    /// Ctrl-C during this drops the output. A statement that it has stopped already says so in full.
    pub fn render(&self, reply: &Reply, monitor: Option<&Monitor>) -> Rendered {
        let monitor = monitor.filter(|monitor| !monitor.is_interrupted());
        let output = match (self.closed, self.is_json) {
            (None, true) => reply.json_heeding(monitor) + "\n",
            (None, false) => {
                reply.styled_output(is_coloured(reply.colour(), Stream::Output), monitor)
            }
            (Some(_), _) => String::new(),
        };
        if monitor.is_some_and(Monitor::is_interrupted) {
            let message = "the output is dropped, after Ctrl-C";
            let (output, diagnostics) = match self.is_json {
                true => (error_in_json(message), String::new()),
                false => (String::new(), format!("error: {message}\n")),
            };
            return Rendered { output, diagnostics, is_ok: false };
        }
        let diagnostics = match (self.closed, self.is_json) {
            (None, true) => String::new(),
            _ => reply.styled_diagnostics(is_coloured(reply.colour(), Stream::Errors)),
        };
        Rendered { output, diagnostics, is_ok: reply.is_ok() }
    }

    /// Long output stops at the end of a line, once it is no longer wanted.
    pub fn write(&mut self, rendered: &Rendered, is_interrupted: impl Fn() -> bool) {
        self.has_failed |= !rendered.is_ok;
        let mut rest = rendered.output.as_str();
        while !rest.is_empty() && self.closed.is_none() {
            let start = rest.floor_char_boundary(PIECE);
            let end = rest[start..].find('\n').map_or(rest.len(), |end| start + end + 1);
            self.print(&rest[..end]);
            rest = &rest[end..];
            if !rest.is_empty() && is_interrupted() {
                self.fail("error: the rest of the output is dropped, after Ctrl-C\n");
                break;
            }
        }
        complain(&rendered.diagnostics);
    }

    /// Opens the explorer, if the reply carries one, until the user leaves it.
    pub fn explore(&mut self, reply: Reply) {
        let colour = is_coloured(reply.colour(), Stream::Output);
        if let Some(Err(cause)) =
            reply.explorer.map(|it| lend_terminal(|| super::explore::run(it, colour)))
        {
            let reason = source::reason(&cause);
            self.fail(&format!("error: the explorer has lost the terminal: {reason}\n"));
        }
    }

    pub fn fail(&mut self, message: &str) {
        self.has_failed = true;
        complain(message);
    }

    pub fn print(&mut self, text: &str) {
        // The text is styled already; the stream only adapts it to an old Windows console.
        let mut output = AutoStream::always(io::stdout().lock());
        if let Err(cause) = output.write_all(text.as_bytes()).and_then(|()| output.flush()) {
            self.closed = Some(cause.kind());
            if cause.kind() != io::ErrorKind::BrokenPipe {
                complain(&format!("error: cannot write the output: {}\n", source::reason(&cause)));
            }
        }
    }
}

/// The line for an error that belongs to no statement.
pub fn error_in_json(message: &str) -> String {
    format!("{}\n", serde_json::json!({ "ok": false, "kind": "error", "message": message }))
}

/// Writes to standard error. Where that fails there is nowhere left to say so.
pub fn complain(text: &str) {
    let _ = AutoStream::always(io::stderr().lock()).write_all(text.as_bytes());
}

#[derive(Clone, Copy)]
pub enum Stream {
    Output,
    Errors,
}

/// `auto` means a terminal that takes colour, and no NO_COLOR.
pub fn is_coloured(colour: Colour, stream: Stream) -> bool {
    static CHOICES: LazyLock<[ColorChoice; 2]> =
        LazyLock::new(|| [AutoStream::choice(&io::stdout()), AutoStream::choice(&io::stderr())]);
    match colour {
        Colour::Auto => CHOICES[stream as usize] != ColorChoice::Never,
        Colour::Always => true,
        Colour::Never => false,
    }
}
