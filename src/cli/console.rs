//! Replies onto the standard streams.

use std::io::{self, Write};
use std::ops::ControlFlow;

use anstream::{AutoStream, ColorChoice};

use crate::base::source;
use crate::interpret::{Colour, Reply};

pub struct Console {
    is_json: bool,
    has_failed: bool,
}

impl Console {
    pub fn new(is_json: bool) -> Console {
        Console { is_json, has_failed: false }
    }

    /// Whether any reply was a failure, or could not be written.
    pub fn has_failed(&self) -> bool {
        self.has_failed
    }

    /// Breaks where standard output takes no more.
    pub fn show(&mut self, reply: &Reply) -> ControlFlow<()> {
        self.has_failed |= !reply.is_ok();
        if self.is_json {
            return self.print(&(reply.json() + "\n"));
        }
        let flow = self.print(&reply.styled_output(is_coloured(reply.colour(), &io::stdout())));
        complain(&reply.styled_diagnostics(is_coloured(reply.colour(), &io::stderr())));
        flow
    }

    pub fn fail(&mut self, message: &str) {
        self.has_failed = true;
        complain(message);
    }

    pub fn print(&mut self, text: &str) -> ControlFlow<()> {
        // The text is styled already; the stream only adapts it to an old Windows console.
        let mut output = AutoStream::always(io::stdout().lock());
        let Err(cause) = output.write_all(text.as_bytes()).and_then(|()| output.flush()) else {
            return ControlFlow::Continue(());
        };
        // A reader that has seen enough, as `head` has, is no fault.
        if cause.kind() != io::ErrorKind::BrokenPipe {
            self.fail(&format!("error: cannot write the output: {}\n", source::reason(&cause)));
        }
        ControlFlow::Break(())
    }
}

/// Writes to standard error. Where that fails there is nowhere left to say so.
pub fn complain(text: &str) {
    let _ = AutoStream::always(io::stderr().lock()).write_all(text.as_bytes());
}

/// `auto` means a terminal that takes colour, and no NO_COLOR.
pub fn is_coloured(colour: Colour, stream: &impl anstream::stream::RawStream) -> bool {
    match colour {
        Colour::Auto => AutoStream::choice(stream) != ColorChoice::Never,
        Colour::Always => true,
        Colour::Never => false,
    }
}
