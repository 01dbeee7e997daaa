//! The results folder, which keeps one record for each finished run.
//!
//! Every file is written whole and then renamed into place, and a record is written after the
//! circuit and the placement that it names. So any number of processes on any number of machines
//! may fill one folder without locks, and may be killed at any moment. Within a format version,
//! fields are only ever added. `docs/reference/results.md` describes the files.

mod circuit;
mod claim;
mod constraint;
mod grace;
mod manifest;
mod merge;
mod read;
mod record;
mod setup;
mod table;
mod write;

use std::path::{Path, PathBuf};

pub(crate) use circuit::StoredCircuit;
pub(crate) use claim::{Consent, is_stored_placement};
pub(crate) use floorlab_engine::solve::NO_SIZER;
pub(crate) use manifest::{Entry, Manifest};
pub(crate) use record::{Metrics, Record, Status, TracePoint};
pub(crate) use setup::{Budget, Conventions, Grace, Program, Setup};
pub(crate) use table::{DESCRIPTION, Tally, describe, is_column};

use crate::system::output::Folder;

/// The version of the stored format.
pub(crate) const FORMAT: u32 = 1;

const MANIFEST: &str = "manifest.json";
const MATRIX: &str = "matrix.jsonl";
const TABLE: &str = "runs.csv";

/// A results folder.
#[derive(Debug, Clone)]
pub(crate) struct Store {
    folder: PathBuf,
}

impl Store {
    pub(crate) fn folder(&self) -> &Path {
        &self.folder
    }

    /// Where the report goes by default.
    pub(crate) fn report_folder(&self) -> PathBuf {
        self.folder.join("report")
    }

    /// What `runs.csv` is written through, since users open that file and may add to it.
    fn table_folder(&self) -> Folder {
        Folder::open(&self.folder, "runs", false)
    }

    fn record_path(&self, build: &str, cell: &str) -> PathBuf {
        self.folder.join(format!("records/{build}/{cell}.json"))
    }

    /// Failures have a name of their own, so that none can ever replace a success.
    fn failure_path(&self, build: &str, cell: &str) -> PathBuf {
        self.folder.join(format!("records/{build}/{cell}.failed.json"))
    }

    fn circuit_path(&self, hash: &str) -> PathBuf {
        self.folder.join(format!("circuits/{hash}.json"))
    }

    /// What scores a FloorSet case lies beside its circuit, since no search may see it.
    fn contest_path(&self, hash: &str) -> PathBuf {
        self.folder.join(format!("circuits/{hash}.floorset.json"))
    }
}
