//! From a placement to a sequence pair without crosses, which is an ACG.
//!
//! In a cross, two blocks are both left of the same two others, or both below them. One of its two
//! diagonal pairs is then always apart along the other axis as well, so that edge can change its
//! axis and the placement still satisfies the graph. This may form other crosses. That it ends is
//! not proved, and thousands of blocks need many passes, so the passes are limited.

use crate::circuit::X;
use crate::representation::orders;
use crate::representation::sequence_pair::reduction::Reduction;
use crate::representation::{Blocks, GridPoint};

const POSITIVE: usize = 0;
const NEGATIVE: usize = 1;
/// These limits keep the passes within a fraction of a second.
const MOST_BLOCKS: usize = 2000;
const MOST_PASSES: usize = 1000;

struct Pair {
    orders: [Vec<usize>; 2],
    places: [Vec<usize>; 2],
}

/// The blocks in the negative order, and their places in the positive one. None if crosses are left.
pub(super) fn pair_without_crosses(
    corners: &[GridPoint],
    blocks: &Blocks,
) -> Option<(Vec<usize>, Vec<usize>)> {
    if blocks.len() > MOST_BLOCKS {
        return None;
    }
    let orders = orders::of(corners, blocks);
    let mut pair = Pair { places: orders.each_ref().map(|order| orders::places(order)), orders };
    let gap = |first: usize, second: usize, axis: usize| {
        corners[second][axis] - corners[first][axis] - blocks.sizes()[first][axis]
    };
    let mut reduction = Reduction::default();
    for _ in 0..MOST_PASSES {
        let crosses = pair.crosses(&mut reduction);
        if crosses.is_empty() {
            return Some((pair.orders[NEGATIVE].clone(), pair.ranks().collect()));
        }
        for (axis, [a, b, c, d]) in crosses {
            if gap(a, d, 1 - axis) >= gap(c, b, 1 - axis) {
                pair.turn_edge([a, d], axis, POSITIVE);
            } else {
                pair.turn_edge([b, c], axis, NEGATIVE);
            }
        }
    }
    None
}

impl Pair {
    fn ranks(&self) -> impl Iterator<Item = usize> {
        self.orders[NEGATIVE].iter().map(|&block| self.places[POSITIVE][block])
    }

    /// Each cross, as its axis and its blocks in the negative order. It shows in the edges into its
    /// last block: nearest first, one along the other axis is followed by two along its own.
    fn crosses(&self, reduction: &mut Reduction) -> Vec<(usize, [usize; 4])> {
        let (mut crosses, mut last) = (Vec::new(), [(X, 0, 0); 2]);
        reduction.for_each_edge(self.ranks().map(|rank| rank as u32), |axis, tail, head| {
            let [(first_axis, first_tail, first_head), (second_axis, second_tail, _)] = last;
            if first_head == head && first_axis != axis && second_axis == axis {
                let places = [tail, second_tail, first_tail, head];
                crosses.push((axis, places.map(|place| self.orders[NEGATIVE][place])));
            }
            last = [last[1], (axis, tail, head)];
        });
        crosses
    }

    /// Moves an edge from `axis` to the other one, by letting its ends pass each other in one
    /// `sequence`. Does nothing if an earlier change has removed the edge or made it transitive.
    fn turn_edge(&mut self, ends: [usize; 2], axis: usize, sequence: usize) {
        let is_in_order = self.places.each_ref().map(|places| places[ends[0]] < places[ends[1]]);
        if is_in_order != [axis == X, true] {
            return;
        }
        let [first, last] = sorted(ends.map(|block| self.places[sequence][block]));
        let other = &self.places[1 - sequence];
        let [low, high] = sorted(ends.map(|block| other[block]));
        let between = &mut self.orders[sequence][first..=last];
        if between.iter().any(|&block| (low + 1..high).contains(&other[block])) {
            return;
        }
        // The blocks between the two ends go with the end that they are related to.
        let is_last_high = other[between[last - first]] == high;
        between.sort_by_key(|&block| (other[block] >= high) != is_last_high);
        (first..).zip(&*between).for_each(|(place, &block)| self.places[sequence][block] = place);
    }
}

fn sorted([a, b]: [usize; 2]) -> [usize; 2] {
    [a.min(b), a.max(b)]
}
