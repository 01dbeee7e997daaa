//! The sequence pair of Murata, Fujiyoshi, Nakatake and Kajitani.

mod narrow;
pub(crate) mod reduction;
mod staircase;
#[cfg(test)]
mod tests;

use fearless_simd::dispatch;

use self::narrow::Narrow;
use self::reduction::Reduction;
use self::staircase::Staircase;
use super::{Blocks, Bound, GridPoint, Packed, Packing, Representation};
use crate::circuit::{X, Y};
use crate::graph::ConstraintGraph;
use crate::random::Rng;

const POSITIVE: usize = 0;
const NEGATIVE: usize = 1;

/// One order of the blocks, and its inverse.
#[derive(Debug, Clone)]
struct Sequence {
    blocks: Vec<u32>,
    places: Vec<u32>,
}

impl Sequence {
    fn new(order: &[usize]) -> Self {
        let mut places = vec![0; order.len()];
        for (place, &block) in order.iter().enumerate() {
            places[block] = place as u32;
        }
        Self { blocks: order.iter().map(|&block| block as u32).collect(), places }
    }

    fn swap(&mut self, first: usize, second: usize) {
        self.blocks.swap(first, second);
        self.places.swap(self.blocks[first] as usize, self.blocks[second] as usize);
    }

    /// Moves the block at `from` to `to`, sliding those between.
    fn shift(&mut self, from: usize, to: usize) {
        let block = self.blocks[from];
        if from < to {
            self.blocks.copy_within(from + 1..=to, from);
        } else {
            self.blocks.copy_within(to..from, to + 1);
        }
        self.blocks[to] = block;
        for place in from.min(to)..=from.max(to) {
            self.places[self.blocks[place] as usize] = place as u32;
        }
    }
}

/// A change to one sequence, between two places.
#[derive(Debug, Clone, Copy)]
enum Edit {
    Swap(usize, usize, usize),
    Shift(usize, usize, usize),
}

/// Two orders of the blocks: a is left of b if it comes first in both, and below b if it comes
/// first in the negative one only.
#[derive(Debug, Clone)]
pub struct SequencePair {
    sequences: [Sequence; 2],
    /// The edits that undo what was done since the last accepted state.
    log: Vec<Edit>,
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
        let sequences = [positive, negative].map(Sequence::new);
        let is_order = |sequence: &Sequence| {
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

    /// Makes `edit` and gives the edit that undoes it.
    fn apply(&mut self, edit: Edit) -> Edit {
        match edit {
            Edit::Swap(sequence, first, second) => {
                self.sequences[sequence].swap(first, second);
                edit
            }
            Edit::Shift(sequence, from, to) => {
                self.sequences[sequence].shift(from, to);
                Edit::Shift(sequence, to, from)
            }
        }
    }

    fn edit(&mut self, edit: Edit) {
        let inverse = self.apply(edit);
        self.log.push(inverse);
    }

    /// A place other than `place`. Every scale of distance is about as likely, since near places
    /// make the small changes that a cold search accepts.
    fn place_near(&self, place: usize, rng: &mut Rng) -> usize {
        let reach = 2 << rng.below(self.len().ilog2() as usize);
        let (first, end) = (place.saturating_sub(reach), (place + reach + 1).min(self.len()));
        first + rng.below_except(end - first, place - first)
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
        Some(Self::new(&reduction::order(&graph, true)?, &reduction::order(&graph, false)?))
    }

    fn perturb(&mut self, rng: &mut Rng) -> bool {
        let (sequence, from) = (rng.below(2), rng.below(self.len()));
        let to = self.place_near(from, rng);
        match rng.below(4) {
            0 => self.edit(Edit::Swap(sequence, from, to)),
            1 | 2 => self.edit(Edit::Shift(sequence, from, to)),
            _ => {
                // Next to the block at `to` in both sequences, so on one of its four sides.
                let [block, host] =
                    [from, to].map(|place| self.sequences[sequence].blocks[place] as usize);
                for sequence in [POSITIVE, NEGATIVE] {
                    let [from, at] =
                        [block, host].map(|block| self.sequences[sequence].places[block] as usize);
                    self.edit(Edit::Shift(
                        sequence,
                        from,
                        at + rng.below(2) - usize::from(from < at),
                    ));
                }
            }
        }
        true
    }

    fn exchange(&mut self, a: usize, b: usize) {
        for sequence in [POSITIVE, NEGATIVE] {
            let places = &self.sequences[sequence].places;
            self.edit(Edit::Swap(sequence, places[a] as usize, places[b] as usize));
        }
    }

    fn undo(&mut self) {
        while let Some(edit) = self.log.pop() {
            self.apply(edit);
        }
    }

    fn accept(&mut self) {
        self.log.clear();
        self.narrow.keep();
    }

    fn pack(&mut self, blocks: &Blocks, bound: &Bound, packing: &mut Packing) -> Packed {
        if let Some(level) = blocks.vectors.level() {
            let given = (blocks.sizes(), bound);
            let packed =
                dispatch!(level, simd => self.narrow.pack(simd, &self.sequences, given, packing));
            if let Some(packed) = packed {
                return packed;
            }
        }
        let [positive, negative] = &self.sequences;
        let last = positive.blocks.len().saturating_sub(1);
        self.staircases.iter_mut().for_each(Staircase::clear);
        let mut chip = [0; 2];
        for run in negative.blocks.chunks(32) {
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
