//! The transitive closure graph (TCG) of Lin and Chang (DAC 2001).
//!
//! Every two blocks have an edge in exactly one of two transitive graphs, one horizontal and one
//! vertical. A *reduction edge* is one that no longer path implies. A move reverses such an edge or
//! takes it to the other graph, and then repairs the closure. Packing takes the longest paths over
//! the reduction edges. TCG has the same states as the sequence pair, but its moves cost more.

mod closure;

use closure::{Closure, Set};

use crate::circuit::{AXES, X};
use crate::graph::ConstraintGraph;
use crate::grid::bits::members;
use crate::random::Rng;
use crate::representation::orders;
use crate::representation::parts::slots::Slots;
use crate::representation::{Blocks, Bound, GridPoint, Packed, Packing, Representation};

/// A horizontal and a vertical transitive closure graph, which between them relate every two
/// blocks once. A move reverses a reduction edge, or moves it to the other graph.
#[derive(Debug, Clone)]
pub struct Tcg {
    closure: Closure,
    /// The block at each vertex.
    slots: Slots,
    /// Where each vertex's block ends, along the axis being packed.
    ends: Vec<i32>,
}

impl Tcg {
    /// The graphs with the relations of this sequence pair.
    fn of_orders([positive, negative]: [Vec<usize>; 2]) -> Self {
        let places = orders::places(&positive);
        let ranks: Vec<usize> = negative.iter().map(|&block| places[block]).collect();
        let ends = vec![0; ranks.len()];
        Self { closure: Closure::of_ranks(&ranks), slots: Slots::new(negative), ends }
    }
}

impl Representation for Tcg {
    const NAME: &'static str = "tcg";
    const DESCRIPTION: &'static str = "two transitive closure graphs (Lin and Chang)";
    // The graphs take 6 n^2 bits.
    const MAX_BLOCKS: usize = 5000;
    const STARTS_FROM_PACKING: bool = true;

    fn from_rows(rows: &[Vec<usize>], _: &Blocks) -> Self {
        Self::of_orders([rows.iter().rev().flatten().copied().collect(), rows.concat()])
    }

    fn from_packing(corners: &[GridPoint], blocks: &Blocks) -> Option<Self> {
        Some(Self::of_orders(orders::of(corners, blocks)))
    }

    fn perturb(&mut self, rng: &mut Rng) -> bool {
        let (axis, tail, head) = loop {
            let (axis, head) = (rng.below(2), rng.below(self.ends.len()));
            let tails = self.closure.set(Set::Nearest, axis, head);
            if let Some(tail) = members(tails).nth(rng.below(members(tails).count())) {
                break (axis, tail, head);
            }
        };
        match rng.below(3) {
            0 => self.closure.relate(axis, head, tail),
            1 => self.closure.relate(1 - axis, head, tail),
            _ => self.closure.relate(1 - axis, tail, head),
        }
        true
    }

    fn exchange(&mut self, a: usize, b: usize) {
        self.slots.exchange(a, b);
    }

    fn undo(&mut self) {
        self.closure.undo();
        self.slots.undo();
    }

    fn accept(&mut self) {
        self.closure.accept();
        self.slots.accept();
    }

    /// Longest paths, which use reduction edges only.
    fn pack(&mut self, blocks: &Blocks, bound: &Bound, packing: &mut Packing) -> Packed {
        let (ends, block_at) = (&mut self.ends[..], self.slots.blocks());
        let (sizes, corners) = (blocks.sizes(), &mut packing.corners[..]);
        packing.chip = [0; 2];
        for axis in AXES {
            let mut length = 0;
            for vertex in self.closure.order().iter().map(|&vertex| vertex as usize) {
                let tails = members(self.closure.set(Set::Nearest, axis, vertex));
                let start = tails.fold(0, |start, tail| ends[tail].max(start));
                let block = block_at[vertex] as usize;
                corners[block][axis] = start;
                ends[vertex] = start + sizes[block][axis];
                length = length.max(ends[vertex]);
            }
            packing.chip[axis] = length;
            if bound.is_exceeded(packing.chip) {
                return Packed::OverBound;
            }
        }
        Packed::Done
    }

    fn constraint_graph(&mut self, graph: &mut ConstraintGraph) -> bool {
        let block_at = self.slots.blocks();
        graph.clear(block_at.len());
        for axis in AXES {
            for (head, &block) in block_at.iter().enumerate() {
                for tail in members(self.closure.set(Set::Nearest, axis, head)) {
                    graph.axes[axis].add_edge(block_at[tail] as usize, block as usize);
                }
            }
        }
        graph.finish();
        true
    }

    /// The blocks in topological order, each with the number of blocks left of it: those numbers
    /// fix the horizontal graph, as an inversion table fixes a permutation.
    fn code(&self) -> Vec<u32> {
        let describe = |&vertex: &u32| {
            let left = members(self.closure.set(Set::Before, X, vertex as usize)).count();
            [self.slots.blocks()[vertex as usize], left as u32]
        };
        self.closure.order().iter().flat_map(describe).collect()
    }
}
