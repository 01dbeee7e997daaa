//! What a repair minimises: the distance that blocks move, weighed by what a designer would mind.
//!
//! A block that was moved on purpose costs many times the usual, so its neighbours give way. A
//! missing block costs almost nothing, so it goes into free room. Small charges for each block that
//! moves, and for a larger chip, settle what would otherwise be ties.

use super::layout::{Role, Spot, distance};
use super::model::Model;
use crate::circuit::{AXES, X, Y};

/// The price of moving a given block by one unit. That of a missing block is 1.
pub(super) const USUAL: f64 = 1024.0;
/// The price of one unit more of a chip without an outline.
pub(super) const GROWTH: f64 = USUAL / 2.0;
/// A block that has moved is a little cheaper to move further than one that has not.
const AGAIN: f64 = 0.9;
/// Moving a block at all costs as much as moving it by this share of a typical side.
const STIRRING: f64 = 0.2;

impl Model<'_> {
    fn is_missing(&self, block: usize) -> bool {
        self.given[block].is_missing()
    }

    /// Once a block is this far from where it was put, the designer's wish is lost anyway. Going
    /// further has the usual price, so that the block does not shove others for nothing.
    fn reach(spot: &Spot) -> f64 {
        spot.body.bounds.size()[X] + spot.body.bounds.size()[Y]
    }

    /// The price of one unit more between `spot` and its target.
    pub(super) fn price(&self, block: usize, spot: &Spot) -> f64 {
        let moved = spot.displacement();
        match spot.body.role {
            Role::Free if self.is_missing(block) => 1.0,
            Role::Free if moved == 0.0 => USUAL * self.firmness[block],
            Role::Free if moved < Self::reach(spot) => AGAIN * USUAL * self.firmness[block],
            Role::Free => AGAIN * USUAL,
            _ => 0.0,
        }
    }

    pub(super) fn cost_of(&self, block: usize, spot: &Spot) -> f64 {
        let moved = spot.displacement();
        if spot.body.role != Role::Free || !spot.is_placed {
            return 0.0;
        } else if self.is_missing(block) {
            return moved;
        }
        let (firmness, own) = (self.firmness[block], &self.bodies[block][0]);
        let reshaped = distance(spot.body.bounds.size(), own.bounds.size());
        let is_changed = reshaped > 0.0 || spot.body.orientation != own.orientation;
        // A repair rather sends a block across the chip than changes its shape. Snapping does not.
        let across = 2.0 * self.side * (self.given.len() as f64).sqrt();
        let form = if is_changed && !self.is_grid { firmness * across } else { reshaped };
        let stirring = if moved > 0.0 { STIRRING * self.side } else { 0.0 };
        USUAL * (moved + (firmness - 1.0) * moved.min(Self::reach(spot)) + stirring + form)
    }

    pub(super) fn cost(&self, layout: &[Spot]) -> f64 {
        let far = &layout[self.sides()[1]];
        let growth: f64 = AXES.map(|it| (far.corner[it] - far.target[it]).max(0.0)).iter().sum();
        let blocks = layout.iter().enumerate().map(|(block, spot)| self.cost_of(block, spot));
        GROWTH * growth + blocks.sum::<f64>()
    }
}
