//! The default sizer, `exact`, which finds the best shapes and proves it.
//!
//! It narrows a *bracket* around the optimum: legal widths give an upper bound, and flows in the
//! constraint graphs give a lower one. It works in up to three stages:
//!
//! 1. Cheap sweeps improve the flows of the last accepted topology (`shifting`). They are enough to
//!    decide most moves of a search.
//! 2. An interior-point method closes the remaining gap (`interior`).
//! 3. For a large, dense graph, that method runs on a growing subset of the edges (`working_set`).

mod cholesky;
mod interior;
mod program;
mod shifting;
mod working_set;

use super::ascent::{Ascent, Method, Start};
use super::bracket::Bracket;
use super::dual::Dual;
use super::{Sizer, Sizing, Task};
use crate::circuit::AXES;
use interior::InteriorPoint;
use shifting::PathShifting;

/// Sweeps before the interior-point method takes over.
const SWEEPS: usize = 20;

pub(crate) struct Exact;

impl Sizer for Exact {
    fn name(&self) -> &'static str {
        "exact"
    }

    fn description(&self) -> &'static str {
        "optimal and fast: warm-started path shifting, then an interior-point method"
    }

    fn start(&self) -> Box<dyn Sizing> {
        Box::<Ascent<Stages>>::default()
    }
}

#[derive(Default)]
struct Stages {
    shifting: PathShifting,
    sweeps_left: usize,
    interior: InteriorPoint,
}

impl Method for Stages {
    fn narrow(&mut self, task: &Task<'_>, start: Start, dual: &mut Dual, bracket: &mut Bracket) {
        let blocks = task.blocks.len() as f64;
        if start != Start::Resumed {
            self.sweeps_left = if start == Start::Warm { SWEEPS } else { 0 };
            dual.smoothing = 0.01 / blocks;
            bracket.raise(dual.bound(task));
        }
        while self.sweeps_left > 0 && !bracket.is_settled(task) {
            self.sweeps_left -= 1;
            dual.smoothing = dual.smoothing.min(0.1 * bracket.gap() / blocks);
            AXES.into_iter().for_each(|axis| self.shifting.sweep(task, dual, axis));
            bracket.raise(dual.bound(task));
            if !bracket.is_settled(task) {
                bracket.offer(task, dual.widths(task));
            }
        }
        if working_set::pays(task.graph) {
            working_set::solve(task, &mut self.interior, dual, bracket);
        } else if start != Start::Cold {
            self.interior.solve(task, Start::Warm, dual, bracket);
        }
        // This does nothing if the bracket is settled by now.
        self.interior.solve(task, Start::Cold, dual, bracket);
    }
}
