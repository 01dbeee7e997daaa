//! The B*-tree of Chang, Chang, Wu and Wu (DAC 2000).
//!
//! The state is a binary tree of blocks. A left child touches its parent's right side, and a right
//! child lies above its parent at the same x. Packing drops the blocks in preorder onto a contour,
//! in O(n), and stops once the chip is too large to be accepted. A move takes out a node with at
//! most one child and inserts it nearby, at a free place or anywhere, a third of the time each.

mod contour;
#[cfg(test)]
mod tests;

use self::contour::Contour;
use crate::circuit::{X, Y};
use crate::random::Rng;
use crate::representation::parts::logged::Logged;
use crate::representation::parts::slots::Slots;
use crate::representation::parts::supports::left_supports;
use crate::representation::{Blocks, Bound, GridPoint, Packed, Packing, Representation};

/// The left child, which abuts its parent's right side.
const BESIDE: usize = 0;
/// The right child, which lies over its parent, at the same x.
const OVER: usize = 1;
const NONE: u32 = u32::MAX;

#[derive(Debug, Clone, Copy)]
struct Node {
    parent: u32,
    children: [u32; 2],
}

/// Where a node that was taken out may go.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Place {
    /// A few steps along the tree from where it was.
    Near,
    /// Where there is no child yet.
    Free,
    Any,
}

/// A binary tree that gives each block's x; blocks drop onto a contour in preorder.
#[derive(Debug, Clone)]
pub struct BStarTree {
    /// A node for each slot, and a last one for the left wall, whose left child is the root.
    nodes: Logged<Node>,
    slots: Slots,
    contour: Contour,
    /// During packing, the right children still to be placed: their slot, x and contour segment.
    pending: Vec<(u32, i32, u32)>,
}

impl BStarTree {
    /// Builds the tree in which each block touches its *support*, the block to its left, or else
    /// the wall. `rising` lists the blocks with their supports from the bottom up.
    fn from_supports(count: usize, rising: impl Iterator<Item = (usize, Option<usize>)>) -> Self {
        let nodes = vec![Node { parent: NONE, children: [NONE; 2] }; count + 1];
        let mut tree = Self {
            nodes: Logged::new(nodes, 16),
            slots: Slots::new(0..count),
            contour: Contour::new(count),
            pending: Vec::with_capacity(count),
        };
        let mut highest = vec![None; count + 1];
        for (block, support) in rising {
            let support = support.unwrap_or(count);
            match highest[support].replace(block) {
                Some(sibling) => tree.link(sibling, OVER, block as u32),
                None => tree.link(support, BESIDE, block as u32),
            }
            tree.nodes.accept();
        }
        tree
    }

    fn wall(&self) -> usize {
        self.nodes.len() - 1
    }

    fn link(&mut self, parent: usize, side: usize, child: u32) {
        self.nodes.edit(parent).children[side] = child;
        if child != NONE {
            self.nodes.edit(child as usize).parent = parent as u32;
        }
    }

    /// Takes out `slot`, which has at most one child. That child takes its place.
    fn detach(&mut self, slot: usize) {
        let Node { parent, children } = self.nodes[slot];
        let side = usize::from(self.nodes[parent as usize].children[OVER] == slot as u32);
        self.link(parent as usize, side, children[BESIDE].min(children[OVER]));
    }

    /// A parent and a side for the detached `slot`. Places near its old one and places without a
    /// child shift the fewest blocks, so they are drawn most.
    fn draw_place(&self, slot: usize, rng: &mut Rng) -> (usize, usize) {
        let (wall, place) = (self.wall(), [Place::Near, Place::Free, Place::Any][rng.below(3)]);
        loop {
            let parent = match place {
                Place::Near => self.wander(self.nodes[slot].parent as usize, rng.below(4), rng),
                Place::Free | Place::Any => rng.below_except(wall + 1, slot),
            };
            let side = if parent == wall { BESIDE } else { rng.below(2) };
            if place != Place::Free || self.nodes[parent].children[side] == NONE {
                return (parent, side);
            }
        }
    }

    /// Where a random walk of at most `steps` edges from `start` ends.
    fn wander(&self, start: usize, steps: usize, rng: &mut Rng) -> usize {
        (0..steps).fold(start, |at, _| {
            let Node { parent, children: [beside, over] } = self.nodes[at];
            let next = [parent, beside, over][rng.below(3)];
            if next == NONE { at } else { next as usize }
        })
    }

    /// Puts `slot` between `parent` and its child on `side`, which goes to `child_side` of `slot`.
    fn attach(&mut self, slot: usize, parent: usize, side: usize, child_side: usize) {
        self.link(slot, child_side, self.nodes[parent].children[side]);
        self.link(slot, child_side ^ 1, NONE);
        self.link(parent, side, slot as u32);
    }
}

impl Representation for BStarTree {
    const NAME: &'static str = "b-star-tree";
    const DESCRIPTION: &'static str = "binary tree packed on a contour (Chang et al.)";
    const STARTS_FROM_PACKING: bool = true;

    fn from_rows(rows: &[Vec<usize>], blocks: &Blocks) -> Self {
        let supported = rows.iter().flat_map(|row| {
            (0..row.len()).map(|place| (row[place], place.checked_sub(1).map(|left| row[left])))
        });
        Self::from_supports(blocks.len(), supported)
    }

    fn from_packing(corners: &[GridPoint], blocks: &Blocks) -> Option<Self> {
        let supports = left_supports(corners, blocks.sizes());
        let mut rising: Vec<_> = supports.into_iter().enumerate().collect();
        rising.sort_by_key(|&(block, _)| corners[block][Y]);
        Some(Self::from_supports(blocks.len(), rising.into_iter()))
    }

    /// Moves a node to another place. One with two children stays: taking it out would shift a
    /// whole path of blocks, and an exchange reaches its block anyway.
    fn perturb(&mut self, rng: &mut Rng) -> bool {
        let count = self.wall();
        if count < 2 {
            return false;
        }
        let mut slot = rng.below(count);
        while !self.nodes[slot].children.contains(&NONE) {
            slot = rng.below(count);
        }
        self.detach(slot);
        let (parent, side) = self.draw_place(slot, rng);
        self.attach(slot, parent, side, rng.below(2));
        true
    }

    #[inline]
    fn exchange(&mut self, a: usize, b: usize) {
        self.slots.exchange(a, b);
    }

    #[inline]
    fn undo(&mut self) {
        self.nodes.undo();
        self.slots.undo();
    }

    #[inline]
    fn accept(&mut self) {
        self.nodes.accept();
        self.slots.accept();
    }

    fn pack(&mut self, blocks: &Blocks, bound: &Bound, packing: &mut Packing) -> Packed {
        let (block_in, sizes, corners) =
            (self.slots.blocks(), blocks.sizes(), &mut packing.corners);
        let mut chip = [0; 2];
        self.contour.clear();
        self.pending.clear();
        self.pending.push((self.nodes[self.wall()].children[BESIDE], 0, Contour::FIRST as u32));
        while let Some((mut slot, mut x, mut segment)) = self.pending.pop() {
            while slot != NONE {
                let (node, block) = (slot as usize, block_in[slot as usize] as usize);
                let ([width, height], children) = (sizes[block], self.nodes[node].children);
                let y = self.contour.drop(node, segment as usize, x + width, height);
                corners[block] = [x, y];
                chip[Y] = chip[Y].max(y + height);
                if children[OVER] != NONE {
                    self.pending.push((children[OVER], x, segment));
                }
                (slot, x, segment) = (children[BESIDE], x + width, Contour::after(node) as u32);
            }
            chip[X] = chip[X].max(x);
            if bound.is_exceeded(chip) {
                return Packed::OverBound;
            }
        }
        packing.chip = chip;
        Packed::Done
    }

    /// The tree in preorder: each node's block, and `u32::MAX` for each missing child.
    fn code(&self) -> Vec<u32> {
        let (mut code, mut open) = (Vec::new(), vec![self.nodes[self.wall()].children[BESIDE]]);
        while let Some(slot) = open.pop() {
            code.push(self.slots.blocks().get(slot as usize).copied().unwrap_or(NONE));
            if slot != NONE {
                open.extend(self.nodes[slot as usize].children.iter().rev());
            }
        }
        code
    }
}
