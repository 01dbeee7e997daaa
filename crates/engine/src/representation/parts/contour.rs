//! What the tree representations share: the skyline that blocks drop onto, and the tree of a
//! placement.

use std::collections::BTreeMap;

use crate::circuit::{X, Y};
use crate::representation::{GridPoint, GridSize};

#[derive(Debug, Clone, Copy)]
struct Segment {
    end: i32,
    top: i32,
    next: u32,
}

/// The ground, which reaches past every block.
const GROUND: Segment = Segment { end: i32::MAX, top: 0, next: 0 };

/// A skyline as a list of segments from left to right. Dropping n blocks takes O(n) in all.
#[derive(Debug, Clone)]
pub(crate) struct Contour(Vec<Segment>);

impl Contour {
    /// The segment at the left wall.
    pub(crate) const FIRST: usize = 0;

    /// A skyline for blocks numbered below `count`.
    pub(crate) fn new(count: usize) -> Self {
        Self(vec![GROUND; count + 1])
    }

    /// Back to the bare ground.
    #[inline]
    pub(crate) fn clear(&mut self) {
        self.0[Self::FIRST] = GROUND;
    }

    /// The segment that starts at the right side of the block dropped as `number`.
    #[inline]
    pub(crate) fn after(number: usize) -> usize {
        number + 1
    }

    /// Drops a block whose left side is where `segment` starts and whose right side is at `end`,
    /// and returns where its bottom lands. `segment` is then the block's top.
    #[inline]
    pub(crate) fn drop(&mut self, number: usize, segment: usize, end: i32, height: i32) -> i32 {
        let mut under = self.0[segment];
        let mut bottom = under.top;
        while under.end < end {
            under = self.0[under.next as usize];
            bottom = bottom.max(under.top);
        }
        if under.end == end {
            under = self.0[under.next as usize];
        }
        self.0[Self::after(number)] = under;
        self.0[segment] = Segment { end, top: bottom + height, next: Self::after(number) as u32 };
        bottom
    }
}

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
