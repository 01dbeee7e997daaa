//! A representation behind a pointer.
//!
//! With generics, each representation would get its own copy of the annealer, which the compiler might
//! optimise differently. This way all of them run the same machine code, and times are comparable.

use crate::graph::ConstraintGraph;
use crate::grid::{Bound, Packed, Packing};
use crate::random::Rng;
use crate::representation::{Blocks, Representation};

/// The methods of [`Representation`] that a search calls once it has started.
pub(super) trait Topology {
    fn chooses_footprints(&self) -> bool;
    fn perturb(&mut self, rng: &mut Rng) -> bool;
    fn exchange(&mut self, a: usize, b: usize);
    fn undo(&mut self);
    fn accept(&mut self);
    fn pack(&mut self, blocks: &Blocks, bound: &Bound, packing: &mut Packing) -> Packed;
    fn constraint_graph(&mut self, graph: &mut ConstraintGraph) -> bool;
    fn counters(&mut self, report: &mut dyn FnMut(&'static str, f64));
}

impl<R: Representation> Topology for R {
    fn chooses_footprints(&self) -> bool {
        R::CHOOSES_FOOTPRINTS
    }

    fn perturb(&mut self, rng: &mut Rng) -> bool {
        R::perturb(self, rng)
    }

    fn exchange(&mut self, a: usize, b: usize) {
        R::exchange(self, a, b);
    }

    fn undo(&mut self) {
        R::undo(self);
    }

    fn accept(&mut self) {
        R::accept(self);
    }

    fn pack(&mut self, blocks: &Blocks, bound: &Bound, packing: &mut Packing) -> Packed {
        R::pack(self, blocks, bound, packing)
    }

    fn constraint_graph(&mut self, graph: &mut ConstraintGraph) -> bool {
        R::constraint_graph(self, graph)
    }

    fn counters(&mut self, report: &mut dyn FnMut(&'static str, f64)) {
        R::counters(self, report);
    }
}
