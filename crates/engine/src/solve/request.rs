//! What a caller asks for, and how it becomes a job for one solver.

use super::Plan;
use super::choice::{analytic_moves, suits_analytic, suits_both};
use super::fit::Helpers;
use super::repair::Repairer;
use crate::analytic::Analytic;
use crate::anneal::AnyBlocks;
use crate::anneal::parameters::{JOINT_SIZING, SIZING, START};
use crate::check::{DEFAULT_TOLERANCE, Fault, check};
use crate::circuit::{Constraint, Floorplan};
use crate::cost::{Problem, Vectors};
use crate::names::UnknownName;
use crate::repair::{OffGrid, check_step};
use crate::search::{Budget, Job, Observer, Registry, Settings, Solution, Solver, Unsupported};
use crate::skyline::Skyline;

/// The name that asks for no sizer, which leaves soft blocks to the solver's own moves.
pub const NO_SIZER: &str = "none";

/// A problem, and how to solve it. What is left open is chosen to suit the problem.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Request {
    /// What to solve.
    pub problem: Problem,
    /// The solver's name. Without one, the best for the problem runs at its best settings.
    pub solver: Option<String>,
    /// The sizer's name, or [`NO_SIZER`]. It runs only if some block is soft.
    pub sizer: Option<String>,
    /// For how long to search. Without a budget, a few seconds' worth of moves are made.
    pub budget: Option<Budget>,
    /// The seed of all random choices.
    pub seed: u64,
    /// A floorplan to start from. One that is not legal, or has blocks
    /// [missing](crate::circuit::Placement::MISSING), is [repaired](crate::repair) first. Unless a
    /// solver is named, that is the result.
    pub start: Option<Floorplan>,
    /// Blocks of the start that a repair moves only if there is no other way. A search would move
    /// them, and so is refused.
    pub held: Vec<usize>,
    /// The step of a grid that the result is [snapped](crate::repair::snap) to.
    pub grid: Option<f64>,
    /// Values for the solver's parameters. One that it lacks or would ignore is refused.
    pub settings: Settings,
    /// Further values, of which the solver takes only those that it has a use for.
    pub preferences: Settings,
    /// The widest vector instructions to use.
    pub vectors: Vectors,
}

/// Why a request cannot be run.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Refusal {
    /// There is no such solver, sizer or parameter.
    #[error(transparent)]
    Name(#[from] UnknownName),
    /// The solver or the sizer cannot take some part of the request.
    #[error(transparent)]
    Unsupported(#[from] Unsupported),
    /// The start is a floorplan of another circuit.
    #[error("cannot start from this placement: {0}")]
    Start(Fault),
    /// A block of the start is marked as fixed, but a search would move it. This is its name.
    #[error(
        "the start marks `{0}` as fixed, which holds it only in a repair, and here a search would \
         follow; make it pre-placed in the circuit, or remove the mark"
    )]
    Held(String),
    /// The grid's step is unusable.
    #[error(transparent)]
    Grid(#[from] OffGrid),
}

impl Request {
    /// A request with seed 1 that leaves everything else open.
    pub fn new(problem: Problem) -> Self {
        Self {
            problem,
            solver: None,
            sizer: None,
            budget: None,
            seed: 1,
            start: None,
            held: Vec::new(),
            grid: None,
            settings: Settings::default(),
            preferences: Settings::default(),
            vectors: Vectors::default(),
        }
    }

    /// Settles what is left open, with the solvers and sizers of `registry`.
    ///
    /// # Errors
    /// If a name is unknown, the start is of another circuit, the grid's step is unusable, or the
    /// solver cannot take the request.
    pub fn plan<'a>(&'a self, registry: &'a Registry) -> Result<Plan<'a>, Refusal> {
        let (mut job, repairer) = (self.job(registry)?, self.repairer(registry)?);
        if repairer.is_some() && self.solver.is_none() {
            job.sizer = job.sizer.filter(|_| self.sizer.is_some());
            registry.admit(&Repairer::PLAIN, &job)?;
            let (solver, helpers) = (&Repairer::PLAIN, Helpers::default());
            return Ok(Plan { solver, job, helpers, repairer, searches: false, grid: self.grid });
        }
        let circuit = self.problem.instance().circuit();
        let is_pre_placed = |own: usize| {
            let mut constraints = circuit.constraints.iter();
            constraints.any(|it| matches!(it, Constraint::PrePlaced { block, .. } if *block == own))
        };
        if let Some(block) =
            self.held.iter().find(|&&it| !is_pre_placed(it)).and_then(|&it| circuit.blocks.get(it))
        {
            return Err(Refusal::Held(block.name.clone()));
        }
        // These give the best floorplans, but favour some representations over others. So a solver
        // that was asked for by name, perhaps for a comparison, runs without them.
        let best: &[_] = match &self.solver {
            Some(_) => &[],
            None if suits_both(&job) => {
                &[(START.name, "analytic"), (SIZING.name, "last"), (JOINT_SIZING.name, "on")]
            }
            None => &[(START.name, "packed"), (JOINT_SIZING.name, "on")],
        };
        let solver = match &self.solver {
            Some(name) => registry.solver(name)?,
            None => self.best_solver(&job, registry)?,
        };
        if self.sizer.is_none() && !solver.support().sizer {
            job.sizer = None;
        }
        for (name, value) in self.preferences.iter().chain(best.iter().copied()) {
            let mut trial = job.clone();
            trial.settings.set(name, value);
            let is_open = job.settings.iter().all(|(given, _)| given != name);
            if is_open && trial.objection(solver, name).is_none() {
                job = trial;
            }
        }
        registry.admit(solver, &job)?;
        let is_analytic = solver.name() == Analytic.name();
        job.budget = self.budget.unwrap_or_else(|| match is_analytic {
            true => Budget::Moves(analytic_moves(&self.problem)),
            false => Budget::default_for(&job),
        });
        // For the same reason it gets no other solver's help to fit an outline.
        let (is_helped, blocks) =
            (is_analytic || self.solver.is_none(), job.problem.instance().circuit().blocks.len());
        let annealer = Some(&AnyBlocks as &dyn Solver)
            .filter(|it| is_helped && blocks <= it.support().max_blocks);
        let helpers = Helpers {
            mender: annealer.filter(|_| is_analytic),
            packer: (is_helped && !job.problem.instance().has_polygons()).then_some(&Skyline),
            last_resort: annealer,
        };
        Ok(Plan { solver, job, helpers, repairer, searches: true, grid: self.grid })
    }

    /// What repairs the start, if that is needed.
    fn repairer<'a>(&'a self, registry: &'a Registry) -> Result<Option<Repairer<'a>>, Refusal> {
        let instance = self.problem.instance();
        let verdicts = self.start.iter().map(|it| check(instance, it, DEFAULT_TOLERANCE));
        let faults: Vec<Fault> = verdicts.flat_map(|it| it.faults).collect();
        if let Some(fault @ Fault::Count { .. }) = faults.first() {
            return Err(Refusal::Start(fault.clone()));
        }
        // A solver can go on from a start that is only too large, so that needs no last resort.
        let is_usable = self.solver.is_some() && faults.iter().all(Fault::is_misfit);
        let last_resort = (!is_usable).then_some((registry, search as _));
        Ok((!faults.is_empty()).then_some(Repairer { held: &self.held, last_resort }))
    }

    /// As [`Registry::best_solver`], but a sizer that is only the default does not stand in the way.
    fn best_solver<'a>(
        &self,
        job: &Job<'_>,
        registry: &'a Registry,
    ) -> Result<&'a dyn Solver, Unsupported> {
        let without = Job { sizer: None, ..job.clone() };
        let is_open = self.sizer.is_none() && suits_analytic(job);
        match registry.best_solver(&without) {
            Ok(best) if is_open && !best.support().sizer => Ok(best),
            Err(refusal) if is_open && refusal.name == Analytic.name() => Err(refusal),
            _ => registry.best_solver(job),
        }
    }

    /// The part of the job that is the same for any solver.
    fn job<'a>(&'a self, registry: &'a Registry) -> Result<Job<'a>, Refusal> {
        let instance = self.problem.instance();
        self.grid.iter().try_for_each(|&step| check_step(instance, step))?;
        self.settings.iter().try_for_each(|(name, _)| registry.parameter(name).map(drop))?;
        let sizer = match self.sizer.as_deref() {
            None => registry.default_sizer(instance),
            Some(NO_SIZER) => None,
            Some(name) => Some(registry.sizer(name)?).filter(|_| instance.has_soft_blocks()),
        };
        // A budget that is left open will be as large as the solver needs.
        let job =
            Job::new(&self.problem, self.budget.unwrap_or(Budget::Moves(u64::MAX)), self.seed);
        let (start, settings) = (self.start.as_ref(), self.settings.clone());
        Ok(Job { sizer, start, settings, vectors: self.vectors, ..job })
    }
}

/// The last resort of a repair: the best method for `problem`.
fn search(
    registry: &Registry,
    problem: Problem,
    budget: Option<Budget>,
    seed: u64,
    observer: &mut dyn Observer,
) -> Option<Solution> {
    let request = Request { budget, seed, ..Request::new(problem) };
    Some(request.plan(registry).ok()?.run(observer).solution)
}
