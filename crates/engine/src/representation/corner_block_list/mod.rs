//! The corner block list of Hong et al.
//!
//! It describes a mosaic, which is a division of the chip into one room for each block. The state
//! lists the order in which blocks enter at the top right corner, the side that each comes from,
//! and how many blocks it covers there. Packing is one pass with a stack for each of the two sides.
//!
//! The textbook moves change a count or a side. We add one that deletes a room and splits another.

mod moves;

use crate::circuit::{AXES, X, Y};
use crate::graph::ConstraintGraph;
use crate::random::Rng;
use crate::representation::orders::{nearest_mosaic, places};
use crate::representation::parts::sequence::{Sequence, destination};
use crate::representation::parts::slots::Slots;
use crate::representation::{Blocks, Bound, GridPoint, Packed, Packing, Representation};

/// A mosaic built block by block at its top right corner. Each block comes from the right or from
/// above, and covers some of the blocks on that side. Every list that the moves reach is valid.
#[derive(Debug, Clone)]
pub struct CornerBlockList {
    entries: Sequence<Entry>,
    slots: Slots,
    /// The blocks on the right side and on the top side, with the corner block last.
    stacks: [Vec<Exposed>; 2],
    /// The vertices of each block's left wall and floor, while a graph is built.
    walls: Vec<[usize; 2]>,
}

/// One block's entries in the paper's three lists: S (the block), L (the side) and T (the count).
#[derive(Debug, Clone, Copy)]
struct Entry {
    slot: u32,
    /// X if it comes from the right, Y if from above.
    axis: u32,
    /// How many blocks it covers: at least one, but none for the first.
    covers: u32,
}

/// A block on a side of the mosaic.
#[derive(Debug, Clone, Copy, Default)]
struct Exposed {
    block: u32,
    /// How far it reaches towards that side.
    end: i32,
    /// Where it starts along that side.
    start: i32,
}

impl CornerBlockList {
    /// `places` has the axis and the count of each block after the first.
    fn new(blocks: Vec<usize>, places: impl IntoIterator<Item = (usize, usize)>) -> Self {
        let entry =
            |(slot, (axis, covers))| Entry { slot, axis: axis as u32, covers: covers as u32 };
        let places = [(X, 0)].into_iter().chain(places);
        Self {
            entries: Sequence::new((0..blocks.len() as u32).zip(places).map(entry).collect()),
            stacks: AXES.map(|_| vec![Exposed::default(); blocks.len()]),
            walls: vec![[0; 2]; blocks.len()],
            slots: Slots::new(blocks),
        }
    }

    /// Blocks enter in the negative order. Each covers the exposed blocks that the pair puts left
    /// of it, or those below it, whichever the block before it is among.
    fn of_orders([positive, negative]: [Vec<usize>; 2]) -> Self {
        let (ranks, mut stacks) = (places(&positive), [Vec::new(), Vec::new()]);
        let enter = |pair: &[usize]| {
            let [last, rank] = [ranks[pair[0]], ranks[pair[1]]];
            stacks.iter_mut().for_each(|stack| stack.push(last));
            let relation = |other: usize| if other < rank { X } else { Y };
            let (axis, stack) = (relation(last), &mut stacks[relation(last)]);
            let covers = stack.iter().rev().take_while(|&&other| relation(other) == axis).count();
            stack.truncate(stack.len() - covers);
            (axis, covers)
        };
        let entries: Vec<_> = negative.windows(2).map(enter).collect();
        Self::new(negative, entries)
    }
}

/// Takes the blocks that an entry covers off the stack for `AXIS`, and gives its corner.
#[inline]
fn cover<const AXIS: usize>(stack: &[Exposed], height: &mut usize, covers: u32) -> GridPoint {
    let covered = &stack[*height - covers as usize..*height];
    *height -= covered.len();
    let mut corner = [0; 2];
    if let Some((first, others)) = covered.split_first() {
        corner = [first.start; 2];
        corner[AXIS] = others.iter().fold(first.end, |end, other| other.end.max(end));
    }
    corner
}

impl Representation for CornerBlockList {
    const NAME: &'static str = "corner-block-list";
    const DESCRIPTION: &'static str = "a mosaic built at its top right corner (Hong et al.)";

    fn from_rows(rows: &[Vec<usize>], _: &Blocks) -> Self {
        let mut places = Vec::new();
        for (at, row) in rows.iter().enumerate() {
            places.extend(at.checked_sub(1).map(|below| (Y, rows[below].len())));
            places.extend(row[1..].iter().map(|_| (X, 1)));
        }
        Self::new(rows.concat(), places)
    }

    fn near_packing(corners: &[GridPoint], blocks: &Blocks) -> Self {
        nearest_mosaic(corners, blocks, Self::of_orders)
    }

    fn perturb(&mut self, rng: &mut Rng) -> bool {
        let count = self.entries.len();
        if rng.coin() {
            let from = rng.below(count);
            let to = 1 + destination(from, count - 1, rng);
            self.relocate(from, to, rng.coin().into(), rng.coin());
            return true;
        }
        loop {
            let at = 1 + rng.below(count - 1);
            match rng.below(5) {
                0 | 1 if self.widen(at) => return true,
                2 | 3 if self.narrow(at, rng.coin()) => return true,
                4 => {
                    self.flip(at, rng.coin());
                    return true;
                }
                _ => {}
            }
        }
    }

    fn exchange(&mut self, a: usize, b: usize) {
        self.slots.exchange(a, b);
    }

    fn undo(&mut self) {
        self.entries.undo();
        self.slots.undo();
    }

    fn accept(&mut self) {
        self.entries.accept();
        self.slots.accept();
    }

    fn pack(&mut self, blocks: &Blocks, bound: &Bound, packing: &mut Packing) -> Packed {
        let (block_at, sizes) = (self.slots.blocks(), blocks.sizes());
        let stacks = self.stacks.each_mut().map(|stack| &mut stack[..]);
        let (mut heights, mut chip) = ([0; 2], [0; 2]);
        for entry in self.entries.iter() {
            let block = block_at[entry.slot as usize];
            let corner = if entry.axis as usize == X {
                cover::<X>(stacks[X], &mut heights[X], entry.covers)
            } else {
                cover::<Y>(stacks[Y], &mut heights[Y], entry.covers)
            };
            packing.corners[block as usize] = corner;
            for axis in AXES {
                let end = corner[axis] + sizes[block as usize][axis];
                stacks[axis][heights[axis]] = Exposed { block, end, start: corner[1 - axis] };
                heights[axis] += 1;
                chip[axis] = end.max(chip[axis]);
            }
        }
        packing.chip = chip;
        if bound.is_exceeded(chip) { Packed::OverBound } else { Packed::Done }
    }

    fn constraint_graph(&mut self, graph: &mut ConstraintGraph) -> bool {
        graph.clear(self.entries.len());
        let mut heights = [0; 2];
        for entry in self.entries.iter() {
            let (block, along) = (self.slots.blocks()[entry.slot as usize], entry.axis as usize);
            heights[along] -= entry.covers as usize;
            let covered = &self.stacks[along][heights[along]..][..entry.covers as usize];
            let mut walls = graph.axes.each_ref().map(|dag| dag.source());
            if let Some(first) = covered.first() {
                let dag = &mut graph.axes[along];
                walls = self.walls[first.block as usize];
                walls[along] = dag.add_dummy();
                covered.iter().for_each(|it| dag.add_edge(it.block as usize, walls[along]));
            }
            self.walls[block as usize] = walls;
            for axis in AXES {
                graph.axes[axis].add_edge(walls[axis], block as usize);
                self.stacks[axis][heights[axis]].block = block;
                heights[axis] += 1;
            }
        }
        graph.finish();
        true
    }

    fn code(&self) -> Vec<u32> {
        let block_at = self.slots.blocks();
        self.entries
            .iter()
            .flat_map(|it| [block_at[it.slot as usize], it.axis, it.covers])
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_wheels_pack_without_waste() {
        let sizes = [[3, 2], [2, 3], [1, 1], [2, 3], [3, 2]];
        for (places, sizes) in [
            ([(Y, 1), (X, 1), (X, 2), (Y, 2)], sizes),
            ([(X, 1), (Y, 1), (Y, 2), (X, 2)], sizes.map(|[width, height]| [height, width])),
        ] {
            let mut packing = Packing::new(5);
            let mut wheel = CornerBlockList::new((0..5).collect(), places);
            wheel.pack(&Blocks::new(sizes.to_vec()), &Bound::NONE, &mut packing);
            assert_eq!((packing.chip, packing.corners[2]), ([5, 5], [2, 2]));
        }
    }
}
