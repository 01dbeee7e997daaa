//! From the search's best state to a floorplan at full precision.
//!
//! The blocks are packed again at their true sizes, which under constraints they have already. Soft
//! ones are then sized as exactly as the sizer can, and the wires are shortened within the
//! whitespace. Each step is kept only if the check finds it no worse, and each gives up when the
//! time is over, so there is always a floorplan.

use std::cell::Cell;

use super::forms::Form;
use super::geometry::Snapshot;
use super::parameters::{JOINT_SIZING, sizer_in_loop};
use super::sized::SizerInLoop;
use super::state::State;
use crate::circuit::{AXES, Floorplan, Placement, Point, Size};
use crate::graph::ConstraintGraph;
use crate::grid::Grid;
use crate::search::{Budget, Job, REDISTRIBUTION, Solution, Watch};
use crate::stop::Stop;
use crate::whitespace::{self, Steps};

/// What packing at full precision takes, in checks of the floorplan. A check is the yardstick
/// because, unlike a move, it takes the same time for every representation.
const PACKING_CHECKS: f64 = 8.0;
/// What a sizer or a slide does before it first asks whether to stop, and what follows a stop.
const WINDING_UP_CHECKS: f64 = 10.0;
const WINDING_DOWN_CHECKS: f64 = 2.0;
/// What the other steps take, in checks for each root of the number of blocks.
const SIZING_CHECKS: f64 = 2.0;
const REDISTRIBUTION_CHECKS: f64 = 15.0;
const JOINT_SIZING_CHECKS: f64 = 200.0;
/// What joint sizing takes in plain moves for each block, and a sized move in plain moves.
const JOINT_SIZING_MOVES: f64 = 300.0;
const SIZED_MOVE: f64 = 50.0;
/// Shortening the wires is worth no more than this share of the budget. Joint sizing is left out if
/// it would take more, and redistribution is cut short.
const AFFORDABLE: f64 = 0.15;
/// The estimates are rough, so a finish may take a run to this multiple of its time.
const LATEST: f64 = 1.04;
/// Redistribution takes minutes on thousands of blocks. Under a budget in moves, it gets a few
/// seconds' worth of questions, and one more for so many blocks that the search has packed.
const FREE_QUESTIONS: u64 = 3_000;
const PACKED_BLOCKS_PER_QUESTION: u64 = 200_000;

pub(super) struct Finish<'a> {
    job: &'a Job<'a>,
    grid: Grid,
    steps: Steps,
    /// Under a budget in seconds: about how long all steps take, and how long one check does.
    pub(super) seconds: f64,
    pub(super) check_seconds: f64,
}

impl<'a> Finish<'a> {
    /// The steps that the settings ask for and the budget affords. `first` is any state.
    pub(super) fn plan(job: &'a Job<'a>, grid: Grid, first: &Snapshot, watch: &Watch<'_>) -> Self {
        let (instance, blocks) = (job.problem.instance(), first.forms.len() as f64);
        let (check_seconds, affords_joint_sizing) = match job.budget {
            Budget::Moves(moves) => {
                let cost = if sizer_in_loop(job).is_some() { SIZED_MOVE } else { 1.0 };
                (0.0, JOINT_SIZING_MOVES <= AFFORDABLE * (moves as f64 * cost / blocks))
            }
            Budget::Seconds(total) => {
                let before = watch.seconds();
                std::hint::black_box(job.rank(&on_grid(job, &grid, first)));
                let check = watch.seconds() - before;
                (check, JOINT_SIZING_CHECKS * blocks.sqrt() * check <= AFFORDABLE * total)
            }
        };
        let wanted = |step| job.problem.objective().has_wirelength() && job.settings.is_on(step);
        let reshape = wanted(&JOINT_SIZING) && instance.has_soft_blocks() && affords_joint_sizing;
        let steps = Steps { reshape, slide: wanted(&REDISTRIBUTION) };
        let seconds_of = |taken: bool, checks: f64| {
            if taken { checks * blocks.sqrt() * check_seconds } else { 0.0 }
        };
        let seconds = PACKING_CHECKS * check_seconds
            + seconds_of(job.sizer.is_some(), SIZING_CHECKS)
            + seconds_of(steps.reshape, JOINT_SIZING_CHECKS)
            + seconds_of(steps.slide, REDISTRIBUTION_CHECKS)
                .min(AFFORDABLE * watch.total_seconds());
        Self { job, grid, steps, seconds, check_seconds }
    }

    /// The best floorplan that `best` leads to.
    pub(super) fn apply(
        &self,
        best: &Snapshot,
        state: &mut State<'_>,
        watch: &Watch<'_>,
    ) -> Solution {
        let (job, instance) = (self.job, self.job.problem.instance());
        let ask = || self.is_late(WINDING_DOWN_CHECKS, watch);
        let stop = Stop::new(&ask);
        let iterations = state.sizer.as_ref().and_then(SizerInLoop::iterations);
        let mut last = (job.sizer.filter(|_| state.sizer.is_none() && instance.has_soft_blocks()))
            .map(|sizer| SizerInLoop::new(sizer, state.energy.goal(), instance.max_aspect()));
        let mut sizer = state.sizer.as_mut().or(last.as_mut());
        let (floorplan, gap) = self.exact(best, sizer.as_deref_mut(), watch, &stop);
        let left = Cell::new(self.most_questions());
        let ask = || stop.now() || stop.strike_if(left.replace(left.get().saturating_sub(1)) == 0);
        let mut floorplan =
            whitespace::shorten(job.problem, floorplan, self.steps, &Stop::new(&ask));
        if let Some(start) = job.start {
            floorplan = better(job, floorplan, start.clone());
        }
        let counters = [
            gap.map(|gap| ("sizing_gap", gap)),
            iterations.map(|count| ("sizing_iterations", count as f64)),
            stop.has_struck().then_some(("finished", 0.0)),
        ];
        Solution {
            floorplan,
            counters: counters.into_iter().flatten().collect(),
            sizing_seconds: sizer.map(|sizer| sizer.seconds),
            ..Solution::default()
        }
    }

    /// How often shortening the wires may ask whether to stop. That measures its work in a way that
    /// repeats, as a budget in moves needs.
    fn most_questions(&self) -> u64 {
        let Budget::Moves(moves) = self.job.budget else { return u64::MAX };
        let blocks = self.job.problem.instance().circuit().blocks.len() as u64;
        FREE_QUESTIONS + moves.saturating_mul(blocks) / PACKED_BLOCKS_PER_QUESTION
    }

    /// Whether there is no time left for work that takes as long as so many checks.
    fn is_late(&self, checks: f64, watch: &Watch<'_>) -> bool {
        watch.is_past(LATEST - checks * self.check_seconds / watch.total_seconds())
    }

    /// `best` at full precision, and the gap that its last sizing proved. The representation does
    /// not pack it again: a tree's packing jumps when a width changes by the least amount.
    fn exact(
        &self,
        best: &Snapshot,
        sizer: Option<&mut SizerInLoop>,
        watch: &Watch<'_>,
        stop: &Stop<'_>,
    ) -> (Floorplan, Option<f64>) {
        let (job, on_grid) = (self.job, on_grid(self.job, &self.grid, best));
        let has_no_time_for = |checks| stop.strike_if(self.is_late(checks, watch));
        if !best.placed.is_empty() {
            let sizer = sizer.filter(|_| !has_no_time_for(WINDING_UP_CHECKS));
            let sized =
                sizer.map(|it| it.size_fenced(job.problem.instance(), &on_grid, watch, stop));
            return (sized.into_iter().fold(on_grid, |best, sized| better(job, best, sized)), None);
        }
        if self.grid.is_exact() || (best.graph.is_none() && has_no_time_for(PACKING_CHECKS)) {
            return (on_grid, None);
        }
        let mut derived = ConstraintGraph::default();
        let graph = best.graph.as_ref().unwrap_or_else(|| {
            let sizes: Vec<_> = best.forms.iter().map(|form| self.grid.block(form.size)).collect();
            derived.rebuild_from_packing(&best.corners, &sizes);
            &derived
        });
        let floorplan = match packed(job, graph, &best.forms) {
            // A snapshot has a graph of its own just when its corners are too rough to use.
            Some(compact) if best.graph.is_some() => compact,
            Some(compact) => better(job, compact, on_grid),
            None => on_grid,
        };
        let Some(sizer) = sizer.filter(|_| !has_no_time_for(WINDING_UP_CHECKS)) else {
            return (floorplan, None);
        };
        let blocks = &job.problem.instance().circuit().blocks;
        let (forms, gap) = sizer.size_last(graph, blocks, &best.forms, watch, stop);
        match packed(job, graph, &forms) {
            Some(sized) => (better(job, sized, floorplan), gap),
            None => (floorplan, gap),
        }
    }
}

fn on_grid(job: &Job<'_>, grid: &Grid, state: &Snapshot) -> Floorplan {
    let rounded = |block: usize| state.corners[block].map(|units| grid.length(units));
    placed(job, &state.forms, |it| state.placed.get(it).copied().unwrap_or_else(|| rounded(it)))
}

fn placed(job: &Job<'_>, forms: &[Form], corner: impl Fn(usize) -> Point) -> Floorplan {
    let place = |(block, form): (usize, &Form)| Placement {
        corner: corner(block),
        size: form.size,
        orientation: form.orientation,
    };
    let mut floorplan = Floorplan { blocks: forms.iter().enumerate().map(place).collect() };
    let instance = job.problem.instance();
    if let Some(limit) = instance.max_aspect().filter(|_| !instance.circuit().is_constrained()) {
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

fn better(job: &Job<'_>, first: Floorplan, second: Floorplan) -> Floorplan {
    if job.rank(&second) < job.rank(&first) { second } else { first }
}
