//! The stepper and the explorer, as a terminal of 80 columns and 24 rows shows them.
//!
//! Each test waits for what it expects on an emulated screen, and never for a length of time.

#![cfg(unix)]

use std::fs::File;
use std::io::{Read, Write};
use std::process::Command;
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use rexpect::process::PtyProcess;
use rustix::termios::{Winsize, tcsetwinsize};
use tempfile::{TempDir, tempdir};

use crate::support::assert_contains;

/// Only a hang waits this long.
const TIMEOUT: Duration = Duration::from_secs(120);
/// The editor switches bracketed paste on as it starts to read a line.
const READING: &[u8] = b"\x1b[?2004h";
const DOWN: &str = "\x1b[B";
const RIGHT: &str = "\x1b[C";
const LEFT: &str = "\x1b[D";

struct Emulator {
    keyboard: File,
    output: Receiver<Vec<u8>>,
    parser: vt100::Parser,
    /// What has been written since the last key.
    written: Vec<u8>,
    _process: PtyProcess,
    _home: TempDir,
}

impl Emulator {
    fn start() -> Emulator {
        let (home, mut shell) = (tempdir().unwrap(), Command::new("sh"));
        let script = "stty rows 24 cols 80 && exec \"$0\" --seed 1";
        shell.args(["-c", script, env!("CARGO_BIN_EXE_lamket")]);
        shell.env("HOME", home.path()).env("TERM", "xterm").env_remove("XDG_DATA_HOME");
        let mut process = PtyProcess::new(shell).unwrap();
        process.set_kill_timeout(Some(1000));
        let (mut reader, (sender, output)) = (process.get_file_handle().unwrap(), channel());
        std::thread::spawn(move || {
            let mut buffer = [0; 4096];
            while let Ok(length @ 1..) = reader.read(&mut buffer)
                && sender.send(buffer[..length].to_vec()).is_ok()
            {}
        });
        let mut emulator = Emulator {
            keyboard: process.get_file_handle().unwrap(),
            output,
            parser: vt100::Parser::new(24.try_into().unwrap(), 80.try_into().unwrap(), 0),
            written: Vec::new(),
            _process: process,
            _home: home,
        };
        emulator.prompt();
        emulator
    }

    fn screen(&self) -> String {
        let screen = self.parser.screen();
        screen.rows(0, screen.size().1.get()).collect::<Vec<_>>().join("\n")
    }

    #[track_caller]
    fn wait(&mut self, is_done: impl Fn(&Emulator) -> bool) -> String {
        while !is_done(self) {
            let Ok(bytes) = self.output.recv_timeout(TIMEOUT) else { panic!("{}", self.screen()) };
            self.parser.process(&bytes);
            self.written.extend(bytes);
        }
        self.screen()
    }

    #[track_caller]
    fn shows(&mut self, parts: &[&str]) -> String {
        self.wait(|it| parts.iter().all(|part| it.screen().contains(part)))
    }

    #[track_caller]
    fn prompt(&mut self) -> String {
        self.wait(|it| it.written.windows(READING.len()).any(|bytes| bytes == READING))
    }

    fn press(&mut self, keys: &str) -> &mut Emulator {
        self.written.clear();
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        self
    }

    #[track_caller]
    fn enter(&mut self, line: &str) -> String {
        self.press(&format!("{line}\r")).prompt()
    }

    fn click(&mut self, column: usize, row: usize) -> &mut Emulator {
        self.press(&format!("\x1b[<0;{0};{1}M\x1b[<0;{0};{1}m", column + 1, row + 1))
    }

    fn resize(&mut self, columns: u16, rows: u16) -> &mut Emulator {
        self.parser.screen_mut().set_size(rows.try_into().unwrap(), columns.try_into().unwrap());
        let size = Winsize { ws_row: rows, ws_col: columns, ws_xpixel: 0, ws_ypixel: 0 };
        tcsetwinsize(&self.keyboard, size).unwrap();
        self
    }
}

#[test]
fn teleportation_is_stepped_with_its_redex_and_menu_on_the_screen() {
    let mut terminal = Emulator::start();
    terminal.enter("amplitudes a b");
    let mut screen = terminal.enter(":step teleport (a*|0> + b*|1>)");
    for number in 1.. {
        if screen.contains("normal form") {
            break;
        }
        if number == 120 {
            terminal.resize(50, 16);
        }
        screen = terminal.enter("");
        let (_, shown) = screen.split_once(&format!("Step {number}")).expect(&screen);
        assert!(shown.contains("\n  1  ") || shown.contains("normal form"), "{screen}");
    }
    assert_contains(&screen, "⊗ (a·|0⟩ + b·|1⟩)");
}

#[test]
fn the_tree_of_teleportation_is_explored() {
    let mut terminal = Emulator::start();
    terminal.enter(":tree teleport");
    let before = terminal.enter("H |1>");
    terminal.press(":explore\r").shows(&["> ▾ def  ⊢ teleport", "q leaves"]);
    terminal.press(DOWN).shows(&["arrow_i", "Ψ = S(𝔹)"]);
    terminal.press(LEFT).shows(&[">   ▸ ⇒I", "2/2"]);
    terminal.click(4, 1).shows(&[">   ▾ ⇒I"]);

    terminal.press("/CZ\r").shows(&["▸ def  ⊢ lift(CZ, 3, 1, 3)"]);
    terminal.press(RIGHT).shows(&["▾ def  ⊢ lift(CZ, 3, 1, 3)"]);
    terminal.press("/qq\r").shows(&["No line holds that"]);

    terminal.press("g").shows(&["> ▾ def  ⊢ teleport"]);
    for (columns, rows) in [(50, 12), (100, 30), (80, 24)] {
        // Only a new picture has the count of lines in its last corner.
        terminal.resize(columns, rows).wait(|it| {
            let screen = it.screen();
            let last = screen.split('\n').next_back().unwrap().trim_end();
            screen.starts_with("> ▾ def")
                && last.len() == usize::from(columns)
                && last.contains(" 1/")
        });
    }

    let after = terminal.press("q").prompt();
    assert!(before.contains("sx> H |1>") && !after.contains("q leaves"), "{after}");
    assert_contains(&terminal.enter("H |0>"), "|+⟩ : 𝕏");
}

#[test]
fn a_premise_opens_into_its_chain_and_ctrl_c_gives_the_terminal_back() {
    let mut terminal = Emulator::start();
    terminal.enter(":tree |0> @ |+> : S(B) * S(B)");
    terminal.press(":explore\r").shows(&["q leaves"]);
    terminal.press(&format!("G{RIGHT}G")).shows(&["≼ S(𝔹)"]);
    let screen = terminal.press("\x03").prompt();
    assert_contains(&screen, "sx> :tree |0> @ |+>");
    let state = terminal.parser.screen();
    assert!(!state.alternate_screen() && !state.hide_cursor());
    assert_eq!(state.mouse_protocol_mode(), vt100::MouseProtocolMode::None);
}

#[test]
fn a_call_opens_into_its_steps() {
    let mut terminal = Emulator::start();
    terminal.enter(":trace H (NOT |0>)");
    terminal.press(":explore\r").shows(&["▸ NOT (3) →*", "▸ H (3) →*"]);
    let keys = format!("{DOWN}{RIGHT}{DOWN}{DOWN}");
    terminal.press(&keys).shows(&["beta_b", "𝕄 = 𝔹", "b = |0⟩"]);
}
