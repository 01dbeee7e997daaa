//! One pass over the horizontal graph that meets its edges and faces in topological order.

use super::horizontal::{Horizontal, IN, NONE, OUT};

/// What the walk meets, named for a walk that starts at the bottom.
#[derive(Debug, Clone, Copy)]
pub(super) enum Step {
    /// An edge. Its tail has been entered, and the face under it is closed.
    Edge { edge: usize, tail: usize, head: usize, is_lowest_in: bool },
    /// All edges into this slot have been met.
    Enter(usize),
    /// Going back along the floor of a face: an edge, and its tail, which lies under the face.
    Floor { edge: usize, slot: usize },
    /// The floor's first edge, and the vertex where the face starts. The face is now closed.
    Close { edge: usize, start: usize },
}

impl Horizontal {
    /// Sweeps the graph from the side `from`. The last face is the one beyond the far contour.
    #[inline(always)]
    pub(super) fn walk(&self, from: usize, mut visit: impl FnMut(Step)) {
        let (towards, slots) = (from ^ 1, self.slots());
        let mut tail = self.left_wall();
        let mut edge = self.outermost(tail, OUT, from);
        while edge != NONE {
            let head = self.owner(edge, IN);
            visit(Step::Edge { edge, tail, head, is_lowest_in: self.next(edge, IN, from) == NONE });
            if self.next(edge, IN, towards) == NONE && head < slots {
                visit(Step::Enter(head));
                (tail, edge) = (head, self.outermost(head, OUT, from));
                continue;
            }
            while self.next(edge, OUT, towards) == NONE && tail < slots {
                visit(Step::Floor { edge, slot: tail });
                edge = self.outermost(tail, IN, towards);
                tail = self.owner(edge, OUT);
            }
            visit(Step::Close { edge, start: tail });
            edge = self.next(edge, OUT, towards);
        }
    }

    /// Whether the vertical graph joins the bars on the two sides of `edge`: nothing else keeps
    /// them in order when both of its ends have other edges.
    #[inline]
    pub(super) fn joins_bars(&self, edge: usize) -> bool {
        self.has_company(edge, IN) && self.has_company(edge, OUT)
    }
}
