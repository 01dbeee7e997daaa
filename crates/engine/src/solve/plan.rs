//! Running a request that was accepted, and checking its result.

use super::fit::{self, Helpers};
use super::repair::Repairer;
use super::stages::Stages;
use crate::analytic::Analytic;
use crate::anneal::parameters::START;
use crate::check::{DEFAULT_TOLERANCE, Fault, Verdict, check};
use crate::repair::{Changes, OffGrid, Snapped, snap, tidy};
use crate::search::{Budget, Job, Observer, Solution, Solver};

/// The share of the budget that `start=analytic` gives to the analytical solver.
const OPENING: f64 = 0.5;
/// The most of the budget that a repair may take before a search.
const REPAIRING: f64 = 0.5;

/// A job, and a solver that can take it.
#[derive(Clone)]
#[non_exhaustive]
pub struct Plan<'a> {
    /// The solver that was named or chosen.
    pub solver: &'a dyn Solver,
    /// The request with nothing left open. Change its seed to make further runs.
    pub job: Job<'a>,
    pub(super) helpers: Helpers<'a>,
    pub(super) repairer: Option<Repairer<'a>>,
    /// False if the repaired start is the result.
    pub searches: bool,
    pub(super) grid: Option<f64>,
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
    /// What a repair did to the start, if it needed one and that gave a legal floorplan.
    pub repair: Option<Changes>,
    /// If a grid was asked for and the floorplan is legal: how it was snapped. After an error, the
    /// solution is the floorplan as it was found.
    pub snapped: Option<Result<Snapped, OffGrid>>,
}

impl Plan<'_> {
    /// Searches on this thread. `observer` supplies the clock, and can end the search early.
    pub fn run(&self, observer: &mut dyn Observer) -> Outcome {
        let instance = self.job.problem.instance();
        let faults = |it: &Solution| check(instance, &it.floorplan, DEFAULT_TOLERANCE).faults;
        let mut stages = Stages::new(observer, self.job.budget);
        let repaired = self.repairer.map(|repairer| {
            let share = if self.searches { REPAIRING } else { 1.0 };
            stages.open(&repairer, self.share(share), share)
        });
        let repair = (self.job.start.zip(repaired.as_ref().filter(|it| faults(it).is_empty())))
            .map(|(given, repaired)| Changes::new(given, &repaired.floorplan));
        let mut solution = match repaired {
            Some(it) if !(self.searches && faults(&it).iter().all(Fault::is_misfit)) => it,
            repaired => self.search(repaired, &mut stages),
        };
        solution.moves = stages.moves;
        let snapped = (self.grid.filter(|_| faults(&solution).is_empty()))
            .map(|step| snap(instance, &solution.floorplan, step));
        if let Some(Ok(snapped)) = &snapped {
            solution.floorplan.clone_from(&snapped.floorplan);
        }
        let cpu_seconds = observer.cpu_seconds();
        let verdict = check(instance, &solution.floorplan, DEFAULT_TOLERANCE);
        let cost = self.job.problem.cost(&verdict.metrics);
        Outcome { cost, solution, verdict, cpu_seconds, repair, snapped }
    }

    fn search(&self, repaired: Option<Solution>, stages: &mut Stages<'_>) -> Solution {
        let opening = repaired.or_else(|| self.opening(stages));
        let job = Job {
            start: opening.as_ref().map(|it| &it.floorplan).or(self.job.start),
            ..self.job.clone()
        };
        let solution = fit::solve(self.solver, self.helpers, &job, stages);
        if self.job.start.is_some() && job.start == Some(&solution.floorplan) {
            return solution;
        }
        Solution { floorplan: tidy(job.problem.instance(), solution.floorplan), ..solution }
    }

    /// The job with this share of its budget.
    fn share(&self, share: f64) -> Job<'_> {
        let budget = match self.job.budget {
            Budget::Moves(moves) => Budget::Moves((share * moves as f64) as u64),
            Budget::Seconds(seconds) => Budget::Seconds(share * seconds),
        };
        Job { budget, ..self.job.clone() }
    }

    /// The analytical solver's floorplan, if the annealer is to go on from that.
    fn opening(&self, stages: &mut Stages<'_>) -> Option<Solution> {
        let is_wanted = self.solver.parameters().contains(&START)
            && self.job.settings.text(&START) == "analytic";
        is_wanted.then(|| {
            // Under constraints, one move of the annealer takes as long as many of that solver.
            let circuit = self.job.problem.instance().circuit();
            if circuit.is_constrained() {
                stages.rate = (1 + circuit.blocks.len() / 5) as f64;
            }
            stages.open(&Analytic, self.share(OPENING), OPENING)
        })
    }
}
