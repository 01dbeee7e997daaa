//! The paper's FPToLCG: from placed blocks to the graph, in O(n log n).

use super::horizontal::{Horizontal, IN, OUT, TOP};
use crate::circuit::{X, Y};
use crate::representation::{GridPoint, GridSize};

/// The memory of a sweep from the bottom up.
#[derive(Debug, Clone, Default)]
pub(super) struct Sweep {
    /// The blocks as (low side, high side, block), sorted along each axis.
    sorted: [Vec<(i32, i32, u32)>; 2],
    /// Each block's place in the order along x, which is the contour's order too.
    ranks: Vec<usize>,
    contour: RankSet,
}

impl Sweep {
    /// Rebuilds `graph` with block b in slot b.
    pub(super) fn run(
        &mut self,
        corners: &[GridPoint],
        sizes: &[GridSize],
        graph: &mut Horizontal,
    ) {
        let count = corners.len();
        let low = |block: usize, axis: usize| corners[block][axis];
        let high = |block: usize, axis: usize| corners[block][axis] + sizes[block][axis];
        for (axis, sorted) in self.sorted.iter_mut().enumerate() {
            sorted.clear();
            sorted.extend(
                (0..count).map(|block| (low(block, axis), high(block, axis), block as u32)),
            );
            sorted.sort_unstable();
        }
        self.ranks.resize(count, 0);
        for (rank, &(.., block)) in self.sorted[X].iter().enumerate() {
            self.ranks[block as usize] = rank;
        }
        graph.reset(count);
        self.contour.reset(count);
        for &(.., block) in &self.sorted[Y] {
            let block = block as usize;
            let before = self.contour.before(self.ranks[block]);
            let mut left = before.map_or(graph.left_wall(), |rank| self.sorted[X][rank].2 as usize);
            let mut right = graph.neighbour(left, OUT, TOP);
            while left < count && high(left, X) > low(block, X) {
                self.contour.remove(self.ranks[left]);
                left = graph.neighbour(left, IN, TOP);
            }
            while right < count && low(right, X) < high(block, X) {
                self.contour.remove(self.ranks[right]);
                right = graph.neighbour(right, OUT, TOP);
            }
            graph.insert_top(block, left, right);
            self.contour.insert(self.ranks[block]);
        }
        graph.link_all();
    }
}

/// A set of small numbers as a tree of 64-bit words, which unlike a B-tree keeps its memory.
#[derive(Debug, Clone, Default)]
struct RankSet {
    /// Bit i of a level says whether word i of the level before it has any bit set.
    levels: Vec<Vec<u64>>,
}

impl RankSet {
    fn reset(&mut self, limit: usize) {
        self.levels.resize(limit.max(1).ilog(64) as usize + 1, Vec::new());
        let mut words = limit;
        for level in &mut self.levels {
            words = words.div_ceil(64);
            level.clear();
            level.resize(words, 0);
        }
    }

    fn insert(&mut self, mut rank: usize) {
        for level in &mut self.levels {
            level[rank / 64] |= 1 << (rank % 64);
            rank /= 64;
        }
    }

    fn remove(&mut self, mut rank: usize) {
        for level in &mut self.levels {
            level[rank / 64] &= !(1 << (rank % 64));
            rank /= 64;
            if level[rank] != 0 {
                break;
            }
        }
    }

    /// The greatest member below `rank`.
    fn before(&self, mut rank: usize) -> Option<usize> {
        for (depth, level) in self.levels.iter().enumerate() {
            let lower = level[rank / 64] & ((1 << (rank % 64)) - 1);
            rank /= 64;
            if let Some(bit) = lower.checked_ilog2() {
                let descend = |at: usize, level: &Vec<u64>| at * 64 + level[at].ilog2() as usize;
                return Some(self.levels[..depth].iter().rfold(rank * 64 + bit as usize, descend));
            }
        }
        None
    }
}
