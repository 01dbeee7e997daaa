//! Compiles the netlist so that the search can measure wirelength on every move.
//!
//! Equal nets are merged, and the rest are sorted by their number of pins into *bundles* of 16. A
//! bundle stores the first pins of all its nets together, then the second pins, and so on. One
//! vector instruction thus updates 16 bounding boxes.

use fearless_simd::{Level, dispatch};

use super::kernels::{self, Bundle, Column, Nets};
use super::lanes::{LANES, LanePoint, LaneScale, PointTable, point_table, whole_weights};
use super::wire::{Wire, merged_wires};
use crate::circuit::{AXES, Instance, Orientation, PadRule, Point, Size, X, Y};
use crate::grid::{Grid, GridPoint, GridSize, Vectors};

/// Measures the wirelength of packings, to within a lane step for each pin.
pub(crate) struct Netlist {
    scale: LaneScale,
    level: Option<Level>,
    centres: PointTable,
    bundles: Vec<Bundle>,
    degrees: Vec<u32>,
    /// The block of each pin, in the order of `pins`.
    blocks: Vec<u16>,
    pins: Vec<Column>,
    offsets: Vec<Column>,
    /// For each block, its pins that are off centre: their place in `offsets`, and their offset.
    off_centre: Vec<Vec<(u32, [f32; 2])>>,
    /// Whether the pads are scaled onto the chip, and so move with its sides.
    pads_follow: bool,
    /// If pads move with the chip, each bundle's pad boxes as shares of the chip's size, in units
    /// of 2^-15.
    pad_shares: Vec<[Column; 2]>,
    /// The weight that 1 in a bundle stands for.
    weight_unit: f64,
    /// The wirelength that no placement changes, by axis. If pads move with the chip, it is in
    /// multiples of the chip's width and height.
    constant: Size,
}

impl Netlist {
    /// The most blocks that the 16-bit indices allow, with room left for pads.
    pub(crate) const MAX_BLOCKS: usize = 50_000;

    pub(crate) fn new(instance: &Instance, grid: &Grid, vectors: Vectors) -> Self {
        let scale = LaneScale::new(instance, grid);
        let follow = instance.conventions().pads == PadRule::Scaled && instance.outline().is_none();
        let (wires, constant) = merged_wires(instance, if follow { 1.0 } else { scale.span() });
        let weights: Vec<f64> = wires.iter().map(|wire| wire.weight).collect();
        let (weights, weight_unit) = whole_weights(&weights, f64::from(i16::MAX));
        let mut netlist = Self {
            scale,
            level: vectors.level(),
            centres: point_table(),
            bundles: Vec::new(),
            degrees: Vec::new(),
            blocks: Vec::new(),
            pins: Vec::new(),
            offsets: Vec::new(),
            off_centre: vec![Vec::new(); instance.circuit().blocks.len()],
            pads_follow: follow,
            pad_shares: Vec::new(),
            weight_unit,
            constant,
        };
        let stretch = if follow { scale.span() } else { 1.0 };
        for (wires, weights) in wires.chunks(LANES).zip(weights.chunks(LANES)) {
            netlist.add_bundle(wires, weights, |pad| scale.point(pad.map(|value| value * stretch)));
        }
        if follow {
            netlist.pad_shares =
                netlist.bundles.iter().map(|bundle| [bundle.low, bundle.high]).collect();
        }
        netlist.pins = vec![[[0; 2]; LANES]; netlist.blocks.len() / LANES];
        if netlist.off_centre.iter().any(|pins| !pins.is_empty()) {
            netlist.offsets.clone_from(&netlist.pins);
        }
        netlist
    }

    fn add_bundle(&mut self, wires: &[Wire], weights: &[i16], place: impl Fn(Point) -> LanePoint) {
        let mut bundle = Bundle {
            low: [[i16::MAX; 2]; LANES],
            high: [[i16::MIN; 2]; LANES],
            weights: [[0; 2]; LANES],
        };
        for (lane, (wire, &weight)) in wires.iter().zip(weights).enumerate() {
            bundle.weights[lane] = [weight; 2];
            if let Some(pads) = wire.pads {
                (bundle.low[lane], bundle.high[lane]) = (place(pads.low), place(pads.high));
            }
        }
        let degree = wires.iter().map(|wire| wire.pins.len()).max().unwrap_or(0);
        for column in 0..degree {
            for lane in 0..LANES {
                // A short net repeats its last pin, and a spare lane has no weight.
                let pin = |wire: &Wire| wire.pins[column.min(wire.pins.len() - 1)];
                let (block, offset) = wires.get(lane).map(pin).unwrap_or_default();
                if offset != [0.0; 2] {
                    let entry = (self.blocks.len() as u32, offset.map(|share| share as f32));
                    self.off_centre[usize::from(block)].push(entry);
                }
                self.blocks.push(block);
            }
        }
        self.bundles.push(bundle);
        self.degrees.push(degree as u32);
    }

    /// Whether turning or mirroring `block` moves any of its pins.
    pub(crate) fn has_offsets(&self, block: usize) -> bool {
        !self.off_centre[block].is_empty()
    }

    /// Moves the pins of `block`, which now has this size as placed.
    #[inline]
    pub(crate) fn reshape(&mut self, block: usize, size: Size, orientation: Orientation) {
        if !self.has_offsets(block) {
            return;
        }
        let steps = size.map(|length| (length * self.scale.steps_per_length) as f32);
        let [along_u, along_v] =
            [[1.0, 0.0], [0.0, 1.0]].map(|unit| orientation.apply::<f32>(unit));
        let offsets = self.offsets.as_flattened_mut();
        for &(place, [u, v]) in &self.off_centre[block] {
            offsets[place as usize] =
                AXES.map(|axis| ((u * along_u[axis] + v * along_v[axis]) * steps[axis]) as i16);
        }
    }

    /// The wirelength with blocks of these sizes at these corners, on a chip of this size.
    pub(crate) fn wirelength(
        &mut self,
        corners: &[GridPoint],
        sizes: &[GridSize],
        chip: Size,
    ) -> f64 {
        let chip_steps = self.scale.point(chip);
        let sum = match self.level {
            Some(level) => {
                dispatch!(level, _simd => self.locate(corners, sizes, chip_steps));
                self.gather();
                dispatch!(level, simd => kernels::wirelength(simd, self.nets()))
            }
            None => {
                self.locate(corners, sizes, chip_steps);
                self.gather();
                kernels::scalar_wirelength(self.nets())
            }
        };
        let frame = if self.pads_follow { chip } else { [1.0; 2] };
        let constant = self.constant[X] * frame[X] + self.constant[Y] * frame[Y];
        // Positions beyond the span are clamped, which would make the wires of a huge chip look
        // short. This factor penalises such a chip instead.
        let overrun = (chip[X].max(chip[Y]) / self.scale.span()).max(1.0);
        (sum as f64 * self.weight_unit / self.scale.steps_per_length + constant) * overrun * overrun
    }

    #[inline(always)]
    fn locate(&mut self, corners: &[GridPoint], sizes: &[GridSize], chip: LanePoint) {
        self.scale.centres(corners, sizes, &mut self.centres[..]);
        let frame = [chip; LANES];
        for (bundle, [low, high]) in self.bundles.iter_mut().zip(&self.pad_shares) {
            for lane in 0..2 * LANES {
                let (low, high) = (low.as_flattened()[lane], high.as_flattened()[lane]);
                let side = i32::from(frame.as_flattened()[lane]);
                // A net without pads has an inverted box, which must not be scaled.
                let place = |share: i16| {
                    if high < 0 { share } else { ((i32::from(share) * side) >> 15) as i16 }
                };
                bundle.low.as_flattened_mut()[lane] = place(low);
                bundle.high.as_flattened_mut()[lane] = place(high);
            }
        }
    }

    /// Copies each pin's block centre into `pins`. It is not inlined, so that the compiler uses
    /// plain loads: gather instructions are slower on most processors.
    #[inline(never)]
    fn gather(&mut self) {
        for (pins, blocks) in self.pins.iter_mut().zip(self.blocks.as_chunks::<LANES>().0) {
            *pins = blocks.map(|block| self.centres[usize::from(block)]);
        }
    }

    #[inline(always)]
    fn nets(&self) -> Nets<'_> {
        Nets {
            bundles: &self.bundles,
            degrees: &self.degrees,
            pins: &self.pins,
            offsets: &self.offsets,
        }
    }
}
