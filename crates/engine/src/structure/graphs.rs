//! Derives constraint graphs from a layout: the plane graph of the blocks that see each other along
//! an axis, and the linear constraint graph. Each takes one sweep, in O(n log n).

use std::collections::BTreeMap;

use super::Layout;
use super::cell::{HIGH, LOW};
use crate::circuit::AXES;
use crate::graph::ConstraintGraph;

impl Layout {
    /// The edges of the plane constraint graph along `axis`, in order: from each block to those
    /// that it sees beyond its right side or its top. They keep the blocks apart while these move
    /// along that axis only.
    ///
    /// # Panics
    /// If `axis` is neither [`X`](crate::circuit::X) nor [`Y`](crate::circuit::Y).
    pub fn constraint_edges(&self, axis: usize) -> Vec<[usize; 2]> {
        let mut order = Vec::from_iter(0..self.blocks.len());
        order.sort_by_key(|&block| self.blocks[block][axis]);
        // A step function across the axis: from each key up to the next, the block that the sweep
        // passed last.
        let mut view = BTreeMap::from([(0, None)]);
        let mut edges = Vec::new();
        for block in order {
            let [low, high] = self.blocks[block][1 - axis];
            let at = |line: usize| view.range(..=line).next_back().and_then(|(_, &seen)| seen);
            let (first, after) = (at(low), at(high));
            let hidden = view.extract_if(low..high, |_, _| true).filter_map(|(_, seen)| seen);
            edges.extend(hidden.chain(first).map(|seen| [seen, block]));
            view.extend([(low, Some(block)), (high, after)]);
        }
        edges.sort_unstable();
        edges.dedup();
        edges
    }

    /// The linear constraint graph, which keeps the blocks apart at any sizes. The vertical
    /// graph's dummies are its bars.
    pub fn lcg(&self) -> ConstraintGraph {
        let each = |length: fn([usize; 2]) -> usize| -> Vec<_> {
            self.blocks.iter().map(|cell| AXES.map(|axis| length(cell[axis]) as i32)).collect()
        };
        let mut graph = ConstraintGraph::default();
        graph.rebuild_from_packing(&each(|span| span[LOW]), &each(|span| span[HIGH] - span[LOW]));
        graph
    }
}
