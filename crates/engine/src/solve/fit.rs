//! Fit first, then shorten wires: a way out for a search that cannot meet its outline.
//!
//! Wires pull against a tight outline, and a search for area alone often fits where one for
//! wirelength does not. So a search that has gone far without fitting is ended. The rest of the same
//! budget looks for any floorplan that fits, and then shortens the wires from there. A search that
//! fits in time, as most do, never notices.

use std::ops::ControlFlow;

use crate::anneal::rank;
use crate::cost::{Objective, Problem, Weights};
use crate::search::{Budget, Job, Observer, Progress, Solution, Solver};

/// A search that has not fitted is ended at this share of its budget. A large circuit keeps coming
/// closer to its outline until late, so it gets most of the budget.
const LATEST: f64 = 0.85;
/// One that has made so many moves for each square of the number of blocks is stuck, and is ended
/// from this share on.
const STUCK_MOVES: u64 = 30;
const EARLIEST: f64 = 0.3;
/// A search for area hands over to another solver at this share of what was left to it.
const HANDOVER: f64 = 0.7;

/// Runs `solver` on `job`, and falls back on `fitter` to meet the outline.
pub(super) fn solve(
    solver: &dyn Solver,
    fitter: &dyn Solver,
    job: &Job<'_>,
    observer: &mut dyn Observer,
) -> Solution {
    let instance = job.problem.instance();
    let may_need_help = instance.outline().is_some() && job.problem.objective().has_wirelength();
    if !(may_need_help && solver.support().start) {
        return solver.solve(job, observer);
    }
    let stuck = STUCK_MOVES * (instance.circuit().blocks.len() as u64).pow(2);
    let mut stages = Stages { observer, budget: job.budget, spent: 0.0, moves: 0, is_ended: false };
    let (mut best, gave_up) = stages.run(solver, job.clone(), true, &|progress| {
        let share = if progress.moves >= stuck { EARLIEST } else { LATEST };
        progress.best_cost.is_none() && (share..1.0).contains(&progress.spent)
    });
    let keep_better = |best: &mut Solution, next: Solution| {
        if rank(job, &next.floorplan) < rank(job, &best.floorplan) {
            best.floorplan = next.floorplan;
        }
    };
    // A search that was still gaining goes on from where it is, which keeps its wires short. If
    // another solver stands by, that gets the end of the budget.
    let has_fitter = fitter.name() != solver.name();
    let onward =
        (stages.moves < stuck).then_some((solver, true, if has_fitter { HANDOVER } else { 1.0 }));
    let afresh = (stages.moves >= stuck || has_fitter).then_some((fitter, false, 1.0));
    for (solver, goes_on, share) in onward.into_iter().chain(afresh) {
        // The last sizing may have made it fit after all.
        if gave_up && rank(job, &best.floorplan).is_illegal && stages.can_go_on() {
            let area = Problem::new(instance.clone(), Objective::Area, Weights::default());
            let area = area.expect("area suits any instance that another objective does");
            let start = goes_on.then_some(&best.floorplan);
            let sizer = job.sizer.filter(|_| solver.support().sizer);
            let fitting = Job { problem: &area, start, sizer, ..job.clone() };
            let is_done = |it: &Progress| it.best_cost.is_some() || it.spent > share;
            let (fitted, _) = stages.run(solver, fitting, false, &is_done);
            keep_better(&mut best, fitted);
        }
    }
    if gave_up && stages.can_go_on() {
        let start = best.floorplan.clone();
        let wiring = Job { start: Some(&start), ..job.clone() };
        keep_better(&mut best, stages.run(solver, wiring, true, &|_| false).0);
    }
    Solution { moves: stages.moves, ..best }
}

/// Several searches that share one budget, and that the caller's observer sees as one run.
struct Stages<'a> {
    observer: &'a mut dyn Observer,
    budget: Budget,
    /// How far the finished searches have come.
    spent: f64,
    moves: u64,
    /// Whether the caller has ended the run.
    is_ended: bool,
}

impl Stages<'_> {
    fn can_go_on(&mut self) -> bool {
        let is_late =
            matches!(self.budget, Budget::Seconds(all) if self.observer.cpu_seconds() >= all);
        !self.is_ended && !is_late
    }

    /// Runs `job` on what is left of the budget, or until `is_done`, and says whether that ended
    /// it. `shows_cost` is false where the job's cost is not the one that the caller asked for.
    fn run(
        &mut self,
        solver: &dyn Solver,
        mut job: Job<'_>,
        shows_cost: bool,
        is_done: &dyn Fn(&Progress) -> bool,
    ) -> (Solution, bool) {
        if let Budget::Moves(all) = &mut job.budget {
            *all = all.saturating_sub(self.moves);
        }
        let spent = self.spent;
        let mut stage = Stage { stages: self, shows_cost, is_done, spent, was_done: false };
        let solution = solver.solve(&job, &mut stage);
        let Stage { spent, was_done, .. } = stage;
        (self.spent, self.moves) = (spent, self.moves + solution.moves);
        (solution, was_done)
    }
}

/// The observer of one of the searches.
struct Stage<'a, 'b> {
    stages: &'a mut Stages<'b>,
    shows_cost: bool,
    is_done: &'a dyn Fn(&Progress) -> bool,
    spent: f64,
    was_done: bool,
}

impl Observer for Stage<'_, '_> {
    fn cpu_seconds(&mut self) -> f64 {
        self.stages.observer.cpu_seconds()
    }

    fn progress(&mut self, own: &Progress) -> ControlFlow<()> {
        let Stages { observer, spent, moves, is_ended, .. } = self.stages;
        self.spent = *spent + (1.0 - *spent) * own.spent;
        let cost = own.best_cost.filter(|_| self.shows_cost);
        *is_ended |=
            observer.progress(&Progress::new(*moves + own.moves, self.spent, cost)).is_break();
        // It breaks only once, so that the search still finishes its floorplan properly.
        let is_done = !self.was_done && (self.is_done)(own);
        self.was_done |= is_done;
        if *is_ended || is_done { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}
