//! The constraint graph of one axis, and its longest paths.
//!
//! Edges are collected in any order, and `finish` then indexes them by head and sorts the vertices
//! topologically. The buffers are reused, because a search may rebuild the graph on every move.

use std::ops::Range;

/// An acyclic graph whose edge from u to v says that u ends before v starts.
///
/// With n blocks, vertices `0..n` are the blocks, `n` is the source, `n + 1` is the sink, and any
/// others are dummies without size, such as an LCG's bars. Build it with [`Dag::clear`],
/// [`Dag::add_edge`] and [`Dag::finish`]; once it has reached its size this allocates nothing.
/// The queries on edges and order hold only for a finished graph, and may panic on another, or on
/// a vertex or an edge that does not exist.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Dag {
    blocks: usize,
    vertices: usize,
    added: Vec<[u32; 2]>,
    /// Edges are numbered by head: those into v are `first_in[v]..first_in[v + 1]`.
    first_in: Vec<u32>,
    tails: Vec<u32>,
    order: Vec<u32>,
    out_degree: Vec<u32>,
}

impl Dag {
    /// Resets the graph to `blocks` blocks, the source and the sink, with no edges.
    pub fn clear(&mut self, blocks: usize) {
        self.blocks = blocks;
        self.vertices = blocks + 2;
        self.added.clear();
    }

    /// Adds a vertex without size and returns it.
    #[inline]
    pub fn add_dummy(&mut self) -> usize {
        self.vertices += 1;
        self.vertices - 1
    }

    /// Requires `tail` to end before `head` starts. Both must be vertices by the time of
    /// [`Dag::finish`]. No edge may enter the source or leave the sink.
    #[inline]
    pub fn add_edge(&mut self, tail: usize, head: usize) {
        self.added.push([tail as u32, head as u32]);
    }

    /// Completes the graph, which the queries need. It joins each vertex without a predecessor to
    /// the source and each without a successor to the sink, numbers the edges and sorts the
    /// vertices.
    ///
    /// # Panics
    /// If the edges form a cycle, or one names a vertex that does not exist.
    pub fn finish(&mut self) {
        let (source, sink) = (self.source(), self.sink());
        self.first_in.clear();
        self.first_in.resize(self.vertices + 1, 0);
        self.out_degree.clear();
        self.out_degree.resize(self.vertices, 0);
        for &[tail, head] in &self.added {
            self.out_degree[tail as usize] += 1;
            self.first_in[head as usize] += 1;
        }
        for vertex in (0..self.vertices).filter(|&vertex| vertex != source && vertex != sink) {
            if self.first_in[vertex] == 0 {
                self.tie(source, vertex);
            }
            if self.out_degree[vertex] == 0 {
                self.tie(vertex, sink);
            }
        }
        if self.added.is_empty() {
            self.tie(source, sink);
        }
        self.group_by_head();
        self.sort_topologically();
    }

    fn tie(&mut self, tail: usize, head: usize) {
        self.add_edge(tail, head);
        self.out_degree[tail] += 1;
        self.first_in[head] += 1;
    }

    /// Turns the in-degrees in `first_in` into offsets, keeping each vertex's edges as added.
    fn group_by_head(&mut self) {
        let mut end = 0;
        for count in &mut self.first_in {
            end += *count;
            *count = end;
        }
        self.tails.resize(self.added.len(), 0);
        for &[tail, head] in self.added.iter().rev() {
            self.first_in[head as usize] -= 1;
            self.tails[self.first_in[head as usize] as usize] = tail;
        }
    }

    /// Runs Kahn's algorithm backwards from the sink, since only in-edges are indexed.
    fn sort_topologically(&mut self) {
        self.order.clear();
        self.order.push(self.sink() as u32);
        let mut done = 0;
        while let Some(&head) = self.order.get(done) {
            for edge in self.in_edges(head as usize) {
                let tail = self.tails[edge];
                self.out_degree[tail as usize] -= 1;
                if self.out_degree[tail as usize] == 0 {
                    self.order.push(tail);
                }
            }
            done += 1;
        }
        assert_eq!(done, self.vertices, "a constraint graph has a cycle");
        self.order.reverse();
    }

    /// The number of blocks.
    #[inline]
    pub fn block_count(&self) -> usize {
        self.blocks
    }

    /// The number of vertices: blocks, source, sink and dummies.
    #[inline]
    pub fn vertex_count(&self) -> usize {
        self.vertices
    }

    /// The number of edges.
    #[inline]
    pub fn edge_count(&self) -> usize {
        self.added.len()
    }

    /// The chip's left or bottom side.
    #[inline]
    pub fn source(&self) -> usize {
        self.blocks
    }

    /// The chip's right or top side.
    #[inline]
    pub fn sink(&self) -> usize {
        self.blocks + 1
    }

    /// The vertices in topological order, from the source to the sink.
    #[inline]
    pub fn order(&self) -> impl DoubleEndedIterator<Item = usize> + ExactSizeIterator + Clone {
        self.order.iter().map(|&vertex| vertex as usize)
    }

    /// The numbers of the edges into `head`. All edges together are `0..edge_count()`.
    #[inline]
    pub fn in_edges(&self, head: usize) -> Range<usize> {
        self.first_in[head] as usize..self.first_in[head + 1] as usize
    }

    /// The vertex that `edge` leaves.
    #[inline]
    pub fn tail(&self, edge: usize) -> usize {
        self.tails[edge] as usize
    }

    /// The vertices with an edge into `head`, in the order of [`Dag::in_edges`].
    #[inline]
    pub fn predecessors(&self, head: usize) -> impl ExactSizeIterator<Item = usize> + Clone {
        self.tails[self.in_edges(head)].iter().map(|&tail| tail as usize)
    }

    /// Every edge as (tail, head), by edge number.
    pub fn edges(&self) -> impl Iterator<Item = (usize, usize)> + Clone {
        (0..self.vertices).flat_map(|head| self.predecessors(head).map(move |tail| (tail, head)))
    }

    /// Fills `starts` with the least coordinate of each vertex, for blocks of the given `length`
    /// along this axis, and returns the sink's: the length of the chip.
    pub fn longest_paths(&self, length: impl Fn(usize) -> f64, starts: &mut Vec<f64>) -> f64 {
        starts.resize(self.vertices, 0.0);
        for head in self.order() {
            let end =
                |tail: usize| starts[tail] + if tail < self.blocks { length(tail) } else { 0.0 };
            starts[head] = self.predecessors(head).map(end).fold(0.0, f64::max);
        }
        starts[self.sink()]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn loose_ends_are_tied_and_dummies_pass_coordinates_on() {
        let mut dag = Dag::default();
        dag.clear(4);
        let bar = dag.add_dummy();
        for (tail, head) in [(0, bar), (1, bar), (bar, 2)] {
            dag.add_edge(tail, head);
        }
        dag.finish();
        let mut starts = Vec::new();
        assert_eq!(dag.longest_paths(|block| [1.0, 3.0, 2.0, 4.0][block], &mut starts), 5.0);
        assert_eq!(starts[..4], [0.0, 0.0, 3.0, 0.0]);
        assert_eq!(dag.edge_count(), 8);
        assert_eq!(dag.order().next(), Some(dag.source()));
    }
}
