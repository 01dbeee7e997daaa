//! Adding a circuit's constraints to the [`Model`], and what the stages ask about them.
//!
//! Each keep-out becomes one more body, which is fixed and has no nets. All stages then keep blocks
//! off it as they keep them off each other.

use super::frame::low_corner;
use super::limits::Limit;
use super::model::{Body, Model};
use super::spot::Spot;
use super::swelling::{MOST_GROWTH, MOST_WHITESPACE};
use crate::circuit::{AXES, Instance, Orientation, Rect, Size, X, Y};
use crate::cost::{BlockRules, Rules};

/// Sizes that differ by less than this share count as equal.
const ALIKE: f32 = 2e-5;
/// The most padding for a hard block and for a soft one, and the share of the whitespace for it.
const PADDINGS: [f32; 2] = [0.04, 0.03];
const PADDED_SHARE: f32 = 0.4;

impl Model<'_> {
    pub(super) fn constrain(&mut self, instance: &Instance, frame: Size) {
        let rules = Rules::new(instance);
        let demanded = Rules::of(instance, &instance.circuit().constraints);
        let low = low_corner(instance);
        for (body, own) in self.bodies.iter_mut().zip(&rules.blocks) {
            let limit = Limit::new(own, body.sizes.len() == 1, low, self.unit);
            body.is_turnable &= limit.may_take(Orientation::E) && !own.is_pre_placed;
            self.limits.push(limit);
        }
        for rect in &rules.keep_outs {
            let inside = Rect {
                low: rect.low.map(|at| at.max(0.0)),
                high: AXES.map(|axis| rect.high[axis].min(frame[axis])),
            };
            if inside.size().iter().all(|&side| side > 0.0) {
                self.bodies
                    .push(Body::obstacle(inside.size().map(|side| (side / self.unit) as f32)));
                let rules = BlockRules::fixed_at(inside.low);
                self.limits.push(Limit::new(&rules, true, low, self.unit));
            }
        }
        self.macros.retain(|&block| !self.limits[block].is_fixed);
        self.groups = rules.groups.iter().filter(|group| group.len() > 1).cloned().collect();
        self.groups.iter().flatten().for_each(|&block| self.limits[block].is_grouped = true);
        self.twins = rules.twins.iter().filter(|set| set.len() > 1).cloned().collect();
        self.twins.iter().flatten().for_each(|&block| self.limits[block].is_twin = true);
        self.rules = [rules, demanded];
        self.pad();
    }

    /// Shares out a part of the whitespace as padding, first to the hard blocks.
    fn pad(&mut self) {
        let spots = self.all_grown(&self.heap());
        let covered: f32 = spots.iter().map(|spot| spot.size[X] * spot.size[Y]).sum();
        let swollen = |usual: f32, most: f32| usual + (most - usual) * self.swelling;
        let paddings = [swollen(PADDINGS[0], MOST_GROWTH), PADDINGS[1]];
        let mut spare =
            swollen(PADDED_SHARE, MOST_WHITESPACE) * (self.frame[X] * self.frame[Y] - covered);
        // Blocks of a group must touch.
        let is_padded: Vec<bool> = self.limits.iter().map(|limit| !limit.is_grouped).collect();
        for (is_soft, most) in [false, true].into_iter().zip(paddings) {
            let blocks = || {
                (0..spots.len()).filter(|&it| is_padded[it] && self.bodies[it].is_soft() == is_soft)
            };
            let sides: f32 =
                blocks().map(|block| spots[block].size[X] + spots[block].size[Y]).sum();
            let padding = (spare / sides).min(most).max(0.0);
            spare -= padding * sides;
            blocks().for_each(|block| self.limits[block].padding = padding);
        }
    }

    pub(super) fn is_constrained(&self) -> bool {
        !self.limits.is_empty()
    }

    /// The bodies that stand for keep-outs.
    pub(super) fn keep_outs(&self) -> std::ops::Range<usize> {
        self.rules[0].blocks.len()..self.limits.len()
    }

    pub(super) fn is_fixed(&self, block: usize) -> bool {
        self.limits.get(block).is_some_and(|limit| limit.is_fixed)
    }

    /// The nearest spot at which `block` may lie.
    #[inline(always)]
    pub(super) fn confine(&self, block: usize, spot: Spot) -> Spot {
        match self.limits.get(block) {
            Some(limit) => limit.confine(spot, self.frame),
            None => spot.inside(self.frame),
        }
    }

    /// `block` at `spot` with its halo.
    #[inline(always)]
    pub(super) fn grown(&self, block: usize, spot: Spot) -> Spot {
        match self.limits.get(block) {
            Some(limit) => limit.grown(spot),
            None => spot,
        }
    }

    pub(super) fn all_grown(&self, spots: &[Spot]) -> Vec<Spot> {
        spots.iter().enumerate().map(|(block, &spot)| self.grown(block, spot)).collect()
    }

    /// The room that the blocks take in the first stage.
    pub(super) fn all_spread(&self, spots: &[Spot]) -> Vec<Spot> {
        if self.swelling > 0.0 { self.all_padded(spots) } else { self.all_grown(spots) }
    }

    pub(super) fn all_padded(&self, spots: &[Spot]) -> Vec<Spot> {
        let padded = |(block, &spot): (usize, &Spot)| {
            self.limits.get(block).map_or(spot, |it| it.padded(spot))
        };
        spots.iter().enumerate().map(padded).collect()
    }

    /// `block` at `spot` with `size` as placed, if it can have that.
    pub(super) fn with_size(&self, block: usize, spot: Spot, size: [f32; 2]) -> Option<Spot> {
        let body = &self.bodies[block];
        let is_alike =
            |own: [f32; 2]| AXES.iter().all(|&it| (own[it] / size[it] - 1.0).abs() < ALIKE);
        let can_have = |orientation: &Orientation| {
            let spot = Spot { orientation: *orientation, ..spot };
            self.limits[block].may_take(*orientation)
                && match body.is_soft() {
                    true => is_alike(body.with_width(spot, size[X]).size),
                    false => body.sizes.iter().any(|&own| is_alike(orientation.footprint(own))),
                }
        };
        let orientation =
            [spot.orientation].iter().chain(Orientation::ALL).copied().find(can_have)?;
        Some(Spot { size, orientation, ..spot })
    }

    /// Gives each of `spots` a form that fits its limits, and twins one that they share.
    pub(super) fn conform(&self, spots: &mut [Spot]) {
        let is_amiss = |(_, (limit, spot)): &(usize, (&Limit, &Spot))| {
            !limit.is_twin
                && (limit.misfit(spot, self.frame) > 0.0 || !limit.may_take(spot.orientation))
        };
        let alone = self.limits.iter().zip(&*spots).enumerate().filter(is_amiss);
        let alone: Vec<_> = alone.map(|(block, _)| vec![block]).collect();
        for set in alone.into_iter().chain(self.twins.iter().cloned()) {
            let forms = |size: [f32; 2]| {
                set.iter()
                    .map(|&it| self.with_size(it, spots[it], size))
                    .collect::<Option<Vec<_>>>()
            };
            let misfit = |forms: &Vec<Spot>| {
                let each = set
                    .iter()
                    .zip(forms)
                    .map(|(&it, form)| self.limits[it].misfit(form, self.frame));
                each.sum::<f32>().to_bits()
            };
            // The present size comes first, and stays if it fits.
            let sizes = set.iter().flat_map(|&it| self.bodies[it].sizes_near(spots[it].size));
            for (at, form) in
                sizes.filter_map(forms).min_by_key(misfit).into_iter().flatten().enumerate()
            {
                spots[set[at]] = form;
            }
        }
        for (spot, limit) in spots.iter_mut().zip(&self.limits) {
            *spot = limit.confine(*spot, self.frame);
        }
    }
}

impl Body {
    /// `size`, and then sizes that the block may have, turned or not.
    fn sizes_near(&self, size: [f32; 2]) -> impl Iterator<Item = [f32; 2]> {
        let steps = (1..if self.is_soft() { 64 } else { 0 }).map(move |step: i32| {
            let factor = libm::powf(1.05, (step / 2 * (1 - step % 2 * 2)) as f32);
            [size[X] * factor, self.area / (size[X] * factor)]
        });
        let listed = self.sizes.iter().flat_map(|&it| [it, [it[Y], it[X]]]);
        [size].into_iter().chain(steps).chain(listed)
    }
}
