//! Floorplans from bare boxes, as models and short programs give them. A box does not say how its
//! block is turned, so that is told from its proportions.

use super::{Circuit, Constraint, Floorplan, Orientation, Placement, Shape, Size, X, Y};

impl Floorplan {
    /// Gives each block orientation N, or E where its size suits that better. A pre-placed block
    /// gets the orientation that it has to keep.
    pub fn orient(&mut self, circuit: &Circuit) {
        for (placed, block) in self.blocks.iter_mut().zip(&circuit.blocks) {
            let [upright, turned] = [Orientation::N, Orientation::E]
                .map(|orientation| misfit(&block.shape, orientation.footprint(placed.size)));
            // The margin keeps rounding from turning a square, or a block at its aspect limit.
            let is_turned = turned < upright && upright > 1e-9;
            placed.orientation = if is_turned { Orientation::E } else { Orientation::N };
        }
        for constraint in &circuit.constraints {
            if let Constraint::PrePlaced { block, orientation, .. } = *constraint
                && let Some(placed) = self.blocks.get_mut(block)
            {
                placed.orientation = orientation;
            }
        }
    }
}

impl From<[f64; 4]> for Placement {
    /// The box of this x, y, width and height, in orientation N.
    fn from([x, y, width, height]: [f64; 4]) -> Self {
        Self { corner: [x, y], size: [width, height], orientation: Orientation::N }
    }
}

/// How far `size` is from the nearest that `shape` allows in orientation N, as a share.
fn misfit(shape: &Shape, size: Size) -> f64 {
    let from = |own: &Size| (size[X] / own[X] - 1.0).abs() + (size[Y] / own[Y] - 1.0).abs();
    match shape {
        Shape::Hard(own) => from(own),
        Shape::Rectilinear(polygon) => from(&polygon.size()),
        Shape::Implementations(sizes) => sizes.iter().map(from).fold(f64::INFINITY, f64::min),
        Shape::Soft { aspect, .. } => {
            let own = size[X] / size[Y];
            (aspect.min / own).max(own / aspect.max).max(1.0) - 1.0
        }
    }
}
