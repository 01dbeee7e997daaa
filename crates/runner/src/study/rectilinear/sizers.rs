//! Measures how far above the optimum the slack sizers stop, by sizing the same fixed topologies
//! with them and with the exact sizer.

use floorlab_engine::graph::ConstraintGraph;
use floorlab_engine::random::Rng;
use floorlab_engine::representation::{Representation, SequencePair};
use floorlab_engine::sizing::{Goal, Sizing, Task};

use crate::report::{Cell, Table};
use crate::study::context::{Context, soft_block};
use crate::system::error::{Error, Result};
use crate::system::stopwatch::Stopwatch;

const HEURISTICS: [&str; 2] = ["slack", "slack-spread"];

/// A sequence pair, and the blocks' areas.
type Topology = ([Vec<usize>; 2], Vec<f64>);

pub(super) fn table(context: &Context<'_>) -> Result<Table> {
    let cases = if context.quick { 10 } else { 100 };
    let sizer = |name| context.registry.sizer(name).map_err(Error::failure);
    let mut exact = sizer("exact")?.start();
    let mut heuristics = vec![];
    let mut table =
        Table::new("rectilinear-sizers", "Wu and Dai: the slack sizers against the exact one");
    table.columns(["topology", "blocks"]).group("exact", ["time (us)"]);
    for name in HEURISTICS {
        table.group(name, ["mean excess (%)", "worst excess (%)", "time (us)"]);
        heuristics.push(sizer(name)?.start());
    }
    table.note(format!(
        "{cases} sequence pairs in each row, sized for area from squares, with aspects of 1/3 to 3. \
         Excess is the area above the exact sizer's. A tiling is a slicing floorplan that can have no waste."
    ));
    let mut rng = Rng::new(1);
    for (kind, topology) in
        [("random", random as fn(usize, &mut Rng) -> Topology), ("tiling", tiling)]
    {
        for blocks in [10, 30, 100] {
            let sample: Vec<_> = (0..cases).map(|_| topology(blocks, &mut rng)).collect();
            let (optima, time) = size(&mut *exact, &sample);
            let mut row = vec![Cell::text(kind), Cell::count(blocks), time];
            for sizing in &mut heuristics {
                let (areas, time) = size(&mut **sizing, &sample);
                let excess =
                    areas.iter().zip(&optima).map(|(area, least)| 100.0 * (area / least - 1.0));
                let mean = Cell::number(excess.clone().sum::<f64>() / f64::from(cases), 2);
                row.extend([mean, Cell::number(excess.reduce(f64::max), 2), time]);
            }
            table.row(row);
        }
    }
    Ok(table)
}

/// The chip's area for each topology, and the mean time.
fn size(sizing: &mut dyn Sizing, sample: &[Topology]) -> (Vec<f64>, Cell) {
    let (mut chips, mut seconds) = (vec![], 0.0);
    for ([positive, negative], areas) in sample {
        let mut graph = ConstraintGraph::default();
        SequencePair::new(positive, negative).constraint_graph(&mut graph);
        let blocks: Vec<_> = areas.iter().map(|&area| soft_block(area, 3.0)).collect();
        let mut widths: Vec<_> = areas.iter().map(|area| area.sqrt()).collect();
        let stopwatch = Stopwatch::start();
        let outcome = sizing.size(&Task::new(&graph, &blocks, Goal::Area, 1e-6), &mut widths);
        seconds += stopwatch.seconds();
        chips.push(Goal::Area.value(outcome.chip));
    }
    (chips, Cell::number(1e6 * seconds / sample.len() as f64, 0))
}

fn random(blocks: usize, rng: &mut Rng) -> Topology {
    (super::random_pair(blocks, rng), (0..blocks).map(|_| 1.0 + 9.0 * rng.unit()).collect())
}

/// Cuts a square again and again: always the largest piece, across its longer side, and between a
/// third and two thirds, which keeps every aspect within 3.
fn tiling(blocks: usize, rng: &mut Rng) -> Topology {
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
