//! `floorlab run`.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use floorlab_engine::circuit::Readable;
use floorlab_engine::search::Registry;

use super::output::Force;
use crate::execute::{self, Filter, Options, Outcome, Plan, Shard, Slurm};
use crate::report;
use crate::store::{Consent, DESCRIPTION, Record, Store, describe};
use crate::system::error::{Error, Result};
use crate::system::{console, files, number};

/// Run an experiment file; run it again to do only what is missing, failed or changed
#[derive(clap::Args)]
#[command(after_help = "Examples:
  floorlab run study.toml
  floorlab run study.toml --dry-run
  floorlab run study.toml --filter seed=1 --budget-factor 0.1 --out out/trial
  floorlab run study.toml --slurm

`floorlab init` writes an experiment to start from.")]
pub(super) struct Args {
    /// The experiment, in TOML
    #[arg(required_unless_present_any = ["slurm_task", "counted_cell"])]
    experiment: Option<PathBuf>,
    /// The results folder [default: out/NAME, for NAME.toml]
    #[arg(short, long, value_name = "DIR")]
    out: Option<PathBuf>,
    #[command(flatten)]
    force: Force,
    /// How many runs go on at once [default: one for each core]
    #[arg(short, long, value_name = "N", conflicts_with = "slurm")]
    jobs: Option<NonZeroUsize>,
    /// Check the experiment and list its cells; run and write nothing
    #[arg(long)]
    dry_run: bool,
    /// Only the cells with one of these values or globs for a name or a setting in runs.csv; may be
    /// repeated
    #[arg(long = "filter", value_name = "COLUMN=VALUE,...")]
    filters: Vec<Filter>,
    /// Only the I-th of N equal parts; `floorlab merge` joins them
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Multiply every budget by this, for a trial
    #[arg(long, value_name = "FACTOR", default_value = "1", value_parser = number::positive)]
    budget_factor: f64,
    /// Take another build's records in place of missing ones, and mark those rows
    #[arg(long)]
    reuse: bool,
    /// Repeat each run under Valgrind and keep its count of instructions, for `floorlab compare`
    #[arg(long, conflicts_with = "slurm")]
    count_instructions: bool,
    /// Submit the missing cells as a Slurm job array, and wait for it
    #[arg(long)]
    slurm: bool,
    /// With --slurm, return at once; the same command collects the results later
    #[arg(long, requires = "slurm")]
    detach: bool,
    /// What an array task calls
    #[arg(long, hide = true, requires = "out", conflicts_with = "experiment")]
    slurm_task: Option<PathBuf>,
    /// What Valgrind calls
    #[arg(long, hide = true, requires = "out", conflicts_with = "experiment")]
    counted_cell: Option<PathBuf>,
}

pub(super) fn run(args: Args, registry: &Registry) -> Result<()> {
    if let (Some(file), Some(folder)) = (&args.slurm_task, &args.out) {
        return execute::run_task(file, folder, registry);
    }
    if let (Some(file), Some(folder)) = (&args.counted_cell, &args.out) {
        return execute::run_counted_cell(file, folder, registry);
    }
    let job = Job::new(args, None)?;
    if job.is_dry {
        return job.plan(registry).map(|plan| list_cells(&plan));
    }
    let outcome = job.work(registry)?;
    if !job.is_left_to_slurm(&outcome) {
        let (Outcome { store, ran, kept, .. }, folder) = (&outcome, job.folder.display());
        console::print(report::summary(store.stream()?)?);
        tracing::info!("{ran} run, {kept} kept; the rows are in {folder}/runs.csv");
        tracing::info!("For statistics, plots and floorplans: floorlab report {folder}");
    }
    job.verdict(&outcome)
}

/// An experiment's text, and what the flags ask to be done with it.
pub(super) struct Job {
    pub(super) text: String,
    path: PathBuf,
    pub(super) folder: PathBuf,
    pub(super) options: Options,
    pub(super) is_dry: bool,
}

impl Job {
    /// Without a `text`, the experiment's file is read.
    pub(super) fn new(args: Args, text: Option<&str>) -> Result<Self> {
        let path = args.experiment.unwrap_or_default();
        let consent = match (args.force.force, &args.out) {
            (true, _) => Consent::Force,
            (false, Some(_)) => Consent::Named,
            (false, None) => Consent::None,
        };
        let folder =
            args.out.unwrap_or_else(|| Path::new("out").join(path.file_stem().unwrap_or_default()));
        let options = Options {
            jobs: args.jobs.map(usize::from),
            budget_factor: Some(args.budget_factor),
            filters: args.filters,
            shard: args.shard,
            reuse: args.reuse,
            count_instructions: args.count_instructions,
            slurm: args.slurm.then_some(if args.detach { Slurm::Detach } else { Slurm::Wait }),
            consent,
            source: files::real_path(&path).ok().filter(|_| path.exists()),
            ..Options::default()
        };
        let text = text.map_or_else(|| files::read_text(&path), |text| Ok(text.to_owned()))?;
        Ok(Self { text, path, folder, options, is_dry: args.dry_run })
    }

    pub(super) fn plan(&self, registry: &Registry) -> Result<Plan<'_>> {
        execute::plan(&self.text, &self.path, &self.folder, registry, &self.options)
    }

    pub(super) fn work(&self, registry: &Registry) -> Result<Outcome> {
        report::flag_if_outdated(&Store::at(&self.folder)?, || {
            execute::run_text(&self.text, &self.path, &self.folder, registry, &self.options)
        })
    }

    fn is_left_to_slurm(&self, outcome: &Outcome) -> bool {
        self.options.slurm == Some(Slurm::Detach) && outcome.pending > 0
    }

    /// Fails if a run has failed or was lost.
    pub(super) fn verdict(&self, outcome: &Outcome) -> Result<()> {
        Err(Error::Failure(match (outcome.failed, outcome.pending) {
            _ if self.is_left_to_slurm(outcome) => return Ok(()),
            (0, 0) => return Ok(()),
            (failed, 0) => format!("{failed} of the runs failed; their rows say why"),
            (failed, pending) => format!(
                "{pending} of the runs were lost and {failed} failed; the same command does them again"
            ),
        }))
    }
}

/// The headings of a dry run's list, and then a row for each cell.
pub(super) fn cell_rows(plan: &Plan<'_>) -> impl Iterator<Item = Vec<String>> {
    let row = |(cell, is_done): (Record, bool)| {
        let budget = &cell.setup.budget;
        let budget = match (budget.moves, budget.seconds, &budget.matched) {
            (Some(moves), ..) => format!("{moves} moves"),
            (_, Some(seconds), _) => format!("{} s", Readable(seconds)),
            (.., Some(pacer)) => format!("time of {pacer}"),
            _ => "its own".to_owned(),
        };
        let names = describe(&cell).into_iter().take(DESCRIPTION.len()).map(|(_, value)| value);
        names.chain([budget, if is_done { "done" } else { "to run" }.to_owned()]).collect()
    };
    let heading =
        DESCRIPTION.into_iter().chain(["budget", "state"]).map(str::to_owned).collect::<Vec<_>>();
    std::iter::once(heading).chain(plan.selected().map(row))
}

/// A line for each cell. The cells are gone through twice rather than held.
fn list_cells(plan: &Plan<'_>) {
    let (mut widths, mut count) = (Vec::new(), 0);
    for row in cell_rows(plan) {
        count += 1;
        widths.resize(row.len(), 0);
        widths
            .iter_mut()
            .zip(&row)
            .for_each(|(width, text)| *width = text.chars().count().max(*width));
    }
    for row in cell_rows(plan) {
        let line: String =
            row.iter().zip(&widths).map(|(text, width)| format!("{text:width$}  ")).collect();
        console::print(line.trim_end());
    }
    tracing::info!("{} cells", count - 1);
}
