//! Builds a sequence pair's constraint graph without transitive edges, for the sizers.
//!
//! A pair relates all n² / 2 pairs of blocks, but few of those edges are needed. Following Wu and
//! Dai, each block's edges are found from those of earlier blocks. We bisect where the paper scans,
//! which is quadratic on some pairs.

use crate::circuit::{X, Y};

/// Builds Wu and Dai's non-redundant constraint graph, which is the transitive reduction, in
/// O(edges log n). It keeps its memory from one pair to the next.
#[derive(Debug, Clone, Default)]
pub(crate) struct Reduction {
    ranks: Vec<u32>,
    /// By axis, the tails of all edges, grouped by head and nearest first.
    tails: [Vec<u32>; 2],
    /// By axis, where each head's group starts.
    first: [Vec<u32>; 2],
}

impl Reduction {
    /// `ranks` gives, in the order of the negative sequence, each block's place in the positive
    /// one. Calls `edge(axis, tail, head)` with places in the negative sequence, by rising head.
    pub(crate) fn for_each_edge(
        &mut self,
        ranks: impl Iterator<Item = u32>,
        mut edge: impl FnMut(usize, usize, usize),
    ) {
        self.ranks.clear();
        self.ranks.extend(ranks);
        self.tails.iter_mut().chain(&mut self.first).for_each(Vec::clear);
        for (head, &rank) in self.ranks.iter().enumerate() {
            for axis in [X, Y] {
                self.first[axis].push(self.tails[axis].len() as u32);
            }
            // Only a block whose rank lies in this window can still have an edge to the head.
            let (mut low, mut high) = (0, u32::MAX);
            let mut candidate = head.checked_sub(1);
            while let Some(tail) = candidate {
                let axis = if self.ranks[tail] < rank { X } else { Y };
                edge(axis, tail, head);
                self.tails[axis].push(tail as u32);
                *(if axis == X { &mut low } else { &mut high }) = self.ranks[tail];
                // The next is among the tail's own predecessors on the other axis, whose ranks
                // are monotone. Scanning them instead would be quadratic on some pairs.
                let (tails, first) = (&self.tails[1 - axis], &self.first[1 - axis]);
                let across = &tails[first[tail] as usize..first[tail + 1] as usize];
                let outside = |&other: &u32| !(low..high).contains(&self.ranks[other as usize]);
                candidate =
                    across.get(across.partition_point(outside)).map(|&other| other as usize);
            }
        }
    }
}
