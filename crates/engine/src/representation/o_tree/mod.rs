//! The O-tree of Guo, Cheng and Yoshimura.
//!
//! The state lists the blocks of an ordered tree in depth-first order, with their depths. A block
//! starts where its parent ends, and drops onto a contour. The blocks that they rest on give a tree
//! along the other axis, which is packed in turn, until no block moves. The result is compact to
//! the left and the bottom. The counter `compaction_passes` gives the number of passes, each of
//! which costs about one packing of a B*-tree.

mod placer;

use placer::Placer;

use crate::circuit::{X, Y};
use crate::random::Rng;
use crate::representation::parts::sequence::{Sequence, destination};
use crate::representation::parts::slots::Slots;
use crate::representation::parts::supports::left_supports;
use crate::representation::{Blocks, Bound, GridPoint, Packed, Packing, Representation};

/// An ordered tree in which a block starts where its parent ends, and lies above the blocks that
/// precede it. Packing turns it into the vertical tree of its floorplan and back, until no block
/// can move left or down. A move takes a block out of the tree and puts it back elsewhere.
#[derive(Debug, Clone)]
pub struct OTree {
    /// The tree in depth-first order.
    tree: Sequence<Node>,
    /// The axis along which children follow their parents. The state keeps whichever tree the
    /// compaction ends with, because moves on only one kind of tree stretch the chip into a strip.
    axis: usize,
    accepted_axis: usize,
    slots: Slots,
    placer: Placer,
    /// Room for the next tree of the compaction.
    spare: Vec<Node>,
    /// How many times the last packing placed the blocks.
    passes: u32,
}

/// A node of the tree. The depths replace the paper's bit string of descents and ascents.
#[derive(Debug, Clone, Copy)]
struct Node {
    slot: u32,
    /// 0 at the chip's side.
    depth: u32,
}

impl OTree {
    fn new(blocks: Vec<usize>, depths: impl IntoIterator<Item = usize>) -> Self {
        let node = |(slot, depth)| Node { slot, depth: depth as u32 };
        let tree: Vec<_> = (0..).zip(depths).map(node).collect();
        Self {
            placer: Placer::new(tree.len()),
            spare: tree.clone(),
            axis: X,
            accepted_axis: X,
            tree: Sequence::new(tree),
            slots: Slots::new(blocks),
            passes: 0,
        }
    }

    /// Returns whether any block landed elsewhere than `packing` had it.
    fn place(&mut self, blocks: &Blocks, packing: &mut Packing) -> bool {
        let place = if self.axis == X { Placer::place::<X> } else { Placer::place::<Y> };
        place(&mut self.placer, &self.tree, self.slots.blocks(), blocks.sizes(), packing)
    }

    /// Changes the depth of the nodes from `start` on, for as long as they are at least `least`.
    fn shift_run(&mut self, start: usize, least: u32, by: i32) {
        for at in start..self.tree.len() {
            let depth = self.tree[at].depth;
            if depth < least {
                break;
            }
            self.tree.edit(at).depth = depth.wrapping_add_signed(by);
        }
    }
}

impl Representation for OTree {
    const NAME: &'static str = "o-tree";
    const DESCRIPTION: &'static str = "an ordered tree, compacted left and down (Guo et al.)";
    const STARTS_FROM_PACKING: bool = true;

    fn from_rows(rows: &[Vec<usize>], _: &Blocks) -> Self {
        Self::new(rows.concat(), rows.iter().flat_map(|row| 0..row.len()))
    }

    fn from_packing(corners: &[GridPoint], blocks: &Blocks) -> Option<Self> {
        let (supports, wall) = (left_supports(corners, blocks.sizes()), blocks.len());
        // Children are listed from the top down, so that the lowest leaves the stack first.
        let mut falling: Vec<usize> = (0..blocks.len()).collect();
        falling.sort_by_key(|&block| -corners[block][Y]);
        let mut children = vec![Vec::new(); wall + 1];
        falling.into_iter().for_each(|block| children[supports[block].unwrap_or(wall)].push(block));
        let (mut order, mut depths) = (Vec::new(), Vec::new());
        let mut open: Vec<_> = children[wall].iter().map(|&block| (block, 0)).collect();
        while let Some((block, depth)) = open.pop() {
            order.push(block);
            depths.push(depth);
            open.extend(children[block].iter().map(|&child| (child, depth + 1)));
        }
        Some(Self::new(order, depths))
    }

    fn perturb(&mut self, rng: &mut Rng) -> bool {
        let count = self.tree.len();
        let from = rng.below(count);
        // Its children pass to its parent.
        self.shift_run(from + 1, self.tree[from].depth + 1, -1);
        let to = destination(from, count, rng);
        self.tree.move_item(from, to);

        let deepest = to.checked_sub(1).map_or(0, |before| self.tree[before].depth + 1);
        let next = self.tree.get(to + 1).map_or(0, |next| next.depth);
        let depth = next + rng.below((deepest - next) as usize + 1) as u32;
        self.tree.edit(to).depth = depth;
        // Usually it becomes the parent of the next sibling, which pushes the rest of that row
        // along.
        if depth == next && to + 1 < count && rng.below(4) > 0 {
            self.tree.edit(to + 1).depth += 1;
            self.shift_run(to + 2, depth + 1, 1);
        }
        true
    }

    fn exchange(&mut self, a: usize, b: usize) {
        self.slots.exchange(a, b);
    }

    fn undo(&mut self) {
        self.tree.undo();
        self.axis = self.accepted_axis;
        self.slots.undo();
    }

    fn accept(&mut self) {
        self.tree.accept();
        self.accepted_axis = self.axis;
        self.slots.accept();
    }

    /// The chip may shrink until the last pass, so no bound can stop it sooner.
    fn pack(&mut self, blocks: &Blocks, _: &Bound, packing: &mut Packing) -> Packed {
        self.place(blocks, packing);
        self.passes = 1;
        // No pass moves a block up or right, so this ends.
        loop {
            self.placer.transpose(&self.tree, &mut self.spare);
            self.tree.replace(&mut self.spare);
            self.axis = 1 - self.axis;
            self.passes += 1;
            if !self.place(blocks, packing) {
                return Packed::Done;
            }
        }
    }

    fn counters(&mut self, report: &mut dyn FnMut(&'static str, f64)) {
        report("compaction_passes", f64::from(self.passes));
    }

    fn code(&self) -> Vec<u32> {
        let block_at = self.slots.blocks();
        let describe = |node: &Node| [block_at[node.slot as usize], node.depth, self.axis as u32];
        self.tree.iter().flat_map(describe).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::circuit::AXES;

    #[test]
    fn compaction_rewrites_the_tree_and_undo_restores_it() {
        // Block 2 is a child of block 0, but lands on block 1 with nothing to its left.
        let blocks = Blocks::new(vec![[2, 1], [3, 2], [1, 1]]);
        let mut tree = OTree::new(vec![0, 1, 2], [0, 1, 1]);
        let (before, mut packing) = (tree.code(), Packing::new(3));
        tree.pack(&blocks, &Bound::NONE, &mut packing);
        assert_eq!(packing.corners, [[0, 0], [2, 0], [0, 1]]);
        assert_eq!(packing.chip, [5, 2]);
        assert_ne!(tree.code(), before);
        tree.undo();
        assert_eq!(tree.code(), before);
    }

    #[test]
    fn no_block_of_a_packing_can_move_left_or_down() {
        let mut rng = Rng::new(3);
        let sizes: Vec<_> = (0..25).map(|_| AXES.map(|_| 1 + rng.below(6) as i32)).collect();
        let blocks = Blocks::new(sizes.clone());
        let mut tree = OTree::from_rows(&[(0..25).collect()], &blocks);
        let mut packing = Packing::new(25);
        for _ in 0..500 {
            tree.perturb(&mut rng);
            tree.pack(&blocks, &Bound::NONE, &mut packing);
            tree.accept();
            let start = |block: usize, axis: usize| packing.corners[block][axis];
            let end = |block: usize, axis: usize| start(block, axis) + sizes[block][axis];
            for (block, axis) in (0..25).flat_map(|block| AXES.map(|axis| (block, axis))) {
                let stops = |other| {
                    end(other, axis) == start(block, axis)
                        && start(other, 1 - axis) < end(block, 1 - axis)
                        && start(block, 1 - axis) < end(other, 1 - axis)
                };
                assert!(start(block, axis) == 0 || (0..25).any(stops));
            }
        }
    }
}
