//! The line editor.

use std::borrow::Cow;
use std::cell::Cell;
use std::io::{self, IsTerminal};

use owo_colors::OwoColorize;
use rustyline::completion::{Completer, Pair};
use rustyline::error::{ReadlineError, Signal};
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::history::FileHistory;
use rustyline::{Behavior, ColorMode, CompletionType, Config, Context, Editor};

use super::highlight::highlighted;
use super::history::{self, HistoryFile};
use super::watch::{Watch, is_dumb};
use crate::base::host::system::data_folder;
use crate::base::source::Source;
use crate::cli::console::{Stream, complain, is_coloured};
use crate::interpret::{Interpreter, Vocabulary, completions, takes_code};
use crate::syntax::is_unfinished;

const CONTINUATION: &str = "... ";
const DROPPED: &str = "Ctrl-C drops the line; :quit or Ctrl-D leaves.\n";
const UNFINISHED: &str = "The statement is unfinished: go on, or drop it with Ctrl-C.\n";

pub enum PromptInput {
    /// Whole lines: one statement, or several that were pasted.
    Text(String),
    /// The statement was dropped, with this advice.
    Nothing(&'static str),
    End,
}

pub struct Prompt {
    editor: Editor<EditorHelper, FileHistory>,
    history: HistoryFile,
}

impl Prompt {
    pub fn new() -> rustyline::Result<Prompt> {
        let is_redirected = !io::stdout().is_terminal();
        let config = Config::builder()
            .max_history_size(history::CAPACITY)?
            .completion_type(CompletionType::List)
            .completion_show_all_if_ambiguous(true)
            .color_mode(ColorMode::Forced)
            .behavior(if is_redirected { Behavior::PreferTerm } else { Behavior::Stdio });
        let mut editor = Editor::with_config(config.build())?;
        let history = HistoryFile::open(data_folder(), editor.history_mut());
        Ok(Prompt { editor, history })
    }

    /// Reads lines until they end a statement.
    pub fn read(
        &mut self,
        interpreter: &Interpreter,
        watch: &Watch,
    ) -> rustyline::Result<PromptInput> {
        let mut prompt = interpreter.prompt();
        let mut text = String::new();
        interpreter.monitor().reset();
        if is_dumb() {
            watch.set_notice(format!("\n{DROPPED}{prompt}"));
        }
        while text.is_empty() || is_unfinished(&text, takes_code) {
            self.editor.set_helper(Some(EditorHelper {
                vocabulary: interpreter.vocabulary(),
                earlier: text.clone(),
                is_coloured: is_coloured(interpreter.colour(), Stream::Errors),
                is_entered: Cell::new(false),
            }));
            let line = self.line(&prompt);
            // A dumb terminal drops its own line at Ctrl-C, and reading goes on.
            if interpreter.monitor().is_interrupted() {
                interpreter.monitor().reset();
                (text, prompt) = (String::new(), interpreter.prompt());
            }
            match line {
                Ok(line) if line.trim().is_empty() && !text.is_empty() => complain(UNFINISHED),
                Ok(line) => text += &Source::new("", line + "\n").text,
                Err(ReadlineError::Eof) if text.is_empty() => return Ok(PromptInput::End),
                // The report on the statement will say what it lacks.
                Err(ReadlineError::Eof) => break,
                Err(ReadlineError::Interrupted) => return Ok(PromptInput::Nothing(DROPPED)),
                Err(ReadlineError::Signal(signal)) if signal != Signal::Resize => {
                    return Ok(PromptInput::Nothing(DROPPED));
                }
                Err(ReadlineError::Io(cause)) if cause.kind() == io::ErrorKind::InvalidData => {
                    return Ok(PromptInput::Nothing(
                        "error: the terminal sent text that is not UTF-8\n",
                    ));
                }
                Err(error) => return Err(error),
            }
            prompt = format!("{CONTINUATION:>width$}", width = prompt.len());
        }
        self.history.record(text.trim_end(), self.editor.history_mut());
        Ok(PromptInput::Text(text))
    }

    fn line(&mut self, prompt: &str) -> rustyline::Result<String> {
        // On a dumb terminal the editor would write its prompt among the results.
        if is_dumb() {
            complain(prompt);
            return self.editor.readline("");
        }
        self.editor.readline(prompt)
    }
}

/// Completes and colours the line that is being edited.
struct EditorHelper {
    vocabulary: Vocabulary,
    /// The lines of the statement that are entered already.
    earlier: String,
    is_coloured: bool,
    /// An entered line stays on the screen, so no bracket is marked in it.
    is_entered: Cell<bool>,
}

impl Completer for EditorHelper {
    type Candidate = Pair;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        let typed = line[..cursor].rsplit('\n').next().unwrap_or_default();
        let (stem, candidates) = completions(typed, &self.vocabulary);
        let pairs = candidates
            .into_iter()
            .map(|it| Pair { display: it.display, replacement: it.replacement });
        Ok((cursor - stem.len(), pairs.collect()))
    }
}

impl Highlighter for EditorHelper {
    fn highlight<'l>(&self, line: &'l str, cursor: usize) -> Cow<'l, str> {
        if !self.is_coloured {
            return line.into();
        }
        let cursor = (!self.is_entered.get()).then_some(cursor);
        highlighted(&self.earlier, line, cursor, &self.vocabulary.scope).into()
    }

    fn highlight_prompt<'b, 's: 'b, 'p: 'b>(&'s self, prompt: &'p str, _: bool) -> Cow<'b, str> {
        if self.is_coloured { prompt.bold().to_string().into() } else { prompt.into() }
    }

    fn highlight_char(&self, _: &str, _: usize, kind: CmdKind) -> bool {
        self.is_entered.set(kind == CmdKind::ForcedRefresh);
        self.is_coloured
    }
}

impl rustyline::hint::Hinter for EditorHelper {
    type Hint = String;
}

impl rustyline::validate::Validator for EditorHelper {}

impl rustyline::Helper for EditorHelper {}
