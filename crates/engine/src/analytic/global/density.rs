//! Blocks as electric charges, after ePlace (Lu et al., 2015).
//!
//! Their area is spread over a grid of bins. Poisson's equation turns that density into a potential,
//! which two cosine transforms solve. The potential's slope pushes blocks out of crowded places.

use std::sync::Arc;

use rustdct::TransformType2And3;
use rustdct::algorithm::Type2And3SplitRadix;
use rustdct::algorithm::type2and3_butterflies::{Type2And3Butterfly8, Type2And3Butterfly16};

use crate::analytic::spot::{Spot, both, greater, lesser};
use crate::circuit::{AXES, X, Y};

/// A block is spread over at least so many bins each way, so that it feels a slope wherever it is.
const LEAST_SPREAD: f32 = std::f32::consts::SQRT_2;
/// Bins are worked so many at a time, and rows have that much room to spare at their end.
const RUN: usize = 4;

pub(super) struct Density {
    bins: [usize; 2],
    frame: [f32; 2],
    /// The size of a bin.
    pub(super) bin: [f32; 2],
    transforms: [Arc<dyn TransformType2And3<f32>>; 2],
    /// What solving multiplies each frequency by, column after column.
    gains: Vec<f32>,
    /// By bin, row after row: the share that is covered, the potential, and its slopes.
    cover: Vec<f32>,
    potential: Vec<f32>,
    slopes: [Vec<f32>; 2],
    columns: Vec<f32>,
    scratch: Vec<f32>,
}

impl Density {
    /// Bins about as large as a typical block, but not many more of them than there are `blocks`.
    pub(super) fn new(frame: [f32; 2], blocks: usize) -> Self {
        let most = (2 * blocks.isqrt()).next_power_of_two().max(64);
        // Wider bins hide overlap, which the later stages cannot carry across a large chip.
        let fineness = |side: f32| (side / 180.0).clamp(0.72, 1.0);
        let wanted = |side: f32| side.min(64.0).max(fineness(side) * side) as usize;
        let bins = frame.map(|side| wanted(side).clamp(16, most).next_power_of_two());
        let count = bins[X] * bins[Y];
        let gain = |place: usize| {
            let waves = [place / bins[Y], place % bins[Y]];
            let [u, v] = both(|axis| std::f32::consts::PI * waves[axis] as f32 / frame[axis]);
            // The two transforms there and back multiply by a quarter of the bins.
            if place == 0 { 0.0 } else { 4.0 / (count as f32 * (u * u + v * v)) }
        };
        Self {
            bins,
            frame,
            bin: both(|axis| frame[axis] / bins[axis] as f32),
            transforms: bins.map(transform),
            gains: (0..count).map(gain).collect(),
            cover: vec![0.0; count + RUN],
            potential: vec![0.0; count],
            slopes: both(|_| vec![0.0; count + RUN]),
            columns: vec![0.0; count],
            scratch: vec![0.0; bins[X].max(bins[Y])],
        }
    }

    pub(super) fn bin_count(&self) -> usize {
        self.potential.len()
    }

    /// Calls `visit` with the first bin of each run under `spot`, and the shares that it covers.
    #[inline(always)]
    fn under(
        bins: [usize; 2],
        bin: [f32; 2],
        spot: &Spot,
        mut visit: impl FnMut(usize, [f32; RUN]),
    ) {
        let mut spans = [[0.0; 2]; 2];
        let mut thinning = 1.0;
        for axis in AXES {
            let (own, all) = (spot.size[axis] / bin[axis], bins[axis] as f32);
            let spread = lesser(greater(own, LEAST_SPREAD), all);
            let low =
                greater(lesser(spot.centre[axis] / bin[axis] - 0.5 * spread, all - spread), 0.0);
            spans[axis] = [low, low + spread];
            thinning *= own / spread;
        }
        let [[left, right], [bottom, top]] = spans;
        let last = |axis: usize| (spans[axis][1] as u32 as usize).min(bins[axis] - 1);
        let mut column = left as u32 as usize;
        while column <= last(X) {
            let mut widths = [0.0; RUN];
            for (lane, width) in widths.iter_mut().enumerate() {
                let start = column as u32 as f32 + lane as f32;
                *width = greater(lesser(start + 1.0, right) - greater(start, left), 0.0) * thinning;
            }
            for row in bottom as u32 as usize..last(Y) + 1 {
                let height =
                    lesser(row as u32 as f32 + 1.0, top) - greater(row as u32 as f32, bottom);
                visit(
                    row * bins[X] + column,
                    [
                        widths[0] * height,
                        widths[1] * height,
                        widths[2] * height,
                        widths[3] * height,
                    ],
                );
            }
            column += RUN;
        }
    }

    pub(super) fn clear(&mut self) {
        self.cover.fill(0.0);
    }

    #[inline(always)]
    pub(super) fn add(&mut self, spots: &[Spot]) {
        for spot in spots {
            Self::under(self.bins, self.bin, spot, |first, shares| {
                let run = &mut self.cover[first..first + RUN];
                (0..RUN).for_each(|lane| run[lane] += shares[lane]);
            });
        }
    }

    /// The area by which bins are covered more than once.
    pub(super) fn overflow(&self) -> f32 {
        let mut sums = [0.0; 16];
        for run in self.cover.as_chunks::<16>().0 {
            (0..16).for_each(|lane| sums[lane] += greater(run[lane] - 1.0, 0.0));
        }
        sums.iter().sum::<f32>() * self.bin[X] * self.bin[Y]
    }

    /// Finds the potential of what was added, and its slopes.
    pub(super) fn solve(&mut self) {
        let Self { bins: [across, up], transforms, potential, columns, scratch, .. } = self;
        let (across, up) = (*across, *up);
        potential.copy_from_slice(&self.cover[..across * up]);
        potential
            .chunks_mut(across)
            .for_each(|row| transforms[X].process_dct2_with_scratch(row, scratch));
        transpose(potential, columns, across);
        for (column, gains) in columns.chunks_mut(up).zip(self.gains.chunks(up)) {
            transforms[Y].process_dct2_with_scratch(column, scratch);
            column.iter_mut().zip(gains).for_each(|(wave, gain)| *wave *= gain);
            transforms[Y].process_dct3_with_scratch(column, scratch);
        }
        transpose(columns, potential, up);
        potential
            .chunks_mut(across)
            .for_each(|row| transforms[X].process_dct3_with_scratch(row, scratch));
        // Each slope is multiplied by a bin's area, so that it needs only the share that is covered.
        let [per_x, per_y] = [0.5 * self.bin[Y], 0.5 * self.bin[X]];
        let row = |at: usize| &potential[at * across..][..across];
        for at in 0..up {
            let (own, below, above) =
                (row(at), row(at.saturating_sub(1)), row((at + 1).min(up - 1)));
            let [along, upward] =
                self.slopes.each_mut().map(|slopes| &mut slopes[at * across..][..across]);
            along[1..]
                .iter_mut()
                .zip(own.iter().zip(&own[2..]))
                .for_each(|(slope, (a, b))| *slope = (b - a) * per_x);
            (along[0], along[across - 1]) =
                ((own[1] - own[0]) * per_x, (own[across - 1] - own[across - 2]) * per_x);
            upward
                .iter_mut()
                .zip(below.iter().zip(above))
                .for_each(|(slope, (a, b))| *slope = (b - a) * per_y);
        }
    }

    /// The slope of the energy in the position of `spot`.
    #[inline(always)]
    pub(super) fn slope(&self, spot: &Spot) -> [f32; 2] {
        let mut sums = [[0.0; RUN]; 2];
        Self::under(self.bins, self.bin, spot, |first, shares| {
            for axis in AXES {
                let run = &self.slopes[axis][first..first + RUN];
                (0..RUN).for_each(|lane| sums[axis][lane] += run[lane] * shares[lane]);
            }
        });
        both(|axis| (sums[axis][0] + sums[axis][2]) + (sums[axis][1] + sums[axis][3]))
    }

    /// The potential times `weight`, as what a unit of area costs at each place.
    pub(super) fn prices(&self, weight: f32) -> Prices {
        let values = self.potential.iter().map(|potential| potential * weight).collect();
        Prices { bins: self.bins, frame: self.frame, values }
    }
}

/// What room is worth across the frame, up to a constant.
#[derive(Clone)]
pub(in crate::analytic) struct Prices {
    bins: [usize; 2],
    frame: [f32; 2],
    values: Vec<f32>,
}

impl Prices {
    pub(in crate::analytic) fn at(&self, point: [f32; 2]) -> f32 {
        let bin = |axis: usize| (point[axis] / self.frame[axis] * self.bins[axis] as f32) as usize;
        self.values[bin(Y).min(self.bins[Y] - 1) * self.bins[X] + bin(X).min(self.bins[X] - 1)]
    }
}

/// Built without the library's planner, which would bring in Fourier transforms that differ by
/// processor. `length` is a power of two, and at least 8.
fn transform(length: usize) -> Arc<dyn TransformType2And3<f32>> {
    match length {
        8 => Arc::new(Type2And3Butterfly8::new()),
        16 => Arc::new(Type2And3Butterfly16::new()),
        _ => Arc::new(Type2And3SplitRadix::new(transform(length / 2), transform(length / 4))),
    }
}

fn transpose(from: &[f32], to: &mut [f32], width: usize) {
    let height = from.len() / width;
    for (at, column) in to.chunks_mut(height).enumerate() {
        column.iter_mut().zip(from.chunks(width)).for_each(|(value, row)| *value = row[at]);
    }
}
