//! The default sizer: cheap sweeps over warm-started flows, which decide most moves of a search,
//! and behind them an interior-point method, which always closes the gap.

mod cholesky;
mod interior;
mod program;
mod shifting;

use super::bracket::Bracket;
use super::dual::Dual;
use super::warm::WarmStart;
use super::{Outcome, Sizer, Sizing, Task};
use crate::circuit::AXES;
use interior::InteriorPoint;
use shifting::PathShifting;

/// Sweeps before the interior-point method takes over.
const SWEEPS: usize = 30;

pub(super) struct Exact;

impl Sizer for Exact {
    fn name(&self) -> &'static str {
        "exact"
    }

    fn description(&self) -> &'static str {
        "optimal and fast: warm-started path shifting, then an interior-point method"
    }

    fn start(&self) -> Box<dyn Sizing> {
        Box::<State>::default()
    }
}

#[derive(Default)]
struct State {
    bracket: Bracket,
    dual: Dual,
    warm: WarmStart,
    shifting: PathShifting,
    interior: InteriorPoint,
}

impl State {
    fn sweep(&mut self, task: &Task<'_>) {
        let Self { bracket, dual, shifting, .. } = self;
        let blocks = task.blocks.len() as f64;
        dual.smoothing = 1e-3 / blocks;
        bracket.raise(dual.bound(task));
        for _ in 0..SWEEPS {
            if bracket.is_settled(task) {
                return;
            }
            dual.smoothing = dual.smoothing.min(0.1 * bracket.gap() / blocks);
            for axis in AXES {
                shifting.sweep(task, dual, axis);
            }
            bracket.raise(dual.bound(task));
            if !bracket.is_settled(task) {
                bracket.offer(task, dual.widths(task));
            }
        }
    }
}

impl Sizing for State {
    fn size(&mut self, task: &Task<'_>, widths: &mut [f64]) -> Outcome {
        self.bracket.open(task, widths);
        if self.bracket.is_settled(task) {
            return self.bracket.close(widths);
        }
        if self.warm.restore(task, &mut self.dual) {
            self.sweep(task);
        }
        if !self.bracket.is_settled(task) {
            self.interior.solve(task, &mut self.dual, &mut self.bracket);
        }
        if self.bracket.lower <= task.cutoff {
            self.warm.remember(task, &self.dual);
        }
        self.bracket.close(widths)
    }

    fn accept(&mut self) {
        self.warm.accept();
    }
}
