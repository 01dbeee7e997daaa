//! Reads a results folder: its matrix, records, circuits and placements. Nothing outside the folder
//! is needed. A damaged record counts as missing, so that the next run replaces it.

use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::sync::Once;

use floorlab_engine::check::Contest;
use floorlab_engine::circuit::{Circuit, Floorplan, Instance};
use serde::Deserialize;
use serde::de::DeserializeOwned;

use super::circuit::StoredCircuit;
use super::{Entry, FORMAT, MANIFEST, MATRIX, Manifest, Record, Store};
use crate::placement::load_placement;
use crate::system::error::{Error, Result};
use crate::system::files::{real_path, unreadable};

impl Store {
    /// The folder that a `run` has filled.
    pub(crate) fn open(folder: &Path) -> Result<Self> {
        if !folder.join(MANIFEST).is_file() {
            let folder = folder.display();
            return Err(Error::input(format!(
                "{folder} is not a results folder: it has no {MANIFEST}; name the one that `floorlab run` filled, such as out/NAME"
            )));
        }
        let store = Self { folder: folder.to_owned() };
        store.manifest()?;
        Ok(store)
    }

    pub(crate) fn manifest(&self) -> Result<Manifest> {
        let manifest: Manifest = read_json(&self.folder.join(MANIFEST))?;
        let source = manifest.source.as_ref().and_then(|it| real_path(&self.folder.join(it)).ok());
        Ok(Manifest { source: source.map(|it| it.display().to_string()), ..manifest })
    }

    /// The cells of the current matrix in order, run or not.
    pub(crate) fn entries(&self) -> Result<impl Iterator<Item = Result<Entry>> + use<>> {
        let path = self.folder.join(MATRIX);
        let file = File::open(&path).map_err(|cause| unreadable(&path, cause))?;
        Ok(BufReader::new(file).lines().zip(1..).map(move |(line, number)| {
            let line = line.map_err(|cause| unreadable(&path, cause))?;
            serde_json::from_str(&line)
                .map_err(|cause| unreadable(&path, format!("line {number}: {cause}")))
        }))
    }

    /// As [`Self::entries`], up to the first that cannot be read.
    pub(crate) fn readable_entries(&self) -> impl Iterator<Item = Entry> + use<> {
        self.entries().into_iter().flatten().map_while(Result::ok)
    }

    /// The record of a cell under its current names; none if it has not been run or is damaged.
    pub(crate) fn record(&self, entry: Entry) -> Result<Option<Record>> {
        let Entry { build, cell, .. } = &entry;
        let paths = [self.record_path(build, cell), self.failure_path(build, cell)];
        let Some(path) = paths.into_iter().find(|path| path.exists()) else { return Ok(None) };
        let Entry { reused, benchmark, variant, grace, .. } = entry;
        match try_read_json(&path)? {
            Ok(stored) => {
                let mut record = Record { reused, benchmark, variant, ..stored };
                record.judge_time(grace);
                Ok(Some(record))
            }
            Err(cause) => {
                // Warn only once, since the records are read several times.
                static WARNED: Once = Once::new();
                let damage = damaged(&path, &cause);
                WARNED.call_once(|| tracing::warn!("{damage}; damaged records count as missing"));
                Ok(None)
            }
        }
    }

    /// The record of a cell if it has a legal placement. Whatever else is there needs running again.
    pub(crate) fn success(&self, build: &str, cell: &str) -> Option<Record> {
        read_json(&self.record_path(build, cell)).ok().filter(|record| self.has_placement(record))
    }

    pub(crate) fn has_placement(&self, record: &Record) -> bool {
        let is_there = |name| self.folder.join(name).metadata().is_ok_and(|file| file.len() > 0);
        record.placement.as_ref().is_some_and(is_there)
    }

    /// Whether this build has left a failure for this cell. It may have succeeded since.
    pub(crate) fn has_failed(&self, cell: &Record) -> bool {
        self.failure_path(&cell.build, &cell.cell).exists()
    }

    /// The builds that have records here, the last to write first.
    pub(crate) fn builds(&self) -> Vec<String> {
        let folders = fs::read_dir(self.folder.join("records")).into_iter().flatten().flatten();
        let mut builds: Vec<_> = folders
            .filter_map(|it| Some((it.metadata().ok()?.modified().ok()?, it.file_name())))
            .collect();
        builds.sort();
        builds.into_iter().rev().filter_map(|(_, name)| name.into_string().ok()).collect()
    }

    /// The records of the current matrix in order, one at a time. Cells not yet run are left out.
    pub(crate) fn stream(&self) -> Result<impl Iterator<Item = Result<Record>>> {
        Ok(self.entries()?.filter_map(|entry| entry.and_then(|e| self.record(e)).transpose()))
    }

    /// All of [`Self::stream`].
    pub(crate) fn records(&self) -> Result<Vec<Record>> {
        self.stream()?.collect()
    }

    /// The circuit of this hash, as it was read.
    pub(crate) fn circuit(&self, hash: &str) -> Result<Circuit> {
        let path = self.circuit_path(hash);
        let stored: StoredCircuit = read_json(&path)?;
        stored.try_into().map_err(|cause| unreadable(&path, cause))
    }

    /// What scores the circuit of this hash, if it is a FloorSet case.
    pub(crate) fn contest(&self, hash: &str) -> Result<Option<Contest>> {
        let path = self.contest_path(hash);
        path.exists().then(|| read_json(&path)).transpose()
    }

    /// The circuit of `record` under its conventions.
    pub(crate) fn instance(&self, record: &Record) -> Result<Instance> {
        record.setup.conventions.apply(self.circuit(&record.circuit_hash)?)
    }

    /// The floorplan of an `ok` record, whose [`Self::instance`] this is.
    pub(crate) fn floorplan(&self, record: &Record, instance: &Instance) -> Result<Floorplan> {
        let name = record.placement.as_ref();
        let path = self.folder.join(name.ok_or_else(|| Error::input("the run has no placement"))?);
        load_placement(&path, instance, false)
    }
}

fn damaged(path: &Path, cause: &serde_json::Error) -> Error {
    unreadable(path, format!("it is damaged ({cause})"))
}

pub(super) fn read_json<T: DeserializeOwned>(path: &Path) -> Result<T> {
    try_read_json(path)?.map_err(|cause| damaged(path, &cause))
}

/// The outer error is for a file that cannot be opened or has a later format, the inner for damage.
fn try_read_json<T: DeserializeOwned>(path: &Path) -> Result<serde_json::Result<T>> {
    #[derive(Deserialize)]
    struct Versioned {
        format: u32,
    }
    let bytes = fs::read(path).map_err(|cause| unreadable(path, cause))?;
    if let Ok(Versioned { format }) = serde_json::from_slice(&bytes)
        && format > FORMAT
    {
        let cause = format!("it has format {format}, and this floorlab reads up to {FORMAT}");
        return Err(unreadable(path, cause));
    }
    Ok(serde_json::from_slice(&bytes))
}
