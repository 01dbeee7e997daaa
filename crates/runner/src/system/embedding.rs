//! Where floorlab's code is, and how to start it again: for a Slurm task, or under Valgrind.
//!
//! Usually the code is this process's executable. In the Python package it is a library, which an
//! interpreter has to load.

use std::ffi::OsString;
use std::fs::File;
use std::os::fd::AsRawFd;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use super::error::{Error, Result};
use super::files::unreadable;

struct Embedding {
    library: PathBuf,
    /// The library as it was loaded, even if an upgrade has since replaced its file.
    loaded: File,
    python: PathBuf,
}

static EMBEDDING: OnceLock<Embedding> = OnceLock::new();

/// A solver of the registry whose code is not floorlab's: a representation written in Python.
#[derive(Debug, Clone)]
pub struct Guest {
    /// Its name in the registry.
    pub name: String,
    /// A hash of its code, so that its runs are redone when that changes.
    pub code: String,
    /// The file from which another process loads it.
    pub file: PathBuf,
}

/// Says that floorlab is the file `library`, which the interpreter `python` has loaded.
pub fn embed(library: PathBuf, python: PathBuf) -> Result<()> {
    let loaded = File::open(&library).map_err(|cause| unreadable(&library, cause))?;
    EMBEDDING.get_or_init(|| Embedding { library, loaded, python });
    Ok(())
}

/// The file that floorlab's code was loaded from.
pub(crate) fn path() -> Result<PathBuf> {
    (EMBEDDING.get().map(|it| it.library.clone()).map_or_else(std::env::current_exe, Ok))
        .map_err(|cause| Error::failure(format!("cannot find this executable: {cause}")))
}

/// A path to the code that is running, even if its file has since been replaced.
pub(crate) fn running() -> Result<PathBuf> {
    let held = EMBEDDING.get().map(|it| format!("/proc/self/fd/{}", it.loaded.as_raw_fd()));
    let own = PathBuf::from(held.as_deref().unwrap_or("/proc/self/exe"));
    if own.exists() { Ok(own) } else { path() }
}

/// The interpreter for a column that is a Python function.
pub(crate) fn python() -> &'static Path {
    EMBEDDING.get().map_or(Path::new("python3"), |it| &it.python)
}

/// The words to put before the path of floorlab's code, to start it with these guests. An
/// executable needs none.
pub(crate) fn launcher(guests: &[Guest]) -> Vec<OsString> {
    let Some(Embedding { python, .. }) = EMBEDDING.get() else { return Vec::new() };
    // With -P, no file in the working folder can take the place of a module.
    let module = ["-P", "-m", "floorlab._command"].map(OsString::from);
    let files = guests.iter().map(|guest| guest.file.clone().into());
    [python.into()].into_iter().chain(module).chain(files).chain(["--".into()]).collect()
}
