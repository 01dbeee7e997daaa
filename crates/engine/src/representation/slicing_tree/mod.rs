//! The slicing tree, as Wong and Liu's normalised Polish expression.
//!
//! The chip is cut in two recursively, and the expression lists that tree in post-order
//! (`expression`). Packing merges the blocks' shape curves up the tree (`curves`), which chooses
//! every block's orientation or implementation at once. That choice looks at the outline, area or
//! perimeter, and never at the wires. The counter `root_shapes` gives the length of the root's
//! curve.

mod curves;
mod expression;

use curves::Curves;
use expression::{Expression, Token};

use crate::graph::ConstraintGraph;
use crate::random::Rng;
use crate::representation::parts::cuts;
use crate::representation::{Blocks, Bound, GridPoint, Packed, Packing, Representation};

/// How many subtrees are looked at to find one of similar area.
const PARTNERS: usize = 16;

/// A chip cut in two again and again. Packing finds the best footprints of all blocks at once,
/// from shape curves. The moves are Wong and Liu's three, grafting a subtree elsewhere, and
/// exchanging two subtrees of similar area.
#[derive(Debug, Clone)]
pub struct SlicingTree {
    expression: Expression,
    curves: Curves,
    /// The vertices at which each node starts and ends along one axis, while a graph is built.
    walls: Vec<[usize; 2]>,
}

impl SlicingTree {
    fn new(expression: Expression, blocks: &Blocks) -> Self {
        let curves = Curves::new(&expression.tokens, blocks);
        Self { walls: vec![[0; 2]; expression.tokens.len()], expression, curves }
    }

    /// Draws a few subtrees, and returns the one whose area is nearest to that of the subtree at
    /// `root`.
    fn subtree_like(&self, root: usize, rng: &mut Rng) -> usize {
        let tokens = &self.expression.tokens;
        let area = |at: usize| self.curves.area(tokens[at].node);
        let drawn = (0..PARTNERS).map(|_| rng.below_except(tokens.len(), root));
        drawn.min_by_key(|&other| area(other).abs_diff(area(root))).unwrap_or(root)
    }
}

impl Representation for SlicingTree {
    const NAME: &'static str = "slicing-tree";
    const DESCRIPTION: &'static str = "a Polish expression with shape curves (Wong and Liu)";
    const CHOOSES_FOOTPRINTS: bool = true;

    fn from_rows(rows: &[Vec<usize>], blocks: &Blocks) -> Self {
        Self::new(Expression::of_rows(rows), blocks)
    }

    fn near_packing(corners: &[GridPoint], blocks: &Blocks) -> Self {
        Self::new(Expression::of_tree(&cuts::slicing_tree(corners, blocks.sizes())), blocks)
    }

    fn perturb(&mut self, rng: &mut Rng) -> bool {
        let length = self.expression.tokens.len();
        loop {
            let at = rng.below(length - 1);
            let moved = match rng.below(4) {
                0 => {
                    self.expression.regraft(at, rng);
                    true
                }
                1 => self.expression.swap_subtrees(at, self.subtree_like(at, rng)),
                _ => self.expression.edit_at(rng.below(length), rng),
            };
            if moved {
                return true;
            }
        }
    }

    fn exchange(&mut self, a: usize, b: usize) {
        self.expression.exchange(a, b);
    }

    fn undo(&mut self) {
        self.expression.tokens.undo();
        self.curves.undo();
    }

    fn accept(&mut self) {
        self.expression.tokens.accept();
        self.curves.accept();
    }

    fn pack(&mut self, _: &Blocks, bound: &Bound, packing: &mut Packing) -> Packed {
        self.curves.update(&self.expression.tokens);
        let root = self.expression.tokens.last();
        packing.chip = root.map_or([0; 2], |root| self.curves.choose(root.node, bound));
        if bound.is_exceeded(packing.chip) {
            return Packed::OverBound;
        }
        self.curves.place(&self.expression.tokens, packing);
        Packed::Done
    }

    /// Each cut is a vertex between the blocks on its two sides.
    fn constraint_graph(&mut self, graph: &mut ConstraintGraph) -> bool {
        self.curves.update(&self.expression.tokens);
        graph.clear(self.walls.len().div_ceil(2));
        for (axis, dag) in graph.axes.iter_mut().enumerate() {
            if let Some(root) = self.expression.tokens.last() {
                self.walls[root.node as usize] = [dag.source(), dag.sink()];
            }
            for &Token { node, cut } in self.expression.tokens.iter().rev() {
                let [low, high] = self.walls[node as usize];
                if let Some(cut) = cut {
                    let wall = (usize::from(cut) == axis).then(|| dag.add_dummy());
                    let [first, second] = self.curves.operands(node);
                    self.walls[first as usize] = [low, wall.unwrap_or(high)];
                    self.walls[second as usize] = [wall.unwrap_or(low), high];
                } else {
                    dag.add_edge(low, node as usize);
                    dag.add_edge(node as usize, high);
                }
            }
        }
        graph.finish();
        true
    }

    fn counters(&mut self, report: &mut dyn FnMut(&'static str, f64)) {
        self.curves.update(&self.expression.tokens);
        if let Some(root) = self.expression.tokens.last() {
            report("root_shapes", self.curves.shape_count(root.node) as f64);
        }
    }

    /// The expression, with 0 and 1 for the cuts and the blocks from 2 on.
    fn code(&self) -> Vec<u32> {
        let symbol = |token: &Token| token.cut.map_or(token.node + 2, u32::from);
        self.expression.tokens.iter().map(symbol).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::circuit::AXES;
    use crate::representation::GridSize;

    /// The chip of a code, for blocks of these sizes.
    fn evaluate(code: &[u32], size: impl Fn(usize) -> GridSize) -> GridSize {
        let mut stack = Vec::new();
        for symbol in code.iter().map(|&symbol| symbol as usize) {
            let chip = if symbol < 2 {
                let [a, b]: [GridSize; 2] = [stack.pop().unwrap(), stack.pop().unwrap()];
                AXES.map(|it| if it == symbol { a[it] + b[it] } else { a[it].max(b[it]) })
            } else {
                size(symbol - 2)
            };
            stack.push(chip);
        }
        stack[0]
    }

    #[test]
    fn kept_curves_give_the_least_area_of_all_orientations() {
        let mut rng = Rng::new(5);
        let sizes: Vec<_> = (0..7).map(|block| [2 + block, 9 + rng.below(9) as i32]).collect();
        let footprints = sizes.iter().map(|&[short, long]| vec![[short, long], [long, short]]);
        let blocks = Blocks { footprints: footprints.collect(), ..Blocks::new(sizes.clone()) };
        let mut tree = SlicingTree::from_rows(&[vec![0, 1, 2], vec![3, 4, 5, 6]], &blocks);
        let mut packing = Packing::new(7);
        for _ in 0..400 {
            tree.perturb(&mut rng);
            tree.pack(&blocks, &Bound::NONE, &mut packing);
            let code = tree.code();
            let chip = |turns: usize| evaluate(&code, |it| blocks.footprints(it)[turns >> it & 1]);
            let least = (0..1 << 7).map(chip).map(|[width, height]| width * height).min();
            assert_eq!(Some(packing.chip[0] * packing.chip[1]), least);
            let chosen = |it| blocks.footprints(it)[usize::from(packing.footprints[it])];
            assert_eq!(evaluate(&code, chosen), packing.chip);
            if rng.coin() { tree.accept() } else { tree.undo() }
        }
    }
}
