//! The sizers `convex` and `convex-full`, after Chen and Fan, "On Convex Formulation of the
//! Floorplan Area Minimization Problem".
//!
//! The constraint graph is turned into rooms between line segments (`rooms`). The segments'
//! coordinates are the variables of a geometric program (`formulation`), which is convex in
//! logarithms and is solved by Clarabel (`geometric`). The method shares no solver with `exact`, so
//! each checks the other.

mod formulation;
mod geometric;
mod rooms;

use super::bracket::Bracket;
use super::dual::Dual;
use super::{Outcome, Sizer, Sizing, Task};
use crate::circuit::{AXES, X};
use formulation::Formulation;

/// A gap this close to the solver's precision is not worth another attempt.
const ATTAINABLE_GAP: f64 = 2e-7;

/// The sizers `convex-full` and `convex`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Convex {
    /// The formulation of Moh, Chang and Hakimi, with a width and a height for every block.
    Full,
    /// Chen and Fan's reduction of it.
    Reduced,
}

/// The size of a formulation for the area, as Chen and Fan count it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct ProgramSize {
    /// The variables.
    pub variables: usize,
    /// The constraints.
    pub constraints: usize,
    /// The segments with a coordinate to find: n + 1 if n rooms fill the chip.
    pub segments: usize,
    /// The constraints that order two segments: the paper's q.
    pub adjacencies: usize,
    /// The rooms on two sides of the chip that meet, at the corner with the most: the paper's p.
    pub on_sides: usize,
    /// The constraints saved where rooms lie between the same two segments: the paper's r.
    pub shared: usize,
}

impl Convex {
    /// How large this formulation of `task` is.
    pub fn program_size(self, task: &Task<'_>) -> ProgramSize {
        Formulation::new(self, task).size
    }
}

impl Sizer for Convex {
    fn name(&self) -> &'static str {
        match self {
            Self::Full => "convex-full",
            Self::Reduced => "convex",
        }
    }

    fn description(&self) -> &'static str {
        match self {
            Self::Full => "optimal: the geometric program that Chen and Fan start from",
            Self::Reduced => "optimal: Chen and Fan's reduced geometric program, by a conic solver",
        }
    }

    fn start(&self) -> Box<dyn Sizing> {
        Box::new(*self)
    }
}

impl Sizing for Convex {
    fn size(&mut self, task: &Task<'_>, widths: &mut [f64]) -> Outcome {
        let mut bracket = Bracket::default();
        bracket.open(task, widths);
        if bracket.is_settled(task) {
            return bracket.close(widths);
        }
        let formulation = Formulation::new(*self, task);
        // Exponential cones can stall short of the optimum; shorter steps then usually get there.
        for step_share in [0.99, 0.8, 0.5] {
            let Some(solution) = formulation.program.solve(task, step_share) else { break };
            // By the paper's Proposition 1, a block fits its room if it takes the room's width, or
            // its own greatest width if that is less.
            bracket.offer(task, |block| formulation.room_length(&solution, block, X));
            let flows = AXES.map(|axis| formulation.flow(&solution, axis));
            bracket.raise(Dual { flows, ..Dual::default() }.bound(task));
            if bracket.is_settled(task) || bracket.gap() < ATTAINABLE_GAP {
                break;
            }
        }
        bracket.close(widths)
    }
}
