//! A visit to one block: the moves that are tried, and what each costs.
//!
//! The code is compiled twice. With `LIMITED`, moves are held to the blocks' limits, halos take room
//! and groups count. Without, a circuit that has no constraints pays nothing for them.

use std::ops::Range;

use super::moves::{self, Lots};
use super::{Annealing, LUCK_BITS};
use crate::analytic::spot::Spot;
use crate::random::Rng;

/// A larger block is slow to judge and seldom moves, so it is visited less, and never in a pair.
const HEAVY: f32 = 30.0;
/// The moves of one block, and of two, that are tried in a visit.
const SINGLE_TRIES: usize = 8;
const PAIR_TRIES: usize = 6;
/// What a unit of length costs by which a block's shape does not fit its limits, in median degrees.
const MISFIT: f32 = 1e3;

impl Annealing<'_> {
    /// Visits this part of the order.
    #[inline(always)]
    pub(super) fn sweep<const LIMITED: bool>(
        &mut self,
        batch: Range<usize>,
        sweep: usize,
        temperature: f32,
        rng: &mut Rng,
    ) {
        for at in batch {
            let block = self.order[at];
            let is_due = sweep.is_multiple_of(4) || self.model.bodies[block].area <= HEAVY;
            if is_due && !(LIMITED && self.model.limits[block].is_fixed) {
                self.visit::<LIMITED>(block, temperature, rng);
            }
        }
    }

    /// A move of `block` from `old` to `next`, cut down to what it may do.
    #[inline(always)]
    fn allow<const LIMITED: bool>(&self, block: usize, old: impl Fn() -> Spot, next: Spot) -> Spot {
        if LIMITED {
            self.model.limits[block].allow(old(), next, self.model.frame)
        } else {
            next.inside(self.model.frame)
        }
    }

    #[inline(always)]
    fn grown<const LIMITED: bool>(&self, block: usize, spot: &Spot) -> Spot {
        if LIMITED { self.model.limits[block].padded(*spot) } else { *spot }
    }

    /// What a block of this weight pays for its room at `spot`, leaving out its overlap with those in `except`.
    #[inline(always)]
    pub(super) fn room<const LIMITED: bool>(
        &self,
        (block, weight): (usize, f32),
        spot: &Spot,
        except: [usize; 2],
    ) -> f32 {
        let grown = self.grown::<LIMITED>(block, spot);
        let cost = self.cells.cost(&grown, weight, except);
        if !LIMITED {
            return cost;
        }
        let misfit = self.model.limits[block].misfit(spot, self.model.frame);
        let refund = |(keep_out, area): (usize, f32)| (weight + self.weights[keep_out]) * area;
        cost - self.covered(block, spot).map(refund).sum::<f32>()
            + MISFIT * self.model.degree * misfit
            + self.feuds.cost(block, [spot, &grown], except)
    }

    /// The area of each keep-out that only the halo of `block` covers. That is allowed, but the cells
    /// count it as overlap.
    #[inline(always)]
    pub(super) fn covered(&self, block: usize, spot: &Spot) -> impl Iterator<Item = (usize, f32)> {
        let limit = &self.model.limits[block];
        let (grown, bare) =
            (limit.padded(*spot), Spot { size: spot.size.map(|it| it + limit.padding), ..*spot });
        let keep_outs = if limit.margin > 0.0 { self.model.keep_outs() } else { 0..0 };
        keep_outs.map(move |it| {
            (it, grown.overlap(&self.feuds.grown[it]) - bare.overlap(&self.feuds.grown[it]))
        })
    }

    #[inline(always)]
    pub(super) fn put<const LIMITED: bool>(&mut self, block: usize, spot: Spot) {
        if spot != self.spots[block] {
            self.cells.remove(block, &self.grown::<LIMITED>(block, &self.spots[block]));
            self.cells.insert(block, &self.grown::<LIMITED>(block, &spot), self.weights[block]);
            self.spans.place(block, &spot);
            self.spots[block] = spot;
            if LIMITED {
                self.feuds.grown[block] = self.grown::<LIMITED>(block, &spot);
            }
        }
    }

    /// Tries several moves of `block` alone, and then some with a partner until one is accepted.
    #[inline(always)]
    fn visit<const LIMITED: bool>(&mut self, block: usize, temperature: f32, rng: &mut Rng) {
        let (model, body, alone) = (self.model, &self.model.bodies[block], [block; 2]);
        let own = (block, self.weights[block]);
        self.spans.visit(block);
        let (mut spot, mut stride, mut wires) = (self.spots[block], self.strides[block], 0.0);
        let mut room = self.room::<LIMITED>(own, &spot, alone);
        for attempt in 0..SINGLE_TRIES {
            let mut lots = Lots::new(rng);
            let allowed = wires + room + temperature * self.luck[lots.bits(LUCK_BITS)];
            let (next, is_shift) = match LIMITED && attempt == 0 && !body.is_macro {
                true => (self.leap(block, rng), false),
                false => moves::single(model, body, spot, stride, &mut lots),
            };
            let next = self.allow::<LIMITED>(block, || spot, next);
            if LIMITED && next == spot {
                continue;
            }
            let (next_wires, next_room) =
                (self.spans.change(&next), self.room::<LIMITED>(own, &next, alone));
            let is_accepted = match LIMITED {
                true => self.groups.accept(
                    &mut self.spots,
                    alone,
                    [next; 2],
                    allowed - next_wires - next_room,
                ),
                false => next_wires + next_room < allowed && next.fits(model.frame),
            };
            if is_accepted {
                (spot, wires, room) = (next, next_wires, next_room);
            }
            if is_shift {
                // This keeps about a third of the shifts accepted.
                stride = (stride * if is_accepted { 1.06 } else { 0.97 }).clamp(1e-3, 1.0);
            }
        }
        self.strides[block] = stride;
        let stayed = std::mem::replace(&mut self.spots[block], spot);
        let mut partner = None;
        for _ in 0..if body.area > HEAVY { 0 } else { PAIR_TRIES } {
            if let Some((other, [a, b])) = self.pair::<LIMITED>(own, wires + room, temperature, rng)
            {
                (spot, partner) = (a, Some((other, b)));
                break;
            }
        }
        self.spots[block] = stayed;
        for (block, spot) in [(block, spot)].into_iter().chain(partner) {
            self.put::<LIMITED>(block, spot);
        }
    }

    /// A move of `block` and a partner, if the one that is tried is accepted. `paid` is what `block`
    /// costs where it is.
    #[inline(always)]
    fn pair<const LIMITED: bool>(
        &mut self,
        own @ (block, weight): (usize, f32),
        paid: f32,
        temperature: f32,
        rng: &mut Rng,
    ) -> Option<(usize, [Spot; 2])> {
        let model = self.model;
        let margin = if LIMITED { model.limits[block].margin } else { 0.0 };
        let (other, [a, b]) = moves::pair(model, &self.cells, &self.spots, block, margin, rng)?;
        let (both, partner) = ([block, other], (other, self.weights[other]));
        let a = self.allow::<LIMITED>(block, || self.spots[block], a);
        let b = self.allow::<LIMITED>(other, || self.spots[other], b);
        let is_stuck =
            model.bodies[other].area > HEAVY || (LIMITED && model.limits[other].is_fixed);
        if is_stuck || !a.fits(model.frame) || !b.fits(model.frame) {
            return None;
        }
        let luck = temperature * self.luck[Lots::new(rng).bits(LUCK_BITS)];
        let gain = if LIMITED { self.groups.cost(both) } else { 0.0 };
        let mut left = paid + luck + self.room::<LIMITED>(partner, &self.spots[other], both);
        // No term after the wires is negative, so the move is dropped as soon as it costs too much.
        let grown = [self.grown::<LIMITED>(block, &a), self.grown::<LIMITED>(other, &b)];
        let shared = grown[0].overlap(&grown[1]);
        left -= if LIMITED { self.feuds.between(both, grown) } else { 0.0 };
        left -= self.spans.pair_change(&a, other, &b) + (weight + partner.1) * shared;
        if left > -gain {
            left -= self.room::<LIMITED>(own, &a, both);
        }
        if left > -gain {
            left -= self.room::<LIMITED>(partner, &b, both);
        }
        let is_accepted = if LIMITED {
            self.groups.accept(&mut self.spots, both, [a, b], left)
        } else {
            left > 0.0
        };
        is_accepted.then_some((other, [a, b]))
    }
}
