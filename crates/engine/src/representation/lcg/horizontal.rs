//! The horizontal adjacency graph: a plane graph from the left wall to the right wall, without
//! transitive edges, whose vertices list their edges from bottom to top.

use std::iter::repeat_n;

use crate::representation::parts::logged::Logged;

/// A vertex's edges to its left neighbours; of an edge, its head's end.
pub(super) const IN: usize = 0;
/// A vertex's edges to its right neighbours; of an edge, its tail's end.
pub(super) const OUT: usize = 1;
/// The side that the paper marks with a plus.
pub(super) const BOTTOM: usize = 0;
/// The side that the paper marks with a minus.
pub(super) const TOP: usize = 1;
/// No edge. Its record in the pool heads the list of free edges.
pub(super) const NONE: usize = 0;

/// No move writes more records than this.
const WRITES: usize = 40;

#[derive(Debug, Clone, Copy, Default)]
struct Edge {
    /// The vertex whose in-list, and whose out-list, holds it.
    owner: [u32; 2],
    /// Its neighbours in those lists, by direction and side.
    next: [[u32; 2]; 2],
    /// The next edge of a sweep from the bottom.
    following: u32,
}

/// Vertices `0..n` are slots for blocks, `n` is the left wall and `n + 1` the right wall.
#[derive(Debug, Clone)]
pub(super) struct Horizontal {
    /// Each vertex's outermost edges, by direction and side.
    outermost: Logged<[[u32; 2]; 2]>,
    edges: Logged<Edge>,
}

impl Horizontal {
    /// The two walls, joined, with `slots` vertices still to be inserted.
    pub(super) fn new(slots: usize) -> Self {
        let mut graph = Self {
            outermost: Logged::new(Vec::new(), WRITES),
            edges: Logged::new(Vec::new(), WRITES),
        };
        graph.reset(slots);
        graph
    }

    /// As `new`, in the same memory.
    pub(super) fn reset(&mut self, slots: usize) {
        self.outermost.reset(repeat_n([[NONE as u32; 2]; 2], slots + 2));
        // There are n + 1 edges and one for each of at most n - 1 faces.
        let free = |next| Edge { owner: [next as u32, 0], ..Edge::default() };
        self.edges.reset((1..=2 * slots + 2).map(free));
        self.add([self.right_wall(), self.left_wall()], [TOP; 2], [NONE; 2]);
        self.accept();
    }

    #[inline]
    pub(super) fn slots(&self) -> usize {
        self.outermost.len() - 2
    }

    #[inline]
    pub(super) fn left_wall(&self) -> usize {
        self.slots()
    }

    #[inline]
    pub(super) fn right_wall(&self) -> usize {
        self.slots() + 1
    }

    /// The edge at the end of one of `vertex`'s lists.
    #[inline]
    pub(super) fn outermost(&self, vertex: usize, direction: usize, side: usize) -> usize {
        self.outermost[vertex][direction][side] as usize
    }

    /// The head of `edge` for `IN`, its tail for `OUT`.
    #[inline]
    pub(super) fn owner(&self, edge: usize, direction: usize) -> usize {
        self.edges[edge].owner[direction] as usize
    }

    /// The edge beside `edge` in its head's or its tail's list.
    #[inline]
    pub(super) fn next(&self, edge: usize, direction: usize, side: usize) -> usize {
        self.edges[edge].next[direction][side] as usize
    }

    #[inline]
    pub(super) fn following(&self, edge: usize) -> usize {
        self.edges[edge].following as usize
    }

    #[inline]
    pub(super) fn set_following(&mut self, edge: usize, following: usize) {
        self.edges.edit(edge).following = following as u32;
    }

    /// The vertex across the edge at the end of one of `vertex`'s lists.
    #[inline]
    pub(super) fn neighbour(&self, vertex: usize, direction: usize, side: usize) -> usize {
        self.owner(self.outermost(vertex, direction, side), direction ^ 1)
    }

    /// Whether `edge` shares its head's or its tail's list with another.
    #[inline]
    pub(super) fn has_company(&self, edge: usize, direction: usize) -> bool {
        self.edges[edge].next[direction] != [NONE as u32; 2]
    }

    /// Adds an edge between `owners`, head first, and returns it. In each of the two lists it goes
    /// next to the edge `beside`, on the given side of it, or at that side's end for `NONE`.
    #[inline]
    pub(super) fn add(
        &mut self,
        owners: [usize; 2],
        sides: [usize; 2],
        beside: [usize; 2],
    ) -> usize {
        let edge = self.owner(NONE, IN);
        self.edges.edit(NONE).owner[IN] = self.edges[edge].owner[IN];
        let mut record = Edge { owner: owners.map(|owner| owner as u32), ..Edge::default() };
        for direction in [IN, OUT] {
            let (owner, side) = (owners[direction], sides[direction]);
            let inner = match beside[direction] {
                NONE => self.outermost(owner, direction, side),
                edge => edge,
            };
            let outer = self.next(inner, direction, side);
            record.next[direction][side] = outer as u32;
            record.next[direction][side ^ 1] = inner as u32;
            self.point(owner, inner, direction, side, edge);
            self.point(owner, outer, direction, side ^ 1, edge);
        }
        *self.edges.edit(edge) = record;
        edge
    }

    pub(super) fn delete(&mut self, edge: usize) {
        let Edge { owner, next, .. } = self.edges[edge];
        for direction in [IN, OUT] {
            let [below, above] = next[direction].map(|edge| edge as usize);
            self.point(owner[direction] as usize, below, direction, TOP, above);
            self.point(owner[direction] as usize, above, direction, BOTTOM, below);
        }
        self.edges.edit(edge).owner[IN] = self.edges[NONE].owner[IN];
        self.edges.edit(NONE).owner[IN] = edge as u32;
    }

    /// Makes `to` follow `from` on `side`. What follows `NONE` is the far end of the list.
    #[inline]
    fn point(&mut self, owner: usize, from: usize, direction: usize, side: usize, to: usize) {
        if from == NONE {
            self.outermost.edit(owner)[direction][side ^ 1] = to as u32;
        } else {
            self.edges.edit(from).next[direction][side] = to as u32;
        }
    }

    /// The paper's InsertTop: lays `slot` over the top contour between `left` and `right`.
    /// After the last, the edges need `link_all`.
    pub(super) fn insert_top(&mut self, slot: usize, left: usize, right: usize) {
        if self.neighbour(left, OUT, TOP) == right {
            self.delete(self.outermost(left, OUT, TOP));
        }
        self.add([slot, left], [TOP; 2], [NONE; 2]);
        self.add([right, slot], [TOP; 2], [NONE; 2]);
        self.accept();
    }

    #[inline]
    pub(super) fn undo(&mut self) {
        self.outermost.undo();
        self.edges.undo();
    }

    #[inline]
    pub(super) fn accept(&mut self) {
        self.outermost.accept();
        self.edges.accept();
    }
}
