//! Converts a constraint graph to a sequence pair, for a search that starts from a placement. Each
//! sequence is a topological order of both graphs together, with the vertical edges reversed for
//! the positive one.

use super::POSITIVE;
use crate::circuit::{X, Y};
use crate::graph::ConstraintGraph;

/// An order of the blocks in which left comes before right, and upper before lower for the
/// positive `sequence`, or after it for the negative one. There is none if the graph relates some
/// pair in contradicting ways.
pub(super) fn sequence_of(graph: &ConstraintGraph, sequence: usize) -> Option<Vec<usize>> {
    let (blocks, downward) = (graph.block_count(), sequence == POSITIVE);
    // The two graphs share their blocks, but not their other vertices.
    let extra = graph.axes[X].vertex_count() - blocks;
    let vertical = |vertex: usize| if vertex < blocks { vertex } else { vertex + extra };
    let upward = graph.axes[Y].edges().map(|(tail, head)| (vertical(tail), vertical(head)));
    let edges = graph.axes[X]
        .edges()
        .chain(upward.map(|(tail, head)| if downward { (head, tail) } else { (tail, head) }));
    let vertices = graph.axes[Y].vertex_count() + extra;
    let (mut heads, mut waiting) = (vec![Vec::new(); vertices], vec![0; vertices]);
    for (tail, head) in edges {
        heads[tail].push(head);
        waiting[head] += 1;
    }
    let mut ready: Vec<usize> = (0..vertices).filter(|&vertex| waiting[vertex] == 0).collect();
    let mut order = Vec::with_capacity(blocks);
    while let Some(vertex) = ready.pop() {
        order.extend((vertex < blocks).then_some(vertex));
        for &head in &heads[vertex] {
            waiting[head] -= 1;
            ready.extend((waiting[head] == 0).then_some(head));
        }
    }
    (order.len() == blocks).then_some(order)
}
