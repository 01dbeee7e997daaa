//! How much of the budget the stages have spent.
//!
//! A *move* here is one visit to a block in the annealing stage, which takes about as long as a move
//! of the other annealer on a small circuit. The other stages charge their steps in that unit. Each
//! stage runs until a share of the budget is spent, and so works alike for moves and for seconds.

use crate::search::{Budget, Progress, Watch};

/// The moves after an interrupt: about a quarter of a second.
const REPRIEVE: f64 = 200_000.0;
const MOVES_PER_SECOND: f64 = 800_000.0;

/// About how many moves `budget` buys, before any has been timed.
pub(crate) fn moves_in(budget: Budget) -> f64 {
    match budget {
        Budget::Moves(moves) => moves as f64,
        Budget::Seconds(seconds) => seconds * MOVES_PER_SECOND,
    }
}

pub(super) struct Effort<'a, 'b> {
    pub(super) watch: &'a Watch<'b>,
    /// The clock when the search began.
    began: f64,
    moves: f64,
    spent: f64,
    /// After an interrupt: the moves that were made when a short last budget was granted.
    reprieve: Option<f64>,
    /// The cost of the best floorplan so far that fits.
    pub(super) best_cost: Option<f64>,
}

impl<'a, 'b> Effort<'a, 'b> {
    pub(super) fn new(watch: &'a Watch<'b>) -> Self {
        let mut effort = Self {
            watch,
            began: watch.seconds(),
            moves: 0.0,
            spent: 0.0,
            reprieve: None,
            best_cost: None,
        };
        effort.charge(0.0);
        effort
    }

    /// Counts work that was done, and tells the observer.
    pub(super) fn charge(&mut self, moves: f64) {
        self.moves += moves;
        let (used, all) = match (self.reprieve, self.watch.budget()) {
            (Some(before), _) => (self.moves - before, REPRIEVE),
            (None, Budget::Moves(total)) => (self.moves, total as f64),
            (None, Budget::Seconds(total)) => {
                (self.watch.seconds() - self.began, total - self.began)
            }
        };
        self.spent = if used < all { used / all } else { 1.0 };
        if self.reprieve.is_none()
            && self.watch.report(Progress::new(self.moves(), self.spent, self.best_cost)).is_break()
        {
            self.spent = 1.0;
        }
    }

    /// Starts a short budget, in which an interrupted search can still make its blocks legal.
    pub(super) fn grant_reprieve(&mut self) {
        (self.reprieve, self.spent) = (Some(self.moves), 0.0);
    }

    /// The share of the budget that is spent; all of it once the observer has ended the run.
    pub(super) fn spent(&self) -> f64 {
        if self.watch.was_ended() && self.reprieve.is_none() { 1.0 } else { self.spent }
    }

    /// Whether even a step that cannot be left half done must end.
    pub(super) fn is_overdue(&self) -> bool {
        self.watch.is_past(1.05)
    }

    /// How far the budget has come from the share `from` to the share `to`; 1 or more once there.
    pub(super) fn progress(&self, from: f64, to: f64) -> f64 {
        if self.spent() < to { (self.spent() - from) / (to - from) } else { 1.0 }
    }

    /// The moves that are left before the share `until`, if the budget is in moves.
    pub(super) fn moves_until(&self, until: f64) -> u64 {
        let Budget::Moves(total) = self.watch.budget() else { return u64::MAX };
        (until * total as f64 - self.moves) as u64
    }

    /// The moves that the whole budget buys, as far as can be told yet.
    pub(super) fn expected_moves(&self) -> f64 {
        self.moves / self.spent.max(1e-9)
    }

    pub(super) fn moves(&self) -> u64 {
        self.moves as u64
    }
}
