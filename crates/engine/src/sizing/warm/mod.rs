//! Carries the flows of the accepted topology over to one that is a move away.
//!
//! An edge that both graphs have keeps its flow. Then, from the sink backwards, each vertex draws
//! what it still lacks from those predecessors that have lost an edge, and so have flow to spare.
//! This needs no knowledge of the move, and so serves every representation.

mod record;

use self::record::{Match, Record};
use super::Task;
use super::dual::{Dual, Flow};
use crate::circuit::AXES;
use crate::graph::Dag;

/// The flow of an edge that the accepted topology lacks, until it is given some.
const NEW: f64 = -1.0;
/// Where no predecessor has flow to spare, a vertex draws on its new edges, then on those that
/// carry flow, then on any. These weights say so, and are too small to matter otherwise.
const NEW_EDGE_WEIGHT: f64 = 1e-6;
const WEIGHT_PER_FLOW: f64 = 1e-9;
const LEAST_WEIGHT: f64 = 1e-18;

/// The flows of the accepted topology and of the one sized last.
#[derive(Debug, Clone, Default)]
pub(super) struct WarmStart {
    accepted: [Record; 2],
    last: [Record; 2],
    has_last: bool,
    matches: Vec<Match>,
    /// By vertex, the flow that it used to send along edges that are gone.
    spare: Vec<f64>,
    /// By recorded tail, the flow into the vertex at hand.
    inflows: Vec<f64>,
}

impl WarmStart {
    /// Starts `dual` from the accepted flows, or from even ones; says whether there were any.
    pub(super) fn restore(&mut self, task: &Task<'_>, dual: &mut Dual) -> bool {
        self.has_last = false;
        let warm = self.accepted[0].block_count() == task.blocks.len();
        for axis in AXES {
            let (dag, flow) = (&task.graph.axes[axis], &mut dual.flows[axis]);
            if warm {
                self.copy_edges(axis, dag, flow);
                self.balance(dag, flow);
            } else {
                flow.spread(dag);
            }
        }
        warm
    }

    /// Gives each edge its recorded flow, or [`NEW`], and finds what each vertex has to spare.
    fn copy_edges(&mut self, axis: usize, dag: &Dag, flow: &mut Flow) {
        let Self { accepted, matches, spare, inflows, .. } = self;
        let record = &accepted[axis];
        record.match_vertices(dag, matches);
        spare.clear();
        spare.extend(matches.iter().map(|it| it.vertex.map_or(0.0, |old| record.through[old])));
        inflows.resize(record.through.len(), NEW);
        flow.edges.clear();
        for (head, matched) in matches.iter().enumerate() {
            let recorded = matched.vertex.map_or(&[][..], |old| record.edges_into(old));
            recorded.iter().for_each(|&(tail, amount)| inflows[tail] = amount);
            flow.edges.extend(dag.predecessors(head).map(|tail| {
                let amount = matches[tail].vertex.map_or(NEW, |old| inflows[old]);
                spare[tail] -= amount.max(0.0);
                amount
            }));
            recorded.iter().for_each(|&(tail, _)| inflows[tail] = NEW);
        }
    }

    /// Makes as much flow enter each vertex as leaves it, with one unit at the sink.
    fn balance(&self, dag: &Dag, flow: &mut Flow) {
        let weight = |amount: f64, tail: usize| {
            let own = if amount == NEW { NEW_EDGE_WEIGHT } else { WEIGHT_PER_FLOW * amount };
            self.spare[tail].max(0.0) + own + LEAST_WEIGHT
        };
        flow.through.clear();
        flow.through.resize(dag.vertex_count(), 0.0);
        flow.through[dag.sink()] = 1.0;
        for head in dag.order().rev() {
            let amounts = &mut flow.edges[dag.in_edges(head)];
            let (mut kept, mut weights) = (0.0, 0.0);
            for (&amount, tail) in amounts.iter().zip(dag.predecessors(head)) {
                kept += amount.max(0.0);
                weights += weight(amount, tail);
            }
            let needed = flow.through[head];
            let (scale, per_weight) =
                if needed < kept { (needed / kept, 0.0) } else { (1.0, (needed - kept) / weights) };
            for (amount, tail) in amounts.iter_mut().zip(dag.predecessors(head)) {
                *amount = scale * amount.max(0.0) + per_weight * weight(*amount, tail);
                flow.through[tail] += *amount;
            }
        }
    }

    /// Keeps the flows of the topology just sized, in case it is accepted.
    pub(super) fn remember(&mut self, task: &Task<'_>, dual: &Dual) {
        for axis in AXES {
            self.last[axis].write(&task.graph.axes[axis], &dual.flows[axis]);
        }
        self.has_last = true;
    }

    pub(super) fn accept(&mut self) {
        if std::mem::take(&mut self.has_last) {
            std::mem::swap(&mut self.accepted, &mut self.last);
        }
    }
}
