//! The method and the budget for a user who names neither.

use crate::anneal::parameters::sizer_in_loop;
use crate::cost::Objective;
use crate::representation::{Lcg, Representation, SequencePair};
use crate::search::{Budget, Job, Registry, Solver, Unsupported};
use crate::skyline::Skyline;

impl Registry {
    /// The best solver here for `job`, judged by its objective, its kinds of block and its settings.
    ///
    /// # Errors
    /// If no solver here can take the job, or the job's sizer cannot.
    pub fn best_solver(&self, job: &Job<'_>) -> Result<&dyn Solver, Unsupported> {
        let favourite = match job.problem.objective() {
            // Its graph is the smallest, so it is sized fastest.
            _ if sizer_in_loop(job).is_some() => Lcg::NAME,
            Objective::Area | Objective::Perimeter => Skyline.name(),
            _ => SequencePair::NAME,
        };
        // The sequence pair takes the most kinds of job, so its refusal says the most.
        let [favourite, general] =
            [favourite, SequencePair::NAME].map(|name| self.solver(name).ok());
        let mut candidates = favourite.into_iter().chain(general).chain(self.solvers());
        let able = candidates.find(|&solver| job.unmet_by(solver).is_none());
        let solver = able.or(general).or(self.solvers().next()).ok_or_else(|| Unsupported {
            name: "this program".to_owned(),
            what: "any job".to_owned(),
            able: Vec::new(),
        })?;
        self.admit(solver, job).map(|()| solver)
    }
}

impl Budget {
    /// Up to a few seconds' worth of moves for `job`; in moves, so that the result repeats.
    pub fn default_for(job: &Job<'_>) -> Self {
        let blocks = job.problem.instance().circuit().blocks.len().max(1) as u64;
        Self::Moves(match (sizer_in_loop(job), job.problem.objective().has_wirelength()) {
            (Some(_), true) => 30_000,
            (Some(_), false) => 8_000,
            // A move takes time in proportion to the blocks.
            (None, _) => {
                (2_000 * blocks * blocks).clamp(10_000, 2_000_000).min(500_000_000 / blocks)
            }
        })
    }
}
