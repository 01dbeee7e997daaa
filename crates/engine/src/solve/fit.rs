//! Fit first, then shorten wires: a way out for a search that cannot meet its outline.
//!
//! Wires pull against a tight outline, and a search for area alone often fits where one for
//! wirelength does not. So a search that has gone far without fitting is ended. The rest of the same
//! budget looks for any floorplan that fits, and then shortens the wires from there. A search that
//! fits in time, as most do, never notices.

use super::stages::Stages;
use super::tiles::Tiling;
use crate::anneal::parameters::{END_TEMPERATURE, START, START_TEMPERATURE};
use crate::circuit::Floorplan;
use crate::cost::{Objective, Problem, Weights};
use crate::repair::{Effort, Repair, Tally};
use crate::search::{Budget, Job, Progress, REDISTRIBUTION, Solution, Solver, Unobserved};
use crate::stop::Stop;

/// A search that has not fitted is ended at this share of its budget. A large circuit keeps coming
/// closer to its outline until late, so it gets most of the budget.
const LATEST: f64 = 0.85;
/// One that has made so many moves for each square of the number of blocks is stuck, and is ended
/// from this share on.
const STUCK_MOVES: u64 = 30;
const EARLIEST: f64 = 0.3;
/// A search for area hands over to the packer at this share of what was left to it.
const HANDOVER: f64 = 0.4;
/// What wires weigh against area in that search, and the factor on its temperatures.
const WIRE_WEIGHT: f64 = 0.25;
const COOLER: &str = "0.3";
/// A mender's move packs all blocks, so it counts as one of the solver's for each so many of them.
const MENDED_BLOCKS: f64 = 350.0;
/// The moves of a last repair, which are made even if the budget is spent.
const LAST_REPAIR_MOVES: u64 = 30_000;
/// With more constraints than this, a packing is too far from legal to be repaired.
const FEW_CONSTRAINTS: usize = 10;

/// Who helps a solver to fit.
#[derive(Clone, Copy, Default)]
pub(super) struct Helpers<'a> {
    /// Goes on from the solver's floorplan. Without one, the solver does that itself.
    pub(super) mender: Option<&'a dyn Solver>,
    /// Packs for area alone, and so fits the tightest outlines.
    pub(super) packer: Option<&'a dyn Solver>,
    /// Makes a first floorplan quickly. A representation that was asked for by name has none.
    pub(super) last_resort: Option<&'a dyn Solver>,
}

pub(super) fn solve(
    solver: &dyn Solver,
    helpers: Helpers<'_>,
    job: &Job<'_>,
    stages: &mut Stages<'_>,
) -> Solution {
    let best = fit(solver, helpers, job, stages);
    let is_affordable = best.floorplan.blocks.len() as f64 <= MENDED_BLOCKS || stages.can_go_on();
    match helpers.last_resort.filter(|_| is_affordable) {
        // A penalty only brings blocks near their constraints, and may leave them off by a hair.
        Some(_) => Solution { floorplan: repaired(job, best.floorplan), ..best },
        None => best,
    }
}

/// `given` within its constraints, if a short repair can do that.
fn repaired(job: &Job<'_>, given: Floorplan) -> Floorplan {
    let (instance, tally) = (job.problem.instance(), Tally::default());
    let is_over = || tally.moves.get() > LAST_REPAIR_MOVES;
    let effort = Effort { stop: &Stop::new(&is_over), tally: &tally, most_moves: 0 };
    let repair = Repair { instance, given: &given, held: &[] };
    instance.circuit().is_constrained().then(|| repair.run(&effort)).flatten().unwrap_or(given)
}

fn fit(
    solver: &dyn Solver,
    helpers: Helpers<'_>,
    job: &Job<'_>,
    stages: &mut Stages<'_>,
) -> Solution {
    let (instance, mender) = (job.problem.instance(), helpers.mender.unwrap_or(solver));
    let is_constrained = instance.circuit().is_constrained();
    let may_need_help = (instance.outline().is_some()
        || (is_constrained && helpers.mender.is_some()))
        && job.problem.objective().has_wirelength()
        && mender.support().start;
    // The packer knows no constraints, so it helps only where a repair can put a few blocks right.
    let packer = helpers.packer.filter(|_| instance.circuit().constraints.len() <= FEW_CONSTRAINTS);
    let stuck = STUCK_MOVES * (instance.circuit().blocks.len() as u64).pow(2);
    // A solver that has a mender gives up by itself. One that cannot search for area is better left
    // to finish.
    let may_be_ended = may_need_help && helpers.mender.is_none() && solver.support().geometry;
    let (mut best, was_ended) = stages.run(solver, job.clone(), true, &|progress| {
        let share = if progress.moves >= stuck { EARLIEST } else { LATEST };
        let is_late = progress.best_cost.is_none() && (share..1.0).contains(&progress.spent);
        may_be_ended && is_late
    });
    let misfits = |solution: &Solution| job.rank(&solution.floorplan).is_illegal;
    let has_help = helpers.last_resort.or(packer).is_some();
    if !(was_ended || (may_need_help && has_help && misfits(&best))) {
        return best;
    }
    let keep_better = |best: &mut Solution, next: Floorplan| {
        if job.rank(&next) < job.rank(&best.floorplan) {
            best.floorplan = next;
        }
    };
    // The last resort, even after an interrupt, is the annealer's packed start without any moves.
    // It is made first, while there is still time for it.
    let spare = helpers.last_resort.filter(|_| misfits(&best)).map(|annealer| {
        let settings = [(START.name, "packed"), (REDISTRIBUTION.name, "off")].into_iter().collect();
        let quick =
            Job { budget: Budget::Moves(0), sizer: None, start: None, settings, ..job.clone() };
        annealer.solve(&quick, &mut Unobserved).floorplan
    });
    let blocks = instance.circuit().blocks.len() as f64;
    let rate = if helpers.mender.is_some() { (MENDED_BLOCKS / blocks).min(1.0) } else { 1.0 };
    // A search that was still gaining goes on from where it is, which keeps its wires short. One
    // that is stuck starts afresh, unless a packer can do that better.
    let goes_on = stages.moves < stuck;
    let is_plain = packer.is_some() && !is_constrained && !instance.has_soft_blocks();
    // The last sizing may have made the floorplan fit after all.
    if (goes_on || !is_plain) && stages.can_go_on() && misfits(&best) {
        let problem = fitting_problem(job.problem, goes_on);
        let mut fitting =
            Job { problem: &problem, start: goes_on.then_some(&best.floorplan), ..job.clone() };
        for temperature in [START_TEMPERATURE, END_TEMPERATURE].iter().filter(|_| goes_on) {
            fitting.settings.set(temperature.name, COOLER);
        }
        let share = if is_plain { HANDOVER } else { 1.0 };
        let is_done = |it: &Progress| it.best_cost.is_some() || it.spent > share;
        stages.rate = rate;
        let (fitted, _) = stages.run(mender, fitting, false, &is_done);
        stages.rate = 1.0;
        keep_better(&mut best, fitted.floorplan);
    }
    // The packer's first try is quick and often enough, so it is made even if the time is over.
    if let Some(packer) = packer.filter(|_| misfits(&best))
        && let Some(packed) = (Tiling { packer, job, near: &best.floorplan, stages }).pack()
    {
        keep_better(&mut best, repaired(job, packed));
    }
    if let Some(spare) = spare {
        keep_better(&mut best, spare);
    }
    if stages.can_go_on() {
        let start = best.floorplan.clone();
        let wiring = Job { start: Some(&start), ..job.clone() };
        stages.rate = rate;
        keep_better(&mut best, stages.run(mender, wiring, true, &|_| false).0.floorplan);
    }
    best
}

/// `problem` with area as the objective. If it `keeps_wires`, they still count a little; otherwise a
/// search would exchange like blocks freely, and undo all their order.
fn fitting_problem(problem: &Problem, keeps_wires: bool) -> Problem {
    let objective = if keeps_wires { Objective::AreaWirelength } else { Objective::Area };
    Problem::new(problem.instance().clone(), objective, Weights::new(1.0, WIRE_WEIGHT))
        .expect("both suit an instance that an objective with wirelength does")
}
