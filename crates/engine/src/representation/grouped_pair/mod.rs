//! The sequence pair for circuits with rectilinear blocks, after Wu and Dai, "Unified Arbitrary
//! Rectilinear Block Packing and Soft Block Packing Based on Sequence Pair" (2000).
//!
//! Each polygon is cut into rectangular strips. Strips and ordinary blocks are the *units* of a
//! sequence pair. Its constraint graphs are then grouped, so that all strips of a polygon share one
//! vertex: an edge from unit u of block A to unit v of block B becomes an edge from A to B of
//! weight offset(u) + length(u) - offset(v). A block in a notch lies on a cycle of these graphs,
//! and the pair can be packed exactly when no cycle is positive.

mod orders;
mod partition;
#[cfg(test)]
mod tests;

use self::orders::Orders;
use self::partition::{Insets, Partition};
use crate::circuit::{AXES, Orientation, X, Y};
use crate::graph::{ConstraintGraph, GroupedEdge, Separation, settle};
use crate::random::Rng;
use crate::representation::sequence_pair::reduction::Reduction;
use crate::representation::{
    Blocks, Bound, GridPoint, Packed, Packing, Representation, SequencePair,
};

/// A block that is a polygon.
#[derive(Debug, Clone)]
struct Macro {
    block: usize,
    partition: Partition,
    /// The orientation that the insets and the order of its units are valid for.
    orientation: Orientation,
    accepted: Orientation,
}

/// A sequence pair of units: the rectangles, and the strips that polygons are cut into.
#[derive(Debug, Clone)]
pub(crate) struct GroupedPair {
    orders: Orders,
    blocks: usize,
    macros: Vec<Macro>,
    /// Where each unit lies within its block, by unit and axis.
    insets: Vec<[Insets; 2]>,
    /// The edges between units, by axis. They are valid only if `edges_are_current`.
    edges: [Vec<[u32; 2]>; 2],
    edges_are_current: bool,
    reduction: Reduction,
    places: Vec<u32>,
    separations: Vec<Separation<i64>>,
    starts: Vec<i64>,
}

impl GroupedPair {
    /// The units of `blocks` as they lie, in no order yet.
    fn unordered(blocks: &Blocks) -> Self {
        let (mut macros, mut insets, mut counts) = (Vec::new(), Vec::new(), vec![1; blocks.len()]);
        for (block, &orientation) in blocks.orientations.iter().enumerate() {
            let Some((outline, on_grid)) = blocks.outline(block).zip(blocks.polygon(block)) else {
                insets.push(Default::default());
                continue;
            };
            let partition = Partition::new(outline, on_grid);
            insets.extend(partition.insets(orientation));
            counts[block] = partition.len();
            macros.push(Macro { block, partition, orientation, accepted: orientation });
        }
        Self {
            orders: Orders::new(counts.into_iter()),
            blocks: blocks.len(),
            macros,
            places: vec![0; insets.len()],
            insets,
            edges: Default::default(),
            edges_are_current: false,
            reduction: Reduction::default(),
            separations: Vec::new(),
            starts: Vec::new(),
        }
    }

    /// Turns a polygon's units within its bounding box. The caller must correct their order.
    fn orient(&mut self, index: usize, orientation: Orientation) {
        let own = &mut self.macros[index];
        own.orientation = orientation;
        let insets = self.insets[self.orders.units(own.block)].iter_mut();
        insets.zip(own.partition.insets(orientation)).for_each(|(old, new)| *old = new);
    }

    /// Reorders a polygon's units to suit its orientation, within the places that they already
    /// occupy in the sequences.
    fn reorder(&mut self, index: usize) {
        let Macro { block, ref partition, orientation, .. } = self.macros[index];
        for sequence in 0..2 {
            self.orders.refill(sequence, block, partition.order(sequence, orientation));
        }
        self.edges_are_current = false;
    }

    /// Builds the graph of the units. An edge between two units of one block is left out if the
    /// block's shape already satisfies it.
    fn reduce(&mut self) {
        if std::mem::replace(&mut self.edges_are_current, true) {
            return;
        }
        let [positive, negative] = &self.orders.sequences;
        positive.iter().zip(0..).for_each(|(&unit, place)| self.places[unit as usize] = place);
        self.edges.iter_mut().for_each(Vec::clear);
        let ranks = negative.iter().map(|&unit| self.places[unit as usize]);
        self.reduction.for_each_edge(ranks, |axis, tail, head| {
            let [tail, head] = [negative[tail], negative[head]];
            let [from, to] = [tail, head].map(|unit| self.insets[unit as usize][axis]);
            let is_inner = self.orders.owners[tail as usize] == self.orders.owners[head as usize];
            if !is_inner || from.shares[1] + to.shares[0] < 1.0 - 4.0 * f64::EPSILON {
                self.edges[axis].push([tail, head]);
            }
        });
    }

    /// Places all blocks by longest paths in the grouped graphs. Returns false if a cycle is
    /// positive.
    pub(super) fn place(&mut self, blocks: &Blocks, packing: &mut Packing) -> bool {
        self.reduce();
        // Lengths that were rounded up must not reject a block that fills a notch exactly. Each
        // adds less than one unit, and the result is packed again at full precision later.
        let tolerance = if blocks.rounded { 2 * self.blocks as i64 } else { 0 };
        for axis in AXES {
            let length = |block: usize| blocks.sizes()[block][axis];
            self.separations.clear();
            self.separations.extend(self.edges[axis].iter().map(|units| {
                let [tail, head] = units.map(|unit| self.orders.owners[unit as usize]);
                let [from, to] = units.map(|unit| self.insets[unit as usize][axis].on_grid);
                Separation {
                    tail,
                    head,
                    weight: i64::from(length(tail as usize) - from[1] - to[0]),
                }
            }));
            self.starts.clear();
            self.starts.resize(self.blocks, 0);
            let (separations, sweeps) = (self.separations.iter().copied(), self.macros.len() + 1);
            if !settle(separations, sweeps, tolerance, &mut self.starts) {
                return false;
            }
            packing.chip[axis] = 0;
            for (block, &start) in self.starts.iter().enumerate() {
                packing.corners[block][axis] = start as i32;
                packing.chip[axis] = packing.chip[axis].max(start as i32 + length(block));
            }
        }
        true
    }
}

impl Representation for GroupedPair {
    const NAME: &'static str = SequencePair::NAME;
    const DESCRIPTION: &'static str = SequencePair::DESCRIPTION;
    const STARTS_FROM_PACKING: bool = true;

    fn from_rows(rows: &[Vec<usize>], blocks: &Blocks) -> Self {
        let mut pair = Self::unordered(blocks);
        let units = |&block: &usize| pair.orders.units(block).map(|unit| unit as u32);
        pair.orders.sequences = [
            rows.iter().rev().flatten().flat_map(units).collect(),
            rows.iter().flatten().flat_map(units).collect(),
        ];
        (0..pair.macros.len()).for_each(|index| pair.reorder(index));
        pair.accept();
        pair
    }

    fn from_packing(corners: &[GridPoint], blocks: &Blocks) -> Option<Self> {
        let mut pair = Self::unordered(blocks);
        // Rounding can make units that touch overlap a little.
        let margin = if blocks.rounded { 4 } else { 0 };
        let (corners, sizes): (Vec<_>, Vec<_>) = (pair.orders.owners.iter().zip(&pair.insets))
            .map(|(&block, insets)| {
                let (corner, size) = (corners[block as usize], blocks.sizes()[block as usize]);
                let [low, high] = [0, 1].map(|end| insets.map(|inset| inset.on_grid[end]));
                let inner = AXES.map(|axis| (size[axis] - low[axis] - high[axis] - margin).max(1));
                ([corner[X] + low[X], corner[Y] + low[Y]], inner)
            })
            .unzip();
        let code = SequencePair::from_packing(&corners, &Blocks::new(sizes))?.code();
        let (positive, negative) = code.split_at(corners.len());
        pair.orders.sequences = [positive.to_vec(), negative.to_vec()];
        pair.accept();
        pair.place(blocks, &mut Packing::new(blocks.len())).then_some(pair)
    }

    fn perturb(&mut self, rng: &mut Rng) -> bool {
        self.orders.perturb(rng);
        self.edges_are_current = false;
        true
    }

    fn exchange(&mut self, a: usize, b: usize) {
        self.orders.exchange(a, b);
        self.edges_are_current = false;
    }

    fn undo(&mut self) {
        self.orders.undo();
        self.edges_are_current = false;
        for index in 0..self.macros.len() {
            if self.macros[index].orientation != self.macros[index].accepted {
                self.orient(index, self.macros[index].accepted);
            }
        }
    }

    fn accept(&mut self) {
        self.orders.accept();
        self.macros.iter_mut().for_each(|own| own.accepted = own.orientation);
    }

    fn pack(&mut self, blocks: &Blocks, _: &Bound, packing: &mut Packing) -> Packed {
        for index in 0..self.macros.len() {
            let orientation = blocks.orientations[self.macros[index].block];
            if orientation != self.macros[index].orientation {
                self.orient(index, orientation);
                self.reorder(index);
            }
        }
        // Adapt the pair only if it is infeasible, so that a block that fits a notch stays there.
        while !self.place(blocks, packing) {
            if !self.orders.adapt() {
                return Packed::Infeasible;
            }
            self.edges_are_current = false;
        }
        Packed::Done
    }

    fn constraint_graph(&mut self, graph: &mut ConstraintGraph) -> bool {
        self.reduce();
        let grouped = graph.clear_grouped(self.blocks, self.macros.len());
        for axis in AXES {
            grouped[axis].extend(self.edges[axis].iter().map(|units| {
                let [tail, head] = units.map(|unit| self.orders.owners[unit as usize]);
                let [from, to] = units.map(|unit| self.insets[unit as usize][axis].shares);
                GroupedEdge { tail, head, end: 1.0 - from[1], start: to[0] }
            }));
        }
        true
    }

    fn code(&self) -> Vec<u32> {
        self.orders.sequences.concat()
    }
}
