//! A floorplan, which is the result of a search: each block's position, size and orientation.

use super::{AXES, Orientation, Point, Rect, Shape, Size};

/// One block as placed.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Placement {
    /// The lower left corner of its bounding box.
    pub corner: Point,
    /// Its bounding box as placed, so after any turn.
    pub size: Size,
    /// How it is turned and mirrored.
    pub orientation: Orientation,
}

impl Placement {
    /// Stands for a block that a partial floorplan leaves out.
    pub const MISSING: Self =
        Self { corner: [f64::NAN; 2], size: [f64::NAN; 2], orientation: Orientation::N };

    /// Whether it has no finite corner, as [`Placement::MISSING`] has not.
    pub fn is_missing(&self) -> bool {
        !self.corner.iter().all(|it| it.is_finite())
    }

    /// The bounding box.
    pub fn bounds(&self) -> Rect {
        Rect { low: self.corner, high: AXES.map(|axis| self.corner[axis] + self.size[axis]) }
    }

    /// The point at `offset` from the centre, given as a share of the size in orientation N.
    pub fn pin(&self, offset: [f64; 2]) -> Point {
        let offset = self.orientation.apply(offset);
        AXES.map(|axis| self.corner[axis] + (0.5 + offset[axis]) * self.size[axis])
    }

    /// Disjoint rectangles that cover a block of `shape` placed here.
    pub fn rectangles(&self, shape: &Shape) -> Vec<Rect> {
        let Shape::Rectilinear(polygon) = shape else { return vec![self.bounds()] };
        let shift = |point: Point| AXES.map(|axis| self.corner[axis] + point[axis]);
        let slabs = polygon.oriented(self.orientation).slabs();
        slabs.iter().map(|slab| Rect { low: shift(slab.low), high: shift(slab.high) }).collect()
    }
}

/// A placement for each block of a circuit, in the circuit's order.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Floorplan {
    /// The placements.
    pub blocks: Vec<Placement>,
}

impl Floorplan {
    /// The bounding box of the blocks, if there are any.
    pub fn bounds(&self) -> Option<Rect> {
        Rect::around(self.blocks.iter().map(Placement::bounds).flat_map(|r| [r.low, r.high]))
    }

    /// Moves all blocks up or right until the chip meets an aspect limit of 1 or more. A chip
    /// starts at the origin, so the added whitespace lies between the origin and the blocks.
    pub fn pad(&mut self, max_aspect: f64) {
        let chip = self.bounds().map_or([0.0; 2], |bounds| bounds.high);
        let padded = padded(chip, max_aspect);
        for placed in &mut self.blocks {
            placed.corner = AXES.map(|axis| placed.corner[axis] + (padded[axis] - chip[axis]));
        }
    }
}

/// The least chip that holds `chip` and keeps to an aspect limit.
pub(crate) fn padded(chip: Size, max_aspect: f64) -> Size {
    AXES.map(|axis| chip[axis].max(chip[1 - axis] / max_aspect))
}
