//! Constraint graphs for rectilinear blocks: the *grouped graphs* of Wu and Dai (2000).
//!
//! A polygon is cut into rectangles, its *units*, but has only one vertex. An edge between two
//! units becomes a weighted edge between their blocks. A block in a notch is then both before and
//! after the polygon, so the graph can have cycles, and its longest paths need the method of
//! Bellman and Ford.

use std::ops::Add;

use crate::circuit::Size;

/// Requires `head` to start at least `weight` after `tail` starts. The weight may be negative.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Separation<L> {
    pub(crate) tail: u32,
    pub(crate) head: u32,
    pub(crate) weight: L,
}

/// Raises `starts` until every separation holds to within `tolerance`, by the method of Bellman and
/// Ford. Returns false if they have not settled after `sweeps` sweeps, which means that a cycle is
/// positive.
pub(crate) fn settle<L: Copy + PartialOrd + Add<Output = L>>(
    separations: impl Iterator<Item = Separation<L>> + Clone,
    sweeps: usize,
    tolerance: L,
    starts: &mut [L],
) -> bool {
    (0..=sweeps).any(|_| {
        let mut settled = true;
        for Separation { tail, head, weight } in separations.clone() {
            let (least, start) = (starts[tail as usize] + weight, starts[head as usize]);
            settled &= least <= start + tolerance;
            starts[head as usize] = if least > start { least } else { start };
        }
        settled
    })
}

/// An edge between units of two blocks. The units' sides are given as shares of their block's
/// bounding box, so that it holds for any sizes in any unit of length.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct GroupedEdge {
    pub(crate) tail: u32,
    pub(crate) head: u32,
    /// Where the tail's unit ends; 1 for a rectangle.
    pub(crate) end: f64,
    /// Where the head's unit starts; 0 for a rectangle.
    pub(crate) start: f64,
}

impl GroupedEdge {
    /// What the edge asks of blocks of the given `length` along its axis.
    #[inline]
    pub(crate) fn separation(&self, length: impl Fn(usize) -> f64) -> Separation<f64> {
        let weight =
            self.end * length(self.tail as usize) - self.start * length(self.head as usize);
        Separation { tail: self.tail, head: self.head, weight }
    }
}

/// Both grouped graphs. They may have cycles: a block in a notch is both after and before the
/// polygon. They have a packing exactly when no cycle is positive.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Grouped {
    pub(crate) blocks: usize,
    pub(crate) polygons: usize,
    /// By axis, in a topological order of the units that they enter. A path then runs against
    /// this order only where it passes a polygon, which bounds the sweeps.
    pub(crate) edges: [Vec<GroupedEdge>; 2],
}

impl Grouped {
    /// The weight up to which a cycle counts as zero, as a share of the longest block. A block
    /// that fills a notch exactly must not be refused for a rounding error.
    pub(crate) const TOLERANCE: f64 = 1e-10;

    pub(super) fn pack(&self, sizes: &[Size], starts: &mut [Vec<f64>; 2]) -> Option<Size> {
        let mut chip = [0.0; 2];
        for (axis, starts) in starts.iter_mut().enumerate() {
            let length = |block: usize| sizes[block][axis];
            starts.clear();
            starts.resize(self.blocks, 0.0);
            let tolerance = Self::TOLERANCE * (0..self.blocks).map(length).fold(0.0, f64::max);
            let separations = self.edges[axis].iter().map(|edge| edge.separation(length));
            if !settle(separations, self.polygons + 1, tolerance, starts) {
                return None;
            }
            chip[axis] = (0..self.blocks).map(|b| starts[b] + length(b)).fold(0.0, f64::max);
        }
        Some(chip)
    }
}
