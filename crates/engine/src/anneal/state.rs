//! The floorplan under search, and how a move is judged.
//!
//! Its parts each have one job: [`Geometry`] places the blocks, or under constraints a [`Placer`]
//! does, a sizer may shape them, [`Wires`] measures the nets, and [`Energy`] turns chip and wirelength into the number that is compared.
//! Judging goes through them in that order, and stops as soon as a move is sure to be rejected.

use super::constrained::Placer;
use super::energy::{Energy, Score};
use super::geometry::{Geometry, Snapshot};
use super::parameters::sizer_in_loop;
use super::sized::SizerInLoop;
use super::wires::Wires;
use crate::cost::Ties;
use crate::grid::Bound;
use crate::search::{Job, Watch};

/// The work of a pack and of a wirelength, in proportion to their usual times.
const PACK_WORK: f64 = 1.0;
const WIRE_WORK: f64 = 1.0;
/// An estimate costs as much as packing so many blocks.
const ESTIMATE_BLOCKS: f64 = 5.0;

pub(super) struct State<'a> {
    pub(super) geometry: Geometry<'a>,
    /// There if the circuit has constraints.
    pub(super) placer: Option<Box<Placer<'a>>>,
    /// There if the sizer runs on every move.
    pub(super) sizer: Option<SizerInLoop>,
    /// There if the objective counts them.
    pub(super) wires: Option<Wires>,
    pub(super) energy: Energy<'a>,
    /// The score of the last accepted floorplan.
    pub(super) score: Score,
    /// What a unit of wirelength adds to the energy near that score.
    per_wirelength: f64,
    /// The largest chip that the move under judgement may have.
    bound: Bound,
    /// The work done since it was last taken.
    pub(super) work: f64,
}

impl<'a> State<'a> {
    /// Nothing is judged yet: [`State::judge`] and [`State::accept`] come next.
    pub(super) fn new(
        job: &'a Job<'a>,
        geometry: Geometry<'a>,
        placer: Option<Box<Placer<'a>>>,
        ties: Option<&Ties>,
    ) -> Self {
        let energy = Energy::new(job.problem, geometry.grid);
        let wires = ties.map(|ties| Wires::new(job, &geometry.grid, geometry.forms.all(), ties));
        let screens = wires.as_ref().is_some_and(|wires| wires.pull.is_some());
        let sizer = sizer_in_loop(job).map(|sizer| {
            SizerInLoop::new(sizer, energy.goal(), job.problem.instance().max_aspect())
                .with_shortcuts(&job.settings, screens)
        });
        let (score, bound) = (Score::default(), energy.no_bound());
        Self {
            geometry,
            placer,
            sizer,
            wires,
            energy,
            score,
            per_wirelength: 0.0,
            bound,
            work: 0.0,
        }
    }

    /// What the wires of `a` and `b` alone would add to the energy if they changed places.
    #[inline]
    pub(super) fn exchange_estimate(&mut self, a: usize, b: usize) -> f64 {
        let Some(Wires { pull: Some(pull), .. }) = &mut self.wires else {
            return f64::NEG_INFINITY;
        };
        self.work += ESTIMATE_BLOCKS / self.geometry.forms.all().len() as f64;
        pull.exchange_change(a, b) * self.per_wirelength
    }

    /// The score of the floorplan as it is now, unless its energy exceeds `threshold`.
    #[inline]
    pub(super) fn judge(
        &mut self,
        threshold: f64,
        temperature: f64,
        watch: &Watch<'_>,
    ) -> Option<Score> {
        let Self { geometry, energy, .. } = self;
        let floor = self.wires.as_ref().map_or(0.0, |wires| wires.floor);
        let least_wirelength = self.score.wirelength * floor;
        let cutoff = energy.cutoff(threshold, least_wirelength);
        self.work += PACK_WORK;
        let mut chip = if let Some(sizer) = &mut self.sizer {
            // Sizing can shrink any packing, so none is too large yet.
            geometry.build_graph(&energy.no_bound())?;
            sizer.size(geometry, cutoff, temperature, watch)?
        } else {
            energy.limit(&mut self.bound, cutoff);
            match &mut self.placer {
                None => geometry.pack(&self.bound)?,
                Some(placer) => {
                    let affordable = energy.affordable_excess(threshold, least_wirelength);
                    placer.place(geometry, &self.bound, affordable)?
                }
            }
        };
        let mut wirelength = 0.0;
        // Runs once, unless the sizer works in stages: the wires are then measured after each.
        while let Some(wires) = &mut self.wires {
            self.work += WIRE_WORK;
            wirelength = wires.length(&geometry.forms, &geometry.packing.corners, chip);
            let Some(sizer) = &mut self.sizer else { break };
            let Some(least) = sizer.least_wirelength(wirelength) else { break };
            chip = sizer.resume(geometry, energy.cutoff(threshold, least), watch)?;
        }
        let mut score = energy.score(chip, wirelength);
        if let Some(placer) = &self.placer {
            let [excess, strain] = placer.penalty.excess();
            score.base += placer.penalty.charge();
            (score.excess, score.strain) = (score.excess + excess, strain);
        }
        (energy.total(&score) <= threshold).then_some(score)
    }

    /// Keeps the floorplan that was just judged.
    #[inline]
    pub(super) fn accept(&mut self, score: Score) {
        self.score = score;
        self.geometry.topology.accept();
        self.geometry.forms.accept();
        if let Some(placer) = &mut self.placer {
            placer.accept();
        }
        if let Some(sizer) = &mut self.sizer {
            sizer.accept();
        }
        if let Some(wires) = &mut self.wires {
            wires.accept(&self.geometry.forms, &self.geometry.packing.corners);
        }
    }

    /// Copies the floorplan that was just accepted.
    pub(super) fn save(&mut self, snapshot: &mut Snapshot) {
        match &self.placer {
            Some(placer) => placer.save(self.score, snapshot),
            None => self.geometry.save(self.score, self.sizer.is_some(), snapshot),
        }
    }

    /// Returns to the last accepted floorplan.
    #[inline]
    pub(super) fn undo(&mut self) {
        self.geometry.topology.undo();
        match &mut self.wires {
            Some(wires) => wires.undo(&mut self.geometry.forms),
            None => self.geometry.forms.undo(|_, _| ()),
        }
    }

    /// Renews what depends on the score but changes slowly.
    pub(super) fn refresh(&mut self) {
        self.per_wirelength = self.energy.per_wirelength(&self.score);
    }
}
