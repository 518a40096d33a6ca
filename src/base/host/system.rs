//! The operating system as a host.

use std::env;
use std::fs::{self, File};
use std::io::{self, ErrorKind, IsTerminal, Read, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, Ordering};

use etcetera::BaseStrategy;
use rayon::{ThreadPool, ThreadPoolBuilder};

use super::{Editing, Host, TerminalSize};
use crate::base::source::normalised;
use crate::base::threads::{Job, Threads};

/// Links that lead on for longer than this are taken for a circle.
const MOST_LINKS: usize = 40;

/// None where no thread can be started.
static POOL: LazyLock<Option<ThreadPool>> = LazyLock::new(|| ThreadPoolBuilder::new().build().ok());

static IS_TERMINAL_LENT: AtomicBool = AtomicBool::new(false);

#[derive(Debug)]
pub struct SystemHost;

impl Host for SystemHost {
    fn identify(&self, path: &Path) -> Option<PathBuf> {
        located(path).canonicalize().ok()
    }

    fn list(&self, folder: &Path) -> Vec<String> {
        let entries =
            fs::read_dir(Path::new(".").join(located(folder))).into_iter().flatten().flatten();
        let name = |entry: fs::DirEntry| {
            normalised(&entry.file_name().to_string_lossy())
                + if entry.path().is_dir() { "/" } else { "" }
        };
        entries.map(name).collect()
    }

    fn read(&self, path: &Path, at_most: u64) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        File::open(located(path))?.take(at_most).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    fn write(&self, path: &Path, content: &str, may_replace: &dyn Fn() -> bool) -> io::Result<()> {
        let path = located(path);
        // A link keeps pointing at its file.
        let target = link_target(&path)?;
        let _lock = lock_folder_of(&target);
        if target.metadata().is_ok_and(|metadata| !metadata.is_file()) {
            return Err(io::Error::other("it is not a regular file"));
        }
        let is_taken = path.symlink_metadata().is_ok();
        if is_taken && !may_replace() {
            return Err(ErrorKind::AlreadyExists.into());
        }
        write_atomically(&target, content, is_taken)
    }

    fn append(&self, path: &Path, line: &str) -> io::Result<()> {
        fs::create_dir_all(folder_of(path))?;
        File::options().create(true).append(true).open(path)?.write_all(line.as_bytes())
    }

    fn edit(&self, path: &Path) -> io::Result<Editing> {
        let mut chosen = ["EDITOR", "VISUAL"].into_iter().filter_map(|name| env::var(name).ok());
        let editor = chosen.find(|editor| !editor.trim().is_empty());
        // The setting is a command line, perhaps with options. The file's name is never part of it.
        let mut command = if cfg!(windows) {
            let editor = editor.unwrap_or_else(|| "notepad".into());
            let (program, options) = editor.split_once(" -").unwrap_or((&editor, ""));
            let mut command = Command::new(program.trim_matches('"'));
            command.args(format!("-{options}").split_whitespace().filter(|word| *word != "-"));
            command
        } else {
            let mut shell = Command::new("sh");
            shell.args(["-c", &format!("{} \"$1\"", editor.as_deref().unwrap_or("vi")), "sh"]);
            shell
        };
        command.arg(std::path::absolute(located(path))?);
        let status = lend_terminal(|| command.status())?;
        if status.success() {
            Ok(Editing::Done)
        } else {
            Err(io::Error::other(format!("the editor failed ({status})")))
        }
    }

    fn entropy(&self) -> u64 {
        rand::random()
    }

    fn terminal(&self) -> Option<TerminalSize> {
        static IS_TERMINAL: LazyLock<bool> = LazyLock::new(|| io::stdout().is_terminal());
        let output = IS_TERMINAL.then(io::stdout)?;
        let (columns, rows) = terminal_size::terminal_size_of(output)?;
        Some(TerminalSize { columns: columns.0.into(), rows: rows.0.into() })
    }

    fn threads(&self) -> Threads {
        Threads { count: || POOL.as_ref().map_or(1, ThreadPool::current_num_threads), run }
    }
}

fn run(jobs: Vec<Job>) {
    match &*POOL {
        Some(pool) => pool.scope(|scope| jobs.into_iter().for_each(|job| scope.spawn(|_| job()))),
        None => jobs.into_iter().for_each(|job| job()),
    }
}

/// Runs something that takes over the terminal, so that no progress is drawn and Ctrl-C is its own.
pub fn lend_terminal<T>(work: impl FnOnce() -> T) -> T {
    IS_TERMINAL_LENT.store(true, Ordering::SeqCst);
    let result = work();
    IS_TERMINAL_LENT.store(false, Ordering::SeqCst);
    result
}

pub fn is_terminal_lent() -> bool {
    IS_TERMINAL_LENT.load(Ordering::SeqCst)
}

/// The folder for the history and the tutorial's progress. It may not exist yet.
pub fn data_folder() -> Option<PathBuf> {
    etcetera::choose_base_strategy().ok().map(|folders| folders.data_dir().join("lamket"))
}

/// Keeps other lamkets from writing beside this file, on a system that can lock a folder.
pub fn lock_folder_of(path: &Path) -> Option<File> {
    File::open(folder_of(path)).ok().filter(|folder| folder.lock().is_ok())
}

/// Leaves either the old file or the whole new one, whatever goes wrong.
pub fn write_atomically(path: &Path, content: &str, may_replace: bool) -> io::Result<()> {
    let permissions = path.metadata().ok().map(|metadata| metadata.permissions());
    if permissions.as_ref().is_some_and(|permissions| permissions.readonly()) {
        return Err(ErrorKind::PermissionDenied.into());
    }
    // Opened as any new file is, so that it gets the usual permissions.
    let mut draft =
        tempfile::Builder::new().make_in(folder_of(path), |draft| File::create_new(draft))?;
    let file = draft.as_file_mut();
    file.write_all(content.as_bytes())?;
    permissions.map_or(Ok(()), |permissions| file.set_permissions(permissions))?;
    file.sync_all()?;
    let kept = if may_replace { draft.persist(path) } else { draft.persist_noclobber(path) };
    kept.map(drop).map_err(|failure| failure.error)
}

/// The path that a typed one means. It may start with `~`. And since typed text is normalised, each
/// of its names may stand for one that is spelled otherwise, as with a combining accent.
fn located(path: &Path) -> PathBuf {
    let from_home = path.to_str().and_then(|text| text.strip_prefix("~/"));
    let from_home = from_home.and_then(|rest| Some(etcetera::home_dir().ok()?.join(rest)));
    let path = from_home.as_deref().unwrap_or(path);
    if path.symlink_metadata().is_ok() || path.as_os_str().is_ascii() {
        return path.to_owned();
    }
    path.iter().fold(PathBuf::new(), |folder, name| {
        let plain = folder.join(name);
        if plain.symlink_metadata().is_ok() {
            return plain;
        }
        let entries = fs::read_dir(folder_of(&plain)).into_iter().flatten().flatten();
        let mut names = entries.map(|entry| entry.file_name());
        let twin = names.find(|own| *normalised(&own.to_string_lossy()) == *name);
        twin.map_or(plain, |twin| folder.join(twin))
    })
}

/// Where a chain of links ends, whether or not a file is there.
fn link_target(path: &Path) -> io::Result<PathBuf> {
    let mut target = path.to_owned();
    for _ in 0..MOST_LINKS {
        let Ok(next) = target.read_link() else { return Ok(target) };
        target = folder_of(&target).join(next);
    }
    Err(io::Error::other("its links run in a circle"))
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
