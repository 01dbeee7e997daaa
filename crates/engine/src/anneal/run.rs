//! The annealer's loop.
//!
//! Moves are made in batches. Within a batch the temperature is fixed. Between batches the observer
//! is told of the progress, the shares of the moves are adapted, and the penalty for not fitting is
//! raised or lowered. The best state seen is kept, and finished at the end.

use super::counters::Counters;
use super::finish::Finish;
use super::geometry::Snapshot;
use super::moves::{Move, Moves};
use super::parameters::ADAPTIVE_SHARES;
use super::schedule::Schedule;
use super::shares::Shares;
use super::state::State;
use crate::random::Rng;
use crate::search::{Job, Pace, Solution, Watch};

/// The most moves in a batch. Batches are far shorter under a sizer or in a large circuit, so that
/// an interrupt is still answered at once.
const LONGEST_BATCH: usize = 2000;
/// The most work in a batch, where packing one block counts 1, sizing it `SIZING_WORK`, and placing
/// it under constraints `PLACING_WORK`.
const BATCH_WORK: usize = 1_000_000;
const SIZING_WORK: usize = 200;
const PLACING_WORK: usize = 20;
/// The work of choosing a move, where packing the floorplan counts 1.
const DRAW_WORK: f64 = 0.05;
/// The shares of the moves follow recent results only: those of a twentieth of a round, and of no
/// more than `LONGEST_MEMORY` moves.
const FORGETTINGS: f64 = 20.0;
const LONGEST_MEMORY: f64 = 1e5;
/// The share of the time that the floorplan should fit, at the start and the end of a round.
/// Low shares pay: the search passes through states that don't fit to reach better ones.
const FITTING: [f64; 2] = [0.1, 0.35];
/// How fast the penalty adapts: the most that its logarithm changes in a round, and the least and
/// the greatest step of that logarithm after a batch.
const PENALTY_REACH: f64 = 60.0;
const PENALTY_STEPS: [f64; 2] = [0.01, 1.0];
/// Under constraints it adapts more slowly, since the weights of single blocks rise as well.
const CONSTRAINED_REACH: f64 = 10.0;
/// A search has tried all its moves after about so many for each square of the number of blocks.
const STUCK_MOVES: u64 = 2;
/// A kick is so many moves at this temperature, which accepts anything.
const KICK_MOVES: u64 = 6;
const KICK_TEMPERATURE: f64 = 1e6;

pub(super) struct Run<'a, 'b> {
    job: &'a Job<'a>,
    watch: &'a Watch<'b>,
    rng: Rng,
    state: State<'a>,
    schedule: Schedule,
    pace: Pace<'a, 'b>,
    moves: Moves,
    adapts_shares: bool,
    best: Snapshot,
    accepted: u64,
    /// The moves made when `best` was last beaten.
    last_gain: u64,
}

impl<'a, 'b> Run<'a, 'b> {
    /// None if the first state has no packing.
    pub(super) fn new(
        job: &'a Job<'a>,
        mut state: State<'a>,
        mut schedule: Schedule,
        mut rng: Rng,
        watch: &'a Watch<'b>,
    ) -> Option<Self> {
        let per_block = match (&state.sizer, &state.placer) {
            (Some(_), _) => SIZING_WORK,
            (_, Some(_)) => PLACING_WORK,
            _ => 1,
        };
        let work = state.geometry.forms.all().len() * per_block;
        let pace = Pace::new(watch, LONGEST_BATCH.min(BATCH_WORK / work) as u64);
        let moves = Moves::new(job, &state, &mut rng);
        let score = state.judge(f64::INFINITY, schedule.temperature(&pace), watch)?;
        state.accept(score);
        let mut best = Snapshot::default();
        state.save(&mut best);
        let adapts_shares = job.settings.is_on(&ADAPTIVE_SHARES);
        Some(Self {
            job,
            watch,
            rng,
            state,
            schedule,
            pace,
            moves,
            adapts_shares,
            best,
            accepted: 0,
            last_gain: 0,
        })
    }

    pub(super) fn anneal(mut self) -> Solution {
        let mut shares = self.moves.shares(self.state.geometry.forms.all().len());
        let finish = Finish::plan(self.job, self.state.geometry.grid, &self.best, self.watch);
        // A reading builds the constraint graph, which takes about as long as a check.
        let mut counters = Counters::new(self.watch.total_seconds() / finish.check_seconds);
        counters.sample(&mut self.state.geometry, &self.pace);
        self.pace.reserve(finish.seconds);
        self.search(&mut shares, &mut counters);
        let mut solution = finish.apply(&self.best, &mut self.state, self.watch);
        // The finish's time is only an estimate. What it did not need goes back to the search.
        while shares.is_some() && self.pace.resume() {
            self.search(&mut shares, &mut counters);
            let next = finish.apply(&self.best, &mut self.state, self.watch);
            if self.job.rank(&next.floorplan) < self.job.rank(&solution.floorplan) {
                solution = next;
            }
        }
        solution.moves = self.pace.moves();
        solution.counters.splice(0..0, counters.means());
        let accepted_share = self.accepted as f64 / solution.moves.max(1) as f64;
        solution.counters.push(("accepted_share", accepted_share));
        solution
    }

    /// Makes moves until the pace says to end. Without `shares`, nothing can move.
    fn search(&mut self, shares: &mut Option<Shares<Move>>, counters: &mut Counters) {
        while let Some(shares) = shares
            && let Some(batch) = self.pace.next_batch(self.best_cost())
        {
            let temperature = self.schedule.temperature(&self.pace);
            self.state.refresh();
            let (made, period) = (self.pace.moves(), self.kick_period());
            let is_kick = |step| period.is_some_and(|period| (made + step) % period < KICK_MOVES);
            let heat = |step| if is_kick(step) { KICK_TEMPERATURE } else { temperature };
            let fitting = (0..batch).filter(|&step| self.step(shares, heat(step))).count();
            self.adapt(shares, batch as f64, fitting as f64 / batch as f64);
            counters.sample(&mut self.state.geometry, &self.pace);
        }
    }

    /// Tries one move, and tells whether the floorplan then fits.
    #[inline]
    fn step(&mut self, shares: &mut Shares<Move>, temperature: f64) -> bool {
        let Self { state, rng, .. } = self;
        // The threshold is drawn first, so that judging can stop once it is out of reach.
        let allowance = -temperature * libm::log(1.0 - rng.unit());
        let before = state.energy.total(&state.score);
        let (index, kind) = shares.draw(rng);
        let made = self.moves.make(kind, state, allowance, rng);
        match made.then(|| state.judge(before + allowance, temperature, self.watch)).flatten() {
            Some(score) => {
                state.accept(score);
                self.accepted += 1;
                if state.energy.beats(&score, &self.best.score) {
                    state.save(&mut self.best);
                    self.last_gain = self.pace.moves();
                }
            }
            None => state.undo(),
        }
        let change = state.energy.total(&state.score) - before;
        shares.record(index, change, DRAW_WORK + std::mem::take(&mut state.work));
        state.score.excess == 0.0
    }

    /// Adapts the move shares and the penalty after a batch, of which the share `fitting` fitted.
    /// Both follow at a rate set by the length of a round, so that a short one keeps up.
    fn adapt(&mut self, shares: &mut Shares<Move>, batch: f64, fitting: f64) {
        let part = batch / self.schedule.round_moves();
        if self.adapts_shares {
            shares.adapt(1.0 - (FORGETTINGS * part).max(batch / LONGEST_MEMORY).min(0.5));
        }
        let mut reach = PENALTY_REACH;
        if let Some(placer) = &mut self.state.placer {
            self.state.score.strain = placer.penalty.reweigh(part);
            reach = CONSTRAINED_REACH;
        }
        let aim = FITTING[0] + (FITTING[1] - FITTING[0]) * self.schedule.phase();
        self.state.energy.adapt_penalty(
            fitting,
            aim,
            (reach * part).clamp(PENALTY_STEPS[0], PENALTY_STEPS[1]),
        );
    }

    /// If the search has never fitted and no move brings it closer: the moves between two kicks.
    fn kick_period(&self) -> Option<u64> {
        let period = STUCK_MOVES * (self.best.forms.len() as u64).pow(2) + KICK_MOVES;
        let is_stuck = self.pace.moves() - self.last_gain > period && self.state.energy.is_frozen();
        (is_stuck && self.best_cost().is_none()).then_some(period)
    }

    fn best_cost(&self) -> Option<f64> {
        let score = self.state.energy.as_result(&self.best.score);
        (score.excess == 0.0).then(|| self.job.problem.cost_of(score.chip, score.wirelength))
    }
}
