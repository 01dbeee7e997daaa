//! One step in one graph: the best change of the flow inside the trust region.
//!
//! The dual value depends only on the flow through each block, and its gradient is the block's
//! best length. The region holds the flows at which no such length changes by more than a share,
//! the radius. Inside it a block's value is taken as linear on either side of its present flow,
//! so the best change is a min-cost circulation on the constraint graph.

use crate::graph::flow::{Network, UNLIMITED};
use crate::sizing::Task;
use crate::sizing::dual::{Dual, Response};

/// Integer flow units in the whole flow, and cost units in the blocks' greatest lengths together.
const UNITS: f64 = (1u64 << 50) as f64;

#[derive(Debug, Default)]
pub(super) struct Step {
    network: Network,
    responses: Vec<Response>,
    /// The node at which the first block ends; each starts at the node of its vertex.
    first_end: usize,
    cost_unit: f64,
}

impl Response {
    /// The block's share of the dual value.
    fn value(&self, flow: f64) -> f64 {
        let length = self.length(flow);
        flow * length + self.pull * self.pull / length
    }

    /// The flow at which the block would take `length`.
    fn flow(&self, length: f64) -> f64 {
        (self.pull / length) * (self.pull / length)
    }

    /// The mean length between two flows, at which the lengths are about `near` and `far`.
    fn chord(&self, flows: [f64; 2], [near, far]: [f64; 2]) -> f64 {
        // The value is linear in the flow at a limit, and goes with its root between them.
        let curved = [near, far].map(|length| self.flow(length));
        let share = ((curved[1] - curved[0]) / (flows[1] - flows[0])).abs().min(1.0);
        near + share * (2.0 * near * far / (near + far) - near)
    }
}

impl Step {
    /// Improves the flow along `axis`, and gives the gain over what the gradient promised.
    pub fn take(&mut self, task: &Task<'_>, dual: &mut Dual, axis: usize, radius: f64) -> f64 {
        let (dag, smoothing) = (&task.graph.axes[axis], dual.smoothing);
        self.responses.clear();
        self.responses.extend(dual.responses(task, axis));
        let (network, flow) = (&mut self.network, &mut dual.flows[axis]);
        let (blocks, first_end) = (dag.block_count(), dag.vertex_count());
        let cost_unit = self.responses.iter().map(|block| block.limits[1]).sum::<f64>() / UNITS;
        (self.first_end, self.cost_unit) = (first_end, cost_unit);
        let (amount, cost) = (|x: f64| (x * UNITS) as i64, |x: f64| (x / cost_unit) as i64);

        network.clear(first_end + blocks);
        for head in 0..first_end {
            for edge in dag.in_edges(head) {
                let tail = dag.tail(edge);
                network.add_arc(
                    if tail < blocks { first_end + tail } else { tail },
                    head,
                    UNLIMITED,
                    0,
                );
                network.load(edge, amount(flow.edges[edge]));
            }
        }
        for (block, response) in self.responses.iter().enumerate() {
            let [least, greatest] = response.limits;
            let now = flow.through[block] + smoothing;
            let length = response.length(now);
            let (shorter, longer) = (length / (1.0 + radius), length * (1.0 + radius));
            let (room, gain) = if shorter <= least {
                (UNLIMITED, least)
            } else {
                let most = response.flow(shorter);
                (
                    amount((most - now).clamp(0.0, 1.0)),
                    response.chord([now, most], [length, shorter]),
                )
            };
            network.add_arc(block, first_end + block, room, -cost(gain));
            let (room, loss) = if longer >= greatest {
                (UNLIMITED, greatest)
            } else {
                let fewest = response.flow(longer);
                (amount((now - fewest).max(0.0)), response.chord([now, fewest], [length, longer]))
            };
            network.add_arc(first_end + block, block, room, cost(loss));
        }
        if network.improve().is_err() {
            return 0.0;
        }

        let (mut gained, mut promised) = (0.0, 0.0);
        for (block, response) in self.responses.iter().enumerate() {
            let arc = dag.edge_count() + 2 * block;
            let change = (network.flow(arc) - network.flow(arc + 1)) as f64 / UNITS;
            if change != 0.0 {
                let now = flow.through[block] + smoothing;
                gained += response.value((now + change).max(smoothing)) - response.value(now);
                promised += change * response.length(now);
            }
        }
        for (edge, weight) in flow.edges.iter_mut().enumerate() {
            *weight = network.flow(edge) as f64;
        }
        flow.normalise(dag);
        if promised > 0.0 { gained / promised } else { 0.0 }
    }

    /// The length that the last step's node potentials leave for `block`.
    pub fn room(&self, block: usize) -> f64 {
        let room = self.network.potential(block) - self.network.potential(self.first_end + block);
        room as f64 * self.cost_unit
    }
}
