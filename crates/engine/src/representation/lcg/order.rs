//! The order in which a sweep meets the edges: each after all edges into its tail, and after the
//! whole floor of the face under it.
//!
//! Finding the next edge takes branches that a processor cannot predict, so each edge remembers
//! it. A move mends the few links that it breaks, and packing only follows them.

use std::iter::successors;

use super::horizontal::{BOTTOM, Horizontal, IN, NONE, OUT, TOP};

impl Horizontal {
    /// The edges from the bottom up, by their remembered links.
    #[inline]
    pub(super) fn ordered_edges(&self) -> impl Iterator<Item = usize> {
        let first = self.outermost(self.left_wall(), OUT, BOTTOM);
        successors(Some(first), |&edge| Some(self.following(edge)).filter(|&next| next != NONE))
    }

    /// The edges from the side `from`, by the graph's structure alone.
    pub(super) fn swept_edges(&self, from: usize) -> impl Iterator<Item = usize> {
        let first = self.outermost(self.left_wall(), OUT, from);
        successors(Some(first), move |&edge| {
            Some(self.successor(edge, from)).filter(|&next| next != NONE)
        })
    }

    /// The vertex that a face on `side` of `edge` passes when going in `direction`, unless the face
    /// ends there.
    #[inline]
    pub(super) fn passes(&self, edge: usize, direction: usize, side: usize) -> Option<usize> {
        let vertex = self.owner(edge, direction ^ 1);
        (self.next(edge, direction ^ 1, side) == NONE && vertex < self.slots()).then_some(vertex)
    }

    /// The last edge in `direction` of the border that `edge` is on, of the face on `side` of it.
    #[inline]
    pub(super) fn border_end(&self, mut edge: usize, direction: usize, side: usize) -> usize {
        while let Some(vertex) = self.passes(edge, direction, side) {
            edge = self.outermost(vertex, direction, side);
        }
        edge
    }

    /// On along a floor, or from its end to the start of the ceiling.
    #[inline]
    fn successor(&self, edge: usize, from: usize) -> usize {
        match self.passes(edge, OUT, from ^ 1) {
            Some(head) => self.outermost(head, OUT, from),
            None => self.next(self.border_end(edge, IN, from ^ 1), OUT, from ^ 1),
        }
    }

    /// Links all edges of a graph that has just been built.
    pub(super) fn link_all(&mut self) {
        let mut edge = self.outermost(self.left_wall(), OUT, BOTTOM);
        while edge != NONE {
            self.link(edge);
            self.accept();
            edge = self.following(edge);
        }
    }

    /// Mends the links through these vertices and across these faces, each given as an edge and a
    /// side of it.
    #[inline]
    pub(super) fn mend_links(&mut self, vertices: [usize; 4], faces: &[(usize, usize)]) {
        for vertex in vertices {
            self.link(self.outermost(vertex, IN, TOP));
        }
        for &(edge, side) in faces.iter().filter(|&&(edge, _)| edge != NONE) {
            let end = self.border_end(edge, OUT, side);
            self.link(if side == TOP { end } else { self.next(end, IN, BOTTOM) });
        }
    }

    #[inline]
    fn link(&mut self, edge: usize) {
        if edge != NONE {
            self.set_following(edge, self.successor(edge, BOTTOM));
        }
    }
}
