//! What joins several blocks during the annealing: groups and twins.
//!
//! A group pays for its gaps, at a weight that adapts as those of overlap do. Twins always have
//! one shape, and change it together in a move of their own.

use super::moves::{self, Lots};
use super::{Annealing, FIRST_WEIGHT, LUCK_BITS, MOST_WEIGHT};
use crate::analytic::groups::Spanning;
use crate::analytic::model::Model;
use crate::analytic::spot::Spot;
use crate::circuit::AXES;
use crate::random::Rng;

/// Two blocks of a group aim to share so much of a side, which leaves later stages some play.
const STRETCH: f32 = 0.12;
/// The mean gap in a group aims at this share of the target for overlap, but at no less than the
/// second length. Below that the weights would run away.
const GAP_SHARE: f32 = 0.3;
const LEAST_GAP: f32 = 0.004;
/// Measuring so many gaps takes as long as a move.
const GAPS_PER_MOVE: f64 = 300.0;
/// A leap looks for its host within this reach, and one time in four all over the frame.
const REACH: f32 = 3.0;

pub(super) struct Groups<'a> {
    members: &'a [Vec<usize>],
    /// For each block, the groups that it is in.
    of: Vec<Vec<usize>>,
    /// For each group: the length of its gaps, and what a unit of that weighs.
    gaps: Vec<f32>,
    weights: Vec<f32>,
    spanning: Spanning,
}

impl<'a> Groups<'a> {
    pub(super) fn new(model: &'a Model<'a>, spots: &[Spot]) -> Self {
        let (members, mut spanning) = (&model.groups[..], Spanning::default());
        let mut of = vec![Vec::new(); model.limits.len()];
        for (group, blocks) in members.iter().enumerate() {
            blocks.iter().for_each(|&block| of[block].push(group));
        }
        let gaps = members.iter().map(|it| spanning.span(it, spots, STRETCH, drop)).collect();
        Self {
            members,
            of,
            gaps,
            weights: vec![FIRST_WEIGHT * model.degree; members.len()],
            spanning,
        }
    }

    /// The groups of either block, each once.
    #[inline(always)]
    fn around(of: &[Vec<usize>], [a, b]: [usize; 2]) -> impl Iterator<Item = usize> {
        of[a].iter().chain(of[b].iter().filter(move |it| !of[a].contains(it))).copied()
    }

    /// Whether the groups of `blocks` would cost less than `allowed` more, with the blocks at `next`.
    /// If so, they are taken to be there. `spots` are where all blocks are now.
    #[inline(always)]
    pub(super) fn accept(
        &mut self,
        spots: &mut [Spot],
        blocks: [usize; 2],
        next: [Spot; 2],
        allowed: f32,
    ) -> bool {
        if self.of[blocks[0]].is_empty() && self.of[blocks[1]].is_empty() {
            return allowed > 0.0;
        }
        self.pull(spots, blocks, next, allowed)
    }

    #[inline(never)]
    fn pull(
        &mut self,
        spots: &mut [Spot],
        blocks: [usize; 2],
        next: [Spot; 2],
        allowed: f32,
    ) -> bool {
        let (groups, mut left) = (|| Self::around(&self.of, blocks), allowed + self.cost(blocks));
        if left <= 0.0 {
            return false;
        }
        let old = blocks.map(|block| spots[block]);
        (spots[blocks[0]], spots[blocks[1]]) = (next[0], next[1]);
        let mut last = (usize::MAX, 0.0);
        for group in groups() {
            last = (group, self.spanning.span(&self.members[group], spots, STRETCH, drop));
            left -= self.weights[group] * last.1;
        }
        for group in groups().filter(|_| left > 0.0) {
            self.gaps[group] = match group == last.0 {
                true => last.1,
                false => self.spanning.span(&self.members[group], spots, STRETCH, drop),
            };
        }
        (spots[blocks[0]], spots[blocks[1]]) = (old[0], old[1]);
        left > 0.0
    }

    /// The most that a move of `blocks` can gain.
    pub(super) fn cost(&self, blocks: [usize; 2]) -> f32 {
        Self::around(&self.of, blocks).map(|it| self.weights[it] * self.gaps[it]).sum()
    }

    /// Measures the groups of `blocks` again, and gives what all groups cost.
    fn survey(&mut self, blocks: &[usize], spots: &[Spot]) -> f32 {
        for &group in blocks.iter().flat_map(|&block| &self.of[block]) {
            self.gaps[group] = self.spanning.span(&self.members[group], spots, STRETCH, drop);
        }
        self.gaps.iter().zip(&self.weights).map(|(gap, weight)| gap * weight).sum()
    }

    /// The work done since the last call, in moves.
    pub(super) fn take_moves(&mut self) -> f64 {
        std::mem::take(&mut self.spanning.gaps) as f64 / GAPS_PER_MOVE
    }

    /// Moves each weight so that the mean gap follows `target`, but not below `floor`.
    pub(super) fn adapt(&mut self, target: f32, rate: f32, [floor, degree]: [f32; 2]) {
        let target = (GAP_SHARE * target).max(LEAST_GAP);
        for ((weight, gap), members) in self.weights.iter_mut().zip(&self.gaps).zip(self.members) {
            let excess = gap / (target * (members.len() - 1) as f32) - 1.0;
            *weight = (*weight * (1.0 + rate * excess.min(3.0)))
                .min(MOST_WEIGHT * degree)
                .max(floor * degree);
        }
    }
}

impl Annealing<'_> {
    /// `block` flush against another: one of its group, or else one that lies somewhere nearby.
    pub(super) fn leap(&self, block: usize, rng: &mut Rng) -> Spot {
        let (model, own, mut lots) = (self.model, self.spots[block], Lots::new(rng));
        let mates = self.groups.of[block].first().map(|&group| &model.groups[group]);
        let reach = if lots.bits(2) == 0 { model.side() } else { REACH };
        let point = own.centre.map(|at| at + reach * lots.signed());
        let host = match mates.filter(|_| lots.bits(1) == 0) {
            Some(mates) => Some(mates[rng.below(mates.len())]),
            None => self.cells.block_near(point, lots.bits(8) as u8),
        };
        let width = model.bodies[block].area.sqrt() * (1.1 + 0.6 * lots.signed());
        let keeps_shape = model.limits[block].is_twin || lots.bits(1) == 0;
        let mut next = if keeps_shape { own } else { model.bodies[block].with_width(own, width) };
        let Some(host) = host.map(|it| self.feuds.grown[it]) else {
            return Spot { centre: point, ..next };
        };
        let (axis, grown) = (lots.bits(1), model.limits[block].padded(next));
        let aside = if lots.bits(1) == 0 {
            lots.sign() * (host.size[1 - axis] - grown.size[1 - axis])
        } else {
            lots.signed() * (host.size[1 - axis] + grown.size[1 - axis])
        };
        next.centre[axis] += host.centre[axis] - grown.centre[axis]
            + 0.5 * lots.sign() * (host.size[axis] + grown.size[axis]);
        next.centre[1 - axis] += host.centre[1 - axis] - grown.centre[1 - axis] + 0.5 * aside;
        next
    }

    /// Tries another shape for all blocks of `set` at once.
    pub(super) fn reshape_twins(&mut self, set: &[usize], temperature: f32, rng: &mut Rng) {
        let (model, first, mut lots) = (self.model, set[rng.below(set.len())], Lots::new(rng));
        let luck = temperature * self.luck[lots.bits(LUCK_BITS)];
        let (body, old) = (&model.bodies[first], self.spots[first]);
        let size = moves::single(model, body, old, self.strides[first], &mut lots).0.size;
        let form = |&block: &usize| {
            let old = self.spots[block];
            let mut next = model.with_size(block, old, size)?;
            for axis in AXES {
                next.centre[axis] +=
                    0.5 * (rng.below(3) as f32 - 1.0) * (size[axis] - old.size[axis]);
            }
            Some((block, model.confine(block, next)))
        };
        let forms = (size != old.size).then(|| set.iter().map(form).collect::<Option<Vec<_>>>());
        let Some(mut forms) = forms.flatten() else { return };
        let mut change = -self.groups.survey(&[], &self.spots);
        for (block, spot) in &mut forms {
            let (old, own) = (self.spots[*block], (*block, self.weights[*block]));
            self.spans.visit(*block);
            change += self.spans.change(spot) + self.room::<true>(own, spot, [*block; 2])
                - self.room::<true>(own, &old, [*block; 2]);
            self.put::<true>(*block, std::mem::replace(spot, old));
        }
        if change + self.groups.survey(set, &self.spots) >= luck {
            forms.into_iter().for_each(|(block, old)| self.put::<true>(block, old));
            self.groups.survey(set, &self.spots);
        }
    }
}
