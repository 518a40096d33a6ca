//! All that the interpreter asks of the machine. It reads no clock, and hears of Ctrl-C through its
//! [`Monitor`](super::limit::Monitor).

mod memory;
#[cfg(feature = "cli")]
pub mod system;

use std::fmt::Debug;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use memory::MemoryHost;

use super::threads::Threads;

#[derive(PartialEq)]
pub enum Editing {
    Done,
    /// The editor stays open beside the prompt.
    GoesOn,
}

pub trait Host: Debug + Send + Sync {
    /// The one name of a file that exists, by whatever path it is reached.
    fn identify(&self, path: &Path) -> Option<PathBuf>;

    /// The names in a folder. That of a folder ends in `/`.
    fn list(&self, folder: &Path) -> Vec<String>;

    /// Stops after so many bytes, so the file may be endless.
    fn read(&self, path: &Path, at_most: u64) -> io::Result<Vec<u8>>;

    /// Leaves either the old file or the whole new one. Where the name is taken it asks
    /// `may_replace`, while other writers wait; a no is the error `AlreadyExists`.
    fn write(&self, path: &Path, content: &str, may_replace: &dyn Fn() -> bool) -> io::Result<()>;

    fn append(&self, path: &Path, line: &str) -> io::Result<()>;

    /// Lets the user change a file.
    fn edit(&self, _: &Path) -> io::Result<Editing> {
        Err(io::Error::other("there is no editor to start"))
    }

    /// A seed that differs from run to run.
    fn entropy(&self) -> u64;

    /// The size of the terminal, where the output goes to one.
    fn terminal(&self) -> Option<TerminalSize> {
        None
    }

    fn threads(&self) -> Threads {
        Threads::default()
    }
}

#[derive(Clone, Copy, Debug)]
pub struct TerminalSize {
    pub columns: usize,
    pub rows: usize,
}

/// The operating system where the build has the feature `cli`, and otherwise files in memory.
pub fn usual() -> Arc<dyn Host> {
    #[cfg(feature = "cli")]
    return Arc::new(system::SystemHost);
    #[cfg(not(feature = "cli"))]
    Arc::new(MemoryHost::default())
}
