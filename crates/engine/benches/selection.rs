//! Selection on long lists, against the paper's recurrence, and the 245-module stand-in.

#[path = "../tests/shapes/recurrence.rs"]
mod recurrence;

use std::hint::black_box;

use criterion::{Criterion, criterion_group, criterion_main};
use floorlab_engine::generate::TreeStandIn as StandIn;
use floorlab_engine::random::Rng;
use floorlab_engine::shapes::{FloorplanTree, Limits, select_ls, select_rectangles};
use recurrence::constrained_shortest_path;

/// An R-list near a hyperbola, at uneven steps.
fn rectangles(length: usize) -> Vec<[f64; 2]> {
    let mut rng = Rng::new(1);
    let widths = (length..2 * length).map(|step| (8 * step + rng.below(8)) as f64);
    widths.map(|width| [width, (1e3 * (length * length) as f64 / width).round()]).collect()
}

/// The paper's way: a table of all errors, then the constrained shortest path.
fn plain_selection(sizes: &[[f64; 2]], count: usize) -> Option<(Vec<usize>, f64)> {
    let mut edges = Vec::new();
    for from in 0..sizes.len() {
        let mut error = 0.0;
        for to in from + 1..sizes.len() {
            error += (sizes[from][1] - sizes[to - 1][1]) * (sizes[to][0] - sizes[to - 1][0]);
            edges.push((from, to, error));
        }
    }
    constrained_shortest_path(&edges, [0, sizes.len() - 1], count)
}

fn selection(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("keep 100");
    let (short, long) = (rectangles(1000), rectangles(100_000));
    let ls: Vec<_> = long.iter().rev().map(|&[w, h]| [w, 1.0, 2.0 * h, h]).collect();
    group.sample_size(10);
    group.bench_function("of 1000, plain", |b| b.iter(|| plain_selection(black_box(&short), 100)));
    group.bench_function("of 1000", |b| b.iter(|| select_rectangles(black_box(&short), 100)));
    group.bench_function("of 100000", |b| b.iter(|| select_rectangles(black_box(&long), 100)));
    group.bench_function("of 100000 Ls", |b| b.iter(|| select_ls(black_box(&ls), 100)));
}

/// The most memory that this process has held, where the system tells.
fn peak_memory() -> Option<String> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    Some(status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?.trim().to_owned())
}

fn largest_tree(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("245 modules, 40 shapes, K1 = 40");
    let tree = FloorplanTree::parse(&StandIn::Fp4.random_text(40, 3)).expect("a stand-in parses");
    group.sample_size(10);
    for k2 in [1000, 2000] {
        let mut limits = Limits::default();
        (limits.rectangles, limits.l_shapes) = (Some(40), Some(k2));
        group.bench_function(format!("K2 = {k2}"), |b| {
            b.iter(|| tree.solve(&limits).expect("it is within the cap").usage());
        });
    }
    group.finish();
    if let Some(memory) = peak_memory() {
        println!("peak memory of the whole process so far: {memory}\n");
    }
}

criterion_group!(benches, largest_tree, selection);
criterion_main!(benches);
