//! The paper's two moves, each of which undoes the other.
//!
//! insertH takes a block on a face's floor and one on its ceiling, and puts the first left of the
//! second. An edge that this makes transitive is deleted. removeH deletes an edge that is the top
//! one of its tail and the bottom one of its head, which puts the tail below the head. The head
//! then gets a new left neighbour on the floor, and the tail a new right neighbour on the ceiling.
//!
//! Each is written once, for `up` = `TOP`. With `BOTTOM` the same code makes its mirror image.

use std::iter::successors;

use super::horizontal::{Horizontal, IN, NONE, OUT};

impl Horizontal {
    /// The edges along the face on `side` of `slot`, going in `direction` to the face's end.
    #[inline]
    pub(super) fn border(
        &self,
        slot: usize,
        direction: usize,
        side: usize,
    ) -> impl Iterator<Item = usize> + Clone {
        successors(Some(self.outermost(slot, direction, side)), move |&edge| {
            Some(self.outermost(self.passes(edge, direction, side)?, direction, side))
        })
    }

    /// The slots across the face over `slot`, from right to left; none on the top contour.
    pub(super) fn across(
        &self,
        slot: usize,
        up: usize,
    ) -> Option<impl Iterator<Item = usize> + Clone> {
        let ceiling = self.next(self.border_end(self.outermost(slot, OUT, up), OUT, up), IN, up);
        (ceiling != NONE).then(|| {
            self.border(self.owner(ceiling, OUT), IN, up ^ 1).map(|edge| self.owner(edge, IN))
        })
    }

    /// insertH: `lower`, on the floor of a face, comes to lie left of `upper`, on its ceiling.
    pub(super) fn insert_edge(&mut self, lower: usize, upper: usize, up: usize) {
        let down = up ^ 1;
        let (into_upper, from_lower) =
            (self.outermost(upper, IN, down), self.outermost(lower, OUT, up));
        let vertices = [lower, upper, self.owner(into_upper, OUT), self.owner(from_lower, IN)];
        // An edge from the face's start or to its end would become transitive.
        let cuts = [
            (into_upper, self.next(into_upper, OUT, down) != NONE),
            (from_lower, self.next(from_lower, IN, up) != NONE),
        ];
        for (edge, is_cut) in cuts {
            if is_cut {
                self.delete(edge);
            }
        }
        let edge = self.add([upper, lower], [down, up], [NONE; 2]);
        self.mend_links(vertices, &[(edge, up), (edge, down)]);
    }

    /// The edge that removeH can take from `lower`, if there is one.
    pub(super) fn removable(&self, lower: usize, up: usize) -> Option<usize> {
        let edge = self.outermost(lower, OUT, up);
        (self.owner(edge, IN) < self.slots() && self.next(edge, IN, up ^ 1) == NONE).then_some(edge)
    }

    /// Where the head of the removable `edge` (for `IN`) or its tail (for `OUT`) can get a new
    /// neighbour: beside one of these edges, or nowhere for `NONE`.
    pub(super) fn anchors(
        &self,
        edge: usize,
        direction: usize,
        up: usize,
    ) -> impl Iterator<Item = usize> + Clone {
        let (back, side) = (direction ^ 1, up ^ direction);
        let has_company = self.has_company(edge, direction);
        self.border(self.owner(edge, back), direction, side).map(move |anchor| {
            if has_company && self.passes(anchor, direction, side).is_none() {
                NONE
            } else {
                anchor
            }
        })
    }

    /// removeH: the tail of `edge` comes to lie below its head.
    pub(super) fn remove_edge(&mut self, edge: usize, anchors: [usize; 2], up: usize) {
        let (upper, lower, down) = (self.owner(edge, IN), self.owner(edge, OUT), up ^ 1);
        self.delete(edge);
        let (mut vertices, mut added) = ([upper, lower, upper, lower], [NONE; 2]);
        for end in [IN, OUT].into_iter().filter(|&end| anchors[end] != NONE) {
            let (mut owners, mut beside) = ([upper, lower], [NONE; 2]);
            (owners[end ^ 1], beside[end ^ 1]) = (self.owner(anchors[end], end ^ 1), anchors[end]);
            (vertices[end], added[end]) = (owners[end ^ 1], self.add(owners, [down, up], beside));
        }
        let between = self.outermost(lower, OUT, up);
        self.mend_links(vertices, &[(added[IN], up), (between, up), (added[OUT], down)]);
    }
}
