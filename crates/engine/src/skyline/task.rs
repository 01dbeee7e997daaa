//! Converts a problem to the skyline packer's integer grid, and a packing back to a floorplan.

use super::beam::Packing;
use super::goal::Goal;
use crate::circuit::{Block, Floorplan, Orientation, Placement, X, Y, padded};
use crate::cost::{Objective, Problem};
use crate::grid::{Grid, GridSize};

/// A problem on the search grid.
pub(super) struct Task<'a> {
    problem: &'a Problem,
    grid: Grid,
    pub goal: Goal,
    /// Each block's sizes on the grid. `layings` has the matching exact sizes and orientations.
    pub footprints: Vec<Vec<GridSize>>,
    layings: Vec<Vec<Placement>>,
}

impl<'a> Task<'a> {
    pub(super) fn new(problem: &'a Problem) -> Self {
        let (instance, grid) = (problem.instance(), Grid::new(problem.instance()));
        let goal = Goal {
            perimeter: problem.objective() == Objective::Perimeter,
            outline: instance
                .outline()
                .map_or([f64::INFINITY; 2], |size| grid.outline(size).map(f64::from)),
            max_aspect: instance.max_aspect().unwrap_or(f64::INFINITY),
        };
        let blocks = instance.circuit().blocks.iter();
        let (footprints, layings) =
            blocks.map(|block| useful_layings(block, &grid, &goal).into_iter().unzip()).unzip();
        Self { problem, grid, goal, footprints, layings }
    }

    /// The problem's cost for `chip`, if that fits the outline.
    pub(super) fn cost(&self, chip: GridSize) -> Option<f64> {
        let size = padded(chip.map(|side| self.grid.length(side)), self.goal.max_aspect);
        (self.goal.overflow(chip) == 1.0).then(|| self.problem.cost_of(size, 0.0))
    }

    pub(super) fn floorplan(&self, packing: &Packing) -> Floorplan {
        let placed =
            packing.blocks.iter().zip(&self.layings).map(|(&(corner, choice), layings)| {
                Placement { corner: corner.map(|units| self.grid.length(units)), ..layings[choice] }
            });
        let mut floorplan = Floorplan { blocks: placed.collect() };
        floorplan.pad(self.goal.max_aspect);
        floorplan
    }
}

/// The sizes and orientations of `block`, by rising width. It leaves out those that break the
/// outline, and those that are no smaller than another in both directions.
fn useful_layings(block: &Block, grid: &Grid, goal: &Goal) -> Vec<(GridSize, Placement)> {
    let mut layings = Vec::new();
    let sizes = block.shape.extreme_sizes();
    for &orientation in &[Orientation::N, Orientation::E][..1 + usize::from(block.turnable)] {
        for size in sizes.iter().map(|&size| orientation.footprint(size)) {
            layings.push((grid.block(size), Placement { corner: [0.0; 2], size, orientation }));
        }
    }
    let least = layings.iter().map(|laying| goal.overflow(laying.0)).fold(f64::INFINITY, f64::min);
    layings.retain(|laying| goal.overflow(laying.0) == least);
    layings.sort_by_key(|laying| (laying.0[X], laying.0[Y]));
    layings.dedup_by(|wider, kept| wider.0[Y] >= kept.0[Y]);
    layings
}
