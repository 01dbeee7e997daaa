//! Packs a sequence pair with vector instructions.
//!
//! Each block starts at the greatest end among the blocks left of it, or below it. This compares
//! every pair of blocks, 16 at a time, with x and y in the two halves of a 32-bit lane. The work is
//! quadratic but has no branch to mispredict, so it wins up to some hundreds of blocks. It gives up
//! if a coordinate needs more than 15 bits.

use fearless_simd::prelude::*;
use fearless_simd::{i16x32, i32x16};

use super::NEGATIVE;
use super::order::Order;
use crate::representation::{Bound, GridSize, Packed, Packing};

const LANES: usize = 16;

/// A pair of numbers for each of [`LANES`] blocks that follow each other in the negative sequence.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[repr(align(64))]
struct Run([[i16; 2]; LANES]);

/// One packing, by place in the negative sequence.
#[derive(Debug, Clone, Default)]
struct Runs {
    /// Each block's place in the positive sequence, and its negation. An earlier block with a
    /// lesser first key is left of a later one, and one with a lesser second key is below it.
    keys: Vec<Run>,
    sizes: Vec<Run>,
    /// The upper right corners.
    ends: Vec<Run>,
    /// How many runs of `ends` are up to date with these keys and sizes.
    known: usize,
}

#[derive(Debug, Clone, Default)]
pub(super) struct Narrow {
    trial: Runs,
    /// The last accepted packing. Its leading runs are reused as far as the move left them
    /// unchanged.
    kept: Runs,
}

impl Narrow {
    /// The staircase is faster beyond this many blocks for each 16-bit lane of a native vector.
    const BLOCKS_PER_LANE: usize = 22;
    const MAX_BLOCKS: usize = Self::BLOCKS_PER_LANE * 2 * LANES;

    pub(super) fn new(blocks: usize) -> Self {
        let runs = vec![Run::default(); blocks.min(Self::MAX_BLOCKS).div_ceil(LANES)];
        let trial = Runs { keys: runs.clone(), sizes: runs.clone(), ends: runs, known: 0 };
        Self { kept: trial.clone(), trial }
    }

    /// Keeps the last packing to start later ones from.
    pub(super) fn keep(&mut self) {
        std::mem::swap(&mut self.trial, &mut self.kept);
    }

    /// Returns `None` if there are too many blocks, or the chip is too large for 15 bits.
    #[inline(always)]
    pub(super) fn pack<S: Simd>(
        &mut self,
        simd: S,
        sequences: &[Order; 2],
        sizes: &[GridSize],
        bound: &Bound,
        packing: &mut Packing,
    ) -> Option<Packed> {
        if sizes.len() > Self::MAX_BLOCKS.min(Self::BLOCKS_PER_LANE * S::i16s::LEN) {
            return None;
        }
        let Self { trial, kept } = self;
        trial.fill(sequences, sizes)?;
        let mut chip = i16x32::splat(simd, 0);
        while trial.known < kept.known {
            let run = trial.known;
            let same = |own: &[Run], other: &[Run]| {
                load(simd, &own[run]).simd_eq(load(simd, &other[run])).all_true()
            };
            if !(same(&trial.keys, &kept.keys) && same(&trial.sizes, &kept.sizes)) {
                break;
            }
            trial.ends[run] = kept.ends[run];
            chip = chip.max(load(simd, &trial.ends[run]));
            trial.known += 1;
        }
        let sides = [bound.sides.map(|side| side.min(i16::MAX.into()) as i16); LANES];
        for run in trial.known..trial.ends.len() {
            let ends = trial.pack_run(simd, run);
            ends.store_slice(trial.ends[run].0.as_flattened_mut());
            chip = chip.max(ends);
            trial.known += 1;
            if ends.simd_gt(load(simd, &Run(sides))).any_true() {
                return Some(Packed::OverBound);
            }
        }
        let chip: i32x16<S> = chip.bitcast();
        packing.chip = halves([(chip & 0xffff).reduce_max(), (chip >> 16).reduce_max()]);
        if packing.chip.contains(&i16::MAX.into()) {
            return None;
        }
        if bound.is_exceeded(packing.chip) {
            return Some(Packed::OverBound);
        }
        trial.write_corners(&sequences[NEGATIVE].blocks, packing);
        Some(Packed::Done)
    }
}

impl Runs {
    /// Loads the keys and sizes, or returns `None` if a size needs more than 15 bits. It is not
    /// inlined, so that the compiler uses plain loads: gather instructions are slower on most
    /// processors.
    #[inline(never)]
    fn fill(&mut self, [positive, negative]: &[Order; 2], sizes: &[GridSize]) -> Option<()> {
        self.known = 0;
        let mut all_bits = 0;
        let places = &positive.places[..sizes.len()];
        for ((blocks, keys), lengths) in
            negative.blocks.chunks(LANES).zip(&mut self.keys).zip(&mut self.sizes)
        {
            for ((&block, key), length) in blocks.iter().zip(&mut keys.0).zip(&mut lengths.0) {
                let ([width, height], place) =
                    (sizes[block as usize], places[block as usize] as i16);
                (*key, *length) = ([place, -place], [width as i16, height as i16]);
                all_bits |= width | height;
            }
        }
        (all_bits <= i16::MAX.into()).then_some(())
    }

    /// The ends of the blocks of `run`, given those of all earlier runs. Spare lanes have no size,
    /// so they end where some block does.
    #[inline(always)]
    fn pack_run<S: Simd>(&self, simd: S, run: usize) -> i16x32<S> {
        let (keys, sizes) = (load(simd, &self.keys[run]), load(simd, &self.sizes[run]));
        let zero = i16x32::splat(simd, 0);
        // Keep four separate maxima, so that no step has to wait for the one before.
        let mut starts = [zero; 4];
        for (earlier_keys, earlier_ends) in self.keys[..run].iter().zip(&self.ends) {
            for lane in 0..LANES {
                let after = keys.simd_gt(spread(simd, earlier_keys.0[lane]));
                let start = &mut starts[lane % 4];
                *start = after.select(start.max(spread(simd, earlier_ends.0[lane])), *start);
            }
        }
        let mut ends = starts[0].max(starts[1]).max(starts[2].max(starts[3])).saturating_add(sizes);
        let lanes = i16x32::from_fn(simd, |half| (half / 2) as i16);
        for lane in 0..LANES - 1 {
            let after =
                keys.simd_gt(spread(simd, self.keys[run].0[lane])) & lanes.simd_gt(lane as i16);
            let end: i16x32<S> = i32x16::splat(simd, ends.bitcast::<i32x16<S>>()[lane]).bitcast();
            ends = after.select(ends.max(end.saturating_add(sizes)), ends);
        }
        ends
    }

    #[inline(never)]
    fn write_corners(&self, blocks: &[u32], packing: &mut Packing) {
        let corners = &mut packing.corners[..];
        for ((blocks, ends), sizes) in blocks.chunks(LANES).zip(&self.ends).zip(&self.sizes) {
            let starts: [[i32; 2]; LANES] = std::array::from_fn(|lane| {
                [0, 1].map(|axis| (ends.0[lane][axis] - sizes.0[lane][axis]).into())
            });
            for (&block, start) in blocks.iter().zip(starts) {
                corners[block as usize] = start;
            }
        }
    }
}

#[inline(always)]
fn load<S: Simd>(simd: S, run: &Run) -> i16x32<S> {
    i16x32::from_slice(simd, run.0.as_flattened())
}

/// `pair` in every lane.
#[inline(always)]
fn spread<S: Simd>(simd: S, pair: [i16; 2]) -> i16x32<S> {
    let [x, y] = pair.map(i16::to_ne_bytes);
    i32x16::splat(simd, i32::from_ne_bytes([x[0], x[1], y[0], y[1]])).bitcast()
}

/// The low and the high half of a lane, in the order that they have in memory.
fn halves([low, high]: [i32; 2]) -> GridSize {
    if cfg!(target_endian = "little") { [low, high] } else { [high, low] }
}
