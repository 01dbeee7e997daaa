//! What made a results folder, and which records its matrix consists of.

use serde::{Deserialize, Serialize};

use super::Grace;

/// The last `run` in a folder.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Manifest {
    /// The version of the stored format.
    pub(crate) format: u32,
    /// The experiment's `name`, or else its file's.
    pub(crate) name: String,
    pub(crate) description: Option<String>,
    /// The version of floorlab.
    pub(crate) version: String,
    /// The commit of the checkout that holds the executable, with `-dirty` if it has changes.
    pub(crate) commit: Option<String>,
    /// The hash of the executable.
    pub(crate) build: String,
    pub(crate) cpu: String,
    /// The operating system and the architecture.
    pub(crate) platform: String,
    pub(crate) jobs: usize,
    /// Seconds since 1970.
    pub(crate) started: u64,
    /// What every budget was multiplied by.
    pub(crate) budget_factor: f64,
    /// The number of cells in the matrix, run or not.
    pub(crate) cells: usize,
    /// The experiment file as written. `matrix.jsonl` has it resolved.
    pub(crate) experiment: String,
    /// The experiment file, unless it is built in. It is stored relative to the folder, so that the
    /// two can be moved together, and is absolute once read.
    pub(crate) source: Option<String>,
}

/// A line of `matrix.jsonl`: where a cell's record is, and what the experiment calls it now.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Entry {
    pub(crate) cell: String,
    pub(crate) build: String,
    pub(crate) reused: bool,
    pub(crate) benchmark: String,
    pub(crate) variant: String,
    pub(crate) seed: u64,
    /// What the record's CPU time is judged by, if the budget is in seconds.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) grace: Option<Grace>,
}
