//! Estimates how exchanging two blocks would change the wirelength, without packing.
//!
//! It looks only at the two blocks' own ties and assumes that nothing else moves. The annealer uses
//! the estimate to skip exchanges that would almost surely be rejected.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, i16x32, i32x16};

use super::Ties;
use super::lanes::{LANES, LanePoint, LaneScale, PointTable, point_table, whole_weights};
use super::pad_positions;
use crate::circuit::{AXES, Instance, Size};
use crate::grid::{Grid, GridPoint, GridSize, Vectors};

/// The greatest weight after rounding. It is small enough that the ties of two blocks sum within 31
/// bits.
const MAX_WEIGHT: f64 = 240.0;

/// Ties from one block to [`LANES`] blocks or pads.
#[derive(Debug, Clone, Default)]
struct Group {
    ends: [u16; LANES],
    weights: [[i16; 2]; LANES],
}

/// [`Ties`] laid out for vectors.
pub(crate) struct Pull {
    scale: LaneScale,
    level: Option<Level>,
    /// The centres of the blocks, then the pads.
    points: PointTable,
    ties: Vec<Group>,
    /// Block b has `ties[first[b]..first[b + 1]]`.
    first: Vec<u32>,
    weight_unit: f64,
}

impl Pull {
    /// If pads move with the chip, they are placed as on a chip of size `chip`.
    pub(crate) fn new(
        instance: &Instance,
        ties: &Ties,
        grid: &Grid,
        chip: Size,
        vectors: Vectors,
    ) -> Self {
        let scale = LaneScale::new(instance, grid);
        let blocks = instance.circuit().blocks.len();
        let mut points = point_table();
        for (point, pad) in points[blocks..].iter_mut().zip(pad_positions(instance, chip)) {
            *point = scale.point(pad.unwrap_or_default());
        }
        let neighbours: Vec<_> = (0..blocks).map(|block| ties.of(block)).collect();
        let weights: Vec<f64> =
            neighbours.iter().copied().flatten().map(|&(_, weight)| weight).collect();
        let (weights, weight_unit) = whole_weights(&weights, MAX_WEIGHT);
        let mut weights = weights.into_iter();
        let (mut ties, mut first) = (Vec::new(), vec![0]);
        for neighbours in &neighbours {
            for neighbours in neighbours.chunks(LANES) {
                let mut group = Group::default();
                for (lane, (&(end, _), weight)) in neighbours.iter().zip(&mut weights).enumerate() {
                    (group.ends[lane], group.weights[lane]) = (end, [weight; 2]);
                }
                ties.push(group);
            }
            first.push(ties.len() as u32);
        }
        Self { scale, level: vectors.level(), points, ties, first, weight_unit }
    }

    /// Takes the positions of the blocks from a packing.
    pub(crate) fn locate(&mut self, corners: &[GridPoint], sizes: &[GridSize]) {
        let level = self.level.unwrap_or(Level::baseline());
        dispatch!(level, _simd => self.scale.centres(corners, sizes, &mut self.points[..]));
    }

    /// The change in wirelength if the centres of `a` and `b` changed places and nothing else moved.
    #[inline]
    pub(crate) fn exchange_change(&mut self, a: usize, b: usize) -> f64 {
        let (from, to) = (self.points[a], self.points[b]);
        // Put both at their midpoint for now, so that a tie between the two keeps its length.
        let middle = AXES.map(|axis| from[axis].midpoint(to[axis]));
        (self.points[a], self.points[b]) = (middle, middle);
        let change = match self.level {
            Some(level) => {
                dispatch!(level, simd => (self.change(simd, a, from, to) + self.change(simd, b, to, from)).reduce_sum())
            }
            None => self.scalar_change(a, from, to) + self.scalar_change(b, to, from),
        };
        (self.points[a], self.points[b]) = (from, to);
        f64::from(change) * self.weight_unit / self.scale.steps_per_length
    }

    #[inline(always)]
    fn ties_of(&self, block: usize) -> &[Group] {
        &self.ties[self.first[block] as usize..self.first[block + 1] as usize]
    }

    #[inline(always)]
    fn change<S: Simd>(&self, simd: S, block: usize, from: LanePoint, to: LanePoint) -> i32x16<S> {
        let load = |points: &[LanePoint; LANES]| i16x32::from_slice(simd, points.as_flattened());
        let (from, to) = (load(&[from; LANES]), load(&[to; LANES]));
        let mut change = i32x16::splat(simd, 0);
        for ties in self.ties_of(block) {
            let ends = i32x16::from_fn(simd, |lane| {
                let [x, y] = self.points[usize::from(ties.ends[lane])].map(i16::to_ne_bytes);
                i32::from_ne_bytes([x[0], x[1], y[0], y[1]])
            });
            let ends: i16x32<S> = ends.bitcast();
            change += simd.pairwise_dot_product_i16x32(
                (ends - to).abs() - (ends - from).abs(),
                load(&ties.weights),
            );
        }
        change
    }

    /// [`Pull::change`] without vector instructions.
    fn scalar_change(&self, block: usize, from: LanePoint, to: LanePoint) -> i32 {
        let mut change = 0;
        for (&end, weight) in
            self.ties_of(block).iter().flat_map(|ties| ties.ends.iter().zip(&ties.weights))
        {
            for (axis, end) in self.points[usize::from(end)].into_iter().enumerate() {
                change += i32::from(weight[axis])
                    * i32::from((end - to[axis]).abs() - (end - from[axis]).abs());
            }
        }
        change
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::check;
    use crate::circuit::{Conventions, Floorplan, Placement, Shape};
    use crate::generate::synthetic;

    #[test]
    fn the_estimate_is_exact_for_small_nets_and_equal_blocks() {
        let mut circuit = synthetic(25, 1);
        circuit.nets.retain(|net| net.pins.len() <= 3);
        circuit.blocks.iter_mut().for_each(|block| block.shape = Shape::Hard([40.0; 2]));
        circuit
            .pads
            .iter_mut()
            .for_each(|pad| pad.position = pad.position.map(|at| at.map(f64::round)));
        let instance = Instance::new(circuit, Conventions::default()).unwrap();
        let grid = Grid::new(&instance);
        let corners: Vec<GridPoint> = (0..25).map(|block| [block % 5, block / 5]).collect();
        let hpwl = |corners: &[GridPoint]| {
            let place = |corner: &GridPoint| Placement {
                corner: corner.map(|at| grid.length(at)),
                size: [40.0; 2],
                ..Placement::default()
            };
            check(&instance, &Floorplan { blocks: corners.iter().map(place).collect() }, 0.0)
                .metrics
                .hpwl
                .unwrap()
        };
        for &vectors in Vectors::ALL {
            let mut pull =
                Pull::new(&instance, &Ties::new(instance.circuit()), &grid, [200.0; 2], vectors);
            pull.locate(&corners, &[[1; 2]; 25]);
            for (a, b) in (1..25).map(|b| (b / 2, b)) {
                let mut exchanged = corners.clone();
                exchanged.swap(a, b);
                let (estimate, change) =
                    (pull.exchange_change(a, b), hpwl(&exchanged) - hpwl(&corners));
                // Weights are rounded to 1 part in 240 of the heaviest.
                assert!(
                    (estimate - change).abs() <= 0.02 * change.abs() + 5.0,
                    "{estimate} against {change}"
                );
            }
        }
    }
}
