//! The wirelengths of many placements of one circuit, for those who train or rank them.
//!
//! Each lane of a vector holds another placement, so the nets are walked once for [`LANES`] of
//! them, and no lane is ever idle. A net's pads are merged into one box beforehand. Nothing is
//! rounded, and the sums run in the check's order, so the figures equal the check's to the last bit.

use std::collections::HashMap;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f64x8};

use super::pad_positions;
use crate::circuit::{AXES, Instance, Orientation, PadRule, Pin, Placement, Rect};
use crate::grid::Vectors;

const LANES: usize = 8;

/// A point in each of [`LANES`] placements, by axis.
type Points = [[f64; LANES]; 2];

struct BatchNet {
    weight: f64,
    /// How many of [`Wirelengths::pins`] are its own.
    pins: usize,
    /// The box of its pads; inside out if it has none.
    pads: Rect,
}

/// A circuit's nets, compiled for [`Wirelengths::of`].
pub struct Wirelengths {
    blocks: usize,
    /// The different places of pins, each as a block and an offset.
    sites: Vec<(usize, [f64; 2])>,
    /// The site of each pin on a block, net after net.
    pins: Vec<u32>,
    nets: Vec<BatchNet>,
    /// Whether pads move with the chip. Their boxes are then shares of it.
    pads_follow: bool,
    level: Level,
}

impl Wirelengths {
    /// None if a pad on a net has no position, which leaves wirelength undefined.
    pub fn new(instance: &Instance, vectors: Vectors) -> Option<Self> {
        if instance.unplaced_pad().is_some() {
            return None;
        }
        let pads = pad_positions(instance, [1.0; 2]);
        let (mut sites, mut known, mut pins, mut nets) = (vec![], HashMap::new(), vec![], vec![]);
        for net in &instance.circuit().nets {
            let (first, mut on_pads) = (pins.len(), Vec::new());
            for &pin in &net.pins {
                match pin {
                    Pin::Pad(pad) => on_pads.extend(pads[pad]),
                    Pin::Block { block, offset } => {
                        let site = known.entry((block, offset.map(f64::to_bits)));
                        pins.push(*site.or_insert_with(|| {
                            sites.push((block, offset));
                            sites.len() as u32 - 1
                        }));
                    }
                }
            }
            if pins.len() > first || !on_pads.is_empty() {
                let none = Rect { low: [f64::INFINITY; 2], high: [f64::NEG_INFINITY; 2] };
                let pads = Rect::around(on_pads).unwrap_or(none);
                nets.push(BatchNet { weight: net.weight, pins: pins.len() - first, pads });
            }
        }
        let pads_follow =
            instance.conventions().pads == PadRule::Scaled && instance.outline().is_none();
        let level = vectors.level().unwrap_or(Level::baseline());
        Some(Self {
            blocks: instance.circuit().blocks.len(),
            sites,
            pins,
            nets,
            pads_follow,
            level,
        })
    }

    /// Whether some pin lies off its block's centre, so that orientations matter.
    pub fn has_offsets(&self) -> bool {
        self.sites.iter().any(|(_, offset)| *offset != [0.0; 2])
    }

    /// The wirelength of each placement, legal or not; NaN for one with a number that is not finite.
    ///
    /// `boxes` has the x, y, width and height of each block, one placement after another.
    /// `orientations` is as long, or empty if all are N.
    ///
    /// # Panics
    /// If the circuit has no blocks, or the lengths are not as described.
    pub fn of(&self, boxes: &[[f64; 4]], orientations: &[Orientation]) -> Vec<f64> {
        assert!(boxes.len().is_multiple_of(self.blocks), "a placement lacks some blocks");
        assert!(orientations.is_empty() || orientations.len() == boxes.len());
        let mut points = vec![[[0.0; LANES]; 2]; self.sites.len()];
        let mut lengths = Vec::with_capacity(boxes.len() / self.blocks);
        for (number, group) in boxes.chunks(LANES * self.blocks).enumerate() {
            let turns = orientations.get(number * LANES * self.blocks..).unwrap_or_default();
            let sums =
                dispatch!(self.level, simd => self.of_group(simd, group, turns, &mut points));
            lengths.extend(&sums[..group.len() / self.blocks]);
        }
        lengths
    }

    #[inline(always)]
    fn of_group<S: Simd>(
        &self,
        simd: S,
        group: &[[f64; 4]],
        orientations: &[Orientation],
        points: &mut [Points],
    ) -> [f64; LANES] {
        let (mut sums, mut scale) = ([0.0; LANES], [[1.0; LANES]; 2]);
        for (lane, boxes) in group.chunks(self.blocks).enumerate() {
            for (&(block, offset), point) in self.sites.iter().zip(&mut *points) {
                let mut placed = Placement::from(boxes[block]);
                if let Some(&orientation) = orientations.get(lane * self.blocks + block) {
                    placed.orientation = orientation;
                }
                [point[0][lane], point[1][lane]] = placed.pin(offset);
            }
            if !boxes.as_flattened().iter().fold(true, |all, value| all & value.is_finite()) {
                sums[lane] = f64::NAN;
            }
            for axis in AXES.into_iter().filter(|_| self.pads_follow) {
                let ends = boxes.iter().map(|it| it[axis].max(it[axis] + it[2 + axis]));
                scale[axis][lane] = ends.fold(f64::NEG_INFINITY, f64::max);
            }
        }
        let scale = [f64x8::from_slice(simd, &scale[0]), f64x8::from_slice(simd, &scale[1])];
        let (mut sums, mut pins) = (f64x8::from_slice(simd, &sums), &self.pins[..]);
        for net in &self.nets {
            let own;
            (own, pins) = pins.split_at(net.pins);
            let (mut low, mut high) = (scale, scale);
            for axis in AXES {
                low[axis] = f64x8::splat(simd, net.pads.low[axis]);
                high[axis] = f64x8::splat(simd, net.pads.high[axis]);
                if self.pads_follow && net.pads.low[axis].is_finite() {
                    // A chip that ends left of the origin puts the pads in the opposite order.
                    let (a, b) = (low[axis] * scale[axis], high[axis] * scale[axis]);
                    (low[axis], high[axis]) = (a.min(b), a.max(b));
                }
            }
            for &site in own {
                for axis in AXES {
                    let point = f64x8::from_slice(simd, &points[site as usize][axis]);
                    (low[axis], high[axis]) = (low[axis].min(point), high[axis].max(point));
                }
            }
            sums += ((high[0] - low[0]) + (high[1] - low[1])) * net.weight;
        }
        sums.into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::check;
    use crate::circuit::{Conventions, Floorplan, OutlineRule};
    use crate::random::Rng;

    #[test]
    fn every_figure_is_the_checks() {
        let (mut circuit, mut rng) = (crate::generate::synthetic(12, 1), Rng::new(1));
        for net in circuit.nets.iter_mut().step_by(3) {
            net.weight = rng.unit();
            if let Some(Pin::Block { offset, .. }) = net.pins.last_mut() {
                *offset = [rng.unit() - 0.5, rng.unit() - 0.5];
            }
        }
        let mut boxes: Vec<_> = (0..12 * 19).map(|_| [0; 4].map(|_| 90.0 * rng.unit())).collect();
        boxes[..12].iter_mut().for_each(|it| it[0] -= 500.0);
        boxes[12 * 18][1] = f64::INFINITY;
        let turns: Vec<_> = boxes.iter().map(|_| Orientation::ALL[rng.below(8)]).collect();
        for (&pads, &vectors) in PadRule::ALL.iter().cycle().zip(Vectors::ALL) {
            for outline in [OutlineRule::Free, OutlineRule::Fixed([300.0, 500.0])] {
                let conventions = Conventions { pads, outline, ..Conventions::default() };
                let instance = Instance::new(circuit.clone(), conventions).unwrap();
                let lengths = Wirelengths::new(&instance, vectors).unwrap().of(&boxes, &turns);
                let placed = |at: usize| Placement { orientation: turns[at], ..boxes[at].into() };
                for (number, &length) in lengths[..18].iter().enumerate() {
                    let blocks = (12 * number..12 * (number + 1)).map(placed).collect();
                    let verdict = check(&instance, &Floorplan { blocks }, 0.0);
                    assert_eq!(Some(length), verdict.metrics.hpwl, "{pads}, {number}");
                }
                assert!(lengths.len() == 19 && lengths[18].is_nan());
            }
        }
    }
}
