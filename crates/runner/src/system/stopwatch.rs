//! The CPU clock, and the observer through which the engine reads it.

use std::ops::ControlFlow;

use floorlab_engine::search::{Observer, Progress};
use rustix::time::{ClockId, clock_gettime};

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

    /// An observer of a search on this thread. `watch` sees the progress and the CPU time, and can
    /// end the search.
    pub(crate) fn observer(
        self,
        watch: impl FnMut(&Progress, f64) -> ControlFlow<()>,
    ) -> impl Observer {
        Timed { stopwatch: self, watch }
    }
}

fn thread_seconds() -> f64 {
    let time = clock_gettime(ClockId::ThreadCPUTime);
    time.tv_sec as f64 + time.tv_nsec as f64 * 1e-9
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
