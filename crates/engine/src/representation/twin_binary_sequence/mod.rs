//! The twin binary sequence of Young, Chu and Shen (IEEE TCAD, 2003), without empty rooms.
//!
//! It describes a mosaic, which is a division of the chip into one room for each block. The rooms
//! from top left to bottom right are the in-order of two binary trees. The extent of a room's
//! subtree in each tree names its four walls, so packing is one pass along each axis.
//!
//! The textbook move rotates a tree edge. We add one that deletes a room and splits another.

mod trees;

use trees::{Room, Trees};

use crate::circuit::{AXES, X, Y};
use crate::graph::ConstraintGraph;
use crate::random::Rng;
use crate::representation::orders::{nearest_mosaic, places};
use crate::representation::parts::sequence::destination;
use crate::representation::parts::slots::Slots;
use crate::representation::{Blocks, Bound, GridPoint, Packed, Packing, Representation};

/// A mosaic as two binary trees with the same in-order. The trees are kept rather than the bits
/// that spell them, so packing need not build them. A move rotates a tree edge, or deletes a room
/// and cuts another in two.
#[derive(Debug, Clone)]
pub struct TwinBinarySequence {
    trees: Trees,
    slots: Slots,
    /// Each wall's coordinate, by axis.
    walls: [Vec<i32>; 2],
}

impl Room {
    /// The walls at which it starts and ends along `axis`.
    #[inline]
    fn walls(&self, axis: usize) -> [usize; 2] {
        [self.spans[0][axis], self.spans[1][1 - axis]].map(|wall| wall as usize)
    }
}

impl TwinBinarySequence {
    fn new(blocks: Vec<usize>, spans: Vec<[[usize; 2]; 2]>) -> Self {
        let room = |(slot, spans): (u32, [[usize; 2]; 2])| Room {
            slot,
            spans: spans.map(|span| span.map(|wall| wall as u32)),
        };
        Self {
            walls: AXES.map(|_| vec![0; blocks.len() + 1]),
            trees: Trees::new((0..).zip(spans).map(room).collect()),
            slots: Slots::new(blocks),
        }
    }

    /// The rooms stand in the positive order. Inserting them into a search tree in the negative
    /// order gives one tree, and inserting them in its reverse gives the twin.
    fn of_orders([positive, negative]: [Vec<usize>; 2]) -> Self {
        let (ranks, count) = (places(&negative), positive.len());
        let mut spans = vec![[[0, count]; 2]; count];
        for tree in [0, 1] {
            // A subtree reaches to the nearest room on each side that was inserted before its root.
            let is_later =
                |a: usize, b: usize| (ranks[positive[a]] > ranks[positive[b]]) == (tree == 0);
            let mut open: Vec<usize> = Vec::new();
            for room in 0..count {
                while let Some(closed) = open.pop_if(|&mut other| is_later(other, room)) {
                    spans[closed][tree][1] = room;
                }
                spans[room][tree][0] = open.last().map_or(0, |before| before + 1);
                open.push(room);
            }
        }
        Self::new(positive, spans)
    }
}

impl Representation for TwinBinarySequence {
    const NAME: &'static str = "twin-binary-sequence";
    const DESCRIPTION: &'static str = "a mosaic as twin binary trees (Young et al.)";

    fn from_rows(rows: &[Vec<usize>], blocks: &Blocks) -> Self {
        let mut spans = Vec::new();
        for row in rows.iter().rev() {
            let (ceiling, floor) = (spans.len(), spans.len() + row.len());
            spans.extend((ceiling..floor).map(|at| {
                let left = if at == ceiling { 0 } else { at };
                let right = if at + 1 == floor { blocks.len() } else { at + 1 };
                [[left, floor], [ceiling, right]]
            }));
        }
        Self::new(rows.iter().rev().flatten().copied().collect(), spans)
    }

    fn near_packing(corners: &[GridPoint], blocks: &Blocks) -> Self {
        nearest_mosaic(corners, blocks, Self::of_orders)
    }

    fn perturb(&mut self, rng: &mut Rng) -> bool {
        let count = self.trees.rooms.len();
        if rng.coin() {
            let from = rng.below(count);
            self.trees.relocate(
                from,
                destination(from, count - 1, rng),
                rng.below(2),
                rng.below(2),
            );
        } else {
            while !self.trees.rotate(rng.below(2), rng.below(count)) {}
        }
        true
    }

    fn exchange(&mut self, a: usize, b: usize) {
        self.slots.exchange(a, b);
    }

    fn undo(&mut self) {
        self.trees.rooms.undo();
        self.slots.undo();
    }

    fn accept(&mut self) {
        self.trees.rooms.accept();
        self.slots.accept();
    }

    fn pack(&mut self, blocks: &Blocks, bound: &Bound, packing: &mut Packing) -> Packed {
        let (rooms, block_at, sizes) = (&*self.trees.rooms, self.slots.blocks(), blocks.sizes());
        let mut walls = self.walls.each_mut().map(|walls| &mut walls[..]);
        walls.iter_mut().for_each(|walls| walls.fill(0));
        // The order of the rooms is topological left to right, and its reverse bottom to top.
        for (rightward, upward) in rooms.iter().zip(rooms.iter().rev()) {
            for (axis, room) in [(X, rightward), (Y, upward)] {
                let (block, [low, high]) =
                    (block_at[room.slot as usize] as usize, room.walls(axis));
                let start = walls[axis][low];
                packing.corners[block][axis] = start;
                walls[axis][high] = walls[axis][high].max(start + sizes[block][axis]);
            }
        }
        packing.chip = [walls[X][rooms.len()], walls[Y][0]];
        if bound.is_exceeded(packing.chip) { Packed::OverBound } else { Packed::Done }
    }

    fn constraint_graph(&mut self, graph: &mut ConstraintGraph) -> bool {
        let count = self.trees.rooms.len();
        graph.clear(count);
        for (axis, dag) in graph.axes.iter_mut().enumerate() {
            let vertices = &mut self.walls[axis];
            let sides = if axis == X { [0, count] } else { [count, 0] };
            vertices[sides[0]] = dag.source() as i32;
            vertices[sides[1]] = dag.sink() as i32;
            // Wall k is vertical if room k - 1 has a right child in tree 0, else horizontal.
            for wall in (1..count).filter(|wall| self.trees.has_right_child(axis, wall - 1)) {
                vertices[wall] = dag.add_dummy() as i32;
            }
            for room in self.trees.rooms.iter() {
                let block = self.slots.blocks()[room.slot as usize] as usize;
                let [low, high] = room.walls(axis).map(|wall| vertices[wall] as usize);
                dag.add_edge(low, block);
                dag.add_edge(block, high);
            }
        }
        graph.finish();
        true
    }

    /// The sequence proper. For each room: its block; whether a horizontal wall follows it; and
    /// whether it is a right child in each tree.
    fn code(&self) -> Vec<u32> {
        let describe = |(at, room): (usize, &Room)| {
            let right = |tree| self.trees.parent(tree, at).is_some_and(|parent| parent < at).into();
            let horizontal = self.trees.has_right_child(1, at).into();
            [self.slots.blocks()[room.slot as usize], horizontal, right(0), right(1)]
        };
        self.trees.rooms.iter().enumerate().flat_map(describe).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wheel_has_its_known_bits_and_packs_without_waste() {
        let walls = [[0, 1, 3, 0], [1, 5, 2, 0], [1, 4, 3, 2], [0, 4, 5, 3], [4, 5, 5, 2]];
        let spans = walls.map(|[left, right, floor, ceiling]| [[left, floor], [ceiling, right]]);
        let mut wheel = TwinBinarySequence::new((0..5).collect(), spans.to_vec());
        let bits = |first| wheel.code().into_iter().skip(first).step_by(4).collect::<Vec<_>>();
        assert_eq!([1, 2, 3].map(bits), [[0, 1, 1, 0, 0], [0, 0, 1, 0, 1], [0, 0, 0, 1, 1]]);

        let blocks = Blocks::new(vec![[2, 3], [3, 2], [1, 1], [3, 2], [2, 3]]);
        let mut packing = Packing::new(5);
        wheel.pack(&blocks, &Bound::NONE, &mut packing);
        assert_eq!(packing.corners, [[0, 2], [2, 3], [2, 2], [0, 0], [3, 0]]);
        assert_eq!(packing.chip, [5, 5]);
    }
}
