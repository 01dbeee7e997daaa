//! The paper's insertH and removeH. Each is written in its rising form, where `up` is `TOP`;
//! with `BOTTOM` it is the falling form.

use std::iter::successors;

use super::horizontal::{Horizontal, IN, NONE, OUT};
use crate::random::Rng;

impl Horizontal {
    /// The edges along the face on `side` of `slot`, going in `direction` to the face's end.
    #[inline]
    fn border(
        &self,
        slot: usize,
        direction: usize,
        side: usize,
    ) -> impl Iterator<Item = usize> + Clone {
        let back = direction ^ 1;
        successors(Some(self.outermost(slot, direction, side)), move |&edge| {
            let vertex = self.owner(edge, back);
            (vertex < self.slots() && self.next(edge, back, side) == NONE)
                .then(|| self.outermost(vertex, direction, side))
        })
    }

    /// The slots across the face over `slot`, from right to left; none on the top contour.
    pub(super) fn across(
        &self,
        slot: usize,
        up: usize,
    ) -> Option<impl Iterator<Item = usize> + Clone> {
        let ceiling = self.next(self.border(slot, OUT, up).last()?, IN, up);
        (ceiling != NONE).then(|| {
            self.border(self.owner(ceiling, OUT), IN, up ^ 1).map(|edge| self.owner(edge, IN))
        })
    }

    /// insertH: `lower`, on the floor of a face, comes to lie left of `upper`, on its ceiling.
    pub(super) fn insert_edge(&mut self, lower: usize, upper: usize, up: usize) {
        let down = up ^ 1;
        let (into_upper, from_lower) =
            (self.outermost(upper, IN, down), self.outermost(lower, OUT, up));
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
        self.add_with_sides([upper, lower], [down, up], [NONE; 2]);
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
            let is_last =
                self.owner(anchor, back) >= self.slots() || self.next(anchor, back, side) != NONE;
            if is_last && has_company { NONE } else { anchor }
        })
    }

    /// removeH: the tail of `edge` comes to lie below its head.
    pub(super) fn remove_edge(&mut self, edge: usize, anchors: [usize; 2], up: usize) {
        let (upper, lower, down) = (self.owner(edge, IN), self.owner(edge, OUT), up ^ 1);
        self.delete(edge);
        if anchors[IN] != NONE {
            let left = self.owner(anchors[IN], OUT);
            self.add_with_sides([upper, left], [down, up], [NONE, anchors[IN]]);
        }
        if anchors[OUT] != NONE {
            let right = self.owner(anchors[OUT], IN);
            self.add_with_sides([right, lower], [down, up], [anchors[OUT], NONE]);
        }
    }

    /// Makes a random insertH or removeH. With two slots or more there always is one.
    pub(super) fn perturb(&mut self, rng: &mut Rng) {
        loop {
            let drawn = rng.below(4 * self.slots());
            let (slot, up, inserts) = (drawn / 4, drawn & 1, drawn & 2 == 0);
            if inserts {
                if let Some(upper) = self.across(slot, up).map(|slots| choose(slots, rng)) {
                    return self.insert_edge(slot, upper, up);
                }
            } else if let Some(edge) = self.removable(slot, up) {
                let anchors = [IN, OUT].map(|end| choose(self.anchors(edge, end, up), rng));
                return self.remove_edge(edge, anchors, up);
            }
        }
    }
}

/// One of `options`, of which there is at least one.
#[inline]
fn choose(mut options: impl Iterator<Item = usize> + Clone, rng: &mut Rng) -> usize {
    let count = options.clone().count();
    options.nth(rng.below(count)).unwrap_or(NONE)
}
