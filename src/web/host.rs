//! The page as a host: it reads the editor's files, and what it writes is downloaded.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::protocol::{Message, Port, TextFile};
use crate::base::host::{Editing, Host, MemoryHost, TerminalSize};

/// Where the interpreter keeps the tutorial's progress. No file of the editor is in a folder.
pub const DATA_FOLDER: &str = "/lamket";

#[derive(Debug)]
pub struct PageHost {
    port: Port,
    seed: u64,
    /// What has been downloaded, so that `:load` finds what `:save` wrote.
    written: Arc<MemoryHost>,
    inputs: Mutex<PageInputs>,
}

/// What the page sends with each request.
#[derive(Debug, Default)]
struct PageInputs {
    files: Arc<MemoryHost>,
    progress: String,
    columns: usize,
}

impl PageHost {
    pub fn new(port: Port, seed: u64) -> PageHost {
        PageHost { port, seed, written: Arc::default(), inputs: Mutex::default() }
    }

    pub fn give(&self, files: &[TextFile], progress: String, columns: usize) {
        let inputs = PageInputs { files: Arc::default(), progress, columns };
        for TextFile { name, text } in files {
            // Writing to memory cannot fail.
            let _ = inputs.files.write(name.as_ref(), text, &|| true);
        }
        *self.inputs() = inputs;
    }

    fn inputs(&self) -> MutexGuard<'_, PageInputs> {
        self.inputs.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn holder(&self, path: &Path) -> Option<Arc<MemoryHost>> {
        let holders = [self.inputs().files.clone(), self.written.clone()];
        holders.into_iter().find(|files| files.identify(path).is_some())
    }
}

impl Host for PageHost {
    fn identify(&self, path: &Path) -> Option<PathBuf> {
        self.holder(path).map(|_| path.to_owned())
    }

    fn list(&self, folder: &Path) -> Vec<String> {
        [self.inputs().files.list(folder), self.written.list(folder)].concat()
    }

    fn read(&self, path: &Path, at_most: u64) -> io::Result<Vec<u8>> {
        if path.starts_with(DATA_FOLDER) {
            return Ok(self.inputs().progress.clone().into());
        }
        let holder = self.holder(path).unwrap_or_else(|| {
            self.port.post(&Message::Missing { name: &path.to_string_lossy() });
            self.written.clone()
        });
        holder.read(path, at_most)
    }

    /// A browser gives a second download of a name another name, so nothing is ever replaced.
    fn write(&self, path: &Path, content: &str, _: &dyn Fn() -> bool) -> io::Result<()> {
        self.port.post(&Message::Download { name: &path.to_string_lossy(), text: content });
        self.written.write(path, content, &|| true)
    }

    fn append(&self, _: &Path, line: &str) -> io::Result<()> {
        self.port.post(&Message::Progress { line });
        Ok(())
    }

    fn edit(&self, path: &Path) -> io::Result<Editing> {
        let saved = self.written.read(path, u64::MAX).unwrap_or_default();
        let (name, text) = (&path.to_string_lossy(), &String::from_utf8_lossy(&saved));
        self.port.post(&Message::Edit { name, text });
        Ok(Editing::GoesOn)
    }

    fn entropy(&self) -> u64 {
        self.seed
    }

    fn terminal(&self) -> Option<TerminalSize> {
        // A page scrolls, so nothing need be cut to its height.
        Some(TerminalSize { columns: self.inputs().columns, rows: usize::from(u16::MAX) })
    }
}
