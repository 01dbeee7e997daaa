//! The linear constraint graph of Wang and Zhou (ICCAD 2008).
//!
//! The horizontal graph runs from the left wall to the right wall. It is plane and has no transitive
//! edge. Each of its inner faces lies between two paths with the same ends, its floor and its
//! ceiling. Only this graph is stored, because the vertical one follows from it:
//!
//! 1. Each inner face is a bar, a vertex without height. The chip's bottom and top are two more.
//! 2. Each block has one edge from the bar under it, and one to the bar over it.
//! 3. A horizontal edge whose two ends both have other edges joins the bar under it to the bar over
//!    it. Without these edges, the blocks of a pinwheel could overlap.
//!
//! With F faces and X edges from bar to bar, the two graphs have 3n + 1 + F + X edges. `moves` edits
//! the horizontal graph and `proposal` draws those edits. `vertical` packs both axes in one pass over
//! the edges, and `sweep` builds the graph of a placement.

mod from_packing;
mod horizontal;
mod moves;
mod order;
mod proposal;
mod rank_set;
mod sweep;
#[cfg(test)]
mod tests;
mod vertical;

use self::horizontal::{BOTTOM, Horizontal, OUT, TOP};
use self::sweep::Sweep;
use self::vertical::Placed;
use crate::graph::ConstraintGraph;
use crate::random::Rng;
use crate::representation::parts::slots::Slots;
use crate::representation::{Blocks, Bound, GridPoint, GridSize, Packed, Packing, Representation};

/// A linear constraint graph: a general floorplan in at most 2n + 3 vertices and 6n + 2 edges.
///
/// Its counters are `faces`, the inner faces of the horizontal graph, each of which is a bar of
/// the vertical graph, and `bar_edges`, the edges from bar to bar.
#[derive(Debug, Clone)]
pub struct Lcg {
    graph: Horizontal,
    slots: Slots,
    sweep: Sweep,
    vertices: Vec<Placed>,
    bars: Vec<[usize; 2]>,
}

impl Default for Lcg {
    /// The graph of no blocks.
    fn default() -> Self {
        Self::unlinked(0)
    }
}

impl Lcg {
    fn unlinked(count: usize) -> Self {
        Self {
            graph: Horizontal::new(count),
            slots: Slots::new(0..count),
            sweep: Sweep::default(),
            vertices: Vec::new(),
            bars: Vec::new(),
        }
    }

    /// Becomes a graph that these rectangles, which must not overlap, satisfy. Takes O(n log n),
    /// and allocates nothing the second time.
    pub fn rebuild_from_packing(&mut self, corners: &[GridPoint], sizes: &[GridSize]) {
        self.sweep.run(corners, sizes, &mut self.graph);
        self.slots.reset(0..corners.len());
    }

    /// The numbers of inner faces and of edges from bar to bar.
    fn census(&self) -> [usize; 2] {
        let edges = || self.graph.ordered_edges();
        let bar_edges = edges().filter(|&edge| self.graph.joins_bars(edge)).count();
        [edges().count() - self.graph.slots() - 1, bar_edges]
    }
}

impl Representation for Lcg {
    const NAME: &'static str = "lcg";
    const DESCRIPTION: &'static str = "linear constraint graph (Wang and Zhou)";
    const STARTS_FROM_PACKING: bool = true;

    fn from_rows(rows: &[Vec<usize>], blocks: &Blocks) -> Self {
        let mut lcg = Self::unlinked(blocks.len());
        for row in rows {
            let mut left = lcg.graph.left_wall();
            for &block in row {
                lcg.graph.insert_top(block, left, lcg.graph.right_wall());
                left = block;
            }
        }
        lcg.graph.link_all();
        lcg
    }

    fn from_packing(corners: &[GridPoint], blocks: &Blocks) -> Option<Self> {
        let mut lcg = Self::default();
        lcg.rebuild_from_packing(corners, blocks.sizes());
        Some(lcg)
    }

    #[inline]
    fn perturb(&mut self, rng: &mut Rng) -> bool {
        let possible = self.graph.slots() >= 2;
        if possible {
            self.graph.perturb(rng);
        }
        possible
    }

    #[inline]
    fn exchange(&mut self, a: usize, b: usize) {
        self.slots.exchange(a, b);
    }

    #[inline]
    fn undo(&mut self) {
        self.graph.undo();
        self.slots.undo();
    }

    #[inline]
    fn accept(&mut self) {
        self.graph.accept();
        self.slots.accept();
    }

    fn pack(&mut self, blocks: &Blocks, bound: &Bound, packing: &mut Packing) -> Packed {
        let (block_in, sizes) = (self.slots.blocks(), blocks.sizes());
        self.vertices.clear();
        self.vertices.extend(block_in.iter().map(|&block| Placed::new(sizes[block as usize])));
        self.vertices.extend([Placed::WALL; 2]);
        packing.chip = self.graph.pack(&mut self.vertices);
        if bound.is_exceeded(packing.chip) {
            return Packed::OverBound;
        }
        let corners = &mut packing.corners[..];
        for (&block, vertex) in block_in.iter().zip(&self.vertices) {
            corners[block as usize] = vertex.corner;
        }
        Packed::Done
    }

    /// Bars are the vertical graph's dummies. The four edges by which the paper ties the side walls
    /// into that graph constrain nothing, and are left out.
    fn constraint_graph(&mut self, graph: &mut ConstraintGraph) -> bool {
        self.graph.build(self.slots.blocks(), &mut self.bars, graph);
        true
    }

    fn counters(&mut self, report: &mut dyn FnMut(&'static str, f64)) {
        let [faces, bar_edges] = self.census();
        report("faces", faces as f64);
        report("bar_edges", bar_edges as f64);
    }

    /// The blocks in the order of a sweep from the top, then from the bottom: the positive and the
    /// negative order of the sequence pair with the same relations.
    fn code(&self) -> Vec<u32> {
        let order = |from: usize| {
            let entered = move |edge| self.graph.passes(edge, OUT, from ^ 1);
            self.graph.swept_edges(from).filter_map(entered).map(|slot| self.slots.blocks()[slot])
        };
        order(TOP).chain(order(BOTTOM)).collect()
    }
}
