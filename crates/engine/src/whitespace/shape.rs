//! Reshapes and moves blocks together for the least wirelength, as a second-order cone program.
//!
//! The constraint graph is fixed. Each soft block gets a box of at least its area, and is then
//! centred in it. That is exact for pins at block centres; a block with offset pins may get a
//! larger box than it needs.
//!
//! Constraints between distant blocks make the solver slow. So no side of a block may move further
//! than `LEASH`, and pins and neighbours that cannot matter within that distance are left out.

use std::collections::BTreeMap;

use super::holds::{Anchor, Hold, Holds};
use super::program::{Affine, Program};
use super::relations::relations;
use super::{Price, neighbours};
use crate::circuit::{AXES, Floorplan, Instance, PadRule, Pin, Placement, Rect, Shape, Size, X, Y};
use crate::cost::pad_positions;
use crate::stop::Stop;

/// How far a block's side may move, in mean block sides.
const LEASH: f64 = 2.0;

/// How far inside a net's bounding box a pin may be, in mean block sides, and still be treated as
/// able to become its end. Twice the leash is exact. Large circuits use less, which loses little
/// because blocks near each other move alike.
fn reach(blocks: usize) -> f64 {
    (150.0 / blocks as f64).clamp(0.2, 2.0 * LEASH)
}

/// The floorplan's variables, in units of a mean block's side so that the solver's tolerances mean
/// the same for every circuit.
struct Model<'a> {
    instance: &'a Instance,
    floorplan: &'a Floorplan,
    unit: f64,
    program: Program,
    centres: Vec<[Affine; 2]>,
    sizes: Vec<[Affine; 2]>,
    /// For each block that may be reshaped, its [`softness`].
    soft: Vec<Option<(f64, [f64; 2])>>,
}

/// Returns the reshaped floorplan, or `None` if the solver finds no optimum.
pub(super) fn optimise(
    instance: &Instance,
    holds: &Holds<'_>,
    floorplan: &Floorplan,
    prices: [Price; 2],
    stop: &Stop<'_>,
) -> Option<Floorplan> {
    let mut model = Model::new(instance, floorplan, &holds.rigid());
    let pieces = holds.pieces(floorplan);
    let margin = neighbours::margin(pieces.clone());
    let cores: Vec<Rect> =
        pieces.iter().map(|(piece, _)| neighbours::core(piece, margin)).collect();
    let (relations, bounds) = (relations(&cores), floorplan.bounds()?);
    let heaviest = instance.circuit().nets.iter().map(|net| net.weight).fold(0.0, f64::max);
    let nets = merged_nets(instance, heaviest);
    let chip = AXES.map(|axis| {
        let [near, far] = model.separate(axis, &pieces, &relations[axis], bounds);
        model.hold(axis, holds.along(axis, floorplan, false));
        let extent = &far - &near;
        match prices[axis] {
            Price::Wire(price) => model.program.charge(&extent, price / heaviest),
            Price::Prohibitive => {
                let start = if instance.outline().is_some() { bounds.low[axis] } else { 0.0 };
                model.program.order(&extent, &((bounds.high[axis] - start) / model.unit).into());
            }
        }
        if let Some(outline) = instance.outline() {
            model.program.order(&0.0.into(), &near);
            model.program.order(&far, &(outline[axis] / model.unit).into());
        }
        model.add_nets(axis, &nets, &extent, bounds.high);
        extent
    });
    if let Some(limit) = instance.max_aspect() {
        AXES.iter().for_each(|&axis| model.program.order(&chip[axis], &(&chip[1 - axis] * limit)));
    }
    let solution = model.program.solve(stop)?;
    let placed = |block: usize| match holds.is_pre_placed(block) {
        true => floorplan.blocks[block],
        false => model.read(block, &solution),
    };
    Some(Floorplan { blocks: (0..floorplan.blocks.len()).map(placed).collect() })
}

/// For a soft block, its area and the least width and height that it can have in this orientation.
fn softness(shape: &Shape, placed: &Placement) -> Option<(f64, [f64; 2])> {
    let Shape::Soft { area, aspect } = *shape else { return None };
    let [narrowest, widest] = aspect.widths(area);
    Some((area, placed.orientation.footprint([narrowest, area / widest])))
}

/// Each distinct set of pins with its total weight, as a share of `heaviest`.
fn merged_nets(instance: &Instance, heaviest: f64) -> Vec<(Vec<Pin>, f64)> {
    let key = |pin: &Pin| match *pin {
        Pin::Block { block, offset } => (block, Some(offset.map(f64::to_bits))),
        Pin::Pad(pad) => (pad, None),
    };
    let mut merged = BTreeMap::new();
    for net in instance.circuit().nets.iter().filter(|net| net.weight > 0.0) {
        let pins: BTreeMap<_, _> = net.pins.iter().map(|pin| (key(pin), *pin)).collect();
        let (keys, pins): (Vec<_>, Vec<_>) = pins.into_iter().unzip();
        merged.entry(keys).or_insert((pins, 0.0)).1 += net.weight / heaviest;
    }
    merged.into_values().collect()
}

impl<'a> Model<'a> {
    fn new(instance: &'a Instance, floorplan: &'a Floorplan, is_rigid: &[bool]) -> Self {
        let circuit = instance.circuit();
        let unit = (circuit.block_area() / circuit.blocks.len() as f64).sqrt();
        let (mut program, mut centres, mut sizes) = (Program::default(), Vec::new(), Vec::new());
        let soft: Vec<_> = (circuit.blocks.iter().zip(&floorplan.blocks).zip(is_rigid))
            .map(|((block, placed), is_rigid)| softness(&block.shape, placed).filter(|_| !is_rigid))
            .collect();
        for (&soft, placed) in soft.iter().zip(&floorplan.blocks) {
            centres.push(AXES.map(|_| program.variable()));
            let Some((area, least)) = soft else {
                sizes.push(placed.size.map(|side| (side / unit).into()));
                continue;
            };
            let size = AXES.map(|_| program.variable());
            program.cover(&size[X], &size[Y], area / (unit * unit));
            for axis in AXES {
                program.order(&(least[axis] / unit).into(), &size[axis]);
                program.order(&size[axis], &(area / least[1 - axis] / unit).into());
            }
            sizes.push(size);
        }
        Self { instance, floorplan, unit, program, centres, sizes, soft }
    }

    /// The point of `block` at this share of its size from its centre.
    fn point(&self, block: usize, axis: usize, share: f64) -> Affine {
        &self.centres[block][axis] + &(&self.sizes[block][axis] * share)
    }

    /// The point of `block` that is now at `at`. Outside the block it keeps its distance, as a halo does.
    fn following(&self, block: usize, axis: usize, at: f64) -> Affine {
        let placed = self.floorplan.blocks[block];
        let inside = at.max(placed.corner[axis]).min(placed.bounds().high[axis]);
        let share = (inside - placed.corner[axis]) / placed.size[axis] - 0.5;
        &self.point(block, axis, share) + &((at - inside) / self.unit).into()
    }

    /// Keeps the circuit's constraints.
    fn hold(&mut self, axis: usize, holds: Vec<Hold>) {
        let mut sides = [None, None];
        for [lesser, greater] in holds {
            let room = (greater.1 - lesser.1) / self.unit;
            let [lesser, greater] = [lesser, greater].map(|(anchor, at)| match anchor {
                Anchor::Origin => (at / self.unit).into(),
                Anchor::Block(block) => self.following(block, axis, at),
                Anchor::Side(end) => {
                    sides[end].get_or_insert_with(|| self.program.variable()).clone()
                }
            });
            if room < 2.0 * LEASH {
                self.program.order(&(&lesser + &room.min(0.0).into()), &greater);
            }
        }
    }

    /// Constrains related pieces not to overlap along `axis`, and all to lie between the chip's two
    /// sides. Returns those sides.
    fn separate(
        &mut self,
        axis: usize,
        pieces: &[(Rect, usize)],
        edges: &[[usize; 2]],
        bounds: Rect,
    ) -> [Affine; 2] {
        let sides: Vec<[Affine; 2]> = (pieces.iter())
            .map(|&(piece, block)| {
                [piece.low, piece.high].map(|corner| self.following(block, axis, corner[axis]))
            })
            .collect();
        let mut outermost = vec![[true; 2]; pieces.len()];
        for &[behind, ahead] in edges {
            (outermost[behind][1], outermost[ahead][0]) = (false, false);
            let gap = (pieces[ahead].0.low[axis] - pieces[behind].0.high[axis]) / self.unit;
            if pieces[behind].1 != pieces[ahead].1 && gap < 2.0 * LEASH {
                self.program.order(&sides[behind][1], &sides[ahead][0]);
            }
        }
        let near =
            if self.instance.outline().is_some() { self.program.variable() } else { 0.0.into() };
        let far = self.program.variable();
        for (&(piece, block), [first, last]) in pieces.iter().zip(outermost) {
            // A halo may leave the chip.
            let own = self.floorplan.blocks[block].bounds();
            let ends = [piece.low[axis].max(own.low[axis]), piece.high[axis].min(own.high[axis])];
            let [low, high] = &ends.map(|at| self.following(block, axis, at));
            if first {
                self.program.order(&near, low);
            }
            if last {
                self.program.order(high, &far);
            }
        }
        for (block, placed) in self.floorplan.blocks.iter().enumerate() {
            let Rect { low, high } = placed.bounds();
            self.tether(&self.point(block, axis, -0.5), low[axis]);
            self.tether(&self.point(block, axis, 0.5), high[axis]);
        }
        self.tether(&far, bounds.high[axis]);
        if self.instance.outline().is_some() {
            self.tether(&near, bounds.low[axis]);
        }
        [near, far]
    }

    /// Keeps `side` within `LEASH` of its present position `at`.
    fn tether(&mut self, side: &Affine, at: f64) {
        self.program.order(&(at / self.unit - LEASH).into(), side);
        self.program.order(side, &(at / self.unit + LEASH).into());
    }

    fn add_nets(&mut self, axis: usize, nets: &[(Vec<Pin>, f64)], extent: &Affine, chip: Size) {
        let on_chip = self.instance.outline().is_none()
            && self.instance.conventions().pads == PadRule::Scaled;
        let stretch = if on_chip { extent * (1.0 / chip[axis]) } else { (1.0 / self.unit).into() };
        let pads = pad_positions(self.instance, chip);
        let reach = reach(self.centres.len()) * self.unit;
        for (pins, weight) in nets {
            // Each pin's present coordinate, and the expression for its new one.
            let pins: Vec<(f64, Affine)> = (pins.iter())
                .filter_map(|pin| match *pin {
                    Pin::Block { block, offset } => {
                        let placed = self.floorplan.blocks[block];
                        let share = placed.orientation.apply(offset)[axis];
                        Some((placed.pin(offset)[axis], self.point(block, axis, share)))
                    }
                    Pin::Pad(pad) => pads[pad].map(|point| (point[axis], &stretch * point[axis])),
                })
                .collect();
            if let [(first, a), (second, b)] = &pins[..]
                && (first - second).abs() <= reach
            {
                self.program.charge_greatest(&[a - b, b - a], *weight);
                continue;
            }
            for sign in [-1.0, 1.0] {
                let end = pins.iter().map(|(at, _)| sign * at).fold(f64::NEG_INFINITY, f64::max);
                let rivals = pins.iter().filter(|(at, _)| sign * at >= end - reach);
                self.program.charge_greatest(
                    &rivals.map(|(_, pin)| pin * sign).collect::<Vec<_>>(),
                    *weight,
                );
            }
        }
    }

    fn read(&self, block: usize, solution: &[f64]) -> Placement {
        let mut placed = self.floorplan.blocks[block];
        let value = |variable: &Affine| variable.value(solution) * self.unit;
        if let Some((area, least)) = self.soft[block] {
            let [width, height] = self.sizes[block].each_ref().map(value);
            let width = (area * width / height).sqrt().min(area / least[Y]).max(least[X]);
            placed.size = [width, area / width];
        }
        placed.corner =
            AXES.map(|axis| (value(&self.centres[block][axis]) - placed.size[axis] / 2.0).max(0.0));
        placed
    }
}
