//! The frame of the sizers that improve a lower bound by changing flows: the warm start, the best
//! widths so far and the rule for stopping. Each sizer adds only its [`Method`].

use super::bracket::Bracket;
use super::dual::Dual;
use super::warm::WarmStart;
use super::{Outcome, Sizing, Task};

/// Where the flows that a method is handed come from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Start {
    /// Nowhere: they are spread evenly.
    Cold,
    /// From a topology that is a move away.
    Warm,
    /// From the method's last call, on this topology.
    Resumed,
}

pub(super) trait Method {
    /// Narrows `bracket` until it is settled, or as far as a bounded effort can.
    fn narrow(&mut self, task: &Task<'_>, start: Start, dual: &mut Dual, bracket: &mut Bracket);

    /// See [`Sizing::iterations`].
    fn iterations(&self) -> Option<u64> {
        None
    }
}

#[derive(Default)]
pub(super) struct Ascent<M> {
    method: M,
    bracket: Bracket,
    dual: Dual,
    warm: WarmStart,
}

impl<M: Method> Ascent<M> {
    fn climb(&mut self, task: &Task<'_>, start: Start) {
        self.method.narrow(task, start, &mut self.dual, &mut self.bracket);
        if self.bracket.lower <= task.cutoff {
            self.warm.remember(task, &self.dual);
        }
    }
}

impl<M: Method> Sizing for Ascent<M> {
    fn size(&mut self, task: &Task<'_>, widths: &mut [f64]) -> Outcome {
        self.bracket.open(task, widths);
        if task.has_soft_blocks() {
            let warm = self.warm.restore(task, &mut self.dual);
            self.climb(task, if warm { Start::Warm } else { Start::Cold });
        }
        self.bracket.close(widths)
    }

    fn can_resume(&self) -> bool {
        true
    }

    fn resume(&mut self, task: &Task<'_>, widths: &mut [f64]) -> Outcome {
        if !self.bracket.is_settled(task) {
            self.climb(task, Start::Resumed);
        }
        self.bracket.close(widths)
    }

    fn accept(&mut self) {
        self.warm.accept();
    }

    fn iterations(&self) -> Option<u64> {
        self.method.iterations()
    }
}
