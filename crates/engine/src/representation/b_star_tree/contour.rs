//! The contour that the blocks of a B*-tree drop onto, as a linked list of level segments. A block
//! replaces the segments that it covers, so each segment is passed over only once.

#[derive(Debug, Clone, Copy)]
struct Segment {
    end: i32,
    top: i32,
    next: u32,
}

/// The ground, which reaches past every block.
const GROUND: Segment = Segment { end: i32::MAX, top: 0, next: 0 };

/// A contour as a list of segments from left to right. Dropping n blocks takes O(n) in all.
#[derive(Debug, Clone)]
pub(super) struct Contour(Vec<Segment>);

impl Contour {
    /// The segment at the left wall.
    pub(super) const FIRST: usize = 0;

    /// A contour for blocks numbered below `count`.
    pub(super) fn new(count: usize) -> Self {
        Self(vec![GROUND; count + 1])
    }

    /// Back to the bare ground.
    #[inline]
    pub(super) fn clear(&mut self) {
        self.0[Self::FIRST] = GROUND;
    }

    /// The segment that starts at the right side of the block dropped as `number`.
    #[inline]
    pub(super) fn after(number: usize) -> usize {
        number + 1
    }

    /// Drops a block whose left side is where `segment` starts and whose right side is at `end`,
    /// and returns where its bottom lands. `segment` is then the block's top.
    #[inline]
    pub(super) fn drop(&mut self, number: usize, segment: usize, end: i32, height: i32) -> i32 {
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
