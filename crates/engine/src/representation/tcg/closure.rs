//! Stores a TCG's two graphs as bit matrices, and repairs them after a move.
//!
//! Each vertex keeps, for each axis, the sets of vertices before it, after it, and directly before
//! it. After a move, the last kind is computed again only where it could have changed.

use crate::circuit::{AXES, X, Y};
use crate::grid::bits::{WORD, contains, insert, members};
use crate::representation::parts::logged::Logged;

/// The sets that each vertex keeps for each axis.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Set {
    Before,
    After,
    /// The members of `Before` that have no longer path to this vertex: the tails of its reduction
    /// edges.
    Nearest,
}

/// Every two vertices have an edge in exactly one graph, and each graph is transitive.
#[derive(Debug, Clone)]
pub(super) struct Closure {
    /// The words in a set.
    words: usize,
    sets: Logged<u64>,
    /// The one topological order of the union of the two graphs.
    order: Logged<u32>,
    tails: Vec<u64>,
    heads: Vec<u64>,
    touched: Vec<u64>,
}

fn meet(a: &[u64], b: &[u64]) -> bool {
    a.iter().zip(b).fold(0, |common, (a, b)| common | a & b) != 0
}

impl Closure {
    /// The closure of the sequence pair whose negative order is that of the vertices, and in whose
    /// positive order vertex v has the place `ranks[v]`.
    pub(super) fn of_ranks(ranks: &[usize]) -> Self {
        let count = ranks.len();
        let words = count.div_ceil(WORD).max(1);
        let start = |set: Set, axis, vertex| (((set as usize) * 2 + axis) * count + vertex) * words;
        let mut sets = vec![0; 6 * count * words];
        for head in 0..count {
            // An edge is transitive if a vertex between its ends also has a rank between theirs.
            let mut least_gaps = [usize::MAX; 2];
            for tail in (0..head).rev() {
                let axis = if ranks[tail] < ranks[head] { X } else { Y };
                insert(&mut sets[start(Set::Before, axis, head)..], tail);
                insert(&mut sets[start(Set::After, axis, tail)..], head);
                let gap = ranks[tail].abs_diff(ranks[head]);
                if gap < least_gaps[axis] {
                    least_gaps[axis] = gap;
                    insert(&mut sets[start(Set::Nearest, axis, head)..], tail);
                }
            }
        }
        Self {
            words,
            sets: Logged::new(sets, 5 * count * words + 2),
            order: Logged::new((0..count as u32).collect(), count),
            tails: vec![0; words],
            heads: vec![0; words],
            touched: vec![0; words],
        }
    }

    #[inline]
    pub(super) fn order(&self) -> &[u32] {
        &self.order
    }

    #[inline]
    fn start(&self, set: Set, axis: usize, vertex: usize) -> usize {
        (((set as usize) * 2 + axis) * self.order.len() + vertex) * self.words
    }

    #[inline]
    pub(super) fn set(&self, set: Set, axis: usize, vertex: usize) -> &[u64] {
        &self.sets[self.start(set, axis, vertex)..][..self.words]
    }

    /// Replaces the reduction edge between `tail` and `head`, whichever its graph and direction,
    /// with an edge from `tail` to `head` along `axis`. Whatever is before the tail comes to be
    /// before whatever is after the head, and those pairs leave the other graph.
    pub(super) fn relate(&mut self, axis: usize, tail: usize, head: usize) {
        self.clear_bits(self.start(Set::Before, axis, tail) + head / WORD, 1 << (head % WORD));
        self.clear_bits(self.start(Set::After, axis, head) + tail / WORD, 1 << (tail % WORD));

        let [mut tails, mut heads] = [&mut self.tails, &mut self.heads].map(std::mem::take);
        tails.copy_from_slice(self.set(Set::Before, axis, tail));
        heads.copy_from_slice(self.set(Set::After, axis, head));
        insert(&mut tails, tail);
        insert(&mut heads, head);
        self.touched.fill(0);
        members(&tails).for_each(|vertex| self.extend(Set::After, axis, vertex, &heads));
        members(&heads).for_each(|vertex| self.extend(Set::Before, axis, vertex, &tails));

        // An edge starts or stops being a reduction edge only at a head that was touched itself,
        // or that had a reduction edge from a touched vertex.
        for axis in AXES {
            for vertex in 0..self.order.len() {
                if contains(&self.touched, vertex)
                    || meet(self.set(Set::Nearest, axis, vertex), &self.touched)
                {
                    self.reduce(axis, vertex, &mut tails);
                }
            }
        }
        (self.tails, self.heads) = (tails, heads);
    }

    fn clear_bits(&mut self, index: usize, bits: u64) {
        if self.sets[index] & bits != 0 {
            *self.sets.edit(index) &= !bits;
        }
    }

    /// Adds `others` to a set of `vertex`, and takes them out of its sets in the other graph.
    fn extend(&mut self, set: Set, axis: usize, vertex: usize, others: &[u64]) {
        let start = self.start(set, axis, vertex);
        let mut changed = false;
        for (word, &bits) in others.iter().enumerate() {
            let new = bits & !self.sets[start + word];
            if new != 0 {
                changed = true;
                *self.sets.edit(start + word) |= new;
                for side in [Set::Before, Set::After] {
                    self.clear_bits(self.start(side, 1 - axis, vertex) + word, new);
                }
            }
        }
        if changed {
            insert(&mut self.touched, vertex);
            let before = AXES.iter().flat_map(|&axis| self.set(Set::Before, axis, vertex));
            let place: u32 = before.map(|word| word.count_ones()).sum();
            *self.order.edit(place as usize) = vertex as u32;
        }
    }

    /// Finds the reduction edges into `head` afresh. The old ones are tried first, since most of
    /// them stay and between them they rule out nearly every other tail.
    fn reduce(&mut self, axis: usize, head: usize, nearest: &mut [u64]) {
        nearest.copy_from_slice(self.set(Set::Before, axis, head));
        let old = self.start(Set::Nearest, axis, head);
        for complement in [0, u64::MAX] {
            for word in 0..self.words {
                let mut untried = self.sets[old + word] ^ complement;
                while nearest[word] & untried != 0 {
                    let bit = (nearest[word] & untried).ilog2() as usize;
                    untried ^= 1 << bit;
                    let further = self.set(Set::Before, axis, word * WORD + bit);
                    nearest.iter_mut().zip(further).for_each(|(left, further)| *left &= !further);
                }
            }
        }
        for (word, &bits) in nearest.iter().enumerate() {
            if self.sets[old + word] != bits {
                *self.sets.edit(old + word) = bits;
            }
        }
    }

    pub(super) fn undo(&mut self) {
        self.sets.undo();
        self.order.undo();
    }

    pub(super) fn accept(&mut self) {
        self.sets.accept();
        self.order.accept();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Rng;
    use crate::representation::{Blocks, Representation, Tcg};

    #[test]
    fn moves_keep_both_graphs_closed_and_their_reductions_exact() {
        let count = 70;
        let rows: Vec<Vec<usize>> = (0..7).map(|row| (10 * row..10 * row + 10).collect()).collect();
        let mut tcg = Tcg::from_rows(&rows, &Blocks::new(vec![[1, 1]; count]));
        let mut rng = Rng::new(1);
        for _ in 0..300 {
            tcg.perturb(&mut rng);
            tcg.accept();
            let closure = &tcg.closure;
            let has = |set, axis, of, it| members(closure.set(set, axis, of)).any(|v| v == it);
            for (place, head) in closure.order.iter().map(|&v| v as usize).enumerate() {
                let mut tails = Vec::new();
                for axis in AXES {
                    let before = closure.set(Set::Before, axis, head);
                    for tail in members(before) {
                        tails.push(tail as u32);
                        assert!(has(Set::After, axis, tail, head));
                        let further = closure.set(Set::Before, axis, tail);
                        assert!(further.iter().zip(before).all(|(a, b)| a & !b == 0));
                    }
                    let direct = |&tail: &usize| !meet(closure.set(Set::After, axis, tail), before);
                    let nearest = members(closure.set(Set::Nearest, axis, head));
                    assert!(nearest.eq(members(before).filter(direct)));
                }
                let mut earlier = closure.order[..place].to_vec();
                earlier.sort_unstable();
                tails.sort_unstable();
                assert_eq!(tails, earlier);
            }
        }
    }
}
