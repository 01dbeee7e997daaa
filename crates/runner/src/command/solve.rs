//! `floorlab solve`: one floorplan, by the best method unless told otherwise.

use std::ops::ControlFlow;
use std::path::PathBuf;

use floorlab_engine::check::hindrance;
use floorlab_engine::cost::Problem;
use floorlab_engine::search::{Budget, Progress, Registry};
use floorlab_engine::solve::{NO_SIZER, Outcome, Plan, Refusal, Request, design_budget};
use indicatif::ProgressBar;
use rayon::prelude::*;
use tracing::{info, warn};

use super::answer::{Answer, Call};
use super::conventions::{ConventionFlags, CostFlags};
use super::design;
use super::figures::Figures;
use super::output::OutputFlags;
use super::snapping::GridFlag;
use super::subject::Subject;
use crate::catalog;
use crate::placement::load_start;
use crate::system::error::{Error, Result};
use crate::system::stopwatch::Stopwatch;
use crate::system::{console, interrupt, number, vectors};

/// The steps of the progress bar for each run.
const STEPS: f64 = 1000.0;
/// Only steps that cannot be cut short take a run past this multiple of its time.
const OVERRUN: f64 = 1.1;

/// Find a floorplan for one circuit
#[derive(clap::Args)]
#[command(after_help = "Examples:
  floorlab solve synthetic-100 --out plan.svg
  floorlab solve n100 --whitespace 10 --time 30 --runs 4 --out plan.pl
  floorlab solve ami33 --soft 0.5:2 --objective area --json
  floorlab solve n100 --whitespace 10 --start edited.csv --grid 0.5 --out plan.csv
  floorlab solve chip.def --lef tech.lef --lef ram.lef --out placed.def --out place.tcl

Ctrl-C ends the search and keeps the best floorplan so far.")]
pub(super) struct Args {
    /// A catalogue name, a file, or a Bookshelf path without its extension
    benchmark: String,
    /// See `floorlab list representations` [default: the best for the job]
    #[arg(long, value_name = "NAME")]
    representation: Option<String>,
    #[command(flatten)]
    cost: CostFlags,
    /// See `floorlab list sizers`; `none` leaves soft blocks to the annealer's own moves
    #[arg(long, value_name = "NAME")]
    sizer: Option<String>,
    /// The seed of the first run
    #[arg(long, default_value_t = 1, value_name = "N")]
    seed: u64,
    /// The budget in moves, which repeats exactly [default: up to a few seconds' worth]
    #[arg(long, value_name = "N", conflicts_with = "time", value_parser = number::whole)]
    moves: Option<u64>,
    /// The budget in CPU seconds for each run, set-up included
    #[arg(long, value_name = "SECONDS", value_parser = number::positive)]
    time: Option<f64>,
    /// Take the best of this many runs, with seeds that count up
    #[arg(long, default_value_t = 1, value_name = "K", value_parser = clap::value_parser!(u32).range(1..=100_000))]
    runs: u32,
    /// How many runs at once [default: one for each core]
    #[arg(short, long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    jobs: Option<u16>,
    /// Start from this placement. One that is partial or illegal is repaired, and without
    /// --representation that is the result
    #[arg(long, value_name = "PLACEMENT")]
    start: Option<PathBuf>,
    /// Set one of `floorlab list parameters`; may be repeated
    #[arg(long = "set", value_name = "NAME=VALUE")]
    settings: Vec<String>,
    #[command(flatten)]
    grid: GridFlag,
    #[command(flatten)]
    output: OutputFlags,
    #[command(flatten)]
    conventions: ConventionFlags,
}

pub(super) fn run(args: Args, registry: &Registry) -> Result<()> {
    let subject = Subject::read(&args.benchmark, &args.conventions.read_as)?;
    work(&args, &Call::from_command_line(&subject), registry)?.print_and_save(args.output.json)
}

pub(super) fn work(args: &Args, call: &Call<'_>, registry: &Registry) -> Result<Answer> {
    let (name, hash) = (call.subject.name(), call.subject.hash());
    let instance = args.conventions.apply(&call.subject.benchmark)?;
    let design = call.subject.to_place(&instance, args.grid.grid)?;
    let problem = args.cost.problem(instance, &args.benchmark)?;
    let request = request(args, call, problem, registry)?;
    let plan = request.plan(registry).map_err(|refusal| match (&refusal, &args.start) {
        (Refusal::Start(_), Some(path)) => Error::failure(format!("{}: {refusal}", path.display())),
        (Refusal::Held(_), Some(path)) => Error::input(format!("{}: {refusal}", path.display())),
        _ => Error::input(refusal),
    })?;
    let (problem, solver) = (&request.problem, plan.solver);
    let outputs = args.output.claim_for(call.subject, problem.instance())?;
    interrupt::catch();
    let sizer = plan.job.sizer.map(|sizer| sizer.name());
    if sizer.is_none() && args.sizer.as_ref().is_some_and(|name| name != NO_SIZER) {
        warn!("--sizer has no effect, since no block is soft; see --soft");
    }
    if plan.searches {
        info!(
            "minimising {} with {}{}",
            problem.objective(),
            solver.name(),
            sizer.map_or(String::new(), |name| format!(" and the {name} sizer"))
        );
    } else {
        info!(
            "the start is partial or illegal, so the result is its repair; name a --representation to search on"
        );
    }

    let (seed, mut best) = best_run(args, call, &plan)?;
    let budget = args.moves.map(Budget::Moves).or(args.time.map(Budget::Seconds));
    let report = design
        .map(|it| design::finish_run(it, problem, &mut best, (budget, seed), call))
        .transpose()?;
    if let Some(seconds) = args.time.filter(|&seconds| best.cpu_seconds > OVERRUN * seconds + 0.02)
    {
        warn!(
            "--time {seconds} is too short: reading the circuit and making a first floorplan took {:.2} CPU s",
            best.cpu_seconds
        );
    }
    let mut figures = Figures::default();
    figures.add("benchmark", name).add("circuit_hash", hash).add("representation", solver.name());
    figures.add("sizer", sizer).add_objective(problem).add("seed", seed);
    figures
        .add("legal", best.verdict.is_legal())
        .add_metrics(&best.verdict.metrics)
        .add("cost", best.cost);
    let floorplan = Some(&best.solution.floorplan);
    figures.add_scores(&call.subject.benchmark, floorplan, best.verdict.is_legal());
    if let Some(ratio) =
        catalog::over_optimum(&args.benchmark, problem.instance(), best.verdict.metrics.hpwl)
    {
        figures.add(catalog::OVER_OPTIMUM, ratio);
    }
    let circuit = problem.instance().circuit();
    if let Some(changes) = &best.repair {
        figures.add_repair(changes, circuit);
    }
    let setback = args.grid.report(best.snapped.as_ref(), circuit, &mut figures);
    if let Some((design, report)) = design.zip(report) {
        figures.add_design(design).add_report(&report);
    }
    figures.add("interrupted", (call.is_stopped)().then_some(true));
    figures
        .add("moves", best.solution.moves)
        .add("cpu_s", best.cpu_seconds)
        .add("sizing_s", best.solution.sizing_seconds);
    for &(name, value) in &best.solution.counters {
        figures.add(name, value);
    }
    figures.add_conventions(&args.conventions.given, problem.instance());
    let faults: Vec<_> = best.verdict.faults.iter().map(ToString::to_string).collect();
    let hindrance = hindrance(problem.instance(), &best.solution.floorplan, &best.verdict.faults);
    let hindrance = hindrance.map(|sentence| format!(" {sentence}.")).unwrap_or_default();
    let failure = faults.first().map(|fault| Error::failure(format!(
        "found no legal floorplan, so none is saved: in the nearest, {fault}.{hindrance} Allow more room or a larger budget"
    )));
    let answer =
        Answer::new(figures, request.problem.into_instance(), Some(best.solution.floorplan));
    Ok(Answer { faults, failure, setback, files: Some(outputs), ..answer })
}

fn request(args: &Args, call: &Call<'_>, problem: Problem, registry: &Registry) -> Result<Request> {
    let mut request = Request::new(problem);
    (request.solver, request.sizer) = (args.representation.clone(), args.sizer.clone());
    let is_design = call.subject.design(request.problem.instance()).is_some();
    let seconds = args.time.map(|all| if is_design { design::search_seconds(all) } else { all });
    request.budget = args.moves.map(Budget::Moves).or(seconds.map(Budget::Seconds));
    if is_design && request.solver.is_none() {
        request.budget = request.budget.or(design_budget(&request.problem));
    }
    request.vectors = vectors::allowed()?;
    request.start = call.placement.map(|boxes| boxes.on(request.problem.instance()));
    if let Some(path) = &args.start {
        let instance = request.problem.instance();
        let (start, held) = match call.subject.start_from(instance, path)? {
            Some(start) => (start, Vec::new()),
            None => load_start(path, instance)?,
        };
        (request.start, request.held) = (Some(start), held);
    }
    request.grid = args.grid.grid;
    for setting in &args.settings {
        let (name, value) = setting
            .split_once('=')
            .ok_or_else(|| Error::input(format!("--set {setting}: expected NAME=VALUE")))?;
        // The engine refuses an unknown name or a bad value, but does not read `1/2`.
        let known = crate::setting::parameters(registry).into_iter().find(|it| it.name == name);
        let plain = known.and_then(|it| Some(it.form.show(&it.form.parse(value).ok()?)));
        request.settings.set(name, plain.as_deref().unwrap_or(value));
    }
    Ok(request)
}

/// The legal run of least cost, and its seed.
fn best_run(args: &Args, call: &Call<'_>, plan: &Plan<'_>) -> Result<(u64, Outcome)> {
    let is_stopped = call.is_stopped;
    let bar = match call.shows_progress {
        true => console::progress_bar(u64::from(args.runs) * STEPS as u64),
        false => ProgressBar::hidden(),
    };
    let run = |index: u32, stopwatch: Stopwatch| {
        let mut plan = plan.clone();
        plan.job.seed = args.seed.wrapping_add(index.into());
        let mut shown = 0;
        let watch = |progress: &Progress, _| {
            let steps = (progress.spent * STEPS) as u64;
            if steps > shown && !bar.is_hidden() {
                bar.inc(steps - std::mem::replace(&mut shown, steps));
                bar.set_message(
                    progress
                        .best_cost
                        .map_or("nothing fits yet".to_owned(), |cost| format!("cost {cost:.6e}")),
                );
            }
            if is_stopped() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        (plan.job.seed, plan.run(&mut stopwatch.observer(watch)))
    };
    let best = if args.runs == 1 {
        Some(run(0, Stopwatch::since_thread_start()))
    } else {
        let pool =
            rayon::ThreadPoolBuilder::new().num_threads(args.jobs.map_or(0, usize::from)).build();
        let runs = (0..args.runs).into_par_iter().filter(|&index| index == 0 || !is_stopped());
        pool.map_err(Error::failure)?.install(|| {
            runs.map(|index| run(index, Stopwatch::start())).min_by(
                |(first_seed, first), (second_seed, second)| {
                    let legality = second.verdict.is_legal().cmp(&first.verdict.is_legal());
                    let is_off_grid = |it: &Outcome| matches!(it.snapped, Some(Err(_)));
                    legality
                        .then(is_off_grid(first).cmp(&is_off_grid(second)))
                        .then(first.cost.total_cmp(&second.cost))
                        .then(first_seed.cmp(second_seed))
                },
            )
        })
    };
    bar.finish_and_clear();
    if is_stopped() {
        warn!("interrupted; this is the best floorplan so far");
    }
    best.ok_or_else(|| Error::failure("no run was made"))
}
