//! Min-cost flow by the network simplex method, in exact integers.
//!
//! The node potentials solve the dual program, so the same solver minimises Σ supply(v) · p(v)
//! under difference constraints p(head) − p(tail) ≤ cost, one for each [`UNLIMITED`] arc. An arc
//! of finite capacity makes its constraint soft, at that price per unit of excess.

mod simplex;
#[cfg(test)]
mod tests;
mod tree;

use tree::Tree;

/// The capacity of an arc that can carry any amount.
pub(crate) const UNLIMITED: i64 = i64::MAX;

/// Why a network has no cheapest flow.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub(crate) enum FlowError {
    /// No flow meets the supplies.
    #[error("no flow meets the supplies")]
    Infeasible,
    /// A cycle of unlimited arcs has negative cost: as difference constraints, they contradict.
    #[error("a cycle of unlimited capacity has negative cost")]
    Unbounded,
    /// The greatest cost times the nodes, or the sum of supplies and capacities, is above 2^60.
    #[error("the costs or capacities are too large for exact arithmetic")]
    Overflow,
    /// The solver was stopped before it had one.
    #[error("stopped")]
    Stopped,
}

#[derive(Debug, Clone, Copy)]
struct Arc {
    tail: u32,
    head: u32,
    cost: i64,
    /// The way in which the flow can change: 1 if empty, −1 if full, 0 if the arc is in the tree.
    direction: i64,
}

/// A flow network and its solution. Once it has reached its size, reusing it allocates nothing.
#[derive(Debug, Clone, Default)]
pub(crate) struct Network {
    supplies: Vec<i64>,
    arcs: Vec<Arc>,
    capacities: Vec<i64>,
    flows: Vec<i64>,
    tree: Tree,
}

impl Network {
    /// Resets the network to `nodes` nodes, without supplies or arcs.
    pub(crate) fn clear(&mut self, nodes: usize) {
        self.supplies.clear();
        self.supplies.resize(nodes, 0);
        self.truncate_arcs(0);
    }

    fn truncate_arcs(&mut self, count: usize) {
        self.arcs.truncate(count);
        self.capacities.truncate(count);
        self.flows.truncate(count);
    }

    /// Adds a node without supply and returns it.
    pub(crate) fn add_node(&mut self) -> usize {
        self.supplies.push(0);
        self.supplies.len() - 1
    }

    /// Requires `amount` more to leave `node` than enters it. A demand is a negative supply.
    #[inline]
    pub(crate) fn add_supply(&mut self, node: usize, amount: i64) {
        self.supplies[node] += amount;
    }

    /// Adds an arc that carries from 0 to `capacity` at `cost` per unit, and returns its number.
    ///
    /// # Panics
    /// If an end is not a node or the capacity is negative.
    #[inline]
    pub(crate) fn add_arc(&mut self, tail: usize, head: usize, capacity: i64, cost: i64) -> usize {
        assert!(tail.max(head) < self.supplies.len() && capacity >= 0, "a malformed arc");
        self.push_arc(tail, head, capacity, cost)
    }

    /// Gives `arc` a flow for [`Network::improve`] to start from.
    #[inline]
    pub(crate) fn load(&mut self, arc: usize, flow: i64) {
        debug_assert!((0..=self.capacities[arc]).contains(&flow));
        self.flows[arc] = flow;
    }

    #[inline]
    fn push_arc(&mut self, tail: usize, head: usize, capacity: i64, cost: i64) -> usize {
        self.arcs.push(Arc { tail: tail as u32, head: head as u32, cost, direction: 1 });
        self.capacities.push(capacity);
        self.flows.push(0);
        self.arcs.len() - 1
    }

    /// The flow on `arc`, after [`Network::solve`].
    #[inline]
    pub(crate) fn flow(&self, arc: usize) -> i64 {
        self.flows[arc]
    }

    #[inline]
    pub(crate) fn is_full(&self, arc: usize) -> bool {
        self.flows[arc] == self.capacities[arc]
    }

    /// The potential of `node`, after [`Network::solve`]; only differences mean anything.
    /// p(head) − p(tail) is at most the cost on an arc that is not full, and at least the cost on
    /// one that is not empty.
    #[inline]
    pub(crate) fn potential(&self, node: usize) -> i64 {
        self.tree.potentials[node]
    }
}
