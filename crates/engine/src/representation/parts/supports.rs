//! The tree in which each block of a placement hangs from its left neighbour.

use std::collections::BTreeMap;

use crate::circuit::{X, Y};
use crate::representation::{GridPoint, GridSize};

/// The block that each block comes to rest against when all slide to the left, or none for the
/// wall. With siblings ordered by their bottoms this tree packs no block further up or right.
pub(crate) fn left_supports(corners: &[GridPoint], sizes: &[GridSize]) -> Vec<Option<usize>> {
    let mut order: Vec<usize> = (0..corners.len()).collect();
    order.sort_by_key(|&block| corners[block]);
    // From each height up to the next: how far right the blocks so far reach, and which one does.
    let mut front = BTreeMap::from([(i32::MIN, (0, None))]);
    let mut supports = vec![None; corners.len()];
    for block in order {
        let (bottom, top) = (corners[block][Y], corners[block][Y] + sizes[block][Y]);
        let at = |height: i32| front.range(..=height).next_back().map_or((0, None), |(_, &r)| r);
        let (lowest, above) = (at(bottom), at(top));
        let covered = front.extract_if(bottom..top, |_, _| true);
        let (reach, support) = covered.map(|(_, reach)| reach).fold(lowest, Ord::max);
        front.extend([(bottom, (reach + sizes[block][X], Some(block))), (top, above)]);
        supports[block] = support;
    }
    supports
}
