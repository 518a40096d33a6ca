//! The real binary, driven through a pseudo-terminal.

#![cfg(unix)]

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use rexpect::process::WaitStatus;
use rexpect::session::{PtySession, spawn_command};
use tempfile::tempdir;

use crate::support::{assert_contains, binary};

/// Only a hang waits this long.
const TIMEOUT_MS: u64 = 60_000;
const CTRL_C: &str = "\x03";
const CTRL_D: &str = "\x04";
const UP: &str = "\x1b[A";
/// The editor switches bracketed paste on as it starts to read a line, and off as it ends.
const READING: &str = "\x1b[?2004h";
const READ: &str = "\x1b[?2004l";
const ENDLESS: [&str; 3] = [":calculus lambda", ":set steps 1000000000000", r"(\x. x x) (\x. x x)"];

struct Terminal(PtySession);

fn command(home: &Path) -> Command {
    let mut command = binary(home);
    command.env("TERM", "xterm").env("NO_COLOR", "1").args(["--no-prelude", "--ascii"]);
    command
}

fn history(home: &Path) -> PathBuf {
    let path = home.join(".local/share/lamket/history");
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    path
}

impl Terminal {
    fn spawn(command: Command) -> Terminal {
        Terminal(spawn_command(command, Some(TIMEOUT_MS)).unwrap())
    }

    /// A terminal at its first prompt, and what came before that.
    fn start(command: Command) -> (Terminal, String) {
        let mut terminal = Terminal::spawn(command);
        let greeting = terminal.until(READING);
        (terminal, greeting)
    }

    #[track_caller]
    fn until(&mut self, text: &str) -> String {
        self.0.exp_string(text).unwrap()
    }

    fn press(&mut self, keys: &str) {
        self.0.send(keys).unwrap();
        self.0.flush().unwrap();
    }

    /// Presses keys that end a line, and gives what is printed before the next prompt.
    #[track_caller]
    fn reply_to(&mut self, keys: &str) -> String {
        self.press(keys);
        self.until(READ);
        self.until(READING).trim().replace('\r', "")
    }

    #[track_caller]
    fn enter(&mut self, line: &str) -> String {
        self.reply_to(&format!("{line}\r"))
    }

    #[track_caller]
    fn status(mut self) -> i32 {
        self.0.exp_eof().unwrap();
        match self.0.process().wait().unwrap() {
            WaitStatus::Exited(_, status) => status,
            other => panic!("{other:?}"),
        }
    }

    #[track_caller]
    fn leave(mut self) {
        self.press(CTRL_D);
        assert_eq!(self.status(), 0);
    }
}

#[test]
fn a_statement_may_take_several_lines_and_survives_a_mistake() {
    let home = tempdir().unwrap();
    let (mut terminal, _) = Terminal::start(command(home.path()));
    terminal.until("sx> ");
    assert_eq!(terminal.enter(r"let copy = \x:B."), "");
    terminal.until("... ");
    assert_eq!(terminal.enter("(x @"), "");
    assert_contains(&terminal.enter(""), "Ctrl-C");
    assert_contains(&terminal.enter("x)"), "copy");
    assert_contains(&terminal.enter("cpoy |1>"), "did you mean `copy`");
    assert_contains(&terminal.enter("copy |1>"), "|11>");
    terminal.leave();
}

#[test]
fn a_paste_of_several_lines_is_several_statements() {
    let home = tempdir().unwrap();
    let lines = "let a = |0>\rlet b = a @\r|+>\r:type b @ a\r";
    for paste in [format!("\x1b[200~{lines}\x1b[201~\r"), lines.to_owned()] {
        let (mut terminal, _) = Terminal::start(command(home.path()));
        terminal.press(&paste);
        assert!(!terminal.until("B * X * B").contains("error"));
    }
}

#[test]
fn ctrl_c_drops_the_line_or_the_run_and_keeps_the_definitions() {
    let home = tempdir().unwrap();
    let (mut terminal, _) = Terminal::start(command(home.path()));
    terminal.enter("let kept = |10>");
    assert_contains(&terminal.reply_to(CTRL_C), ":quit");
    terminal.enter("let kept = (|0> +");
    terminal.reply_to(&format!("|1>){CTRL_C}"));

    terminal.press(&(ENDLESS.join("\r") + "\r"));
    terminal.until("Ctrl-C stops");
    terminal.press(CTRL_C);
    assert_contains(&terminal.until(READING), "interrupted");
    terminal.enter(":calculus sx");
    assert_contains(&terminal.enter("hd kept"), "|1>");
    terminal.leave();
}

#[test]
fn a_script_shows_progress_and_fails_at_ctrl_c() {
    let home = tempdir().unwrap();
    let mut command = command(home.path());
    command.args(["-e", &ENDLESS.join("\n"), "-e", ":save later.lk"]);
    let mut terminal = Terminal::spawn(command);
    terminal.until("Ctrl-C stops");
    terminal.press(CTRL_C);
    terminal.until("interrupted");
    assert_eq!(terminal.status(), 1);
    assert!(!home.path().join("later.lk").exists());
}

#[test]
fn the_stepper_takes_enter_and_ctrl_d_leaves_only_it() {
    let home = tempdir().unwrap();
    let (mut terminal, _) = Terminal::start(command(home.path()));
    terminal.enter(":step hd tl tl |0110>");
    terminal.until("step> ");
    assert_contains(&terminal.enter(""), "hd tl |110>");
    terminal.reply_to(CTRL_D);
    terminal.until("sx> ");
    terminal.leave();
}

#[test]
fn tab_completes_names_commands_symbols_and_files() {
    let home = tempdir().unwrap();
    fs::write(home.path().join("my gates.lk"), "let entangled = |00> + |11>").unwrap();
    let (mut terminal, _) = Terminal::start(command(home.path()));
    terminal.enter(":loa\t my\t");
    assert_contains(&terminal.enter(":typ\t \\lam\tx:B. x \\otimes\t ent\t"), "B => B * S(B * B)");
}

#[test]
fn the_line_is_coloured_unless_no_color_is_set() {
    let home = tempdir().unwrap();
    let green_ket = "\x1b[32m|0>\x1b[0m";
    for is_coloured in [true, false] {
        let mut command = command(home.path());
        if is_coloured {
            command.env_remove("NO_COLOR");
        }
        let (mut terminal, _) = Terminal::start(command);
        terminal.press("|0>\r");
        assert_eq!(terminal.until(READ).contains(green_ket), is_coloured);
    }
}

#[test]
fn history_is_kept_between_runs_and_by_two_at_once() {
    let home = tempdir().unwrap();
    let mut terminals = [(); 2].map(|()| Terminal::start(command(home.path())).0);
    let statements = ["|00>", "|01>", "|10>", "|11>"];
    for (turn, statement) in statements.iter().enumerate() {
        terminals[turn % 2].enter(statement);
    }
    terminals[0].enter("|+> @");
    terminals[0].enter("|->");
    terminals.into_iter().for_each(Terminal::leave);

    let (mut terminal, _) = Terminal::start(command(home.path()));
    assert_contains(&terminal.enter(&format!("{UP}{UP}")), "|+->");
    let kept = fs::read_to_string(history(home.path())).unwrap();
    assert_eq!(kept.lines().skip(1).take(4).collect::<Vec<_>>(), statements);
}

#[test]
fn a_damaged_history_is_set_aside_with_one_message() {
    for damage in [&b"#V2\n\xff\xfe\n"[..], b"#V2\n\x1b[2J\n"] {
        let home = tempdir().unwrap();
        let path = history(home.path());
        fs::write(&path, damage).unwrap();
        let (mut terminal, greeting) = Terminal::start(command(home.path()));
        assert_eq!(greeting.matches("warning").count(), 1);
        assert_eq!(terminal.enter("|1>"), "|1> : B");
        assert_eq!(fs::read(path.with_extension("damaged")).unwrap(), damage);
        assert_eq!(fs::read_to_string(path).unwrap(), "#V2\n|1>\n");
    }
}

#[test]
fn a_home_that_cannot_be_written_costs_one_message() {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("file"), "").unwrap();
    let mut command = command(folder.path());
    command.env("HOME", folder.path().join("file/home"));
    let (mut terminal, greeting) = Terminal::start(command);
    assert_eq!(greeting.matches("history is not kept").count(), 1);
    assert_eq!(terminal.enter("|1>"), "|1> : B");
    terminal.leave();
}

#[test]
fn bytes_that_are_not_utf8_do_not_end_the_prompt() {
    use std::io::Write;
    let home = tempdir().unwrap();
    let (mut terminal, _) = Terminal::start(command(home.path()));
    terminal.0.process().get_file_handle().unwrap().write_all(b"\xff").unwrap();
    assert_contains(&terminal.reply_to(""), "UTF-8");
    assert_eq!(terminal.enter("|1>"), "|1> : B");
}

#[test]
fn no_prompt_is_written_among_redirected_results() {
    for kind in ["xterm", "dumb"] {
        let home = tempdir().unwrap();
        let mut shell = Command::new("sh");
        shell.args(["-c", "exec \"$0\" --ascii > results", env!("CARGO_BIN_EXE_lamket")]);
        shell
            .current_dir(&home)
            .env("HOME", home.path())
            .env_remove("XDG_DATA_HOME")
            .env_remove("CLICOLOR_FORCE")
            .env("TERM", kind);
        let mut terminal = Terminal::spawn(shell);
        terminal.until("sx> ");
        terminal.press("H |0>\n:quit\n");
        assert_eq!(terminal.status(), 0);
        assert_eq!(fs::read_to_string(home.path().join("results")).unwrap(), "|+> : X\n");
    }
}

#[test]
fn a_full_history_is_added_to_and_never_rewritten_in_place() {
    let home = tempdir().unwrap();
    let path = history(home.path());
    let numbers =
        |range: std::ops::Range<usize>| range.map(|n| format!("{n}\n")).collect::<String>();
    for (written, kept) in [(10_000, 0..10_000), (25_000, 15_000..25_000)] {
        fs::write(&path, format!("#V2\n{}", numbers(0..written))).unwrap();
        let (mut terminal, _) = Terminal::start(command(home.path()));
        terminal.enter("\\x:B. x");
        assert!(
            fs::read_to_string(&path).unwrap() == format!("#V2\n{}\\\\x:B. x\n", numbers(kept))
        );
    }
}

#[test]
fn ctrl_c_drops_an_unfinished_statement_on_a_dumb_terminal() {
    let home = tempdir().unwrap();
    let mut command = command(home.path());
    command.env("TERM", "dumb");
    let mut terminal = Terminal::spawn(command);
    terminal.until("sx> ");
    terminal.press("(|0> +\n");
    terminal.until("... ");
    terminal.press(CTRL_C);
    terminal.until("sx> ");
    terminal.press("hd |10>\n");
    terminal.until("|1> : B");
    terminal.leave();
}

#[cfg(target_os = "linux")]
#[test]
fn results_that_cannot_be_written_fail_the_prompt_too() {
    let home = tempdir().unwrap();
    let mut shell = Command::new("sh");
    shell.args(["-c", "exec \"$0\" > /dev/full", env!("CARGO_BIN_EXE_lamket")]);
    shell.env("HOME", home.path()).env_remove("XDG_DATA_HOME").env("TERM", "dumb");
    let mut terminal = Terminal::spawn(shell);
    terminal.until("sx> ");
    terminal.press("|0>\n:quit\n");
    assert_eq!(terminal.status(), 1);
}

#[test]
fn a_pasted_statement_goes_on_over_its_indented_lines() {
    let home = tempdir().unwrap();
    let (mut terminal, _) = Terminal::start(command(home.path()));
    terminal.reply_to("\x1b[200~let g = |0>\r  - |1>\x1b[201~\r");
    assert_eq!(terminal.enter("assert g = |0> - |1>"), "");
    assert_contains(&terminal.enter("  - |1>"), "run by itself");
}
