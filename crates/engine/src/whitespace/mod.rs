//! Whitespace redistribution, which shortens the wires of a finished floorplan.
//!
//! A packing pushes every block to the lower left, which is rarely best for its wires.
//! [`redistribute`] mirrors blocks and slides them along each axis in turn, after Tang, Tian and
//! Wong (2006). [`reshape`] also changes the shapes of soft blocks. Each step is kept only if the
//! independent check finds it better, and nothing is random. The circuit's constraints are part of
//! both programs, and [`Fenced`] puts them into the graph that a sizer works on.

mod fenced;
mod holds;
mod mirror;
pub(crate) mod neighbours;
mod program;
mod relations;
mod shape;
mod slide;
#[cfg(test)]
mod tests;

use crate::check::{DEFAULT_TOLERANCE, Metrics, check};
use crate::circuit::{AXES, Floorplan, PadRule, Size};
use crate::cost::{Objective, Problem};
use crate::stop::Stop;
pub use fenced::Fenced;
use holds::Holds;
use slide::Slider;

/// A round that shortens the wires by less than this share is the last.
const WORTHWHILE: f64 = 1e-4;
const MAX_ROUNDS: usize = 30;

/// Slides and mirrors the blocks of a legal `floorplan` to shorten its wires. The result is legal
/// and costs no more. The chip does not grow, except under the objective `wirelength`, where it may
/// fill the outline. A floorplan without wirelength is returned unchanged.
///
/// Each step finds the exact optimum along one axis by min-cost flow (Tang, Tian and Wong), keeping
/// only those blocks in order that face each other. The axes take turns while that pays.
pub fn redistribute(problem: &Problem, floorplan: &Floorplan) -> Floorplan {
    redistribute_until(problem, floorplan, &|| false)
}

/// As [`redistribute`], but it asks `must_stop` often, and on a yes gives the best floorplan so far.
pub fn redistribute_until(
    problem: &Problem,
    floorplan: &Floorplan,
    must_stop: &dyn Fn() -> bool,
) -> Floorplan {
    shorten(
        problem,
        floorplan.clone(),
        Steps { reshape: false, slide: true },
        &Stop::new(must_stop),
    )
}

/// As [`redistribute`], but first finds the best positions and shapes of soft blocks together, as
/// one convex program. That takes far longer, and a second call may gain a little more.
pub fn reshape(problem: &Problem, floorplan: &Floorplan) -> Floorplan {
    let steps = Steps { reshape: problem.instance().has_soft_blocks(), slide: true };
    shorten(problem, floorplan.clone(), steps, &Stop::never())
}

/// Which of the two ways to shorten wires are taken.
#[derive(Clone, Copy)]
pub(crate) struct Steps {
    pub(crate) reshape: bool,
    pub(crate) slide: bool,
}

/// Takes `steps`. If stopped, it gives the best floorplan so far.
pub(crate) fn shorten(
    problem: &Problem,
    floorplan: Floorplan,
    steps: Steps,
    stop: &Stop<'_>,
) -> Floorplan {
    let is_wanted = (steps.reshape || steps.slide) && !stop.now();
    let Some(mut best) = is_wanted.then(|| Best::new(problem, &floorplan)).flatten() else {
        return floorplan;
    };
    let holds = Holds::new(problem.instance());
    if steps.reshape
        && let Some(shaped) =
            shape::optimise(problem.instance(), &holds, &floorplan, best.prices(), stop)
    {
        best.offer(shaped);
    }
    if steps.slide {
        slide_in_rounds(&mut best, &holds, stop);
    }
    best.floorplan
}

fn slide_in_rounds(best: &mut Best<'_>, holds: &Holds<'_>, stop: &Stop<'_>) {
    let instance = best.problem.instance();
    // A smaller chip may break the aspect limit, or take scaled pads further from their blocks.
    let size_matters = instance.outline().is_none()
        && (instance.max_aspect().is_some() || instance.conventions().pads == PadRule::Scaled);
    let mut slider = Slider::new(instance, holds, &best.floorplan, stop);
    for _ in 0..MAX_ROUNDS {
        let before = best.metrics;
        for axis in AXES {
            if stop.now() {
                return;
            }
            if let Some(mirrored) =
                mirror::along(axis, instance, &holds.rules, &best.floorplan, best.chip(), stop)
            {
                best.offer(mirrored);
            }
            let price = Some(best.prices()[axis]);
            let slid = slider.slide(axis, &best.floorplan, best.chip(), price);
            let shrank = slid
                .as_ref()
                .and_then(Floorplan::bounds)
                .is_some_and(|bounds| bounds.high[axis] < best.chip()[axis]);
            let is_taken = slid.is_some_and(|slid| best.offer(slid));
            if !is_taken
                && size_matters
                && shrank
                && let Some(same_size) = slider.slide(axis, &best.floorplan, best.chip(), None)
            {
                best.offer(same_size);
            }
        }
        let gained = |old: f64, new: f64| new < old * (1.0 - WORTHWHILE);
        if !gained(hpwl(&before), hpwl(&best.metrics)) && !gained(before.area, best.metrics.area) {
            break;
        }
    }
}

/// What a longer chip costs along one axis.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Price {
    /// This much wire per unit of length.
    Wire(f64),
    /// No saving in wire justifies a longer chip.
    Prohibitive,
}

/// The best floorplan so far, as the independent check sees it.
struct Best<'a> {
    problem: &'a Problem,
    floorplan: Floorplan,
    metrics: Metrics,
    faults: usize,
}

impl<'a> Best<'a> {
    /// Returns `None` if there are no wires to shorten, or the floorplan's numbers are unusable.
    fn new(problem: &'a Problem, floorplan: &Floorplan) -> Option<Self> {
        let verdict = check(problem.instance(), floorplan, DEFAULT_TOLERANCE);
        let (metrics, faults) = (verdict.metrics, verdict.faults.len());
        let numbers = floorplan.blocks.iter().flat_map(|placed| [placed.corner, placed.size]);
        let sound = numbers.flatten().all(f64::is_finite) && metrics.area > 0.0;
        (sound && hpwl(&metrics) > 0.0).then(|| Self {
            problem,
            floorplan: floorplan.clone(),
            metrics,
            faults,
        })
    }

    fn chip(&self) -> Size {
        [self.metrics.width, self.metrics.height]
    }

    /// How much wire a unit of each side of the chip is worth, from the cost's derivatives. A
    /// logarithm lies below its tangents, so a step that gains at these prices also lowers the true
    /// cost.
    fn prices(&self) -> [Price; 2] {
        let weights = self.problem.weights();
        let ratio = weights.geometry / weights.wirelength;
        let nets = self.problem.instance().circuit().nets.len() as f64;
        self.chip().map(|side| match self.problem.objective() {
            Objective::Area | Objective::Perimeter => Price::Prohibitive,
            Objective::PerimeterWirelength => Price::Wire(ratio * nets),
            Objective::AreaWirelength => Price::Wire(ratio * hpwl(&self.metrics) / side),
            Objective::Wirelength => Price::Wire(0.0),
        })
    }

    /// Keeps `floorplan` if it is better, and returns whether it was.
    fn offer(&mut self, floorplan: Floorplan) -> bool {
        let verdict = check(self.problem.instance(), &floorplan, DEFAULT_TOLERANCE);
        let rank = |metrics: &Metrics| (self.problem.cost(metrics), hpwl(metrics));
        // Without constraints a fault is a chip that is too large, or rounding in another's file.
        let is_lenient = self.faults > 0 && !self.problem.instance().circuit().is_constrained();
        let better =
            rank(&verdict.metrics) < rank(&self.metrics) && (is_lenient || verdict.is_legal());
        if better {
            (self.floorplan, self.metrics, self.faults) =
                (floorplan, verdict.metrics, verdict.faults.len());
        }
        better
    }
}

fn hpwl(metrics: &Metrics) -> f64 {
    metrics.hpwl.unwrap_or(0.0)
}
