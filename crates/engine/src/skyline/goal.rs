//! The skyline packer's objective: the cost of a chip, and the boxes that would beat a given cost.
//! All lengths are in units of the search grid.

use crate::circuit::{AXES, Size, X, Y, padded};
use crate::grid::GridSize;

#[derive(Debug, Clone, Copy)]
pub(super) struct Goal {
    /// Whether the cost is width plus height, and not their product.
    pub perimeter: bool,
    /// The fixed outline. It is infinite if there is none, and so is `max_aspect`.
    pub outline: Size,
    pub max_aspect: f64,
}

impl Goal {
    /// The cost of `chip`, once whitespace has brought it within the aspect limit.
    pub(super) fn cost(&self, chip: GridSize) -> f64 {
        let [width, height] = padded(chip.map(f64::from), self.max_aspect);
        if self.perimeter { width + height } else { width * height }
    }

    /// The factor by which the outline would have to grow to hold `chip`; 1 if it does.
    pub(super) fn overflow(&self, chip: GridSize) -> f64 {
        let [across, up] = AXES.map(|axis| f64::from(chip[axis]) / self.outline[axis]);
        across.max(up).max(1.0)
    }

    /// The cost of a square of this area, which is a lower bound for any chip of that area.
    pub(super) fn bound(&self, area: f64) -> f64 {
        if self.perimeter { 2.0 * area.sqrt() } else { area }
    }

    pub(super) fn transposed(self) -> Self {
        Self { outline: [self.outline[Y], self.outline[X]], ..self }
    }

    /// The greatest width and the greatest height among chips that cost at most `cost`.
    pub(super) fn limits(&self, cost: f64) -> Size {
        let longest = if self.perimeter {
            cost / (1.0 + 1.0 / self.max_aspect)
        } else {
            (cost * self.max_aspect).sqrt()
        };
        self.outline.map(|side| side.min(longest))
    }

    /// The greatest height of a chip of this width that costs at most `cost`.
    pub(super) fn ceiling(&self, width: f64, cost: f64) -> f64 {
        self.limits(cost)[Y].min(if self.perimeter { cost - width } else { cost / width })
    }

    /// The least and the greatest width of a chip that holds `area`, costs at most `cost` and is
    /// no wider than high, as far as its limits allow.
    pub(super) fn widths(&self, area: f64, cost: f64) -> [f64; 2] {
        let (least, square) = if self.perimeter {
            ((cost - (cost * cost - 4.0 * area).max(0.0).sqrt()) / 2.0, cost / 2.0)
        } else {
            (0.0, cost.sqrt())
        };
        let [widest, highest] = self.limits(cost);
        [least.max(area / highest), square.min(widest)]
    }
}
