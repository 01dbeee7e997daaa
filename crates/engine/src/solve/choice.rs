//! The method and the budget for a user who names neither.

use crate::analytic::{Analytic, moves_in};
use crate::anneal::parameters::sizer_in_loop;
use crate::circuit::{Block, Shape, X, Y};
use crate::cost::{Objective, Problem, Weights};
use crate::representation::{Lcg, Representation, SequencePair};
use crate::search::{Budget, Job, Registry, Solver, Unsupported};
use crate::skyline::Skyline;

/// Measuring so many pins takes as long as packing one block.
const PINS_PER_BLOCK: u64 = 25;
/// With constraints, a move takes so many times as long.
const CONSTRAINED_WORK: u64 = 50;
/// The analytical solver is ahead from so many blocks on: if most are soft, and in any case.
const MANY_SOFT: usize = 60;
const MANY: usize = 350;
/// With fewer soft blocks than this, sizing on every move is ahead of it.
const SOME_SOFT: usize = 20;
/// It needs so many moves for each block.
const LEAST_SWEEPS: f64 = 40.0;
/// An outline of so many times the blocks' area is roomy: the best floorplan is then no packing.
const ROOMY: f64 = 1.5;
/// A hard block that is so many times as long as it is wide is a needle. Needles cross each other
/// while blocks may overlap, so where more than this share of the blocks are, packing is better.
const NEEDLE: f64 = 15.0;
const MOST_NEEDLES: f64 = 0.05;

impl Registry {
    /// The best solver here for `job`, judged by its objective, blocks, outline, budget and settings.
    ///
    /// # Errors
    /// If no solver here can take the job, or the job's sizer cannot.
    pub fn best_solver(&self, job: &Job<'_>) -> Result<&dyn Solver, Unsupported> {
        let favourite = match job.problem.objective() {
            _ if job.sizer.is_none() && suits_analytic(job) => Analytic.name(),
            // Its graph is the smallest, so it is sized fastest.
            _ if sizer_in_loop(job).is_some() => Lcg::NAME,
            Objective::Area | Objective::Perimeter => Skyline.name(),
            _ => SequencePair::NAME,
        };
        // The sequence pair takes the most kinds of job, so its refusal says the most.
        let [favourite, general] =
            [favourite, SequencePair::NAME].map(|name| self.solver(name).ok());
        let mut candidates = general.into_iter().chain(self.solvers());
        // A setting that the favourite has but would ignore is refused. It must not change the method.
        let is_foreign =
            |name| favourite.is_none_or(|it| it.parameters().iter().all(|own| own.name != name));
        let settings = job.settings.iter().filter(|&(name, _)| is_foreign(name)).collect();
        let is_able = |it: &&dyn Solver| Job { settings, ..job.clone() }.unmet_by(*it).is_none();
        let able = favourite
            .filter(is_able)
            .or_else(|| candidates.find(|&solver| job.unmet_by(solver).is_none()));
        let solver = able.or(general).or(self.solvers().next()).ok_or_else(|| Unsupported {
            name: "this program".to_owned(),
            what: "any job".to_owned(),
            able: Vec::new(),
        })?;
        self.admit(solver, job).map(|()| solver)
    }
}

fn is_mostly_soft(problem: &Problem) -> bool {
    let blocks = &problem.instance().circuit().blocks;
    2 * blocks.iter().filter(|block| matches!(block.shape, Shape::Soft { .. })).count()
        > blocks.len()
}

fn is_roomy(problem: &Problem) -> bool {
    let area = problem.instance().circuit().block_area();
    problem.instance().outline().is_some_and(|outline| outline[X] * outline[Y] >= ROOMY * area)
}

fn has_needles(problem: &Problem) -> bool {
    let blocks = &problem.instance().circuit().blocks;
    let is_needle =
        |block: &&Block| matches!(block.shape, Shape::Hard([a, b]) if a.max(b) > NEEDLE * a.min(b));
    blocks.iter().filter(is_needle).count() as f64 > MOST_NEEDLES * blocks.len() as f64
}

/// Whether positions are a better thing to search than packings. That needs wires to matter.
pub(super) fn suits_analytic(job: &Job<'_>) -> bool {
    let problem = job.problem;
    let least = if is_mostly_soft(problem) || is_roomy(problem) { MANY_SOFT } else { MANY };
    let circuit = problem.instance().circuit();
    may_spread(job)
        && (circuit.is_constrained() || (circuit.blocks.len() >= least && !has_needles(problem)))
}

/// Whether either of the two may win, so that the annealer should go on from the analytical result.
pub(super) fn suits_both(job: &Job<'_>) -> bool {
    let problem = job.problem;
    let is_soft = is_mostly_soft(problem) && problem.instance().circuit().blocks.len() >= SOME_SOFT;
    // With constraints it is the surest way to a legal floorplan, whatever the objective.
    let is_constrained = problem.instance().circuit().is_constrained() && job.start.is_none();
    !problem.instance().has_polygons()
        && (is_constrained
            || (may_spread(job) && (is_soft || is_roomy(problem)) && !has_needles(problem)))
}

/// Whether wires lead the objective, and the budget is enough to spread the blocks at all.
fn may_spread(job: &Job<'_>) -> bool {
    let (objective, Weights { geometry, wirelength }) =
        (job.problem.objective(), job.problem.weights());
    let is_led_by_wires = objective == Objective::Wirelength
        || (objective == Objective::AreaWirelength && 2.0 * wirelength >= geometry);
    is_led_by_wires
        && job.start.is_none()
        && moves_in(job.budget)
            >= LEAST_SWEEPS * job.problem.instance().circuit().blocks.len() as f64
}

/// The analytical solver's moves for a user who gives no budget: a few seconds' worth, or as many as
/// a large circuit needs to be spread at all.
pub(super) fn analytic_moves(problem: &Problem) -> u64 {
    let blocks = problem.instance().circuit().blocks.len() as u64;
    // Constraints may take several rounds to meet, however few the blocks.
    let least =
        if problem.instance().circuit().is_constrained() { 800_000.max(1_000 * blocks) } else { 0 };
    (10_000 * blocks).min(2_500_000).max(150 * blocks).max(least)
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
            _ if circuit.is_constrained() => (500_000_000 / CONSTRAINED_WORK / work).min(200_000),
            (Some(_), true) => 30_000,
            (Some(_), false) => 8_000,
            (None, _) => (2_000 * blocks * blocks).clamp(10_000, 2_000_000).min(500_000_000 / work),
        })
    }
}
