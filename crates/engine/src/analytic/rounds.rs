//! The search of a circuit with constraints.
//!
//! Whether an annealing ends with every group joined and no row too long is partly luck. So a small
//! circuit gets many short rounds instead of one long one: first from new starts, and then from the
//! best floorplan, warmed up again. Until one is legal, wires count for less in each round.

use super::contacts::Settling;
use super::exact::Resort;
use super::overlap::{Annealing, LIMITED_MOVES};
use super::search::{MENDING, Search};
use super::spot::Spot;
use super::walls::Walls;
use super::{ANNEALING, exact, gaps, legalise};
use crate::circuit::Floorplan;
use crate::repair::{self, Repair, Tally};
use crate::stop::Stop;

/// A circuit of more blocks hardly ever ends without a jam, so its jams are repaired. It has time
/// for one round only, and picks the best start that this share of the budget gives.
const MOST_BLOCKS: usize = 200;
const STARTS: f64 = 0.15;
/// The visits to each block in a round from a new start. A long budget has longer rounds, of at
/// least this share. A round from the best floorplan is shorter by the last factor.
const SWEEPS: f64 = 1000.0;
const LEAST_SHARE: f64 = 0.04;
const WARM: f64 = 0.3;
/// New starts are made until this share of the budget is spent.
const NEW_STARTS: f64 = 0.5;
/// A round anneals for at most this share of what is left: before any floorplan is legal, and after.
const MOST_OF_REST: [f64; 2] = [0.55, 0.8];
/// A round that jams goes back to this point of its schedule, for this share of its length, and
/// makes so many tries in all.
const RETRY_PHASE: f32 = 0.8;
const RETRY_LENGTH: f64 = 0.15;
const TRIES: usize = 3;
/// Until a floorplan is legal, wires count so many times less in each try and in each round, down to
/// the last factor.
const HEAT_OF_TRY: f32 = 2.0;
const HEAT_OF_ROUND: f32 = 3.0;
const MOST_HEAT: f32 = 10.0;
/// A repair may make so many moves even if the time is over.
const GRACE_MOVES: u64 = 30_000;
/// Until a floorplan is legal, a repair may go on to this multiple of a budget in moves.
const OVERTIME: f64 = 4.0;
/// The tries at an exact floorplan, between which jammed blocks move: if small, and if large.
const EXACT_TRIES: [usize; 2] = [2, 4];
const SETTLING: Settling = Settling { steps: 600, smoothing: [0.04, 0.005], clearance: 0.0015 };

impl Search<'_, '_, '_> {
    /// As [`Search::run`].
    pub(super) fn run_rounds(&mut self, end: f64, give_up: f64) {
        match self.job.settings.is_on(&ANNEALING) {
            true => self.rounds(end, give_up),
            false => self.run(end, give_up),
        }
        if let Some((_, nearest)) = self.best.as_ref().filter(|_| !self.is_legal()) {
            self.repair(&nearest.clone(), give_up + 0.1);
        }
    }

    fn rounds(&mut self, end: f64, give_up: f64) {
        // The second is the share of the budget that settling and legalising have lately taken.
        let (mut heat, mut overhead) = (1.0, 0.0);
        loop {
            self.round(end, if self.is_legal() { 1.0 } else { heat }, &mut overhead);
            heat = f32::min(heat * HEAT_OF_ROUND, MOST_HEAT);
            let last = if self.is_legal() { end } else { give_up };
            if self.effort.watch.was_ended()
                || self.effort.spent() + f64::min(2.0 * overhead, 0.1) >= last
            {
                break;
            }
        }
    }

    fn is_legal(&self) -> bool {
        self.effort.best_cost.is_some()
    }

    fn is_large(&self) -> bool {
        self.model.bodies.len() > MOST_BLOCKS
    }

    fn round(&mut self, end: f64, heat: f32, overhead: &mut f64) {
        let wants_start = self.job.start.is_none()
            && (self.effort.spent() < NEW_STARTS || (!self.is_legal() && self.rng.coin()));
        let ((spots, prices), mut phase, length) = match &self.best {
            Some((_, best)) if !wants_start => {
                ((self.model.spots(best), None), 0.4 + 0.3 * self.rng.unit() as f32, WARM)
            }
            _ => (self.start(if self.is_large() { STARTS } else { 0.0 }), 0.0, 1.0),
        };
        let whole =
            SWEEPS * LIMITED_MOVES * spots.len() as f64 / self.effort.expected_moves().max(1.0);
        let most = MOST_OF_REST[usize::from(self.is_legal())] * (end - self.effort.spent());
        let length = (length * whole.max(LEAST_SHARE)).min(most);
        let mut until = self.effort.spent() + length;
        let visits = length * self.effort.expected_moves() / LIMITED_MOVES;
        let visits = if self.is_large() { visits } else { f64::INFINITY };
        let mut annealing = Annealing::new(self.model, spots, prices.as_ref(), visits);
        annealing.heat(heat);
        for _ in 0..TRIES {
            annealing.run([phase, 1.0], until, &mut self.effort, &mut self.rng);
            if self.effort.watch.was_ended() {
                if !self.is_legal() {
                    self.effort.grant_reprieve();
                    self.finish(annealing.spots, SETTLING, 1.0);
                }
                return;
            }
            let mut spots = annealing.spots.clone();
            self.settle_anew(&mut spots, SETTLING, end.midpoint(self.effort.spent()));
            let is_sound = self.make_exact(spots, end);
            *overhead = overhead.midpoint(self.effort.spent() - until);
            let left = end - self.effort.spent() - *overhead;
            if is_sound || left < 0.0 {
                return;
            }
            annealing.tighten();
            annealing.heat(if self.is_legal() { 1.0 } else { HEAT_OF_TRY });
            (phase, until) = (RETRY_PHASE, self.effort.spent() + (RETRY_LENGTH * length).min(left));
        }
    }

    /// Settles `spots` within walls that start from the frame. Gives the steps taken.
    pub(super) fn settle_anew(
        &mut self,
        spots: &mut [Spot],
        settling: Settling,
        until: f64,
    ) -> usize {
        self.walls = Walls::new(self.job.problem, self.model, spots);
        self.settle(spots, settling, until)
    }

    /// Offers an exact floorplan near the settled `spots`. Says whether nothing had to be given up.
    pub(super) fn make_exact(&mut self, mut spots: Vec<Spot>, until: f64) -> bool {
        let (model, instance) = (self.model, self.job.problem.instance());
        let (blocks, is_large) = (instance.circuit().blocks.len(), self.is_large());
        let (tries, mut nearest) = (EXACT_TRIES[usize::from(is_large)], None::<(usize, Floorplan)>);
        for attempt in 1..=tries {
            let walls = self.walls.frame.map(|side| f64::from(side) * model.unit);
            let resort = match (is_large, self.is_legal()) {
                (true, _) => Resort::Lift,
                (false, false) => Resort::Break,
                (false, true) => Resort::GiveUp,
            };
            let frame = instance.outline().unwrap_or(walls);
            let made = exact::legalise(model, instance, &spots, frame, resort, &mut self.effort);
            let jams = made.jammed.len();
            let is_sound = made.is_whole || (is_large && jams == 0 && made.floorplan.is_some());
            match made.floorplan {
                // The exact step does not know the limit on the chip's aspect.
                Some(floorplan) if is_sound && instance.max_aspect().is_some() => {
                    self.repair(&floorplan, until)
                }
                Some(floorplan) if !is_large || jams == 0 => self.offer(floorplan),
                Some(floorplan) if nearest.as_ref().is_none_or(|(fewest, _)| jams < *fewest) => {
                    nearest = Some((jams, floorplan));
                }
                _ => {}
            }
            if is_sound {
                return true;
            }
            if attempt == tries || jams == 0 || self.effort.spent() >= until {
                break;
            }
            gaps::relocate(model, &mut spots, &made.jammed, 0.1 * (attempt - 1) as f32);
            self.settle(&mut spots, MENDING, until);
        }
        if let Some((_, floorplan)) = nearest {
            self.repair(&floorplan, until);
        }
        if self.best.is_none() {
            self.offer(legalise::push(model, &mut spots[..blocks], self.room).floorplan);
        }
        false
    }

    /// Offers the legal floorplan nearest to `given`, if one is found before the share `until`.
    fn repair(&mut self, given: &Floorplan, until: f64) {
        let (watch, tally) = (self.effort.watch, Tally::default());
        // The few moves that a small circuit needs are worth running late for.
        let grace = if self.is_large() { 0 } else { GRACE_MOVES };
        let most = self.effort.moves_until(if self.is_legal() { until } else { OVERTIME });
        let ask = || tally.moves.get() > if watch.is_past(until) { grace } else { most.max(grace) };
        let effort = repair::Effort {
            stop: &Stop::new(&ask),
            tally: &tally,
            most_moves: if self.is_legal() { 0 } else { GRACE_MOVES },
        };
        let legal = Repair { instance: self.job.problem.instance(), given, held: &[] }.run(&effort);
        self.effort.charge(tally.moves.get() as f64);
        legal.into_iter().for_each(|floorplan| self.offer(floorplan));
    }
}
