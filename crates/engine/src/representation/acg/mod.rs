//! The adjacent constraint graph (ACG) of Zhou and Wang (ICCD 2004).
//!
//! The vertices are in a fixed order, each left of or below every later one, and the edges are the
//! pairs that no path implies. There is no *cross*: no two vertices both have edges of one axis to
//! the same two others. A vertex's in-edges, nearest first, are then a run along one axis followed
//! by edges of alternating axes. So the state need only hold each vertex's nearest predecessor on
//! each axis. A move changes the axis of one in-edge, and packing takes the longest paths.
//!
//! A move often has no inverse, but for the sizes that the tests enumerate, every state can be
//! reached from every other. That every placement has an ACG is not proved here.
//!
//! The paper was not available. The definition comes from the authors' slides and the kinds of move
//! from a public implementation; the data structure is our own.

mod crosses;
mod edges;
mod start;
#[cfg(test)]
mod tests;

use std::hint::select_unpredictable;

use self::edges::{Edges, NONE, Nearest, leading_axis};
use crate::circuit::{AXES, X, Y};
use crate::graph::ConstraintGraph;
use crate::random::Rng;
use crate::representation::parts::logged::Logged;
use crate::representation::parts::rows;
use crate::representation::parts::slots::Slots;
use crate::representation::{Blocks, Bound, GridPoint, GridSize, Packed, Packing, Representation};

/// A constraint graph without transitive edges or crosses, on vertices in a fixed order: each is
/// left of or below every later one.
///
/// Its counter `acg_edges` is the number of edges between blocks.
#[derive(Debug, Clone)]
pub struct Acg {
    /// Each vertex's nearest predecessors. Vertex v holds the block in slot v - 1.
    nearest: Logged<Nearest>,
    slots: Slots,
    /// The edges of the accepted state, and those of the state after a move.
    edges: [Edges; 2],
    /// The first vertex that was moved since the last accepted shape.
    first_moved: Option<u32>,
    /// Whether the edges after the move have yet to be computed.
    is_stale: bool,
    /// Each vertex's corner and size during packing.
    corners: Vec<GridPoint>,
    sizes: Vec<GridSize>,
}

/// The three ways to change the axis of an edge into a vertex.
#[derive(Debug, Clone, Copy)]
enum Move {
    /// Changes the edge from the vertex just before it.
    Flip,
    /// The first edge of the other axis joins the leading run.
    Grow,
    /// The run's last edge leaves it.
    Shrink,
}

impl Move {
    const ALL: [Self; 3] = [Self::Flip, Self::Grow, Self::Shrink];
}

impl Acg {
    fn new(order: Vec<usize>, nearest: Vec<Nearest>) -> Self {
        let count = order.len();
        let mut edges = [(); 2].map(|()| Edges::new(count));
        edges[0].extend(2, &nearest);
        Self {
            nearest: Logged::new(nearest, count + 1),
            slots: Slots::new(order),
            edges,
            first_moved: None,
            is_stale: false,
            corners: vec![[0; 2]; count + 1],
            sizes: vec![[0; 2]; count + 1],
        }
    }

    /// Makes the move at `vertex`, which is not the first, if it applies there.
    fn apply(&mut self, kind: Move, vertex: usize) -> bool {
        let (nearest, before) = (self.nearest[vertex], vertex as u32 - 1);
        let other = leading_axis(vertex as u32, nearest) ^ 1;
        match kind {
            Move::Flip => {
                self.lift(other ^ 1, vertex);
                self.nearest.edit(vertex)[other] = before;
            }
            Move::Grow if nearest[other] == NONE => return false,
            Move::Grow => self.lift(other, vertex),
            Move::Shrink => {
                let mut run_end = before;
                while self.nearest[run_end as usize][other] != nearest[other] {
                    run_end = self.nearest[run_end as usize][other];
                }
                if run_end == before {
                    return false;
                }
                self.nearest.edit(vertex)[other] = run_end;
            }
        }
        self.first_moved = Some(self.first_moved.unwrap_or(u32::MAX).min(vertex as u32));
        self.is_stale = true;
        true
    }

    /// Removes the nearest predecessor of `vertex` on `axis` from that axis's chains of nearest
    /// predecessors, for `vertex` and all later vertices.
    fn lift(&mut self, axis: usize, vertex: usize) {
        let lifted = self.nearest[vertex][axis];
        let beyond = self.nearest[lifted as usize][axis];
        for later in vertex..self.nearest.len() {
            if self.nearest[later][axis] == lifted {
                self.nearest.edit(later)[axis] = beyond;
            } else if self.nearest[later][axis] < lifted {
                // This vertex's chain skips the removed one, and so do those of all later vertices.
                break;
            }
        }
    }

    /// Brings the present state's edges up to date, and returns their index in `edges`.
    fn refresh(&mut self) -> usize {
        let Some(first) = self.first_moved else { return 0 };
        if std::mem::take(&mut self.is_stale) {
            let [accepted, moved] = &mut self.edges;
            moved.take_before(first, accepted);
            moved.extend(first, &self.nearest);
        }
        1
    }
}

impl Representation for Acg {
    const NAME: &'static str = "acg";
    const DESCRIPTION: &'static str = "adjacent constraint graph (Zhou and Wang)";

    fn from_rows(rows: &[Vec<usize>], _: &Blocks) -> Self {
        let (order, nearest) = start::resemble(rows);
        Self::new(order, nearest)
    }

    fn near_packing(corners: &[GridPoint], blocks: &Blocks) -> Self {
        match crosses::pair_without_crosses(corners, blocks) {
            Some((order, ranks)) => Self::new(order, start::nearest_predecessors(&ranks)),
            None => Self::from_rows(&rows::of(corners, blocks.sizes()), blocks),
        }
    }

    fn perturb(&mut self, rng: &mut Rng) -> bool {
        let count = self.slots.blocks().len();
        while count >= 2 && !self.apply(Move::ALL[rng.below(3)], 2 + rng.below(count - 1)) {}
        count >= 2
    }

    #[inline]
    fn exchange(&mut self, a: usize, b: usize) {
        self.slots.exchange(a, b);
    }

    #[inline]
    fn undo(&mut self) {
        self.nearest.undo();
        self.slots.undo();
        self.first_moved = None;
    }

    #[inline]
    fn accept(&mut self) {
        self.nearest.accept();
        self.slots.accept();
        let version = self.refresh();
        self.edges.swap(0, version);
        self.first_moved = None;
    }

    fn pack(&mut self, blocks: &Blocks, _: &Bound, packing: &mut Packing) -> Packed {
        let version = self.refresh();
        let (corners, sizes) = (&mut self.corners[..], &mut self.sizes[..]);
        for (size, &block) in sizes[1..].iter_mut().zip(self.slots.blocks()) {
            *size = blocks.sizes()[block as usize];
        }
        corners.fill([0; 2]);
        let mut relax = |axis: usize, [tail, head]: [u32; 2]| {
            let end = corners[tail as usize][axis] + sizes[tail as usize][axis];
            let start = &mut corners[head as usize][axis];
            *start = select_unpredictable(end > *start, end, *start);
        };
        // Each edge depends on the one before it. Alternating the axes lets the processor work on
        // both chains at once.
        let lists = &self.edges[version].lists;
        for (&horizontal, &vertical) in lists[X].iter().zip(&lists[Y]) {
            relax(X, horizontal);
            relax(Y, vertical);
        }
        for axis in AXES {
            lists[axis].iter().skip(lists[axis ^ 1].len()).for_each(|&edge| relax(axis, edge));
        }
        let mut chip = [0; 2];
        for ((corner, size), &block) in corners.iter().zip(&*sizes).skip(1).zip(self.slots.blocks())
        {
            packing.corners[block as usize] = *corner;
            chip = AXES.map(|axis| chip[axis].max(corner[axis] + size[axis]));
        }
        packing.chip = chip;
        Packed::Done
    }

    fn constraint_graph(&mut self, graph: &mut ConstraintGraph) -> bool {
        let version = self.refresh();
        let block = |vertex: u32| self.slots.blocks()[vertex as usize - 1] as usize;
        graph.clear(self.slots.blocks().len());
        for (dag, list) in graph.axes.iter_mut().zip(&self.edges[version].lists) {
            list.iter().for_each(|&[tail, head]| dag.add_edge(block(tail), block(head)));
        }
        graph.finish();
        true
    }

    fn counters(&mut self, report: &mut dyn FnMut(&'static str, f64)) {
        let version = self.refresh();
        report("acg_edges", self.edges[version].lists.iter().map(Vec::len).sum::<usize>() as f64);
    }

    /// The blocks in the order of the vertices, then each vertex's two nearest predecessors.
    fn code(&self) -> Vec<u32> {
        [self.slots.blocks(), self.nearest[1..].as_flattened()].concat()
    }
}
