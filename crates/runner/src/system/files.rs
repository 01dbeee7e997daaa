//! Reading a file within the size limit, and writing one so that a reader sees all of it or none.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;

use floorlab_engine::format::limits;
use floorlab_engine::format::text::{DecodeError, decode};
use sha2::{Digest, Sha256};

use crate::system::error::{Error, Result};

/// Whether `path` ends in `.extension`, in any case.
pub(crate) fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension))
}

/// The text of a file in any usual encoding and within the size limit, with `\n` line ends.
pub(crate) fn read_text(path: &Path) -> Result<String> {
    let text = read_bytes(path).and_then(|bytes| decode(bytes).map_err(io::Error::other));
    text.map_err(|cause| unreadable(path, cause))
}

/// The content of a file that is within the size limit.
pub(crate) fn read_bytes(path: &Path) -> io::Result<Vec<u8>> {
    let file = File::open(path)?;
    let (length, limit) = (file.metadata()?.len(), limits::FILE_BYTES as u64);
    if length > limit {
        return Err(io::Error::other(DecodeError::TooLarge));
    }
    // A pipe or a device has no length. One byte too many is enough for decoding to refuse it.
    let mut bytes = Vec::with_capacity(length as usize);
    file.take(limit + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// The SHA-256 of a file of any size, in hex digits.
pub(crate) fn digest(path: &Path) -> Result<String> {
    let mut hasher = Sha256::new();
    let copied = File::open(path).and_then(|mut file| io::copy(&mut file, &mut hasher));
    copied.map(|_| format!("{:x}", hasher.finalize())).map_err(|cause| unreadable(path, cause))
}

/// Replaces `path` with `content` in one step, making its folder if need be.
pub(crate) fn write(path: &Path, content: impl AsRef<[u8]>) -> Result<()> {
    write_with(path, |file| file.write_all(content.as_ref()))
}

/// As [`write()`], for a path that the user named: a link is followed and a protected file spared.
pub(crate) fn write_named(path: &Path, content: impl AsRef<[u8]>) -> Result<()> {
    check_writable(path)?;
    match path.is_symlink() {
        true => std::fs::write(path, content).map_err(|cause| unwritable(path, cause)),
        false => write(path, content),
    }
}

/// Refuses a path that could not be written, before the work that would be lost with it.
pub(crate) fn check_writable(path: &Path) -> Result<()> {
    let attempt = || match path.metadata() {
        Ok(metadata) if metadata.is_dir() => Err(io::ErrorKind::IsADirectory.into()),
        Ok(metadata) if !metadata.is_file() => Ok(()),
        Ok(_) => {
            File::options().write(true).open(path)?;
            if path.is_symlink() { Ok(()) } else { temporary_beside(path).map(drop) }
        }
        Err(_) => temporary_beside(path).map(drop),
    };
    attempt().map_err(|cause| Error::input(unwritable(path, cause)))
}

/// As [`check_writable`], for a folder that is to be filled.
pub(crate) fn check_folder(folder: &Path) -> Result<()> {
    let attempt = temporary_beside(&folder.join("file"));
    attempt.map(drop).map_err(|cause| Error::input(unwritable(folder, cause)))
}

pub(crate) fn unreadable(path: &Path, cause: impl Display) -> Error {
    Error::input(format!("cannot read {}: {cause}", path.display()))
}

pub(crate) fn unwritable(path: &Path, cause: io::Error) -> Error {
    Error::failure(format!("cannot write {}: {cause}", path.display()))
}

fn temporary_beside(path: &Path) -> io::Result<tempfile::NamedTempFile> {
    let folder = path.parent().filter(|parent| !parent.as_os_str().is_empty());
    let folder = folder.unwrap_or(Path::new("."));
    std::fs::create_dir_all(folder)?;
    // Created like any other file: a temporary file's own permissions are for its owner alone.
    tempfile::Builder::new().make_in(folder, |name| File::create_new(name))
}

/// As [`write()`], for content that is too large to hold.
pub(crate) fn write_with(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<()> {
    let attempt = || {
        // Renaming would replace a device or a pipe, such as /dev/stdout, with a plain file.
        if path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
            return fill(&mut File::create(path)?);
        }
        let mut buffered = io::BufWriter::new(temporary_beside(path)?);
        fill(&mut buffered)?;
        buffered.into_inner()?.persist(path)?;
        Ok(())
    };
    attempt().map_err(|cause| unwritable(path, cause))
}
