//! The stages in order, and each one's share of the budget.
//!
//! Several starts are spread, and most of the budget anneals the best of them. A copy is made legal
//! on the way, so that there is a floorplan to keep if the run is interrupted, and again at the end.

use super::contacts::{Settling, settle};
use super::effort::Effort;
use super::global::{self, Prices};
use super::gradient::Gradient;
use super::legalise::Pushed;
use super::model::Model;
use super::overlap::Annealing;
use super::spot::Spot;
use super::walls::Walls;
use super::{ANNEALING, CONTACTS, GLOBAL, gaps, legalise};
use crate::circuit::{Floorplan, Size};
use crate::random::Rng;
use crate::search::{Job, Rank};

/// The first start may take this share of the budget. Others follow while they end before the
/// second share.
const FIRST_START: f64 = 0.4;
const STARTS: f64 = 0.25;
/// A floorplan on the way is settled quickly, in at most this share of the budget.
const QUICK: Settling = Settling { steps: 400, smoothing: [0.06, 0.008], clearance: 0.003 };
const QUICK_SHARE: f64 = 0.07;
/// The last one is settled thoroughly, in at most this share.
const THOROUGH: Settling = Settling { steps: 1500, smoothing: [0.03, 0.005], clearance: 0.0006 };
const THOROUGH_SHARE: f64 = 0.22;
/// Where a floorplan jams, it is settled again between so many tries to move blocks out of the way.
pub(super) const MENDING: Settling =
    Settling { steps: 300, smoothing: [0.015, 0.004], clearance: 0.002 };
const MENDING_TRIES: usize = 6;
const TRIES: usize = 60;
/// A search that is done before this share of the budget anneals a little more.
const ROUND_UP: f64 = 0.88;
/// Hard blocks often jam. If they have, the annealing ends at this share, and is tried again in
/// rounds of the second share.
const FIRST_TRY: f64 = 0.5;
const RETRY_SHARE: f64 = 0.1;
/// A try that may run beyond this share of the budget is the last.
const LAST_TRY: f64 = 0.8;
/// A floorplan that exceeds its room by more than this needs settling, not just squeezing.
const DEEP: f64 = 0.3;
/// Mending ends once it has made the wires so many times as long.
const MOST_STRETCH: f64 = 1.3;
/// Among tries that do not fit, a chip that is 1% too long counts as so many per cent of wire.
const EXCESS_PRICE: f64 = 2.0;

pub(super) struct Search<'a, 'w, 'b> {
    pub(super) job: &'a Job<'a>,
    pub(super) model: &'a Model<'a>,
    /// What a floorplan must fit in.
    pub(super) room: Size,
    /// Whether that is an outline, rather than a size to aim at.
    is_bounded: bool,
    pub(super) walls: Walls,
    gradient: Gradient<'a>,
    pub(super) effort: Effort<'w, 'b>,
    pub(super) rng: Rng,
    pub(super) best: Option<(Rank, Floorplan)>,
    pub(super) starts: usize,
}

impl<'a, 'w, 'b> Search<'a, 'w, 'b> {
    pub(super) fn new(
        job: &'a Job<'a>,
        model: &'a Model<'a>,
        frame: Size,
        effort: Effort<'w, 'b>,
    ) -> Self {
        let (gradient, rng) = (Gradient::new(model), Rng::new(job.seed));
        let outline = job.problem.instance().outline();
        Self {
            job,
            model,
            room: outline.unwrap_or(frame),
            is_bounded: outline.is_some(),
            walls: Walls::fixed(model.frame),
            gradient,
            effort,
            rng,
            best: None,
            starts: 0,
        }
    }

    /// Runs until the share `end` of the budget is spent, or until `give_up` if nothing fits by then.
    pub(super) fn run(&mut self, end: f64, give_up: f64) {
        let anneals = self.job.settings.is_on(&ANNEALING);
        let (spots, prices) = self.start(if anneals { STARTS } else { 0.6 * end });
        if !anneals || (self.effort.spent() >= give_up && !self.effort.watch.was_ended()) {
            self.finish(spots, THOROUGH, end);
            return;
        }
        let mut annealing =
            Annealing::new(self.model, spots, prices.as_ref(), self.effort.expected_moves() / 2.0);
        let (mut phase, mut reserve, mut stride) = (0.0, THOROUGH_SHARE, 0.25);
        let first_try = FIRST_TRY
            + (give_up - FIRST_TRY) * f64::from(self.model.softness().max(self.model.swelling));
        loop {
            // Until something fits, time is kept for further tries.
            let retry = (self.effort.spent() + RETRY_SHARE).max(first_try).min(give_up);
            let end = if self.effort.best_cost.is_some() || phase == 0.0 { end } else { retry };
            let (now, next) = (self.effort.spent(), f64::min(phase + stride, 1.0));
            let until = now
                + ((end - now - reserve).max(0.4 * (end - now)) * (next - phase) / (1.0 - phase))
                    .max(0.0);
            annealing.run([phase as f32, next as f32], until, &mut self.effort, &mut self.rng);
            if self.effort.watch.was_ended() {
                self.effort.grant_reprieve();
                self.finish(annealing.spots, QUICK, 1.0);
                return;
            }
            if next < 1.0 && self.effort.spent() < end {
                let before = self.effort.spent();
                let per_step =
                    self.finish(annealing.spots.clone(), QUICK, (before + QUICK_SHARE).min(end));
                reserve = (1.2 * per_step * THOROUGH.steps as f64 + 0.01).min(THOROUGH_SHARE);
                // Further floorplans are made on the way only where they cost next to nothing.
                (phase, stride) =
                    (next, if self.effort.spent() - before < 0.01 { 0.25 } else { 1.0 });
                continue;
            }
            self.finish(annealing.spots.clone(), THOROUGH, end);
            if self.effort.spent()
                > (if self.effort.best_cost.is_some() { ROUND_UP } else { give_up - 0.05 })
            {
                return;
            }
            // It is warmed as far as the time left allows. If it has jammed, it aims at less overlap.
            (phase, stride) = (self.effort.spent().min(0.9), 1.0);
            if self.effort.best_cost.is_none() {
                annealing.tighten();
                phase = 0.9;
            }
        }
    }

    /// The best of the starts that end before the share `until`.
    pub(super) fn start(&mut self, until: f64) -> (Vec<Spot>, Option<Prices>) {
        let Self { model, gradient, effort, rng, .. } = self;
        if let Some(start) = self.job.start {
            self.offer(start.clone());
            return (self.model.spots(start), None);
        }
        if !self.job.settings.is_on(&GLOBAL) {
            let scatter = |(block, spot): (usize, Spot)| {
                let centre = model.frame.map(|side| side * rng.unit() as f32);
                model.confine(block, Spot { centre, ..spot })
            };
            return (model.heap().into_iter().enumerate().map(scatter).collect(), None);
        }
        let first = if self.starts == 0 { FIRST_START } else { 1.0 };
        let mut best = global::place(model, gradient, self.starts, first, effort, rng);
        self.starts += 1;
        while effort.spent() * (1.0 + 1.0 / self.starts as f64) < until {
            let next = global::place(model, gradient, self.starts, 1.0, effort, rng);
            self.starts += 1;
            best = if next.rank < best.rank { next } else { best };
        }
        (best.spots, Some(best.prices))
    }

    /// Settles and legalises `spots` before the share `until`. Gives the share that a step took.
    pub(super) fn finish(&mut self, mut spots: Vec<Spot>, settling: Settling, until: f64) -> f64 {
        let (model, began) = (self.model, self.effort.spent());
        model.shrink(&mut spots);
        let steps = self.settle_anew(&mut spots, settling, until);
        let (per_step, wirelength) =
            ((self.effort.spent() - began) / steps.max(1) as f64, model.wirelength(&spots));
        if model.is_constrained() {
            self.make_exact(spots, until);
            return per_step;
        }
        let (mut nearest, mut moved) = (None::<(f64, Floorplan)>, 0);
        for attempt in 1..=TRIES {
            let Pushed { floorplan, excess, jammed } = legalise::push(model, &mut spots, self.room);
            self.effort.charge((spots.len() + 100 * jammed.len()) as f64);
            let stretch = model.wirelength(&spots) / (wirelength + 1e-20);
            let cost = stretch + EXCESS_PRICE * excess / f64::from(model.side());
            if (excess == 0.0 && self.is_bounded)
                || nearest.as_ref().is_none_or(|(least, _)| cost < *least)
            {
                nearest = Some((cost, floorplan));
            }
            // Where squeezing alone will do, a few more pushes are the quickest way to a first fit.
            let is_close = until > LAST_TRY && jammed.is_empty() && self.effort.best_cost.is_none();
            let is_late = self.effort.spent() >= if is_close { 1.0 } else { until };
            if excess == 0.0 || stretch > MOST_STRETCH || is_late {
                break;
            }
            moved += usize::from(!jammed.is_empty());
            gaps::relocate(model, &mut spots, &jammed, 0.1 * moved as f32);
            if attempt % MENDING_TRIES == 2 && (moved > 0 || excess > DEEP) {
                self.settle(&mut spots, MENDING, until);
            }
        }
        self.offer(nearest.map(|(_, floorplan)| floorplan).unwrap_or_default());
        per_step
    }

    pub(super) fn settle(&mut self, spots: &mut [Spot], settling: Settling, until: f64) -> usize {
        // Part of what is left is kept for mending.
        let until = until - 0.2 * (until - self.effort.spent());
        let steps = if self.job.settings.is_on(&CONTACTS) { settling.steps } else { 0 };
        settle(
            self.model,
            &mut self.gradient,
            spots,
            &mut self.walls,
            Settling { steps, ..settling },
            until,
            &mut self.effort,
        )
    }

    pub(super) fn offer(&mut self, mut floorplan: Floorplan) {
        let mut rank = self.job.rank(&floorplan);
        if let Some(limit) = self.job.problem.instance().max_aspect() {
            // Padding moves the blocks, which constraints may forbid.
            let mut padded = floorplan.clone();
            padded.pad(limit);
            let padded = (self.job.rank(&padded), padded);
            if !self.model.is_constrained() || padded.0 < rank {
                (rank, floorplan) = padded;
            }
        }
        if self.best.as_ref().is_none_or(|(best, _)| rank < *best) {
            self.effort.best_cost = (!rank.is_illegal).then_some(rank.cost);
            self.best = Some((rank, floorplan));
        }
        self.effort.charge(0.0);
    }
}
