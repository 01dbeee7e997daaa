//! The method and the budget for a user who names neither.

use crate::anneal::parameters::sizer_in_loop;
use crate::cost::Objective;
use crate::representation::{Lcg, Representation, SequencePair};
use crate::search::{Budget, Job, Registry, Solver, Unsupported};
use crate::skyline::Skyline;

/// Measuring so many pins takes as long as packing one block.
const PINS_PER_BLOCK: u64 = 25;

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
        let is_wired = job.problem.objective().has_wirelength();
        // A move packs every block and measures every net. Nets are measured many at a time, so one
        // that is far longer than the rest costs as much as many of its length.
        let circuit = job.problem.instance().circuit();
        let longest = circuit.nets.iter().map(|net| net.pins.len()).max().unwrap_or(0);
        let pins = circuit.pin_count() + 16 * longest.min(4 * circuit.blocks.len());
        let work = blocks.max(if is_wired { pins as u64 / PINS_PER_BLOCK } else { 0 });
        Self::Moves(match (sizer_in_loop(job), is_wired) {
            (Some(_), true) => 30_000,
            (Some(_), false) => 8_000,
            (None, _) => (2_000 * blocks * blocks).clamp(10_000, 2_000_000).min(500_000_000 / work),
        })
    }
}
