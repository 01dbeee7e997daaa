//! The primal network simplex method, which solves a min-cost flow problem.
//!
//! A spanning tree fixes the node potentials. Each pivot adds an arc that would lower the cost,
//! sends flow around the cycle that it closes, and drops an arc that became empty or full. To save
//! time, the entering arc is chosen among about √m of the m arcs at a time (block pricing). Every
//! node can always send flow to the root along the tree, which prevents endless pivots that gain
//! nothing.

use super::{FlowError, Network, UNLIMITED};
use crate::stop::Stop;

/// The limit on costs and volumes, which leaves room to add a few potentials or flows in 64 bits.
const LARGEST: i128 = 1 << 60;

impl Network {
    /// Finds a flow of least cost that meets the supplies, and potentials that prove it.
    pub(crate) fn solve(&mut self, stop: &Stop<'_>) -> Result<(), FlowError> {
        let real = self.arcs.len();
        self.start_from_artificial_arcs()?;
        let result = self.optimise(real, stop);
        let unmet = self.flows[real..].iter().any(|&flow| flow != 0);
        self.truncate_arcs(real);
        result.and(if unmet { Err(FlowError::Infeasible) } else { Ok(()) })
    }

    /// Improves the loaded flows by the circulation of least cost. Supplies are ignored, and the
    /// caller must keep the numbers small enough not to overflow. `tree` lists the arcs of a
    /// spanning tree. They must not be full, must point towards the root, and must come in order
    /// from the root outwards.
    pub(crate) fn improve(&mut self, tree: &[usize]) -> Result<(), FlowError> {
        self.tree.clear(self.supplies.len());
        for &index in tree {
            let arc = &mut self.arcs[index];
            let (tail, head) = (arc.tail as usize, arc.head as usize);
            arc.direction = 0;
            self.tree.attach(tail, head, index);
            self.tree.potentials[tail] = self.tree.potentials[head] - arc.cost;
        }
        // An arc that is neither empty nor full must join the tree or become one of the two.
        for index in 0..self.arcs.len() {
            let arc = self.arcs[index];
            if arc.direction > 0 && self.flows[index] > 0 {
                self.arcs[index].direction = if self.reduced_cost(&arc) < 0 { 1 } else { -1 };
                self.pivot(index)?;
            }
        }
        self.optimise(self.arcs.len(), &Stop::never())
    }

    /// Sends all supplies through an extra root, at a cost above that of any real path.
    fn start_from_artificial_arcs(&mut self) -> Result<(), FlowError> {
        let root = self.supplies.len();
        let dearest = self.arcs.iter().map(|arc| arc.cost.unsigned_abs()).max().unwrap_or(0);
        let penalty = i128::from(dearest) * root as i128 + 1;
        let limited = self.capacities.iter().filter(|&&capacity| capacity != UNLIMITED);
        let volume: i128 = limited.chain(&self.supplies).map(|&x| i128::from(x).abs()).sum();
        if penalty.max(volume) > LARGEST {
            return Err(FlowError::Overflow);
        }
        self.flows.fill(0);
        self.arcs.iter_mut().for_each(|arc| arc.direction = 1);
        self.tree.clear(root + 1);
        for node in 0..root {
            let supply = self.supplies[node];
            let (tail, head, cost) =
                if supply >= 0 { (node, root, 0) } else { (root, node, penalty as i64) };
            let arc = self.push_arc(tail, head, UNLIMITED, cost);
            self.arcs[arc].direction = 0;
            self.flows[arc] = supply.abs();
            self.tree.attach(node, root, arc);
            self.tree.potentials[node] = cost;
        }
        Ok(())
    }

    /// Pivots until no arc lowers the cost, taking the best arc of each block in turn. Only the
    /// first `real` arcs may enter the tree; the rest are artificial.
    fn optimise(&mut self, real: usize, stop: &Stop<'_>) -> Result<(), FlowError> {
        let block = real.isqrt().max(8);
        let (mut start, mut unchanged) = (0, 0);
        while unchanged < real {
            if stop.after(4 * block) {
                return Err(FlowError::Stopped);
            }
            let end = (start + block).min(real);
            let (mut least, mut entering) = (0, start);
            for (offset, arc) in self.arcs[start..end].iter().enumerate() {
                let change = arc.direction * self.reduced_cost(arc);
                if change < least {
                    (least, entering) = (change, start + offset);
                }
            }
            unchanged += end - start;
            if least < 0 {
                self.pivot(entering)?;
                unchanged = 0;
            }
            start = if end == real { 0 } else { end };
        }
        Ok(())
    }

    #[inline]
    fn reduced_cost(&self, arc: &super::Arc) -> i64 {
        arc.cost + self.potential(arc.tail as usize) - self.potential(arc.head as usize)
    }

    /// How much more can cross `arc`, `forward` or back.
    #[inline]
    fn room(&self, arc: usize, forward: bool) -> i64 {
        match self.capacities[arc] {
            _ if !forward => self.flows[arc],
            UNLIMITED => UNLIMITED,
            capacity => capacity - self.flows[arc],
        }
    }

    #[inline]
    fn send(&mut self, arc: usize, from: usize, amount: i64) {
        self.flows[arc] += if self.arcs[arc].tail as usize == from { amount } else { -amount };
    }

    /// Sends as much as possible around the cycle that `entering` closes, which runs down the tree
    /// to `from`, across to `to` and up again, and drops the cycle's last blocking arc.
    fn pivot(&mut self, entering: usize) -> Result<(), FlowError> {
        let arc = self.arcs[entering];
        let (tail, head) = (arc.tail as usize, arc.head as usize);
        let (from, to) = if arc.direction > 0 { (tail, head) } else { (head, tail) };
        let (mut down, mut up) = (from, to);
        let (mut down_limit, mut up_limit) = ((UNLIMITED, from), (UNLIMITED, to));
        while down != up {
            if self.tree.depth(down) >= self.tree.depth(up) {
                let (parent, arc) = self.tree.up(down);
                let room = self.room(arc, self.arcs[arc].head as usize == down);
                if room < down_limit.0 {
                    down_limit = (room, down);
                }
                down = parent;
            } else {
                let (parent, arc) = self.tree.up(up);
                let room = self.room(arc, self.arcs[arc].tail as usize == up);
                if room <= up_limit.0 {
                    up_limit = (room, up);
                }
                up = parent;
            }
        }
        let own_limit = self.room(entering, arc.direction > 0);
        let amount = own_limit.min(down_limit.0).min(up_limit.0);
        if amount == UNLIMITED {
            return Err(FlowError::Unbounded);
        }
        if amount > 0 {
            self.flows[entering] += arc.direction * amount;
            self.send_to_ancestor(from, up, -amount);
            self.send_to_ancestor(to, up, amount);
        }
        let (cut, top, parent) = if amount == up_limit.0 {
            (up_limit.1, to, from)
        } else if amount == own_limit {
            self.arcs[entering].direction = -arc.direction;
            return Ok(());
        } else {
            (down_limit.1, from, to)
        };
        let (_, leaving) = self.tree.up(cut);
        self.arcs[leaving].direction = if self.flows[leaving] == 0 { 1 } else { -1 };
        self.arcs[entering].direction = 0;
        let reduced = self.reduced_cost(&arc);
        self.tree.rehang(cut, top, parent, entering, if top == head { reduced } else { -reduced });
        Ok(())
    }

    fn send_to_ancestor(&mut self, mut node: usize, ancestor: usize, amount: i64) {
        while node != ancestor {
            let (parent, arc) = self.tree.up(node);
            self.send(arc, node, amount);
            node = parent;
        }
    }
}
