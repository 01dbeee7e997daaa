//! The chip that a start aims at.

use crate::circuit::{Instance, Size, X, Y};

/// A start aims at a chip of this many times the block area.
const ROOM: f64 = 1.04;

/// The outline's shape, or a square, with a little room to spare.
pub(in crate::anneal) fn frame(instance: &Instance) -> Size {
    let area = instance.circuit().block_area() * ROOM;
    match instance.outline() {
        Some(outline) => {
            outline.map(|side| side * (area / (outline[X] * outline[Y])).sqrt().min(1.0))
        }
        None => [area.sqrt(); 2],
    }
}
