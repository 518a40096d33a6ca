//! The history file. Each statement is added under a lock as soon as it is entered, so that
//! neither a crash nor a second REPL loses one.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use rustyline::error::ReadlineError;
use rustyline::history::{FileHistory, History};

use crate::base::source::{self, Source};
use crate::cli::console::complain;

pub const CAPACITY: usize = 10_000;

/// Where history is written: nowhere, once that has failed and been said.
pub struct Journal(Option<PathBuf>);

impl Journal {
    pub fn open(folder: Option<PathBuf>, history: &mut FileHistory) -> Journal {
        let Some(folder) = folder else {
            complain("warning: history is not kept: there is no home folder\n");
            return Journal(None);
        };
        let mut journal = Journal(Some(folder.join("history")));
        journal.attempt(|path| {
            fs::create_dir_all(folder)?;
            load(path, history)
        });
        journal
    }

    pub fn record(&mut self, statement: &str, history: &mut FileHistory) {
        if history.add(statement).is_ok_and(|is_new| is_new) {
            self.attempt(|path| history.append(path));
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
