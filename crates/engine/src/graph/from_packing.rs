//! The constraint graph of blocks that are already placed.

use super::ConstraintGraph;
use crate::representation::Lcg;
use crate::representation::{GridPoint, GridSize, Representation};

impl ConstraintGraph {
    /// Rebuilds this as a graph that the given rectangles, which must not overlap, satisfy: their
    /// LCG, in O(n log n). To do so without allocating, keep an [`Lcg`] and rebuild that.
    pub fn rebuild_from_packing(&mut self, corners: &[GridPoint], sizes: &[GridSize]) {
        let mut lcg = Lcg::default();
        lcg.rebuild_from_packing(corners, sizes);
        lcg.constraint_graph(self);
    }
}
