//! The min-cost flow of one step: blocks offer to change their flows at a price, and the network
//! simplex finds the changes that gain most and together still form a flow.

use super::layout::Layout;
use crate::graph::Dag;
use crate::graph::flow::{FlowError, Network, UNLIMITED};
use crate::sizing::dual::Flow;

/// Integer units in the whole flow, and in the longest path that there can be.
const UNITS: f64 = (1u64 << 50) as f64;

/// A change of the flow through a block, at so much dual value per unit.
#[derive(Debug, Clone, Copy)]
pub(super) struct Offer {
    pub amount: f64,
    pub length: f64,
}

#[derive(Debug, Default)]
pub(super) struct Circulation {
    layout: Layout,
    network: Network,
    length_unit: f64,
    /// What a unit of flow gains on each arc that leads towards the sink.
    gains: Vec<i64>,
    /// By block, whether it can lose less than it offered, because it has no more.
    can_run_dry: Vec<bool>,
    /// By node, the most that flow gains from there to the sink, and the first arc on that way.
    onward: Vec<i64>,
    tree: Vec<usize>,
}

impl Circulation {
    /// Prepares for the steps on `dag`.
    pub(super) fn lay_out(&mut self, dag: &Dag) {
        self.layout.rebuild(dag);
        self.gains.clear();
        self.gains.resize(2 * dag.block_count() + self.layout.kept.len(), 0);
        self.can_run_dry.resize(dag.block_count(), false);
        self.tree.resize(self.layout.node_count, 0);
    }

    /// Changes the flow on the edges for the greatest gain that the blocks' `offers`, for more
    /// flow and for less, allow. No path is longer than `longest`.
    #[inline(always)]
    pub(super) fn solve(
        &mut self,
        Flow { edges, through }: &mut Flow,
        offers: impl Fn(usize, f64) -> [Offer; 2],
        longest: f64,
    ) -> Result<(), FlowError> {
        let (blocks, in_units) = (self.can_run_dry.len(), |amount: f64| (amount * UNITS) as i64);
        let per_length = UNITS / longest;
        self.length_unit = longest / UNITS;
        self.network.clear(self.layout.node_count);
        for (block, &through) in through[..blocks].iter().enumerate() {
            let arc = |offer: &Offer| {
                let capacity =
                    if offer.amount < 1.0 { in_units(offer.amount) + 1 } else { UNLIMITED };
                (capacity, (offer.length * per_length) as i64)
            };
            let [further, back] = offers(block, through);
            let ((more, gain), (less, loss)) = (arc(&further), arc(&back));
            // An edge without an arc cannot keep its own flow from falling below zero.
            let held = if self.layout.is_merged(block) { in_units(through) } else { UNLIMITED };
            let [start, end] = self.layout.nodes(block);
            self.network.add_arc(start, end, more, -gain);
            self.network.add_arc(end, start, less.min(held), loss.max(gain));
            (self.gains[2 * block], self.can_run_dry[block]) = (gain, held < less);
        }
        for &(edge, [tail, head]) in &self.layout.kept {
            let arc = self.network.add_arc(tail, head, UNLIMITED, 0);
            self.network.load(arc, in_units(edges[edge]));
        }
        self.find_longest_paths();
        self.network.improve(&self.tree[1..])?;
        for (arc, &(edge, _)) in (2 * blocks..).zip(&self.layout.kept) {
            edges[edge] = self.network.flow(arc) as f64 / UNITS;
        }
        for &(edge, block) in &self.layout.merged {
            edges[edge] = (in_units(through[block]) + self.change_in_units(block)) as f64 / UNITS;
        }
        Ok(())
    }

    /// Starts the simplex from the tree of longest paths to the sink. It then only has to move the
    /// flow that runs outside that tree.
    fn find_longest_paths(&mut self) {
        self.onward.clear();
        self.onward.resize(self.tree.len(), -1);
        self.onward[0] = 0;
        for &(arc, [tail, head]) in &self.layout.forward {
            let gain = self.onward[head] + self.gains[arc];
            if gain > self.onward[tail] {
                (self.onward[tail], self.tree[tail]) = (gain, arc);
            }
        }
    }

    fn change_in_units(&self, block: usize) -> i64 {
        self.network.flow(2 * block) - self.network.flow(2 * block + 1)
    }

    /// How the flow through `block` changed, and whether that was all that it offered.
    #[inline(always)]
    pub(super) fn change(&self, block: usize) -> (f64, bool) {
        let [has_gained_all, has_lost_all] =
            [0, 1].map(|arc| self.network.is_full(2 * block + arc));
        let is_pressing = has_gained_all || (has_lost_all && !self.can_run_dry[block]);
        (self.change_in_units(block) as f64 / UNITS, is_pressing)
    }

    /// The length that the node potentials leave for `block`.
    pub(super) fn room(&self, block: usize) -> f64 {
        let [start, end] = self.layout.nodes(block).map(|node| self.network.potential(node));
        // Across a block that has run dry, the potentials include the slack of its merged edges.
        let most = if self.can_run_dry[block] { self.gains[2 * block] } else { i64::MAX };
        (start - end).min(most) as f64 * self.length_unit
    }
}
