//! The command line: what to run, in which order, and the exit status.

mod console;
mod explore;
mod marking;
mod piped;
mod repl;

use std::io::{self, IsTerminal};
use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::builder::{PossibleValuesParser, StyledStr, TypedValueParser};
use clap::{ArgMatches, ColorChoice, CommandFactory, FromArgMatches, Parser, ValueEnum, ValueHint};
use clap_complete::Shell;

use crate::base::host::Host;
use crate::base::host::system::{SystemHost, data_folder};
use crate::base::limit::Limit;
use crate::base::source::{Source, SourceError, reason};
use crate::base::stack::on_one_segment;
use crate::interpret::{Colour, Interpreter, Layout, Options, Sheet};
use crate::lang::calculus::Calculus;
use console::{Console, Stream, complain, error_in_json, is_coloured};
use piped::PipedInput;
use repl::Watch;

const FAILED: u8 = 1;
const WRONG_CALL: u8 = 2;

/// A REPL for the linear-algebraic and quantum lambda calculi.
///
/// With no file, statement or piped input, it opens the prompt; there, `:help` and `:tutorial`
/// lead on.
#[derive(Parser)]
#[command(
    version,
    max_term_width = 80,
    after_help = "Exit status: 0; 1 where a statement failed; 2 for a wrong call \
                                 or an unreadable file."
)]
struct CommandLine {
    /// Files to run; `-` is standard input
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    files: Vec<PathBuf>,
    /// Run a statement or command; may be repeated
    #[arg(short = 'e', long = "eval", value_name = "STATEMENT", allow_hyphen_values = true)]
    statements: Vec<String>,
    /// Open the prompt afterwards
    #[arg(short, long)]
    interactive: bool,
    /// The calculus to start in
    #[arg(short, long, value_name = "NAME", default_value = "sx", value_parser = calculus_names())]
    calculus: Calculus,
    /// Start with nothing defined
    #[arg(long)]
    no_prelude: bool,
    /// Make measurements repeatable
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Print ASCII instead of Unicode
    #[arg(long)]
    ascii: bool,
    /// When to colour the output
    #[arg(long, value_name = "WHEN", default_value = "auto")]
    color: Colour,
    /// The columns to fill [default: the terminal's, or 80]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    width: Option<u16>,
    /// Print one JSON object for each statement
    #[arg(long)]
    json: bool,
    /// Check scripts without running them, lessons, or the answers in a handout
    #[arg(long)]
    check: bool,
    /// Print the students' file for a sheet
    #[arg(long, value_name = "SHEET", conflicts_with_all = ["files", "statements", "interactive", "check", "mark"])]
    handout: Option<PathBuf>,
    /// Mark the files, or those in the folders, by a sheet
    #[arg(long, value_name = "SHEET", requires = "files", conflicts_with_all = ["statements", "interactive", "check"])]
    mark: Option<PathBuf>,
    /// Write the marks as a gradebook too
    #[arg(long, value_name = "FILE.csv", requires = "mark")]
    report: Option<PathBuf>,
    /// Print a completion script for a shell
    #[arg(long, value_name = "SHELL", exclusive = true)]
    completions: Option<Shell>,
}

fn calculus_names() -> impl TypedValueParser<Value = Calculus> {
    let names = PossibleValuesParser::new(Calculus::ALL.map(Calculus::name));
    names.try_map(|name| Calculus::named(&name).ok_or("there is no such calculus"))
}

enum InputArgument<'a> {
    File(&'a PathBuf),
    Standard,
    Statement(&'a str),
}

impl CommandLine {
    fn options(&self) -> Options {
        let mut options =
            Options::default().personal(self.color, data_folder()).calculus(self.calculus);
        options = options.prelude(!self.no_prelude).ascii(self.ascii);
        let is_terminal = io::stdin().is_terminal() && io::stdout().is_terminal();
        options = options.screen(is_terminal && !self.json && !repl::is_dumb());
        if let Some(seed) = self.seed {
            options = options.seed(seed);
        }
        if let Some(width) = self.width {
            options = options.width(width.into());
        }
        if self.check {
            options = options.only_checking();
        }
        if self.json { options.unabridged() } else { options }
    }

    /// The files and statements in the order that they were given.
    fn inputs(&self, matches: &ArgMatches) -> Vec<InputArgument<'_>> {
        let places = |name| matches.indices_of(name).into_iter().flatten();
        let files = self.files.iter();
        let files = files.map(|path| {
            if path == "-" { InputArgument::Standard } else { InputArgument::File(path) }
        });
        let statements = self.statements.iter().map(|text| InputArgument::Statement(text));
        let mut inputs: Vec<_> = places("files").zip(files).collect();
        inputs.extend(places("statements").zip(statements));
        inputs.sort_by_key(|(place, _)| *place);
        inputs.into_iter().map(|(_, input)| input).collect()
    }
}

/// The whole `lamket` program: reads the process's arguments, runs, and gives its exit status.
pub fn command_line() -> ExitCode {
    let colour = colour_of_call();
    let choice = match colour {
        Colour::Auto => ColorChoice::Auto,
        Colour::Always => ColorChoice::Always,
        Colour::Never => ColorChoice::Never,
    };
    let matches = match CommandLine::command().color(choice).try_get_matches() {
        Ok(matches) => matches,
        Err(error) if error.use_stderr() => error.exit(),
        Err(page) => return describe(&page.render(), colour),
    };
    let call = CommandLine::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let mut console = Console::new(call.json);
    if let Some(shell) = call.completions {
        let mut script = Vec::new();
        clap_complete::generate(shell, &mut CommandLine::command(), "lamket", &mut script);
        console.print(&String::from_utf8_lossy(&script));
    } else if let Some(path) = call.handout.as_ref().or(call.mark.as_ref()) {
        let Some(sheet) = read_sheet(&call, path, &mut console) else { return WRONG_CALL.into() };
        match call.mark {
            Some(_) => mark(&call, path, &sheet, &mut console),
            None => console.print(&sheet.handout()),
        }
    } else if let Err(error) = on_one_segment(|| run(&call, call.inputs(&matches), &mut console)) {
        refuse(&error, &mut console);
        return WRONG_CALL.into();
    }
    status(&console)
}

/// `--color`, wherever it stands: clap stops reading at `--help` or at a mistake.
fn colour_of_call() -> Colour {
    let words: Vec<_> =
        std::env::args_os().map(|word| word.to_string_lossy().into_owned()).collect();
    let words: Vec<_> = words.iter().flat_map(|word| word.splitn(2, '=')).collect();
    let value = words.windows(2).find(|pair| pair[0] == "--color").map(|pair| pair[1]);
    value.and_then(|value| Colour::from_str(value, false).ok()).unwrap_or(Colour::Auto)
}

/// Prints the help or the version, since clap would hide a failure to write them.
fn describe(page: &StyledStr, colour: Colour) -> ExitCode {
    let mut console = Console::new(false);
    let is_styled = is_coloured(colour, Stream::Output);
    console.print(&if is_styled { page.ansi().to_string() } else { page.to_string() });
    status(&console)
}

fn status(console: &Console) -> ExitCode {
    if console.has_failed() { FAILED.into() } else { ExitCode::SUCCESS }
}

fn run(
    call: &CommandLine,
    mut inputs: Vec<InputArgument>,
    console: &mut Console,
) -> Result<(), SourceError> {
    let wants_prompt = call.interactive || inputs.is_empty();
    let has_prompt = wants_prompt && io::stdin().is_terminal();
    if wants_prompt && !has_prompt {
        inputs.push(InputArgument::Standard);
    }
    // The process ends with it, and freeing a large term can take as long as building it.
    let mut interpreter = ManuallyDrop::new(Interpreter::new(call.options()));
    let watch = Watch::start(interpreter.monitor().clone(), has_prompt);
    let mut inputs = inputs.into_iter().peekable();
    while let Some(input) = inputs.next().filter(|_| !interpreter.has_quit()) {
        match input {
            InputArgument::File(path) => {
                let source = Source::read(&SystemHost, path, interpreter.limits())?;
                watch.over(console, |listener| match call.check {
                    true => interpreter.check_source(Some(path), source, listener),
                    false => interpreter.run_file(path.clone(), source, listener),
                });
            }
            InputArgument::Statement(text) => {
                let source = Source::new("argument", text);
                watch.over(console, |it| interpreter.run_source(source, Layout::Script, it));
            }
            InputArgument::Standard => {
                let mut piped = PipedInput::new(io::stdin(), interpreter.limits().get(Limit::File));
                while !interpreter.has_quit()
                    && !interpreter.monitor().is_interrupted()
                    && let Some(source) = piped.next()?
                {
                    watch.over(console, |it| interpreter.run_source(source, Layout::Script, it));
                }
            }
        }
        if interpreter.monitor().is_interrupted() {
            console.fail("error: the rest is not run, after Ctrl-C\n");
            break;
        }
        // Replies to the stepper or the prover may follow, but not from another file.
        if inputs.peek().map_or(!has_prompt, |next| matches!(next, InputArgument::File(_))) {
            interpreter.close_dialogue(&mut |reply| console.show(&reply));
        }
    }
    if has_prompt && !interpreter.has_quit() {
        // A mistake at the prompt has been seen, and does not change the exit status.
        console.forgiving(|console| repl::run(&mut interpreter, &watch, console));
    }
    Ok(())
}

/// None where the sheet is refused, which has then been said.
fn read_sheet(call: &CommandLine, path: &Path, console: &mut Console) -> Option<Sheet> {
    let mut interpreter = Interpreter::new(call.options().prelude(false));
    let source = Source::read(&SystemHost, path, interpreter.limits());
    let source = source.inspect_err(|error| refuse(error, console)).ok()?;
    interpreter.sheet(path, source).inspect_err(|refusal| console.show(refusal)).ok()
}

fn mark(call: &CommandLine, path: &Path, sheet: &Sheet, console: &mut Console) {
    let own: Vec<_> = [path].into_iter().chain(call.report.as_deref()).collect();
    let class = marking::mark(sheet, marking::submissions(&call.files, &own));
    if call.json {
        let line = |marks| serde_json::to_string(marks).unwrap_or_default() + "\n";
        console.print(&class.iter().map(line).collect::<String>());
        complain(&marking::undecided(&class));
    } else {
        let columns =
            call.width.map(usize::from).or(SystemHost.terminal().map(|size| size.columns));
        let columns = columns.unwrap_or(80);
        let reasons = marking::reasons(&class, columns);
        let (table, hardest) = (marking::table(&class, columns), marking::hardest(&class));
        console.print(&[table, reasons, hardest, marking::undecided(&class)].concat());
    }
    if let Some(report) = &call.report
        && let Err(cause) = marking::write_gradebook(report, sheet, &class)
    {
        console.fail(&format!("error: cannot write `{}`: {}\n", report.display(), reason(&cause)));
    }
}

fn refuse(error: &SourceError, console: &mut Console) {
    let mut message = error.to_string();
    if let SourceError::TooLarge { bound, .. } = error {
        let (limit, raised) = (Limit::File.name(), bound.saturating_mul(10));
        message += &format!("; put `-e ':set {limit} {raised}'` before it to raise the limit");
    }
    if console.is_json {
        console.print(&error_in_json(&message));
    }
    complain(&format!("error: {message}\n"));
}
