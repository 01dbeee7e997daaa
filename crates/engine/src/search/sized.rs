//! A sizer inside the annealer's loop, and the last sizing of its result.

use super::forms::{Form, Forms, stretched, width_range};
use super::{Grid, Observer};
use crate::circuit::{AXES, Block, Size, X};
use crate::graph::ConstraintGraph;
use crate::representation::Packing;
use crate::sizing::{Goal, Outcome, Sizer, Sizing, Task, WidthRange};

/// In the loop a sizer may stop within this many temperatures of the optimum: a decision can
/// then differ from the exact one only when the threshold falls in so narrow a gap.
const GAP_IN_TEMPERATURES: f64 = 0.1;
/// The gap of the last sizing.
const LAST_GAP: f64 = 1e-8;

pub(super) struct SizerInLoop {
    sizing: Box<dyn Sizing>,
    goal: Goal,
    ranges: Vec<WidthRange>,
    widths: Vec<f64>,
    sizes: Vec<Size>,
    starts: [Vec<f64>; 2],
    /// The CPU time spent in the sizer.
    pub(super) seconds: f64,
}

impl SizerInLoop {
    pub(super) fn new(sizer: &dyn Sizer, goal: Goal) -> Self {
        let (ranges, widths, sizes, starts) = Default::default();
        Self { sizing: sizer.start(), goal, ranges, widths, sizes, starts, seconds: 0.0 }
    }

    /// Sizes `graph`, leaving the shapes in `forms` and the corners in `packing`. Gives the chip,
    /// or none if the goal's value exceeds `cutoff` or the blocks have no packing.
    pub(super) fn size(
        &mut self,
        graph: &ConstraintGraph,
        (cutoff, temperature): (f64, f64),
        (forms, packing, grid): (&mut Forms<'_>, &mut Packing, &Grid),
        observer: &mut dyn Observer,
    ) -> Option<Size> {
        // The energy counts a share of the perimeter twice.
        let per_energy = if self.goal == Goal::Area { 1.0 } else { 0.5 };
        let gap = (GAP_IN_TEMPERATURES * temperature * per_energy).max(LAST_GAP);
        let outcome = self.run(graph, forms.circuit, forms.all(), (gap, cutoff), observer);
        if self.goal.value(outcome.chip) > cutoff {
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
        Some(chip)
    }

    pub(super) fn accept(&mut self) {
        self.sizing.accept();
    }

    /// Sizes `graph` as exactly as the sizer can, from `forms`. Gives the new forms, and the
    /// share by which the goal may still exceed its optimum, if the sizer proves a bound.
    pub(super) fn size_last(
        &mut self,
        graph: &ConstraintGraph,
        blocks: &[Block],
        forms: &[Form],
        observer: &mut dyn Observer,
    ) -> (Vec<Form>, Option<f64>) {
        let outcome = self.run(graph, blocks, forms, (LAST_GAP, f64::INFINITY), observer);
        let sized = blocks.iter().zip(forms).zip(&self.widths);
        let gap =
            outcome.lower_bound.map(|bound| (self.goal.value(outcome.chip) / bound - 1.0).max(0.0));
        (sized.map(|((block, &form), &width)| stretched(block, form, width)).collect(), gap)
    }

    fn run(
        &mut self,
        graph: &ConstraintGraph,
        blocks: &[Block],
        forms: &[Form],
        (gap, cutoff): (f64, f64),
        observer: &mut dyn Observer,
    ) -> Outcome {
        self.ranges.clear();
        self.ranges.extend(blocks.iter().zip(forms).map(|(block, &form)| width_range(block, form)));
        self.widths.clear();
        let legal =
            |(form, range): (&Form, &WidthRange)| form.size[X].max(range.min).min(range.max);
        self.widths.extend(forms.iter().zip(&self.ranges).map(legal));
        let task = Task { graph, blocks: &self.ranges, goal: self.goal, gap, cutoff };
        let before = observer.cpu_seconds();
        let outcome = self.sizing.size(&task, &mut self.widths);
        // An observer without a clock gives NaN here, which `max` drops.
        self.seconds += (observer.cpu_seconds() - before).max(0.0);
        outcome
    }
}
