//! One timed and checked run of a solver. Every result that is shown passes through here.

use std::ops::ControlFlow;

use floorlab_engine::check::{DEFAULT_TOLERANCE, Verdict, check};
use floorlab_engine::cost::Vectors;
use floorlab_engine::search::{Job, Observer, Progress, Solution, Solver};
use rustix::time::{ClockId, clock_gettime};

use crate::system::error::{Error, Result};

/// The CPU time of the calling thread, from a starting point.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Stopwatch(f64);

impl Stopwatch {
    pub(crate) fn start() -> Self {
        Self(thread_seconds())
    }

    /// One that has run since the thread began: on the main thread, since the process did.
    pub(crate) fn since_thread_start() -> Self {
        Self(0.0)
    }

    pub(crate) fn seconds(self) -> f64 {
        thread_seconds() - self.0
    }
}

fn thread_seconds() -> f64 {
    let time = clock_gettime(ClockId::ThreadCPUTime);
    time.tv_sec as f64 + time.tv_nsec as f64 * 1e-9
}

/// The vector width that `FLOORLAB_VECTORS` asks for.
pub(crate) fn vectors() -> Result<Vectors> {
    match std::env::var("FLOORLAB_VECTORS").as_deref() {
        Ok("") | Err(_) => Ok(Vectors::default()),
        Ok(name) => {
            name.parse().map_err(|cause| Error::input(format!("FLOORLAB_VECTORS: {cause}")))
        }
    }
}

/// A solution with what the independent check says of it.
#[derive(Debug, Clone)]
pub(crate) struct Attempt {
    pub(crate) solution: Solution,
    pub(crate) verdict: Verdict,
    /// The objective, from the check's figures.
    pub(crate) cost: f64,
    pub(crate) cpu_seconds: f64,
}

/// Runs `job` on this thread, timed by `stopwatch`. `watch` sees the progress and the CPU time,
/// and can end the run.
pub(crate) fn attempt(
    solver: &dyn Solver,
    job: &Job<'_>,
    stopwatch: Stopwatch,
    watch: impl FnMut(&Progress, f64) -> ControlFlow<()>,
) -> Attempt {
    let solution = solver.solve(job, &mut Timed { stopwatch, watch });
    let cpu_seconds = stopwatch.seconds();
    let verdict = check(job.problem.instance(), &solution.floorplan, DEFAULT_TOLERANCE);
    Attempt { cost: job.problem.cost(&verdict.metrics), solution, verdict, cpu_seconds }
}

struct Timed<F> {
    stopwatch: Stopwatch,
    watch: F,
}

impl<F: FnMut(&Progress, f64) -> ControlFlow<()>> Observer for Timed<F> {
    fn cpu_seconds(&mut self) -> f64 {
        self.stopwatch.seconds()
    }

    fn progress(&mut self, progress: &Progress) -> ControlFlow<()> {
        (self.watch)(progress, self.stopwatch.seconds())
    }
}
