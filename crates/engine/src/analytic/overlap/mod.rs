//! The second stage: simulated annealing of positions and shapes, in which blocks may overlap.
//!
//! The cost is the wirelength, plus weighted overlap, plus a price for the area that a block takes.
//! Each block's weight adapts so that its overlap follows a falling target. The prices follow how
//! crowded each cell is, and stand for the pressure that the wires put on it. Every term is local,
//! so a move takes the same time in a circuit of any size.

mod bonds;
mod feuds;
mod moves;
mod spans;
mod visit;

use fearless_simd::dispatch;

use self::bonds::Groups;
use self::feuds::Feuds;
use self::spans::Spans;
use super::cells::{Cells, Crowding};
use super::effort::Effort;
use super::global::Prices;
use super::model::Model;
use super::spot::Spot;
use crate::circuit::{X, Y};
use crate::random::Rng;

/// The first and the last temperature, in median degrees: each for hard blocks and for soft ones.
/// Hard blocks need more heat to get past each other.
const TEMPERATURES: [[f32; 2]; 2] = [[0.3, 0.1], [0.02, 0.008]];
/// The overlap that each block aims at, first and last, as a share of its area.
const TARGETS: [f32; 2] = [0.2, 0.02];
/// Hard blocks cannot give way later, so they end lower, and a long run by this factor lower still.
/// In a short one that would make the weights run away, until the wires count for nothing.
const HARD_TARGET: f32 = 0.012;
const HARD_GAIN: f32 = 0.1;
/// Blocks that are swollen lose this much overlap when they shrink.
const SWOLLEN_TARGET: f32 = 0.1;
/// The last targets where there are constraints, if all blocks are hard and if most are soft.
const LIMITED_TARGETS: [f32; 2] = [0.005, 0.007];
/// Feuds begin at this point of the schedule. Hard blocks may overlap by the first depth, times the
/// square of what is left of the schedule, and soft ones by the second depth more.
const FEUDS_FROM: f32 = 0.3;
const FEUD_DEPTHS: [f32; 2] = [0.5, 1.0];
/// With constraints, a visit takes as long as so many moves.
pub(super) const LIMITED_MOVES: f64 = 2.0;
/// A run with fewer visits to each block starts cooler, as it could not rebuild what the heat undoes.
const FULL_HEAT_SWEEPS: f32 = 2000.0;
/// The weights of overlap, in median degrees: at first, at least, for a macro, and at most.
const FIRST_WEIGHT: f32 = 0.5;
const LEAST_WEIGHT: f32 = 0.02;
const MACRO_WEIGHT: f32 = 3000.0;
const MOST_WEIGHT: f32 = 1e4;
/// This share of the cells, the least crowded, starts with a price of zero.
const FREE_CELLS: f32 = 0.12;
/// The blocks between two questions to the observer.
const BATCH: usize = 2000;
/// The height of the strips in which blocks are visited.
const STRIP: f32 = 8.0;
const LUCK_BITS: u32 = 10;

pub(super) struct Annealing<'a> {
    model: &'a Model<'a>,
    pub(super) spots: Vec<Spot>,
    /// The blocks strip by strip. Neighbours share cells and nets, so this order stays in the cache.
    order: Vec<usize>,
    temperatures: [f32; 2],
    targets: [f32; 2],
    cells: Cells,
    spans: Spans<'a>,
    groups: Groups<'a>,
    feuds: Feuds,
    /// The factor on the overlap and the gaps that are borne, where there are constraints.
    leniency: f32,
    /// For each block: what its overlap weighs, how much it has, and how far it shifts in a move.
    weights: Vec<f32>,
    overlaps: Vec<f32>,
    strides: Vec<f32>,
    crowding: Vec<Crowding>,
    /// Exponentially distributed numbers: how many temperatures a move may cost.
    luck: Vec<f32>,
}

impl<'a> Annealing<'a> {
    /// Prepares for a run of about so many `moves`.
    pub(super) fn new(
        model: &'a Model<'a>,
        spots: Vec<Spot>,
        prices: Option<&Prices>,
        moves: f64,
    ) -> Self {
        let mut cells = Cells::new(model.frame, &model.all_padded(&spots));
        let weight = |is_macro| model.degree * if is_macro { MACRO_WEIGHT } else { FIRST_WEIGHT };
        let weights: Vec<f32> = model.bodies.iter().map(|body| weight(body.is_macro)).collect();
        cells.set_weights(&weights);
        if let Some(prices) = prices {
            let mut all: Vec<f32> = cells.prices().map(|(middle, _)| prices.at(middle)).collect();
            all.sort_by(f32::total_cmp);
            let base = all[(FREE_CELLS * all.len() as f32) as usize];
            cells
                .prices()
                .for_each(|(middle, price)| *price = 0.5 * (prices.at(middle) - base).max(0.0));
        }
        let mut order: Vec<usize> = (0..spots.len()).collect();
        order.sort_by_key(|&block| {
            [spots[block].centre[Y] / STRIP, spots[block].centre[X]].map(|at| at as i32)
        });
        let heat = (moves as f32 / spots.len() as f32 / FULL_HEAT_SWEEPS).sqrt().clamp(0.2, 1.0);
        let softness = model.softness();
        let blend = |[if_hard, if_soft]: [f32; 2]| if_hard + (if_soft - if_hard) * softness;
        let lots = 1 << LUCK_BITS;
        Self {
            model,
            order,
            temperatures: [heat * blend(TEMPERATURES[0]), heat.sqrt() * blend(TEMPERATURES[1])],
            targets: [
                TARGETS[0],
                match model.is_constrained() {
                    true => blend(LIMITED_TARGETS),
                    false => blend([HARD_TARGET * libm::powf(HARD_GAIN, heat * heat), TARGETS[1]]),
                }
                .max(SWOLLEN_TARGET * model.swelling),
            ],
            crowding: vec![Crowding::default(); cells.counts[X] * cells.counts[Y]],
            cells,
            spans: Spans::new(model, &spots),
            groups: Groups::new(model, &spots),
            feuds: Feuds::new(model, &spots),
            leniency: 1.0,
            weights,
            overlaps: vec![0.0; spots.len()],
            strides: vec![0.2; spots.len()],
            luck: (0..lots).map(|lot| -libm::logf((lot as f32 + 0.5) / lots as f32)).collect(),
            spots,
        }
    }

    /// Cools through this part of the schedule, which goes from 0 to 1, until the share `until` of
    /// the budget is spent.
    pub(super) fn run(
        &mut self,
        [from, to]: [f32; 2],
        until: f64,
        effort: &mut Effort<'_, '_>,
        rng: &mut Rng,
    ) {
        let (began, blocks) = (effort.spent(), self.spots.len());
        let between = |[first, last]: [f32; 2], share: f32| first * libm::powf(last / first, share);
        // A visit to a block of a large group takes long.
        let largest = self.model.groups.iter().map(Vec::len).max().unwrap_or(0);
        let length = (BATCH / (1 + largest * largest / 200)).max(1);
        for sweep in 0usize.. {
            let progress = effort.progress(began, until) as f32;
            let phase = from + (to - from) * progress;
            if sweep % 2 == 0 {
                // In a short run the weights must adapt faster, to keep up with the target.
                let rate = if sweep == 0 {
                    0.1
                } else {
                    (30.0 * (to - from) * progress / sweep as f32).clamp(0.05, 0.3)
                };
                dispatch!(self.model.level, _simd => self.cells.survey(&mut self.crowding, &mut self.overlaps));
                self.excuse_halos();
                self.adapt_weights(between(self.targets, phase * phase.sqrt()), rate);
                self.adapt_prices();
                if self.model.is_constrained() && phase > FEUDS_FROM {
                    let hard = FEUD_DEPTHS[0] * (1.0 - phase) * (1.0 - phase);
                    let allowed = [hard, hard + FEUD_DEPTHS[1]].map(|depth| depth * self.leniency);
                    self.feuds.adapt(self.model, &self.cells, &self.spots, allowed);
                }
            }
            let temperature = self.model.degree * between(self.temperatures, phase);
            for first in (0..blocks).step_by(length) {
                if effort.spent() >= until {
                    return;
                }
                let batch = first..blocks.min(first + length);
                if self.model.is_constrained() {
                    effort.charge(LIMITED_MOVES * batch.len() as f64 + self.groups.take_moves());
                    dispatch!(self.model.level, _simd => self.sweep::<true>(batch, sweep, temperature, rng));
                } else {
                    effort.charge(batch.len() as f64);
                    dispatch!(self.model.level, _simd => self.sweep::<false>(batch, sweep, temperature, rng));
                }
            }
            for set in self.model.twins.iter().filter(|_| sweep % 2 == 0) {
                self.reshape_twins(set, temperature, rng);
            }
        }
    }

    /// Aims at less overlap from now on, at the price of longer wires.
    pub(super) fn tighten(&mut self) {
        *(if self.model.is_constrained() { &mut self.leniency } else { &mut self.targets[1] }) /=
            4.0;
    }

    /// Makes wires count so many times less against overlap.
    pub(super) fn heat(&mut self, factor: f32) {
        self.temperatures = self.temperatures.map(|temperature| temperature * factor);
        self.weights.iter_mut().for_each(|weight| *weight *= factor);
    }

    fn excuse_halos(&mut self) {
        for block in 0..self.model.keep_outs().start {
            for (keep_out, area) in self.covered(block, &self.spots[block]).collect::<Vec<_>>() {
                self.overlaps[block] -= area;
                self.overlaps[keep_out] -= area;
            }
        }
    }

    fn adapt_weights(&mut self, target: f32, rate: f32) {
        // A block that has long had no overlap must not become so light that others are thrown onto it.
        let mut sample: Vec<f32> =
            self.weights.iter().step_by(1 + self.weights.len() / 200).copied().collect();
        sample.sort_by(f32::total_cmp);
        let floor =
            (0.5 * sample[sample.len() / 2] / self.model.degree).clamp(LEAST_WEIGHT, MACRO_WEIGHT);
        for ((body, weight), overlap) in
            self.model.bodies.iter().zip(&mut self.weights).zip(&self.overlaps)
        {
            // A large block overlaps only along its rim.
            let excess = overlap / (target * body.area.min(body.area.sqrt())) - 1.0;
            let least = if body.is_macro { MACRO_WEIGHT } else { floor };
            *weight = (*weight * (1.0 + rate * excess.min(3.0)))
                .clamp(least * self.model.degree, MOST_WEIGHT * self.model.degree);
        }
        self.cells.set_weights(&self.weights);
        self.groups.adapt(target * self.leniency, rate, [floor, self.model.degree]);
    }

    /// Raises the price of a cell that is overfull and lowers that of one with room. Each then takes
    /// a little from its neighbours, so that pressure spreads.
    fn adapt_prices(&mut self) {
        let ([across, up], degree) = (self.cells.counts, self.model.degree);
        let raise = |((_, price), cell): ((_, &mut f32), &Crowding)| {
            let raised =
                *price + (0.05 * degree + 0.1 * *price) * (cell.cover - 1.0 + 0.5 * cell.overlap);
            raised.clamp(0.0, MOST_WEIGHT * degree)
        };
        let raised: Vec<f32> = self.cells.prices().zip(&self.crowding).map(raise).collect();
        for (at, (_, price)) in self.cells.prices().enumerate() {
            let (column, row) = (at % across, at / across);
            let beside = raised[at - usize::from(column > 0)]
                + raised[at + usize::from(column + 1 < across)];
            let over = raised[at - across * usize::from(row > 0)]
                + raised[at + across * usize::from(row + 1 < up)];
            let smoothed = 0.9 * raised[at] + 0.025 * (beside + over);
            *price = if smoothed > 1e-9 { smoothed } else { 0.0 };
        }
    }
}
