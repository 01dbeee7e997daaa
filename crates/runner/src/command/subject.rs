//! The circuit that a command works on. The command line reads it for one use; a caller of the
//! [door](super::door) keeps it for many.

use std::path::Path;
use std::sync::OnceLock;

use floorlab_engine::circuit::Circuit;

use crate::catalog::{self, Benchmark, ReadAs};
use crate::system::error::Result;

/// A circuit as it was read, before any convention is applied.
pub struct Subject {
    /// The name or the path that the user gave.
    pub(super) asked: String,
    pub(super) benchmark: Benchmark,
    hash: OnceLock<String>,
}

impl Subject {
    pub(super) fn new(asked: &str, benchmark: Benchmark) -> Self {
        Self { asked: asked.to_owned(), benchmark, hash: OnceLock::new() }
    }

    pub(super) fn read(asked: &str, read_as: &ReadAs) -> Result<Self> {
        Ok(Self::new(asked, catalog::load(asked, Path::new(""), read_as)?))
    }

    /// What tables call it.
    pub fn name(&self) -> &str {
        &self.benchmark.name
    }

    /// Its blocks, pads, nets and constraints.
    pub fn circuit(&self) -> &Circuit {
        &self.benchmark.circuit
    }

    /// As [`Circuit::hash`], but worked out only once.
    pub fn hash(&self) -> &str {
        self.hash.get_or_init(|| self.circuit().hash())
    }
}
