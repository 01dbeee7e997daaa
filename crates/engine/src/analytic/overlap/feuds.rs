//! Extra weights for two blocks that keep overlapping, as in guided local search.
//!
//! Between fixed things, a row of hard blocks may be too long by a hair. Its overlap then has next to
//! no area, and yet no later stage can remove it. So such a pair pays by the depth of its overlap,
//! at a weight that grows until one of the two goes elsewhere, and then fades.

use crate::analytic::cells::Cells;
use crate::analytic::model::Model;
use crate::analytic::spot::{Spot, greater, lesser};
use crate::circuit::{X, Y};

/// A feud's first weight and its greatest, in median degrees.
const FIRST: f32 = 0.05;
const MOST: f32 = 5e4;
/// The factors on a weight in each survey: for all, and again for those that still overlap.
const FALL: f32 = 0.97;
const RISE: f32 = 1.3;
/// Overlap up to this share of the padding is no cause for a feud.
const BORNE: f32 = 0.7;

pub(super) struct Feuds {
    /// Each body with its halo and its padding.
    pub(super) grown: Vec<Spot>,
    /// For each body, the others that it is at odds with, and the weights.
    rivals: Vec<Vec<(usize, f32)>>,
    /// The bodies from this one on are keep-outs, which halos may cover.
    blocks: usize,
}

impl Feuds {
    pub(super) fn new(model: &Model<'_>, spots: &[Spot]) -> Self {
        Self {
            grown: model.all_padded(spots),
            rivals: vec![Vec::new(); model.limits.len()],
            blocks: model.keep_outs().start,
        }
    }

    /// What `block` pays to all its rivals but `except`, at `spots`: without its halo and with it.
    #[inline(always)]
    pub(super) fn cost(&self, block: usize, spots: [&Spot; 2], except: [usize; 2]) -> f32 {
        let mut sum = 0.0;
        for &(other, weight) in &self.rivals[block] {
            let depth = depth(spots[usize::from(other < self.blocks)], &self.grown[other]);
            if depth > 0.0 && !except.contains(&other) {
                sum += weight * depth.sqrt();
            }
        }
        sum
    }

    /// What two bodies pay for each other at `spots`.
    #[inline(always)]
    pub(super) fn between(&self, [a, b]: [usize; 2], spots: [Spot; 2]) -> f32 {
        let weight = self.rivals[a].iter().find(|it| it.0 == b).map_or(0.0, |it| it.1);
        weight * greater(depth(&spots[0], &spots[1]), 0.0).sqrt()
    }

    /// Raises the weight of each pair that overlaps deeper than it may, and lowers all others. A
    /// hard block may have half of `allowed[0]`, and a soft one half of `allowed[1]`.
    pub(super) fn adapt(
        &mut self,
        model: &Model<'_>,
        cells: &Cells,
        spots: &[Spot],
        allowed: [f32; 2],
    ) {
        let first = FIRST * model.degree;
        for rivals in &mut self.rivals {
            rivals.retain_mut(|(_, weight)| {
                *weight *= FALL;
                *weight > 0.5 * first
            });
        }
        let share = |body: usize| {
            0.5 * (allowed[usize::from(model.bodies[body].is_soft())]
                + BORNE * model.limits[body].padding)
        };
        for [a, b] in cells.pairs(&self.grown).into_iter().map(|pair| pair.map(|it| it as usize)) {
            let own = if b < self.blocks { &self.grown[a] } else { &spots[a] };
            let is_deep = depth(own, &self.grown[b]) > share(a) + share(b);
            if !is_deep || (model.is_fixed(a) && model.is_fixed(b)) {
                continue;
            }
            for (own, other) in [(a, b), (b, a)] {
                match self.rivals[own].iter_mut().find(|it| it.0 == other) {
                    Some((_, weight)) => *weight = (*weight * RISE).min(MOST * model.degree),
                    None => self.rivals[own].push((other, first)),
                }
            }
        }
    }
}

/// How far one of the two must move to part them, less what is only rounding.
#[inline(always)]
fn depth(a: &Spot, b: &Spot) -> f32 {
    lesser(a.depth(b, X), a.depth(b, Y)) - 2e-5
}
