//! The input of a representation's packing: each block's present size on the integer grid. The
//! annealer owns it, and changes it when it turns or reshapes a block.

use super::{GridPoint, GridSize};
use crate::circuit::{Orientation, Polygon};
use crate::grid::Vectors;

/// Each block's present footprint, in whole units of the search grid. Every length is at least 1,
/// and the longest lengths of all blocks add up to at most 2^30, so no coordinate overflows.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Blocks {
    pub(crate) sizes: Vec<GridSize>,
    pub(crate) orientations: Vec<Orientation>,
    /// Empty where every block has only its present footprint.
    pub(crate) footprints: Vec<Vec<GridSize>>,
    /// Empty where no block is a polygon.
    pub(crate) polygons: Vec<Vec<GridPoint>>,
    /// The polygons at full precision; as long as `polygons`.
    pub(crate) outlines: Vec<Option<Polygon>>,
    /// Whether lengths were rounded up to reach the grid.
    pub(crate) rounded: bool,
    /// The vector instructions that packing may use.
    pub(crate) vectors: Vectors,
}

impl Blocks {
    /// Rectangles that keep these sizes, for packing outside the annealer. The caller sees to it
    /// that they are within the limits above.
    pub fn new(sizes: Vec<GridSize>) -> Self {
        let orientations = vec![Orientation::N; sizes.len()];
        Self { sizes, orientations, ..Self::default() }
    }

    /// The number of blocks.
    #[inline]
    pub fn len(&self) -> usize {
        self.sizes.len()
    }

    /// Whether there are no blocks.
    pub fn is_empty(&self) -> bool {
        self.sizes.is_empty()
    }

    /// The bounding box of each block as it lies now.
    #[inline]
    pub fn sizes(&self) -> &[GridSize] {
        &self.sizes
    }

    /// The footprints that `block` may take, turned ones included, by rising width. For a
    /// representation that chooses footprints; they stay the same throughout a run. Any other
    /// representation is offered the present footprint alone.
    ///
    /// # Panics
    /// If there is no such block.
    #[inline]
    pub fn footprints(&self, block: usize) -> &[GridSize] {
        self.footprints.get(block).map_or(std::slice::from_ref(&self.sizes[block]), Vec::as_slice)
    }

    /// The true outline of `block`, with the corners of [`Blocks::polygon`], if it is a polygon.
    pub(crate) fn outline(&self, block: usize) -> Option<&Polygon> {
        self.outlines.get(block)?.as_ref()
    }

    /// The corners of `block` in orientation N, if it is a polygon.
    pub(crate) fn polygon(&self, block: usize) -> Option<&[GridPoint]> {
        self.polygons.get(block).map(Vec::as_slice).filter(|corners| !corners.is_empty())
    }
}
