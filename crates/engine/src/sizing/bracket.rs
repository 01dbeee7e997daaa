//! The best widths and the best lower bound so far, which together say when to stop.

use super::{Outcome, Task, WidthRange};
use crate::circuit::{AXES, Size, X};

/// Rounding keeps a bracket from closing further than this share.
const LEAST_GAP: f64 = 1e-10;

impl WidthRange {
    /// Whether the range is wide enough to be worth a variable.
    pub(super) fn is_soft(&self) -> bool {
        self.max > self.min * (1.0 + LEAST_GAP)
    }

    /// The block's length along `axis` at this width.
    #[inline]
    pub(super) fn length(&self, axis: usize, width: f64) -> f64 {
        if axis == X { width } else { self.area / width }
    }

    /// The least and the greatest length along `axis`.
    #[inline]
    pub(super) fn limits(&self, axis: usize) -> [f64; 2] {
        if axis == X { [self.min, self.max] } else { [self.area / self.max, self.area / self.min] }
    }
}

impl Task<'_> {
    pub(super) fn has_soft_blocks(&self) -> bool {
        self.blocks.iter().any(WidthRange::is_soft)
    }
}

/// Holds the optimum between a proven bound and the value of legal widths.
#[derive(Debug, Clone, Default)]
pub(super) struct Bracket {
    pub lower: f64,
    pub upper: f64,
    /// The widths that reach `upper`.
    pub widths: Vec<f64>,
    pub chip: Size,
    trial: Vec<f64>,
    starts: Vec<f64>,
}

impl Bracket {
    /// Starts a task from these widths.
    pub(super) fn open(&mut self, task: &Task<'_>, widths: &[f64]) {
        self.upper = self.pack(task, |block| widths[block], true);
        self.lower = if task.has_soft_blocks() { 0.0 } else { self.upper };
    }

    /// Packs the nearest legal widths, keeps them if they are the best yet, and gives their value.
    pub(super) fn offer(&mut self, task: &Task<'_>, width: impl Fn(usize) -> f64) -> f64 {
        self.pack(task, width, false)
    }

    fn pack(&mut self, task: &Task<'_>, width: impl Fn(usize) -> f64, first: bool) -> f64 {
        self.trial.clear();
        self.trial.extend(task.blocks.iter().enumerate().map(|(b, range)| range.clamp(width(b))));
        let chip = AXES.map(|axis| {
            let length = |block: usize| task.blocks[block].length(axis, self.trial[block]);
            task.graph.axes[axis].longest_paths(length, &mut self.starts)
        });
        let value = task.goal.value(chip);
        if first || value < self.upper {
            (self.upper, self.chip) = (value, chip);
            std::mem::swap(&mut self.widths, &mut self.trial);
        }
        value
    }

    /// Notes that no widths beat `bound`.
    pub(super) fn raise(&mut self, bound: f64) {
        if bound.is_finite() {
            self.lower = self.lower.max(bound);
        }
    }

    /// How far the best value may be above the optimum, as a share.
    pub(super) fn gap(&self) -> f64 {
        self.upper / self.lower - 1.0
    }

    /// Whether the task asks for no more.
    pub(super) fn is_settled(&self, task: &Task<'_>) -> bool {
        self.lower > task.cutoff
            || self.upper <= self.lower * (1.0 + task.gap.max(LEAST_GAP))
            || task.must_stop()
    }

    /// Hands over the best widths.
    pub(super) fn close(&self, widths: &mut [f64]) -> Outcome {
        widths.copy_from_slice(&self.widths);
        Outcome { chip: self.chip, lower_bound: Some(self.lower.min(self.upper)) }
    }
}
