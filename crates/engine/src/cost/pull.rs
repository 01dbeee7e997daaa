//! A quick estimate of what moving one or two blocks does to the wirelength.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, i16x32, i32x16};

use super::Vectors;
use super::lanes::{LANES, LanePoint, LaneScale, PointTable, point_table, whole_weights};
use crate::check::pad_positions;
use crate::circuit::{AXES, Instance, Pin, Point, Size};
use crate::representation::{GridPoint, GridSize};
use crate::search::Grid;

/// Larger nets are left out: moving one pin seldom changes their box.
const MAX_DEGREE: usize = 12;
/// A block keeps only its strongest ties.
const MAX_TIES: usize = 4 * LANES;
/// Weights so light that the ties of two blocks sum within 31 bits.
const MAX_WEIGHT: f64 = 240.0;

/// Ties from one block to [`LANES`] blocks or pads.
#[derive(Debug, Clone, Default)]
struct Ties {
    ends: [u16; LANES],
    weights: [[i16; 2]; LANES],
}

/// Models a net of k pins as a tie of weight 1/(k-1) between every two of them, which is exact
/// for up to three pins at centres.
pub(crate) struct Pull {
    scale: LaneScale,
    level: Option<Level>,
    /// The centres of the blocks, then the pads.
    points: PointTable,
    ties: Vec<Ties>,
    /// Block b has `ties[first[b]..first[b + 1]]`.
    first: Vec<u32>,
    weight_unit: f64,
}

impl Pull {
    /// Pads that follow the chip are put on a chip of this size.
    pub(crate) fn new(instance: &Instance, grid: &Grid, chip: Size, vectors: Vectors) -> Self {
        let scale = LaneScale::new(instance, grid);
        let blocks = instance.circuit().blocks.len();
        let mut points = point_table();
        for (point, pad) in points[blocks..].iter_mut().zip(pad_positions(instance, chip)) {
            *point = scale.point(pad.unwrap_or_default());
        }
        let neighbours = neighbours(instance);
        let weights: Vec<f64> = neighbours.iter().flatten().map(|&(_, weight)| weight).collect();
        let (weights, weight_unit) = whole_weights(&weights, MAX_WEIGHT);
        let mut weights = weights.into_iter();
        let (mut ties, mut first) = (Vec::new(), vec![0]);
        for neighbours in &neighbours {
            for neighbours in neighbours.chunks(LANES) {
                let mut group = Ties::default();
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

    /// Puts the centre of `block` at `centre`.
    pub(crate) fn place(&mut self, block: usize, centre: Point) {
        self.points[block] = self.scale.point(centre);
    }

    /// Lets the centres of `a` and `b` change places.
    pub(crate) fn exchange(&mut self, a: usize, b: usize) {
        self.points.swap(a, b);
    }

    /// The change in wirelength if the centres of `a` and `b` changed places and nothing else moved.
    #[inline]
    pub(crate) fn exchange_change(&mut self, a: usize, b: usize) -> f64 {
        let (from, to) = (self.points[a], self.points[b]);
        // From the midpoint, a tie between the two is as long before as after, as it should be.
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
    fn ties_of(&self, block: usize) -> &[Ties] {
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

    /// The twin of [`Pull::change`].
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

/// For each block, the blocks and pads that it is tied to, and how strongly.
fn neighbours(instance: &Instance) -> Vec<Vec<(u16, f64)>> {
    let circuit = instance.circuit();
    let mut neighbours = vec![Vec::new(); circuit.blocks.len()];
    let mut ends: Vec<u16> = Vec::new();
    for net in circuit.nets.iter().filter(|net| net.weight > 0.0) {
        ends.clear();
        ends.extend(net.pins.iter().filter_map(|pin| match *pin {
            Pin::Block { block, .. } => u16::try_from(block).ok(),
            Pin::Pad(pad) => u16::try_from(circuit.blocks.len() + pad).ok(),
        }));
        ends.sort_unstable();
        ends.dedup();
        if (2..=MAX_DEGREE).contains(&ends.len()) {
            let weight = net.weight / (ends.len() - 1) as f64;
            for &end in &ends {
                if let Some(ties) = neighbours.get_mut(usize::from(end)) {
                    ties.extend(
                        ends.iter().filter(|&&other| other != end).map(|&other| (other, weight)),
                    );
                }
            }
        }
    }
    for ties in &mut neighbours {
        ties.sort_by_key(|&(end, _)| end);
        ties.dedup_by(|next, kept| {
            kept.1 += if next.0 == kept.0 { next.1 } else { 0.0 };
            next.0 == kept.0
        });
        if ties.len() > MAX_TIES {
            ties.sort_by(|a, b| b.1.total_cmp(&a.1));
            ties.truncate(MAX_TIES);
        }
    }
    neighbours
}
