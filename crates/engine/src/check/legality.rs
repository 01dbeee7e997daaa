//! The faults that make a floorplan illegal, and the tests that find them.
//!
//! Lengths may be off by a tolerance, because programs round what they write. Two rules keep that
//! from hiding a real fault: a block is never allowed more than a hundredth of its own side, and a
//! block is refused where floating-point numbers lie further apart than it is allowed.

use super::constraints::{Breach, breaches};
use super::{DEFAULT_TOLERANCE, MOST_OF_A_SIDE, Metrics, Verdict};
use crate::circuit::{
    AXES, Block, Floorplan, Instance, Orientation, Placement, Point, Readable, Rect, Shape, Size,
    X, Y,
};

/// One way in which a floorplan is illegal.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Fault {
    /// The floorplan is for another circuit.
    #[error("{placed} blocks are placed, but the circuit has {expected}")]
    Count {
        /// The number of placements.
        placed: usize,
        /// The number of blocks.
        expected: usize,
    },
    /// A block's position or size is not a finite number.
    #[error("{0} has no finite position and size")]
    NotFinite(String),
    /// A block's coordinates are so large that adding its size to them loses too many digits.
    #[error("{0} lies at ({x}, {y}), so far from the origin that rounding could hide an overlap", x = Readable(.1[X]), y = Readable(.1[Y]))]
    TooFar(String, Point),
    /// A block has a size that its shape does not allow.
    #[error("{0} measures {size} in orientation {2}, which its shape does not allow", size = Readable(*.1))]
    Shape(String, Size, Orientation),
    /// A block is turned or mirrored though it may not be.
    #[error("{0} may not take orientation {1}")]
    Turned(String, Orientation),
    /// Two blocks overlap.
    #[error("{0} overlaps {1}")]
    Overlap(String, String),
    /// A block has a negative coordinate.
    #[error("{0} lies left of or below the origin")]
    BelowOrigin(String),
    /// The blocks reach past the fixed outline.
    #[error("the blocks reach {}, outside the outline of {}", Readable(*.reach), Readable(*.outline))]
    Outline {
        /// The upper right corner of the blocks' bounding box.
        reach: Size,
        /// The outline.
        outline: Size,
    },
    /// The chip is too long for its width.
    #[error("the chip is {}, beyond the aspect limit of {}", Readable(*.chip), Readable(*.limit))]
    Aspect {
        /// The chip's width and height.
        chip: Size,
        /// The limit on the longer side over the shorter.
        limit: f64,
    },
    /// A block breaks one of the circuit's constraints.
    #[error(transparent)]
    Constraint(Breach),
}

impl Fault {
    /// Whether the blocks are sound and only the chip is wrong: too large or too long.
    pub fn is_misfit(&self) -> bool {
        matches!(self, Self::Outline { .. } | Self::Aspect { .. })
    }

    /// Which constraint is broken, by which block and by how much, if that is the fault.
    pub fn breach(&self) -> Option<&Breach> {
        match self {
            Self::Constraint(breach) => Some(breach),
            _ => None,
        }
    }
}

pub(super) fn faults(
    instance: &Instance,
    floorplan: &Floorplan,
    metrics: &Metrics,
    tolerance: f64,
) -> Vec<Fault> {
    let blocks = &instance.circuit().blocks;
    let scale = instance.circuit().block_area().sqrt();
    let slack = tolerance * scale;
    let (mut faults, mut is_outside, mut is_finite) = (Vec::new(), false, true);
    let is_pre_placed = instance.circuit().pre_placed();
    let mut pieces = Vec::with_capacity(blocks.len());
    for (index, (block, placed)) in blocks.iter().zip(&floorplan.blocks).enumerate() {
        let name = || block.name.clone();
        if !placed.corner.iter().chain(&placed.size).all(|value| value.is_finite()) {
            faults.push(Fault::NotFinite(name()));
            is_finite = false;
            continue;
        }
        if !has_legal_size(block, placed, tolerance) {
            faults.push(Fault::Shape(name(), placed.size, placed.orientation));
        } else if is_too_far(placed, scale, tolerance) {
            faults.push(Fault::TooFar(name(), placed.corner));
        }
        let may_take = (instance.conventions().rotation || placed.orientation == Orientation::N)
            && (block.turnable || !placed.orientation.is_turned());
        if !may_take && !is_pre_placed[index] {
            faults.push(Fault::Turned(name(), placed.orientation));
        }
        let allowed = placed.size.map(|side| slack.min(MOST_OF_A_SIDE * side.abs()));
        if AXES.iter().any(|&axis| placed.corner[axis] < -allowed[axis]) {
            faults.push(Fault::BelowOrigin(name()));
        }
        is_outside |= instance.outline().is_some_and(|outline| {
            AXES.iter().any(|&axis| placed.bounds().high[axis] > outline[axis] + allowed[axis])
        });
        pieces.extend(placed.rectangles(&block.shape).into_iter().map(|piece| (piece, index)));
    }
    for (a, b) in overlapping_pairs(pieces, slack) {
        faults.push(Fault::Overlap(blocks[a].name.clone(), blocks[b].name.clone()));
    }
    if is_outside && let (Some(outline), Some(bounds)) = (instance.outline(), floorplan.bounds()) {
        faults.push(Fault::Outline { reach: bounds.high, outline });
    }
    let chip = [metrics.width, metrics.height];
    if let Some(limit) = instance.max_aspect()
        && chip[X].max(chip[Y]) > limit * chip[X].min(chip[Y]) + slack
    {
        faults.push(Fault::Aspect { chip, limit });
    }
    if is_finite && !instance.circuit().constraints.is_empty() {
        faults.extend(breaches(instance, floorplan, slack).into_iter().map(Fault::Constraint));
    }
    faults.truncate(Verdict::MAX_FAULTS);
    faults
}

/// Whether the step between floating-point numbers at the block's corner is more than the error
/// that the block is allowed. `scale` is the root of the block area.
fn is_too_far(placed: &Placement, scale: f64, tolerance: f64) -> bool {
    // No arithmetic is exact enough for a tolerance of zero.
    let tolerance = tolerance.max(DEFAULT_TOLERANCE);
    AXES.iter().any(|&axis| {
        let (distance, side) = (placed.corner[axis].abs(), placed.size[axis]);
        distance.next_up() - distance > (tolerance * scale.max(side)).min(MOST_OF_A_SIDE * side)
    })
}

fn has_legal_size(block: &Block, placed: &Placement, tolerance: f64) -> bool {
    let [width, height] = placed.orientation.footprint(placed.size);
    if let Shape::Soft { area, aspect } = block.shape {
        // Area and aspect each carry the rounding of two printed lengths.
        let give = 10.0 * tolerance + 8.0 * f64::EPSILON;
        let allowed = aspect.min * (1.0 - give)..=aspect.max * (1.0 + give);
        return width > 0.0
            && (width * height / area - 1.0).abs() <= give
            && allowed.contains(&(width / height));
    }
    block.shape.extreme_sizes().iter().any(|size| {
        let allowed =
            |side: f64| (tolerance * (size[X] + size[Y])).min(tolerance.max(MOST_OF_A_SIDE) * side);
        (width - size[X]).abs() <= allowed(size[X]) && (height - size[Y]).abs() <= allowed(size[Y])
    })
}

/// Pairs of blocks whose pieces overlap by more than `slack`, or by more than a hundredth of the
/// thinner piece.
fn overlapping_pairs(mut pieces: Vec<(Rect, usize)>, slack: f64) -> Vec<(usize, usize)> {
    // Sweep along the longer side, or a tall stack would take quadratic time.
    let reach = |axis: usize| pieces.iter().map(|(piece, _)| piece.high[axis]).fold(0.0, f64::max);
    let along = if reach(X) >= reach(Y) { X } else { Y };
    pieces.sort_by(|a, b| a.0.low[along].total_cmp(&b.0.low[along]));
    let mut pairs = Vec::new();
    for (index, &(a, first)) in pieces.iter().enumerate() {
        let ahead = pieces[index + 1..].iter().take_while(|(b, _)| b.low[along] < a.high[along]);
        for &(b, second) in ahead {
            let [dx, dy] = a.shared(b);
            if first == second || dx.min(dy) <= 0.0 {
                continue;
            }
            let thinnest = a.size().into_iter().chain(b.size()).fold(f64::INFINITY, f64::min);
            let pair = (first.min(second), first.max(second));
            if dx.min(dy) > slack.min(MOST_OF_A_SIDE * thinnest) && !pairs.contains(&pair) {
                pairs.push(pair);
                if pairs.len() == Verdict::MAX_FAULTS {
                    return pairs;
                }
            }
        }
    }
    pairs
}
