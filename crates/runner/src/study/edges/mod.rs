//! Tests the LCG paper's claim that its graphs are smaller and so faster to size, on up to 1,000
//! blocks. It samples topologies from a short anneal of each representation, counts their edges and
//! times two sizers on them.

mod sampler;

use floorlab_engine::circuit::{AspectRange, Conventions, Instance};
use floorlab_engine::cost::{Objective, Problem, Weights};
use floorlab_engine::generate::synthetic;
use floorlab_engine::search::{Budget, Job, Registry, Unobserved};
use floorlab_engine::sizing::{Goal, Task};
use rayon::prelude::*;

use super::Context;
use crate::report::{Cell, Table};
use crate::system::error::{Error, Result};
use crate::system::stopwatch::Stopwatch;
use sampler::{Sample, Sampler};

const REPRESENTATIONS: [&str; 3] = ["lcg", "acg", "sequence-pair"];
const SIZERS: [&str; 2] = ["trust-region", "exact"];
const MOVES_PER_BLOCK: usize = 100;
const SAMPLES: usize = 8;
const GAP: f64 = 1e-3;

pub(super) fn run(context: &mut Context<'_>) -> Result<()> {
    let sizes: &[usize] = if context.quick { &[10, 30, 100] } else { &[10, 30, 100, 300, 1000] };
    let mut table = Table::new("edges", "Constraint-graph edges and sizing time against n");
    table.columns(["n"]).group("edges", REPRESENTATIONS);
    for sizer in SIZERS {
        table.group(format!("{sizer}, t (ms)"), REPRESENTATIONS);
    }
    let (registry, mut stalled) = (context.registry, 0);
    for &blocks in sizes {
        let measure = |name: &&str| measure(registry, name, blocks);
        let all = REPRESENTATIONS.par_iter().map(measure).collect::<Result<Vec<_>>>()?;
        let edges = all.iter().map(|figures| Cell::number(figures.edges, 0));
        let times = (0..SIZERS.len())
            .flat_map(|sizer| all.iter().map(move |figures| figures.milliseconds[sizer]));
        let times = times.map(|time| Cell::significant(time, 3));
        table.row([Cell::count(blocks)].into_iter().chain(edges).chain(times));
        stalled += all.iter().map(|figures| figures.stalled).sum::<usize>();
    }
    table.note(format!(
        "Means over {SAMPLES} topologies taken evenly from an anneal of synthetic-N for the \
         perimeter, with {MOVES_PER_BLOCK} moves a block, square blocks and one schedule for all. \
         Edges are those of both graphs, terminals included; the sequence pair's are transitively \
         reduced."
    ));
    table.note(format!(
        "CPU time to size one topology from cold, at aspects from 0.5 to 2, to a proven gap of \
         {GAP:e}. {stalled} sizings stopped short of that gap."
    ));
    context.emit(table)
}

#[derive(Default)]
struct Figures {
    edges: f64,
    milliseconds: [f64; SIZERS.len()],
    stalled: usize,
}

fn measure(registry: &Registry, representation: &str, blocks: usize) -> Result<Figures> {
    let samples = anneal(registry, representation, blocks)?;
    let (mut figures, count) = (Figures::default(), samples.len() as f64);
    for Sample { graph, blocks, widths } in &samples {
        figures.edges += graph.edge_count() as f64 / count;
        let task = Task::new(graph, blocks, Goal::Perimeter, GAP);
        for (name, total) in SIZERS.iter().zip(&mut figures.milliseconds) {
            let sizer = registry.sizer(name).map_err(Error::input)?;
            let stopwatch = Stopwatch::start();
            let outcome = sizer.start().size(&task, &mut widths.clone());
            *total += 1e3 * stopwatch.seconds() / count;
            let proven = outcome.lower_bound.unwrap_or(0.0) * (1.0 + GAP);
            figures.stalled += usize::from(task.goal.value(outcome.chip) > proven);
        }
    }
    Ok(figures)
}

fn anneal(registry: &Registry, representation: &str, blocks: usize) -> Result<Vec<Sample>> {
    let mut conventions = Conventions::default();
    conventions.soft = Some(AspectRange { min: 0.5, max: 2.0 });
    let instance = Instance::new(synthetic(blocks, 1), conventions).map_err(Error::input)?;
    let problem =
        Problem::new(instance, Objective::Perimeter, Weights::default()).map_err(Error::input)?;
    let moves = MOVES_PER_BLOCK * blocks;
    let (sampler, samples) = Sampler::new(moves / SAMPLES);
    let mut job = Job::new(&problem, Budget::Moves(moves as u64), 1);
    job.sizer = Some(&sampler);
    job.settings.set("sizing", "every-move");
    registry.solver(representation).map_err(Error::input)?.solve(&job, &mut Unobserved);
    Ok(samples.try_iter().collect())
}
