//! How a long loop learns that it should end: its time is up, or the user has interrupted it.

use std::cell::Cell;

/// Asking reads a clock, so it is done only once in so many simple steps: about a millisecond.
const STEPS_PER_QUESTION: usize = 200_000;

/// A question that loops put while they work. Once the answer is yes, it stays yes.
pub(crate) struct Stop<'a> {
    ask: &'a dyn Fn() -> bool,
    steps: Cell<usize>,
    is_due: Cell<bool>,
}

impl<'a> Stop<'a> {
    pub(crate) fn new(ask: &'a dyn Fn() -> bool) -> Self {
        Self { ask, steps: Cell::new(0), is_due: Cell::new(false) }
    }

    pub(crate) fn never() -> Self {
        Self::new(&|| false)
    }

    /// Whether to stop, after about so many more simple steps of work.
    #[inline]
    pub(crate) fn after(&self, steps: usize) -> bool {
        self.steps.set(self.steps.get() + steps);
        if self.steps.get() >= STEPS_PER_QUESTION {
            self.steps.set(0);
            self.strike_if(!self.is_due.get() && (self.ask)());
        }
        self.is_due.get()
    }

    /// Whether to stop, before a step that is long or cannot be counted.
    pub(crate) fn now(&self) -> bool {
        self.after(STEPS_PER_QUESTION)
    }

    /// Stops everything from here on if `is_due`, and says whether it is stopped.
    pub(crate) fn strike_if(&self, is_due: bool) -> bool {
        self.is_due.set(self.is_due.get() || is_due);
        self.is_due.get()
    }

    /// Whether some loop was told to stop.
    pub(crate) fn has_struck(&self) -> bool {
        self.is_due.get()
    }

    /// Runs a conic solver, and asks after each of its iterations.
    pub(crate) fn solve(&self, solver: &mut clarabel::solver::DefaultSolver<f64>) {
        // Clarabel's callback cannot borrow, so the question is lent to it through the thread.
        scoped_tls_hkt::scoped_thread_local!(static ASK: for<'a> &'a dyn Fn() -> bool);
        solver.set_termination_callback(|_: &_| ASK.with(|ask| ask()));
        ASK.set(&|| self.now(), || clarabel::solver::IPSolver::solve(solver));
    }
}

impl std::fmt::Debug for Stop<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Stop").finish_non_exhaustive()
    }
}
