//! The energy: the number by which the annealer compares two floorplans.
//!
//! It is the logarithm of the cost, so that one schedule serves every objective and unit of length,
//! plus a penalty for not fitting. It can also be read backwards: given the highest energy that would
//! be accepted, it says how large the chip may be, which lets packing and sizing stop early.

use crate::circuit::{AXES, Size, X, Y, padded};
use crate::cost::{Objective, Problem};
use crate::grid::{Bound, Grid};
use crate::sizing::Goal;

/// What the annealer knows of one floorplan.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(super) struct Score {
    pub(super) chip: Size,
    pub(super) wirelength: f64,
    /// The energy without the penalty. It includes the price of missed wishes.
    pub(super) base: f64,
    /// How far it breaks the outline, the aspect limit and the constraints, as a share; 0 if it fits.
    pub(super) excess: f64,
    /// What the weights of single blocks add to the excess in the penalty.
    pub(super) strain: f64,
}

pub(super) struct Energy<'a> {
    problem: &'a Problem,
    grid: Grid,
    /// The outline as the grid rounds it.
    outline: Option<Size>,
    /// The aspect limit, if a result meets it by shifting all blocks. Constraints forbid that.
    pads_to: Option<f64>,
    /// The wirelength's share of the weights of `area+wirelength`.
    wire_share: f64,
    /// The side of a square of the blocks' area.
    side: f64,
    /// What a unit of excess adds.
    penalty: f64,
}

impl<'a> Energy<'a> {
    /// The first penalty, and its limits.
    const FIRST_PENALTY: f64 = 0.5;
    const PENALTIES: (f64, f64) = (0.02, 1e3);

    pub(super) fn new(problem: &'a Problem, grid: Grid) -> Self {
        let (instance, weights) = (problem.instance(), problem.weights());
        // Under constraints a block lies exactly on the outline, which the grid must not cut off.
        let spare = i32::from(instance.circuit().is_constrained());
        let on_grid = |outline| grid.outline(outline).map(|units| grid.length(units + spare));
        Self {
            problem,
            grid,
            outline: instance.outline().map(on_grid),
            pads_to: instance.max_aspect().filter(|_| !instance.circuit().is_constrained()),
            wire_share: weights.wirelength / (weights.geometry + weights.wirelength),
            side: instance.circuit().block_area().sqrt(),
            penalty: Self::FIRST_PENALTY,
        }
    }

    #[inline]
    pub(super) fn score(&self, chip: Size, wirelength: f64) -> Score {
        let (base, excess) = (self.base(chip, wirelength), self.excess(chip));
        Score { chip, wirelength, base, excess, strain: 0.0 }
    }

    /// The score that this floorplan would have as a result. A chip that breaks the aspect limit is
    /// then widened with whitespace, so it fits but is larger.
    #[inline]
    pub(super) fn as_result(&self, score: &Score) -> Score {
        match self.pads_to {
            Some(limit) if score.excess > 0.0 => {
                self.score(padded(score.chip, limit), score.wirelength)
            }
            _ => *score,
        }
    }

    /// Whether `score` would be the better result: fitting comes first.
    #[inline]
    pub(super) fn beats(&self, score: &Score, other: &Score) -> bool {
        let [own, other] = [score, other].map(|score| self.as_result(score));
        (own.excess, own.base) < (other.excess, other.base)
    }

    #[inline]
    pub(super) fn total(&self, score: &Score) -> f64 {
        score.base + self.penalty * (score.excess + score.strain)
    }

    /// The energy without the penalty. Lengths are divided by `side`, so that their unit changes nothing.
    #[inline]
    fn base(&self, chip: Size, wirelength: f64) -> f64 {
        let ([width, height], wirelength) =
            (chip.map(|length| length / self.side), wirelength / self.side);
        let ln = |value: f64| libm::log(value.max(1e-300));
        match self.problem.objective() {
            Objective::Area => ln(width * height),
            Objective::Wirelength => ln(wirelength),
            Objective::AreaWirelength => {
                (1.0 - self.wire_share) * ln(width * height) + self.wire_share * ln(wirelength)
            }
            // Doubled, since a share of deadspace adds half that share to the perimeter.
            Objective::Perimeter | Objective::PerimeterWirelength => {
                2.0 * ln(self.problem.cost_of([width, height], wirelength))
            }
        }
    }

    #[inline]
    fn excess(&self, chip: Size) -> f64 {
        match (self.outline, self.problem.instance().max_aspect()) {
            (Some(outline), _) => {
                AXES.iter().map(|&axis| (chip[axis] / outline[axis] - 1.0).max(0.0)).sum()
            }
            (None, Some(limit)) => {
                let over = chip[X].max(chip[Y]) / (limit * chip[X].min(chip[Y])) - 1.0;
                if over > 1e-7 { over } else { 0.0 }
            }
            (None, None) => 0.0,
        }
    }

    /// What a unit of wirelength adds to the energy near `score`.
    pub(super) fn per_wirelength(&self, score: &Score) -> f64 {
        let step = 1e-4 * score.wirelength.max(1e-9 * self.side);
        let [near, far] = [0.0, step].map(|more| self.base(score.chip, score.wirelength + more));
        (far - near) / step
    }

    /// The greatest excess that a floorplan with at least this wirelength can have within `threshold`.
    #[inline]
    pub(super) fn affordable_excess(&self, threshold: f64, wirelength: f64) -> f64 {
        ((threshold - self.base([self.side; 2], wirelength)) / self.penalty).max(0.0)
    }

    /// Raises the penalty while the search fits less often than `aim`, and lowers it otherwise.
    pub(super) fn adapt_penalty(&mut self, fitting: f64, aim: f64, step: f64) {
        let (least, most) = Self::PENALTIES;
        self.penalty =
            (self.penalty * libm::exp(step * (1.0 - fitting / aim).max(-1.0))).clamp(least, most);
    }

    /// Whether the penalty can rise no further. Then only fitting counts, and the search is greedy.
    pub(super) fn is_frozen(&self) -> bool {
        self.penalty == Self::PENALTIES.1
    }

    /// What a sizer minimises: the geometric term alone.
    pub(super) fn goal(&self) -> Goal {
        match (self.problem.instance().outline(), self.problem.objective()) {
            (Some(outline), _) => Goal::Outline(outline),
            (None, Objective::Perimeter | Objective::PerimeterWirelength) => Goal::Perimeter,
            (None, _) => Goal::Area,
        }
    }

    /// The value of [`Energy::goal`] beyond which no floorplan with at least this wirelength has
    /// an energy within `threshold`.
    #[inline]
    pub(super) fn cutoff(&self, threshold: f64, wirelength: f64) -> f64 {
        if self.outline.is_some() {
            return (1.0 + self.affordable_excess(threshold, wirelength)) * (1.0 + 1e-6);
        }
        let squared = self.side * self.side;
        (1.0 + 1e-12)
            * match self.problem.objective() {
                Objective::Area => squared * libm::exp(threshold),
                Objective::AreaWirelength => {
                    let wires = self.wire_share * libm::log((wirelength / self.side).max(1e-300));
                    squared * libm::exp((threshold - wires) / (1.0 - self.wire_share))
                }
                _ => {
                    let wires = self.problem.cost_of([0.0; 2], wirelength);
                    (self.side * libm::exp(threshold / 2.0) - wires)
                        / self.problem.cost_of([1.0, 0.0], 0.0)
                }
            }
    }

    /// A bound that rejects no chip. It still tells a representation that chooses footprints which
    /// chips are the better.
    pub(super) fn no_bound(&self) -> Bound {
        let instance = self.problem.instance();
        Bound {
            outline: instance.outline().map(|outline| self.grid.outline(outline)),
            by_perimeter: matches!(
                self.problem.objective(),
                Objective::Perimeter | Objective::PerimeterWirelength
            ),
            max_aspect_per_mille: instance.max_aspect().map(|limit| (limit * 1000.0) as i64),
            ..Bound::NONE
        }
    }

    /// Sets `bound` to the chips on the grid that are within `cutoff`.
    #[inline]
    pub(super) fn limit(&self, bound: &mut Bound, cutoff: f64) {
        match self.outline {
            Some(outline) => {
                bound.sides = outline.map(|side| self.grid.units(side * cutoff) as i32)
            }
            None if bound.by_perimeter => bound.perimeter = self.grid.units(cutoff) as i64,
            None => bound.area = self.grid.units(self.grid.units(cutoff)) as i64,
        }
    }
}
