//! The `floorlab` command of the wheel, and what the runner must know to start itself again.

use std::ffi::OsString;
use std::io::Write;
use std::path::PathBuf;

use floorlab::door;
use pyo3::prelude::*;

use crate::representation::{Class, Guests};
use crate::work::{raised, thread};

/// The exit status of a Rust program that panics.
const PANICKED: u8 = 101;

/// Says which file this library is, and which interpreter has loaded it.
#[pyfunction]
pub(crate) fn embed(library: PathBuf, python: PathBuf) -> PyResult<()> {
    door::embed(library, python).map_err(raised)
}

/// Runs a command line, and gives its exit status.
#[pyfunction]
pub(crate) fn main(py: Python<'_>, words: Vec<OsString>, classes: Vec<Class>) -> PyResult<u8> {
    let registry = Guests::default().registry(classes)?;
    // A budget in seconds starts with the thread, so the interpreter's start is not charged to it.
    let command = thread().spawn(move || floorlab::main_with(words.into_iter(), &registry))?;
    let status = py.detach(|| command.join().unwrap_or(PANICKED));
    std::io::stdout().flush().ok();
    Ok(status)
}

/// The keywords of a command, or of a group of flags that several share.
#[pyfunction]
pub(crate) fn keywords(name: &str) -> Vec<String> {
    door::keywords_of(name)
}
