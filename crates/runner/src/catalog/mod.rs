//! Finding, downloading and reading benchmarks.

use std::path::Path;

use floorlab_engine::circuit::Circuit;

use crate::error::{Error, Result};

/// A circuit as read.
pub(crate) struct Benchmark {
    /// What tables call it.
    pub(crate) name: String,
    pub(crate) circuit: Circuit,
}

/// Reads a catalogue name, a file, or a Bookshelf path without its extension. A relative path
/// starts at `base`. Warnings are logged.
pub(crate) fn load(benchmark: &str, _base: &Path) -> Result<Benchmark> {
    Err(Error::input(format!("cannot find {benchmark}")))
}
