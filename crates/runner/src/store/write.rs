//! Adding to a results folder.

use std::fs::{self, File, TryLockError};
use std::io;
use std::path::Path;

use floorlab_engine::check::Contest;
use floorlab_engine::circuit::Circuit;
use serde::Serialize;
use sha2::{Digest, Sha256};

use super::circuit::StoredCircuit;
use super::{Entry, MANIFEST, MATRIX, Manifest, Record, Store, TABLE};
use crate::system::error::Result;
use crate::system::files::{self, real_path, unreadable, unwritable};
use crate::system::output::{Kind, rescue, seal};

/// A run shorter than this is cheaper to repeat after a power cut than to force onto the disk.
/// A process that is killed loses nothing either way.
const WORTH_SYNCING_SECONDS: f64 = 0.25;

impl Store {
    /// The results folder at `folder`, which need not exist yet. Nothing is written, and nothing may
    /// be before [`Self::claim`].
    pub(crate) fn at(folder: &Path) -> Result<Self> {
        match folder.is_file() {
            true => Err(unreadable(folder, "it is a file, not a folder")),
            false => Ok(Self { folder: folder.to_owned() }),
        }
    }

    /// A file that holds the folder for this process, or none while another process has it.
    /// It only spares two runs from doing the same work, so where locks fail, both go ahead.
    pub(crate) fn try_hold(&self) -> Result<Option<File>> {
        let path = self.folder.join(".lock");
        let file = fs::create_dir_all(&self.folder)
            .and_then(|()| File::options().append(true).create(true).open(&path));
        let file = file.map_err(|cause| unwritable(&path, cause))?;
        Ok((!matches!(file.try_lock(), Err(TryLockError::WouldBlock))).then_some(file))
    }

    /// Makes `entries` the current matrix, and gives its [`Self::matrix_hash`].
    pub(crate) fn set_matrix(
        &self,
        manifest: &Manifest,
        entries: impl Iterator<Item = Result<Entry>>,
    ) -> Result<String> {
        let (matrix, mut hash) = (self.folder.join(MATRIX), String::new());
        files::write_with(&matrix, |file| {
            let mut hasher = Sha256::new();
            for entry in entries {
                let line = serde_json::to_string(&entry.map_err(io::Error::other)?)? + "\n";
                hasher.update(&line);
                file.write_all(line.as_bytes())?;
            }
            hash = format!("{:x}", hasher.finalize());
            // If this process is killed, another matrix's table must not pass for this one's.
            let is_other = self.matrix_hash().is_ok_and(|old| old != hash);
            if is_other && self.table_folder().check([TABLE]).is_ok() {
                fs::remove_file(self.folder.join(TABLE)).ok();
            }
            Ok(())
        })?;
        sync(&matrix)?;
        let path = self.folder.join(MANIFEST);
        let relative = |source| pathdiff::diff_paths(source, real_path(&self.folder).ok()?);
        let source = manifest.source.as_ref().and_then(relative).map(|it| it.display().to_string());
        let manifest = Manifest { source, ..manifest.clone() };
        files::write_with(&path, |file| Ok(serde_json::to_writer_pretty(file, &manifest)?))?;
        sync(&path).map(|()| hash)
    }

    /// What tells the current matrix from any other.
    pub(crate) fn matrix_hash(&self) -> Result<String> {
        files::digest(&self.folder.join(MATRIX))
    }

    /// What tells the rows of `runs.csv` from any others, if it is there.
    pub(crate) fn table_hash(&self) -> Option<String> {
        files::digest(&self.folder.join(TABLE)).ok()
    }

    pub(crate) fn save_circuit(
        &self,
        hash: &str,
        circuit: &Circuit,
        contest: Option<&Contest>,
    ) -> Result<()> {
        if let Some(contest) = contest {
            let path = self.contest_path(hash);
            write_json(&path, contest)?;
            sync(&path)?;
        }
        let path = self.circuit_path(hash);
        write_json(&path, &StoredCircuit::from(circuit))?;
        sync(&path)
    }

    /// Saves a finished run, with the text of its placement if it is `ok`.
    pub(crate) fn save(&self, record: &mut Record, placement: Option<&str>) -> Result<()> {
        let is_costly = record.cpu_s >= WORTH_SYNCING_SECONDS;
        let keep = |path: &Path| if is_costly { sync(path) } else { Ok(()) };
        let failure = self.failure_path(&record.build, &record.cell);
        let Some(placement) = placement else { return write_json(&failure, record) };
        // Named by its content, so that two runs of one cell can never swap placements.
        let hash = format!("{:x}", Sha256::digest(placement));
        let name = format!("{}-{}.pl", stem("placements", record), &hash[..12]);
        let placement_path = self.folder.join(&name);
        // With the seal, it is byte for byte what `replay --out` writes.
        let sealed = seal(Kind::Placement, placement);
        files::write(&placement_path, &sealed)
            .map_err(|cause| rescue(&placement_path, sealed.as_bytes(), &cause))?;
        keep(&placement_path)?;
        record.placement = Some(name);
        let path = self.record_path(&record.build, &record.cell);
        write_json(&path, record)?;
        // A success hides an earlier failure whether or not that can be removed.
        fs::remove_file(failure).ok();
        keep(&path)
    }

    /// Saves a successful run again, with figures that were measured afterwards.
    pub(crate) fn amend(&self, record: &Record) -> Result<()> {
        let path = self.record_path(&record.build, &record.cell);
        write_json(&path, record)?;
        sync(&path)
    }

    /// Where the log of `record` belongs, relative to the folder.
    pub(crate) fn log_name(record: &Record) -> String {
        format!("{}-{}-{}.log", stem("logs", record), record.cell, record.build)
    }
}

/// `kind/benchmark/representation-seed`, in characters that any file system and shell take.
fn stem(kind: &str, record: &Record) -> String {
    let plain = |name: &str| -> String {
        let kept = |letter: char| letter.is_ascii_alphanumeric() || letter == '-';
        name.chars().take(60).map(|letter| if kept(letter) { letter } else { '_' }).collect()
    };
    let [benchmark, column] = [&record.benchmark, &record.setup.representation].map(|it| plain(it));
    format!("{kind}/{benchmark}/{column}-seed{}", record.seed)
}

fn write_json(path: &Path, value: &impl Serialize) -> Result<()> {
    files::write_with(path, |file| {
        serde_json::to_writer(&mut *file, value)?;
        writeln!(file)
    })
}

fn sync(path: &Path) -> Result<()> {
    File::open(path).and_then(|file| file.sync_all()).map_err(|cause| unwritable(path, cause))
}
