//! Constraint graphs: where representations meet sizers and post-passes.

mod dag;
pub mod flow;
mod from_packing;

pub use dag::Dag;

use crate::circuit::{AXES, Size};

/// Which blocks are left of, and which below, which others. Every two blocks are joined by a
/// path in at least one of the two graphs, so any sizes pack without overlap.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct ConstraintGraph {
    /// The horizontal and the vertical graph, by axis.
    pub axes: [Dag; 2],
}

impl ConstraintGraph {
    /// Empties both graphs, keeping their memory, for `blocks` blocks.
    pub fn clear(&mut self, blocks: usize) {
        self.axes.iter_mut().for_each(|dag| dag.clear(blocks));
    }

    /// Ends the building of both graphs: see [`Dag::finish`].
    pub fn finish(&mut self) {
        self.axes.iter_mut().for_each(Dag::finish);
    }

    /// The number of blocks.
    pub fn block_count(&self) -> usize {
        self.axes[0].block_count()
    }

    /// The edges of both graphs, those at the sources and sinks included.
    pub fn edge_count(&self) -> usize {
        self.axes.iter().map(Dag::edge_count).sum()
    }

    /// Pushes blocks of these sizes to the lower left, and gives the chip's size, or none if they
    /// have no packing. Block b's corner is then `starts[X][b]`, `starts[Y][b]`.
    pub fn pack(&self, sizes: &[Size], starts: &mut [Vec<f64>; 2]) -> Option<Size> {
        Some(AXES.map(|axis| {
            self.axes[axis].longest_paths(|block| sizes[block][axis], &mut starts[axis])
        }))
    }
}
