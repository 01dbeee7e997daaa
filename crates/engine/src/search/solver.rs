//! A solver, the job that it is given and the solution that it returns.

use super::{Observer, Parameter, Settings, Support};
use crate::circuit::Floorplan;
use crate::cost::Problem;
use crate::grid::Vectors;
use crate::sizing::Sizer;

/// How long a search runs.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Budget {
    /// This many moves. The same seed then gives the same floorplan on any machine.
    Moves(u64),
    /// Until [`Observer::cpu_seconds`] reaches this; the schedule stretches to fill it.
    Seconds(f64),
}

/// One run.
#[derive(Clone)]
#[non_exhaustive]
pub struct Job<'a> {
    /// What to solve.
    pub problem: &'a Problem,
    /// For how long.
    pub budget: Budget,
    /// The seed of all random choices.
    pub seed: u64,
    /// What shapes soft blocks. Without one, only the solver's own moves reshape them.
    pub sizer: Option<&'a dyn Sizer>,
    /// A legal floorplan to start from.
    pub start: Option<&'a Floorplan>,
    /// Values for the solver's [parameters](Solver::parameters).
    pub settings: Settings,
    /// The widest vector instructions to use.
    pub vectors: Vectors,
}

impl<'a> Job<'a> {
    /// A run with default settings, no sizer and no start.
    pub fn new(problem: &'a Problem, budget: Budget, seed: u64) -> Self {
        let (settings, vectors) = (Settings::default(), Vectors::default());
        Self { problem, budget, seed, sizer: None, start: None, settings, vectors }
    }
}

/// What a run found. It is not yet checked, and breaks the outline if nothing that fits was found.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Solution {
    /// The best floorplan.
    pub floorplan: Floorplan,
    /// The moves tried.
    pub moves: u64,
    /// Figures of the run by name, such as the mean `edges`. None depends on the clock.
    pub counters: Vec<(&'static str, f64)>,
    /// The CPU time spent in the sizer, if one ran.
    pub sizing_seconds: Option<f64>,
}

impl Solution {
    /// A floorplan that took so many moves, without counters.
    pub fn new(floorplan: Floorplan, moves: u64) -> Self {
        Self { floorplan, moves, ..Self::default() }
    }
}

/// Anything that turns a problem into a floorplan. The [module](super) has an example.
pub trait Solver: Send + Sync {
    /// The name used in files and on the command line.
    fn name(&self) -> &str;

    /// One line for `floorlab list`.
    fn description(&self) -> &str;

    /// What it can take.
    fn support(&self) -> Support;

    /// What users can set. A job that sets anything else is refused.
    fn parameters(&self) -> &[Parameter] {
        &[]
    }

    /// Why the value that `job` gives `parameter` would change nothing, such as "no block is soft".
    /// The job is then refused, so that no result carries a label that had no effect on it.
    fn ignores(&self, _parameter: &Parameter, _job: &Job<'_>) -> Option<&str> {
        None
    }

    /// Runs a job that [`Registry::admit`](super::Registry::admit) admits; it may panic on any
    /// other. Under [`Budget::Moves`] the solution must depend on the job alone.
    fn solve(&self, job: &Job<'_>, observer: &mut dyn Observer) -> Solution;
}
