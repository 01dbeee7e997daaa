//! A limit on the chip's aspect, for any sizer.
//!
//! The problem is convex in the logarithms of the widths. So if the best chip is too long, the
//! best one within the limit has just that aspect, and an outline of that aspect finds it.

use super::{Goal, Outcome, Sizer, Sizing, Task};
use crate::circuit::{AXES, padded};

/// Starts `sizer`. Under an aspect limit, the chip of each outcome includes the
/// whitespace that the limit calls for, and the bound is one for such chips.
pub fn start_sizing(sizer: &dyn Sizer, max_aspect: Option<f64>) -> Box<dyn Sizing> {
    match max_aspect {
        Some(limit) => Box::new(WithinAspect { inner: sizer.start(), limit, at_limit: false }),
        None => sizer.start(),
    }
}

struct WithinAspect {
    inner: Box<dyn Sizing>,
    limit: f64,
    /// Whether `inner` last worked on an outline, and so cannot resume the task's own goal.
    at_limit: bool,
}

impl WithinAspect {
    /// Sizes again if the outcome that is `free` of the limit breaks it.
    fn mend(&mut self, task: &Task<'_>, widths: &mut [f64], free: Outcome) -> Outcome {
        let is_long = |&axis: &usize| free.chip[axis] > self.limit * free.chip[1 - axis];
        let is_cut_off = free.lower_bound.is_some_and(|bound| bound > task.cutoff);
        let long = AXES.into_iter().find(is_long).filter(|_| !is_cut_off);
        self.at_limit = long.is_some();
        let Some(long) = long else {
            return Outcome { chip: padded(free.chip, self.limit), ..free };
        };
        let shape = AXES.map(|axis| if axis == long { self.limit } else { 1.0 });
        let value = |chip| task.goal.value(chip);
        let (gap, cutoff) = match task.goal {
            Goal::Area => ((1.0 + task.gap).sqrt() - 1.0, (task.cutoff / value(shape)).sqrt()),
            _ => (task.gap, task.cutoff / value(shape)),
        };
        let outlined = Task { goal: Goal::Outline(shape), gap, cutoff, ..*task };
        let held = self.inner.size(&outlined, widths);
        let chip = padded(held.chip, self.limit);
        // The limit is proven to bind only if it costs more than the free chip did.
        let bound = held.lower_bound.map(|factor| value(shape.map(|side| side * factor)));
        let bound = bound.filter(|&bound| bound > value(free.chip)).or(free.lower_bound);
        let lower_bound = bound.map(|bound| bound.min(value(chip)));
        Outcome { chip, lower_bound }
    }
}

impl Sizing for WithinAspect {
    fn size(&mut self, task: &Task<'_>, widths: &mut [f64]) -> Outcome {
        let free = self.inner.size(task, widths);
        self.mend(task, widths, free)
    }

    fn can_resume(&self) -> bool {
        self.inner.can_resume()
    }

    fn resume(&mut self, task: &Task<'_>, widths: &mut [f64]) -> Outcome {
        if self.at_limit {
            return self.size(task, widths);
        }
        let free = self.inner.resume(task, widths);
        self.mend(task, widths, free)
    }

    fn accept(&mut self) {
        self.inner.accept();
    }

    fn iterations(&self) -> Option<u64> {
        self.inner.iterations()
    }
}
