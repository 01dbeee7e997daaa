//! One block's place while blocks may still overlap, and the arithmetic of boxes.

use crate::circuit::{AXES, Orientation, X, Y};

/// A box as its right, its top, minus its left and minus its bottom. The box around two boxes is
/// then their maximum, side by side, and the sum of the four is the half-perimeter.
pub(super) type Quad = [f32; 4];

/// A value for x and one for y. Unlike `AXES.map`, it is always inlined, which inner loops need.
#[inline(always)]
pub(super) fn both<T>(mut along: impl FnMut(usize) -> T) -> [T; 2] {
    [along(X), along(Y)]
}

/// `f32::max` has a rule for NaN that keeps it from being one vector instruction.
#[inline(always)]
pub(super) fn greater(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

#[inline(always)]
pub(super) fn lesser(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Spot {
    pub(super) centre: [f32; 2],
    /// As it lies, so after any turn.
    pub(super) size: [f32; 2],
    pub(super) orientation: Orientation,
}

impl Spot {
    #[inline(always)]
    pub(super) fn low(&self, axis: usize) -> f32 {
        self.centre[axis] - 0.5 * self.size[axis]
    }

    #[inline(always)]
    pub(super) fn high(&self, axis: usize) -> f32 {
        self.centre[axis] + 0.5 * self.size[axis]
    }

    /// The same block, turned or mirrored by `change` about its centre.
    #[inline(always)]
    pub(super) fn then(self, change: Orientation) -> Self {
        let size = if change.is_turned() { [self.size[Y], self.size[X]] } else { self.size };
        Self { size, orientation: self.orientation.then(change), ..self }
    }

    /// Whether it is small enough for `frame`, give or take rounding.
    #[inline(always)]
    pub(super) fn fits(&self, frame: [f32; 2]) -> bool {
        self.size[X] <= frame[X] * (1.0 + 1e-6) && self.size[Y] <= frame[Y] * (1.0 + 1e-6)
    }

    /// The nearest spot inside `frame`.
    #[inline(always)]
    pub(super) fn inside(mut self, frame: [f32; 2]) -> Self {
        for axis in AXES {
            let half = 0.5 * self.size[axis];
            self.centre[axis] = greater(lesser(self.centre[axis], frame[axis] - half), half);
        }
        self
    }

    /// How far one of the two must move along `axis` to part them; negative if they are apart.
    #[inline(always)]
    pub(super) fn depth(&self, other: &Self, axis: usize) -> f32 {
        0.5 * (self.size[axis] + other.size[axis]) - (self.centre[axis] - other.centre[axis]).abs()
    }

    /// The area that the two share.
    #[inline(always)]
    pub(super) fn overlap(&self, other: &Self) -> f32 {
        let shared = |axis| {
            lesser(self.high(axis), other.high(axis)) - greater(self.low(axis), other.low(axis))
        };
        greater(shared(X), 0.0) * greater(shared(Y), 0.0)
    }

    /// The centre as a box.
    #[inline(always)]
    pub(super) fn middle(&self) -> Quad {
        [self.centre[X], self.centre[Y], -self.centre[X], -self.centre[Y]]
    }

    /// The box around pins that have this `reach` in orientation N.
    #[inline(always)]
    pub(super) fn pins(&self, reach: Quad) -> Quad {
        if reach == [0.0; 4] {
            return self.middle();
        }
        let a = self.orientation.apply([reach[0], reach[1]]);
        let b = self.orientation.apply([-reach[2], -reach[3]]);
        let high = |axis: usize| self.centre[axis] + self.size[axis] * greater(a[axis], b[axis]);
        let low = |axis: usize| self.centre[axis] + self.size[axis] * lesser(a[axis], b[axis]);
        [high(X), high(Y), -low(X), -low(Y)]
    }
}
