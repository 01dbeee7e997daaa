//! Drawing a move so that no shape of chip is favoured.
//!
//! A move is drawn as a block, a side and a kind, and then as one of that block's options. An
//! insertH has fewer options than the removeH that undoes it, so each one is the likelier of the
//! two. Left at that, a hot search lines blocks up side by side until the chip is a strip.
//!
//! So a drawn move is kept only with the chance of its inverse over its own, as in the rule of
//! Metropolis and Hastings. A walk that accepts every move then visits all shapes about equally
//! often. A refusal costs a few steps along two faces and no packing, so another move is drawn.

use super::horizontal::{Horizontal, IN, NONE, OUT};
use crate::random::Rng;

impl Horizontal {
    /// Makes a random insertH or removeH. With two slots or more there always is one.
    pub(super) fn perturb(&mut self, rng: &mut Rng) {
        loop {
            let drawn = rng.below(4 * self.slots());
            let (slot, up, inserts) = (drawn / 4, drawn & 1, drawn & 2 == 0);
            let is_made = match inserts {
                true => self.try_insertion(slot, up, rng),
                false => self.try_removal(slot, up, rng),
            };
            if is_made.is_some() {
                return;
            }
        }
    }

    #[inline]
    fn try_insertion(&mut self, lower: usize, up: usize, rng: &mut Rng) -> Option<()> {
        let options = self.across(lower, up)?.count();
        let upper = self.across(lower, up)?.nth(rng.below(options))?;
        let is_kept = rng.below(self.removals_after(lower, upper, up)) < options;
        is_kept.then(|| self.insert_edge(lower, upper, up))
    }

    #[inline]
    fn try_removal(&mut self, lower: usize, up: usize, rng: &mut Rng) -> Option<()> {
        let edge = self.removable(lower, up)?;
        let options = [IN, OUT].map(|end| self.anchors(edge, end, up).count());
        let places = options.map(|count| rng.below(count));
        let anchor = |end: usize| self.anchors(edge, end, up).nth(places[end]);
        let anchors = [anchor(IN)?, anchor(OUT)?];
        let inverses = self.insertions_after(lower, anchors[IN], places[OUT], up);
        let is_kept = rng.below(inverses) < options[IN] * options[OUT];
        is_kept.then(|| self.remove_edge(edge, anchors, up))
    }

    /// How many options removeH will have for the edge that insertH puts from `lower` to `upper`.
    #[inline]
    pub(super) fn removals_after(&self, lower: usize, upper: usize, up: usize) -> usize {
        let anchors = |own: usize, other: usize, direction: usize| {
            let side = up ^ direction;
            // Where insertH cuts an edge, two faces become one, and its border may run on.
            let edge = self.outermost(other, direction, side ^ 1);
            let is_cut = self.next(edge, direction ^ 1, side ^ 1) != NONE;
            let beyond = self.passes(edge, direction, side).filter(|_| is_cut);
            let length = |slot: usize| self.border(slot, direction, side).count();
            length(own) + beyond.map_or(0, length)
        };
        anchors(lower, upper, IN) * anchors(upper, lower, OUT)
    }

    /// How many options insertH will have at `lower` after a removeH with this `left` anchor, whose
    /// right anchor is `right_place` edges along the ceiling.
    #[inline]
    pub(super) fn insertions_after(
        &self,
        lower: usize,
        left: usize,
        right_place: usize,
        up: usize,
    ) -> usize {
        // Without a new edge on the left, the old ceiling over `lower` stays part of its face.
        let old_ceiling = (left == NONE).then(|| self.across(lower, up)).flatten();
        old_ceiling.map_or(0, Iterator::count) + 1 + right_place
    }
}
