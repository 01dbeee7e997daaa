//! What to do about arcs that contradict each other.
//!
//! Soft blocks on the cycle may change their shape, two neighbours may pass each other another way,
//! a group may be tied elsewhere, and a chip without an outline may grow. Each is priced by how far
//! it moves blocks, in units of the model. Only then is a wish given up, and last a demand.

use super::system::Cycle;
use super::{Exact, Reason, Resort};
use crate::circuit::{Shape, X, Y};

/// The prices of a wish and of a demand that are given up.
pub(super) const WISH: f64 = 2.0;
pub(super) const DEMAND: f64 = 1e3;
/// The prices of each unit by which the chip grows, and by which two blocks must pass each other.
const GROWTH: f64 = 4.0;
const PASSING: f64 = 5.0;
/// The price of lifting a block, where that is allowed.
const LIFTING: f64 = 0.05;
/// Passing by more than this upsets a whole neighbourhood, and is the last resort.
const DEEP: f64 = 0.3;
/// Each earlier reshaping of the blocks adds this share to the price of the next.
const WEAR: f64 = 0.3;
/// A block changes its length by at most this share at once, and so many times in all.
const MOST_CHANGE: f64 = 0.15;
const MOST_RESHAPED: u32 = 40;
/// A row that need only be short enough is made shorter than that, or its neighbours would soon
/// push it back.
const OVERSQUEEZE: f64 = 1.2;

#[derive(Clone, Copy)]
enum Remedy {
    Reshape,
    Turn(usize),
    Untie(usize),
    Grow(usize),
    Drop(usize),
    Lift(usize),
}

/// A block whose length along an axis can change by so much in the direction that a cycle needs.
struct Give {
    arc: usize,
    block: usize,
    axis: usize,
    length: f64,
}

impl Exact<'_> {
    /// Applies the cheapest remedy, if there is any.
    pub(super) fn remedy(&mut self, cycle: &Cycle) -> Option<()> {
        let excess = cycle.excess as f64 * self.step;
        // Pricing a tie compares every two blocks of its group.
        let largest = self.rules.groups.iter().map(Vec::len).max().unwrap_or(0);
        self.system.work += cycle.arcs.len() * (1 + largest * largest);
        let gives: Vec<Give> = cycle.arcs.iter().filter_map(|&arc| self.give(arc)).collect();
        let give: f64 = gives.iter().map(|it| it.length.abs()).sum();
        // Blocks that were often reshaped are being pressed to and fro.
        let wear = gives.iter().map(|it| self.reshaped[it.block]).min().unwrap_or(0);
        let price = excess / self.model.unit * (1.0 + WEAR * f64::from(wear));
        let reshaping =
            (give > 0.2 * excess).then(|| (price * (excess / give).max(1.0), Remedy::Reshape));
        let others = cycle.arcs.iter().filter_map(|&arc| self.option(arc, excess));
        let culprit = self.culprit(cycle);
        let lifting = culprit.filter(|_| self.resort == Resort::Lift).map(|it| {
            (
                if self.model.limits[it].is_grouped { 3.0 * LIFTING } else { LIFTING },
                Remedy::Lift(it),
            )
        });
        let (price, remedy) = reshaping
            .into_iter()
            .chain(others)
            .chain(lifting)
            .min_by(|a, b| a.0.total_cmp(&b.0))?;
        self.damage += price.max(0.0);
        self.is_whole &= price < WISH && !matches!(remedy, Remedy::Lift(_));
        self.jammed
            .extend(culprit.filter(|_| price >= DEMAND || matches!(remedy, Remedy::Lift(_))));
        match remedy {
            Remedy::Reshape => {
                let is_tight = |&arc: &usize| match self.system.arcs[arc].reason {
                    Reason::Length { is_most, .. } => is_most,
                    _ => false,
                };
                let factor = if cycle.arcs.iter().any(is_tight) { 1.0 } else { OVERSQUEEZE };
                let share =
                    ((factor * excess + 4.0 * self.step * gives.len() as f64) / give).min(1.0);
                for Give { arc, block, axis, length } in gives {
                    // A twin on the same cycle may have used up what the two could give.
                    let left = self.give(arc).map_or(0.0, |it| it.length.abs());
                    self.reshape(block, axis, (share * length).clamp(-left, left));
                }
            }
            Remedy::Lift(block) => self.lift(block),
            Remedy::Turn(pair) => self.turn(pair),
            Remedy::Untie(tie) => self.untie(tie),
            Remedy::Grow(arc) => self.system.set(arc, self.system.arcs[arc].least - cycle.excess),
            Remedy::Drop(arc) => self.system.remove(arc),
        }
        Some(())
    }

    /// How `arc` can give way other than by reshaping, and at what price.
    fn option(&self, arc: usize, excess: f64) -> Option<(f64, Remedy)> {
        let units = |steps: i64| steps as f64 * self.step / self.model.unit;
        let untie = |tie: usize| {
            let group = self.ties[tie].group;
            let loss = if self.is_wish(group) { WISH } else { DEMAND };
            let links = self.links(group, Some(tie));
            (links.first().map_or(loss, |&(gap, _)| 0.002 + 2.0 * units(gap)), Remedy::Untie(tie))
        };
        Some(match self.system.arcs[arc].reason {
            Reason::Apart(pair) => match self.tie_of(pair) {
                Some(tie) => untie(tie),
                None => match self.depth_of_turn(pair).map(units) {
                    Some(depth) if depth <= DEEP => (PASSING * depth, Remedy::Turn(pair)),
                    _ if self.pairs[pair].bodies[1] >= self.blocks.len() => {
                        (2.0 * DEMAND, Remedy::Drop(arc))
                    }
                    depth => (4.0 * DEMAND + PASSING * depth?, Remedy::Turn(pair)),
                },
            },
            Reason::Tie(tie) => untie(tie),
            Reason::Limit { is_wish: true, .. } => (WISH, Remedy::Drop(arc)),
            Reason::Limit { block, .. } => {
                let is_pre_placed = self.rules.blocks[block].is_pre_placed;
                (if is_pre_placed { 3.0 } else { 2.0 } * DEMAND, Remedy::Drop(arc))
            }
            Reason::Frame => {
                let price = if self.instance.outline().is_some() { DEMAND } else { 0.0 };
                (price + GROWTH * excess / self.model.unit, Remedy::Grow(arc))
            }
            Reason::Length { .. } | Reason::Within => return None,
        })
    }

    /// The block on `cycle` that is easiest to put elsewhere: a small one that may go anywhere.
    fn culprit(&self, cycle: &Cycle) -> Option<usize> {
        let pairs = cycle.arcs.iter().filter_map(|&arc| match self.system.arcs[arc].reason {
            Reason::Apart(pair) => Some(pair),
            Reason::Tie(tie) => Some(self.ties[tie].pair),
            _ => None,
        });
        let bodies = pairs.flat_map(|pair| self.pairs[pair].bodies);
        let blocks =
            bodies.filter(|&it| it < self.blocks.len() && !self.rules.blocks[it].is_pre_placed);
        let is_bound = |block: usize| {
            let own = &self.rules.blocks[block];
            own.touches_any || own.ends.as_flattened().iter().any(|range| range[1].is_finite())
        };
        blocks.min_by_key(|&it| {
            (self.model.limits[it].is_grouped, is_bound(it), self.model.bodies[it].area.to_bits())
        })
    }

    /// `block` with its twins, if it has any.
    fn with_twins(&self, block: usize) -> Vec<usize> {
        let sets = if self.model.limits[block].is_twin { &self.rules.twins[..] } else { &[] };
        sets.iter().find(|set| set.contains(&block)).map_or(vec![block], Clone::clone)
    }

    fn give(&self, arc: usize) -> Option<Give> {
        let Reason::Length { block, axis, is_most } = self.system.arcs[arc].reason else {
            return None;
        };
        let now = self.blocks[block].size[axis];
        let mut wanted = now * if is_most { 1.0 + MOST_CHANGE } else { 1.0 - MOST_CHANGE };
        for twin in self.with_twins(block) {
            let Shape::Soft { area, aspect } = self.instance.circuit().blocks[twin].shape else {
                return None;
            };
            let [least, most] = aspect.widths(area);
            let is_width = (axis == X) != self.blocks[twin].orientation.is_turned();
            let [least, most] = if is_width { [least, most] } else { [area / most, area / least] };
            wanted = wanted.max(least).min(most);
        }
        let length = wanted - now;
        let helps = if is_most { length > self.step } else { length < -self.step };
        (helps && self.reshaped[block] < MOST_RESHAPED).then_some(Give { arc, block, axis, length })
    }

    fn reshape(&mut self, block: usize, axis: usize, change: f64) {
        let (mut size, set) = (self.blocks[block].size, self.with_twins(block));
        let area = size[X] * size[Y];
        size[axis] += change;
        size[1 - axis] = area / size[axis];
        self.share_size(&set, size);
        for block in set {
            self.reshaped[block] += 1;
            self.set_lengths(block);
        }
    }
}
