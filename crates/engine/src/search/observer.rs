//! How the caller times a search, sees its progress and ends it.
//!
//! The engine has no clock and prints nothing, so all of that goes through an [`Observer`].

use std::ops::ControlFlow;

/// How far a run has come.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// The moves tried so far.
    pub moves: u64,
    /// The share of the budget that is spent, from 0 to 1.
    pub spent: f64,
    /// The least cost so far, as the search rounds it; none until a floorplan fits.
    pub best_cost: Option<f64>,
}

impl Progress {
    /// What a solver tells its [`Observer`].
    pub fn new(moves: u64, spent: f64, best_cost: Option<f64>) -> Self {
        Self { moves, spent, best_cost }
    }
}

/// The caller's side of a run: the engine has no clock and prints nothing.
pub trait Observer {
    /// The CPU time that this run has taken, set-up included.
    fn cpu_seconds(&mut self) -> f64;

    /// Called often, about every millisecond in a long run, and sometimes with no news. Breaking
    /// ends the search with the best floorplan so far. Finishing that floorplan is cut short too if
    /// the observer goes on breaking.
    fn progress(&mut self, _progress: &Progress) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }
}

/// An observer without a clock, for budgets in moves. A budget in seconds ends at once.
#[derive(Debug, Clone, Copy)]
pub struct Unobserved;

impl Observer for Unobserved {
    fn cpu_seconds(&mut self) -> f64 {
        f64::INFINITY
    }
}
