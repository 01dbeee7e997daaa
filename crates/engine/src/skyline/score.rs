//! How promising a partial packing is, in units of wasted area.
//!
//! A packing without waste ends level with the ceiling, so every step in the contour is a debt:
//! some later block has to match it, or waste has to fill it. The score is the waste so far, plus
//! a price on each step, less the prices of the blocks that are placed.

use crate::circuit::{X, Y};
use crate::grid::contour::area;
use crate::grid::{GridPoint, GridSize};

#[derive(Debug, Clone, Copy)]
pub(super) struct Steps {
    /// The price of a step of any real height.
    pub full: f32,
    /// The price per unit of height of a step so low that it is cheaper to fill.
    pub slope: f32,
}

impl Steps {
    #[inline]
    pub(super) fn price(self, height: i32) -> f32 {
        let filled = height.abs() as f32 * self.slope;
        if filled < self.full { filled } else { self.full }
    }
}

/// What is read off a whole contour.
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

/// What raising a contour by a rectangle at `x` adds to its hash, however the contour is divided.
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
