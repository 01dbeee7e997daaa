//! Reading a results folder, with nothing from outside it.

use std::fmt::Display;
use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::path::Path;

use floorlab_engine::circuit::{Circuit, Floorplan, Instance, Placement};
use serde::Deserialize;
use serde::de::DeserializeOwned;

use super::circuit::StoredCircuit;
use super::{Entry, FORMAT, MANIFEST, MATRIX, Manifest, Record, Store};
use crate::error::{Error, Result};

impl Store {
    /// The folder that a `run` has filled.
    pub(crate) fn open(folder: &Path) -> Result<Self> {
        if !folder.join(MANIFEST).is_file() {
            let folder = folder.display();
            return Err(Error::input(format!(
                "{folder} is not a results folder: it has no {MANIFEST}; `floorlab run` makes one"
            )));
        }
        let store = Self { folder: folder.to_owned() };
        store.manifest()?;
        Ok(store)
    }

    pub(crate) fn manifest(&self) -> Result<Manifest> {
        read_json(&self.folder.join(MANIFEST))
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

    /// The record of a cell under its current names; none if it has not been run.
    pub(crate) fn record(&self, entry: Entry) -> Result<Option<Record>> {
        let path = self.record_path(&entry.build, &entry.cell);
        if !path.exists() {
            return Ok(None);
        }
        let Entry { reused, benchmark, variant, .. } = entry;
        Ok(Some(Record { reused, benchmark, variant, ..read_json(&path)? }))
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

    /// The circuit of `record` under its conventions.
    pub(crate) fn instance(&self, record: &Record) -> Result<Instance> {
        record.setup.conventions.apply(self.circuit(&record.circuit_hash)?)
    }

    /// The floorplan of an `ok` record, whose [`Self::instance`] this is.
    pub(crate) fn floorplan(&self, record: &Record, _instance: &Instance) -> Result<Floorplan> {
        let name = record.placement.as_ref();
        let path = self.folder.join(name.ok_or_else(|| Error::input("the run has no placement"))?);
        let text = fs::read_to_string(&path).map_err(|cause| unreadable(&path, cause))?;
        let placed = |line: &str| {
            let mut words = line
                .rsplit([' ', '\t', '(', ')', ',', ':', '='])
                .filter(|w| !w.is_empty() && *w != "DIMS");
            let orientation = words.next()?.parse().ok()?;
            let mut number = || words.next()?.parse::<f64>().ok();
            let [h, w, y, x] = [number()?, number()?, number()?, number()?];
            Some(Placement { corner: [x, y], size: [w, h], orientation })
        };
        Ok(Floorplan { blocks: text.lines().filter_map(placed).collect() })
    }
}

pub(super) fn unreadable(path: &Path, cause: impl Display) -> Error {
    Error::input(format!("cannot read {}: {cause}", path.display()))
}

pub(super) fn read_json<T: DeserializeOwned>(path: &Path) -> Result<T> {
    #[derive(Deserialize)]
    struct Versioned {
        format: u32,
    }
    let bytes = fs::read(path).map_err(|cause| unreadable(path, cause))?;
    let damaged = |cause| unreadable(path, format!("it is damaged ({cause})"));
    let Versioned { format } = serde_json::from_slice(&bytes).map_err(damaged)?;
    if format > FORMAT {
        let cause = format!("it has format {format}, and this floorlab reads up to {FORMAT}");
        return Err(unreadable(path, cause));
    }
    serde_json::from_slice(&bytes).map_err(damaged)
}
