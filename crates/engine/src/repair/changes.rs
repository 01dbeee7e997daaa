//! How a floorplan differs from the one that it was made from.

use super::forms::has_size;
use super::layout::distance;
use crate::circuit::Floorplan;

/// What became of the blocks of a given floorplan. A distance is that between a block's two lower
/// left corners, along x plus along y.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[non_exhaustive]
pub struct Changes {
    /// The blocks whose corner has moved.
    pub moved: usize,
    /// The blocks whose size or orientation has changed.
    pub reshaped: usize,
    /// The blocks that were missing.
    pub added: usize,
    /// The sum of the distances.
    pub total_distance: f64,
    /// The greatest distance.
    pub greatest_distance: f64,
    /// The block that went that far, if any moved.
    pub furthest: Option<usize>,
}

impl Changes {
    /// The changes from `given` to `result`, which are floorplans of one circuit.
    pub fn new(given: &Floorplan, result: &Floorplan) -> Self {
        let mut changes = Self::default();
        for (block, (old, new)) in given.blocks.iter().zip(&result.blocks).enumerate() {
            if old.is_missing() {
                changes.added += 1;
                continue;
            }
            let (moved, is_resized) =
                (distance(old.corner, new.corner), has_size(old) && old.size != new.size);
            changes.moved += usize::from(moved > 0.0);
            changes.reshaped += usize::from(is_resized || old.orientation != new.orientation);
            changes.total_distance += moved;
            if moved > changes.greatest_distance {
                (changes.greatest_distance, changes.furthest) = (moved, Some(block));
            }
        }
        changes
    }
}
