//! A host that reaches nothing outside itself.

use std::collections::BTreeMap;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::Host;

#[derive(Debug, Default)]
pub struct MemoryHost {
    files: Mutex<BTreeMap<PathBuf, Vec<u8>>>,
}

impl MemoryHost {
    fn files(&self) -> MutexGuard<'_, BTreeMap<PathBuf, Vec<u8>>> {
        self.files.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Host for MemoryHost {
    fn identify(&self, path: &Path) -> Option<PathBuf> {
        self.files().contains_key(path).then(|| path.to_owned())
    }

    fn list(&self, folder: &Path) -> Vec<String> {
        let files = self.files();
        let inside = files.keys().filter_map(|path| path.strip_prefix(folder).ok());
        inside.map(|name| name.to_string_lossy().into_owned()).collect()
    }

    fn read(&self, path: &Path, at_most: u64) -> io::Result<Vec<u8>> {
        let files = self.files();
        let bytes = files.get(path).ok_or(io::Error::new(ErrorKind::NotFound, "no such file"))?;
        Ok(bytes.iter().take(at_most.try_into().unwrap_or(usize::MAX)).copied().collect())
    }

    fn write(&self, path: &Path, content: &str, may_replace: &dyn Fn() -> bool) -> io::Result<()> {
        if self.identify(path).is_some() && !may_replace() {
            return Err(ErrorKind::AlreadyExists.into());
        }
        self.files().insert(path.to_owned(), content.into());
        Ok(())
    }

    fn append(&self, path: &Path, line: &str) -> io::Result<()> {
        self.files().entry(path.to_owned()).or_default().extend(line.bytes());
        Ok(())
    }

    /// It has none: whoever wants chance gives a seed.
    fn entropy(&self) -> u64 {
        0
    }
}
