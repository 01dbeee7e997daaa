//! Several searches that share one budget, and that the caller's observer sees as one run.

use std::ops::ControlFlow;

use crate::search::{Budget, Job, Observer, Progress, Solution, Solver};

pub(super) struct Stages<'a> {
    observer: &'a mut dyn Observer,
    budget: Budget,
    /// How far the finished searches have come.
    spent: f64,
    pub(super) moves: u64,
    /// The share of the budget at which the present search ends.
    end: f64,
    /// So many moves of the present search count as one.
    pub(super) rate: f64,
    /// Whether the caller has ended the run.
    pub(super) is_ended: bool,
}

impl<'a> Stages<'a> {
    pub(super) fn new(observer: &'a mut dyn Observer, budget: Budget) -> Self {
        Self { observer, budget, spent: 0.0, moves: 0, end: 1.0, rate: 1.0, is_ended: false }
    }

    pub(super) fn can_go_on(&mut self) -> bool {
        let is_late =
            matches!(self.budget, Budget::Seconds(all) if self.observer.cpu_seconds() >= all);
        !self.is_ended && !is_late
    }

    /// Runs the first search, whose own budget is this `share` of the whole.
    pub(super) fn open(&mut self, solver: &dyn Solver, job: Job<'_>, share: f64) -> Solution {
        self.end = share;
        let (solution, _) = self.run(solver, job, true, &|_| false);
        (self.end, self.rate) = (1.0, 1.0);
        solution
    }

    /// Runs `job` on what is left of the budget, or until `is_done`, and says whether that ended
    /// it. `shows_cost` is false where the job's cost is not the one that the caller asked for.
    pub(super) fn run(
        &mut self,
        solver: &dyn Solver,
        mut job: Job<'_>,
        shows_cost: bool,
        is_done: &dyn Fn(&Progress) -> bool,
    ) -> (Solution, bool) {
        if let Budget::Moves(all) = &mut job.budget {
            *all = (all.saturating_sub(self.moves) as f64 * self.rate) as u64;
        }
        let spent = self.spent;
        let mut stage = Stage { stages: self, shows_cost, is_done, spent, was_done: false };
        let solution = solver.solve(&job, &mut stage);
        let Stage { spent, was_done, .. } = stage;
        (self.spent, self.moves) = (spent, self.moves + (solution.moves as f64 / self.rate) as u64);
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
        let Stages { observer, spent, moves, is_ended, end, rate, .. } = self.stages;
        self.spent = *spent + (*end - *spent) * own.spent;
        let cost = own.best_cost.filter(|_| self.shows_cost);
        *is_ended |= observer
            .progress(&Progress::new(*moves + (own.moves as f64 / *rate) as u64, self.spent, cost))
            .is_break();
        // It breaks only once, so that the search still finishes its floorplan properly.
        let is_done = !self.was_done && (self.is_done)(own);
        self.was_done |= is_done;
        if *is_ended || is_done { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}
