//! Constraint graphs, which say which blocks are left of, and which below, which others.
//!
//! They are the interface between representations and sizers: a representation writes its topology
//! as a [`ConstraintGraph`], and any sizer can read it. Longest paths in the graph give the blocks'
//! positions. The module also has the min-cost flow solver that the trust-region sizer and
//! whitespace redistribution use.

pub(crate) mod contacts;
mod dag;
pub(crate) mod flow;
mod grouped;

pub use dag::Dag;
pub(crate) use grouped::{Grouped, GroupedEdge, Separation, settle};

use crate::circuit::{AXES, Size};

/// Which blocks are left of, and which below, which others. Every two blocks are joined by a
/// path in at least one of the two graphs, so any sizes pack without overlap.
///
/// With polygons the graphs are weighted and may have cycles. They are then held in a form of
/// their own, `axes` has no blocks, and some sizes have no packing.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct ConstraintGraph {
    /// The horizontal and the vertical graph, by axis.
    pub axes: [Dag; 2],
    grouped: Grouped,
}

impl ConstraintGraph {
    /// Empties both graphs, keeping their memory, for `blocks` blocks.
    pub fn clear(&mut self, blocks: usize) {
        self.axes.iter_mut().for_each(|dag| dag.clear(blocks));
        self.grouped.blocks = 0;
    }

    /// Empties the graphs, and gives the edge lists to fill for blocks of which some are polygons.
    pub(crate) fn clear_grouped(
        &mut self,
        blocks: usize,
        polygons: usize,
    ) -> &mut [Vec<GroupedEdge>; 2] {
        self.clear(0);
        self.finish();
        (self.grouped.blocks, self.grouped.polygons) = (blocks, polygons);
        self.grouped.edges.iter_mut().for_each(Vec::clear);
        &mut self.grouped.edges
    }

    /// The grouped graphs, if they take the place of `axes`.
    pub(crate) fn grouped(&self) -> Option<&Grouped> {
        Some(&self.grouped).filter(|grouped| grouped.blocks > 0)
    }

    /// Ends the building of both graphs: see [`Dag::finish`].
    ///
    /// # Panics
    /// If either has a cycle, or an edge at a vertex that does not exist.
    pub fn finish(&mut self) {
        self.axes.iter_mut().for_each(Dag::finish);
    }

    /// The number of blocks.
    pub fn block_count(&self) -> usize {
        self.grouped().map_or(self.axes[0].block_count(), |grouped| grouped.blocks)
    }

    /// The edges of both graphs, those at the sources and sinks included.
    pub fn edge_count(&self) -> usize {
        match self.grouped() {
            Some(grouped) => grouped.edges.iter().map(Vec::len).sum(),
            None => self.axes.iter().map(Dag::edge_count).sum(),
        }
    }

    /// Pushes blocks of these sizes to the lower left, and gives the chip's size, or none if they
    /// have no packing. Block b's corner is then `starts[X][b]`, `starts[Y][b]`.
    ///
    /// # Panics
    /// If there are fewer `sizes` than blocks. It may also panic if the graph is not finished.
    pub fn pack(&self, sizes: &[Size], starts: &mut [Vec<f64>; 2]) -> Option<Size> {
        if let Some(grouped) = self.grouped() {
            return grouped.pack(sizes, starts);
        }
        Some(AXES.map(|axis| {
            self.axes[axis].longest_paths(|block| sizes[block][axis], &mut starts[axis])
        }))
    }
}
