//! The packing and wirelength kernels, as they run in the two searches, at each vector width.

use std::hint::black_box;
use std::time::Duration;

use criterion::{BenchmarkId, Criterion, Throughput};
use floorlab_engine::circuit::{Conventions, Instance};
use floorlab_engine::cost::{Objective, Problem, Vectors, Weights};
use floorlab_engine::generate::synthetic;
use floorlab_engine::search::{Budget, Job, Registry, Unobserved};

const MOVES: u64 = 20_000;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let registry = Registry::builtin();
    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(100))
        .measurement_time(Duration::from_secs(1))
        .configure_from_args();
    for objective in [Objective::Area, Objective::AreaWirelength] {
        for blocks in [100, 300] {
            let instance = Instance::new(synthetic(blocks, 1), Conventions::default())?;
            let problem = Problem::new(instance, objective, Weights::default())?;
            let mut job = Job::new(&problem, Budget::Moves(MOVES), 1);
            job.settings.set("redistribution", "off");
            let mut group = criterion.benchmark_group(format!("{objective}, {blocks} blocks"));
            group.throughput(Throughput::Elements(MOVES));
            let widths = Vectors::ALL.iter().map(|&vectors| ("sequence-pair", vectors));
            let analytic = Vectors::ALL
                .iter()
                .filter(|_| objective.has_wirelength())
                .map(|&vectors| ("analytic", vectors));
            for (name, vectors) in widths
                .chain(["lcg", "acg", "b-star-tree"].map(|name| (name, Vectors::Auto)))
                .chain(analytic)
            {
                let (solver, mut job) = (registry.solver(name)?, job.clone());
                job.vectors = vectors;
                group.bench_function(BenchmarkId::new(name, vectors), |bencher| {
                    bencher.iter(|| solver.solve(black_box(&job), &mut Unobserved));
                });
            }
            group.finish();
        }
    }
    criterion.final_summary();
    Ok(())
}
