//! The history file. Each statement is added under a lock as soon as it is entered, and the file is
//! never rewritten in place, so that no crash, full disk or second REPL loses one.
//!
//! The format is rustyline's: a line `#V2`, and then a statement a line, with `\\` and `\n` escaped.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use rustyline::error::ReadlineError;
use rustyline::history::{FileHistory, History};

use crate::base::host::system::{lock_folder_of, write_atomically};
use crate::base::source::{self, Source};
use crate::cli::console::complain;

pub const CAPACITY: usize = 10_000;
const HEADING: &str = "#V2\n";

/// Where history is written: nowhere, once that has failed and been said.
pub struct HistoryFile(Option<PathBuf>);

impl HistoryFile {
    pub fn open(folder: Option<PathBuf>, history: &mut FileHistory) -> HistoryFile {
        let Some(folder) = folder else {
            complain("warning: history is not kept: there is no home folder\n");
            return HistoryFile(None);
        };
        let mut file = HistoryFile(Some(folder.join("history")));
        file.attempt(|path| {
            fs::create_dir_all(folder)?;
            let _lock = lock_folder_of(path);
            load(path, history)?;
            Ok(shorten(path)?)
        });
        file
    }

    pub fn record(&mut self, statement: &str, history: &mut FileHistory) {
        if history.add(statement).is_ok_and(|is_new| is_new) {
            self.attempt(|path| Ok(append(path, statement)?));
        }
    }

    fn attempt(&mut self, work: impl FnOnce(&Path) -> rustyline::Result<()>) {
        let Some(path) = &self.0 else { return };
        let Err(error) = work(path) else { return };
        let reason = match error {
            ReadlineError::Io(cause) => source::reason(&cause),
            other => other.to_string(),
        };
        complain(&format!(
            "warning: history is not kept: cannot write `{}`: {reason}\n",
            path.display()
        ));
        self.0 = None;
    }
}

fn load(path: &Path, history: &mut FileHistory) -> rustyline::Result<()> {
    // The editor would create the file by truncating it, without the lock.
    let touch = || File::options().create(true).append(true).open(path);
    touch()?;
    let is_safe_to_show = |entry: &String| Source::new("", entry).text == *entry;
    match history.load(path) {
        Ok(()) if history.iter().all(is_safe_to_show) => return Ok(()),
        Err(ReadlineError::Io(cause)) if cause.kind() != io::ErrorKind::InvalidData => {
            return Err(cause.into());
        }
        _ => history.clear()?,
    }
    let aside = path.with_extension("damaged");
    fs::rename(path, &aside)?;
    touch()?;
    complain(&format!(
        "warning: the history was damaged, and is set aside as `{}`\n",
        aside.display()
    ));
    Ok(())
}

fn append(path: &Path, statement: &str) -> io::Result<()> {
    let _lock = lock_folder_of(path);
    let mut file = File::options().create(true).append(true).open(path)?;
    let length = file.metadata()?.len();
    let heading = if length == 0 { HEADING } else { "" };
    let line = statement.replace('\\', r"\\").replace('\n', r"\n");
    // Half a line would spoil the next one too.
    file.write_all(format!("{heading}{line}\n").as_bytes())
        .inspect_err(|_| drop(file.set_len(length)))
}

/// Drops the oldest statements, once there are twice as many as are offered.
fn shorten(path: &Path) -> io::Result<()> {
    let text = fs::read_to_string(path)?;
    let lines: Vec<_> = text.split_inclusive('\n').collect();
    if lines.len() <= 2 * CAPACITY || lines[0] != HEADING {
        return Ok(());
    }
    let newest = lines[lines.len() - CAPACITY..].concat();
    write_atomically(&path.canonicalize()?, &format!("{HEADING}{newest}"), true)
}
