//! Runs an experiment into a results folder, on this machine, as a shard or through Slurm.
//!
//! `plan` works out which cells have no record yet. `pool` or `slurm` distributes them, `cell` runs
//! each one, and its record is saved as soon as it ends. So an interrupted experiment loses only
//! the runs that were under way.

mod cell;
mod count;
mod finish;
mod host;
mod outside;
mod plan;
mod pool;
mod selection;
mod setback;
mod slurm;
#[cfg(test)]
mod tests;
mod trace;

use std::collections::BTreeMap;
use std::fs::File;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use floorlab_engine::search::Registry;

pub(crate) use cell::Runner;
pub(crate) use count::run_counted_cell;
pub(crate) use host::Builds;
pub(crate) use plan::Plan;
use pool::Pool;
pub(crate) use selection::{Filter, Shard};
pub(crate) use slurm::{Slurm, run_task};

use crate::experiment::Experiment;
use crate::store::{Consent, FORMAT, Manifest, Store};
use crate::system::embedding::Guest;
use crate::system::error::{Error, Result};
use crate::system::interrupt;

/// The command line's changes to an experiment.
#[derive(Debug, Clone, Default)]
pub(crate) struct Options {
    /// How many runs go on at once; by default, one for each core.
    pub(crate) jobs: Option<usize>,
    /// Every budget is multiplied by this; by default, by 1.
    pub(crate) budget_factor: Option<f64>,
    /// Substitutes for the benchmarks that the file names.
    pub(crate) benchmarks: BTreeMap<String, String>,
    pub(crate) filters: Vec<Filter>,
    pub(crate) shard: Option<Shard>,
    /// Reuse results made by another build of floorlab, instead of running those cells again.
    pub(crate) reuse: bool,
    pub(crate) slurm: Option<Slurm>,
    /// The real path of the experiment's file, unless it is built in.
    pub(crate) source: Option<PathBuf>,
    pub(crate) consent: Consent,
    pub(crate) count_instructions: bool,
    pub(crate) guests: Vec<Guest>,
}

/// The numbers of selected cells in each state after a run.
pub(crate) struct Outcome {
    pub(crate) store: Store,
    /// Cells that were run now, whether or not they succeeded.
    pub(crate) ran: usize,
    /// Cells that had succeeded before.
    pub(crate) kept: usize,
    /// Cells whose status is not `ok`.
    pub(crate) failed: usize,
    /// Cells without a record, which Slurm has lost or not yet finished.
    pub(crate) pending: usize,
}

/// Checks the experiment `text` and works out what it needs of `folder`. Nothing is written.
pub(crate) fn plan<'a>(
    text: &str,
    path: &Path,
    folder: &Path,
    registry: &Registry,
    options: &'a Options,
) -> Result<Plan<'a>> {
    let (_, plan, manifest) = prepare(text, path, folder, registry, options)?;
    if let Ok(old) = plan.store.manifest()
        && let Err(refusal) =
            plan.store.check_experiment(&old, &manifest, || plan.entries(), options.consent)
    {
        tracing::warn!("{refusal}");
    }
    Ok(plan)
}

fn prepare<'e, 'a>(
    text: &'e str,
    path: &'e Path,
    folder: &Path,
    registry: &'e Registry,
    options: &'a Options,
) -> Result<(Experiment<'e>, Plan<'a>, Manifest)> {
    let experiment = Experiment::parse(text, path, registry)?;
    let budget_factor = options.budget_factor.unwrap_or(1.0);
    let matrix = experiment.expand(&options.benchmarks, budget_factor)?;
    let mut builds = Builds::default();
    let plan = Plan::new(matrix, Store::at(folder)?, registry, options, &mut builds)?;
    let cores = || std::thread::available_parallelism().map_or(1, usize::from);
    let manifest = Manifest {
        format: FORMAT,
        name: experiment.name.clone(),
        description: experiment.description.clone(),
        version: env!("CARGO_PKG_VERSION").to_owned(),
        commit: host::commit(),
        build: builds.of(None)?,
        cpu: host::cpu(),
        platform: format!("{} {}", std::env::consts::OS, std::env::consts::ARCH),
        jobs: if options.slurm.is_some() { 1 } else { options.jobs.unwrap_or_else(cores) },
        started: SystemTime::UNIX_EPOCH.elapsed().map_or(0, |since| since.as_secs()),
        budget_factor,
        cells: plan.cell_count(),
        experiment: text.to_owned(),
        source: options.source.as_ref().map(|it| it.display().to_string()),
    };
    Ok((experiment, plan, manifest))
}

/// Does what `folder` lacks of the experiment `text`, and writes `runs.csv`. Messages name `path`,
/// and relative paths start at its folder. Runs that fail are rows, not errors.
pub(crate) fn run_text(
    text: &str,
    path: &Path,
    folder: &Path,
    registry: &Registry,
    options: &Options,
) -> Result<Outcome> {
    crate::system::vectors::allowed()?;
    let valgrind = options.count_instructions.then(count::find_valgrind).transpose()?;
    let (experiment, plan, manifest) = prepare(text, path, folder, registry, options)?;
    let store = &plan.store;
    let claim = || store.claim(&manifest, || plan.entries(), options.consent);
    let seen = store.manifest().ok();
    claim()?;
    // Shards may share a folder, so they take no lock.
    let _held = options.shard.is_none().then(|| hold(store)).transpose()?;
    // The run that held the folder may have been of another experiment.
    if store.manifest().ok() != seen {
        claim()?;
    }
    let subjects = plan.matrix.subjects.iter();
    subjects
        .clone()
        .try_for_each(|it| store.save_circuit(&it.hash, &it.circuit, it.contest.as_ref()))?;
    let matrix_hash = store.set_matrix(&manifest, plan.entries().map(Ok))?;

    let (cells, kept) = plan
        .selected()
        .fold((0, 0), |(cells, kept), (_, is_done)| (cells + 1, kept + usize::from(is_done)));
    tracing::info!("Experiment `{}`: {} to run, {kept} already done", manifest.name, cells - kept);
    interrupt::catch();
    match options.slurm {
        Some(mode) => slurm::run(&plan, &experiment.slurm, mode, &manifest.build)?,
        None => {
            let circuits = subjects.map(|it| (it.hash.as_str(), &it.circuit)).collect();
            Pool { store, registry, circuits, jobs: manifest.jobs }.run(plan.tasks(), cells)?
        }
    };
    let counted = valgrind.map_or(Ok(()), |it| count::run(&plan, &it, registry, manifest.jobs));
    if store.matrix_hash()? != matrix_hash {
        return Err(Error::failure(format!(
            "another experiment or build has since been run into {}; finished runs are saved, and \
             the same command collects them",
            folder.display()
        )));
    }
    let tally = store.write_table()?;
    counted?;
    if tally.reused > 0 {
        tracing::warn!("{} rows come from another build, and are marked `reused`", tally.reused);
    }
    if interrupt::requested() {
        return Err(interrupted());
    }
    let (mut failed, mut pending) = (0, 0);
    if tally.failed > 0 || tally.rows < manifest.cells {
        for (cell, _) in plan.selected() {
            match store.success(&cell.build, &cell.cell) {
                Some(mut record) => {
                    record.judge_time(cell.setup.budget.grace);
                    failed += usize::from(!record.is_ok());
                }
                None if store.has_failed(&cell) => failed += 1,
                None => pending += 1,
            }
        }
    }
    // Rows that share a run are counted once above, but may be held to different times.
    if options.filters.is_empty() && options.shard.is_none() && failed == 0 {
        failed = tally.failed;
    }
    let ran = (cells - kept).saturating_sub(pending);
    Ok(Outcome { store: store.clone(), ran, kept, failed, pending })
}

/// Waits until no other run holds the folder.
fn hold(store: &Store) -> Result<File> {
    let mut has_said = false;
    loop {
        if let Some(held) = store.try_hold()? {
            return Ok(held);
        }
        if interrupt::requested() {
            return Err(interrupted());
        }
        if !std::mem::replace(&mut has_said, true) {
            tracing::warn!("waiting for another run in {} to end", store.folder().display());
        }
        std::thread::sleep(Duration::from_millis(100));
    }
}

fn interrupted() -> Error {
    Error::failure("interrupted; finished runs are saved, and the same command resumes")
}
