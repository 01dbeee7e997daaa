//! From the search's best state to a floorplan at full precision.

use super::forms::Form;
use super::geometry::Snapshot;
use super::parameters::{JOINT_SIZING, REDISTRIBUTION, sizer_in_loop};
use super::sized::SizerInLoop;
use super::state::State;
use crate::check::{DEFAULT_TOLERANCE, check};
use crate::circuit::{AXES, Floorplan, Placement, Point, Size};
use crate::graph::ConstraintGraph;
use crate::grid::Grid;
use crate::search::{Budget, Job, Observer, Pace, Solution};
use crate::whitespace::{redistribute, reshape};

/// About what each step costs, in cheap moves for each block.
const SIZING_MOVES: f64 = 10.0;
const REDISTRIBUTION_MOVES: f64 = 15.0;
const JOINT_SIZING_MOVES: f64 = 300.0;
/// A step is left out if it would take more than this share of the budget.
const AFFORDABLE: f64 = 0.15;

/// The steps after the search. Each is kept only if the check finds it no worse.
pub(super) struct Finish<'a> {
    job: &'a Job<'a>,
    redistribution: bool,
    joint_sizing: bool,
}

impl<'a> Finish<'a> {
    /// The steps that the settings ask for and the budget affords.
    pub(super) fn plan(job: &'a Job<'a>, pace: &Pace) -> Self {
        let (instance, settings) = (job.problem.instance(), &job.settings);
        let circuit = instance.circuit();
        let moves = pace.expected_moves() * move_cost(job) / circuit.blocks.len() as f64;
        let affords = |cost: f64| cost <= AFFORDABLE * moves;
        let wired = job.problem.objective().has_wirelength();
        let timed = matches!(job.budget, Budget::Seconds(_));
        Self {
            job,
            redistribution: wired
                && settings.is_on(&REDISTRIBUTION)
                && (!timed || affords(REDISTRIBUTION_MOVES)),
            joint_sizing: wired
                && settings.is_on(&JOINT_SIZING)
                && instance.has_soft_blocks()
                && affords(JOINT_SIZING_MOVES),
        }
    }

    /// About how many of this job's moves could be made in the time that the steps take.
    pub(super) fn cost_in_moves(&self) -> f64 {
        let steps = [
            (self.redistribution, REDISTRIBUTION_MOVES),
            (self.joint_sizing, JOINT_SIZING_MOVES),
            (self.job.sizer.is_some(), SIZING_MOVES),
        ];
        let per_block: f64 = steps.iter().filter(|(taken, _)| *taken).map(|(_, cost)| cost).sum();
        per_block * self.job.problem.instance().circuit().blocks.len() as f64 / move_cost(self.job)
    }

    /// Drops the one slow step, for a user who is waiting.
    pub(super) fn hurry(&mut self) {
        self.joint_sizing = false;
    }

    /// The best floorplan that `best` leads to.
    pub(super) fn apply(
        &self,
        best: Snapshot,
        state: State<'_>,
        observer: &mut dyn Observer,
    ) -> Solution {
        let job = self.job;
        let mut sizer = state.sizer.or_else(|| {
            let instance = job.problem.instance();
            let sizer = job.sizer.filter(|_| instance.has_soft_blocks());
            sizer.map(|sizer| SizerInLoop::new(sizer, state.energy.goal(), instance.max_aspect()))
        });
        let (mut floorplan, gap) = exact(job, &state.geometry.grid, best, sizer.as_mut(), observer);
        if self.joint_sizing {
            floorplan = reshape(job.problem, &floorplan);
        } else if self.redistribution {
            floorplan = redistribute(job.problem, &floorplan);
        }
        if let Some(start) = job.start {
            floorplan = better(job, floorplan, start.clone());
        }
        Solution {
            floorplan,
            counters: gap.map(|gap| ("sizing_gap", gap)).into_iter().collect(),
            sizing_seconds: sizer.map(|sizer| sizer.seconds),
            ..Solution::default()
        }
    }
}

/// A move of this job, in cheap moves.
fn move_cost(job: &Job<'_>) -> f64 {
    if sizer_in_loop(job).is_some() { 50.0 } else { 1.0 }
}

/// `best` at full precision, and the gap that its last sizing proved. Nothing is decoded afresh:
/// a tree's packing jumps when a width changes, and optimal widths are not unique.
fn exact(
    job: &Job<'_>,
    grid: &Grid,
    best: Snapshot,
    sizer: Option<&mut SizerInLoop>,
    observer: &mut dyn Observer,
) -> (Floorplan, Option<f64>) {
    let on_grid =
        placed(job, &best.forms, |block| best.corners[block].map(|units| grid.length(units)));
    if grid.is_exact() {
        return (on_grid, None);
    }
    let corners_are_rounded = best.graph.is_some();
    let graph = best.graph.unwrap_or_else(|| {
        let sizes: Vec<_> = best.forms.iter().map(|form| grid.block(form.size)).collect();
        let mut graph = ConstraintGraph::default();
        graph.rebuild_from_packing(&best.corners, &sizes);
        graph
    });
    let floorplan = match packed(job, &graph, &best.forms) {
        Some(compact) if corners_are_rounded => compact,
        Some(compact) => better(job, compact, on_grid),
        None => on_grid,
    };
    let Some(sizer) = sizer else { return (floorplan, None) };
    let blocks = &job.problem.instance().circuit().blocks;
    let (forms, gap) = sizer.size_last(&graph, blocks, &best.forms, observer);
    match packed(job, &graph, &forms) {
        Some(sized) => (better(job, sized, floorplan), gap),
        None => (floorplan, gap),
    }
}

fn placed(job: &Job<'_>, forms: &[Form], corner: impl Fn(usize) -> Point) -> Floorplan {
    let place = |(block, form): (usize, &Form)| Placement {
        corner: corner(block),
        size: form.size,
        orientation: form.orientation,
    };
    let mut floorplan = Floorplan { blocks: forms.iter().enumerate().map(place).collect() };
    if let Some(limit) = job.problem.instance().max_aspect() {
        floorplan.pad(limit);
    }
    floorplan
}

fn packed(job: &Job<'_>, graph: &ConstraintGraph, forms: &[Form]) -> Option<Floorplan> {
    let sizes: Vec<Size> = forms.iter().map(|form| form.size).collect();
    let mut starts = Default::default();
    graph.pack(&sizes, &mut starts)?;
    Some(placed(job, forms, |block| AXES.map(|axis| starts[axis][block])))
}

/// The legal one, or else the cheaper, or else the first.
fn better(job: &Job<'_>, first: Floorplan, second: Floorplan) -> Floorplan {
    let rank = |floorplan: &Floorplan| {
        let verdict = check(job.problem.instance(), floorplan, DEFAULT_TOLERANCE);
        (!verdict.is_legal(), job.problem.cost(&verdict.metrics))
    };
    if rank(&second) < rank(&first) { second } else { first }
}
