//! `floorlab size`: the best shapes for one given topology.

mod case;
mod placement;

use std::path::{Path, PathBuf};

use floorlab_engine::check::{DEFAULT_TOLERANCE, check};
use floorlab_engine::circuit::{AXES, Floorplan, Instance, X};
use floorlab_engine::graph::ConstraintGraph;
use floorlab_engine::repair::tidy;
use floorlab_engine::search::Registry;
use floorlab_engine::sizing::{Goal, Outcome, Sizer, Task, WidthRange, start_sizing};
use tracing::warn;

use super::conventions::ConventionFlags;
use super::figures::Figures;
use super::output::OutputFlags;
use super::placement::Leniency;
use crate::system::error::{Error, Result};
use crate::system::number;
use crate::system::stopwatch::Stopwatch;

/// Shape the soft blocks of one topology, and prove how good the result is
#[derive(clap::Args)]
#[command(after_help = "Examples:
  floorlab size case.json --objective perimeter --json
  floorlab size ami33 result.pl --soft 0.5:2 --sizer convex --out sized.pl")]
pub(super) struct Args {
    /// A benchmark, or a JSON case: blocks and a sequence pair
    #[arg(value_name = "BENCHMARK-OR-CASE")]
    input: String,
    /// With a benchmark: the placement whose topology and orientations are kept
    #[arg(value_name = "PLACEMENT.pl")]
    placement: Option<PathBuf>,
    /// See `floorlab list sizers` [default: exact]
    #[arg(long, value_name = "NAME")]
    sizer: Option<String>,
    /// What to minimise [default: outline if there is one, else area]
    #[arg(long, value_name = "NAME")]
    objective: Option<Objective>,
    /// Stop once the value is within this share of the lower bound
    #[arg(long, default_value = "1e-8", value_name = "SHARE", value_parser = number::share)]
    gap: f64,
    #[command(flatten)]
    leniency: Leniency,
    #[command(flatten)]
    output: OutputFlags,
    #[command(flatten)]
    conventions: ConventionFlags,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Objective {
    /// Width plus height
    Perimeter,
    /// Width times height
    Area,
    /// The factor by which the outline must grow to hold the chip; at most 1 fits
    Outline,
}

/// What is sized. Only the sizes and orientations of `start` count.
struct Topology {
    instance: Instance,
    graph: ConstraintGraph,
    start: Floorplan,
}

pub(super) fn run(args: Args, registry: &Registry) -> Result<()> {
    let sizer = match &args.sizer {
        Some(name) => registry.sizer(name).map_err(Error::input)?,
        None => registry.sizers().next().ok_or_else(|| Error::input("there is no sizer"))?,
    };
    let topology = match &args.placement {
        Some(path) => placement::read(args.conventions.load(&args.input)?, path, &args.leniency)?,
        None => case::read(Path::new(&args.input), args.conventions.given.conventions())?,
    };
    let instance = &topology.instance;
    let (objective, goal) = match (args.objective, instance.outline()) {
        (Some(Objective::Perimeter), _) => ("perimeter", Goal::Perimeter),
        (Some(Objective::Area), _) | (None, None) => ("area", Goal::Area),
        (_, Some(outline)) => ("outline", Goal::Outline(outline)),
        (_, None) => {
            return Err(Error::input("objective `outline` needs --outline or --whitespace"));
        }
    };
    let outputs = args.output.claim()?;
    if !instance.has_soft_blocks() {
        warn!("no block is soft, so the blocks are only packed; see --soft");
    }

    let stopwatch = Stopwatch::start();
    let (floorplan, outcome) = size(&topology, sizer, goal, args.gap)?;
    let (seconds, value) = (stopwatch.seconds(), goal.value(outcome.chip));
    let verdict = check(instance, &floorplan, DEFAULT_TOLERANCE);
    let gap =
        outcome.lower_bound.map(|bound| if value > bound { value / bound - 1.0 } else { 0.0 });
    let mut figures = Figures::default();
    figures.add("sizer", sizer.name()).add("objective", objective).add("cost", value);
    figures.add("lower_bound", outcome.lower_bound).add("gap", gap);
    figures.add("legal", verdict.is_legal()).add_metrics(&verdict.metrics);
    figures.add("edges", topology.graph.edge_count()).add("cpu_s", seconds);
    figures.add_conventions(&args.conventions.given, instance).print(args.output.json);

    let Some(fault) = verdict.faults.first() else {
        return outputs.save(instance, &floorplan);
    };
    Err(Error::failure(match (goal, outcome.lower_bound) {
        (Goal::Outline(_), Some(bound)) if bound > 1.0 => format!(
            "no shapes fit this topology into the outline: its sides would have to be at least \
             {bound:.6} times as long. Nothing is saved"
        ),
        _ => format!("the sized floorplan is not legal, so nothing is saved: {fault}"),
    }))
}

fn size(
    topology: &Topology,
    sizer: &dyn Sizer,
    goal: Goal,
    gap: f64,
) -> Result<(Floorplan, Outcome)> {
    let Topology { instance, graph, start } = topology;
    let blocks: Vec<_> = (instance.circuit().blocks.iter().zip(&start.blocks))
        .map(|(block, placed)| WidthRange::of(&block.shape, placed.size, placed.orientation))
        .collect();
    let mut widths: Vec<_> = blocks
        .iter()
        .zip(&start.blocks)
        .map(|(range, placed)| range.clamp(placed.size[X]))
        .collect();
    let task = Task::new(graph, &blocks, goal, gap);
    let outcome = start_sizing(sizer, instance.max_aspect()).size(&task, &mut widths);
    let sizes: Vec<_> = blocks.iter().zip(widths).map(|(range, width)| range.size(width)).collect();
    let mut starts = Default::default();
    graph
        .pack(&sizes, &mut starts)
        .ok_or_else(|| Error::failure("the sized blocks do not pack"))?;
    let mut floorplan = start.clone();
    for (block, placed) in floorplan.blocks.iter_mut().enumerate() {
        (placed.corner, placed.size) = (AXES.map(|axis| starts[axis][block]), sizes[block]);
    }
    if let Some(limit) = instance.max_aspect() {
        floorplan.pad(limit);
    }
    Ok((tidy(instance, floorplan), outcome))
}
