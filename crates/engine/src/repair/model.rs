//! What stays the same throughout a repair: the given floorplan and the constraints in whole units.

use std::rc::Rc;

use super::forms::{Form, common_size, forms, is_alike};
use super::lattice::{HORIZON, Lattice};
use super::layout::{Body, Layout, Play, Role, Spot, nearest, point};
use crate::check::DEFAULT_TOLERANCE;
use crate::circuit::{AXES, Floorplan, Instance, Placement, Rect, Shape, Size, X, Y};
use crate::cost::Rules;

/// Without an outline, missing blocks may fill a chip of so many times the block area for nothing.
const ROOM: f64 = 1.1;
/// A block that is given further out than so many roots of the block area is brought in to there.
const FURTHEST: f64 = 1e4;

pub(super) struct Model<'a> {
    pub(super) instance: &'a Instance,
    pub(super) given: &'a [Placement],
    pub(super) rules: Rules,
    pub(super) lattice: Lattice,
    pub(super) is_grid: bool,
    /// The overlap that the check allows, in units. What is given with no more than that stays.
    pub(super) give: f64,
    /// The side of a block of mean area, in units.
    pub(super) side: f64,
    /// For each block, the bodies that it may take, the best first.
    pub(super) bodies: Vec<Vec<Rc<Body>>>,
    /// For each block, the groups that it is in, and whether it shares its shape with others.
    pub(super) groups: Vec<Vec<usize>>,
    pub(super) is_twin: Vec<bool>,
    /// For each block, what moving it costs, as a multiple of the usual.
    pub(super) firmness: Vec<f64>,
    /// The size that the chip must reach to meet an aspect limit, in units.
    pub(super) least_chip: Size,
}

impl<'a> Model<'a> {
    /// With a `grid`, every corner is a whole number of its steps. The error is a block that has no
    /// shape or place that keeps its own constraints.
    pub(super) fn new(
        instance: &'a Instance,
        given: &'a Floorplan,
        grid: Option<Lattice>,
    ) -> Result<Self, usize> {
        let (circuit, given) = (instance.circuit(), &given.blocks[..]);
        let (rules, count) = (Rules::of(instance, &circuit.constraints), circuit.blocks.len());
        let scale = circuit.block_area().sqrt();
        let sides = || circuit.blocks.iter().flat_map(|it| it.shape.extreme_sizes()).flatten();
        let lattice = grid.unwrap_or_else(|| {
            let corners = given.iter().filter(|it| !it.is_missing()).flat_map(|it| it.corner);
            let ends = rules.blocks.iter().flat_map(|it| it.ends).flatten().map(|range| range[0]);
            let reach = corners.map(|it| it.min(FURTHEST * scale)).chain(ends).fold(0.0, f64::max);
            let sizes = given.iter().flat_map(|it| it.size).filter(|it| it.is_finite());
            Lattice::fine(scale, reach + sides().sum::<f64>(), sizes)
        });
        let allowed = sides().fold(DEFAULT_TOLERANCE * scale, |least, it| least.min(0.01 * it));
        let (mut groups, mut is_twin) = (vec![Vec::new(); count], vec![false; count]);
        for (group, members) in rules.groups.iter().enumerate() {
            members.iter().for_each(|&block| groups[block].push(group));
        }
        let mut common = vec![None; count];
        for set in &rules.twins {
            let size = common_size(set, given, |block, it| forms(instance, &rules, block, it));
            let size = size.ok_or_else(|| set[0])?;
            set.iter().for_each(|&block| (common[block], is_twin[block]) = (Some(size), true));
        }
        let mut model = Self {
            instance,
            given,
            rules,
            lattice,
            is_grid: grid.is_some(),
            give: if grid.is_some() {
                0.0
            } else {
                (lattice.units(allowed) - 2.0).floor().max(0.0)
            },
            side: lattice.units(scale / (count as f64).sqrt()),
            bodies: Vec::new(),
            groups,
            is_twin,
            firmness: vec![1.0; count],
            least_chip: [0.0; 2],
        };
        let bodies =
            (0..count).map(|block| model.distinct_bodies(block, common[block]).ok_or(block));
        model.bodies = bodies.collect::<Result<_, _>>()?;
        Ok(model)
    }

    /// Leaves out the mirror images that take up the same room.
    fn distinct_bodies(&self, block: usize, common: Option<Size>) -> Option<Vec<Rc<Body>>> {
        let mut wanted = self.given[block];
        wanted.size = common.filter(|&it| !is_alike(wanted.size, it)).unwrap_or(wanted.size);
        let mut bodies: Vec<Rc<Body>> = Vec::new();
        for form in forms(self.instance, &self.rules, block, wanted) {
            if common.is_none_or(|size| is_alike(form.0, size))
                && let Some(body) = self.body(block, form)
                && bodies.iter().all(|other| other.pieces != body.pieces)
            {
                bodies.push(Rc::new(body));
            }
        }
        Some(bodies).filter(|it| !it.is_empty())
    }

    pub(super) fn shape(&self, block: usize) -> &Shape {
        &self.instance.circuit().blocks[block].shape
    }

    /// `block` in this form, unless its constraints then leave it no place.
    pub(super) fn body(&self, block: usize, (size, orientation): Form) -> Option<Body> {
        let (rules, lattice) = (&self.rules.blocks[block], &self.lattice);
        let (mut limits, mut corner) = (point([0.0; 2]), [0.0; 2]);
        for axis in AXES {
            let [near, far] = rules.ends[axis];
            if rules.is_pre_placed {
                // It keeps its place even off a grid, and then starts a little above its corner.
                limits.low[axis] = lattice.down(near[0]);
                limits.high[axis] = limits.low[axis];
                corner[axis] = near[0] - lattice.length(limits.low[axis]);
                continue;
            }
            let end = far[1].min(self.instance.outline().map_or(f64::INFINITY, |it| it[axis]));
            let mut low = lattice.up(near[0].max(far[0] - size[axis]));
            let mut high = lattice.down(near[1].min(end - size[axis]));
            let own = lattice.nearest(self.given[block].corner)[axis];
            if (low - self.give..=high + self.give).contains(&own) {
                (low, high) = (low.min(own), high.max(own));
            }
            if low > high + self.give {
                return None;
            }
            (limits.low[axis], limits.high[axis]) = (low, high.max(low));
        }
        let (placed, halo) =
            (Placement { corner, size, orientation }, rules.halo.oriented(orientation));
        let both = |rect: Rect| [rect, halo.around(rect)].map(|it| lattice.around(it));
        let ([bounds, grown], own) = (both(placed.bounds()), placed.bounds());
        Some(Body {
            role: if rules.is_pre_placed { Role::PrePlaced } else { Role::Free },
            size,
            orientation,
            bounds,
            grown,
            pieces: placed.rectangles(self.shape(block)).into_iter().map(both).collect(),
            limits,
            is_flush: AXES.map(|axis| [own.low, own.high].map(|it| lattice.is_whole(it[axis]))),
        })
    }

    /// The spots of the chip's near and far corner.
    pub(super) fn sides(&self) -> [usize; 2] {
        [0, 1].map(|end| self.given.len() + self.rules.keep_outs.len() + end)
    }

    /// Every block as near to its given place as its own constraints allow.
    pub(super) fn start(&self) -> Layout {
        let spot = |body: Rc<Body>, target, is_placed| {
            let corner = nearest(body.limits, target);
            let target = if body.is_fixed() { corner } else { target };
            Spot { body, corner, target, is_placed }
        };
        let block = |(given, bodies): (&Placement, &Vec<Rc<Body>>)| {
            let corner = if given.is_missing() { [0.0; 2] } else { given.corner };
            let target = self.lattice.nearest(corner).map(|it| it.min(HORIZON / 2.0));
            spot(bodies[0].clone(), target, !given.is_missing() || bodies[0].is_fixed())
        };
        let mut layout: Layout = self.given.iter().zip(&self.bodies).map(block).collect();
        let origin = point([0.0; 2]);
        let chip = self.chip(&layout);
        for &rect in &self.rules.keep_outs {
            let body = Body::bare(Role::KeepOut, self.lattice.around(rect), origin);
            layout.push(spot(body.into(), [0.0; 2], true));
        }
        for (at, least) in [(chip.low, [0.0; 2]), (chip.high, self.least_chip)] {
            let free = Play { low: least, high: [HORIZON; 2] };
            let limits = if self.instance.outline().is_some() { point(at) } else { free };
            let mut body = Body::bare(Role::Side, origin, limits);
            if let Some(outline) = self.instance.outline() {
                body.is_flush = outline.map(|side| [self.lattice.is_whole(side), true]);
            }
            layout.push(spot(body.into(), at, true));
        }
        layout
    }

    /// The outline, or else the box that the blocks may fill without making the chip larger.
    fn chip(&self, blocks: &[Spot]) -> Rect {
        if let Some(outline) = self.instance.outline() {
            return Rect { low: [0.0; 2], high: outline.map(|it| self.lattice.down(it)) };
        }
        let corners = blocks.iter().filter(|it| it.is_placed).map(Spot::bounds);
        let Rect { low, mut high } =
            Rect::around(corners.flat_map(|it| [it.low, it.high])).unwrap_or(point([0.0; 2]));
        let area = self.side * self.side * blocks.len() as f64;
        if high[X] * high[Y] < 0.999 * area {
            let long = usize::from(high[Y] > high[X]);
            high[long] = high[long].max((ROOM * area).sqrt().ceil());
            high[1 - long] = (ROOM * area / high[long]).ceil();
        }
        Rect { low, high }
    }

    /// `floorplan` in units. A block gets its own orientation back where that takes the same room.
    pub(super) fn layout_of(&self, floorplan: &Floorplan) -> Option<Layout> {
        let mut layout = self.start();
        for (block, (spot, placed)) in layout.iter_mut().zip(&floorplan.blocks).enumerate() {
            let body = self.body(block, (placed.size, placed.orientation))?;
            let own = self.bodies[block].iter().find(|own| own.pieces == body.pieces);
            spot.corner = nearest(body.limits, self.lattice.nearest(placed.corner));
            (spot.body, spot.is_placed) = (own.cloned().unwrap_or_else(|| body.into()), true);
            if self.given[block].is_missing() {
                spot.target = spot.corner;
            }
        }
        if self.instance.outline().is_none() {
            let Rect { low, high } = floorplan.bounds()?;
            for (side, at) in self.sides().into_iter().zip([low, high]) {
                layout[side].corner = self.lattice.nearest(at);
            }
            layout[self.sides()[0]].target = self.lattice.nearest(low);
        }
        Some(layout)
    }

    /// `layout` in the circuit's lengths. What has not moved keeps every digit.
    pub(super) fn floorplan(&self, layout: &[Spot]) -> Floorplan {
        let place = |(block, (spot, given)): (usize, (&Spot, &Placement))| {
            let (rules, own) = (&self.rules.blocks[block], self.lattice.nearest(given.corner));
            let corner = AXES.map(|axis| match spot.corner[axis] {
                at if !self.is_grid && at == own[axis] => given.corner[axis],
                _ if rules.is_pre_placed => rules.ends[axis][0][0],
                at => self.lattice.length(at),
            });
            Placement { corner, size: spot.body.size, orientation: spot.body.orientation }
        };
        Floorplan { blocks: layout.iter().zip(self.given).enumerate().map(place).collect() }
    }
}
