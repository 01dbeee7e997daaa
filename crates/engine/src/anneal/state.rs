//! The floorplan under search: a topology and its blocks' forms, and how a move is judged.

use super::energy::{Energy, Score};
use super::forms::{Form, Forms};
use super::sized::{SizerInLoop, Target};
use super::topology::Topology;
use crate::circuit::Size;
use crate::cost::{Netlist, Pull, Ties};
use crate::graph::ConstraintGraph;
use crate::grid::{Bound, Grid, GridPoint, Packed, Packing};
use crate::representation::Lcg;
use crate::search::{Job, Observer};

/// The work of a pack and of a wirelength, in proportion to their usual times.
const PACK_WORK: f64 = 1.0;
const WIRE_WORK: f64 = 1.0;
/// An estimate costs as much as packing so many blocks.
const ESTIMATE_BLOCKS: f64 = 5.0;

/// A floorplan as the search had it, to be finished at full precision.
#[derive(Default)]
pub(super) struct Snapshot {
    pub(super) score: Score,
    pub(super) forms: Vec<Form>,
    pub(super) corners: Vec<GridPoint>,
    /// Kept where the corners don't imply it: under a sizer they are rounded, and polygons interlock.
    pub(super) graph: Option<ConstraintGraph>,
}

pub(super) struct State<'a> {
    job: &'a Job<'a>,
    pub(super) grid: Grid,
    pub(super) topology: Box<dyn Topology>,
    pub(super) forms: Forms<'a>,
    pub(super) energy: Energy<'a>,
    /// The score of the last accepted floorplan.
    pub(super) score: Score,
    pub(super) sizer: Option<SizerInLoop>,
    netlist: Option<Netlist>,
    pull: Option<Pull>,
    /// What a unit of wirelength adds to the energy.
    per_wirelength: f64,
    /// The share of the wirelength that is taken to be left after the best of moves: one block's
    /// share is gone.
    wire_floor: f64,
    estimate_work: f64,
    bound: Bound,
    packing: Packing,
    graph: ConstraintGraph,
    /// Derives the graph for a representation that has none.
    lcg: Lcg,
    /// Whether the netlist has taken the forms of a move that is not yet accepted.
    pins_moved: bool,
    /// The work done since it was last taken.
    pub(super) work: f64,
}

impl<'a> State<'a> {
    /// Nothing is judged yet: [`State::judge`] and [`State::accept`] come next.
    pub(super) fn new(
        job: &'a Job<'a>,
        grid: Grid,
        topology: Box<dyn Topology>,
        forms: Forms<'a>,
        ties: Option<&Ties>,
    ) -> Self {
        let (instance, settings) = (job.problem.instance(), &job.settings);
        let blocks = forms.all().len();
        let energy = Energy::new(job.problem, grid);
        let mut netlist = job
            .problem
            .objective()
            .has_wirelength()
            .then(|| Netlist::new(instance, &grid, job.vectors));
        if let Some(netlist) = &mut netlist {
            for (block, form) in forms.all().iter().enumerate() {
                netlist.reshape(block, form.size, form.orientation);
            }
        }
        let sizer = job.sizer_in_loop();
        let staged = settings.screening && netlist.is_some();
        Self {
            job,
            grid,
            topology,
            forms,
            score: Score::default(),
            sizer: sizer.map(|sizer| {
                SizerInLoop::new(sizer, energy.goal(), instance.max_aspect()).in_stages(staged)
            }),
            netlist,
            pull: ties.filter(|_| settings.screening).map(|ties| {
                Pull::new(instance, ties, &grid, super::start::frame(instance), job.vectors)
            }),
            per_wirelength: 0.0,
            wire_floor: if settings.screening { (1.0 - 1.0 / blocks as f64).max(0.0) } else { 0.0 },
            estimate_work: ESTIMATE_BLOCKS / blocks as f64,
            bound: energy.no_bound(),
            energy,
            packing: Packing::new(blocks),
            graph: ConstraintGraph::default(),
            lcg: Lcg::default(),
            pins_moved: false,
            work: 0.0,
        }
    }

    pub(super) fn has_offsets(&self, block: usize) -> bool {
        self.netlist.as_ref().is_some_and(|netlist| netlist.has_offsets(block))
    }

    pub(super) fn may_mirror(&self) -> bool {
        self.job.problem.instance().conventions().rotation
    }

    pub(super) fn sizes_every_move(&self) -> bool {
        self.sizer.is_some()
    }

    /// What the wires of `a` and `b` alone would add to the energy if they changed places.
    #[inline]
    pub(super) fn exchange_estimate(&mut self, a: usize, b: usize) -> f64 {
        let Some(pull) = &mut self.pull else { return f64::NEG_INFINITY };
        self.work += self.estimate_work;
        pull.exchange_change(a, b) * self.per_wirelength
    }

    /// The score of the floorplan as it is now, unless its energy exceeds `threshold`.
    #[inline]
    pub(super) fn judge(
        &mut self,
        threshold: f64,
        temperature: f64,
        observer: &mut dyn Observer,
    ) -> Option<Score> {
        let least_wirelength = self.score.wirelength * self.wire_floor;
        let cutoff = self.energy.cutoff(threshold, least_wirelength);
        self.work += PACK_WORK;
        let mut chip = if self.sizer.is_some() {
            self.size(cutoff, temperature, observer)?
        } else {
            self.pack(cutoff)?
        };
        let mut wirelength = 0.0;
        // Runs once, unless the sizer works in stages: the wires are then measured after each.
        while let Some(netlist) = &mut self.netlist {
            self.work += WIRE_WORK;
            self.pins_moved = true;
            for (block, form) in self.forms.changed() {
                netlist.reshape(block, form.size, form.orientation);
            }
            wirelength =
                netlist.wirelength(&self.packing.corners, self.forms.blocks().sizes(), chip);
            let Some(sizer) = &mut self.sizer else { break };
            let Some(least) = sizer.least_wirelength(wirelength) else { break };
            let target =
                Target { forms: &mut self.forms, packing: &mut self.packing, grid: &self.grid };
            let cutoff = self.energy.cutoff(threshold, least);
            chip = sizer.resume(&self.graph, cutoff, target, observer)?;
        }
        let score = self.energy.score(chip, wirelength);
        (self.energy.total(&score) <= threshold).then_some(score)
    }

    #[inline]
    fn pack(&mut self, cutoff: f64) -> Option<Size> {
        self.energy.limit(&mut self.bound, cutoff);
        let packed = self.topology.pack(self.forms.blocks(), &self.bound, &mut self.packing);
        if packed != Packed::Done || self.bound.is_exceeded(self.packing.chip) {
            return None;
        }
        if self.topology.chooses_footprints() {
            self.forms.adopt(&self.packing.footprints);
        }
        Some(self.packing.chip.map(|units| self.grid.length(units)))
    }

    fn size(&mut self, cutoff: f64, temperature: f64, observer: &mut dyn Observer) -> Option<Size> {
        // Packing is where footprints are chosen, and where a polygon's turn takes effect.
        if self.topology.chooses_footprints() || self.has_polygons() {
            self.pack(f64::INFINITY)?;
        }
        if !self.topology.constraint_graph(&mut self.graph) {
            self.pack(f64::INFINITY)?;
            self.lcg.rebuild_from_packing(&self.packing.corners, self.forms.blocks().sizes());
            self.lcg.constraint_graph(&mut self.graph);
        }
        let target =
            Target { forms: &mut self.forms, packing: &mut self.packing, grid: &self.grid };
        self.sizer.as_mut()?.size(&self.graph, cutoff, temperature, target, observer)
    }

    /// Keeps the floorplan that was just judged.
    #[inline]
    pub(super) fn accept(&mut self, score: Score) {
        self.score = score;
        self.pins_moved = false;
        self.topology.accept();
        self.forms.accept();
        if let Some(sizer) = &mut self.sizer {
            sizer.accept();
        }
        if let Some(pull) = &mut self.pull {
            pull.locate(&self.packing.corners, self.forms.blocks().sizes());
        }
    }

    #[inline]
    pub(super) fn undo(&mut self) {
        self.topology.undo();
        let mut netlist = self.netlist.as_mut().filter(|_| self.pins_moved);
        self.forms.undo(|block, form| {
            if let Some(netlist) = &mut netlist {
                netlist.reshape(block, form.size, form.orientation);
            }
        });
        self.pins_moved = false;
    }

    /// Renews what depends on the score but changes slowly.
    pub(super) fn refresh(&mut self) {
        self.per_wirelength = self.energy.per_wirelength(&self.score);
    }

    /// Copies the floorplan that was just accepted, unless it exists only on the grid: rounding
    /// can let a block into a notch that is too narrow for it.
    pub(super) fn save(&mut self, snapshot: &mut Snapshot) {
        let interlocks = self.sizer.is_none() && self.has_polygons() && !self.grid.is_exact();
        if interlocks
            && self.topology.constraint_graph(&mut self.graph)
            && !self.forms.have_packing(&self.graph)
        {
            return;
        }
        snapshot.score = self.score;
        self.forms.all().clone_into(&mut snapshot.forms);
        snapshot.corners.clone_from(&self.packing.corners);
        if self.sizer.is_some() || interlocks {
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
