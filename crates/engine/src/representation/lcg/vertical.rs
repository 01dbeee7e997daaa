//! The vertical graph, which follows from the horizontal one: a bar for each face, over the blocks
//! on its floor and under those on its ceiling.

use std::hint::select_unpredictable as select;

use super::horizontal::{BOTTOM, Horizontal, IN, NONE, OUT, TOP};
use crate::circuit::{X, Y};
use crate::graph::ConstraintGraph;
use crate::representation::{GridPoint, GridSize};

/// A vertex while packing.
#[derive(Debug, Clone, Copy)]
pub(super) struct Placed {
    pub(super) corner: GridPoint,
    pub(super) size: GridSize,
    /// The least height of the bar over it, from the part of that bar's floor on its left.
    floor: i32,
}

impl Placed {
    /// A block that no edge has reached yet.
    #[inline]
    pub(super) fn new(size: GridSize) -> Self {
        Self { corner: [0, i32::MAX], size, floor: 0 }
    }

    /// A side of the chip.
    pub(super) const WALL: Self = Self { corner: [0; 2], size: [0; 2], floor: 0 };
}

impl Horizontal {
    /// Whether the bars on the two sides of `edge` are joined: nothing else keeps them in order
    /// when both of its ends have other edges.
    #[inline]
    pub(super) fn joins_bars(&self, edge: usize) -> bool {
        self.has_company(edge, IN) && self.has_company(edge, OUT)
    }

    /// Takes the longest paths of both graphs without building the vertical one, and returns the
    /// chip's size. Every edge costs the same few steps, none of them a branch.
    pub(super) fn pack(&self, vertices: &mut [Placed]) -> GridSize {
        // The least height of the bar over the last edge, from its floor up to that edge.
        let mut level = 0;
        for edge in self.ordered_edges() {
            let Placed { corner: [x, y], size: [width, height], floor } =
                vertices[self.owner(edge, OUT)];
            let under = select(self.next(edge, OUT, BOTTOM) == NONE, y, level);
            let over_tail =
                select(self.next(edge, OUT, TOP) == NONE, greater(floor, y + height), 0);
            level = greater(under, over_tail);
            let head = &mut vertices[self.owner(edge, IN)];
            // The bars under a vertex's in-edges rise, and it stands on the first.
            head.corner[Y] = select(under < head.corner[Y], under, head.corner[Y]);
            head.corner[X] = greater(head.corner[X], x + width);
            head.floor = level;
        }
        [vertices[self.right_wall()].corner[X], level]
    }

    /// Builds both graphs for these `blocks` in the slots. `bars` is room for the bar under and
    /// the bar over each vertex.
    pub(super) fn build(
        &self,
        blocks: &[u32],
        bars: &mut Vec<[usize; 2]>,
        graph: &mut ConstraintGraph,
    ) {
        graph.clear(blocks.len());
        let [horizontal, vertical] = &mut graph.axes;
        bars.clear();
        bars.resize(blocks.len() + 2, [vertical.source(), vertical.sink()]);
        // The walls are numbered as a graph's source and sink are.
        let vertex = |slot: usize| blocks.get(slot).map_or(slot, |&block| block as usize);
        let mut over = vertical.source();
        for edge in self.ordered_edges() {
            let (tail, head) = (self.owner(edge, OUT), self.owner(edge, IN));
            let is_outermost = |direction, side| self.next(edge, direction, side) == NONE;
            horizontal.add_edge(vertex(tail), vertex(head));
            let under = select(is_outermost(OUT, BOTTOM), bars[tail][BOTTOM], over);
            over = if is_outermost(OUT, TOP) { bars[tail][TOP] } else { vertical.add_dummy() };
            bars[head][TOP] = over;
            if is_outermost(IN, BOTTOM) && head < blocks.len() {
                bars[head][BOTTOM] = under;
            }
            if self.joins_bars(edge) {
                vertical.add_edge(under, over);
            }
        }
        for (&block, &[under, over]) in blocks.iter().zip(&*bars) {
            vertical.add_edge(under, block as usize);
            vertical.add_edge(block as usize, over);
        }
        graph.finish();
    }
}

/// The compiler turns a plain `max` in a loop into a branch.
#[inline]
fn greater(a: i32, b: i32) -> i32 {
    select(a > b, a, b)
}
