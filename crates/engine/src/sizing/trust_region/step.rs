//! One step in one graph: the best change of the flow inside the trust region.
//!
//! The dual value depends only on the flow through each block, and its gradient is the block's
//! best length. The region holds the flows at which no such length changes by more than a share,
//! the radius. Inside it a block's value is taken as linear on either side of its present flow.
//! That never overestimates, so a step that would lose comes out as no step.

use super::circulation::{Circulation, Offer};
use crate::sizing::Task;
use crate::sizing::dual::{Dual, Response};

impl Response {
    /// The block's share of the dual value.
    fn value(&self, flow: f64) -> f64 {
        let length = self.length(flow);
        flow * length + self.pull * self.pull / length
    }

    /// The change from `flow` that takes the block's length from `near` to `far`.
    fn offer(&self, flow: f64, near: f64, far: f64) -> Offer {
        let [least, greatest] = self.limits;
        if far <= least || far >= greatest {
            return Offer { amount: f64::INFINITY, length: far.max(least).min(greatest) };
        }
        // The value is linear in the flow at a limit, and goes with its root between the limits.
        let [bend, end] = [near, far].map(|length| (self.pull / length) * (self.pull / length));
        let curved = ((end - bend) / (end - flow)).abs().min(1.0);
        let length = near + curved * (2.0 * near * far / (near + far) - near);
        Offer { amount: (end - flow).abs(), length }
    }
}

#[derive(Debug, Clone, Copy)]
struct Block {
    response: Response,
    /// A factor on the radius, which grows while the block keeps pressing on the region's edge.
    reach: f64,
    last_change: f64,
}

#[derive(Debug, Default)]
pub(super) struct Step {
    blocks: Vec<Block>,
    circulation: Circulation,
}

impl Step {
    /// Drops what was learnt about the last topology.
    pub(super) fn forget(&mut self) {
        self.blocks.clear();
    }

    /// Improves the flow along `axis`, and gives the gain over what the gradient promised.
    pub(super) fn take(
        &mut self,
        task: &Task<'_>,
        dual: &mut Dual,
        axis: usize,
        radius: f64,
    ) -> f64 {
        if self.blocks.is_empty() {
            self.circulation.lay_out(&task.graph.axes[axis]);
        }
        let fresh = Block { response: Response::default(), reach: 1.0, last_change: 0.0 };
        self.blocks.resize(task.blocks.len(), fresh);
        for (block, response) in self.blocks.iter_mut().zip(dual.responses(task, axis)) {
            block.response = response;
        }
        let (dag, flow, smoothing) =
            (&task.graph.axes[axis], &mut dual.flows[axis], dual.smoothing);
        let offers = |block: usize, through: f64| {
            let block = &self.blocks[block];
            let (now, factor) = (through + smoothing, 1.0 + (radius * block.reach).min(1.0));
            let length = block.response.length(now);
            let offer = |far| block.response.offer(now, length, far);
            [offer(length / factor), offer(length * factor)]
        };
        let longest = self.blocks.iter().map(|block| block.response.limits[1]).sum();
        if self.circulation.solve(flow, offers, longest).is_err() {
            return 0.0;
        }

        let (mut gained, mut promised) = (0.0, 0.0);
        for (index, block) in self.blocks.iter_mut().enumerate() {
            let (change, pressing) = self.circulation.change(index);
            block.reach = match change * block.last_change < 0.0 {
                true => (block.reach / 4.0).max(1.0),
                false if pressing => (block.reach * 2.0).min(1.0 / radius),
                false => (block.reach / 2.0).max(1.0),
            };
            block.last_change = change;
            if change != 0.0 {
                let (response, now) = (block.response, flow.through[index] + smoothing);
                gained += response.value((now + change).max(smoothing)) - response.value(now);
                promised += change * response.length(now);
            }
        }
        flow.normalise(dag);
        if promised > 0.0 { gained / promised } else { 0.0 }
    }

    /// The length that the last step's node potentials leave for `block`.
    pub(super) fn room(&self, block: usize) -> f64 {
        self.circulation.room(block)
    }
}
