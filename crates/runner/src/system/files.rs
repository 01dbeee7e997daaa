//! Reading a file within the size limit, and writing one so that a reader sees all of it or none.
//!
//! The writing here spares nothing. It is for names that no user's file can have, as in the cache
//! or among the records. Every other file is written through [`super::output`].

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::fmt::Display;
use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use floorlab_engine::format::limits;
use floorlab_engine::format::text::decode;
use sha2::{Digest, Sha256};

use crate::system::error::{Error, Result};

thread_local! {
    /// The real paths of the files that this command takes as input. A command reads its inputs and
    /// claims its outputs on one thread, and a library's caller may run many commands.
    static INPUTS: RefCell<BTreeSet<PathBuf>> = const { RefCell::new(BTreeSet::new()) };
}

/// Keeps the command's outputs away from this file.
pub(crate) fn note_input(path: &Path) {
    INPUTS.with_borrow_mut(|inputs| inputs.extend(path.canonicalize()));
}

pub(crate) fn is_input(path: &Path) -> bool {
    path.canonicalize().is_ok_and(|real| INPUTS.with_borrow(|inputs| inputs.contains(&real)))
}

/// The absolute path without links. Unlike `canonicalize`, it takes a path that does not exist yet.
pub(crate) fn real_path(path: &Path) -> io::Result<PathBuf> {
    let path = std::path::absolute(path)?;
    match (path.canonicalize(), path.parent()) {
        (Err(cause), Some(parent)) if cause.kind() == io::ErrorKind::NotFound => {
            let parent = real_path(parent)?;
            match (path.read_link(), path.file_name()) {
                (Ok(target), _) => real_path(&parent.join(target)),
                (_, Some(name)) => Ok(parent.join(name)),
                // The path ends in `..`.
                (_, None) => Ok(parent.with_file_name("")),
            }
        }
        (real, _) => real,
    }
}

/// Whether `path` ends in `.extension`, in any case.
pub(crate) fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension))
}

/// `path` without a last `.gz`.
pub(crate) fn without_gz(path: &Path) -> PathBuf {
    if has_extension(path, "gz") { path.with_extension("") } else { path.to_owned() }
}

/// The text of a file in any usual encoding and within the size limit, with `\n` line ends. The
/// file counts as an input.
pub(crate) fn read_text(path: &Path) -> Result<String> {
    note_input(path);
    let text = read_bytes(path).and_then(|bytes| decode(bytes).map_err(io::Error::other));
    text.map_err(|cause| unreadable(path, cause))
}

/// The content of a file that is within the size limit.
pub(crate) fn read_bytes(path: &Path) -> io::Result<Vec<u8>> {
    read_up_to(path, limits::FILE_BYTES)
}

/// As [`read_bytes`], for a kind of file with a limit of its own.
pub(crate) fn read_up_to(path: &Path, limit: usize) -> io::Result<Vec<u8>> {
    let file = File::open(path)?;
    let (length, limit) = (file.metadata()?.len(), limit as u64);
    if length > limit {
        let cause = format!("the file is too large; the limit is {} MiB", limit >> 20);
        return Err(io::Error::other(cause));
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

pub(crate) fn unreadable(path: &Path, cause: impl Display) -> Error {
    Error::input(format!("cannot read {}: {cause}", path.display()))
}

pub(crate) fn unwritable(path: &Path, cause: io::Error) -> Error {
    Error::failure(format!("cannot write {}: {cause}", path.display()))
}

/// As [`write()`], for content that is too large to hold.
pub(crate) fn write_with(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<()> {
    replace(path, fill).map_err(|cause| unwritable(path, cause))
}

/// Fills a temporary file beside `path`, and renames it.
pub(super) fn replace(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let folder = path.parent().filter(|parent| !parent.as_os_str().is_empty());
    let folder = folder.unwrap_or(Path::new("."));
    std::fs::create_dir_all(folder)?;
    // It is created like any other file, since a temporary one is readable by its owner alone.
    let file = tempfile::Builder::new().make_in(folder, |name| File::create_new(name))?;
    if let Ok(old) = path.metadata() {
        // Some file systems have no permissions, which is no reason to lose a result.
        file.as_file().set_permissions(old.permissions()).ok();
    }
    let mut buffered = io::BufWriter::new(file);
    fill(&mut buffered)?;
    buffered.into_inner()?.persist(path)?;
    Ok(())
}
