//! The topology of a placement.

use std::path::Path;

use floorlab_engine::check::check;
use floorlab_engine::circuit::{AXES, Floorplan, Instance, Rect, X, Y};
use floorlab_engine::graph::ConstraintGraph;

use super::Topology;
use crate::command::placement::Leniency;
use crate::placement::load_placement;
use crate::system::error::{Error, Result};

/// The cells along the chip's longer side, on the grid that decides which block is beside which.
const CELLS: f64 = (1 << 29) as f64;

/// The placement may break the outline or the aspect limit, which sizing can mend.
pub(super) fn read(instance: Instance, path: &Path, leniency: &Leniency) -> Result<Topology> {
    let &Leniency { tolerance, trust_dims } = leniency;
    if instance.has_polygons() {
        return Err(Error::input(
            "`size` takes rectangles only; `solve` sizes soft blocks among polygons",
        ));
    }
    if let Some(constraint) = instance.circuit().constraints.first() {
        let first = constraint.describe(instance.circuit());
        let advice = "`solve --start` keeps them";
        return Err(Error::input(format!(
            "`size` packs the blocks without constraints, such as {first}; {advice}"
        )));
    }
    let start = load_placement(path, &instance, trust_dims)?;
    let faults = check(&instance, &start, tolerance).faults;
    if let Some(fault) = faults.iter().find(|fault| !fault.is_misfit()) {
        return Err(Error::failure(format!(
            "{}: only a legal placement has a topology, but {fault}",
            path.display()
        )));
    }
    let overlap = tolerance * instance.circuit().block_area().sqrt();
    Ok(Topology { graph: graph(&start, overlap), instance, start })
}

/// Shrinks each block by the `overlap` allowed, so that no two overlap on the grid.
fn graph(floorplan: &Floorplan, overlap: f64) -> ConstraintGraph {
    let chip = floorplan.bounds().unwrap_or(Rect { low: [0.0; 2], high: [1.0; 2] });
    let cell = chip.size()[X].max(chip.size()[Y]) / CELLS;
    let (corners, sizes): (Vec<_>, Vec<_>) = (floorplan.blocks.iter())
        .map(|placed| {
            let margin = placed.size.map(|length| (overlap / 2.0 + cell).min(0.49 * length));
            let cells = |length: f64| (length / cell) as i32;
            (
                AXES.map(|axis| cells(placed.corner[axis] - chip.low[axis] + margin[axis])),
                AXES.map(|axis| cells(placed.size[axis] - 2.0 * margin[axis]).max(1)),
            )
        })
        .unzip();
    let mut graph = ConstraintGraph::default();
    graph.rebuild_from_packing(&corners, &sizes);
    graph
}
