//! The contacts that would make a group of blocks one connected piece.
//!
//! They are a minimum spanning tree over the distances between the members, by Prim's method. The
//! group is connected exactly if no link of that tree has a gap.

use crate::circuit::{AXES, Rect, X, Y};

/// Two rectangles that are to share a stretch of side.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Link {
    /// Each with its block. The first is in the tree before the second.
    pub(crate) ends: [(Rect, usize); 2],
    /// The axis along which one is to end where the other starts.
    pub(crate) axis: usize,
    /// How far they have to move for that.
    pub(crate) gap: f64,
}

impl Link {
    fn new(a: (Rect, usize), b: (Rect, usize), stretch: f64) -> Self {
        let apart =
            AXES.map(|axis| (a.0.low[axis] - b.0.high[axis]).max(b.0.low[axis] - a.0.high[axis]));
        let axis = if apart[X] >= apart[Y] { X } else { Y };
        let gap = apart[axis].max(0.0) + (apart[1 - axis] + stretch).max(0.0);
        Self { ends: [a, b], axis, gap: if a.1 == b.1 { 0.0 } else { gap } }
    }
}

/// Fills `links` with the tree over `pieces`, which are the members' rectangles, each with its
/// block. A contact must be at least `stretch` long. Links within one block are left out.
pub(crate) fn span(
    mut pieces: impl Iterator<Item = (Rect, usize)>,
    stretch: f64,
    links: &mut Vec<Link>,
) {
    links.clear();
    let Some(root) = pieces.next() else { return };
    // Each piece outside the tree has its shortest link into it, behind the tree's own links.
    links.extend(pieces.map(|piece| Link::new(root, piece, stretch)));
    for joined in 0..links.len() {
        let nearest = (joined..links.len()).min_by(|&a, &b| links[a].gap.total_cmp(&links[b].gap));
        links.swap(joined, nearest.unwrap_or(joined));
        let newest = links[joined].ends[1];
        for link in &mut links[joined + 1..] {
            let other = Link::new(newest, link.ends[1], stretch);
            if other.gap < link.gap {
                *link = other;
            }
        }
    }
    links.retain(|link| link.ends[0].1 != link.ends[1].1);
}
