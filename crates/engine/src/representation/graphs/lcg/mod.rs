//! The linear constraint graph of Wang and Zhou (ICCAD 2008).
//!
//! Only the horizontal graph is stored. The vertical graph has a bar for each of its faces, so one
//! walk over the horizontal graph yields it, or packs both axes without building it.

mod horizontal;
mod moves;
mod sweep;
#[cfg(test)]
mod tests;
mod walk;

use self::horizontal::{BOTTOM, Horizontal, TOP};
use self::sweep::Sweep;
use self::walk::Step;
use super::slots::Slots;
use crate::circuit::{X, Y};
use crate::graph::ConstraintGraph;
use crate::random::Rng;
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
    /// While packing, by vertex: the left, bottom, right and top side.
    sides: Vec<[i32; 4]>,
    /// While the vertical graph is built: the bar under each edge, and under each vertex.
    bars: [Vec<u32>; 2],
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
            sides: Vec::new(),
            bars: Default::default(),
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
        let (mut faces, mut bar_edges) = (0, 0);
        self.graph.walk(BOTTOM, |step| match step {
            Step::Edge { edge, .. } => bar_edges += usize::from(self.graph.joins_bars(edge)),
            Step::Close { .. } => faces += 1,
            _ => {}
        });
        [faces - 1, bar_edges]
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

    fn pack(&mut self, blocks: &Blocks, _: &Bound, packing: &mut Packing) -> Packed {
        self.sides.clear();
        self.sides.resize(self.graph.slots() + 2, [0; 4]);
        let (sides, corners) = (&mut self.sides[..], &mut packing.corners[..]);
        let (block_in, sizes) = (self.slots.blocks(), blocks.sizes());
        let mut level = 0;
        self.graph.walk(BOTTOM, |step| match step {
            Step::Edge { tail, head, is_lowest_in, .. } => {
                sides[head][X] = sides[head][X].max(sides[tail][2 + X]);
                if is_lowest_in {
                    sides[head][Y] = level;
                }
            }
            Step::Enter(slot) => {
                let block = block_in[slot] as usize;
                let ([x, y, ..], [width, height]) = (sides[slot], sizes[block]);
                (corners[block], level) = ([x, y], y);
                sides[slot] = [x, y, x + width, y + height];
            }
            Step::Floor { slot, .. } => level = level.max(sides[slot][2 + Y]),
            Step::Close { start, .. } => level = level.max(sides[start][Y]),
        });
        packing.chip = [sides[self.graph.right_wall()][X], level];
        Packed::Done
    }

    /// Bars are the vertical graph's dummies. The four edges by which the paper ties the side walls
    /// into that graph constrain nothing, and are left out.
    fn constraint_graph(&mut self, graph: &mut ConstraintGraph) -> bool {
        let (count, [faces, _]) = (self.graph.slots(), self.census());
        graph.clear(count);
        let [horizontal, vertical] = &mut graph.axes;
        let [under_edge, under_slot] = &mut self.bars;
        under_edge.resize(self.graph.edge_limit(), 0);
        under_slot.resize(count, 0);
        // The walls are numbered as a graph's source and sink are.
        let vertex = |slot: usize| self.slots.blocks().get(slot).map_or(slot, |&b| b as usize);
        let (mut under, mut over, mut unopened) = (vertical.source(), None, faces);
        self.graph.walk(BOTTOM, |step| match step {
            Step::Edge { edge, tail, head, is_lowest_in } => {
                horizontal.add_edge(vertex(tail), vertex(head));
                under_edge[edge] = under as u32;
                if is_lowest_in && head < count {
                    under_slot[head] = under as u32;
                    vertical.add_edge(under, vertex(head));
                }
            }
            Step::Enter(slot) => under = under_slot[slot] as usize,
            Step::Floor { edge, .. } | Step::Close { edge, .. } => {
                let bar = *over.get_or_insert_with(|| match unopened {
                    0 => vertical.sink(),
                    _ => vertical.add_dummy(),
                });
                if self.graph.joins_bars(edge) {
                    vertical.add_edge(under_edge[edge] as usize, bar);
                }
                if let Step::Floor { slot, .. } = step {
                    vertical.add_edge(vertex(slot), bar);
                } else {
                    (under, over, unopened) = (bar, None, unopened.saturating_sub(1));
                }
            }
        });
        graph.finish();
        true
    }

    fn counters(&mut self, report: &mut dyn FnMut(&'static str, f64)) {
        let [faces, bar_edges] = self.census();
        report("faces", faces as f64);
        report("bar_edges", bar_edges as f64);
    }

    /// The blocks in the order of a walk from the top, then from the bottom: the positive and the
    /// negative order of the sequence pair with the same relations.
    fn code(&self) -> Vec<u32> {
        let mut code = Vec::with_capacity(2 * self.graph.slots());
        for from in [TOP, BOTTOM] {
            self.graph.walk(from, |step| {
                if let Step::Enter(slot) = step {
                    code.push(self.slots.blocks()[slot]);
                }
            });
        }
        code
    }
}
