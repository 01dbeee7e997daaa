//! The output of a representation's packing, and the bound that lets it stop early.
//!
//! The annealer draws its acceptance threshold before it packs, so it knows how large a chip it
//! could still accept. A packer that passes that [`Bound`] need not finish.

use super::{GridPoint, GridSize};

/// Blocks placed on the search grid.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Packing {
    /// The lower left corner of each block's bounding box.
    pub corners: Vec<GridPoint>,
    /// The chip's width and height, from the origin.
    pub chip: GridSize,
    /// Each block's footprint, as an index into [`Blocks::footprints`](crate::representation::Blocks::footprints).
    /// Only a representation that chooses footprints writes it.
    pub footprints: Vec<u16>,
}

impl Packing {
    /// Room for `blocks` blocks.
    pub fn new(blocks: usize) -> Self {
        Self { corners: vec![[0; 2]; blocks], chip: [0; 2], footprints: vec![0; blocks] }
    }
}

/// How packing ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Packed {
    /// Every block is placed. The chip may still exceed the bound.
    Done,
    /// Packing stopped because the chip exceeds the bound.
    OverBound,
    /// The state has no packing for these shapes.
    Infeasible,
}

/// The largest chip that the annealer could still accept.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Bound {
    pub(crate) sides: GridSize,
    pub(crate) area: i64,
    pub(crate) perimeter: i64,
    pub(crate) outline: Option<GridSize>,
    /// Whether the cost counts the perimeter rather than the area.
    pub(crate) by_perimeter: bool,
    pub(crate) max_aspect_per_mille: Option<i64>,
}

impl Bound {
    /// No limit.
    pub const NONE: Self = Self {
        sides: [i32::MAX; 2],
        area: i64::MAX,
        perimeter: i64::MAX,
        outline: None,
        by_perimeter: false,
        max_aspect_per_mille: None,
    };

    /// Whether a chip at least this large is sure to be rejected.
    #[inline]
    pub fn is_exceeded(&self, [width, height]: GridSize) -> bool {
        let (long_width, long_height) = (i64::from(width), i64::from(height));
        (width > self.sides[0])
            | (height > self.sides[1])
            | (long_width * long_height > self.area)
            | (long_width + long_height > self.perimeter)
    }

    /// Orders the chips that one state can have, best first, for a representation that chooses
    /// footprints: by how far they break the outline or aspect limit, then by area or perimeter.
    #[inline]
    pub fn rank(&self, chip: GridSize) -> (i64, i64) {
        let [width, height] = chip.map(i64::from);
        let excess = match (self.outline, self.max_aspect_per_mille) {
            (Some([x, y]), _) => (width - i64::from(x)).max(0) + (height - i64::from(y)).max(0),
            (None, Some(limit)) => {
                (width.max(height) - width.min(height).saturating_mul(limit) / 1000).max(0)
            }
            (None, None) => 0,
        };
        (excess, if self.by_perimeter { width + height } else { width * height })
    }
}
