//! One pass of an O-tree's packing. It drops the blocks onto a contour, notes what each rests on,
//! and builds from those supports the O-tree along the other axis.

use super::Node;
use crate::representation::{GridSize, Packing};

/// Tree nodes are numbered from 1 in depth-first order. Number 0 is the chip's floor, which is
/// the root of the tree along the other axis.
const FLOOR: usize = 0;

/// A block on the contour. Its start is the end of the one before.
#[derive(Debug, Clone, Copy, Default)]
struct Step {
    end: i32,
    top: i32,
    next: u32,
}

/// What a node rests on, and its place in the tree of such supports.
#[derive(Debug, Clone, Copy, Default)]
struct Resting {
    support: u32,
    /// The size of its subtree, and later the place of its next child.
    count: u32,
    child_depth: u32,
}

#[derive(Debug, Clone)]
pub(super) struct Placer {
    /// By node, with the root last.
    contour: Vec<Step>,
    resting: Vec<Resting>,
    /// The parent of the next node of each depth.
    path: Vec<u32>,
}

impl Placer {
    pub(super) fn new(blocks: usize) -> Self {
        Self {
            contour: vec![Step::default(); blocks + 2],
            resting: vec![Resting::default(); blocks + 1],
            path: vec![blocks as u32 + 1; blocks + 1],
        }
    }

    /// Sets each block at the end of its parent along `AXIS`, and drops it onto the contour
    /// across that axis. Returns whether any block landed elsewhere than `packing` had it.
    pub(super) fn place<const AXIS: usize>(
        &mut self,
        tree: &[Node],
        block_at: &[u32],
        sizes: &[GridSize],
        packing: &mut Packing,
    ) -> bool {
        let (contour, path) = (&mut self.contour[..], &mut self.path[..]);
        let corners = &mut packing.corners[..];
        contour[FLOOR] = Step { end: i32::MAX, top: 0, next: FLOOR as u32 };
        contour[tree.len() + 1] = Step { end: 0, top: 0, next: FLOOR as u32 };
        let (mut moved, mut chip) = (false, [0; 2]);
        for ((number, node), resting) in (1..).zip(tree).zip(&mut self.resting[1..]) {
            let block = block_at[node.slot as usize] as usize;
            let parent = path[node.depth as usize] as usize;
            path[node.depth as usize + 1] = number;
            let Step { end: start, next: mut under, .. } = contour[parent];
            let end = start + sizes[block][AXIS];

            let mut step = contour[under as usize];
            let (mut bottom, mut support) = (step.top, under);
            while step.end < end {
                under = step.next;
                step = contour[under as usize];
                support = if step.top > bottom { under } else { support };
                bottom = bottom.max(step.top);
            }
            let top = bottom + sizes[block][1 - AXIS];
            let next = if step.end == end { step.next } else { under };
            contour[number as usize] = Step { end, top, next };
            contour[parent].next = number;

            *resting = Resting { support, count: 1, child_depth: 0 };
            moved |= corners[block][1 - AXIS] != bottom;
            corners[block][AXIS] = start;
            corners[block][1 - AXIS] = bottom;
            chip[AXIS] = end.max(chip[AXIS]);
            chip[1 - AXIS] = top.max(chip[1 - AXIS]);
        }
        packing.chip = chip;
        moved
    }

    /// Writes the O-tree in which each block of `tree`, just placed, is a child of the block it
    /// rests on. Blocks come to rest on one support in order along it, so nothing is sorted.
    pub(super) fn transpose(&mut self, tree: &[Node], transposed: &mut [Node]) {
        let resting = &mut self.resting[..];
        for number in (1..resting.len()).rev() {
            let Resting { support, count, .. } = resting[number];
            resting[support as usize].count += count;
        }
        resting[FLOOR] = Resting::default();
        for (number, node) in (1..).zip(tree) {
            let Resting { support, count, .. } = resting[number];
            let Resting { count: place, child_depth: depth, .. } = resting[support as usize];
            resting[support as usize].count += count;
            resting[number] = Resting { support, count: place + 1, child_depth: depth + 1 };
            transposed[place as usize] = Node { slot: node.slot, depth };
        }
    }
}
