//! Spreading the whitespace among hard blocks, where there is no time to pack them tightly.
//!
//! Wires pull all blocks into one dense heap. Hard blocks of many sizes fit such a heap only after
//! thousands of visits each, and otherwise jam even in a roomy outline. So in a shorter run they
//! swell a little while they may overlap, and get their true sizes back before they settle.

use super::effort::moves_in;
use super::model::{Body, Model};
use super::spot::Spot;
use crate::circuit::{Shape, X, Y};
use crate::search::Job;

/// The most that a side grows, in units of the model, and the most whitespace that this may take.
pub(super) const MOST_GROWTH: f32 = 0.1;
pub(super) const MOST_WHITESPACE: f32 = 1.1;
/// Blocks do not swell with the first number of visits to each, and fully with the second.
const SWEEPS: [f64; 2] = [2500.0, 1000.0];
/// Soft blocks give way, so the swelling fades as their share goes from the first to the second.
const SOFT_SHARES: [f64; 2] = [0.7, 0.5];
/// Blocks of one size tile without gaps. Their sides must vary by this share to swell fully.
const VARIATIONS: [f64; 2] = [0.0, 0.2];
/// Among very many of those, some row always has a flaw, so they swell too.
const COUNTS: [f64; 2] = [12_000.0, 40_000.0];

/// How much the hard blocks of `job` should swell, from 0 to 1.
pub(super) fn swelling(job: &Job<'_>) -> f32 {
    let blocks = &job.problem.instance().circuit().blocks;
    let hard = blocks.iter().filter(|it| !matches!(it.shape, Shape::Soft { .. }));
    let sides: Vec<f64> = hard.flat_map(|it| it.shape.extreme_sizes()[0]).collect();
    let (count, sum) = (blocks.len() as f64, sides.iter().sum::<f64>());
    let mean = sum / sides.len() as f64;
    let variation = sides.iter().map(|side| (side - mean).abs()).sum::<f64>() / sum.max(1e-300);
    let moves = moves_in(job.budget);
    let ramp = |value: f64, [none, all]: [f64; 2]| ((value - none) / (all - none)).clamp(0.0, 1.0);
    let need = ramp(variation, VARIATIONS).max(0.6 * ramp(count, COUNTS));
    let soft = 1.0 - sides.len() as f64 / 2.0 / count;
    (need * ramp(moves / count, SWEEPS) * ramp(soft, SOFT_SHARES)) as f32
}

impl Model<'_> {
    /// Grows the bodies of the hard blocks. One that is smaller than a typical block grows less.
    pub(super) fn swell(&mut self) {
        let share = |body: &Body| if body.is_soft() { 0.0 } else { body.area.sqrt().min(1.0) };
        let rim = |body: &Body| share(body) * (body.sizes[0][X] + body.sizes[0][Y]);
        let [covered, rims] =
            [self.bodies.iter().map(|it| it.area).sum::<f32>(), self.bodies.iter().map(rim).sum()];
        let spare = MOST_WHITESPACE * (self.frame[X] * self.frame[Y] - covered);
        let growth = self.swelling * (spare / (rims + 1e-20)).clamp(0.0, MOST_GROWTH);
        for body in self.bodies.iter_mut().filter(|body| !body.is_soft()) {
            let own = growth * share(body);
            body.area += own * (body.sizes[0][X] + body.sizes[0][Y] + own);
            body.sizes.iter_mut().for_each(|size| *size = size.map(|side| side + own));
        }
    }

    /// Gives swollen blocks their true sizes.
    pub(super) fn shrink(&self, spots: &mut [Spot]) {
        if self.swelling > 0.0 && !self.is_constrained() {
            for (block, spot) in spots.iter_mut().enumerate() {
                *spot = self.spot(&self.placement(block, *spot));
            }
        }
    }
}
