//! How far the student has come in each lesson.
//!
//! The file has a line for each exercise done: its number, a tab and the lesson's title. Lines are
//! only ever added, so two programs at once lose none, and a damaged line costs only itself.

use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::base::host::Host;
use crate::base::source;
use crate::lang::diagnostic::{Diagnostic, text};

/// Far more than any student records; a longer file is something else.
const LONGEST_FILE: u64 = 16 << 20;

pub struct Progress {
    host: Arc<dyn Host>,
    /// Given up after the first failure to write it.
    file: Option<PathBuf>,
    done: FxHashMap<String, usize>,
}

impl Progress {
    pub fn new(host: Arc<dyn Host>, file: Option<PathBuf>) -> Progress {
        Progress { host, file, done: FxHashMap::default() }
    }

    /// Takes in what earlier runs have recorded.
    pub fn refresh(&mut self) {
        let file = self.file.as_ref();
        let bytes =
            file.and_then(|file| self.host.read(file, LONGEST_FILE).ok()).unwrap_or_default();
        for (count, title) in
            String::from_utf8_lossy(&bytes).lines().filter_map(|line| line.split_once('\t'))
        {
            self.raise(title, count.parse().unwrap_or(0));
        }
    }

    pub fn done(&self, title: &str) -> usize {
        self.done.get(title).copied().unwrap_or(0)
    }

    pub fn record(&mut self, title: &str, count: usize) -> Result<(), Diagnostic> {
        self.raise(title, count);
        let Some(file) = self.file.take() else { return Ok(()) };
        self.host.append(&file, &format!("{count}\t{title}\n")).map_err(|cause| {
            let place = file.display().to_string();
            let reason = source::reason(&cause);
            Diagnostic::input(text!["your progress cannot be kept in `", place, "`: ", reason])
        })?;
        self.file = Some(file);
        Ok(())
    }

    fn raise(&mut self, title: &str, count: usize) {
        self.done.insert(title.to_owned(), count.max(self.done(title)));
    }
}
