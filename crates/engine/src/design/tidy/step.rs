//! What a move costs, and whether it is kept.

use super::Tidy;
use crate::format::lefdef::Bounds;

/// The schedule and the list of waste are brought up to date after so many moves.
pub(super) const BATCH: usize = 200;

/// What things cost at one point of the schedule, as lengths of wire.
#[derive(Clone, Copy)]
pub(super) struct Prices {
    pub(super) temperature: f64,
    /// For a sliver or a pocket.
    pub(super) waste: f64,
    /// The reward for a unit of closed gap, which gathers macros into blocks without holes.
    pub(super) contact: f64,
    pub(super) counts_pockets: bool,
}

impl Tidy<'_> {
    pub(super) fn cost(&self, prices: Prices) -> f64 {
        let pockets = self.price_of(&self.waste.pockets(&self.state.bodies), prices);
        self.wires.total(&self.state) + self.local(&self.movable, prices).0 + pockets
    }

    /// What the `chosen` macros cost apart from wires and pockets, and a digest of their neighbours.
    fn local(&self, chosen: &[usize], prices: Prices) -> (f64, u64) {
        let facing = self.waste.facing(&self.state.bodies, chosen);
        let slivers = (facing.slivers as f64 + facing.sliver_length as f64 / self.side) / 2.0;
        let covered: f64 =
            chosen.iter().map(|&it| self.wires.cover(self.state.bodies[it].grown)).sum();
        let reward = prices.contact * facing.closed_length as f64;
        (covered + prices.waste * slivers - reward, facing.neighbours)
    }

    /// A pocket costs less as it shrinks, which shows the way to closing it.
    fn price_of(&self, pockets: &[Bounds], prices: Prices) -> f64 {
        let size = |pocket: &Bounds| (pocket.area().sqrt() / self.side).min(2.0);
        pockets.iter().map(|pocket| prices.waste * (1.0 + size(pocket)) / 2.0).sum()
    }

    pub(super) fn batch(&mut self, prices: Prices) {
        (self.pockets, self.beside_slivers) = (Vec::new(), Vec::new());
        if prices.counts_pockets {
            let has_sliver = |it: &usize| self.waste.facing(&self.state.bodies, &[*it]).slivers > 0;
            self.beside_slivers = self.movable.iter().copied().filter(has_sliver).collect();
            self.pockets = self.waste.pockets(&self.state.bodies);
        }
        for _ in 0..BATCH {
            let is_kept = self.propose() && self.state.make_room() && self.accepts(prices);
            self.state.end_move(is_kept);
        }
    }

    fn accepts(&mut self, prices: Prices) -> bool {
        let moved = self.state.moved();
        if moved.is_empty() {
            return false;
        }
        let allowed = -prices.temperature * libm::log(1.0 - self.rng.unit());
        let (after, neighbours) = self.local(&moved, prices);
        self.state.exchange();
        let (before, old_neighbours) = self.local(&moved, prices);
        let mut touched = self.pockets_beside(&moved);
        self.state.exchange();
        touched.extend(self.pockets_beside(&moved));
        let rise = self.wires.change(&self.state, &moved) + after - before;
        // Finding the pockets is slow, so a move must first be worth the ones that it could close.
        if rise - self.price_of(&touched, prices) >= allowed {
            return false;
        }
        if prices.counts_pockets && (neighbours != old_neighbours || !touched.is_empty()) {
            let pockets = self.waste.pockets(&self.state.bodies);
            if rise + self.price_of(&pockets, prices) - self.price_of(&self.pockets, prices)
                >= allowed
            {
                return false;
            }
            self.pockets = pockets;
        }
        self.wires.keep();
        true
    }

    fn pockets_beside(&self, macros: &[usize]) -> Vec<Bounds> {
        let is_beside = |pocket: &&Bounds| {
            macros.iter().any(|&it| self.state.bodies[it].grown.overlaps(pocket.grown([1; 4])))
        };
        self.pockets.iter().filter(is_beside).copied().collect()
    }
}
