//! The annealer as a [`Solver`]: it says what it supports, and sets a run up for one representation.
//!
//! Only this file and the start are generic over the representation. From there on it is a
//! `Topology` behind a pointer.

use std::marker::PhantomData;

use super::forms::Forms;
use super::geometry::Geometry;
use super::parameters;
use super::run::Run;
use super::schedule::Schedule;
use super::start;
use super::state::State;
use crate::cost::{Netlist, Ties};
use crate::grid::Grid;
use crate::random::Rng;
use crate::representation::{GroupedPair, Representation, SequencePair};
use crate::search::{Job, Observer, Parameter, Solution, Solver, Support, Watch};
use crate::stop::Stop;

/// When this share of a budget in seconds is gone, the start makes do with what it has.
const START_SHARE: f64 = 0.45;

/// Simulated annealing over the representation `R`.
pub(crate) struct Annealer<R>(PhantomData<fn() -> R>);

impl<R> Default for Annealer<R> {
    fn default() -> Self {
        Self(PhantomData)
    }
}

impl<R: Representation> Solver for Annealer<R> {
    fn name(&self) -> &str {
        R::NAME
    }

    fn description(&self) -> &str {
        R::DESCRIPTION
    }

    fn support(&self) -> Support {
        Support {
            constraints: true,
            soft: true,
            polygons: false,
            wirelength: true,
            geometry: true,
            start: true,
            sizer: true,
            max_blocks: R::MAX_BLOCKS.min(Netlist::MAX_BLOCKS),
        }
    }

    fn parameters(&self) -> &[Parameter] {
        parameters::ALL
    }

    fn ignores(&self, parameter: &Parameter, job: &Job<'_>) -> Option<&str> {
        parameters::why_ignored(parameter, job)
    }

    fn solve(&self, job: &Job<'_>, observer: &mut dyn Observer) -> Solution {
        let instance = job.problem.instance();
        if instance.circuit().blocks.is_empty() {
            return Solution::default();
        }
        let watch = Watch::new(observer, job.budget);
        let ask = || watch.is_past(START_SHARE);
        let stop = Stop::new(&ask);
        let mut rng = Rng::new(job.seed);
        let grid = Grid::new(instance);
        let mut forms = Forms::new(&instance.circuit().blocks, grid, job.vectors);
        let wired = job.problem.objective().has_wirelength();
        let ties = wired.then(|| Ties::new(instance.circuit()));
        if let Some(outline) = instance.outline() {
            forms.confine(outline);
        }
        let ties = ties.as_ref();
        let (topology, tight, placer) = if instance.circuit().is_constrained() {
            let (topology, tight, placer) =
                start::constrained::<R>(job, &grid, &mut forms, ties, &mut rng, &stop);
            (topology, tight, Some(Box::new(placer)))
        } else {
            if R::CHOOSES_FOOTPRINTS {
                forms.offer_footprints();
            }
            let (topology, tight) = start::start(job, &grid, &mut forms, ties, &mut rng, &stop);
            (topology, tight, None)
        };
        let state = State::new(job, Geometry::new(grid, Box::new(topology), forms), placer, ties);
        let schedule = Schedule::new(job, state.sizer.is_some(), tight);
        Run::new(job, state, schedule, rng, &watch).map(Run::anneal).unwrap_or_default()
    }
}

/// The annealer over the sequence pair, which takes polygons too. It cuts blocks into strips only
/// if there are polygons, since the plain sequence pair packs much faster. Under constraints a
/// polygon takes up its bounding box.
pub(crate) struct AnyBlocks;

impl Solver for AnyBlocks {
    fn name(&self) -> &str {
        SequencePair::NAME
    }

    fn description(&self) -> &str {
        SequencePair::DESCRIPTION
    }

    fn support(&self) -> Support {
        Support { polygons: true, ..Annealer::<GroupedPair>::default().support() }
    }

    fn parameters(&self) -> &[Parameter] {
        parameters::ALL
    }

    fn ignores(&self, parameter: &Parameter, job: &Job<'_>) -> Option<&str> {
        parameters::why_ignored(parameter, job)
    }

    fn solve(&self, job: &Job<'_>, observer: &mut dyn Observer) -> Solution {
        let instance = job.problem.instance();
        if instance.has_polygons() && !instance.circuit().is_constrained() {
            Annealer::<GroupedPair>::default().solve(job, observer)
        } else {
            Annealer::<SequencePair>::default().solve(job, observer)
        }
    }
}
