//! Writing a file so that a reader sees all of it or none.

use std::io::{self, Write};
use std::path::Path;

use crate::error::{Error, Result};

/// Replaces `path` with `content` in one step, making its folder if need be.
pub(crate) fn write(path: &Path, content: impl AsRef<[u8]>) -> Result<()> {
    write_with(path, |file| file.write_all(content.as_ref()))
}

/// Refuses a path that could not be written, before the work that would be lost with it.
pub(crate) fn check_writable(path: &Path) -> Result<()> {
    let attempt = || match path.metadata() {
        Ok(metadata) if metadata.is_dir() => Err(io::ErrorKind::IsADirectory.into()),
        Ok(metadata) if !metadata.is_file() => Ok(()),
        _ => temporary_beside(path).map(drop),
    };
    attempt().map_err(|cause| Error::input(format!("cannot write {}: {cause}", path.display())))
}

fn temporary_beside(path: &Path) -> io::Result<tempfile::NamedTempFile> {
    let folder = path.parent().filter(|parent| !parent.as_os_str().is_empty());
    let folder = folder.unwrap_or(Path::new("."));
    std::fs::create_dir_all(folder)?;
    // Created like any other file: a temporary file's own permissions are for its owner alone.
    tempfile::Builder::new().make_in(folder, |name| std::fs::File::create_new(name))
}

/// As [`write()`], for content that is too large to hold.
pub(crate) fn write_with(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<()> {
    let attempt = || {
        // Renaming would replace a device or a pipe, such as /dev/stdout, with a plain file.
        if path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
            return fill(&mut std::fs::File::create(path)?);
        }
        let mut buffered = io::BufWriter::new(temporary_beside(path)?);
        fill(&mut buffered)?;
        buffered.into_inner()?.persist(path)?;
        Ok(())
    };
    attempt().map_err(|cause: io::Error| {
        Error::failure(format!("cannot write {}: {cause}", path.display()))
    })
}
