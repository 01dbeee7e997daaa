//! The skyline packer's outer loop, which chooses the box, the prices and the beam for each pass.
//!
//! Each box is small enough that a packing in it would beat the best one so far. How much smaller
//! is random, up to a *stride* that grows after a success and shrinks after a failure. The beam's
//! breadth grows with the moves made so far. Until a packing fits a fixed outline, the boxes are
//! the outline or a little higher.

use std::ops::ControlFlow;

use super::beam::{Beam, MAX_BREADTH, Packing, Pass};
use super::goal::Goal;
use super::score::Steps;
use super::stock::Stock;
use crate::circuit::{X, Y};
use crate::grid::GridSize;
use crate::grid::contour::area;
use crate::random::Rng;

/// The greatest coordinate on the grid.
const FAR: f64 = (1 << 30) as f64;
/// A pass makes at most 1 / `PASSES` of the moves made before it, so little is lost when the budget
/// ends in the middle of one.
const PASSES: usize = 30;
/// Bounds the memory of a pass.
const MAX_MOVES_PER_PASS: usize = 1 << 21;
/// Above this many blocks, boxes longer than `LONGEST` times their width are not tried.
const FEW: usize = 32;
const LONGEST: f64 = 16.0;
/// A random row may have this many blocks even if the circuit has fewer.
const LONG_ROW: usize = 1000;
/// The first boxes have this height over width, and allow each of these shares of waste in turn.
/// Boxes of limited height come first: with no limit, the greedy pass stacks blocks into towers.
const FIRST_ASPECT: f64 = 3.0;
const FIRST_WASTES: [f64; 7] = [0.025, 0.035, 0.05, 0.08, 0.15, 0.3, f64::INFINITY];
/// The stride's first value, its limits, and the factors applied after a success and a failure.
const FIRST_STRIDE: f64 = 0.5;
const STRIDES: (f64, f64) = (0.12, 0.6);
const LENGTHENING: f64 = 1.5;
const SHORTENING: f64 = 0.85;
/// A pass draws up to this many boxes, and packs the largest.
const BOXES: usize = 8;
/// The price of a full step, in mean block areas, is the box's share of waste times
/// `STEP_PER_WASTE`, but at most `DEAREST_STEP`.
const STEP_PER_WASTE: f64 = 3.3;
const DEAREST_STEP: f64 = 0.2;
/// The price of a low step for each unit of its height, in sides of a mean block.
const STEP_SLOPE: f64 = 0.8;
/// The price of a mean block, in full steps, and the most random noise that is added, as a share of
/// that price.
const BLOCK_WORTH: f64 = 0.8;
const PRICE_NOISE: f64 = 0.2;

/// The problem as given, or with x and y exchanged. A pass always packs upwards, so the second
/// frame serves to pack sideways.
struct Frame {
    stock: Stock,
    goal: Goal,
}

pub(super) struct Search {
    frames: [Frame; 2],
    rng: Rng,
    beam: Beam,
    pub best: Packing,
    /// The next box removes at most this share of the best packing's waste.
    stride: f64,
    moves: u64,
    pub passes: u64,
}

impl Search {
    /// Starts a search and finds a first, greedy packing. There must be at least one block, and
    /// every footprint must fit the outline.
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

    /// Makes one pass. `spend` is called before each move, and can end the pass.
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

    /// Returns the outline or, half of the time, a higher box that overflows it less than the best
    /// packing does.
    fn box_near_outline(&mut self, axis: usize, overflow: f64) -> GridSize {
        let [width, height] = self.frames[axis].goal.outline;
        let growth = 1.0 + (overflow - 1.0) * (2.0 * self.rng.unit() - 1.0).max(0.0);
        [width, height * growth].map(|side| side.min(FAR) as i32)
    }

    /// Returns a box that costs less than the best packing. Heights are rounded down to the grid,
    /// which loses more at some widths than at others, so this draws a few and takes the largest.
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
        // Some widths suit a set of blocks far better than others, so often keep the best one.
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

    /// Packs `room`, with prices drawn to suit its share of `waste`. Returns whether the result
    /// beats the best packing.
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

/// A random number from `low` to `high`, uniform in its logarithm.
fn between(rng: &mut Rng, low: f64, high: f64) -> f64 {
    low * libm::pow(high / low, rng.unit())
}

/// The width of a random row of blocks, near `wanted`. A chip's width is always such a sum, so any
/// other box would waste a strip.
fn sum_of_widths(stock: &Stock, wanted: f64, rng: &mut Rng) -> f64 {
    let mut sum = 0.0;
    // Limit the row's length, or very thin blocks that cannot turn would take millions of draws.
    for _ in 0..stock.pieces().len().max(LONG_ROW) {
        let width = f64::from(stock.pieces()[rng.below(stock.pieces().len())].size[X]);
        if sum > 0.0 && sum + width / 2.0 > wanted {
            break;
        }
        sum += width;
    }
    sum
}
