//! From the search's best state to a floorplan at full precision.

use super::forms::Form;
use super::sized::SizerInLoop;
use super::state::Snapshot;
use super::{Grid, Job, Observer};
use crate::check::{DEFAULT_TOLERANCE, check};
use crate::circuit::{AXES, Floorplan, Placement, Point, Size};
use crate::graph::ConstraintGraph;
use crate::whitespace::redistribute;

/// The best floorplan that `best` leads to, and the gap that its last sizing proved.
///
/// Nothing is decoded afresh: a tree's packing jumps when a width changes, and optimal widths
/// are not unique. Each refinement is kept only if the check finds it no worse.
pub(super) fn finish(
    job: &Job<'_>,
    grid: &Grid,
    best: Snapshot,
    sizer: Option<&mut SizerInLoop>,
    observer: &mut dyn Observer,
) -> (Floorplan, Option<f64>) {
    let instance = job.problem.instance();
    let mut floorplan =
        placed(&best.forms, |block| best.corners[block].map(|units| grid.length(units)));
    let mut gap = None;
    if !grid.is_exact() {
        let rounded_corners = best.graph.is_some();
        let graph = best.graph.unwrap_or_else(|| {
            let sizes: Vec<_> = best.forms.iter().map(|form| grid.block(form.size)).collect();
            let mut graph = ConstraintGraph::default();
            graph.rebuild_from_packing(&best.corners, &sizes);
            graph
        });
        if let Some(compact) = packed(&graph, &best.forms) {
            floorplan = if rounded_corners { compact } else { better(job, compact, floorplan) };
        }
        if let Some(sizer) = sizer {
            let (forms, proved) =
                sizer.size_last(&graph, &instance.circuit().blocks, &best.forms, observer);
            gap = proved;
            if let Some(sized) = packed(&graph, &forms) {
                floorplan = better(job, sized, floorplan);
            }
        }
    }
    if job.settings.redistribution
        && job.problem.objective().has_wirelength()
        && best.score.excess == 0.0
    {
        floorplan = redistribute(job.problem, &floorplan);
    }
    (floorplan, gap)
}

fn placed(forms: &[Form], corner: impl Fn(usize) -> Point) -> Floorplan {
    let place = |(block, form): (usize, &Form)| Placement {
        corner: corner(block),
        size: form.size,
        orientation: form.orientation,
    };
    Floorplan { blocks: forms.iter().enumerate().map(place).collect() }
}

fn packed(graph: &ConstraintGraph, forms: &[Form]) -> Option<Floorplan> {
    let sizes: Vec<Size> = forms.iter().map(|form| form.size).collect();
    let mut starts = Default::default();
    graph.pack(&sizes, &mut starts)?;
    Some(placed(forms, |block| AXES.map(|axis| starts[axis][block])))
}

/// The legal one, or else the cheaper, or else the first.
pub(super) fn better(job: &Job<'_>, first: Floorplan, second: Floorplan) -> Floorplan {
    let rank = |floorplan: &Floorplan| {
        let verdict = check(job.problem.instance(), floorplan, DEFAULT_TOLERANCE);
        (!verdict.is_legal(), job.problem.cost(&verdict.metrics))
    };
    if rank(&second) < rank(&first) { second } else { first }
}
