//! The sequence pair of Murata, Fujiyoshi, Nakatake and Kajitani.

use super::{Blocks, Bound, Packed, Packing, Representation};
use crate::circuit::{X, Y};
use crate::graph::ConstraintGraph;
use crate::random::Rng;

/// Two orders of the blocks: a is left of b if it comes first in both, and below b if it comes
/// first in the negative one only.
#[derive(Debug, Clone)]
pub struct SequencePair {
    orders: [Vec<u32>; 2],
    accepted: [Vec<u32>; 2],
}

impl SequencePair {
    /// The pair of these two orders of `0..n`.
    pub fn new(positive: &[usize], negative: &[usize]) -> Self {
        let orders = [positive, negative].map(|order| order.iter().map(|&b| b as u32).collect());
        Self { accepted: orders.clone(), orders }
    }

    fn for_each_edge(&self, mut edge: impl FnMut(usize, usize, usize)) {
        let [positive, negative] = &self.orders;
        let mut rank = vec![0i64; positive.len()];
        positive.iter().enumerate().for_each(|(place, &b)| rank[b as usize] = place as i64);
        for (place, &head) in negative.iter().enumerate() {
            let (mut low, mut high) = (-1, i64::MAX);
            for &tail in negative[..place].iter().rev() {
                let at = rank[tail as usize];
                if low < at && at < high {
                    let left = at < rank[head as usize];
                    *(if left { &mut low } else { &mut high }) = at;
                    edge(if left { X } else { Y }, tail as usize, head as usize);
                }
            }
        }
    }
}

impl Representation for SequencePair {
    const NAME: &'static str = "sequence-pair";
    const DESCRIPTION: &'static str = "two orders of the blocks (Murata et al.)";

    fn from_rows(rows: &[Vec<usize>], _: &Blocks) -> Self {
        Self::new(&rows.iter().rev().flatten().copied().collect::<Vec<_>>(), &rows.concat())
    }

    fn perturb(&mut self, rng: &mut Rng) -> bool {
        let order = &mut self.orders[rng.below(2)];
        let a = rng.below(order.len());
        let b = rng.below_except(order.len(), a);
        order.swap(a, b);
        true
    }

    fn exchange(&mut self, a: usize, b: usize) {
        for block in self.orders.iter_mut().flatten() {
            if *block == a as u32 || *block == b as u32 {
                *block ^= (a ^ b) as u32;
            }
        }
    }

    fn undo(&mut self) {
        self.orders.clone_from(&self.accepted);
    }

    fn accept(&mut self) {
        self.accepted.clone_from(&self.orders);
    }

    fn pack(&mut self, blocks: &Blocks, _: &Bound, packing: &mut Packing) -> Packed {
        packing.corners.fill([0; 2]);
        self.for_each_edge(|axis, tail, head| {
            let end = packing.corners[tail][axis] + blocks.sizes()[tail][axis];
            packing.corners[head][axis] = packing.corners[head][axis].max(end);
        });
        let ends = |axis: usize| {
            packing.corners.iter().zip(blocks.sizes()).map(move |(c, s)| c[axis] + s[axis])
        };
        packing.chip = [X, Y].map(|axis| ends(axis).max().unwrap_or(0));
        Packed::Done
    }

    fn constraint_graph(&mut self, graph: &mut ConstraintGraph) -> bool {
        graph.clear(self.orders[0].len());
        self.for_each_edge(|axis, tail, head| graph.axes[axis].add_edge(tail, head));
        graph.finish();
        true
    }

    fn code(&self) -> Vec<u32> {
        self.orders.concat()
    }
}
