//! The one annealer.

use std::marker::PhantomData;

use super::finish::{better, finish};
use super::forms::Forms;
use super::moves::Moves;
use super::schedule::Schedule;
use super::sized::SizerInLoop;
use super::state::{Snapshot, State};
use super::{Grid, Job, Observer, Pace, Solution, Solver, Support, knob, start};
use crate::cost::{Netlist, Ties};
use crate::random::Rng;
use crate::representation::Representation;

/// The most moves between two looks at the clock, the temperature and the observer.
const LONGEST_BATCH: u64 = 2000;
/// How often in a run the representation's counters are read.
const SAMPLES: f64 = 64.0;

/// Simulated annealing over the representation `R`.
pub struct Annealer<R>(PhantomData<fn() -> R>);

impl<R> Default for Annealer<R> {
    fn default() -> Self {
        Self(PhantomData)
    }
}

impl<R: Representation> Solver for Annealer<R> {
    fn name(&self) -> &str {
        R::NAME
    }

    fn description(&self) -> &str {
        R::DESCRIPTION
    }

    fn support(&self) -> Support {
        Support {
            soft: true,
            polygons: R::TAKES_POLYGONS,
            wirelength: true,
            start: R::STARTS_FROM_PACKING,
            max_blocks: R::MAX_BLOCKS.min(Netlist::MAX_BLOCKS),
        }
    }

    fn solve(&self, job: &Job<'_>, observer: &mut dyn Observer) -> Solution {
        let instance = job.problem.instance();
        if instance.circuit().blocks.is_empty() {
            return Solution::default();
        }
        let mut rng = Rng::new(job.seed);
        let grid = Grid::new(instance);
        let mut forms = Forms::new(&instance.circuit().blocks, grid, job.vectors);
        let wired = job.problem.objective().has_wirelength();
        let ties = wired.then(|| Ties::new(instance.circuit()));
        if R::CHOOSES_FOOTPRINTS {
            forms.offer_footprints();
        }
        let (topology, tight) = start::start::<R>(job, &grid, &mut forms, ties.as_ref(), &mut rng);
        let state = State::new(job, grid, Box::new(topology), forms, ties.as_ref());
        let schedule = Schedule::new(job, state.sizes_every_move(), tight);
        anneal(job, grid, state, schedule, &mut rng, observer)
    }
}

/// Means of the representation's counters over a run.
#[derive(Default)]
struct Counters {
    sums: Vec<(&'static str, f64)>,
    samples: f64,
}

impl Counters {
    fn sample(&mut self, state: &mut State<'_>) {
        self.samples += 1.0;
        state.counters(&mut |name, value| match self
            .sums
            .iter_mut()
            .find(|(known, _)| *known == name)
        {
            Some((_, sum)) => *sum += value,
            None => self.sums.push((name, value)),
        });
    }

    fn means(&self) -> Vec<(&'static str, f64)> {
        self.sums.iter().map(|&(name, sum)| (name, sum / self.samples)).collect()
    }
}

fn anneal(
    job: &Job<'_>,
    grid: Grid,
    mut state: State<'_>,
    mut schedule: Schedule,
    rng: &mut Rng,
    observer: &mut dyn Observer,
) -> Solution {
    let blocks = state.forms.all().len();
    let mut pace = Pace::new(job.budget, LONGEST_BATCH);
    let moves = Moves::new(&state, &job.settings, rng);
    let mut shares = moves.shares(blocks);
    let Some(score) = state.judge(f64::INFINITY, schedule.temperature(&pace), observer) else {
        return Solution::default();
    };
    state.accept(score);
    let mut best = Snapshot::default();
    state.save(&mut best);
    let mut counters = Counters::default();
    counters.sample(&mut state);
    let mut accepted = 0u64;
    let best_cost = |best: &Snapshot| {
        (best.score.excess == 0.0)
            .then(|| job.problem.cost_of(best.score.chip, best.score.wirelength))
    };
    while let Some(shares) = &mut shares
        && let Some(batch) = pace.next_batch(observer, best_cost(&best))
    {
        let temperature = schedule.temperature(&pace);
        state.refresh();
        let mut fitting = 0;
        for _ in 0..batch {
            // The threshold is drawn first, so that judging can stop once it is out of reach.
            let allowance = -temperature * libm::log(1.0 - rng.unit());
            let before = state.energy.total(&state.score);
            let (index, kind) = shares.draw(rng);
            let made = moves.make(kind, &mut state, allowance, rng);
            match made.then(|| state.judge(before + allowance, temperature, observer)).flatten() {
                Some(score) => {
                    state.accept(score);
                    accepted += 1;
                    if score.beats(&best.score) {
                        state.save(&mut best);
                    }
                }
                None => state.undo(),
            }
            shares.record(
                index,
                state.energy.total(&state.score) - before,
                std::mem::take(&mut state.work) + 0.05,
            );
            fitting += u64::from(state.score.excess == 0.0);
        }
        let share = batch as f64 / pace.expected_moves();
        if job.settings.adaptive_shares {
            shares.adapt(1.0 - (knob("MEM", 20.0) * share).max(batch as f64 / 1e5).min(0.5));
        }
        let aim = knob("AIM0", 0.1) + knob("AIM1", 0.25) * schedule.phase();
        state.energy.adapt_penalty(
            fitting as f64 / batch as f64,
            aim,
            (knob("PS", 60.0) * share).clamp(0.01, 1.0),
        );
        // A short run reads them less often, since each reading costs several moves.
        if pace.spent() * SAMPLES.min(pace.expected_moves() / 2000.0 + 8.0) >= counters.samples {
            counters.sample(&mut state);
        }
    }
    let mut sizer = state.sizer.take().or_else(|| {
        let sizer = job.sizer.filter(|_| job.problem.instance().has_soft_blocks());
        sizer.map(|sizer| SizerInLoop::new(sizer, state.energy.goal()))
    });
    let (mut floorplan, gap) = finish(job, &grid, best, sizer.as_mut(), observer);
    if let Some(start) = job.start {
        floorplan = better(job, floorplan, start.clone());
    }
    let mut counters = counters.means();
    counters.push(("accepted_share", accepted as f64 / pace.moves().max(1) as f64));
    counters.extend(gap.map(|gap| ("sizing_gap", gap)));
    Solution {
        floorplan,
        moves: pace.moves(),
        counters,
        sizing_seconds: sizer.map(|sizer| sizer.seconds),
    }
}
