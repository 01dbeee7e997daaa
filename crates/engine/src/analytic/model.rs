//! The problem as the stages see it: single precision, and a typical block's side as the unit of
//! length, so that their constants mean the same for every circuit.

use fearless_simd::Level;

use super::limits::Limit;
use super::spot::{Quad, Spot, greater};
use crate::circuit::{
    AXES, Block, Floorplan, Orientation, Pin, Placement, Point, Shape, Size, X, Y,
};
use crate::cost::{Rules, pad_positions};
use crate::search::Job;

/// The unit of length comes from this share of the blocks, the smallest.
const TYPICAL: f64 = 0.95;
/// A block of more than this area is a macro, unless so many others are larger.
const MACRO_AREA: f32 = 12.0;
const MOST_MACROS: usize = 64;
const MOSTLY_SOFT: f32 = 0.7;
/// A longer net spans the chip wherever its blocks lie, and is left out.
const MOST_TERMINALS: usize = 500;
/// Less than any coordinate. It is finite, so that a weight of zero cancels it.
pub(super) const NOWHERE: Quad = [-1e30; 4];

/// What a block is, wherever it lies.
pub(super) struct Body {
    pub(super) area: f32,
    /// The weight of its nets, where a net of k terminals counts 2/k.
    pub(super) degree: f32,
    /// The least and the greatest width of a soft block in orientation N.
    widths: Option<[f32; 2]>,
    /// The sizes that any other block may have in orientation N.
    pub(super) sizes: Vec<[f32; 2]>,
    pub(super) is_turnable: bool,
    pub(super) is_macro: bool,
    /// Whether any of its pins is off centre.
    pub(super) has_offsets: bool,
    /// Its places in [`Model::terminals`].
    pub(super) terminals: Vec<u32>,
}

impl Body {
    /// A rectangle without nets that may not turn.
    pub(super) fn obstacle(size: [f32; 2]) -> Self {
        Self {
            area: size[X] * size[Y],
            degree: 0.0,
            widths: None,
            sizes: vec![size],
            is_turnable: false,
            is_macro: false,
            has_offsets: false,
            terminals: Vec::new(),
        }
    }

    #[inline(always)]
    pub(super) fn is_soft(&self) -> bool {
        self.widths.is_some()
    }

    /// `spot` with the width nearest to `width` that the block can have. A hard block may turn.
    #[inline(always)]
    pub(super) fn with_width(&self, spot: Spot, width: f32) -> Spot {
        if let Some([least, most]) = self.widths {
            let turned = [self.area / most, self.area / least];
            let [least, most] = if spot.orientation.is_turned() { turned } else { [least, most] };
            let width = super::spot::lesser(greater(width, least), most);
            return Spot { size: [width, self.area / width], ..spot };
        }
        let is_nearer = (spot.size[Y] - width).abs() < (spot.size[X] - width).abs();
        if self.is_turnable && is_nearer { spot.then(Orientation::FE) } else { spot }
    }
}

/// All pins of one block on one net.
#[derive(Clone, Copy)]
pub(super) struct Terminal {
    pub(super) block: u32,
    pub(super) net: u32,
    /// The box around those pins in orientation N, in shares of the block's size from its centre.
    pub(super) reach: Quad,
}

pub(super) struct Net {
    pub(super) weight: f32,
    /// The box around its pads.
    pub(super) pads: Quad,
    /// Its places in [`Model::terminals`].
    pub(super) terminals: std::ops::Range<usize>,
}

pub(super) struct Model<'a> {
    circuit: &'a [Block],
    /// The unit of length, in the circuit's own.
    pub(super) unit: f64,
    /// The rectangle at the origin that the blocks are placed in.
    pub(super) frame: [f32; 2],
    pub(super) bodies: Vec<Body>,
    /// The blocks that are macros, the largest first.
    pub(super) macros: Vec<usize>,
    pub(super) nets: Vec<Net>,
    pub(super) terminals: Vec<Terminal>,
    /// The median block's degree. Temperatures and prices are in proportion to it.
    pub(super) degree: f32,
    /// How much the hard blocks [swell](super::swelling), from 0 to 1.
    pub(super) swelling: f32,
    pub(super) may_mirror: bool,
    pub(super) level: Level,
    /// The constraints with the wishes, and without. These and the rest are empty if there are none.
    pub(super) rules: [Rules; 2],
    pub(super) limits: Vec<Limit>,
    pub(super) groups: Vec<Vec<usize>>,
    pub(super) twins: Vec<Vec<usize>>,
}

impl<'a> Model<'a> {
    /// There must be a block.
    pub(super) fn new(job: &Job<'a>, frame: Size, swelling: f32) -> Self {
        let instance = job.problem.instance();
        let circuit = &instance.circuit().blocks[..];
        let mut areas: Vec<f64> = circuit.iter().map(|block| block.shape.area()).collect();
        areas.sort_by(f64::total_cmp);
        let typical = &areas[..(TYPICAL * areas.len() as f64).ceil() as usize];
        let unit = (typical.iter().sum::<f64>() / typical.len() as f64).sqrt();
        let mut model = Self {
            circuit,
            unit,
            frame: frame.map(|side| (side / unit) as f32),
            bodies: circuit.iter().map(|block| body(block, unit)).collect(),
            macros: Vec::new(),
            nets: Vec::new(),
            terminals: Vec::new(),
            degree: 0.0,
            swelling,
            may_mirror: instance.conventions().rotation,
            level: job.vectors.level().unwrap_or(Level::baseline()),
            rules: Default::default(),
            limits: Vec::new(),
            groups: Vec::new(),
            twins: Vec::new(),
        };
        model.add_nets(&instance.circuit().nets, &pad_positions(instance, frame));
        let area = |block: usize| model.bodies[block].area;
        let mut macros: Vec<usize> =
            (0..circuit.len()).filter(|&it| area(it) > MACRO_AREA).collect();
        macros.sort_by(|&a, &b| area(b).total_cmp(&area(a)));
        macros.truncate(MOST_MACROS);
        macros.iter().for_each(|&block| model.bodies[block].is_macro = true);
        let degrees = model.bodies.iter().map(|body| body.degree).filter(|&degree| degree > 0.0);
        let mut degrees: Vec<f32> = degrees.collect();
        degrees.sort_by(f32::total_cmp);
        (model.macros, model.degree) = (macros, *degrees.get(degrees.len() / 2).unwrap_or(&1.0));
        if instance.circuit().is_constrained() {
            model.constrain(instance, frame);
        } else if swelling > 0.0 {
            model.swell();
        }
        model
    }

    /// Adds the nets that a placement can change, with equal ones merged.
    fn add_nets(&mut self, nets: &[crate::circuit::Net], pads: &[Option<Point>]) {
        let quad = |[x, y]: [f64; 2]| [x, y, -x, -y].map(|value| value as f32 + 0.0);
        let join = |a: Quad, b: Quad| [0, 1, 2, 3].map(|side| greater(a[side], b[side]));
        // Weights are scaled to a mean of 1.
        let scale = nets.len() as f64 / nets.iter().map(|net| net.weight).sum::<f64>();
        let mut reduced = Vec::with_capacity(nets.len());
        for net in nets.iter().filter(|net| net.weight > 0.0) {
            let (mut ends, mut around) = (Vec::with_capacity(net.pins.len()), NOWHERE);
            for pin in &net.pins {
                match *pin {
                    Pin::Block { block, offset } => ends.push((block as u32, quad(offset))),
                    Pin::Pad(pad) => {
                        let at = pads[pad].map(|at| quad(at.map(|length| length / self.unit)));
                        around = join(around, at.unwrap_or(NOWHERE));
                    }
                }
            }
            ends.sort_by_key(|&(block, _)| block);
            ends.dedup_by(|next, kept| {
                kept.1 = if next.0 == kept.0 { join(kept.1, next.1) } else { kept.1 };
                next.0 == kept.0
            });
            if (2..=MOST_TERMINALS).contains(&(ends.len() + usize::from(around != NOWHERE))) {
                reduced.push((ends, around, (net.weight * scale) as f32));
            }
        }
        reduced.sort_by(|a, b| {
            (&a.0, a.1).partial_cmp(&(&b.0, b.1)).unwrap_or(std::cmp::Ordering::Equal)
        });
        for same in reduced.chunk_by(|a, b| (&a.0, a.1) == (&b.0, b.1)) {
            let ((ends, pads, _), weight) = (&same[0], same.iter().map(|net| net.2).sum::<f32>());
            let first = self.terminals.len();
            for &(block, reach) in ends {
                let body = &mut self.bodies[block as usize];
                body.degree += 2.0 * weight / (ends.len() + usize::from(*pads != NOWHERE)) as f32;
                body.has_offsets |= reach != [0.0; 4];
                body.terminals.push(self.terminals.len() as u32);
                self.terminals.push(Terminal { block, net: self.nets.len() as u32, reach });
            }
            self.nets.push(Net { weight, pads: *pads, terminals: first..self.terminals.len() });
        }
    }

    /// How freely the blocks give way: 0 if all are hard, and 1 from `MOSTLY_SOFT` on.
    pub(super) fn softness(&self) -> f32 {
        let soft = self.bodies.iter().filter(|body| body.is_soft()).count();
        (soft as f32 / self.circuit.len() as f32 / MOSTLY_SOFT).min(1.0)
    }

    /// The side of a square as large as the frame.
    pub(super) fn side(&self) -> f32 {
        (self.frame[X] * self.frame[Y]).sqrt()
    }

    /// Every block in the middle of the frame, in the squarest of its forms that fit.
    pub(super) fn heap(&self) -> Vec<Spot> {
        let centre = self.frame.map(|side| side / 2.0);
        let spot = |body: &Body| {
            let upright =
                body.sizes.iter().map(|&size| Spot { centre, size, orientation: Orientation::N });
            let turned =
                upright.clone().filter(|_| body.is_turnable).map(|it| it.then(Orientation::E));
            let fitting = body.area.sqrt().max(body.area / self.frame[Y]).min(self.frame[X]);
            let forms = upright.chain(turned);
            let forms =
                forms.map(|it| if body.is_soft() { body.with_width(it, fitting) } else { it });
            let rank = |it: &Spot| (!it.fits(self.frame), it.size[X] + it.size[Y]);
            forms.reduce(|best, next| if rank(&next) < rank(&best) { next } else { best })
        };
        let mut spots: Vec<Spot> =
            self.bodies.iter().map(|body| spot(body).expect("a block has a size")).collect();
        self.conform(&mut spots);
        spots
    }

    /// The spots nearest to `floorplan` at which its blocks may lie.
    pub(super) fn spots(&self, floorplan: &Floorplan) -> Vec<Spot> {
        let mut spots = self.heap();
        spots.iter_mut().zip(&floorplan.blocks).for_each(|(spot, it)| *spot = self.spot(it));
        self.conform(&mut spots);
        spots.iter().enumerate().map(|(block, &spot)| self.confine(block, spot)).collect()
    }

    /// The box around a net's pads and terminals.
    pub(super) fn span(&self, net: &Net, spots: &[Spot]) -> Quad {
        self.terminals[net.terminals.clone()].iter().fold(net.pads, |span, terminal| {
            let own = spots[terminal.block as usize].pins(terminal.reach);
            [0, 1, 2, 3].map(|side| greater(span[side], own[side]))
        })
    }

    pub(super) fn wirelength(&self, spots: &[Spot]) -> f64 {
        let length = |net: &Net| net.weight * self.span(net, spots).iter().sum::<f32>();
        self.nets.iter().map(|net| f64::from(length(net))).sum()
    }

    /// `block` at `spot` in the circuit's own unit, with a size that it may have exactly.
    pub(super) fn placement(&self, block: usize, spot: Spot) -> Placement {
        let rough = spot.orientation.footprint(spot.size.map(|side| f64::from(side) * self.unit));
        let size = match self.circuit[block].shape {
            Shape::Soft { area, aspect } => {
                let [least, most] = aspect.widths(area);
                let width = rough[X].clamp(least, most);
                [width, area / width]
            }
            ref shape => {
                let error = |size: &Size| (size[X] - rough[X]).abs() + (size[Y] - rough[Y]).abs();
                let sizes = shape.extreme_sizes().into_iter();
                sizes.min_by(|a, b| error(a).total_cmp(&error(b))).unwrap_or(rough)
            }
        };
        let size = spot.orientation.footprint(size);
        let corner = AXES.map(|axis| f64::from(spot.centre[axis]) * self.unit - size[axis] / 2.0);
        Placement { corner, size, orientation: spot.orientation }
    }

    /// The reverse of [`Model::placement`].
    pub(super) fn spot(&self, placed: &Placement) -> Spot {
        let scaled = |lengths: [f64; 2]| lengths.map(|length| (length / self.unit) as f32);
        Spot {
            centre: scaled(placed.pin([0.0; 2])),
            size: scaled(placed.size),
            orientation: placed.orientation,
        }
    }
}

fn body(block: &Block, unit: f64) -> Body {
    let sizes = block.shape.extreme_sizes().into_iter();
    let sizes: Vec<[f32; 2]> = sizes.map(|size| size.map(|side| (side / unit) as f32)).collect();
    Body {
        area: (block.shape.area() / (unit * unit)) as f32,
        widths: matches!(block.shape, Shape::Soft { .. }).then(|| [sizes[0][X], sizes[1][X]]),
        sizes,
        is_turnable: block.turnable,
        ..Body::obstacle([0.0; 2])
    }
}

#[cfg(test)]
pub(super) mod tests {
    use super::*;
    use crate::circuit::{Conventions, Instance};
    use crate::cost::{Objective, Problem, Weights};
    use crate::random::Rng;
    use crate::search::Budget;

    /// Gives `test` 40 blocks with weights and some pins off centre, thrown into their frame.
    pub(in crate::analytic) fn with_scattered(test: impl FnOnce(&Model<'_>, Vec<Spot>)) {
        let (mut circuit, mut rng) = (crate::generate::synthetic(40, 1), Rng::new(1));
        for net in &mut circuit.nets {
            net.weight = 0.5 + rng.unit();
            for pin in &mut net.pins {
                if let Pin::Block { block: 0..20, offset } = pin {
                    *offset = [rng.unit() - 0.5, 0.5];
                }
            }
        }
        let instance = Instance::new(circuit, Conventions::default()).unwrap();
        let problem =
            Problem::new(instance, Objective::AreaWirelength, Weights::default()).unwrap();
        let model = Model::new(&Job::new(&problem, Budget::Moves(0), 1), [330.0, 300.0], 0.0);
        let throw = |spot: Spot| {
            let centre = model.frame.map(|side| side * (0.15 + 0.7 * rng.unit() as f32));
            Spot { centre, ..spot }.then(Orientation::ALL[rng.below(8)])
        };
        test(&model, model.heap().into_iter().map(throw).collect());
    }
}
