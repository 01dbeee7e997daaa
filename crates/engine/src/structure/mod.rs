//! Analyses a finished floorplan of rectangles: its class, its division into rooms (a *mosaic*),
//! its constraint graphs and its corner stitching. Start with a [`Layout`]. The terms are those of
//! the handbook chapter "Floorplan Representation in VLSI".
//!
//! ```
//! use floorlab_engine::circuit::Rect;
//! use floorlab_engine::structure::{Class, Layout};
//!
//! // A pinwheel around a hole.
//! let blocks = [[0, 0, 3, 2], [3, 0, 5, 3], [2, 3, 5, 5], [0, 2, 2, 5]].map(|sides| {
//!     let [left, bottom, right, top] = sides.map(f64::from);
//!     Rect { low: [left, bottom], high: [right, top] }
//! });
//! let layout = Layout::new(&blocks, 0.0)?;
//! assert_eq!(layout.class(), Class::LeftBottomCompact);
//!
//! let stitching = layout.stitching();
//! let hole = stitching.tile_at([2.5, 2.5], 0).unwrap();
//! assert_eq!(stitching.block(hole), None);
//! assert_eq!(stitching.neighbours(hole).count(), 4);
//!
//! // Give the hole a room of its own, and size all five rooms to tile an area of 100.
//! let mosaic = layout.mosaic();
//! assert_eq!(mosaic.empty_rooms(), 1);
//! let rooms = mosaic.size(&[1.5, 1.0 / 1.5, 1.5, 1.0 / 1.5, 1.0], 100.0)?;
//! assert!((rooms[0].size()[0] - 6.0).abs() < 1e-9);
//! # Ok::<(), floorlab_engine::structure::StructureError>(())
//! ```

mod cell;
mod graphs;
mod mosaic;
mod rooms;
mod slicing;
mod spaces;
mod stitching;
#[cfg(test)]
mod tests;
mod tutte;

pub use mosaic::{Mosaic, PolarGraph};
pub use stitching::{Side, Stitching};

use std::sync::OnceLock;

use self::cell::{Cell, Lines};
use crate::circuit::Rect;
use crate::names::named_enum;

named_enum! {
    /// The four classes of floorplan. A block need not fill its room.
    pub Class, "class" {
        /// Cuts from side to side, and again within each part, separate all blocks.
        Slicing = "slicing",
        /// The chip divides into rectangular rooms, each of which holds one block.
        Mosaic = "mosaic",
        /// No block can slide left or down.
        LeftBottomCompact = "left-bottom-compact",
        /// None of these.
        General = "general",
    }
}

/// Why a layout could not be built, or a mosaic could not be sized.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum StructureError {
    /// There are no blocks.
    #[error("there are no blocks")]
    Empty,
    /// This block is not finite, or no wider or no higher than the tolerance.
    #[error("block {0} is not finite, or is no thicker than the tolerance")]
    Degenerate(usize),
    /// These blocks overlap.
    #[error("blocks {0} and {1} overlap")]
    Overlap(usize, usize),
    /// The aspects or the area are unusable.
    #[error("sizing needs one aspect for each room and an area, all positive and finite")]
    Aspects,
    /// At these aspects this room would vanish or turn inside out.
    #[error("no tiling of this mosaic has these aspects: room {0} would vanish or turn inside out")]
    Reversed(usize),
}

/// Rectangles that don't overlap, in the chip that is their bounding box.
#[derive(Debug, Clone)]
pub struct Layout {
    blocks: Vec<Cell>,
    stitching: Stitching,
    mosaic: OnceLock<Mosaic>,
}

impl Layout {
    /// The layout of `blocks`. Coordinates that lie within the length `tolerance` of each other
    /// count as one, so that rounding neither opens a gap nor makes an overlap.
    ///
    /// # Errors
    /// If there are no blocks, or they overlap, or one has no area.
    pub fn new(blocks: &[Rect], tolerance: f64) -> Result<Self, StructureError> {
        let (lines, blocks) = Lines::snap(blocks, tolerance)?;
        let spaces = spaces::between(&blocks, lines.chip())?;
        let stitching = Stitching::new(lines, &blocks, &spaces);
        Ok(Self { blocks, stitching, mosaic: OnceLock::new() })
    }

    /// The first class that applies, in the order of [`Class`]. It is a mosaic if
    /// [`mosaic`](Self::mosaic) finds one without empty rooms.
    pub fn class(&self) -> Class {
        if slicing::rooms(&self.blocks, self.stitching.lines.chip()).is_some() {
            Class::Slicing
        } else if self.mosaic().empty_rooms() == 0 {
            Class::Mosaic
        } else if self.is_left_bottom_compact() {
            Class::LeftBottomCompact
        } else {
            Class::General
        }
    }

    /// Whether each block rests against a block or the chip's side, both on its left and below.
    pub fn is_left_bottom_compact(&self) -> bool {
        let rests = |block: usize, side: Side| {
            let mut beyond = self.stitching.neighbours_on(block, side).peekable();
            beyond.peek().is_none() || beyond.any(|tile| self.stitching.block(tile).is_some())
        };
        (0..self.blocks.len()).all(|block| rests(block, Side::Left) && rests(block, Side::Bottom))
    }

    /// Divides the chip into a room for each block, and empty rooms for the rest. A slicing layout,
    /// or one without deadspace, gets no empty room. Otherwise a local search removes as many as it
    /// can, which may leave more than necessary.
    pub fn mosaic(&self) -> &Mosaic {
        self.mosaic.get_or_init(|| {
            let lines = &self.stitching.lines;
            let rooms = slicing::rooms(&self.blocks, lines.chip());
            let rooms = rooms.unwrap_or_else(|| rooms::around(&self.blocks, lines.chip()));
            Mosaic::new(lines, &rooms, self.blocks.len())
        })
    }

    /// The blocks and the space between them as corner-stitched tiles.
    pub fn stitching(&self) -> &Stitching {
        &self.stitching
    }
}
