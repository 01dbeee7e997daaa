//! The slicing floorplan nearest to a placement.
//!
//! The blocks are cut in two again and again. Where no straight cut passes between them, the two
//! parts must be pulled apart, and the cut is taken that adds the least area for what it divides.

use crate::circuit::{AXES, Y};
use crate::representation::{GridPoint, GridSize};

/// More blocks than this are cut near their middle, which bounds the depth and so the time.
const MOST_CUT_ANYWHERE: usize = 500;

/// An item of a slicing tree in post-order.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Item {
    Block(usize),
    /// The second of the last two subtrees follows the first along this axis.
    Cut(usize),
}

/// A block with its low and its high side on each axis.
type Placed = (usize, [[f64; 2]; 2]);

pub(crate) fn slicing_tree(corners: &[GridPoint], sizes: &[GridSize]) -> Vec<Item> {
    let sides = |(corner, size): (&GridPoint, &GridSize)| {
        AXES.map(|axis| [corner[axis], corner[axis] + size[axis]].map(f64::from))
    };
    let mut blocks: Vec<Placed> = corners.iter().zip(sizes).map(sides).enumerate().collect();
    let mut items = Vec::new();
    divide(&mut blocks, &mut items);
    items
}

/// The positive and the negative order of the sequence pair that packs as `tree` does.
pub(crate) fn orders(tree: &[Item]) -> [Vec<usize>; 2] {
    let (mut positive, mut negative, mut starts) = (Vec::new(), Vec::new(), Vec::new());
    for &item in tree {
        match item {
            Item::Block(block) => {
                starts.push(positive.len());
                positive.push(block);
                negative.push(block);
            }
            Item::Cut(axis) => {
                if let (Some(second), Some(&first), Y) = (starts.pop(), starts.last(), axis) {
                    positive[first..].rotate_left(second - first);
                }
            }
        }
    }
    [positive, negative]
}

fn divide(blocks: &mut [Placed], items: &mut Vec<Item>) {
    if blocks.len() <= 1 {
        return items.extend(blocks.iter().map(|&(block, _)| Item::Block(block)));
    }
    let cuts = AXES.map(|axis| best_cut(blocks, axis));
    let axis = usize::from(cuts[1].0 < cuts[0].0);
    sort(blocks, axis);
    let (first, second) = blocks.split_at_mut(cuts[axis].1);
    divide(first, items);
    divide(second, items);
    items.push(Item::Cut(axis));
}

fn sort(blocks: &mut [Placed], axis: usize) {
    blocks
        .sort_unstable_by_key(|&(block, sides)| ((sides[axis][0] + sides[axis][1]) as i64, block));
}

/// Sorts `blocks` along `axis`, and gives the cost of the best cut and the number of blocks before
/// it. Of equally cheap cuts, the most even one is the best.
fn best_cut(blocks: &mut [Placed], axis: usize) -> ([f64; 2], usize) {
    sort(blocks, axis);
    let count = blocks.len();
    let across = blocks.iter().map(|(_, sides)| sides[1 - axis]);
    let [low, high] = across.fold([f64::MAX, f64::MIN], |a, b| [a[0].min(b[0]), a[1].max(b[1])]);
    let mut starts = vec![f64::MAX; count + 1];
    for (place, (_, sides)) in blocks.iter().enumerate().rev() {
        starts[place] = starts[place + 1].min(sides[axis][0]);
    }
    let least = if count > MOST_CUT_ANYWHERE { count / 8 } else { 1 };
    let (mut end, mut best) = (f64::MIN, ([f64::MAX; 2], 1));
    for (before, (_, sides)) in (1..=count - least).zip(&*blocks) {
        end = end.max(sides[axis][1]);
        let pairs = (before * (count - before)) as f64;
        let cost = [(end - starts[before]).max(0.0) * (high - low) / pairs.sqrt(), -pairs];
        if before >= least && cost < best.0 {
            best = (cost, before);
        }
    }
    best
}
