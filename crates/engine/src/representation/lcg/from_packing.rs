//! The constraint graph of blocks that are already placed.

use crate::graph::ConstraintGraph;
use crate::representation::{GridPoint, GridSize, Lcg, Representation};

impl ConstraintGraph {
    /// Rebuilds this as a finished graph that the given rectangles, which must not overlap,
    /// satisfy: their linear constraint graph. Takes O(n log n), and allocates.
    ///
    /// # Panics
    /// If there are fewer `sizes` than `corners`.
    pub fn rebuild_from_packing(&mut self, corners: &[GridPoint], sizes: &[GridSize]) {
        let mut lcg = Lcg::default();
        lcg.rebuild_from_packing(corners, sizes);
        lcg.constraint_graph(self);
    }
}
