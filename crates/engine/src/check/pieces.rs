//! The placed blocks as rectangles, and which of them share a stretch of side.

use super::{MOST_OF_A_SIDE, Verdict};
use crate::circuit::{AXES, Circuit, Floorplan, Halo, Rect, RectTree, X, Y};

pub(super) struct Pieces {
    /// The rectangles of each block.
    rectangles: Vec<Vec<Rect>>,
    /// For each block, the error allowed in a length.
    allowed: Vec<f64>,
}

impl Pieces {
    pub(super) fn new(circuit: &Circuit, floorplan: &Floorplan, slack: f64) -> Self {
        let each = circuit.blocks.iter().zip(&floorplan.blocks).map(|(block, placed)| {
            let thinnest = placed.size[X].min(placed.size[Y]).abs();
            (placed.rectangles(&block.shape), slack.min(MOST_OF_A_SIDE * thinnest))
        });
        let (rectangles, allowed) = each.unzip();
        Self { rectangles, allowed }
    }

    pub(super) fn allowed(&self, block: usize) -> f64 {
        self.allowed[block]
    }

    /// The rectangles of `blocks`, each with its block.
    pub(super) fn of_all(
        &self,
        blocks: impl IntoIterator<Item = usize>,
    ) -> impl Iterator<Item = (Rect, usize)> {
        let of = |block: usize| self.rectangles[block].iter().map(move |&piece| (piece, block));
        blocks.into_iter().flat_map(of)
    }

    /// For each part of `group` that is not joined to its largest: the block that is nearest to the
    /// largest part, the block there that it is nearest to, and the gap between them.
    pub(super) fn strays(&self, group: &[usize]) -> Vec<(usize, usize, f64)> {
        let mut parts = self.parts(group);
        parts.sort_by_key(|part| std::cmp::Reverse(part.len()));
        let Some((main, strays)) = parts.split_first() else { return Vec::new() };
        let tree = RectTree::new(self.of_all(main.iter().copied()).collect());
        let nearest = |part: &Vec<usize>| {
            let mut best = (part[0], main[0], f64::INFINITY);
            for (piece, block) in self.of_all(part.iter().copied()) {
                for (near, other) in tree.meeting(Halo([best.2; 4]).around(piece)) {
                    let gap: f64 = piece.shared(near).iter().map(|it| (-it).max(0.0)).sum();
                    best = if gap < best.2 { (block, other, gap) } else { best };
                }
            }
            best
        };
        strays.iter().take(Verdict::MAX_FAULTS).map(nearest).collect()
    }

    /// The connected parts of `group`.
    fn parts(&self, group: &[usize]) -> Vec<Vec<usize>> {
        let tree = RectTree::new(self.of_all(group.iter().copied()).collect());
        let mut unseen: std::collections::BTreeSet<usize> = group.iter().copied().collect();
        let mut parts = Vec::new();
        while let Some(first) = unseen.pop_first() {
            let (mut part, mut done) = (vec![first], 0);
            while done < part.len() && !unseen.is_empty() {
                let block = part[done];
                for &piece in &self.rectangles[block] {
                    for (near, other) in tree.meeting(Halo([self.allowed[block]; 4]).around(piece))
                    {
                        let allowed = self.allowed[block].min(self.allowed[other]);
                        let [across, up] = piece.shared(near);
                        let is_joined = across.min(up) >= -allowed && across.max(up) > allowed;
                        if is_joined && unseen.remove(&other) {
                            part.push(other);
                        }
                    }
                }
                done += 1;
            }
            parts.push(part);
        }
        parts
    }
}

/// How far one of two overlapping rectangles must move to be clear of the other.
pub(super) fn depth(a: Rect, b: Rect) -> f64 {
    let [across, up] = AXES.map(|i| (a.high[i] - b.low[i]).min(b.high[i] - a.low[i]));
    across.min(up)
}
