//! The start under constraints. Blocks begin near where they must be, and the representation sees
//! them with their halos.

use super::frame::frame;
use super::targets::targets;
use super::tethers::Tethers;
use super::{packed, rows};
use crate::anneal::constrained::Placer;
use crate::anneal::forms::{Form, Forms};
use crate::anneal::parameters::START;
use crate::check::DEFAULT_TOLERANCE;
use crate::circuit::{AXES, Point, X};
use crate::cost::Ties;
use crate::graph::ConstraintGraph;
use crate::grid::{Grid, GridPoint, GridSize};
use crate::random::Rng;
use crate::representation::{Blocks, Representation};
use crate::search::Job;
use crate::stop::Stop;

/// As [`super::start`], and the placer that goes with the state.
pub(in crate::anneal) fn constrained<'a, R: Representation>(
    job: &Job<'a>,
    grid: &Grid,
    forms: &mut Forms<'_>,
    ties: Option<&Ties>,
    rng: &mut Rng,
    stop: &Stop<'_>,
) -> (R, bool, Placer<'a>) {
    let (instance, rule) = (job.problem.instance(), job.settings.text(&START));
    let corners: Vec<Point> = if let Some(given) = job.start {
        for (block, placed) in given.blocks.iter().enumerate() {
            forms.set(block, Form { size: placed.size, orientation: placed.orientation });
        }
        given.blocks.iter().map(|placed| placed.corner).collect()
    } else {
        let (frame, ties) = (frame(instance), ties.filter(|_| rule != "random"));
        let targets = targets(instance, frame, ties, &Tethers::new(instance, frame), rng, stop);
        if rule != "packed" {
            let rows = rows::rows(forms, frame, &targets);
            let placer = Placer::new(instance, *grid, forms, job.vectors);
            return (R::from_rows(&rows, &placer.extents.grown), false, placer);
        }
        let corners = packed::pack(forms, grid, frame, &targets, true, stop);
        corners.iter().map(|corner| corner.map(|units| grid.length(units))).collect()
    };
    let placer = Placer::new(instance, *grid, forms, job.vectors);
    // Shrunk by the overlap that the check allows, so that abutting blocks stay side by side.
    let give = 1 + grid.units(2.0 * DEFAULT_TOLERANCE * frame(instance)[X]) as i32;
    let shrunk = |size: &GridSize| size.map(|length| (length - give).max(1));
    let sizes = placer.extents.grown.sizes().iter().map(shrunk).collect();
    let blocks = Blocks { sizes, ..placer.extents.grown.clone() };
    let grown = |(block, corner): (usize, &Point)| {
        AXES.map(|axis| grid.units(corner[axis] - placer.extents.halo(block).0[axis]))
    };
    let corners: Vec<Point> = corners.iter().enumerate().map(grown).collect();
    (R::near_packing(&parted(&corners, blocks.sizes()), &blocks), true, placer)
}

/// `corners` on the grid, from the origin on. Blocks that overlap, as their halos or the boxes of
/// polygons may, are pushed apart, and the others stay.
fn parted(corners: &[Point], sizes: &[GridSize]) -> Vec<GridPoint> {
    /// With the blocks' lengths added, a coordinate still fits 31 bits.
    const FURTHEST: f64 = (1 << 29) as f64;
    let low = AXES.map(|axis| corners.iter().map(|corner| corner[axis]).fold(0.0, f64::min));
    let on_grid = |at: &Point| AXES.map(|axis| (at[axis] - low[axis] + 0.5).min(FURTHEST) as i32);
    let mut corners: Vec<GridPoint> = corners.iter().map(on_grid).collect();
    let mut graph = ConstraintGraph::default();
    graph.rebuild_from_packing(&corners, sizes);
    for (axis, dag) in graph.axes.iter().enumerate() {
        let mut ends = vec![0; dag.vertex_count()];
        for vertex in dag.order() {
            ends[vertex] = dag.predecessors(vertex).map(|tail| ends[tail]).max().unwrap_or(0);
            if let Some(corner) = corners.get_mut(vertex) {
                corner[axis] = corner[axis].max(ends[vertex]);
                ends[vertex] = corner[axis] + sizes[vertex][axis];
            }
        }
    }
    corners
}
