//! The annealer's loop.

use super::counters::Counters;
use super::finish::Finish;
use super::geometry::Snapshot;
use super::moves::{Move, Moves};
use super::parameters::ADAPTIVE_SHARES;
use super::schedule::Schedule;
use super::shares::Shares;
use super::state::State;
use crate::random::Rng;
use crate::search::{Budget, Job, Observer, Pace, Solution};

/// The most moves between two looks at the clock, the temperature and the observer. It is far
/// less under a sizer or in a large circuit, so that an interrupt is still answered at once.
const LONGEST_BATCH: usize = 2000;
/// The most work in a batch, and the work of sizing one block, both in blocks packed.
const BATCH_WORK: usize = 1_000_000;
const SIZING_WORK: usize = 200;
/// The work of drawing a move, in packs.
const DRAW_WORK: f64 = 0.05;
/// Move shares forget their past so many times in a round, and at least once in so many moves.
const FORGETTINGS: f64 = 20.0;
const LONGEST_MEMORY: f64 = 1e5;
/// The share of the time that the floorplan should fit, at the start and the end of a round.
/// Low shares pay: the search passes through states that don't fit to reach better ones.
const FITTING: [f64; 2] = [0.1, 0.35];
/// In a round the penalty can change by this power of e, and in a batch within these powers.
const PENALTY_REACH: f64 = 60.0;
const PENALTY_STEPS: [f64; 2] = [0.01, 1.0];

pub(super) struct Run<'a, 'b> {
    job: &'a Job<'a>,
    observer: &'b mut dyn Observer,
    rng: Rng,
    state: State<'a>,
    schedule: Schedule,
    pace: Pace,
    moves: Moves,
    adapts_shares: bool,
    best: Snapshot,
    accepted: u64,
}

impl<'a, 'b> Run<'a, 'b> {
    /// None if the first state has no packing.
    pub(super) fn new(
        job: &'a Job<'a>,
        mut state: State<'a>,
        mut schedule: Schedule,
        mut rng: Rng,
        observer: &'b mut dyn Observer,
    ) -> Option<Self> {
        let work =
            state.geometry.forms.all().len() * if state.sizer.is_some() { SIZING_WORK } else { 1 };
        let pace = Pace::new(job.budget, LONGEST_BATCH.min(BATCH_WORK / work) as u64);
        let moves = Moves::new(job, &state, &mut rng);
        let score = state.judge(f64::INFINITY, schedule.temperature(&pace), observer)?;
        state.accept(score);
        let mut best = Snapshot::default();
        state.geometry.save(score, state.sizer.is_some(), &mut best);
        let adapts_shares = job.settings.is_on(&ADAPTIVE_SHARES);
        Some(Self {
            job,
            observer,
            rng,
            state,
            schedule,
            pace,
            moves,
            adapts_shares,
            best,
            accepted: 0,
        })
    }

    pub(super) fn anneal(mut self) -> Solution {
        let mut shares = self.moves.shares(self.state.geometry.forms.all().len());
        let mut counters = Counters::default();
        counters.sample(&mut self.state.geometry, &self.pace);
        let mut finish = Finish::plan(self.job, &self.pace);
        while let Some(shares) = &mut shares
            && let best_cost = self.best_cost()
            && let Some(batch) = self.pace.next_batch(self.observer, best_cost)
        {
            let temperature = self.schedule.temperature(&self.pace);
            self.state.refresh();
            let fitting = (0..batch).filter(|_| self.step(shares, temperature)).count();
            self.adapt(shares, batch as f64, fitting as f64 / batch as f64);
            counters.sample(&mut self.state.geometry, &self.pace);
            // What a budget in seconds affords shows only as it is spent. The plan changes the
            // pace, so it is fixed halfway.
            if matches!(self.job.budget, Budget::Seconds(_)) && self.pace.spent() < 0.5 {
                finish = Finish::plan(self.job, &self.pace);
                self.pace.reserve(finish.cost_in_moves());
            }
        }
        if self.pace.was_cut_short() {
            finish.hurry();
        }
        let mut solution = finish.apply(self.best, self.state, self.observer);
        solution.moves = self.pace.moves();
        solution.counters.splice(0..0, counters.means());
        let accepted_share = self.accepted as f64 / solution.moves.max(1) as f64;
        solution.counters.push(("accepted_share", accepted_share));
        solution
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
        match made.then(|| state.judge(before + allowance, temperature, self.observer)).flatten() {
            Some(score) => {
                state.accept(score);
                self.accepted += 1;
                if state.energy.beats(&score, &self.best.score) {
                    state.geometry.save(score, state.sizer.is_some(), &mut self.best);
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
        let aim = FITTING[0] + (FITTING[1] - FITTING[0]) * self.schedule.phase();
        self.state.energy.adapt_penalty(
            fitting,
            aim,
            (PENALTY_REACH * part).clamp(PENALTY_STEPS[0], PENALTY_STEPS[1]),
        );
    }

    fn best_cost(&self) -> Option<f64> {
        let score = self.state.energy.as_result(&self.best.score);
        (score.excess == 0.0).then(|| self.job.problem.cost_of(score.chip, score.wirelength))
    }
}
