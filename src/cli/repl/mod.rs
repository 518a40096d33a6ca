//! The prompt: it gathers a statement from the keyboard and hands it to the interpreter.

mod highlight;
mod history;
mod prompt;
mod watch;

pub use watch::{Watch, is_dumb};

use crate::base::source::Source;
use crate::cli::console::{Console, complain};
use crate::interpret::{Interpreter, Layout};
use prompt::{Prompt, PromptInput};

const GREETING: &str = concat!(
    "lamket ",
    env!("CARGO_PKG_VERSION"),
    ". :help lists the commands, :tutorial teaches, :quit leaves.\n"
);

/// Reads and runs statements until the user leaves.
pub fn run(interpreter: &mut Interpreter, watch: &Watch, console: &mut Console) {
    complain(GREETING);
    if let Err(cause) = converse(interpreter, watch, console) {
        complain(&format!("error: cannot read the terminal: {cause}\n"));
    }
}

fn converse(
    interpreter: &mut Interpreter,
    watch: &Watch,
    console: &mut Console,
) -> rustyline::Result<()> {
    let mut prompt = Prompt::new()?;

    while !interpreter.has_quit() {
        let text = match prompt.read(interpreter, watch)? {
            PromptInput::Text(text) => text,
            PromptInput::Nothing(advice) => {
                complain(advice);
                continue;
            }
            // In the stepper or the prover, Ctrl-D leaves only that.
            PromptInput::End if interpreter.vocabulary().replies.contains(&"quit") => "quit".into(),
            PromptInput::End => break,
        };
        interpreter.monitor().reset();
        let source = Source::new("input", text);
        watch.over(console, |listener| interpreter.run_source(source, Layout::Prompt, listener));
    }
    Ok(())
}
