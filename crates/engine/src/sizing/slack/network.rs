//! One axis of a constraint graph, plain or grouped, in the form that the slack sizers walk.

use crate::circuit::Size;
use crate::graph::{ConstraintGraph, Grouped, Separation, settle};

/// An edge's weight is what it asks beyond its tail's length: 0, or less beside a polygon.
type Edge = Separation<f64>;

#[derive(Default)]
pub(super) struct Network {
    /// By head, in an order that is topological except among knotted blocks.
    pub(super) edges: Vec<Edge>,
    /// The vertices in that order. Blocks keep their numbers; any others have no length.
    pub(super) order: Vec<u32>,
    /// Whether each vertex is on a cycle, or on a path between two.
    pub(super) knotted: Vec<bool>,
    knots: usize,
    tolerance: f64,
    pub(super) lengths: Vec<f64>,
    /// The longest path up to each vertex's start, and from its end on.
    pub(super) before: Vec<f64>,
    pub(super) after: Vec<f64>,
    /// The length of the chip.
    pub(super) span: f64,
    /// While sorting, by vertex: how many edges still hold it, where its own edges start, and its
    /// place in `order`.
    holds: Vec<u32>,
    first_edges: Vec<u32>,
    places: Vec<u32>,
    ready: Vec<usize>,
}

impl Network {
    pub(super) fn load(
        &mut self,
        graph: &ConstraintGraph,
        axis: usize,
        sizes: impl Iterator<Item = Size>,
    ) {
        self.lengths.clear();
        self.lengths.extend(sizes.map(|size| size[axis]));
        self.tolerance = Grouped::TOLERANCE * self.lengths.iter().copied().fold(0.0, f64::max);
        self.edges.clear();
        self.order.clear();
        self.knotted.clear();
        self.knots = 0;
        if let Some(grouped) = graph.grouped() {
            self.edges.extend(grouped.edges[axis].iter().map(|edge| {
                let Edge { tail, head, weight } = edge.separation(|block| self.lengths[block]);
                Edge { tail, head, weight: weight - self.lengths[tail as usize] }
            }));
            return self.sort();
        }
        let dag = &graph.axes[axis];
        self.lengths.resize(dag.vertex_count(), 0.0);
        self.knotted.resize(dag.vertex_count(), false);
        for head in dag.order().filter(|&head| head != dag.sink()) {
            self.order.push(head as u32);
            let tails = dag.predecessors(head).filter(|&tail| tail != dag.source());
            self.edges.extend(tails.map(|tail| Edge {
                tail: tail as u32,
                head: head as u32,
                weight: 0.0,
            }));
        }
    }

    /// Peels off vertices with no edge in, and then those with no edge out. What is left is
    /// knotted, and goes in the middle.
    fn sort(&mut self) {
        let vertices = self.lengths.len();
        self.knotted.resize(vertices, true);
        self.order.resize(vertices, 0);
        let front = self.peel(|edge| [edge.tail, edge.head], 0..vertices);
        let back = match front < vertices {
            true => vertices - self.peel(|edge| [edge.head, edge.tail], (front..vertices).rev()),
            false => vertices,
        };
        self.knots = back - front;
        let knotted = (0..vertices as u32).filter(|&vertex| self.knotted[vertex as usize]);
        for (entry, vertex) in self.order[front..back].iter_mut().zip(knotted) {
            *entry = vertex;
        }
        self.places.resize(vertices, 0);
        for (place, &vertex) in (0..).zip(&self.order) {
            self.places[vertex as usize] = place;
        }
        // Every tie is broken, so that the result does not depend on the sorting algorithm.
        self.edges.sort_unstable_by_key(|edge| {
            (self.places[edge.head as usize], edge.tail, edge.weight.to_bits())
        });
    }

    /// Unties, one after another, the vertices that no edge from a knotted one enters, where edges
    /// run between their `ends`. Puts them into `order` at these `places`, and counts them.
    fn peel(
        &mut self,
        ends: impl Fn(&Edge) -> [u32; 2],
        places: impl Iterator<Item = usize>,
    ) -> usize {
        let vertices = self.lengths.len();
        let ends = |edge: &Edge| ends(edge).map(|end| end as usize);
        self.edges.sort_unstable_by_key(ends);
        for counts in [&mut self.holds, &mut self.first_edges] {
            counts.clear();
            counts.resize(vertices + 1, 0);
        }
        for [from, to] in self.edges.iter().map(ends) {
            self.holds[to] += u32::from(self.knotted[from]);
            self.first_edges[from + 1] += 1;
        }
        for vertex in 0..vertices {
            self.first_edges[vertex + 1] += self.first_edges[vertex];
        }
        let is_free = |&vertex: &usize| self.knotted[vertex] && self.holds[vertex] == 0;
        self.ready.extend((0..vertices).filter(is_free));
        let mut peeled = 0;
        for place in places {
            let Some(vertex) = self.ready.pop() else { break };
            self.knotted[vertex] = false;
            self.order[place] = vertex as u32;
            peeled += 1;
            let own = self.first_edges[vertex] as usize..self.first_edges[vertex + 1] as usize;
            for [_, to] in self.edges[own].iter().map(ends) {
                self.holds[to] -= 1;
                if self.holds[to] == 0 && self.knotted[to] {
                    self.ready.push(to);
                }
            }
        }
        peeled
    }

    /// Finds `before`, `after` and `span` for the present lengths; false if a cycle is positive.
    pub(super) fn measure(&mut self) -> bool {
        let (mut before, mut after) =
            (std::mem::take(&mut self.before), std::mem::take(&mut self.after));
        let holds = self.heaviest(&self.lengths, |edge| edge.weight, [&mut before, &mut after]);
        self.span = before
            .iter()
            .zip(&self.lengths)
            .map(|(start, length)| start + length)
            .fold(0.0, f64::max);
        (self.before, self.after) = (before, after);
        holds
    }

    /// The heaviest paths into and out of each vertex, itself left out.
    pub(super) fn heaviest(
        &self,
        of_vertex: &[f64],
        of_edge: impl Fn(&Edge) -> f64 + Copy,
        [before, after]: [&mut Vec<f64>; 2],
    ) -> bool {
        for sums in [&mut *before, &mut *after] {
            sums.clear();
            sums.resize(of_vertex.len(), 0.0);
        }
        let step = |tail: u32, head: u32, edge: &Edge| Edge {
            tail,
            head,
            weight: of_vertex[tail as usize] + of_edge(edge),
        };
        self.raise(self.edges.iter().map(|edge| step(edge.tail, edge.head, edge)), before)
            && self
                .raise(self.edges.iter().rev().map(|edge| step(edge.head, edge.tail, edge)), after)
    }

    fn raise(&self, edges: impl Iterator<Item = Edge> + Clone, sums: &mut [f64]) -> bool {
        // Without a knot one sweep is enough, and needs no second to confirm it.
        let tolerance = if self.knots == 0 { f64::INFINITY } else { self.tolerance };
        settle(edges, self.knots + 1, tolerance, sums)
    }

    /// How much `block` may grow before the chip is longer than `limit`, cycles aside.
    #[inline]
    pub(super) fn slack(&self, block: usize, limit: f64) -> f64 {
        limit - self.before[block] - self.lengths[block] - self.after[block]
    }

    /// How much `block` may grow before a cycle through it is positive: its room in a notch.
    pub(super) fn room_in_cycles(&self, block: usize, sums: &mut Vec<f64>) -> f64 {
        let spare = self.lengths.len() as u32;
        sums.clear();
        sums.resize(self.lengths.len() + 1, f64::NEG_INFINITY);
        sums[block] = 0.0;
        // Edges into the block lead to a spare vertex, which so gets the heaviest cycle.
        let opened = self.edges.iter().map(|&Edge { tail, head, weight }| Edge {
            tail,
            head: if head as usize == block { spare } else { head },
            weight: weight + self.lengths[tail as usize],
        });
        if self.raise(opened, sums) { -sums[spare as usize] } else { 0.0 }
    }
}
