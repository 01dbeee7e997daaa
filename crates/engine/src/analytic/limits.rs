//! Constraints as the stages before the exact one see them: where one block may lie, and how much
//! room it takes with its halo. Blocks are simply held to these limits, so they cost no penalty.

use super::spot::{Spot, both, greater, lesser};
use crate::circuit::{AXES, Halo, Orientation, Point, X};
use crate::cost::BlockRules;

/// Lengths that differ by less than this many units count as equal.
const ROUNDING: f32 = 1e-4;

#[derive(Clone)]
pub(super) struct Limit {
    /// For each axis, the least and the greatest place of the low end and of the high end.
    ends: [[[f32; 2]; 2]; 2],
    /// For each axis, whether it touches the frame's high side. That side may move, so it is not
    /// among the ends.
    follows: [bool; 2],
    /// Whether it touches any one of the frame's sides.
    is_on_rim: bool,
    /// For each orientation, how far the halo moves the centre and what it adds to the size. None
    /// if the block may not take that orientation.
    halos: [Option<[[f32; 2]; 2]>; 8],
    /// The widest margin of the halo.
    pub(super) margin: f32,
    /// Whether it can neither move nor change its shape.
    pub(super) is_fixed: bool,
    pub(super) is_twin: bool,
    pub(super) is_grouped: bool,
    /// What the annealing adds to each side's length, to absorb the overlap that it leaves.
    pub(super) padding: f32,
}

impl Limit {
    /// `rules` in units of `unit`, for a chip whose lower left corner is `low`.
    pub(super) fn new(rules: &BlockRules, is_hard: bool, low: Point, unit: f64) -> Self {
        let touches = |axis: usize, end: usize| rules.touches[axis][end] && !rules.is_pre_placed;
        let range = |axis: usize, end: usize| {
            let [mut least, mut most] = rules.ends[axis][end];
            if end == 0 && !rules.is_pre_placed {
                least = least.max(low[axis]);
                most = if touches(axis, 0) { low[axis] } else { most };
            }
            [least, most].map(|at| (at / unit).min(1e30) as f32)
        };
        let halo = |orientation: Orientation| {
            let Halo(sides) = rules.halo.oriented(orientation);
            let shift = both(|axis| 0.5 * (sides[2 + axis] - sides[axis]));
            let growth = both(|axis| sides[2 + axis] + sides[axis]);
            [shift, growth].map(|lengths| lengths.map(|length| (length / unit) as f32))
        };
        let is_on_a_side = rules.touches.as_flattened().contains(&true);
        Self {
            ends: both(|axis| [range(axis, 0), range(axis, 1)]),
            follows: both(|axis| touches(axis, 1)),
            is_on_rim: rules.touches_any && !is_on_a_side && !rules.is_pre_placed,
            halos: std::array::from_fn(|at| {
                Some(Orientation::ALL[at]).filter(|&it| rules.may_take(it)).map(halo)
            }),
            margin: (rules.halo.0.into_iter().fold(0.0, f64::max) / unit) as f32,
            is_fixed: rules.is_pre_placed && is_hard,
            is_twin: false,
            is_grouped: false,
            padding: 0.0,
        }
    }

    #[inline(always)]
    pub(super) fn may_take(&self, orientation: Orientation) -> bool {
        self.halos[orientation as usize].is_some()
    }

    /// `spot` with its halo.
    #[inline(always)]
    pub(super) fn grown(&self, spot: Spot) -> Spot {
        let [shift, growth] = self.halos[spot.orientation as usize].unwrap_or_default();
        Spot {
            centre: both(|axis| spot.centre[axis] + shift[axis]),
            size: both(|axis| spot.size[axis] + growth[axis]),
            ..spot
        }
    }

    /// `spot` with its halo and its padding.
    #[inline(always)]
    pub(super) fn padded(&self, spot: Spot) -> Spot {
        let grown = self.grown(spot);
        Spot { size: both(|axis| grown.size[axis] + self.padding), ..grown }
    }

    /// Where the low end and the high end may lie in `frame`.
    #[inline(always)]
    fn ends(&self, axis: usize, frame: [f32; 2]) -> [[f32; 2]; 2] {
        let [low, [least, most]] = self.ends[axis];
        let most = if self.is_fixed { most } else { lesser(most, frame[axis]) };
        [low, [if self.follows[axis] { most } else { least }, most]]
    }

    /// The least and the greatest place of the centre. They cross if the block is too long or short.
    #[inline(always)]
    fn range(&self, spot: &Spot, axis: usize, frame: [f32; 2]) -> [f32; 2] {
        let ([low, high], half) = (self.ends(axis, frame), 0.5 * spot.size[axis]);
        [greater(low[0] + half, high[0] - half), lesser(low[1] + half, high[1] - half)]
    }

    /// The nearest spot within the limits.
    #[inline(always)]
    pub(super) fn confine(&self, mut spot: Spot, frame: [f32; 2]) -> Spot {
        let ranges = both(|axis| self.range(&spot, axis, frame));
        let clamp = |axis: usize, at: f32| greater(lesser(at, ranges[axis][1]), ranges[axis][0]);
        spot.centre = both(|axis| clamp(axis, spot.centre[axis]));
        if self.is_on_rim { Self::onto_rim(spot, ranges, frame) } else { spot }
    }

    fn onto_rim(mut spot: Spot, ranges: [[f32; 2]; 2], frame: [f32; 2]) -> Spot {
        let mut nearest = (f32::INFINITY, X, 0.0);
        for axis in AXES {
            for wanted in [0.5 * spot.size[axis], frame[axis] - 0.5 * spot.size[axis]] {
                let at = greater(lesser(wanted, ranges[axis][1]), ranges[axis][0]);
                // A side that the block's region does not reach comes last.
                let far = (at - spot.centre[axis]).abs() + 1e4 * (at - wanted).abs();
                nearest = if far < nearest.0 { (far, axis, at) } else { nearest };
            }
        }
        spot.centre[nearest.1] = nearest.2;
        spot
    }

    /// The length by which the size of `spot` keeps it from lying within the limits.
    #[inline(always)]
    pub(super) fn misfit(&self, spot: &Spot, frame: [f32; 2]) -> f32 {
        let [x, y] = both(|axis| self.range(spot, axis, frame));
        greater(x[0] - x[1] - ROUNDING, 0.0) + greater(y[0] - y[1] - ROUNDING, 0.0)
    }

    /// A move from `old` to `next`, cut down to what the block may do on its own.
    #[inline(always)]
    pub(super) fn allow(&self, old: Spot, next: Spot, frame: [f32; 2]) -> Spot {
        let keeps_form =
            (self.is_twin && next.size != old.size) || !self.may_take(next.orientation);
        self.confine(if keeps_form { Spot { centre: next.centre, ..old } } else { next }, frame)
    }

    /// The end of `spot` that keeps it from moving against `slope` along `axis`, if one does.
    #[inline(always)]
    pub(super) fn held_end(
        &self,
        spot: &Spot,
        axis: usize,
        slope: f32,
        frame: [f32; 2],
    ) -> Option<usize> {
        let is_held = |at: f32, [least, most]: [f32; 2]| {
            if slope > 0.0 { at < least + ROUNDING } else { at > most - ROUNDING }
        };
        let [low, high] = self.ends(axis, frame);
        match [is_held(spot.low(axis), low), is_held(spot.high(axis), high)] {
            [true, false] => Some(0),
            [false, true] => Some(1),
            _ => None,
        }
    }
}
