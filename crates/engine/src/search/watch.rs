//! The observer as a solver's own steps share it, so that each of them can ask whether to go on.

use std::cell::{Cell, RefCell};
use std::ops::ControlFlow;

use super::{Budget, Observer, Progress};

/// After the observer ends a run, a step may go on for so many CPU seconds. That is enough to
/// finish a floorplan of usual size properly, and too little to keep a user waiting.
const GRACE: f64 = 0.25;

pub(crate) struct Watch<'a> {
    observer: RefCell<&'a mut dyn Observer>,
    budget: Budget,
    /// What the observer was told last. It is told the same again when it is only being asked.
    progress: Cell<Progress>,
    /// The clock when the observer first ended the run.
    ended_at: Cell<Option<f64>>,
}

impl<'a> Watch<'a> {
    pub(crate) fn new(observer: &'a mut dyn Observer, budget: Budget) -> Self {
        let progress = Cell::new(Progress::new(0, 0.0, None));
        Self { observer: RefCell::new(observer), budget, progress, ended_at: Cell::new(None) }
    }

    pub(crate) fn budget(&self) -> Budget {
        self.budget
    }

    /// A budget in seconds; infinite for one in moves.
    pub(crate) fn total_seconds(&self) -> f64 {
        if let Budget::Seconds(total) = self.budget { total } else { f64::INFINITY }
    }

    pub(crate) fn seconds(&self) -> f64 {
        self.observer.borrow_mut().cpu_seconds()
    }

    /// Tells the observer how far the run has come, and gives its answer.
    pub(crate) fn report(&self, progress: Progress) -> ControlFlow<()> {
        self.progress.set(progress);
        let answer = self.observer.borrow_mut().progress(&progress);
        if answer.is_break() && !self.was_ended() {
            self.ended_at.set(Some(self.seconds()));
        }
        answer
    }

    /// Whether the observer has ended the run.
    pub(crate) fn was_ended(&self) -> bool {
        self.ended_at.get().is_some()
    }

    /// Whether a step must end that may run until this share of a budget in seconds is gone.
    pub(crate) fn is_past(&self, share: f64) -> bool {
        let (is_unwanted, now) = (self.report(self.progress.get()).is_break(), self.seconds());
        matches!(self.budget, Budget::Seconds(total) if now >= share * total)
            || (is_unwanted && self.ended_at.get().is_some_and(|then| now >= then + GRACE))
    }
}
