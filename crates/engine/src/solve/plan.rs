//! Running a request that was accepted, and checking its result.

use super::fit::{self, Helpers};
use super::stages::Stages;
use crate::analytic::Analytic;
use crate::anneal::parameters::START;
use crate::check::{DEFAULT_TOLERANCE, Verdict, check};
use crate::search::{Budget, Job, Observer, Solution, Solver};

/// The share of the budget that `start=analytic` gives to the analytical solver.
const OPENING: f64 = 0.5;

/// A job, and a solver that can take it.
#[derive(Clone)]
#[non_exhaustive]
pub struct Plan<'a> {
    /// The solver that was named or chosen.
    pub solver: &'a dyn Solver,
    /// The request with nothing left open. Change its seed to make further runs.
    pub job: Job<'a>,
    pub(super) helpers: Helpers<'a>,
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
        let mut stages = Stages::new(observer, self.job.budget);
        let opening = self.opening(&mut stages);
        let job = Job {
            start: opening.as_ref().map(|it| &it.floorplan).or(self.job.start),
            ..self.job.clone()
        };
        let solution = fit::solve(self.solver, self.helpers, &job, &mut stages);
        let solution = Solution { moves: stages.moves, ..solution };
        let cpu_seconds = observer.cpu_seconds();
        let verdict = check(self.job.problem.instance(), &solution.floorplan, DEFAULT_TOLERANCE);
        Outcome { cost: self.job.problem.cost(&verdict.metrics), solution, verdict, cpu_seconds }
    }

    /// The analytical solver's floorplan, if the annealer is to go on from that.
    fn opening(&self, stages: &mut Stages<'_>) -> Option<Solution> {
        let is_wanted = self.solver.parameters().contains(&START)
            && self.job.settings.text(&START) == "analytic";
        let budget = match self.job.budget {
            Budget::Moves(moves) => Budget::Moves((OPENING * moves as f64) as u64),
            Budget::Seconds(seconds) => Budget::Seconds(OPENING * seconds),
        };
        is_wanted.then(|| stages.open(&Analytic, Job { budget, ..self.job.clone() }, OPENING))
    }
}
