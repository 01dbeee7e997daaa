//! The floorplan that a search starts from.

mod constrained;
mod frame;
mod packed;
mod rows;
mod targets;
mod tethers;

pub(super) use self::constrained::constrained;
pub(super) use self::frame::frame;
use self::tethers::Tethers;
use super::forms::{Form, Forms};
use super::parameters::START;
use crate::check::DEFAULT_TOLERANCE;
use crate::circuit::{Floorplan, Instance, X};
use crate::cost::Ties;
use crate::graph::ConstraintGraph;
use crate::grid::Grid;
use crate::random::Rng;
use crate::representation::{Blocks, Representation};
use crate::search::Job;
use crate::stop::Stop;

/// The first state, with the blocks in `forms` shaped for it, and whether it is tight enough to
/// be worth keeping cool.
pub(super) fn start<R: Representation>(
    job: &Job<'_>,
    grid: &Grid,
    forms: &mut Forms<'_>,
    ties: Option<&Ties>,
    rng: &mut Rng,
    stop: &Stop<'_>,
) -> (R, bool) {
    let instance = job.problem.instance();
    if let Some(state) = job.start.and_then(|given| from_floorplan(given, instance, grid, forms)) {
        return (state, true);
    }
    let frame = frame(instance);
    let rule = job.settings.text(&START);
    let ties = ties.filter(|_| rule != "random");
    let targets = targets::targets(instance, frame, ties, &Tethers::default(), rng, stop);
    if rule == "packed" && !instance.has_polygons() {
        let corners = packed::pack(forms, grid, frame, &targets, ties.is_some(), stop);
        return (R::near_packing(&corners, forms.blocks()), true);
    }
    let rows = rows::rows(forms, frame, &targets);
    (R::from_rows(&rows, forms.blocks()), false)
}

/// The state nearest to a given floorplan, whose forms the blocks take. None if polygons interlock
/// in a way that `R` cannot hold.
fn from_floorplan<R: Representation>(
    floorplan: &Floorplan,
    instance: &Instance,
    grid: &Grid,
    forms: &mut Forms<'_>,
) -> Option<R> {
    for (block, placed) in floorplan.blocks.iter().enumerate() {
        forms.set(block, Form { size: placed.size, orientation: placed.orientation });
    }
    // Shrunk by the overlap that the check allows, so that abutting blocks stay side by side.
    let give = if grid.is_exact() { 0.0 } else { DEFAULT_TOLERANCE * frame(instance)[X] };
    let on_grid = |length: f64| (grid.units(length) + 0.5) as i32;
    let shrunk = |length: f64| on_grid(length - 2.0 * give).max(1);
    let (corners, sizes): (Vec<_>, Vec<_>) = (floorplan.blocks.iter())
        .map(|placed| (placed.corner.map(on_grid), placed.size.map(shrunk)))
        .unzip();
    let blocks = Blocks { sizes, ..forms.blocks().clone() };
    if !instance.has_polygons() {
        return Some(R::near_packing(&corners, &blocks));
    }
    let mut state = R::from_packing(&corners, &blocks)?;
    // That overlap also lets a block into a notch that is slightly too narrow for it.
    let mut graph = ConstraintGraph::default();
    (!state.constraint_graph(&mut graph) || forms.have_packing(&graph)).then_some(state)
}
