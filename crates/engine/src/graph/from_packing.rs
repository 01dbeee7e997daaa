//! The constraint graph of blocks that are already placed.

use super::ConstraintGraph;
use crate::circuit::{AXES, X, Y};
use crate::representation::{GridPoint, GridSize};

impl ConstraintGraph {
    /// Rebuilds this as a graph that the given rectangles, which must not overlap, satisfy.
    pub fn rebuild_from_packing(&mut self, corners: &[GridPoint], sizes: &[GridSize]) {
        self.clear(corners.len());
        let before =
            |a: usize, b: usize, axis: usize| corners[a][axis] + sizes[a][axis] <= corners[b][axis];
        for a in 0..corners.len() {
            for b in 0..corners.len() {
                let apart = before(a, b, Y) || before(b, a, Y);
                for axis in
                    AXES.into_iter().filter(|&axis| before(a, b, axis) && (axis != X || !apart))
                {
                    self.axes[axis].add_edge(a, b);
                }
            }
        }
        self.finish();
    }
}
