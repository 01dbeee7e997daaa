//! Whether one path may be written, and where a result goes if that fails after all.

use std::fmt::Display;
use std::fs::{File, Metadata};
use std::io::{self, ErrorKind, Write};
use std::os::fd::AsFd;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use crate::system::error::{Error, Result};
use crate::system::files::{self, real_path, unwritable};

/// Where an existing file comes from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Origin {
    /// It is an earlier output of the same kind, unchanged.
    Own,
    /// It was an output of the same kind, and has been changed since.
    Edited,
    /// It is an output of the named kind.
    OtherKind(&'static str),
    Unknown,
}

/// Refuses a path that cannot be written, or that holds something which would be lost. `origin` is
/// asked only about a file that is not empty. Nothing is left on disk.
pub(crate) fn check(path: &Path, force: bool, origin: impl FnOnce() -> Origin) -> Result<()> {
    let length = probe(path).map_err(|cause| Error::input(unwritable(path, cause)))?;
    if force || length == 0 {
        return Ok(());
    }
    if files::is_input(path) {
        return Err(refusal(path, "is part of the input"));
    }
    match origin() {
        Origin::Own => Ok(()),
        Origin::Edited => Err(refusal(path, "has been changed since floorlab wrote it")),
        Origin::OtherKind(kind) => Err(refusal(path, format!("exists, and holds {kind}"))),
        Origin::Unknown => Err(refusal(path, "exists, and is not marked as floorlab's output")),
    }
}

/// Refuses a folder in which no file could be made.
pub(crate) fn check_folder(folder: &Path) -> Result<()> {
    let probed = real_path(folder).and_then(|real| probe_folder(&real));
    probed.map_err(|cause| Error::input(unwritable(folder, cause)))
}

/// The error for an output that needs `--force`. `cause` continues a sentence about `path`.
pub(crate) fn refusal(path: &Path, cause: impl Display) -> Error {
    Error::input(format!("{} {cause}; write elsewhere, or give --force", path.display()))
}

/// Tries whether `path` can be written, and gives the number of bytes that this would replace.
fn probe(path: &Path) -> io::Result<u64> {
    let length = match path.metadata() {
        Ok(file) if file.is_dir() => return Err(ErrorKind::IsADirectory.into()),
        Ok(file) if !file.is_file() || is_standard_output(&file) => return Ok(0),
        // Renaming would get round a file's write protection, so that is tried here.
        Ok(file) => File::options().write(true).open(path).map(|_| file.len())?,
        Err(cause) if cause.kind() == ErrorKind::NotFound => 0,
        Err(cause) => return Err(cause),
    };
    probe_folder(&real_path(path)?.with_file_name("")).map(|()| length)
}

/// A missing folder is made only when there is something to put into it, so this tries the nearest
/// one that exists.
fn probe_folder(real: &Path) -> io::Result<()> {
    let nearest = real.ancestors().find(|folder| folder.exists()).unwrap_or(real);
    // The bare kind leaves out the name of the temporary file.
    tempfile::NamedTempFile::new_in(nearest).map(drop).map_err(|cause| cause.kind().into())
}

/// Whether the shell has sent standard output to this file, which `/dev/stdout` then names.
fn is_standard_output(file: &Metadata) -> bool {
    let output = io::stdout().as_fd().try_clone_to_owned().and_then(|it| File::from(it).metadata());
    output.is_ok_and(|output| (output.dev(), output.ino()) == (file.dev(), file.ino()))
}

/// Writes a path that has passed [`check`]. A link is followed, and stays a link.
pub(super) fn replace(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<()> {
    let written = match path.metadata() {
        Ok(file) if is_standard_output(&file) => fill(&mut io::stdout().lock()),
        // Renaming would put a plain file in the place of a device or a pipe.
        Ok(file) if !file.is_file() => File::create(path).and_then(|mut it| fill(&mut it)),
        _ => real_path(path).and_then(|real| files::replace(&real, fill)),
    };
    written.map_err(|cause| unwritable(path, cause))
}

/// Saves `content`, which could not be written to `path`, under a new name: beside `path`, or else
/// among the temporary files. Gives the `cause` with that name added.
pub(crate) fn rescue(path: &Path, content: &[u8], cause: &Error) -> Error {
    let save = |folder: PathBuf| -> io::Result<PathBuf> {
        let [stem, extension] =
            [path.file_stem(), path.extension()].map(|it| it.unwrap_or_default().display());
        let mut file = tempfile::Builder::new()
            .prefix(&format!("{stem}-"))
            .suffix(&format!(".{extension}"))
            .tempfile_in(folder)?;
        file.write_all(content)?;
        Ok(file.keep()?.1)
    };
    let folders = [path.with_file_name("."), std::env::temp_dir()];
    match folders.into_iter().find_map(|folder| save(folder).ok()) {
        Some(saved) => {
            Error::failure(format!("{cause}\nthe result is saved as {} instead", saved.display()))
        }
        None => Error::failure(cause),
    }
}
