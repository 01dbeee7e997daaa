//! Rounds positions and weights to 16-bit integers for the wirelength kernels.
//!
//! With 16 bits for each axis, a whole point fits in one 32-bit lane of a vector. The unit of these
//! coordinates is called a *lane step*.

use crate::circuit::{AXES, Instance, Point};
use crate::grid::{Grid, GridPoint, GridSize};

/// The points that one vector step handles.
pub(super) const LANES: usize = 16;

/// A point in lane steps.
pub(super) type LanePoint = [i16; 2];

/// Points by a 16-bit index, which needs no bounds check. Untouched pages cost no memory.
pub(super) type PointTable = Box<[LanePoint; 1 << 16]>;

pub(super) fn point_table() -> PointTable {
    vec![[0; 2]; 1 << 16].try_into().expect("the length is the table's")
}

/// Converts grid coordinates to lane steps. The factor is a power of two, so that it takes only
/// shifts.
#[derive(Debug, Clone, Copy)]
pub(super) struct LaneScale {
    /// A doubled grid coordinate is shifted left by `left` and then right by `right` to give lane
    /// steps.
    left: u32,
    right: u32,
    pub(super) steps_per_length: f64,
}

impl LaneScale {
    /// The finest scale at which every reasonable chip for this circuit still fits in 15 bits.
    pub(super) fn new(instance: &Instance, grid: &Grid) -> Self {
        let circuit = instance.circuit();
        let longest = circuit
            .blocks
            .iter()
            .map(|block| block.shape.extreme_sizes().into_iter().flatten().fold(0.0, f64::max));
        let in_a_row: f64 = longest.clone().sum();
        let outline = instance.outline().map_or(0.0, |size| size[0].max(size[1]));
        let roomy = 4.0 * circuit.block_area().sqrt() + longest.fold(0.0, f64::max);
        let span = roomy.max(1.5 * outline).min(in_a_row) + grid.displacement;
        let doubled_span = 2.0 * grid.units(span).max(1.0);
        let shift = libm::floor(libm::log2(f64::from(i16::MAX) / doubled_span)) as i32;
        Self {
            left: shift.max(0).unsigned_abs(),
            right: shift.min(0).unsigned_abs(),
            steps_per_length: grid.units(1.0) * libm::scalbn(2.0, shift),
        }
    }

    /// The greatest coordinate that can be represented.
    pub(super) fn span(&self) -> f64 {
        f64::from(i16::MAX) / self.steps_per_length
    }

    /// The nearest point within the span.
    pub(super) fn point(&self, point: Point) -> LanePoint {
        AXES.map(|axis| (point[axis].max(0.0) * self.steps_per_length + 0.5) as i16)
    }

    /// Writes the centre of each block.
    #[inline(always)]
    pub(super) fn centres(
        &self,
        corners: &[GridPoint],
        sizes: &[GridSize],
        centres: &mut [LanePoint],
    ) {
        let limit = ((i16::MAX as u32) << self.right.min(16)) >> self.left;
        let blocks = corners.as_flattened().iter().zip(sizes.as_flattened());
        for (centre, (&corner, &size)) in centres.as_flattened_mut().iter_mut().zip(blocks) {
            let doubled = (corner as u32).wrapping_mul(2).wrapping_add(size as u32);
            *centre = ((doubled.min(limit) << self.left) >> self.right) as i16;
        }
    }
}

/// Scales `weights` to whole numbers of at most `limit`, and also returns the weight that 1 stands
/// for. Weights that are already whole and small enough are not changed.
pub(super) fn whole_weights(weights: &[f64], limit: f64) -> (Vec<i16>, f64) {
    let heaviest = weights.iter().copied().fold(0.0, f64::max);
    let whole =
        heaviest <= limit && weights.iter().all(|&weight| f64::from(weight as i16) == weight);
    let unit = if whole { 1.0 } else { heaviest / limit };
    (weights.iter().map(|weight| ((weight / unit + 0.5) as i16).max(1)).collect(), unit)
}
