//! Spending a budget in batches of moves.
//!
//! Reading the clock after every move would cost more than the move. So a search asks for a batch,
//! makes that many moves, and asks again; each question also reports its progress.

use super::{Budget, Progress, Watch};

/// The CPU time that a batch aims at under a budget in seconds, and the least number of batches.
const BATCH_SECONDS: f64 = 1e-3;
const LEAST_BATCHES: f64 = 100.0;
/// The work after the search may have at most this share of the time that is left.
const MOST_RESERVED: f64 = 0.6;
/// A run that is done before this share of its time is gone takes up the search again.
const WELL_USED: f64 = 0.92;

/// Tells a search how many moves to make before it asks again, and how much is spent.
///
/// Under a budget in moves the batches depend on nothing but the budget, so runs repeat.
pub(crate) struct Pace<'a, 'b> {
    watch: &'a Watch<'b>,
    longest_batch: u64,
    batch: u64,
    moves: u64,
    spent: f64,
    /// The clock at the first batch and at the last one.
    clock: Option<(f64, f64)>,
    /// So many seconds are kept back from a budget in seconds.
    reserve: f64,
}

impl<'a, 'b> Pace<'a, 'b> {
    /// No batch will be longer than `longest_batch` moves.
    pub(crate) fn new(watch: &'a Watch<'b>, longest_batch: u64) -> Self {
        let longest_batch = longest_batch.max(1);
        Self { watch, longest_batch, batch: 0, moves: 0, spent: 0.0, clock: None, reserve: 0.0 }
    }

    /// Counts the last batch as made, reports to the observer, and gives the length of the next
    /// batch, or none when the search is over.
    pub(crate) fn next_batch(&mut self, best_cost: Option<f64>) -> Option<u64> {
        self.moves += self.batch;
        self.batch = match self.watch.budget() {
            Budget::Moves(total) => {
                self.spent = if total == 0 { 1.0 } else { self.moves as f64 / total as f64 };
                (total / LEAST_BATCHES as u64).clamp(1, self.longest_batch).min(total - self.moves)
            }
            Budget::Seconds(total) => self.timed_batch(total - self.reserve, self.watch.seconds()),
        };
        if self.watch.report(Progress::new(self.moves, self.spent, best_cost)).is_break() {
            self.batch = 0;
        }
        (self.batch > 0).then_some(self.batch)
    }

    fn timed_batch(&mut self, end: f64, now: f64) -> u64 {
        let (first, last) = self.clock.unwrap_or((now, now));
        self.clock = Some((first, now));
        if now >= end {
            self.spent = 1.0;
            return 0;
        }
        self.spent = self.spent.max((now - first) / (end - first));
        let aim = BATCH_SECONDS.min((end - first) / LEAST_BATCHES).min(end - now);
        // Growing by a bounded factor keeps a coarse clock from causing one huge batch.
        let growth = (aim / (now - last)).min(4.0);
        ((self.batch as f64 * growth) as u64).clamp(1, self.longest_batch)
    }

    /// Ends a search under a budget in seconds early, for work after it that takes about `seconds`.
    pub(crate) fn reserve(&mut self, seconds: f64) {
        if let Budget::Seconds(total) = self.watch.budget() {
            self.reserve = seconds.min(MOST_RESERVED * (total - self.watch.seconds())).max(0.0);
        }
    }

    /// Whether the work after the search left so much time that the search should go on. If so,
    /// the time that this work took is reserved for doing it again.
    pub(crate) fn resume(&mut self) -> bool {
        let (Budget::Seconds(total), Some((_, ended))) = (self.watch.budget(), self.clock) else {
            return false;
        };
        let now = self.watch.seconds();
        self.reserve(now - ended);
        now < WELL_USED * total && !self.watch.was_ended()
    }

    /// The moves made in finished batches.
    pub(crate) fn moves(&self) -> u64 {
        self.moves
    }

    /// The share of the budget that is spent.
    pub(crate) fn spent(&self) -> f64 {
        self.spent
    }

    /// The moves that the whole run will make, as far as can be told yet.
    pub(crate) fn expected_moves(&self) -> f64 {
        match self.watch.budget() {
            Budget::Moves(total) => total as f64,
            Budget::Seconds(_) if self.spent == 0.0 => LEAST_BATCHES,
            Budget::Seconds(_) => self.moves as f64 / self.spent,
        }
    }
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use super::*;
    use crate::search::{Observer, Unobserved};

    impl Observer for &Cell<f64> {
        fn cpu_seconds(&mut self) -> f64 {
            self.get()
        }
    }

    #[test]
    fn batches_add_up_to_a_budget_in_moves() {
        for total in [0, 1, 99, 12_345] {
            let mut observer = Unobserved;
            let watch = Watch::new(&mut observer, Budget::Moves(total));
            let mut pace = Pace::new(&watch, 50);
            let made: u64 = std::iter::from_fn(|| pace.next_batch(None)).sum();
            assert_eq!((made, pace.moves(), pace.spent()), (total, total, 1.0));
            assert!(!pace.resume());
        }
    }

    #[test]
    fn a_budget_in_seconds_ends_at_once_without_a_clock() {
        let mut observer = Unobserved;
        let watch = Watch::new(&mut observer, Budget::Seconds(1.0));
        let mut pace = Pace::new(&watch, 50);
        pace.reserve(f64::NAN);
        assert_eq!((pace.next_batch(None), pace.resume()), (None, false));
    }

    #[test]
    fn a_budget_in_seconds_is_filled_however_wrong_the_reserve() {
        for (reserve, finish) in [(0.0, 0.0), (0.1, 0.1), (1e9, 0.01), (0.5, 0.2)] {
            let clock = Cell::new(0.25);
            let mut observer = &clock;
            let watch = Watch::new(&mut observer, Budget::Seconds(1.0));
            let mut pace = Pace::new(&watch, 10_000);
            pace.reserve(reserve);
            loop {
                while let Some(batch) = pace.next_batch(None) {
                    clock.set(clock.get() + batch as f64 * 1e-5);
                }
                clock.set(clock.get() + finish);
                if !pace.resume() {
                    break;
                }
            }
            assert!((WELL_USED..1.1).contains(&clock.get()), "{reserve}: {}", clock.get());
            assert!(pace.moves() > 25_000);
        }
    }
}
