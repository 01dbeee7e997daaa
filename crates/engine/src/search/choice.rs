//! The method and the budget for a user who names neither.

use super::settings::StartRule;
use super::{Budget, Job, Registry, Settings, Solver, Unsupported};
use crate::cost::Objective;

impl Registry {
    /// The best solver here for `job`, judged by its objective and its kinds of block alone.
    pub fn best_solver(&self, job: &Job<'_>) -> Result<&dyn Solver, Unsupported> {
        let preferred: &[&str] = match job.problem.objective() {
            // Its graph is the smallest, so it is sized fastest.
            _ if job.sizer_in_loop().is_some() => &["lcg"],
            Objective::Area | Objective::Perimeter => &["skyline", "sequence-pair"],
            _ => &["sequence-pair"],
        };
        let mut refusal = Unsupported {
            name: "this program".to_owned(),
            what: "any job".to_owned(),
            able: Vec::new(),
        };
        for solver in
            preferred.iter().filter_map(|name| self.solver(name).ok()).chain(self.solvers())
        {
            match self.admit(solver, job) {
                Ok(()) => return Ok(solver),
                // A sizer's refusal holds for every solver, so it is the one to show.
                Err(cause) if refusal.name != job.sizer.map_or("", |sizer| sizer.name()) => {
                    refusal = cause
                }
                Err(_) => {}
            }
        }
        Err(refusal)
    }
}

impl Settings {
    /// The settings that give the best floorplans. They add a start that not every
    /// representation can take and a second sizing, so they are not for comparisons.
    pub fn best() -> Self {
        Self { start: StartRule::Packed, joint_sizing: true, ..Self::default() }
    }
}

impl Budget {
    /// A few seconds' worth of moves for `job`; in moves, so that the result repeats.
    pub fn default_for(job: &Job<'_>) -> Self {
        let blocks = job.problem.instance().circuit().blocks.len().max(1) as u64;
        Self::Moves(match (job.sizer_in_loop(), job.problem.objective().has_wirelength()) {
            (Some(_), true) => 30_000,
            (Some(_), false) => 8_000,
            // A move takes time in proportion to the blocks.
            (None, _) => {
                (2_000 * blocks * blocks).clamp(10_000, 2_000_000).min(500_000_000 / blocks)
            }
        })
    }
}
