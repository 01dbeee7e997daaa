//! The shape curves of a slicing tree: for each subtree, the sizes that it can take (Stockmeyer).
//!
//! The curves are kept from move to move, and only those between a change and the root are merged
//! again. The old ones are set aside until the move is accepted, so undo merges nothing.

use std::mem;

use super::expression::Token;
use crate::grid::ShapeList;
use crate::representation::{Blocks, Bound, GridPoint, GridSize, Packing};

/// The most shapes that each cut reserves memory for at the start. Few curves grow longer.
const MOST_RESERVED: usize = 128;

/// The shapes of a subtree, and what they were merged from.
#[derive(Debug, Clone, Default)]
struct Curve {
    shapes: ShapeList<i32>,
    operands: [u32; 2],
    cut: Option<u8>,
}

/// A curve for each node. Only those on the paths from a change to the root are merged again.
#[derive(Debug, Clone)]
pub(super) struct Curves {
    curves: Vec<Curve>,
    /// For each node in `changed`, its accepted curve; for the others, memory to merge into.
    spares: Vec<Curve>,
    changed: Vec<u32>,
    is_changed: Vec<bool>,
    /// The subtrees read so far, and whether each has a new curve.
    stack: Vec<(u32, bool)>,
    /// Each node's shape and corner, from the root down.
    chosen: Vec<(u32, GridPoint)>,
}

impl Curves {
    pub(super) fn new(tokens: &[Token], blocks: &Blocks) -> Self {
        // A merge has at most one shape fewer than its two operands together.
        let choices = (0..blocks.len()).map(|block| blocks.footprints(block).len() - 1);
        let room = (1 + choices.sum::<usize>()).min(MOST_RESERVED);
        let curve = |shapes| Curve { shapes, ..Curve::default() };
        let cuts = || (blocks.len()..tokens.len()).map(|_| ShapeList::with_capacity(room));
        let leaves = (0..blocks.len()).map(|block| ShapeList::new(blocks.footprints(block)));
        let unused = (0..blocks.len()).map(|_| ShapeList::default());
        let mut new = Self {
            curves: leaves.chain(cuts()).map(curve).collect(),
            spares: unused.chain(cuts()).map(curve).collect(),
            changed: Vec::with_capacity(blocks.len()),
            is_changed: vec![false; tokens.len()],
            stack: vec![(0, false); blocks.len()],
            chosen: vec![(0, [0; 2]); tokens.len()],
        };
        new.update(tokens);
        new.accept();
        new
    }

    /// Brings the curves up to date with `tokens`.
    pub(super) fn update(&mut self, tokens: &[Token]) {
        let mut height = 0;
        for &Token { node, cut } in tokens {
            let mut is_new = false;
            if let Some(axis) = cut {
                height -= 2;
                let (first, second) = (self.stack[height], self.stack[height + 1]);
                let (operands, curve) = ([first.0, second.0], &self.curves[node as usize]);
                is_new = first.1 | second.1 | (curve.operands != operands) | (curve.cut != cut);
                if is_new {
                    self.merge(node as usize, axis, operands);
                }
            }
            self.stack[height] = (node, is_new);
            height += 1;
        }
    }

    fn merge(&mut self, node: usize, axis: u8, operands: [u32; 2]) {
        if !mem::replace(&mut self.is_changed[node], true) {
            mem::swap(&mut self.curves[node], &mut self.spares[node]);
            self.changed.push(node as u32);
        }
        let mut shapes = mem::take(&mut self.curves[node].shapes);
        let [first, second] = operands.map(|operand| &self.curves[operand as usize].shapes);
        shapes.merge(axis.into(), first, second);
        self.curves[node] = Curve { shapes, operands, cut: Some(axis) };
    }

    /// Picks the best shape of the whole tree, and returns the chip that it gives.
    pub(super) fn choose(&mut self, root: u32, bound: &Bound) -> GridSize {
        let shapes = (0..).zip(self.curves[root as usize].shapes.iter());
        let best = shapes.min_by_key(|(_, shape)| bound.rank(shape.size));
        let (choice, shape) = best.expect("every block has a footprint");
        self.chosen[root as usize] = (choice, [0; 2]);
        shape.size
    }

    /// Traces the chosen shape down to each block's footprint and corner.
    pub(super) fn place(&mut self, tokens: &[Token], packing: &mut Packing) {
        for token in tokens.iter().rev() {
            let node = token.node as usize;
            let ((choice, corner), curve) = (self.chosen[node], &self.curves[node]);
            let parts = curve.shapes[choice as usize].parts;
            if let Some(axis) = token.cut.map(usize::from) {
                let [first, second] = curve.operands.map(|operand| operand as usize);
                let length = self.curves[first].shapes[parts[0] as usize].size[axis];
                let beyond = [0, 1].map(|it| corner[it] + if it == axis { length } else { 0 });
                self.chosen[first] = (parts[0], corner);
                self.chosen[second] = (parts[1], beyond);
            } else {
                packing.corners[node] = corner;
                packing.footprints[node] = parts[0] as u16;
            }
        }
    }

    /// The two subtrees of a cut, as of the last update.
    pub(super) fn operands(&self, node: u32) -> [u32; 2] {
        self.curves[node as usize].operands
    }

    /// The area of a middling shape of a subtree, as of the last update.
    pub(super) fn area(&self, node: u32) -> i64 {
        let shapes = &self.curves[node as usize].shapes;
        shapes[shapes.len() / 2].size.map(i64::from).iter().product()
    }

    pub(super) fn shape_count(&self, node: u32) -> usize {
        self.curves[node as usize].shapes.len()
    }

    pub(super) fn undo(&mut self) {
        for &node in &self.changed {
            mem::swap(&mut self.curves[node as usize], &mut self.spares[node as usize]);
        }
        self.accept();
    }

    pub(super) fn accept(&mut self) {
        self.changed.drain(..).for_each(|node| self.is_changed[node as usize] = false);
    }
}
