//! Compares Wu and Dai's non-redundant constraint graph with the complete one, in edges and in
//! time, on random sequence pairs. It fails if the two ever pack differently.

use floorlab_engine::circuit::{AXES, Size};
use floorlab_engine::graph::ConstraintGraph;
use floorlab_engine::random::Rng;
use floorlab_engine::representation::{Representation, SequencePair};

use crate::report::{Cell, Table};
use crate::system::error::{Error, Result};
use crate::system::stopwatch::Stopwatch;

pub(super) fn table(quick: bool) -> Result<Table> {
    let mut table = Table::new(
        "rectilinear-graphs",
        "Wu and Dai: the non-redundant graph against the complete one",
    );
    table
        .columns(["blocks", "pairs"])
        .group("complete", ["edges", "time (us)"])
        .group("non-redundant", ["edges", "expected edges", "time (us)"])
        .columns(["speed-up"])
        .note("Means over uniformly random sequence pairs. Edges are those between blocks, on both axes.")
        .note("The time is that of building both graphs and taking longest paths. The expected number is 2(n+1)H(n) - 4n.");
    let mut rng = Rng::new(1);
    for blocks in [10, 20, 50, 100, 300, 1000] {
        let count = if quick { 2_000 } else { 20_000 } / blocks;
        let sizes: Vec<Size> =
            (0..blocks).map(|_| AXES.map(|_| (1 + rng.below(100)) as f64)).collect();
        let orders: Vec<_> = (0..count).map(|_| super::random_pair(blocks, &mut rng)).collect();
        let mut pairs: Vec<_> = orders.iter().map(|[p, n]| SequencePair::new(p, n)).collect();
        let full = evaluate(count, &sizes, |pair, graph| complete(&orders[pair][0], graph));
        let reduced = evaluate(count, &sizes, |pair, graph| {
            pairs[pair].constraint_graph(graph);
        });
        if full.chips != reduced.chips {
            return Err(Error::failure("the non-redundant graph packs unlike the complete one"));
        }
        let harmonic: f64 = (1..=blocks).map(|term| 1.0 / term as f64).sum();
        table.row([
            Cell::count(blocks),
            Cell::count(count),
            Cell::number(full.edges, 0),
            Cell::number(full.microseconds, 1),
            Cell::number(reduced.edges, 1),
            Cell::number(2.0 * (blocks + 1) as f64 * harmonic - 4.0 * blocks as f64, 1),
            Cell::number(reduced.microseconds, 1),
            Cell::number(full.microseconds / reduced.microseconds, 1),
        ]);
    }
    Ok(table)
}

/// An edge for every two blocks. The negative sequence is the blocks by number.
fn complete(positive: &[usize], graph: &mut ConstraintGraph) {
    graph.clear(positive.len());
    for (place, &later) in positive.iter().enumerate() {
        for &earlier in &positive[..place] {
            graph.axes[usize::from(later < earlier)]
                .add_edge(earlier.min(later), earlier.max(later));
        }
    }
    graph.finish();
}

/// Means over some pairs, and each one's chip.
struct Evaluation {
    edges: f64,
    microseconds: f64,
    chips: Vec<Option<Size>>,
}

fn evaluate(
    pairs: usize,
    sizes: &[Size],
    mut build: impl FnMut(usize, &mut ConstraintGraph),
) -> Evaluation {
    let (mut graph, mut starts, mut edges) = (ConstraintGraph::default(), Default::default(), 0);
    // Counting first also brings the graph's memory to its full size before the timing.
    for pair in 0..pairs {
        build(pair, &mut graph);
        let all = graph.axes.iter().flat_map(|dag| dag.edges());
        edges += all.filter(|&(tail, head)| tail.max(head) < sizes.len()).count();
    }
    let stopwatch = Stopwatch::start();
    let chips = (0..pairs).map(|pair| {
        build(pair, &mut graph);
        graph.pack(sizes, &mut starts)
    });
    let (chips, count) = (chips.collect(), pairs as f64);
    Evaluation {
        edges: edges as f64 / count,
        microseconds: 1e6 * stopwatch.seconds() / count,
        chips,
    }
}
