//! The sequence pair of Murata, Fujiyoshi, Nakatake and Kajitani (IEEE TCAD, 1996).
//!
//! The state is two orders of the blocks, called positive and negative. Block a is left of b if it
//! comes first in both, and below b if it comes first only in the negative one. A move swaps two
//! blocks in one order, shifts a block in one order, or puts a block next to another in both.
//!
//! There are two packers with the same result: `narrow` uses vector instructions and is faster for
//! up to some hundreds of blocks, and `staircase` takes nearly linear time for the rest.

mod from_graph;
mod narrow;
pub(crate) mod order;
pub(crate) mod reduction;
mod staircase;
#[cfg(test)]
mod tests;

use fearless_simd::dispatch;

use self::from_graph::sequence_of;
use self::narrow::Narrow;
use self::order::{Edit, Order, place_near};
use self::reduction::Reduction;
use self::staircase::Staircase;
use super::{Blocks, Bound, GridPoint, Packed, Packing, Representation};
use crate::circuit::{X, Y};
use crate::graph::ConstraintGraph;
use crate::random::Rng;

const POSITIVE: usize = 0;
const NEGATIVE: usize = 1;
/// The staircase packer checks the bound after every so many blocks.
const BLOCKS_PER_LOOK: usize = 32;

/// Two orders of the blocks: a is left of b if it comes first in both, and below b if it comes
/// first in the negative one only.
#[derive(Debug, Clone)]
pub struct SequencePair {
    sequences: [Order; 2],
    /// The edits that undo what was done since the last accepted state, by sequence.
    log: Vec<(usize, Edit)>,
    staircases: [Staircase; 2],
    narrow: Narrow,
    reduction: Reduction,
}

impl SequencePair {
    /// The pair of these two orders of `0..n`.
    ///
    /// # Panics
    /// If they are not two orders of `0..n`.
    pub fn new(positive: &[usize], negative: &[usize]) -> Self {
        let sequences = [positive, negative].map(Order::new);
        let is_order = |sequence: &Order| {
            sequence.blocks.len() == positive.len()
                && (0..)
                    .zip(&sequence.blocks)
                    .all(|(place, &block)| sequence.places[block as usize] == place)
        };
        assert!(sequences.iter().all(is_order), "a sequence pair needs two orders of 0..n");
        let staircases = [Staircase::new(positive.len()), Staircase::new(positive.len())];
        Self {
            sequences,
            log: Vec::with_capacity(4),
            staircases,
            narrow: Narrow::new(positive.len()),
            reduction: Reduction::default(),
        }
    }

    fn len(&self) -> usize {
        self.sequences[POSITIVE].blocks.len()
    }

    fn edit(&mut self, sequence: usize, edit: Edit) {
        let inverse = self.sequences[sequence].apply(edit);
        self.log.push((sequence, inverse));
    }

    /// Puts `block` next to `host` in both sequences, so on one of its four sides.
    fn jump(&mut self, block: usize, host: usize, rng: &mut Rng) {
        for sequence in [POSITIVE, NEGATIVE] {
            let places = &self.sequences[sequence].places;
            let (from, at) = (places[block] as usize, places[host] as usize);
            let to = at + rng.below(2) - usize::from(from < at);
            self.edit(sequence, Edit::Shift { from, to });
        }
    }
}

impl Representation for SequencePair {
    const NAME: &'static str = "sequence-pair";
    const DESCRIPTION: &'static str = "two orders of the blocks (Murata et al.)";
    const STARTS_FROM_PACKING: bool = true;

    fn from_rows(rows: &[Vec<usize>], _: &Blocks) -> Self {
        Self::new(&rows.iter().rev().flatten().copied().collect::<Vec<_>>(), &rows.concat())
    }

    fn from_packing(corners: &[GridPoint], blocks: &Blocks) -> Option<Self> {
        let mut graph = ConstraintGraph::default();
        graph.rebuild_from_packing(corners, blocks.sizes());
        Some(Self::new(&sequence_of(&graph, POSITIVE)?, &sequence_of(&graph, NEGATIVE)?))
    }

    fn perturb(&mut self, rng: &mut Rng) -> bool {
        let (sequence, from) = (rng.below(2), rng.below(self.len()));
        let to = place_near(from, self.len(), rng);
        match rng.below(4) {
            0 => self.edit(sequence, Edit::Swap(from, to)),
            1 | 2 => self.edit(sequence, Edit::Shift { from, to }),
            _ => {
                let blocks = &self.sequences[sequence].blocks;
                self.jump(blocks[from] as usize, blocks[to] as usize, rng);
            }
        }
        true
    }

    fn exchange(&mut self, a: usize, b: usize) {
        for sequence in [POSITIVE, NEGATIVE] {
            let places = &self.sequences[sequence].places;
            self.edit(sequence, Edit::Swap(places[a] as usize, places[b] as usize));
        }
    }

    fn undo(&mut self) {
        while let Some((sequence, edit)) = self.log.pop() {
            self.sequences[sequence].apply(edit);
        }
    }

    fn accept(&mut self) {
        self.log.clear();
        self.narrow.keep();
    }

    fn pack(&mut self, blocks: &Blocks, bound: &Bound, packing: &mut Packing) -> Packed {
        if let Some(level) = blocks.vectors.level() {
            let sizes = blocks.sizes();
            let packed = dispatch!(level, simd => self.narrow.pack(simd, &self.sequences, sizes, bound, packing));
            if let Some(packed) = packed {
                return packed;
            }
        }
        let [positive, negative] = &self.sequences;
        let last = positive.blocks.len().saturating_sub(1);
        self.staircases.iter_mut().for_each(Staircase::clear);
        let mut chip = [0; 2];
        for run in negative.blocks.chunks(BLOCKS_PER_LOOK) {
            for &block in run {
                let (size, place) =
                    (blocks.sizes()[block as usize], positive.places[block as usize] as usize);
                let corner = [
                    self.staircases[X].add(place, size[X]),
                    self.staircases[Y].add(last - place, size[Y]),
                ];
                packing.corners[block as usize] = corner;
                chip = [X, Y].map(|axis| chip[axis].max(corner[axis] + size[axis]));
            }
            if bound.is_exceeded(chip) {
                return Packed::OverBound;
            }
        }
        packing.chip = chip;
        Packed::Done
    }

    fn constraint_graph(&mut self, graph: &mut ConstraintGraph) -> bool {
        let [positive, negative] = &self.sequences;
        graph.clear(positive.blocks.len());
        let ranks = negative.blocks.iter().map(|&block| positive.places[block as usize]);
        self.reduction.for_each_edge(ranks, |axis, tail, head| {
            graph.axes[axis]
                .add_edge(negative.blocks[tail] as usize, negative.blocks[head] as usize);
        });
        graph.finish();
        true
    }

    fn code(&self) -> Vec<u32> {
        self.sequences.iter().flat_map(|sequence| sequence.blocks.iter().copied()).collect()
    }
}
