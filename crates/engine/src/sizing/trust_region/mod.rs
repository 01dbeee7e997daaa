//! The sizer of the LCG paper (section V.B): Lagrangian relaxation with the multipliers as flows,
//! improved by min-cost flows inside a trust region.
//!
//! The paper gives the method one paragraph and refers to Lin, Zhou and Chu (ICCAD 2006), whose text
//! we have not seen. This is a reconstruction, in which these choices are ours:
//!
//! - The region limits the relative change of each block's best length. It widens for a block that
//!   keeps reaching its edge.
//! - Arc costs are chords of the dual function, so a step that would lose comes out as no step.
//! - The two graphs take turns, and a small flow is added to every block so that each has a shape.
//! - Shapes are read both from the flows and from the node potentials of the network simplex.

mod circulation;
mod layout;
mod step;

use super::ascent::{Ascent, Method, Start};
use super::bracket::Bracket;
use super::dual::Dual;
use super::{Sizer, Sizing, Task};
use crate::circuit::{AXES, X, Y};
use step::Step;

/// A run that has not closed the gap by then has stalled.
const MAX_ITERATIONS: usize = 300;
const FIRST_RADIUS: f64 = 0.1;

pub(crate) struct TrustRegion;

impl Sizer for TrustRegion {
    fn name(&self) -> &'static str {
        "trust-region"
    }

    fn description(&self) -> &'static str {
        "Lagrangian relaxation by min-cost flows, as in the LCG paper; reports its gap if it stalls"
    }

    fn start(&self) -> Box<dyn Sizing> {
        Box::<Ascent<Region>>::default()
    }
}

#[derive(Default)]
struct Region {
    steps: [Step; 2],
    radius: f64,
    /// The iterations on this topology, and on all so far.
    iterations: usize,
    all_iterations: u64,
    /// The last change of the tilt that the flows asked for, and the share of it that was made.
    tilt_change: f64,
    tilt_share: f64,
}

impl Region {
    /// Makes only part of a change of the tilt. The flows raise the dual value and the tilt lowers
    /// it, so with full steps the two could chase each other for ever.
    fn damp(&mut self, change: f64) -> f64 {
        let reversed = change * self.tilt_change < 0.0;
        self.tilt_share = (self.tilt_share * if reversed { 0.5 } else { 1.3 }).clamp(0.01, 1.0);
        self.tilt_change = change;
        self.tilt_share * change
    }
}

impl Method for Region {
    fn iterations(&self) -> Option<u64> {
        Some(self.all_iterations)
    }

    fn narrow(&mut self, task: &Task<'_>, start: Start, dual: &mut Dual, bracket: &mut Bracket) {
        let blocks = task.blocks.len() as f64;
        if start != Start::Resumed {
            (self.radius, self.iterations) = (FIRST_RADIUS, 0);
            (self.tilt_change, self.tilt_share) = (0.0, 1.0);
            self.steps.iter_mut().for_each(Step::forget);
            dual.smoothing = 0.1 / blocks;
            bracket.raise(dual.bound(task));
        }
        while self.iterations < MAX_ITERATIONS && !bracket.is_settled(task) {
            self.iterations += 1;
            self.all_iterations += 1;
            // The smoothing follows the gap down, and keeps falling in case it is the gap's cause.
            let share = bracket.gap() / blocks;
            dual.smoothing =
                (0.9 * dual.smoothing).max(0.01 * share).min(0.3 * share).min(dual.smoothing);
            let mut agreement = 0f64;
            for axis in AXES {
                agreement = agreement.max(self.steps[axis].take(task, dual, axis, self.radius));
            }
            let held = dual.log_tilt;
            bracket.raise(dual.bound(task));
            dual.log_tilt = held + self.damp(dual.log_tilt - held);
            if bracket.is_settled(task) {
                break;
            }
            bracket.offer(task, dual.widths(task));
            bracket.offer(task, |block| {
                let room = self.steps.each_ref().map(|step| step.room(block));
                (task.blocks[block].area * room[X] / room[Y]).sqrt()
            });
            // On a parabola, a step that ends at the top gains half of what the gradient promised.
            let factor = match agreement {
                ..0.6 => 0.5,
                0.75.. => 2.0,
                _ => 1.0,
            };
            // A radius far below the gap could never close it.
            self.radius = (factor * self.radius).max(bracket.gap().min(FIRST_RADIUS)).min(1.0);
        }
    }
}
