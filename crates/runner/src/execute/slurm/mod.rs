//! Doing the missing cells as a Slurm job array.
//!
//! The records are the only account of what is done, and `squeue` of what is under way: there is
//! no need for `sacct` or for locks. A task reads nothing but the results folder.

mod queue;
mod scheduler;
mod watch;

use std::collections::HashMap;
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};

use floorlab_engine::circuit::Readable;
use floorlab_engine::search::Registry;

use self::watch::Watch;
use super::host;
use super::plan::{Plan, Task};
use super::pool::Pool;
use crate::experiment::{SlurmSettings, slurm_minutes};
use crate::store::{Record, Store};
use crate::system::error::{Error, Result};
use crate::system::{embedding, files, interrupt};

/// The most tasks unless the experiment says otherwise; sites often cap a user's queued jobs.
const DEFAULT_TASKS: usize = 500;

/// What `--slurm` does once the array is in the queue.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Slurm {
    Wait,
    Detach,
}

/// Submits what is missing.
pub(super) fn run(
    plan: &Plan<'_>,
    settings: &SlurmSettings,
    mode: Slurm,
    build: &str,
) -> Result<()> {
    let folder = plan.store.folder().canonicalize().map_err(Error::failure)?;
    // In a log's name, a backslash makes Slurm drop it and leave the task's number unexpanded.
    if folder.to_string_lossy().contains('\\') {
        return Err(Error::input(format!("Slurm takes no backslash in {}", folder.display())));
    }
    // The name finds this folder's jobs from any login node, however the last `run` ended.
    let name = format!("floorlab-{}", host::hash([folder.to_string_lossy()]));
    scheduler::refuse_other_clusters()?;
    let mut watch = Watch::new(&name);
    let earlier = watch.look(scheduler::queue(&name)?)?;
    if earlier > 0 {
        tracing::info!("{earlier} tasks of an earlier array are still queued or running");
        if mode == Slurm::Detach || !watch.wait()? {
            return Ok(());
        }
    }
    let is_missing = |cell: &&Record| plan.store.success(&cell.build, &cell.cell).is_none();
    let count_missing = |task: &Task| task.cells.iter().filter(is_missing).count();
    let (mut lines, mut seconds, mut cells) = (Vec::new(), Vec::new(), 0);
    for task in plan.tasks().filter(|task| count_missing(task) > 0) {
        cells += count_missing(&task);
        // A cell with `match-time` gets the time of the task's first cell.
        let budget = |cell: &Record| match cell.setup.budget.matched {
            Some(_) => task.cells[0].setup.budget.seconds,
            None => cell.setup.budget.seconds,
        };
        seconds.push(task.cells.iter().filter(is_missing).filter_map(budget).sum::<f64>());
        lines.push(serde_json::to_string(&task).map_err(Error::failure)? + "\n");
    }
    if lines.is_empty() {
        return Ok(());
    }
    let wanted = settings.tasks.map_or(DEFAULT_TASKS, |tasks| tasks as usize);
    let site = scheduler::array_limit()?;
    if site == Some(0) {
        return Err(Error::failure("this Slurm allows no job arrays; use --shard instead"));
    }
    let count = lines.len().min(wanted).min(site.unwrap_or(usize::MAX));
    let work = (0..count).map(|index| share(&seconds, index, count).sum()).fold(0.0, f64::max);
    refuse_short_limit(settings, work)?;
    let (executable, tasks) = stage(&folder, build, &lines, count)?;
    files::write(&tasks.join("task.sh"), script(&embedding::launcher(&plan.options.guests)))?;
    let (script, arguments) = (tasks.join("task.sh"), [&*executable, &tasks, &folder]);
    let job = scheduler::submit(&name, count, settings, &script, arguments)?;
    tracing::info!("job {job}: {cells} runs in {count} tasks, with logs in {}", tasks.display());
    // The array is submitted, so a controller that is too busy to answer is no failure.
    if let Ok(queue) = scheduler::queue(&name) {
        if let Some(short) = queue.minutes().and_then(|minutes| shortfall(minutes, work)) {
            tracing::warn!("the site's time limit {short}");
        }
        watch.look(queue)?;
    }
    if mode == Slurm::Detach || !watch.wait()? {
        tracing::info!("the array goes on; the same command collects it, `scancel {job}` ends it");
    }
    Ok(())
}

/// What each array task runs. The folders arrive as arguments, so that they need no quoting.
fn script(launcher: &[OsString]) -> String {
    let quoted = |word: &OsString| format!("'{}' ", word.to_string_lossy().replace('\'', r"'\''"));
    let launcher: String = launcher.iter().map(quoted).collect();
    format!(
        "#!/bin/sh\nexec {launcher}\"$1\" run --slurm-task \"$2/$SLURM_ARRAY_TASK_ID.jsonl\" --out \"$3\"\n"
    )
}

/// What array task `index` of `count` gets of `items`. They come longest first, so dealing them out
/// in turn balances the tasks.
fn share<T>(items: &[T], index: usize, count: usize) -> impl Iterator<Item = &T> {
    items[index..].iter().step_by(count)
}

/// Refuses a time limit that would end a task before its `work`, in seconds, is done.
fn refuse_short_limit(settings: &SlurmSettings, work: f64) -> Result<()> {
    let inherited = || {
        let text = std::env::var("SBATCH_TIMELIMIT").ok()?;
        Some((format!("SBATCH_TIMELIMIT={text}"), slurm_minutes(&text)?))
    };
    let Some((limit, minutes)) = settings.time.clone().or_else(inherited) else { return Ok(()) };
    shortfall(minutes, work).map_or(Ok(()), |short| Err(Error::input(format!("{limit} {short}"))))
}

/// The rest of a sentence about a limit of `minutes`, if that is too short for `work` seconds.
fn shortfall(minutes: f64, work: f64) -> Option<String> {
    let needed = (work / 60.0) as u64 + 1;
    (minutes < needed as f64).then(|| {
        format!(
            "is {minutes} minutes, but the budgets of one task add up to {} s; in [slurm], set \
             `time` to at least \"{}:{:02}:00\", or allow more `tasks`",
            Readable(work),
            needed / 60,
            needed % 60
        )
    })
}

/// Writes each array task's share of `lines`, and a copy of this executable: the original may be
/// rebuilt while the array waits, or lie where the nodes cannot see it.
fn stage(folder: &Path, build: &str, lines: &[String], count: usize) -> Result<(PathBuf, PathBuf)> {
    let (slurm, own) = (folder.join("slurm"), embedding::running()?);
    let executable = slurm.join(format!("floorlab-{build}"));
    let unwritable = |cause| files::unwritable(&slurm, cause);
    fs::create_dir_all(&slurm).map_err(unwritable)?;
    let tasks =
        tempfile::Builder::new().prefix("array-").tempdir_in(&slurm).map_err(unwritable)?.keep();
    if !executable.exists() {
        let copy = tasks.join("floorlab");
        fs::copy(own, &copy).and_then(|_| fs::rename(copy, &executable)).map_err(unwritable)?;
    }
    for index in 0..count {
        let text: String = share(lines, index, count).map(String::as_str).collect();
        files::write(&tasks.join(format!("{index}.jsonl")), text)?;
    }
    Ok((executable, tasks))
}

/// The work of one array task, on a node.
pub(crate) fn run_task(file: &Path, folder: &Path, registry: &Registry) -> Result<()> {
    interrupt::catch();
    let text = fs::read_to_string(file).map_err(|cause| files::unreadable(file, cause))?;
    let tasks = text.lines().map(serde_json::from_str).collect::<serde_json::Result<Vec<Task>>>();
    let tasks = tasks.map_err(|cause| files::unreadable(file, cause))?;
    let (store, mut circuits) = (Store::open(folder)?, HashMap::new());
    let cells = tasks.iter().map(|task| task.cells.len()).sum();
    for cell in tasks.iter().flat_map(|task| &task.cells) {
        if !circuits.contains_key(&cell.circuit_hash) {
            circuits.insert(cell.circuit_hash.clone(), store.circuit(&cell.circuit_hash)?);
        }
    }
    let circuits = circuits.iter().map(|(hash, circuit)| (hash.as_str(), circuit)).collect();
    Pool { store: &store, registry, circuits, jobs: 1 }.run(tasks.into_iter(), cells)?;
    if interrupt::requested() { Err(super::interrupted()) } else { Ok(()) }
}
