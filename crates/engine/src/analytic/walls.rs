//! The sides of the frame and the limits of each block, as they push back on settling blocks.
//!
//! Without an outline, the right and the top side are bodies too. The price of area presses them
//! in and the blocks press them out, so a jam makes the chip grow, and loose blocks let it shrink.

use super::load::{Load, MOMENTUM};
use super::model::Model;
use super::spot::{Spot, both};
use crate::circuit::AXES;
use crate::cost::Problem;

pub(super) struct Walls {
    pub(super) frame: [f32; 2],
    /// How far in and out each of the two may go.
    ranges: [[f32; 2]; 2],
    /// The force that presses each in, and how far it went in the last step.
    prices: [f32; 2],
    speeds: [f32; 2],
}

impl Walls {
    pub(super) fn fixed(frame: [f32; 2]) -> Self {
        Self { frame, ranges: frame.map(|side| [side; 2]), prices: [0.0; 2], speeds: [0.0; 2] }
    }

    pub(super) fn new(problem: &Problem, model: &Model<'_>, spots: &[Spot]) -> Self {
        let (instance, frame) = (problem.instance(), model.frame);
        if !model.is_constrained()
            || instance.outline().is_some()
            || instance.max_aspect().is_some()
        {
            return Self::fixed(frame);
        }
        let range = |axis: usize| {
            let (mut least, mut is_fixed) = (0f32, false);
            for (rules, spot) in model.rules[0].blocks.iter().zip(spots) {
                let reach = (rules.ends[axis][0][0] / model.unit) as f32 + spot.size[axis];
                least = least.max(reach);
                is_fixed |=
                    rules.is_pre_placed && rules.touches[axis][1] && reach > 0.9999 * frame[axis];
            }
            if is_fixed { [frame[axis]; 2] } else { [least, f32::MAX] }
        };
        // One per cent of area is worth as much as one per cent of wire, times their weights.
        let weights = problem.weights();
        let wires = (model.wirelength(spots) as f32).max(model.degree * spots.len() as f32 * 0.1);
        let worth = wires * (weights.geometry / weights.wirelength) as f32;
        Self { ranges: both(range), prices: frame.map(|side| worth / side), ..Self::fixed(frame) }
    }

    /// Passes the load of each block that is held on to its shape, and to the side that holds it.
    /// The sides then take a step of at most `limit`, under this `share` of their price.
    pub(super) fn bear(
        &mut self,
        model: &Model<'_>,
        spots: &[Spot],
        loads: &mut [Load],
        share: f32,
        limit: f32,
    ) {
        for axis in AXES {
            let (mut slope, mut curvature) = (share * self.prices[axis], self.prices[axis] / limit);
            for ((spot, load), own) in spots.iter().zip(&mut *loads).zip(&model.limits) {
                let end = own.held_end(spot, axis, load.slope[axis], self.frame);
                let Some(end) = end.filter(|_| !own.is_fixed) else { continue };
                // The held end does not move, so the centre moves with the length.
                let squeeze = [0.5, -0.5][end] * load.slope[axis] * spot.size[axis];
                load.slope[2] += [squeeze, -squeeze][axis];
                if end == 1 && spot.high(axis) > self.frame[axis] - 1e-4 {
                    (slope, curvature) =
                        (slope + load.slope[axis], curvature + load.curvature[axis]);
                }
            }
            let step =
                (MOMENTUM * self.speeds[axis] - slope / (curvature + 1e-20)).clamp(-limit, limit);
            let next =
                (self.frame[axis] + step).min(self.ranges[axis][1]).max(self.ranges[axis][0]);
            self.speeds[axis] = next - std::mem::replace(&mut self.frame[axis], next);
        }
    }
}
