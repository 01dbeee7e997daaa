//! The inner loop that sums half-perimeters, for 16 nets at a time, and a scalar version of it. The
//! sums are of integers, so every vector width gives exactly the same answer.

use fearless_simd::prelude::*;
use fearless_simd::{i16x32, i32x16};

use super::lanes::{LANES, LanePoint};

/// One point for each of [`LANES`] nets.
pub(super) type Column = [LanePoint; LANES];

/// [`LANES`] nets with the same number of pins on blocks.
#[derive(Debug, Clone)]
#[repr(align(64))]
pub(super) struct Bundle {
    /// The bounding box of each net's pads. For a net without pads `low` exceeds `high`, so any pin
    /// replaces both.
    pub(super) low: Column,
    pub(super) high: Column,
    /// Each net's weight, once for each axis.
    pub(super) weights: Column,
}

/// The nets, ready for a kernel: bundle b has the next `degrees[b]` columns of `pins`.
#[derive(Debug, Clone, Copy)]
pub(super) struct Nets<'a> {
    pub(super) bundles: &'a [Bundle],
    pub(super) degrees: &'a [u32],
    pub(super) pins: &'a [Column],
    /// What to add to each of `pins`; empty if all pins are at centres.
    pub(super) offsets: &'a [Column],
}

/// The weighted sum of half-perimeters.
#[inline(always)]
pub(super) fn wirelength<S: Simd>(simd: S, nets: Nets<'_>) -> u64 {
    let load = |column: &Column| i16x32::from_slice(simd, column.as_flattened());
    let mut total = 0;
    let mut column = 0;
    // A product has up to 31 bits, so its two halves are summed separately, in chunks too short to
    // overflow.
    for (bundles, degrees) in nets.bundles.chunks(1024).zip(nets.degrees.chunks(1024)) {
        let (mut lower, mut upper) = (i32x16::splat(simd, 0), i32x16::splat(simd, 0));
        for (bundle, &degree) in bundles.iter().zip(degrees) {
            let (mut low, mut high) = (load(&bundle.low), load(&bundle.high));
            let columns = column..column + degree as usize;
            column = columns.end;
            if let Some(offsets) = nets.offsets.get(columns.clone()) {
                for (pins, offsets) in nets.pins[columns].iter().zip(offsets) {
                    let pins = load(pins).saturating_add(load(offsets));
                    (low, high) = (low.min(pins), high.max(pins));
                }
            } else {
                for pins in &nets.pins[columns] {
                    (low, high) = (low.min(load(pins)), high.max(load(pins)));
                }
            }
            let lengths =
                simd.pairwise_dot_product_i16x32(high.saturating_sub(low), load(&bundle.weights));
            lower += lengths & 0xffff;
            upper += lengths >> 16;
        }
        total += lower.reduce_sum() as u64 + ((upper.reduce_sum() as u64) << 16);
    }
    total
}

/// [`wirelength`] without vector instructions.
pub(super) fn scalar_wirelength(nets: Nets<'_>) -> u64 {
    let mut total = 0;
    let mut first = 0;
    for (bundle, &degree) in nets.bundles.iter().zip(nets.degrees) {
        for (lane, axis) in (0..LANES).flat_map(|lane| [(lane, 0), (lane, 1)]) {
            let (mut low, mut high) = (bundle.low[lane][axis], bundle.high[lane][axis]);
            for column in first..first + degree as usize {
                let offset = nets.offsets.get(column).map_or(0, |offsets| offsets[lane][axis]);
                let pin = nets.pins[column][lane][axis].saturating_add(offset);
                (low, high) = (low.min(pin), high.max(pin));
            }
            total += high.saturating_sub(low) as u64 * bundle.weights[lane][axis] as u64;
        }
        first += degree as usize;
    }
    total
}
