//! Where files are kept, and how they are written.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use etcetera::BaseStrategy;

/// The folder for the history and the tutorial's progress. It may not exist yet.
pub fn data_folder() -> Option<PathBuf> {
    etcetera::choose_base_strategy().ok().map(|folders| folders.data_dir().join("lamket"))
}

/// A path as a person types it: perhaps in quotes, perhaps from `~`.
pub fn typed_path(text: &str) -> PathBuf {
    let unquoted = |quote| text.strip_prefix(quote)?.strip_suffix(quote);
    let text = unquoted('"').or_else(|| unquoted('\'')).unwrap_or(text);
    let from_home = text.strip_prefix("~/").zip(etcetera::home_dir().ok());
    from_home.map_or_else(|| text.into(), |(rest, home)| home.join(rest))
}

/// Leaves either the old file or the whole new one, whatever goes wrong.
pub fn write_atomically(path: &Path, content: &str) -> io::Result<()> {
    // A link keeps pointing at its file.
    let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let existing = path.metadata().ok();
    if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        return Err(io::Error::other("it is not a regular file"));
    }
    let permissions = existing.map(|metadata| metadata.permissions());
    if permissions.as_ref().is_some_and(|permissions| permissions.readonly()) {
        return Err(io::ErrorKind::PermissionDenied.into());
    }
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    // Opened as any new file is, so that it gets the usual permissions.
    let mut draft = tempfile::Builder::new()
        .make_in(folder.unwrap_or(Path::new(".")), |draft| std::fs::File::create_new(draft))?;
    let file = draft.as_file_mut();
    file.write_all(content.as_bytes())?;
    permissions.map_or(Ok(()), |permissions| file.set_permissions(permissions))?;
    file.sync_all()?;
    draft.persist(path).map(drop).map_err(|failure| failure.error)
}
