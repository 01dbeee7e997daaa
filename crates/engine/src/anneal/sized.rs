//! How the annealer calls a sizer: on every move, or once on its result.
//!
//! On a move, the sizer need only be exact enough to decide whether the move is accepted. With wires it
//! works in stages, each more exact than the last, so that long wires can rule a move out early.

use super::forms::{Form, stretched};
use super::geometry::Geometry;
use super::parameters::{SIZING_CUTOFF, WARM_START};
use crate::circuit::{AXES, Block, Floorplan, Instance, Size, X, padded};
use crate::graph::ConstraintGraph;
use crate::search::{Settings, Watch};
use crate::sizing::{Goal, Outcome, Sizer, Sizing, Task, WidthRange, start_sizing};
use crate::stop::Stop;
use crate::whitespace::Fenced;

/// In the loop a sizer may stop within this many temperatures of the optimum: a decision can
/// then differ from the exact one only when the threshold falls in so narrow a gap.
const GAP_IN_TEMPERATURES: f64 = 0.5;
/// The gap of the first stage, and by how much each further stage narrows it.
const ROUGH_GAP: f64 = 0.03;
const NARROWING: f64 = 5.0;
/// The gap of the last sizing.
const LAST_GAP: f64 = 1e-8;

/// When a sizing may stop: within `gap` of the optimum, or once that is known to exceed `cutoff`.
#[derive(Debug, Clone, Copy)]
struct Aim {
    gap: f64,
    cutoff: f64,
}

pub(super) struct SizerInLoop {
    sizing: Box<dyn Sizing>,
    goal: Goal,
    max_aspect: Option<f64>,
    /// Whether to stop at rough gaps on the way, so that long wires can rule a move out early.
    staged: bool,
    /// Whether a sizing starts from the accepted one, and whether it may stop at the cutoff.
    is_warm: bool,
    cuts_off: bool,
    /// The gap that the move under judgement needs in the end.
    gap: f64,
    /// The gap that the last stage left, if another must follow.
    open_gap: Option<f64>,
    ranges: Vec<WidthRange>,
    widths: Vec<f64>,
    sizes: Vec<Size>,
    starts: [Vec<f64>; 2],
    /// The CPU time spent in the sizer.
    pub(super) seconds: f64,
}

impl SizerInLoop {
    pub(super) fn new(sizer: &dyn Sizer, goal: Goal, max_aspect: Option<f64>) -> Self {
        Self {
            sizing: start_sizing(sizer, max_aspect),
            goal,
            max_aspect,
            staged: false,
            is_warm: true,
            cuts_off: true,
            gap: LAST_GAP,
            open_gap: None,
            ranges: Vec::new(),
            widths: Vec::new(),
            sizes: Vec::new(),
            starts: Default::default(),
            seconds: 0.0,
        }
    }

    /// Takes the shortcuts that `settings` allow. It sizes in stages if wires are screened, since
    /// they can then tighten the cutoff, and if the sizer can resume.
    pub(super) fn with_shortcuts(self, settings: &Settings, screens: bool) -> Self {
        let (is_warm, cuts_off) = (settings.is_on(&WARM_START), settings.is_on(&SIZING_CUTOFF));
        Self { is_warm, cuts_off, staged: screens && cuts_off && self.sizing.can_resume(), ..self }
    }

    /// Sizes the geometry's graph, and sets its forms and corners. Gives the chip, or none if the
    /// goal's value exceeds `cutoff` or the blocks have no packing.
    pub(super) fn size(
        &mut self,
        geometry: &mut Geometry<'_>,
        cutoff: f64,
        temperature: f64,
        watch: &Watch<'_>,
    ) -> Option<Size> {
        // The energy counts a share of the perimeter twice.
        let per_energy = if self.goal == Goal::Area { 1.0 } else { 0.5 };
        self.gap = (GAP_IN_TEMPERATURES * temperature * per_energy).max(LAST_GAP);
        let gap = if self.staged { self.gap.max(ROUGH_GAP) } else { self.gap };
        self.load(geometry.forms.circuit, geometry.forms.all());
        // Among polygons only the present widths are known to have a packing.
        if !self.is_warm && geometry.graph.grouped().is_none() {
            self.widths.clear();
            self.widths.extend(self.ranges.iter().map(|range| range.clamp(range.area.sqrt())));
        }
        let outcome = self.run(
            &geometry.graph,
            Aim { gap, cutoff },
            false,
            watch,
            &Stop::new(&|| watch.is_past(1.0)),
        );
        self.place(geometry, outcome, Aim { gap, cutoff })
    }

    /// If the last sizing was only a stage, what may be left of its `wirelength` after the rest.
    /// This is an estimate: shapes, and so wires, change by less than the gap.
    #[inline]
    pub(super) fn least_wirelength(&self, wirelength: f64) -> Option<f64> {
        self.open_gap.map(|gap| wirelength * (1.0 - 0.5 * gap))
    }

    /// The next stage of [`SizerInLoop::size`].
    pub(super) fn resume(
        &mut self,
        geometry: &mut Geometry<'_>,
        cutoff: f64,
        watch: &Watch<'_>,
    ) -> Option<Size> {
        let gap = self.open_gap.map_or(self.gap, |open| self.gap.max(open / NARROWING));
        let outcome = self.run(
            &geometry.graph,
            Aim { gap, cutoff },
            true,
            watch,
            &Stop::new(&|| watch.is_past(1.0)),
        );
        self.place(geometry, outcome, Aim { gap, cutoff })
    }

    fn place(
        &mut self,
        Geometry { graph, forms, packing, grid, .. }: &mut Geometry<'_>,
        outcome: Outcome,
        Aim { gap, cutoff }: Aim,
    ) -> Option<Size> {
        let value = self.goal.value(outcome.chip);
        // A stage that did not reach its gap has stalled, and is the last.
        let unfinished =
            |&bound: &f64| gap > self.gap && (self.gap..=gap).contains(&(value / bound - 1.0));
        let bound = outcome.lower_bound.filter(unfinished);
        self.open_gap = bound.map(|bound| value / bound - 1.0);
        if bound.unwrap_or(value) > cutoff {
            return None;
        }
        for (block, &width) in self.widths.iter().enumerate() {
            if width != forms.all()[block].size[X] {
                forms.set(block, forms.with_width(block, width));
            }
        }
        self.sizes.clear();
        self.sizes.extend(forms.all().iter().map(|form| form.size));
        let chip = graph.pack(&self.sizes, &mut self.starts)?;
        for (block, corner) in packing.corners.iter_mut().enumerate() {
            *corner = AXES.map(|axis| grid.units(self.starts[axis][block]) as i32);
        }
        Some(self.max_aspect.map_or(chip, |limit| padded(chip, limit)))
    }

    pub(super) fn accept(&mut self) {
        if self.is_warm {
            self.sizing.accept();
        }
    }

    pub(super) fn iterations(&self) -> Option<u64> {
        self.sizing.iterations()
    }

    /// Sizes `graph` as exactly as the sizer can, from `forms`. Gives the new forms, and the
    /// share by which the goal may still exceed its optimum, if the sizer proves a bound.
    pub(super) fn size_last(
        &mut self,
        graph: &ConstraintGraph,
        blocks: &[Block],
        forms: &[Form],
        watch: &Watch<'_>,
        stop: &Stop<'_>,
    ) -> (Vec<Form>, Option<f64>) {
        self.load(blocks, forms);
        let outcome =
            self.run(graph, Aim { gap: LAST_GAP, cutoff: f64::INFINITY }, false, watch, stop);
        let sized = blocks.iter().zip(forms).zip(&self.widths);
        let gap =
            outcome.lower_bound.map(|bound| (self.goal.value(outcome.chip) / bound - 1.0).max(0.0));
        (sized.map(|((block, &form), &width)| stretched(block, form, width)).collect(), gap)
    }

    /// Sizes a floorplan under constraints as exactly as the sizer can.
    pub(super) fn size_fenced(
        &mut self,
        instance: &Instance,
        floorplan: &Floorplan,
        watch: &Watch<'_>,
        stop: &Stop<'_>,
    ) -> Floorplan {
        let fenced = Fenced::new(instance, floorplan, self.goal);
        self.ranges.clone_from(&fenced.blocks);
        self.widths.clone_from(&fenced.widths);
        self.run(&fenced.graph, Aim { gap: LAST_GAP, cutoff: f64::INFINITY }, false, watch, stop);
        fenced.floorplan(&self.widths)
    }

    fn load(&mut self, blocks: &[Block], forms: &[Form]) {
        self.ranges.clear();
        self.widths.clear();
        for (block, form) in blocks.iter().zip(forms) {
            let range = WidthRange::of(&block.shape, form.size, form.orientation);
            self.ranges.push(range);
            self.widths.push(range.clamp(form.size[X]));
        }
    }

    fn run(
        &mut self,
        graph: &ConstraintGraph,
        Aim { gap, cutoff }: Aim,
        resume: bool,
        watch: &Watch<'_>,
        stop: &Stop<'_>,
    ) -> Outcome {
        let cutoff = if self.cuts_off { cutoff } else { f64::INFINITY };
        let task =
            Task { graph, blocks: &self.ranges, goal: self.goal, gap, cutoff, stop: Some(stop) };
        let before = watch.seconds();
        let outcome = match resume {
            true => self.sizing.resume(&task, &mut self.widths),
            false => self.sizing.size(&task, &mut self.widths),
        };
        // An observer without a clock gives NaN here, which `max` drops.
        self.seconds += (watch.seconds() - before).max(0.0);
        outcome
    }
}
