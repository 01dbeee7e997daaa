//! Which of two floorplans is the better answer to a job, as the independent check sees them.

use super::Job;
use crate::check::{DEFAULT_TOLERANCE, Fault, check};
use crate::circuit::Floorplan;
use crate::sizing::Goal;

/// Orders floorplans, the best first.
#[derive(PartialEq, PartialOrd)]
pub(crate) struct Rank {
    pub(crate) is_illegal: bool,
    /// The greater share by which a side exceeds the outline's, plus the shares of the chip by which
    /// constraints are missed; 0 if the floorplan is legal.
    excess: f64,
    pub(crate) cost: f64,
}

impl Job<'_> {
    pub(crate) fn rank(&self, floorplan: &Floorplan) -> Rank {
        let verdict = check(self.problem.instance(), floorplan, DEFAULT_TOLERANCE);
        let (is_illegal, chip) =
            (!verdict.is_legal(), [verdict.metrics.width, verdict.metrics.height]);
        let outline = self.problem.instance().outline().filter(|_| is_illegal);
        let excess = outline.map_or(0.0, |outline| Goal::Outline(outline).value(chip) - 1.0);
        let missed: f64 = verdict.faults.iter().filter_map(Fault::breach).map(|it| it.amount).sum();
        let excess = if missed > 0.0 {
            excess.max(0.0) + missed / verdict.metrics.area.sqrt()
        } else {
            excess
        };
        Rank { is_illegal, excess, cost: self.problem.cost(&verdict.metrics) }
    }
}
