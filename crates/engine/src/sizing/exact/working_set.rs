//! Sizes a large, dense constraint graph by solving only for the few edges that matter.
//!
//! Factoring the graph of a large sequence pair is slow, yet most of its edges have slack. So each
//! round sizes a subgraph, packs the resulting widths in the whole graph, and adds the edges that
//! turn out to bind. A lower bound for a subgraph also holds for the whole.

use super::interior::InteriorPoint;
use crate::circuit::AXES;
use crate::graph::{ConstraintGraph, Dag};
use crate::sizing::Task;
use crate::sizing::ascent::Start;
use crate::sizing::bracket::Bracket;
use crate::sizing::dual::Dual;

const MAX_ROUNDS: usize = 60;

/// Whether a few rounds on subgraphs are likely to beat one on the whole graph.
pub(super) fn pays(graph: &ConstraintGraph) -> bool {
    graph.block_count() >= 200 && graph.edge_count() > 6 * graph.block_count()
}

/// As [`InteriorPoint::solve`], but it may leave the bracket open.
pub(super) fn solve(
    task: &Task<'_>,
    interior: &mut InteriorPoint,
    dual: &mut Dual,
    bracket: &mut Bracket,
) {
    if bracket.is_settled(task) {
        return;
    }
    let mut chosen = task.graph.axes.each_ref().map(|dag| vec![false; dag.edge_count()]);
    let (mut graph, mut inner) = (ConstraintGraph::default(), bracket.clone());
    for _ in 0..MAX_ROUNDS {
        graph.clear(task.blocks.len());
        for axis in AXES {
            let (whole, part) = (&task.graph.axes[axis], &mut graph.axes[axis]);
            let length = |vertex: usize| {
                task.blocks
                    .get(vertex)
                    .map_or(0.0, |range| range.length(axis, inner.widths[vertex]))
            };
            choose_binding(whole, length, &mut chosen[axis]);
            while part.vertex_count() < whole.vertex_count() {
                part.add_dummy();
            }
            let edges = whole.edges().zip(&chosen[axis]).filter(|&(_, &chosen)| chosen);
            edges.for_each(|((tail, head), _)| part.add_edge(tail, head));
        }
        graph.finish();
        let part = Task {
            graph: &graph,
            gap: (bracket.gap().min(1.0) * 0.01).max(task.gap / 2.0),
            ..*task
        };
        inner.open(&part, &bracket.widths);
        interior.solve(&part, Start::Cold, dual, &mut inner);
        bracket.raise(inner.lower);
        bracket.offer(task, |block| inner.widths[block]);
        if bracket.is_settled(task) {
            break;
        }
    }
    for (flow, chosen) in dual.flows.iter_mut().zip(chosen) {
        let mut amounts = std::mem::take(&mut flow.edges).into_iter();
        let amount = |chosen| if chosen { amounts.next().unwrap_or(0.0) } else { 0.0 };
        flow.edges = chosen.into_iter().map(amount).collect();
    }
}

/// Chooses for each vertex its edges on the longest paths from the source and to the sink.
fn choose_binding(dag: &Dag, length: impl Fn(usize) -> f64, chosen: &mut [bool]) {
    let mut starts = Vec::new();
    dag.longest_paths(&length, &mut starts);
    let mut onward: Vec<Option<(f64, usize)>> = vec![None; dag.vertex_count()];
    for head in dag.order().rev() {
        let to_sink = length(head) + onward[head].map_or(0.0, |(rest, _)| rest);
        for edge in dag.in_edges(head) {
            let best = &mut onward[dag.tail(edge)];
            if best.is_none_or(|(rest, _)| to_sink > rest) {
                *best = Some((to_sink, edge));
            }
        }
        let end = |&edge: &usize| starts[dag.tail(edge)] + length(dag.tail(edge));
        let inward = dag.in_edges(head).max_by(|a, b| end(a).total_cmp(&end(b)));
        for edge in inward.into_iter().chain(onward[head].map(|(_, edge)| edge)) {
            chosen[edge] = true;
        }
    }
}
