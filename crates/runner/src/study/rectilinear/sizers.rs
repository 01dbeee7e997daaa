//! Measures how far above the optimum the slack sizers stop, by sizing the same fixed topologies
//! with them and with the exact sizer.

use floorlab_engine::graph::ConstraintGraph;
use floorlab_engine::random::Rng;
use floorlab_engine::representation::{Representation, SequencePair};
use floorlab_engine::sizing::{Goal, Sizing, Task, WidthRange};

use crate::report::{Cell, Table};
use crate::study::Context;
use crate::system::error::{Error, Result};
use crate::system::stopwatch::Stopwatch;

const HEURISTICS: [&str; 2] = ["slack", "slack-spread"];

type Topology = fn(usize, &mut Rng) -> ([Vec<usize>; 2], Vec<f64>);

pub(super) fn table(context: &Context<'_>) -> Result<Table> {
    let cases = if context.quick { 10 } else { 100 };
    let exact =
        context.registry.sizers().next().ok_or_else(|| Error::failure("there is no sizer"))?;
    let mut table =
        Table::new("rectilinear-sizers", "Wu and Dai: the slack sizers against the exact one");
    table.columns(["topology", "blocks"]).group(exact.name(), ["time (us)"]);
    let mut sizings = vec![exact.start()];
    for name in HEURISTICS {
        table.group(name, ["mean excess (%)", "worst excess (%)", "time (us)"]);
        sizings.push(context.registry.sizer(name).map_err(Error::failure)?.start());
    }
    table.note(format!(
        "{cases} sequence pairs in each row, sized for area from squares, with aspects of 1/3 to 3. \
         Excess is the area above the exact sizer's. A tiling is a slicing floorplan that can have no waste."
    ));
    let mut rng = Rng::new(1);
    for (kind, topology) in [("random", random as Topology), ("tiling", tiling)] {
        for blocks in [10, 30, 100] {
            let (mut seconds, mut excess) = ([0.0; 3], [const { Vec::new() }; 2]);
            for _ in 0..cases {
                let ([positive, negative], areas) = topology(blocks, &mut rng);
                let mut graph = ConstraintGraph::default();
                SequencePair::new(&positive, &negative).constraint_graph(&mut graph);
                let sized =
                    [0, 1, 2].map(|at| size(&mut *sizings[at], &graph, &areas, &mut seconds[at]));
                (0..2).for_each(|at| excess[at].push(100.0 * (sized[at + 1] / sized[0] - 1.0)));
            }
            let time = |at: usize| Cell::number(1e6 * seconds[at] / f64::from(cases), 0);
            let mut row = vec![Cell::text(kind), Cell::count(blocks), time(0)];
            for (at, excess) in excess.iter().enumerate() {
                row.push(Cell::number(excess.iter().sum::<f64>() / f64::from(cases), 2));
                row.extend([
                    Cell::number(excess.iter().copied().reduce(f64::max), 2),
                    time(at + 1),
                ]);
            }
            table.row(row);
        }
    }
    Ok(table)
}

/// The area that the sizer's widths pack to. Its time is added to `seconds`.
fn size(sizing: &mut dyn Sizing, graph: &ConstraintGraph, areas: &[f64], seconds: &mut f64) -> f64 {
    let range =
        |&area: &f64| WidthRange { area, min: (area / 3.0).sqrt(), max: (area * 3.0).sqrt() };
    let blocks: Vec<_> = areas.iter().map(range).collect();
    let mut widths: Vec<_> = areas.iter().map(|area| area.sqrt()).collect();
    let task = Task::new(graph, &blocks, Goal::Area, 1e-6);
    let stopwatch = Stopwatch::start();
    sizing.size(&task, &mut widths);
    *seconds += stopwatch.seconds();
    let sizes: Vec<_> =
        areas.iter().zip(widths).map(|(area, width)| [width, area / width]).collect();
    graph.pack(&sizes, &mut Default::default()).map_or(f64::NAN, |chip| Goal::Area.value(chip))
}

fn random(blocks: usize, rng: &mut Rng) -> ([Vec<usize>; 2], Vec<f64>) {
    (super::random_pair(blocks, rng), (0..blocks).map(|_| 1.0 + 9.0 * rng.unit()).collect())
}

/// Cuts a square again and again: always the largest piece, across its longer side, and between a
/// third and two thirds, which keeps every aspect within 3.
fn tiling(blocks: usize, rng: &mut Rng) -> ([Vec<usize>; 2], Vec<f64>) {
    let (mut orders, mut sizes) = ([vec![0], vec![0]], vec![[1.0, 1.0]]);
    for new in 1..blocks {
        let area = |piece: usize| Goal::Area.value(sizes[piece]);
        let old = (0..new).max_by(|&a, &b| area(a).total_cmp(&area(b))).unwrap_or(0);
        let (axis, share) = (usize::from(sizes[old][1] > sizes[old][0]), (1.0 + rng.unit()) / 3.0);
        sizes.push(sizes[old]);
        sizes[old][axis] *= share;
        sizes[new][axis] *= 1.0 - share;
        // The new piece is right of the old one, or above it.
        for (order, after) in orders.iter_mut().zip([axis == 0, true]) {
            let place = order.iter().position(|&piece| piece == old).unwrap_or(0);
            order.insert(place + usize::from(after), new);
        }
    }
    (orders, sizes.into_iter().map(|size| Goal::Area.value(size)).collect())
}
