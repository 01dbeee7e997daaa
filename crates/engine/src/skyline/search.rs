//! Pass after pass, each into a box that would beat the best packing, with an ever broader beam.

use std::ops::ControlFlow;

use super::beam::{Beam, MAX_BREADTH, Packing, Pass};
use super::goal::Goal;
use super::score::Steps;
use super::stock::Stock;
use crate::circuit::{X, Y};
use crate::grid::GridSize;
use crate::grid::contour::area;
use crate::random::Rng;

/// No coordinate on the grid is greater.
const FAR: f64 = (1 << 30) as f64;
/// A pass makes at most this fraction of the moves made before it, so any budget is used well.
const PASSES: usize = 30;
/// Bounds the memory of a pass.
const MAX_MOVES_PER_PASS: usize = 1 << 21;
/// Above this many blocks, boxes longer than `LONGEST` times their width are not tried.
const FEW: usize = 32;
const LONGEST: f64 = 16.0;
/// A random row may have this many blocks even if the circuit has fewer.
const LONG_ROW: usize = 1000;
/// The first boxes: their length over their width, and the waste that each in turn allows.
/// Without a ceiling in sight a greedy pass builds towers, so that is the last resort.
const FIRST_ASPECT: f64 = 3.0;
const FIRST_WASTES: [f64; 7] = [0.025, 0.035, 0.05, 0.08, 0.15, 0.3, f64::INFINITY];
/// The stride's start, its limits, and its factor after a gain and after a miss.
const FIRST_STRIDE: f64 = 0.5;
const STRIDES: (f64, f64) = (0.12, 0.6);
const LENGTHENING: f64 = 1.5;
const SHORTENING: f64 = 0.85;
/// The most boxes of which a pass takes the roomiest.
const BOXES: usize = 8;
/// The price of a full step in mean block areas: for each unit of waste, and at most.
const STEP_PER_WASTE: f64 = 3.3;
const DEAREST_STEP: f64 = 0.2;
/// The price of a low step for each unit of its height, in sides of a mean block.
const STEP_SLOPE: f64 = 0.8;
/// The price of a mean block in full steps, and the share that chance may add to a block's.
const BLOCK_WORTH: f64 = 0.8;
const PRICE_NOISE: f64 = 0.2;

/// The problem as it is, or with its axes exchanged: a box is always packed along its length.
struct Frame {
    stock: Stock,
    goal: Goal,
}

pub(super) struct Search {
    frames: [Frame; 2],
    rng: Rng,
    beam: Beam,
    pub best: Packing,
    /// The share of the best packing's waste that the next box may be tighter by.
    stride: f64,
    moves: u64,
    pub passes: u64,
}

impl Search {
    /// A search that has a greedy packing. There must be a block, and every footprint must fit
    /// the outline.
    pub(super) fn new(footprints: &[Vec<GridSize>], goal: Goal, seed: u64) -> Self {
        let turned: Vec<Vec<GridSize>> =
            footprints.iter().map(|sizes| sizes.iter().map(|&[w, h]| [h, w]).collect()).collect();
        let frames = [
            Frame { stock: Stock::new(footprints), goal },
            Frame { stock: Stock::new(&turned), goal: goal.transposed() },
        ];
        let (rng, beam, best) = (Rng::new(seed), Beam::default(), Packing::default());
        let mut search =
            Self { frames, rng, beam, best, stride: FIRST_STRIDE, moves: 0, passes: 0 };
        let Stock { area, least_width, .. } = search.frames[X].stock;
        let aspect = if goal.perimeter { 1.0 } else { goal.max_aspect.min(FIRST_ASPECT) };
        let bounded = goal.outline[X].is_finite();
        let width = if bounded { goal.outline[X] } else { (area as f64 / aspect).sqrt() };
        let width = width.min(FAR).floor().max(f64::from(least_width));
        for waste in FIRST_WASTES {
            let room = [width, (area as f64 * (1.0 + waste) / width).ceil().min(FAR)];
            let room = room.map(|side| side as i32);
            let packed = search.try_box(X, room, waste, || ControlFlow::Continue(()));
            if packed == ControlFlow::Continue(true) {
                break;
            }
        }
        search
    }

    /// Whether no packing can be better.
    pub(super) fn is_optimal(&self) -> bool {
        let Frame { stock, goal } = &self.frames[X];
        goal.overflow(self.best.chip) == 1.0
            && goal.cost(self.best.chip) <= goal.bound(stock.area as f64).ceil()
    }

    /// Makes one pass. `spend` is asked before each move, and can end the pass.
    pub(super) fn advance(
        &mut self,
        mut spend: impl FnMut() -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let axis = self.rng.below(2);
        let Frame { stock, goal } = &self.frames[X];
        let (block_area, overflow) = (stock.area as f64, goal.overflow(self.best.chip));
        let room = if overflow > 1.0 {
            self.box_near_outline(axis, overflow)
        } else {
            self.cheaper_box(axis)
        };
        let waste = area(room) as f64 / block_area - 1.0;
        let mut improved = false;
        if area(room) >= self.frames[axis].stock.area
            && room[X] >= self.frames[axis].stock.least_width
        {
            improved = self.try_box(axis, room, waste, spend)?;
        } else {
            self.moves += 1;
            spend()?;
        }
        let factor = if improved { LENGTHENING } else { SHORTENING };
        self.stride = (self.stride * factor).clamp(STRIDES.0, STRIDES.1);
        ControlFlow::Continue(())
    }

    /// The outline, or half of the time a higher box that would at least come closer to it.
    fn box_near_outline(&mut self, axis: usize, overflow: f64) -> GridSize {
        let [width, height] = self.frames[axis].goal.outline;
        let growth = 1.0 + (overflow - 1.0) * (2.0 * self.rng.unit() - 1.0).max(0.0);
        [width, height * growth].map(|side| side.min(FAR) as i32)
    }

    /// Heights are whole, so widths differ in how much of the allowed cost they can use: takes
    /// the roomiest of a few.
    fn cheaper_box(&mut self, axis: usize) -> GridSize {
        let Frame { stock, goal } = &self.frames[axis];
        let (block_area, best) = (stock.area as f64, goal.cost(self.best.chip));
        let gain = (best - goal.bound(block_area)) * self.stride * self.rng.unit();
        let cost = best * (1.0 - 1e-12) - gain;
        let [mut least, most] = goal.widths(block_area, cost);
        least = least.max(f64::from(stock.least_width));
        if stock.block_count() > FEW {
            least = least.max((block_area / LONGEST).sqrt().min(most));
        }
        let limit = goal.limits(cost)[X].min(FAR);
        // Some widths suit a set of blocks far better than others.
        let keeps_width = self.rng.unit() < 0.5;
        let boxes = (0..=self.rng.below(BOXES)).map(|_| {
            let wanted = if keeps_width {
                f64::from(self.best.chip[axis])
            } else {
                sum_of_widths(stock, between(&mut self.rng, least, most.max(least)), &mut self.rng)
            };
            let width = wanted.max(least.ceil()).min(limit).floor();
            [width, goal.ceiling(width, cost).clamp(0.0, FAR)].map(|side| side as i32)
        });
        boxes.max_by_key(|&room| area(room)).unwrap_or_default()
    }

    /// Packs `room` with prices drawn to suit this share of waste; says whether that was a gain.
    fn try_box(
        &mut self,
        axis: usize,
        room: GridSize,
        waste: f64,
        mut spend: impl FnMut() -> ControlFlow<()>,
    ) -> ControlFlow<(), bool> {
        let (Frame { stock, goal }, rng) = (&mut self.frames[axis], &mut self.rng);
        let blocks = stock.block_count();
        let mean_area = stock.area as f64 / blocks as f64;
        let side = mean_area.sqrt();
        // No one set of prices suits every circuit, so each pass draws its own.
        let mut around = |price: f64| price * between(rng, 0.5, 2.0);
        let full = around((waste.max(1e-5) * STEP_PER_WASTE).min(DEAREST_STEP) * mean_area);
        let steps = Steps { full: full as f32, slope: around(side * STEP_SLOPE) as f32 };
        let (worth, by_area) = (around(full * BLOCK_WORTH), rng.unit() * 0.5);
        stock.set_prices(|size| {
            let bulk = by_area * area(size) as f64 / mean_area
                + (1.0 - by_area) * (f64::from(size[X]) + f64::from(size[Y])) / (2.0 * side);
            (worth * (bulk + PRICE_NOISE * rng.unit())) as f32
        });
        let broadest = (self.moves as usize / PASSES).min(MAX_MOVES_PER_PASS) / blocks;
        let breadth = (broadest as f64 * between(rng, 0.1, 1.0)) as usize;
        let pass = Pass { room, breadth: breadth.clamp(1, MAX_BREADTH), steps };
        self.passes += 1;
        let count = || {
            self.moves += 1;
            spend()
        };
        let Some(mut packing) = self.beam.pack(stock, pass, |chip| goal.cost(chip), count)? else {
            return ControlFlow::Continue(false);
        };
        if axis == Y {
            packing.chip.reverse();
            packing.blocks.iter_mut().for_each(|(corner, _)| corner.reverse());
        }
        let goal = self.frames[X].goal;
        let rank = |chip| (goal.overflow(chip), goal.cost(chip));
        let improved = self.best.blocks.is_empty() || rank(packing.chip) < rank(self.best.chip);
        if improved {
            self.best = packing;
        }
        ControlFlow::Continue(improved)
    }
}

/// A number from `low` to `high`, evenly spread in its logarithm.
fn between(rng: &mut Rng, low: f64, high: f64) -> f64 {
    low * libm::pow(high / low, rng.unit())
}

/// A width near `wanted` that some row of blocks has, since a chip's width always is one.
fn sum_of_widths(stock: &Stock, wanted: f64, rng: &mut Rng) -> f64 {
    let mut sum = 0.0;
    // Blocks that are thin and cannot turn would otherwise make a row of millions.
    for _ in 0..stock.pieces().len().max(LONG_ROW) {
        let width = f64::from(stock.pieces()[rng.below(stock.pieces().len())].size[X]);
        if sum > 0.0 && sum + width / 2.0 > wanted {
            break;
        }
        sum += width;
    }
    sum
}
