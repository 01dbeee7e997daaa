//! Running a request that was accepted, and checking its result.

use crate::check::{DEFAULT_TOLERANCE, Verdict, check};
use crate::search::{Job, Observer, Solution, Solver};

/// A job, and a solver that can take it.
#[derive(Clone)]
#[non_exhaustive]
pub struct Plan<'a> {
    /// The solver that was named or chosen.
    pub solver: &'a dyn Solver,
    /// The request with nothing left open. Change its seed to make further runs.
    pub job: Job<'a>,
    /// What packs the outline if `solver` cannot.
    pub(super) fitter: &'a dyn Solver,
}

/// A solution, with what the independent check says of it.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Outcome {
    /// What the solver found.
    pub solution: Solution,
    /// Whether that is legal, and its figures.
    pub verdict: Verdict,
    /// The objective, from the check's figures.
    pub cost: f64,
    /// The observer's clock when the search ended.
    pub cpu_seconds: f64,
}

impl Plan<'_> {
    /// Searches on this thread. `observer` supplies the clock, and can end the search early.
    pub fn run(&self, observer: &mut dyn Observer) -> Outcome {
        let solution = super::fit::solve(self.solver, self.fitter, &self.job, observer);
        let cpu_seconds = observer.cpu_seconds();
        let verdict = check(self.job.problem.instance(), &solution.floorplan, DEFAULT_TOLERANCE);
        Outcome { cost: self.job.problem.cost(&verdict.metrics), solution, verdict, cpu_seconds }
    }
}
