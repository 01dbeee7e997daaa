//! Where the blocks of the floorplan under search lie: a topology, the blocks' forms, and the
//! packing that follows from the two.

use super::energy::Score;
use super::forms::{Form, Forms};
use super::topology::Topology;
use crate::circuit::{Point, Size};
use crate::graph::ConstraintGraph;
use crate::grid::{Bound, Grid, GridPoint, GridSize, Packed, Packing};
use crate::representation::{Blocks, Lcg};

/// A floorplan as the search had it, to be finished at full precision.
#[derive(Default)]
pub(super) struct Snapshot {
    pub(super) score: Score,
    pub(super) forms: Vec<Form>,
    pub(super) corners: Vec<GridPoint>,
    /// Kept where the corners don't imply it: under a sizer they are rounded, and polygons interlock.
    pub(super) graph: Option<ConstraintGraph>,
    /// Under constraints, the corners at full precision.
    pub(super) placed: Vec<Point>,
}

pub(super) struct Geometry<'a> {
    pub(super) grid: Grid,
    pub(super) topology: Box<dyn Topology>,
    pub(super) forms: Forms<'a>,
    pub(super) packing: Packing,
    /// What [`Geometry::build_graph`] built last.
    pub(super) graph: ConstraintGraph,
    /// Derives the graph for a representation that has none.
    lcg: Lcg,
}

impl<'a> Geometry<'a> {
    pub(super) fn new(grid: Grid, topology: Box<dyn Topology>, forms: Forms<'a>) -> Self {
        let packing = Packing::new(forms.all().len());
        Self {
            grid,
            topology,
            forms,
            packing,
            graph: ConstraintGraph::default(),
            lcg: Lcg::default(),
        }
    }

    /// Packs the blocks and gives the chip, unless it exceeds `bound`.
    #[inline]
    pub(super) fn pack(&mut self, bound: &Bound) -> Option<Size> {
        let packed = self.topology.pack(self.forms.blocks(), bound, &mut self.packing);
        if packed != Packed::Done || bound.is_exceeded(self.packing.chip) {
            return None;
        }
        if self.topology.chooses_footprints() {
            self.forms.adopt(&self.packing.footprints);
        }
        Some(self.packing.chip.map(|units| self.grid.length(units)))
    }

    /// Builds the constraint graph, for a sizer. None if the blocks have no packing.
    pub(super) fn build_graph(&mut self, bound: &Bound) -> Option<()> {
        // Packing is where footprints are chosen, and where a polygon's turn takes effect.
        if self.topology.chooses_footprints() || self.has_polygons() {
            self.pack(bound)?;
        }
        if !self.topology.constraint_graph(&mut self.graph) {
            self.pack(bound)?;
            self.lcg.rebuild_from_packing(&self.packing.corners, self.forms.blocks().sizes());
            self.lcg.constraint_graph(&mut self.graph);
        }
        Some(())
    }

    /// Builds the constraint graph for `blocks`, which stand in for the forms' own. They are packed
    /// first, which costs far less, and there is none unless `fits` takes the packing's chip.
    pub(super) fn build_graph_of(
        &mut self,
        blocks: &Blocks,
        fits: impl Fn(GridSize) -> bool,
    ) -> Option<()> {
        // A representation that chooses footprints may pack the blocks at their first sizes.
        let is_stale = self.topology.chooses_footprints();
        if is_stale && self.topology.constraint_graph(&mut self.graph) {
            return Some(());
        }
        let packed = self.topology.pack(blocks, &Bound::NONE, &mut self.packing);
        (packed == Packed::Done && (is_stale || fits(self.packing.chip))).then_some(())?;
        if !self.topology.constraint_graph(&mut self.graph) {
            self.lcg.rebuild_from_packing(&self.packing.corners, blocks.sizes());
            self.lcg.constraint_graph(&mut self.graph);
        }
        Some(())
    }

    /// Copies the floorplan that was just accepted, unless it exists only on the grid: rounding
    /// can let a block into a notch that is too narrow for it. `sized` says that a sizer placed it.
    pub(super) fn save(&mut self, score: Score, sized: bool, snapshot: &mut Snapshot) {
        let interlocks = !sized && self.has_polygons() && !self.grid.is_exact();
        if interlocks
            && self.topology.constraint_graph(&mut self.graph)
            && !self.forms.have_packing(&self.graph)
        {
            return;
        }
        snapshot.score = score;
        self.forms.all().clone_into(&mut snapshot.forms);
        snapshot.corners.clone_from(&self.packing.corners);
        if sized || interlocks {
            // The graph is rebuilt before its next use, so a swap serves as a copy.
            std::mem::swap(snapshot.graph.get_or_insert_default(), &mut self.graph);
        }
    }

    fn has_polygons(&self) -> bool {
        !self.forms.blocks().polygons.is_empty()
    }

    /// Reports the representation's counters, and the size of its constraint graph.
    pub(super) fn counters(&mut self, report: &mut dyn FnMut(&'static str, f64)) {
        if self.topology.constraint_graph(&mut self.graph) {
            report("edges", self.graph.edge_count() as f64);
        }
        self.topology.counters(report);
    }
}
