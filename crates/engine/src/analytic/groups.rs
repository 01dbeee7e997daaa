//! How far the blocks of a group are from being one piece: the length of a minimum spanning tree
//! over the gaps between them.

use super::spot::{Spot, greater, lesser};
use crate::circuit::{X, Y};

/// How far two blocks must move to share a stretch of side of length `stretch`.
#[inline(always)]
pub(super) fn gap(a: &Spot, b: &Spot, stretch: f32) -> f32 {
    let [x, y] = [a.depth(b, X), a.depth(b, Y)];
    greater(-lesser(x, y), 0.0) + greater(stretch - greater(x, y), 0.0)
}

/// Prim's method, with room that is used again.
#[derive(Default)]
pub(super) struct Spanning {
    /// The blocks not yet in the tree, each with its gap to the tree and the block across that gap.
    open: Vec<(usize, f32, usize)>,
    /// The gaps measured so far.
    pub(super) gaps: usize,
}

impl Spanning {
    /// The tree's length. `join` is told each of its edges.
    pub(super) fn span(
        &mut self,
        members: &[usize],
        spots: &[Spot],
        stretch: f32,
        mut join: impl FnMut([usize; 2]),
    ) -> f32 {
        self.gaps += members.len() * members.len() / 2;
        self.open.clear();
        self.open.extend(members.iter().map(|&block| (block, f32::MAX, block)));
        let (mut length, mut last) = (0.0, self.open.pop().map_or(0, |first| first.0));
        while !self.open.is_empty() {
            let mut nearest = (0, f32::MAX);
            for (at, (block, least, across)) in self.open.iter_mut().enumerate() {
                let gap = gap(&spots[*block], &spots[last], stretch);
                (*least, *across) = if gap < *least { (gap, last) } else { (*least, *across) };
                nearest = if *least < nearest.1 { (at, *least) } else { nearest };
            }
            let (block, gap, across) = self.open.swap_remove(nearest.0);
            join([block.min(across), block.max(across)]);
            (length, last) = (length + gap, block);
        }
        length
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::circuit::Orientation;

    #[test]
    fn only_a_shared_stretch_of_side_joins_two_blocks() {
        let spots = [[0.0, 0.0], [5.0, 0.0], [1.0, 0.5], [6.0, 1.0]].map(|centre| Spot {
            centre,
            size: [1.0; 2],
            orientation: Orientation::N,
        });
        let mut edges = Vec::new();
        let length = Spanning::default().span(&[0, 1, 2, 3], &spots, 0.25, |it| edges.push(it));
        assert_eq!((length, edges), (3.25, vec![[1, 3], [1, 2], [0, 2]]));
    }
}
