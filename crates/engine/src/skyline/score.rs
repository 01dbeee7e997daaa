//! Scores a partial packing, in units of wasted area. A lower score is more promising.
//!
//! The score is the waste so far, plus a price for each step in the contour, minus the prices of
//! the placed blocks. Steps have a price because a packing without waste ends level: a later block
//! must match each step, or waste must fill it. Large blocks have high prices so that they are
//! placed early, which leaves the small ones for the last gaps.

use crate::circuit::{X, Y};
use crate::grid::contour::area;
use crate::grid::{GridPoint, GridSize};

#[derive(Debug, Clone, Copy)]
pub(super) struct Steps {
    /// The price of a step, unless it is very low.
    pub full: f32,
    /// A very low step costs only the waste that would fill it, which is this much for each unit of
    /// height.
    pub slope: f32,
}

impl Steps {
    #[inline]
    pub(super) fn price(self, height: i32) -> f32 {
        let filled = height.abs() as f32 * self.slope;
        if filled < self.full { filled } else { self.full }
    }
}

/// The totals over a contour: the price of its steps, its unusable area and its hash.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Survey {
    pub steps: f32,
    /// The area under the ceiling that is too low for any block.
    pub doomed: i64,
    pub hash: u64,
}

impl Survey {
    #[inline]
    pub(super) fn of(points: &[GridPoint], steps: Steps, least_height: i32) -> Self {
        let mut survey = Self::default();
        for pair in points.windows(2) {
            let ([x, y], [end, next]) = (pair[0], pair[1]);
            survey.steps += steps.price(next - y);
            survey.hash = survey.hash.wrapping_add(hash_of(x, [end - x, y]));
            let headroom = points[0][Y] - y;
            if headroom < least_height {
                survey.doomed += area([end - x, headroom]);
            }
        }
        survey
    }
}

/// The change in a contour's hash when a rectangle at `x` raises it. The hash is linear, so it does
/// not depend on which rectangles built the contour.
#[inline]
pub(super) fn hash_of(x: i32, size: GridSize) -> u64 {
    let ends = scramble((x + size[X]) as u64).wrapping_sub(scramble(x as u64));
    ends.wrapping_mul(size[Y] as u64)
}

/// What placing `block` adds to the hash of a packing.
#[inline]
pub(super) fn hash_of_block(block: u32) -> u64 {
    scramble(!u64::from(block))
}

#[inline]
fn scramble(value: u64) -> u64 {
    let spread = value.wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (spread ^ spread >> 32).wrapping_mul(0xbf58_476d_1ce4_e5b9)
}
