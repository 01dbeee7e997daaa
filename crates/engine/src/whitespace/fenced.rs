//! Lets any sizer keep a circuit's constraints, by writing them into the graph that it sizes.
//!
//! A *spacer* is a thin hard block. One on an edge keeps two halos apart, one after the source is a
//! lower limit, and one before the sink is an upper limit within an outline. Without an outline, the
//! blocks before an upper limit may not grow towards it. Groups stay where they are.

use super::holds::{Anchor, Holds};
use super::relations::relations;
use crate::circuit::{AXES, Floorplan, Instance, Rect, Size, X, Y};
use crate::graph::ConstraintGraph;
use crate::sizing::{Goal, WidthRange};

/// A spacer's thickness, as a share of the shortest side of a block.
const THICKNESS: f64 = 1e-2;

/// The sizing problem of a floorplan under constraints. A lower bound that a sizer proves for it
/// says nothing of the circuit, since it is stricter than the constraints are.
pub struct Fenced<'a> {
    /// The topology to size. Its first blocks are the circuit's, and the others are spacers.
    pub graph: ConstraintGraph,
    /// What each block of the graph allows.
    pub blocks: Vec<WidthRange>,
    /// The widths that they have now.
    pub widths: Vec<f64>,
    given: &'a Floorplan,
    /// By axis, the blocks that touch the far side of the bounding box.
    outermost: [Vec<usize>; 2],
    /// By axis and block, the least start and the greatest end.
    limits: [Vec<[f64; 2]>; 2],
}

impl<'a> Fenced<'a> {
    /// The problem of sizing `given` for `goal`. A polygon counts as its bounding box.
    ///
    /// # Panics
    /// If `given` has not one placement for each block of `instance`.
    pub fn new(instance: &Instance, given: &'a Floorplan, goal: Goal) -> Self {
        let (holds, count) = (Holds::new(instance), given.blocks.len());
        let shapes = instance.circuit().blocks.iter().zip(holds.rigid());
        let blocks = shapes.zip(&given.blocks).map(|((block, is_rigid), placed)| {
            let range = WidthRange::of(&block.shape, placed.size, placed.orientation);
            let width = range.clamp(placed.size[X]);
            (if is_rigid { WidthRange { min: width, max: width, ..range } } else { range }, width)
        });
        let (blocks, widths) = blocks.unzip();
        let limits = AXES.map(|_| vec![[0.0, f64::INFINITY]; count]);
        let (graph, outermost) = Default::default();
        let mut fenced = Self { graph, blocks, widths, given, outermost, limits };

        let own: Vec<Rect> = given.blocks.iter().map(|placed| placed.bounds()).collect();
        let grown: Vec<Rect> = (0..count).map(|it| holds.claim(own[it], it, given)).collect();
        let thickness = THICKNESS * own.iter().flat_map(Rect::size).fold(f64::INFINITY, f64::min);
        let mut edges = [Vec::new(), Vec::new()];
        for (axis, pairs) in relations(&grown).into_iter().enumerate() {
            fenced.read_limits(&holds, axis);
            let halos = |[a, b]: [usize; 2]| {
                (grown[a].high[axis] - own[a].high[axis]) + (own[b].low[axis] - grown[b].low[axis])
            };
            let mut spaced: Vec<_> = pairs.iter().map(|&it| (it.map(Some), halos(it))).collect();
            for (block, &[floor, ceiling]) in fenced.limits[axis].iter().enumerate() {
                spaced.push(([None, Some(block)], floor));
                if let Goal::Outline(outline) = goal {
                    spaced.push(([Some(block), None], outline[axis] - ceiling));
                }
            }
            if !matches!(goal, Goal::Outline(_)) {
                fenced.forbid_growth(axis, &pairs);
            }
            for ([tail, head], length) in spaced {
                let spacer = (length > 0.0).then(|| fenced.add_spacer(axis, length, thickness));
                let path: Vec<usize> = [tail, spacer, head].into_iter().flatten().collect();
                edges[axis].extend(path.array_windows::<2>().copied());
            }
        }
        fenced.graph.clear(fenced.blocks.len());
        for (dag, edges) in fenced.graph.axes.iter_mut().zip(edges) {
            edges.into_iter().for_each(|[tail, head]| dag.add_edge(tail, head));
        }
        fenced.graph.finish();
        fenced
    }

    fn read_limits(&mut self, holds: &Holds<'_>, axis: usize) {
        for hold in holds.along(axis, self.given, false) {
            let mut limit = |block: usize, [back, on]: [f64; 2]| {
                let (own, limits) =
                    (self.given.blocks[block].bounds(), &mut self.limits[axis][block]);
                *limits = [limits[0].max(own.low[axis] + back), limits[1].min(own.high[axis] + on)];
            };
            match hold {
                [(Anchor::Block(a), _), (Anchor::Block(b), _)] => {
                    [a, b].into_iter().for_each(|block| limit(block, [0.0; 2]));
                }
                [(Anchor::Side(1), _), (Anchor::Block(block), _)] => {
                    self.outermost[axis].push(block)
                }
                [(Anchor::Block(_), _), (Anchor::Side(1), _)] => {}
                [(_, least), (Anchor::Block(block), at)] => {
                    limit(block, [least - at, f64::INFINITY])
                }
                [(Anchor::Block(block), at), (_, most)] => {
                    limit(block, [f64::NEG_INFINITY, most - at])
                }
                _ => {}
            }
        }
    }

    /// Keeps the blocks that have an upper limit, and all before them, from growing along `axis`.
    /// `pairs` are sorted by their second blocks.
    fn forbid_growth(&mut self, axis: usize, pairs: &[[usize; 2]]) {
        let mut is_held: Vec<bool> = self.limits[axis].iter().map(|it| it[1].is_finite()).collect();
        pairs.iter().rev().for_each(|&[tail, head]| is_held[tail] |= is_held[head]);
        for block in (0..is_held.len()).filter(|&block| is_held[block]) {
            let range = &mut self.blocks[block];
            *(if axis == X { &mut range.max } else { &mut range.min }) = self.widths[block];
        }
    }

    fn add_spacer(&mut self, axis: usize, length: f64, thickness: f64) -> usize {
        let width = if axis == Y { thickness } else { length };
        self.blocks.push(WidthRange { area: length * thickness, min: width, max: width });
        self.widths.push(width);
        self.blocks.len() - 1
    }

    /// The floorplan with these widths, pushed to the lower left as far as the constraints allow.
    /// Check it: if the sizer could not meet an outline, the upper limits may be passed too.
    ///
    /// # Panics
    /// If there are fewer `widths` than blocks in the graph.
    pub fn floorplan(&self, widths: &[f64]) -> Floorplan {
        let mut floorplan = self.given.clone();
        let mut sizes: Vec<Size> =
            self.blocks.iter().zip(widths).map(|(range, &width)| range.size(width)).collect();
        for (block, placed) in floorplan.blocks.iter_mut().enumerate() {
            // Dividing the area by the width would round the height of a block that has not changed.
            if widths[block] != placed.size[X] {
                placed.size = sizes[block];
            }
            sizes[block] = placed.size;
        }
        let mut starts = Default::default();
        self.graph.pack(&sizes, &mut starts);
        for axis in AXES {
            for (block, placed) in floorplan.blocks.iter_mut().enumerate() {
                // A block that cannot move keeps its very coordinate, without the sizer's rounding.
                let ([floor, ceiling], length) = (self.limits[axis][block], placed.size[axis]);
                let slack = 1e-7 * (length + floor);
                if ceiling - floor > length + slack
                    || (starts[axis][block] - placed.corner[axis]).abs() > slack
                {
                    placed.corner[axis] = starts[axis][block];
                }
            }
            let wall = floorplan.bounds().map_or(0.0, |bounds| bounds.high[axis]);
            for &block in &self.outermost[axis] {
                let placed = &mut floorplan.blocks[block];
                placed.corner[axis] = placed.corner[axis].max(wall - placed.size[axis]);
            }
        }
        floorplan
    }
}
