//! What goes on beside running work: Ctrl-C stops it, and a line shows its progress.

use std::io::{self, IsTerminal};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use crate::base::host::system::is_terminal_lent;
use crate::base::limit::Monitor;
use crate::cli::console::{Console, complain};
use crate::interpret::Listener;

/// Work that is over sooner shows no progress.
const PATIENCE: Duration = Duration::from_millis(500);
const TICK: Duration = Duration::from_millis(100);
/// Work that has ignored Ctrl-C for this long is stuck, and the next one ends the program.
const STUCK: Duration = Duration::from_secs(5);
/// The status that a shell gives to a program ended by Ctrl-C.
const ENDED_BY_CTRL_C: i32 = 130;
/// The columns of a progress bar.
const BAR: usize = 20;
const CLEAR_LINE: &str = "\r\x1b[K";

#[derive(Clone)]
pub struct Watch {
    monitor: Arc<Monitor>,
    state: Arc<Mutex<WatchState>>,
    /// With a prompt there are definitions to lose, so Ctrl-C does not end a program that waits.
    has_prompt: bool,
    can_draw: bool,
}

#[derive(Default)]
struct WatchState {
    /// When the running statement began.
    since: Option<Instant>,
    interrupted: Option<Instant>,
    is_shown: bool,
    is_hidden: bool,
    /// What Ctrl-C prints while a line is read without the editor.
    notice: String,
}

impl WatchState {
    /// Leaves the terminal to other output, until the next statement.
    fn hide(&mut self) {
        if std::mem::take(&mut self.is_shown) {
            complain(CLEAR_LINE);
        }
        self.is_hidden = true;
    }

    fn restart(&mut self, since: Option<Instant>) {
        self.hide();
        (self.since, self.interrupted, self.is_hidden) = (since, None, false);
    }
}

impl Watch {
    /// Without a handler or a thread the work still runs, so a failure to start either is ignored.
    pub fn start(monitor: Arc<Monitor>, has_prompt: bool) -> Watch {
        let can_draw = io::stderr().is_terminal() && !is_dumb();
        let watch = Watch { monitor, state: Arc::default(), has_prompt, can_draw };
        let handler = watch.clone();
        let _ = ctrlc::try_set_handler(move || handler.interrupt());
        if can_draw {
            let ticker = watch.clone();
            let _ = thread::Builder::new().spawn(move || {
                loop {
                    thread::sleep(TICK);
                    ticker.draw();
                }
            });
        }
        watch
    }

    /// Runs statements, and shows each reply on a line that is clear of progress.
    pub fn over(&self, console: &mut Console, work: impl FnOnce(&mut Listener)) {
        self.state().restart(Some(Instant::now()));
        work(&mut |reply| {
            let rendered = console.render(&reply, Some(&self.monitor));
            self.state().hide();
            console.write(&rendered, || self.monitor.is_interrupted());
            console.explore(reply);
            self.state().restart(Some(Instant::now()));
        });
        self.state().restart(None);
    }

    pub fn set_notice(&self, notice: String) {
        self.state().notice = notice;
    }

    fn interrupt(&self) {
        if is_terminal_lent() {
            return;
        }
        let mut state = self.state();
        let is_stuck = state.interrupted.is_some_and(|then| then.elapsed() > STUCK);
        if is_stuck || state.since.is_none() && !self.has_prompt {
            state.restart(None);
            std::process::exit(ENDED_BY_CTRL_C);
        }
        if state.since.is_some() {
            state.interrupted.get_or_insert_with(Instant::now);
            // The terminal has echoed `^C`.
            state.is_shown = self.can_draw && !state.is_hidden;
        } else {
            complain(&state.notice);
        }
        self.monitor.interrupt();
    }

    fn draw(&self) {
        let mut state = self.state();
        if is_terminal_lent() {
            state.since = state.since.map(|_| Instant::now());
        }
        let Some(elapsed) = state
            .since
            .map(|since| since.elapsed())
            .filter(|it| *it >= PATIENCE && !state.is_hidden)
        else {
            return;
        };
        let progress = match (self.monitor.completion(), self.monitor.progress()) {
            (Some((done, total)), _) => {
                let filled = "#".repeat((done.saturating_mul(BAR as u64) / total) as usize);
                format!(", [{filled:-<BAR$}] {done} of {total}")
            }
            (None, 0) => String::new(),
            (None, steps) => format!(", {steps} steps"),
        };
        let advice = match state.interrupted {
            None => "Ctrl-C stops",
            Some(then) if then.elapsed() > STUCK => "Ctrl-C now leaves lamket",
            Some(_) => "stopping",
        };
        let mut line = format!("working: {:.1} s{progress}; {advice}", elapsed.as_secs_f64());
        // A line that wrapped could not be cleared.
        if let Some((columns, _)) = terminal_size::terminal_size_of(io::stderr()) {
            line.truncate(usize::from(columns.0).saturating_sub(1));
        }
        complain(&format!("{CLEAR_LINE}{line}"));
        state.is_shown = true;
    }

    fn state(&self) -> MutexGuard<'_, WatchState> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Whether the terminal is one that cannot move its cursor, as the line editor judges it.
pub fn is_dumb() -> bool {
    std::env::var("TERM").is_ok_and(|name| matches!(name.as_str(), "dumb" | "cons25" | "emacs"))
}
