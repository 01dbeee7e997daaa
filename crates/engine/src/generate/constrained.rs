//! Circuits whose constraints are read off a hidden floorplan, so that a legal one is known.
//!
//! The outline is cut into rooms of very different sizes, and each block floats in its own room
//! ([`Rooms`]). So the hidden floorplan is packed towards no corner, and its whitespace is
//! scattered. The nets follow it only roughly: they pull blocks away from where they must be.

use super::rooms::Rooms;
use super::wiring;
use crate::circuit::{
    AXES, AspectRange, Block, Circuit, Constraint, Floorplan, Orientation, Placement, Point, Rect,
    Shape, X, Y,
};
use crate::random::Rng;

/// The outline's area over the blocks'.
const ROOM: f64 = 1.2;
/// How far from its hidden place a block's nets may want it, as a share of the outline's side.
const BLUR: f64 = 0.35;
/// The greatest aspect of a soft block, unless it is longer in the hidden floorplan.
const SOFT_ASPECT: f64 = 3.0;

/// How many constraints of each kind [`constrained`] makes. The default is none. Where too few
/// blocks are suitable, fewer are made.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[non_exhaustive]
pub struct Mix {
    /// Pre-placed blocks. They are hard, and have neither an edge nor a region.
    pub pre_placed: usize,
    /// Keep-outs. Together they cover at most 4% of the outline.
    pub keep_outs: usize,
    /// Blocks with a region.
    pub regions: usize,
    /// Blocks on an edge, in a corner, or on any edge.
    pub edges: usize,
    /// Blocks with a halo. They are in no group.
    pub halos: usize,
    /// Groups of two to five blocks.
    pub groups: usize,
    /// Sets of two to four blocks of one shape.
    pub same_shapes: usize,
    /// The chance that a block is soft.
    pub soft: f64,
}

impl Mix {
    /// All seven kinds, on about half of the blocks. Three blocks in ten are soft.
    pub fn all_kinds(blocks: usize) -> Self {
        Self {
            pre_placed: blocks.div_ceil(20),
            keep_outs: blocks.isqrt().div_ceil(4),
            regions: blocks.div_ceil(20),
            edges: (2 * blocks.isqrt()).div_ceil(3),
            halos: blocks.div_ceil(10),
            groups: blocks.div_ceil(20),
            same_shapes: blocks.div_ceil(25),
            soft: 0.3,
        }
    }

    /// Hard blocks, of which three in 33 are pre-placed and four are on edges.
    pub fn pinned(blocks: usize) -> Self {
        let edges = (4 * blocks).div_ceil(33).min(blocks.isqrt());
        Self { pre_placed: blocks.div_ceil(11), edges, ..Self::default() }
    }
}

/// A circuit with nets, pads, constraints and an outline, and a legal floorplan for it. The outline
/// has 20% whitespace, and more only if the constraints leave no room for that much block area.
pub fn constrained(blocks: usize, mix: Mix, seed: u64) -> (Circuit, Floorplan) {
    let rng = &mut Rng::new(seed);
    let (side, stretch) = (200.0 * (blocks.max(1) as f64).sqrt(), 0.8 + 0.45 * rng.unit());
    let outline = [(side * stretch).round(), (side / stretch).round()];
    let mut rooms = Rooms::new(outline, blocks, rng);
    let mut constraints = rooms.keep_outs(mix.keep_outs, rng);
    constraints.extend(rooms.groups(mix.groups, rng));
    constraints.extend(rooms.halos(mix.halos, rng));
    let edges = rooms.edges(mix.edges, rng);
    let twins = rooms.twins(mix.same_shapes, rng);
    let boxes = rooms.fill(outline[X] * outline[Y] / ROOM, &twins, rng);

    let mut is_free = vec![true; blocks];
    edges.iter().for_each(|edge| is_free[edge.blocks()[0]] = false);
    let mut is_soft: Vec<bool> = (0..blocks).map(|_| rng.unit() < mix.soft).collect();
    twins.iter().for_each(|set| set.iter().for_each(|&block| is_soft[block] = is_soft[set[0]]));
    let mut is_pre_placed = vec![false; blocks];
    for block in rooms.shuffled(rng).filter(|&it| is_free[it]).take(mix.pre_placed) {
        let (corner, orientation) = (boxes[block].low, Orientation::N);
        constraints.push(Constraint::PrePlaced { block, corner, orientation });
        (is_pre_placed[block], is_soft[block]) = (true, false);
    }
    for block in rooms.shuffled(rng).filter(|&it| !is_pre_placed[it]).take(mix.regions) {
        constraints.push(Constraint::Region { block, region: region(boxes[block], outline, rng) });
    }
    constraints.extend(edges.into_iter().chain(twins.into_iter().map(Constraint::SameShape)));

    let (mut circuit, mut floorplan) = (Circuit::default(), Floorplan::default());
    for (index, placed) in boxes.iter().enumerate() {
        let is_turned = !is_soft[index] && !is_pre_placed[index] && rng.coin();
        let orientation = if is_turned { Orientation::E } else { Orientation::N };
        let shape = shape(orientation.footprint(placed.size()), is_soft[index]);
        circuit.blocks.push(Block::new(format!("b{index}"), shape));
        floorplan.blocks.push(Placement { corner: placed.low, size: placed.size(), orientation });
    }
    for constraint in &mut constraints {
        if let Constraint::Halo { block, halo } = constraint
            && floorplan.blocks[*block].orientation.is_turned()
        {
            *halo = halo.oriented(Orientation::W);
        }
    }
    let mut blurred = |placed: &Placement| -> Point {
        let centre = placed.pin([0.0; 2]);
        AXES.map(|axis| {
            let moved = (centre[axis] / outline[axis] + BLUR * (2.0 * rng.unit() - 1.0)).abs();
            outline[axis] * moved.min(2.0 - moved)
        })
    };
    let centres: Vec<Point> = floorplan.blocks.iter().map(&mut blurred).collect();
    wiring::wire(&mut circuit, &centres, outline, rng);
    (Circuit { outline: Some(outline), constraints, ..circuit }, floorplan)
}

fn shape([width, height]: [f64; 2], is_soft: bool) -> Shape {
    let max = SOFT_ASPECT.max((width / height).max(height / width).ceil());
    match is_soft {
        true => Shape::Soft { area: width * height, aspect: AspectRange { min: 1.0 / max, max } },
        false => Shape::Hard([width, height]),
    }
}

/// A part of the outline that reaches past `placed` on each side, by up to its size.
fn region(placed: Rect, outline: [f64; 2], rng: &mut Rng) -> Rect {
    let mut reach = |axis: usize| (placed.size()[axis] * rng.unit()).round();
    Rect {
        low: AXES.map(|axis| (placed.low[axis] - reach(axis)).max(0.0)),
        high: AXES.map(|axis| (placed.high[axis] + reach(axis)).min(outline[axis])),
    }
}
