//! How much work a repair has done, and how much more it may do.

use std::cell::Cell;

use crate::stop::Stop;

/// About so many simple steps go into one move, which is one block in one round of pushing.
const STEPS_PER_MOVE: usize = 500;

/// The moves made so far. The caller holds it, so that its question whether to stop can read it.
#[derive(Debug, Default)]
pub(crate) struct Tally {
    pub(crate) moves: Cell<u64>,
    /// Whether the first tries are over. All work after them only looks for a better result.
    pub(crate) is_refining: Cell<bool>,
}

pub(crate) struct Effort<'a> {
    pub(crate) stop: &'a Stop<'a>,
    pub(crate) tally: &'a Tally,
    /// The first tries are made in any case; further ones only up to so many moves in all.
    pub(crate) most_moves: u64,
}

impl Effort<'_> {
    /// The moves after which further tries rarely gain anything.
    pub(crate) fn usual_moves(blocks: usize) -> u64 {
        150_000 + 100 * blocks as u64
    }

    /// Counts `moves`, and says whether to stop.
    pub(super) fn spend(&self, moves: usize) -> bool {
        self.tally.moves.set(self.tally.moves.get() + moves as u64);
        self.stop.after(STEPS_PER_MOVE * moves) || (self.tally.is_refining.get() && self.is_spent())
    }

    pub(super) fn is_spent(&self) -> bool {
        self.tally.moves.get() >= self.most_moves || self.stop.has_struck()
    }
}
