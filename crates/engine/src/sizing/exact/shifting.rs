//! Raises the lower bound of a sizing by moving flow from short paths to long ones.
//!
//! At the optimum, all flow runs along longest paths. So wherever flow reaches a vertex by a path
//! that is shorter than the longest, some is moved over. Blocks with more flow become shorter,
//! which evens out the two paths. This is the pairwise Frank-Wolfe method on path segments.

use crate::sizing::Task;
use crate::sizing::dual::{Dual, Flow, Response};

/// An edge with less flow than this has none to give.
const EMPTY: f64 = 1e-14;
const LONG: usize = 0;
const SHORT: usize = 1;

#[derive(Debug, Clone, Copy, Default)]
struct Vertex {
    response: Response,
    length: f64,
    /// Where it ends on the longest path, and on the shortest that carries flow.
    ends: [f64; 2],
    /// The last edges of those paths, and their tails.
    links: [(u32, u32); 2],
    rank: u32,
}

#[derive(Debug, Default)]
pub(super) struct PathShifting {
    vertices: Vec<Vertex>,
    /// The inner vertices of the long and of the short segment.
    segments: [Vec<usize>; 2],
}

impl PathShifting {
    /// Shifts flow once at each vertex of the graph along `axis`.
    pub(super) fn sweep(&mut self, task: &Task<'_>, dual: &mut Dual, axis: usize) {
        let (dag, smoothing) = (&task.graph.axes[axis], dual.smoothing);
        self.vertices.clear();
        self.vertices.extend(dual.responses(task, axis).zip(&dual.flows[axis].through).map(
            |(response, through)| Vertex {
                response,
                length: response.length(through + smoothing),
                ..Vertex::default()
            },
        ));
        self.vertices.resize(dag.vertex_count(), Vertex::default());
        let flow = &mut dual.flows[axis];
        for (rank, head) in dag.order().enumerate().skip(1) {
            let (mut ends, mut links) = ([-1.0, f64::INFINITY], [(0, 0); 2]);
            for (edge, tail) in dag.in_edges(head).zip(dag.predecessors(head)) {
                let [long, short] = self.vertices[tail].ends;
                if long > ends[LONG] {
                    (ends[LONG], links[LONG]) = (long, (edge as u32, tail as u32));
                }
                if (flow.edges[edge] > EMPTY) & (short < ends[SHORT]) {
                    (ends[SHORT], links[SHORT]) = (short, (edge as u32, tail as u32));
                }
            }
            let vertex = &mut self.vertices[head];
            vertex.ends = ends.map(|end| end + vertex.length);
            (vertex.links, vertex.rank) = (links, rank as u32);
        }
        for head in dag.order().rev() {
            let Vertex { ends, links, .. } = self.vertices[head];
            if ends[SHORT] < ends[LONG] && links[LONG] != links[SHORT] {
                self.shift(head, flow, smoothing);
            }
        }
    }

    /// Follows both paths back from `head` until they meet, and evens out their lengths.
    fn shift(&mut self, head: usize, flow: &mut Flow, smoothing: f64) {
        let links = self.vertices[head].links;
        let mut at = links.map(|(_, tail)| tail as usize);
        let mut available = flow.edges[links[SHORT].0 as usize];
        let mut lengths = [0.0; 2];
        self.segments.iter_mut().for_each(Vec::clear);
        while at[LONG] != at[SHORT] {
            let side = usize::from(self.vertices[at[SHORT]].rank > self.vertices[at[LONG]].rank);
            let vertex = &self.vertices[at[side]];
            let (edge, tail) = vertex.links[side];
            self.segments[side].push(at[side]);
            lengths[side] += vertex.length;
            if side == SHORT {
                available = available.min(flow.edges[edge as usize]);
            }
            at[side] = tail as usize;
        }
        let excess = lengths[LONG] - lengths[SHORT];
        if available <= EMPTY || excess <= 1e-12 * lengths[LONG] {
            return;
        }
        let amount = self.line_search(flow, smoothing, excess, available);
        for (side, change) in [(LONG, amount), (SHORT, -amount)] {
            flow.edges[links[side].0 as usize] += change;
            for &vertex in &self.segments[side] {
                flow.edges[self.vertices[vertex].links[side].0 as usize] += change;
                flow.through[vertex] = (flow.through[vertex] + change).max(0.0);
            }
        }
    }

    /// The amount that removes most of the long segment's `excess`, by guarded Newton steps.
    /// Leaves the lengths as they are at that amount.
    fn line_search(&mut self, flow: &Flow, smoothing: f64, excess: f64, available: f64) -> f64 {
        let inner = self.segments.iter().flatten();
        let mut softness: f64 =
            inner.map(|&v| self.vertices[v].softness(flow.through[v] + smoothing)).sum();
        let (mut amount, mut left) = (0.0, excess);
        let (mut low, mut high) = (0.0, f64::INFINITY);
        for _ in 0..12 {
            let newton = (amount + left / softness).min(available);
            amount = if low < newton && newton < high { newton } else { (low + high) / 2.0 };
            (left, softness) = (0.0, 0.0);
            for (segment, sign) in self.segments.iter().zip([1.0, -1.0]) {
                for &index in segment {
                    let through = (flow.through[index] + sign * amount).max(0.0) + smoothing;
                    let vertex = &mut self.vertices[index];
                    vertex.length = vertex.response.length(through);
                    left += sign * vertex.length;
                    softness += vertex.softness(through);
                }
            }
            if left.abs() < 0.2 * excess || (left > 0.0 && amount == available) {
                break;
            }
            if left > 0.0 {
                low = amount;
            } else {
                high = amount;
            }
            if amount + left / softness <= amount && left > 0.0 {
                break;
            }
        }
        amount
    }
}

impl Vertex {
    /// How fast the length falls as the flow rises.
    #[inline]
    fn softness(&self, flow: f64) -> f64 {
        let [least, greatest] = self.response.limits;
        if least < self.length && self.length < greatest { 0.5 * self.length / flow } else { 0.0 }
    }
}
