//! The whole units in which a repair measures, so that its flows are exact.
//!
//! They are either far finer than the check's tolerance, or the steps of a user's grid. Units are
//! held as `f64`, which counts exactly up to 2^53.

use crate::circuit::{AXES, Point, Rect};

/// No coordinate is further from the origin, in units. The flow's integers would overflow.
pub(super) const HORIZON: f64 = (1u64 << 43) as f64;
/// A fine unit is at most this share of the root of the block area.
const FINE: f64 = 1.0 / (1u64 << 32) as f64;

#[derive(Debug, Clone, Copy)]
pub(super) struct Lattice {
    /// A unit is `numerator / denominator` long. Dividing last gives 0.3 rather than 3 x 0.1.
    numerator: f64,
    denominator: f64,
    /// A length that is within so many units of a whole number counts as that number.
    slack: f64,
}

impl Lattice {
    /// Fine units for a circuit of this `scale`, with room for coordinates up to `reach`. They are
    /// binary if all `lengths` are, and else decimal, so that what abuts does so exactly.
    pub(super) fn fine(scale: f64, reach: f64, mut lengths: impl Iterator<Item = f64>) -> Self {
        let least = (scale * FINE).max(2.0 * reach / HORIZON);
        let binary = libm::scalbn(1.0, libm::ilogb(least) + 1);
        if lengths.all(|length| (length / binary).fract() == 0.0) {
            return Self { numerator: binary, denominator: 1.0, slack: 0.5 };
        }
        let digits = libm::log10(least).ceil();
        let [numerator, denominator] = [digits, -digits].map(|it| libm::pow(10.0, it.max(0.0)));
        Self { numerator, denominator, slack: 0.5 }
    }

    /// Units of `step`. A length that is off by no more than `noise` is still on the grid.
    pub(super) fn of_step(step: f64, noise: f64) -> Self {
        let is_whole = |power: &f64| (step * power).round() / power == step;
        let power = std::iter::successors(Some(1.0), |it| Some(it * 10.0)).take(16).find(is_whole);
        let (numerator, denominator) = power.map_or((step, 1.0), |it| ((step * it).round(), it));
        Self { numerator, denominator, slack: (noise / step).min(0.01) }
    }

    /// `length` in units, not rounded.
    pub(super) fn units(&self, length: f64) -> f64 {
        (length * self.denominator / self.numerator).clamp(-HORIZON, HORIZON)
    }

    pub(super) fn length(&self, units: f64) -> f64 {
        units * self.numerator / self.denominator + 0.0
    }

    pub(super) fn nearest(&self, point: Point) -> Point {
        point.map(|length| self.units(length).round())
    }

    pub(super) fn up(&self, length: f64) -> f64 {
        (self.units(length) - self.slack).ceil()
    }

    pub(super) fn down(&self, length: f64) -> f64 {
        (self.units(length) + self.slack).floor()
    }

    pub(super) fn is_whole(&self, length: f64) -> bool {
        self.up(length) <= self.down(length)
    }

    /// The least rectangle of whole units that covers `rect`.
    pub(super) fn around(&self, rect: Rect) -> Rect {
        let low = rect.low.map(|it| self.down(it));
        Rect { low, high: AXES.map(|axis| self.up(rect.high[axis]).max(low[axis] + 1.0)) }
    }
}
