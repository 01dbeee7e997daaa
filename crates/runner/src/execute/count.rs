//! Counting the instructions of finished runs, as a measure of speed that load cannot disturb.
//!
//! Valgrind slows a program many times over, so a run's result and time come from the ordinary
//! run. The cell is then run once more under Cachegrind, and only the count is kept.

use std::ffi::{OsStr, OsString};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use floorlab_engine::search::Registry;
use rayon::iter::{IntoParallelIterator, ParallelIterator};

use super::plan::Plan;
use super::{Builds, Runner};
use crate::store::{Record, Status, Store};
use crate::system::error::{Error, Result};
use crate::system::{console, embedding, files, interrupt, vectors};

/// A program under Valgrind may take this many times its own CPU time, and an hour more.
const SLOWDOWN: f64 = 200.0;
const COUNTS: &str = "cachegrind.";

pub(super) fn find_valgrind() -> Result<PathBuf> {
    which::which("valgrind")
        .map_err(|_| Error::input("--count-instructions needs `valgrind`, which is not on PATH"))
}

/// Gives a count to each selected run that succeeded and has none yet.
pub(super) fn run(
    plan: &Plan<'_>,
    valgrind: &Path,
    registry: &Registry,
    jobs: usize,
) -> Result<()> {
    let store = &plan.store;
    let own = plan.selected().filter(|(cell, _)| !cell.reused);
    let done = own.filter_map(|(cell, _)| store.success(&cell.build, &cell.cell));
    let (timed, records): (Vec<_>, Vec<_>) =
        done.filter(|record| record.instructions.is_none()).partition(watches_the_clock);
    if let Some(record) = timed.first() {
        let name = &record.setup.representation;
        tracing::warn!("`{name}` runs until its time is up, so its instructions are not counted");
    }
    tracing::info!("Counting the instructions of {} runs", records.len());
    let bar = console::progress_bar(records.len() as u64);
    let own = records.iter().any(|record| record.setup.program.is_none());
    let launcher = if own { embedding::launcher(&plan.options.guests) } else { Vec::new() };
    let counter = Counter::new(valgrind, launcher)?;
    let count_and_save = |mut record: Record| {
        let counted = (!interrupt::requested()).then(|| count(&record, store, &counter, registry));
        let Some(counted) = counted.filter(|_| !interrupt::requested()) else { return Ok(()) };
        record.instructions = Some(counted.map_err(|cause| {
            let Record { benchmark, variant, seed, .. } = &record;
            Error::failure(format!("cannot count {benchmark}, {variant}, seed {seed}: {cause}"))
        })?);
        bar.inc(1);
        store.amend(&record)
    };
    let threads = rayon::ThreadPoolBuilder::new().num_threads(jobs);
    let threads = threads.start_handler(interrupt::inherited()).build().map_err(Error::failure)?;
    let outcome = threads.install(|| records.into_par_iter().try_for_each(count_and_save));
    bar.finish_and_clear();
    outcome
}

/// Such a program would only do less work under Valgrind.
fn watches_the_clock(record: &Record) -> bool {
    let mut arguments = record.setup.program.iter().flat_map(|program| &program.arguments);
    arguments.any(|argument| argument.contains("{time}"))
}

/// Counts what a command line of floorlab's executes.
struct Counter<'a> {
    valgrind: &'a Path,
    launcher: Vec<OsString>,
    /// What the launcher itself executes. It is left out, so that counts compare with a binary's.
    overhead: u64,
}

impl<'a> Counter<'a> {
    fn new(valgrind: &'a Path, launcher: Vec<OsString>) -> Result<Self> {
        let mut counter = Self { valgrind, launcher, overhead: 0 };
        if !counter.launcher.is_empty() {
            let scratch = tempfile::tempdir().map_err(Error::failure)?;
            counter.overhead = counter.count(&["--version".as_ref()], scratch.path())?;
        }
        Ok(counter)
    }

    fn count(&self, arguments: &[&OsStr], folder: &Path) -> Result<u64> {
        let mut command = Command::new(self.valgrind);
        command.args(options(folder)).args(&self.launcher).arg(embedding::path()?).args(arguments);
        // Python's start takes the same steps each time only with a fixed seed for its hashes.
        let output = command.env("PYTHONHASHSEED", "0").output().map_err(Error::failure)?;
        if !output.status.success() {
            let said = String::from_utf8_lossy(&output.stderr);
            return Err(Error::failure(format!("it ended with {}: {said}", output.status)));
        }
        Ok(total(folder)?.saturating_sub(self.overhead))
    }
}

/// Valgrind's options, which leave the counts in `folder`.
fn options(folder: &Path) -> Vec<String> {
    // No cache is simulated, but older versions still allocate one as large as the processor's.
    let options = "--tool=cachegrind --cache-sim=no --LL=1048576,16,64 --trace-children=yes -q";
    let mut options: Vec<_> = options.split(' ').map(str::to_owned).collect();
    options.push(format!("--cachegrind-out-file={}/{COUNTS}%p", folder.display()));
    options.push(format!("--log-file={}/log.%p", folder.display()));
    options
}

fn count(
    record: &Record,
    store: &Store,
    counter: &Counter<'_>,
    registry: &Registry,
) -> Result<u64> {
    let scratch = tempfile::tempdir().map_err(Error::failure)?;
    let folder = scratch.path();
    let Record { circuit_hash, setup, seed, .. } = record.clone();
    let mut again = Record { circuit_hash, setup, seed, ..Record::default() };
    let setup = &mut again.setup;
    setup.budget.timeout = Some(3600.0 + SLOWDOWN * record.cpu_s);
    if let Some(program) = &mut setup.program {
        if setup.budget.matched.is_none() && Builds::default().of(Some(program))? != record.build {
            return Err(Error::failure("the program has changed since that run"));
        }
        let executable = std::mem::replace(&mut program.executable, counter.valgrind.to_owned());
        let before = options(folder).into_iter().chain([executable.display().to_string()]);
        program.arguments.splice(..0, before);
        repeat(again, store, registry, folder)?;
        total(folder)
    } else {
        // A budget in time becomes the moves that it bought.
        let budget = &mut setup.budget;
        budget.moves = budget.moves.or(record.moves.map(|moves| moves.max(1)));
        (budget.seconds, budget.matched) = (None, None);
        let cell = folder.join("cell.json");
        files::write(&cell, serde_json::to_vec(&again).map_err(Error::failure)?)?;
        let [run, counted, out] = ["run", "--counted-cell", "--out"].map(OsStr::new);
        counter.count(&[run, counted, cell.as_ref(), out, store.folder().as_ref()], folder)
    }
}

/// The sum over all the processes that left a count in `folder`.
fn total(folder: &Path) -> Result<u64> {
    let files = fs::read_dir(folder).map_err(Error::failure)?.flatten();
    let files = files.filter(|file| file.file_name().to_string_lossy().starts_with(COUNTS));
    let count = |file: fs::DirEntry| {
        let bytes = fs::read(file.path()).ok()?;
        let text = String::from_utf8_lossy(&bytes);
        text.lines().rev().find_map(|line| line.strip_prefix("summary:"))?.trim().parse().ok()
    };
    let sum = files.filter_map(count).reduce(|one: u64, other| one + other);
    sum.ok_or_else(|| Error::failure("Valgrind left no count"))
}

/// Runs a cell again and keeps nothing. A slow or poor result is fine here; a crash is not.
fn repeat(mut cell: Record, store: &Store, registry: &Registry, logs: &Path) -> Result<()> {
    let circuit = store.circuit(&cell.circuit_hash)?;
    Runner { registry, vectors: vectors::allowed()?, logs }.run(&mut cell, &circuit, None);
    match cell.status {
        Status::Failed | Status::Timeout => Err(Error::failure(cell.reason.unwrap_or_default())),
        _ => Ok(()),
    }
}

/// The process that Valgrind watches for a built-in solver: it runs the one cell in `file`.
pub(crate) fn run_counted_cell(file: &Path, folder: &Path, registry: &Registry) -> Result<()> {
    let cell = serde_json::from_str(&files::read_text(file)?);
    let cell = cell.map_err(|cause| files::unreadable(file, cause))?;
    repeat(cell, &Store::open(folder)?, registry, folder)
}
