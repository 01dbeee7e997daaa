//! The first stage: global placement, which decides roughly where each block goes.
//!
//! Blocks start in a heap. Nesterov's method then minimises a smooth wirelength plus the energy of
//! their [`density`], whose weight rises step by step until they hardly overlap. Unconnected
//! *fillers* take up the whitespace, so that the blocks need not spread over the whole frame.

mod density;
mod macros;
mod spectral;

use fearless_simd::dispatch;

use self::density::Density;
pub(super) use self::density::Prices;
use super::effort::Effort;
use super::gradient::Gradient;
use super::model::{Model, NOWHERE};
use super::spot::{Spot, both};
use crate::circuit::{Orientation, X, Y};
use crate::random::Rng;

/// Macros are made legal and frozen at the first overflow, and the stage ends at the second.
const FREEZING: f32 = 0.13;
const SPREAD: f32 = 0.08;
/// The logarithm of the density's weight rises by so much in a step, unless time is short. A whole
/// run raises it by about `WHOLE_RISE`, and one that has raised it by `MOST_RISE` is stuck.
const RISE: f32 = 0.03;
const FASTEST_RISE: f32 = 0.5;
const WHOLE_RISE: f32 = 8.0;
const MOST_RISE: f32 = 21.0;
/// The smoothing of the wirelength falls from this share of the frame's side to this length.
const FIRST_SMOOTHING: f32 = 0.2;
const LAST_SMOOTHING: f32 = 0.8;
/// The density's first force over the wires': from a heap, and from a spectral start.
const FIRST_RATIOS: [f32; 2] = [0.02, 0.3];
/// A heap of more blocks starts with a lower ratio, so that the wires unfold it before it spreads.
const UNFOLDING_BLOCKS: f32 = 5000.0;
const MOST_MOMENTUM: f32 = 0.97;
/// A block with more than this share of the area decides the floorplan. Each start holds it at
/// another corner or edge, given here in halves of the frame, until the overflow is `RELEASE`.
const DOMINANT: f32 = 0.04;
const BERTHS: [[u8; 2]; 8] = [[0, 0], [2, 2], [0, 2], [2, 0], [1, 0], [0, 1], [2, 1], [1, 2]];
const RELEASE: f32 = 0.3;

/// What one start led to.
#[derive(Clone)]
pub(super) struct Spread {
    pub(super) spots: Vec<Spot>,
    pub(super) prices: Prices,
    /// Orders the starts, the best first: those whose macros are legal, then by wirelength.
    pub(super) rank: (bool, f64),
}

/// Runs start number `trial`, aiming to end before the share `until` of the budget.
pub(super) fn place(
    model: &Model<'_>,
    gradient: &mut Gradient<'_>,
    trial: usize,
    until: f64,
    effort: &mut Effort<'_, '_>,
    rng: &mut Rng,
) -> Spread {
    let mut run = Run::new(model, trial, effort, rng);
    let (blocks, began) = (model.bodies.len(), effort.spent());
    let cost =
        (run.spots.len() + run.density.bin_count() / 12 + model.terminals.len() / 12) as f64 / 12.0;
    let (mut risen, mut earliest_end) = (0.0, 1.5);
    let (mut are_macros_legal, parting) = (model.macros.is_empty(), 0.5 + 0.4 * rng.unit() as f32);
    for step in 1.. {
        dispatch!(model.level, _simd => run.measure());
        let is_late = risen > MOST_RISE || effort.spent() >= until.midpoint(1.0);
        if !run.is_frozen && (run.overflow < FREEZING || is_late) {
            are_macros_legal = macros::legalise(model, &mut run.spots, rng);
            run.freeze();
            earliest_end = risen + 1.0;
            continue;
        }
        if is_late || (run.overflow < SPREAD && risen > earliest_end) {
            break;
        }
        run.step(gradient, !run.is_frozen && run.overflow < parting);
        effort.charge(cost);
        let affordable = (until - began) / (effort.spent() - began) * f64::from(step);
        let rise = (WHOLE_RISE / affordable as f32).max(RISE);
        let rise = rise.min(FASTEST_RISE);
        (run.weight, risen) = (run.weight * libm::expf(rise), risen + rise);
    }
    let mut spots = run.spots;
    spots.truncate(blocks);
    spots.iter_mut().enumerate().for_each(|(block, spot)| *spot = model.confine(block, *spot));
    macros::eject(model, &mut spots);
    let rank = (!are_macros_legal, model.wirelength(&spots));
    Spread { spots, prices: run.density.prices(run.weight), rank }
}

struct Run<'a> {
    model: &'a Model<'a>,
    density: Density,
    /// The blocks and then the fillers, where the slopes are taken: a little ahead of `settled`.
    spots: Vec<Spot>,
    settled: Vec<[f32; 2]>,
    /// The slopes of the density's energy.
    pushes: Vec<[f32; 2]>,
    /// The last step's centres and scaled slopes, from which the next step's length is guessed.
    last: Vec<[[f32; 2]; 2]>,
    length: f32,
    /// Steps since the momentum was last reset.
    age: f32,
    /// The density's weight; before the first step, the ratio of its force to the wires'.
    weight: f32,
    is_weighted: bool,
    /// The area by which bins are overfull, as a share of `movable`.
    overflow: f32,
    movable: f32,
    /// The part of that area that fixed blocks make among themselves, which does not count.
    fixed_overflow: f32,
    /// Where the dominant macro is held.
    berth: Option<[f32; 2]>,
    is_frozen: bool,
}

impl<'a> Run<'a> {
    fn new(model: &'a Model<'a>, trial: usize, effort: &mut Effort<'_, '_>, rng: &mut Rng) -> Self {
        let (frame, mut spots) = (model.frame, model.heap());
        let (mut density, grown) = (Density::new(frame, spots.len()), model.all_spread(&spots));
        let fixed: Vec<Spot> =
            (0..spots.len()).filter(|&it| model.is_fixed(it)).map(|it| grown[it]).collect();
        density.add(&fixed);
        let covered = |spots: &[Spot]| spots.iter().map(|it| it.size[X] * it.size[Y]).sum::<f32>();
        let mut scatter =
            |share: f32| frame.map(|side| side * (0.5 + share * (rng.unit() as f32 - 0.5)));
        spots.iter_mut().for_each(|spot| spot.centre = scatter(0.2));
        let (area, fixed_overflow) = (covered(&grown), density.overflow());
        let filler = (2.0 * density.bin[X] * density.bin[Y]).max(1.0);
        let fillers = ((frame[X] * frame[Y] - area + fixed_overflow) / filler) as usize;
        let size = [filler.sqrt(); 2];
        spots.extend((0..fillers).map(|_| Spot {
            centre: scatter(1.0),
            size,
            orientation: Orientation::N,
        }));
        // Without pads to hold it open, a random heap unfolds with creases.
        let is_spectral = trial.is_multiple_of(2)
            && !model.nets.is_empty()
            && model.nets.iter().all(|net| net.pads == NOWHERE);
        if is_spectral {
            spectral::arrange(model, &mut spots[..model.bodies.len()], effort, rng);
        }
        let dominant =
            model.macros.first().filter(|&&block| model.bodies[block].area > DOMINANT * area);
        let halves = dominant.and(BERTHS.get(trial % (BERTHS.len() + 1)));
        let macro_area: f32 = model.macros.iter().map(|&block| model.bodies[block].area).sum();
        let gentleness = (UNFOLDING_BLOCKS / model.bodies.len() as f32).min(1.0);
        let mut run = Self {
            model,
            density,
            settled: Vec::new(),
            pushes: vec![[0.0; 2]; spots.len()],
            last: vec![[[0.0; 2]; 2]; spots.len()],
            spots,
            length: 0.1,
            age: 0.0,
            weight: if is_spectral { FIRST_RATIOS[1] } else { FIRST_RATIOS[0] * gentleness },
            is_weighted: false,
            overflow: 1.0,
            movable: (area - 0.5 * macro_area - covered(&fixed)).max(1e-3),
            fixed_overflow,
            berth: halves.map(|halves| both(|axis| frame[axis] * f32::from(halves[axis]) / 2.0)),
            is_frozen: model.macros.is_empty(),
        };
        run.confine();
        run.settled = run.spots.iter().map(|spot| spot.centre).collect();
        run
    }

    #[inline(always)]
    fn measure(&mut self) {
        let grown = self.model.is_constrained().then(|| self.model.all_spread(&self.spots));
        let spots = grown.as_ref().unwrap_or(&self.spots);
        let (blocks, fillers) = spots.split_at(self.model.bodies.len());
        self.density.clear();
        self.density.add(blocks);
        self.overflow = ((self.density.overflow() - self.fixed_overflow) / self.movable).min(1.0);
        self.density.add(fillers);
        self.density.solve();
        for (push, spot) in self.pushes.iter_mut().zip(spots) {
            *push = self.density.slope(spot);
        }
    }

    fn confine(&mut self) {
        if let Some(berth) = self.berth.filter(|_| self.overflow > RELEASE && !self.is_frozen) {
            self.spots[self.model.macros[0]].centre = berth;
        }
        for (block, spot) in self.spots.iter_mut().enumerate() {
            *spot = self.model.confine(block, *spot);
        }
    }

    /// Holds the macros where they are. The other blocks get a lower weight, to settle around them.
    fn freeze(&mut self) {
        (self.is_frozen, self.age, self.weight) = (true, 0.0, self.weight / 5.0);
        self.settled = self.spots.iter().map(|spot| spot.centre).collect();
    }

    /// One step of Nesterov's method. With `parts_macros`, those that overlap are pushed apart.
    fn step(&mut self, gradient: &mut Gradient<'_>, parts_macros: bool) {
        let (model, share) = (self.model, ((self.overflow - 0.1) / 0.9).max(0.0));
        let smoothing = LAST_SMOOTHING
            * libm::powf((FIRST_SMOOTHING * model.side() / LAST_SMOOTHING).max(1.0), share);
        let pulls = gradient.at(&self.spots, smoothing);
        if !std::mem::replace(&mut self.is_weighted, true) {
            let force = |slopes: &[[f32; 2]]| {
                slopes.as_flattened().iter().map(|it| it.abs()).sum::<f32>() + 1e-3
            };
            self.weight *= force(pulls) / force(&self.pushes[..pulls.len()]);
        }
        let (mut moved, mut changed) = (0.0, 1e-30);
        for (at, (spot, last)) in self.spots.iter().zip(&mut self.last).enumerate() {
            let body = model.bodies.get(at);
            let (pull, degree) = body.map_or(([0.0; 2], 0.0), |body| (pulls[at], body.degree));
            // Dividing by an estimate of the curvature lets one step length suit all blocks.
            let stiffness =
                0.5 * degree / smoothing + self.weight * spot.size[X] * spot.size[Y] + 1e-20;
            let scale = if model.is_fixed(at)
                || (self.is_frozen && body.is_some_and(|body| body.is_macro))
            {
                0.0
            } else {
                1.0 / stiffness
            };
            let slope = both(|axis| (pull[axis] + self.weight * self.pushes[at][axis]) * scale);
            let squared = |a: [f32; 2], b: [f32; 2]| {
                (a[X] - b[X]) * (a[X] - b[X]) + (a[Y] - b[Y]) * (a[Y] - b[Y])
            };
            (moved, changed) =
                (moved + squared(spot.centre, last[0]), changed + squared(slope, last[1]));
            *last = [spot.centre, slope];
        }
        if self.age > 0.0 {
            self.length = (moved / changed).sqrt().min(1.5 * self.length).max(1e-4);
        }
        for (spot, [_, slope]) in self.spots.iter_mut().zip(&self.last) {
            spot.centre = both(|axis| spot.centre[axis] - self.length * slope[axis]);
        }
        self.confine();
        if parts_macros {
            macros::part(model, &mut self.spots);
        }
        let momentum = (self.age / (self.age + 3.0)).min(MOST_MOMENTUM);
        for (spot, settled) in self.spots.iter_mut().zip(&mut self.settled) {
            let before = std::mem::replace(settled, spot.centre);
            spot.centre = both(|axis| settled[axis] + momentum * (settled[axis] - before[axis]));
        }
        self.confine();
        self.age += 1.0;
    }
}
