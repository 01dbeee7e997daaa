//! Runs tasks on this machine's threads, and saves each record as soon as its run ends. It stops
//! taking new tasks after an interrupt, or when a record cannot be saved.

use std::collections::HashMap;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use floorlab_engine::circuit::{Circuit, Readable};
use floorlab_engine::search::Registry;
use rayon::iter::{ParallelBridge, ParallelIterator};

use super::plan::Task;
use super::{Builds, Runner};
use crate::store::{Record, Status, Store};
use crate::system::error::{Error, Result};
use crate::system::vectors;
use crate::system::{console, interrupt};

/// Only this many failed runs get a warning. All are listed in `runs.csv`.
const MOST_WARNINGS: usize = 20;
/// As much stack as a main thread has, so that what `solve` can do, a worker can.
const STACK_BYTES: usize = 8 << 20;
/// Why a cell is not run if its program has changed: the result would be stored under the old
/// program's hash.
const CHANGED: &str = "the program, or a file in its arguments, changed after the experiment began";

pub(super) struct Pool<'a> {
    pub(super) store: &'a Store,
    pub(super) registry: &'a Registry,
    /// The circuits by their hashes.
    pub(super) circuits: HashMap<&'a str, &'a Circuit>,
    pub(super) jobs: usize,
}

#[derive(Default)]
struct Counts {
    failed: AtomicUsize,
    /// Set when a record cannot be saved: more runs would only be lost too.
    halted: AtomicBool,
}

impl Pool<'_> {
    /// Does what is not yet done of `tasks`, which hold `cells` cells.
    pub(super) fn run(&self, tasks: impl Iterator<Item = Task> + Send, cells: usize) -> Result<()> {
        let logs = self.store.folder();
        let runner = Runner { registry: self.registry, vectors: vectors::allowed()?, logs };
        let threads = rayon::ThreadPoolBuilder::new().num_threads(self.jobs.min(cells).max(1));
        let threads = threads.start_handler(interrupt::inherited());
        let threads = threads.stack_size(STACK_BYTES).build().map_err(Error::failure)?;
        let (bar, counts) = (console::progress_bar(cells as u64), Counts::default());
        let builds = Mutex::new(Builds::default());
        let goes_on = |_: &Task| !interrupt::requested() && !counts.halted.load(Relaxed);
        let outcome = threads.install(|| {
            tasks.take_while(goes_on).par_bridge().try_for_each(|task| {
                let mut pace = None;
                for (index, mut cell) in task.cells.iter().cloned().enumerate() {
                    bar.set_message(format!("{}/{cells} {}", bar.position(), title(&cell)));
                    if index > 0 {
                        cell.setup.budget.seconds = pace;
                    }
                    let is_planned =
                        builds.lock().is_ok_and(|mut it| task.has_planned_build(&cell, &mut it));
                    let seconds = self.do_cell(runner, cell, is_planned, &counts)?;
                    if index == 0 {
                        pace = seconds;
                    }
                    bar.inc(1);
                }
                Ok(())
            })
        });
        bar.finish_and_clear();
        outcome
    }

    /// Runs and saves `cell` unless it has a legal result. Returns that result's CPU time.
    fn do_cell(
        &self,
        runner: Runner<'_>,
        mut cell: Record,
        is_planned: bool,
        counts: &Counts,
    ) -> Result<Option<f64>> {
        if let Some(done) = self.store.success(&cell.build, &cell.cell) {
            return Ok(Some(done.cpu_s));
        }
        let circuit = self.circuits[cell.circuit_hash.as_str()];
        let contest = self.store.contest(&cell.circuit_hash)?;
        let placement = (!interrupt::requested()).then(|| {
            if is_planned {
                return runner.run(&mut cell, circuit, contest.as_ref());
            }
            (cell.status, cell.reason) = (Status::Failed, Some(CHANGED.to_owned()));
            None
        });
        let (Some(placement), false) = (placement, interrupt::requested()) else { return Ok(None) };
        let outcome = match (&cell.reason, cell.cost) {
            (None, Some(cost)) => {
                format!("{}: cost {} in {:.2} s", title(&cell), Readable(cost), cell.cpu_s)
            }
            (reason, _) => {
                let (status, reason) = (cell.status.name(), reason.as_deref().unwrap_or(""));
                format!("{}: {status}: {reason}", title(&cell))
            }
        };
        if !cell.is_ok() && counts.failed.fetch_add(1, Relaxed) < MOST_WARNINGS {
            tracing::warn!("{outcome}");
        } else {
            tracing::debug!("{outcome}");
        }
        self.store.save(&mut cell, placement.as_deref()).map_err(|cause| {
            counts.halted.store(true, Relaxed);
            Error::failure(format!(
                "{cause}\nnot saved: {outcome}\nearlier runs are safe; the same command resumes"
            ))
        })?;
        Ok(placement.map(|_| cell.cpu_s))
    }
}

fn title(cell: &Record) -> String {
    format!("{}, {}, {}, seed {}", cell.benchmark, cell.variant, cell.setup.objective, cell.seed)
}
