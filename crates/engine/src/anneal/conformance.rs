//! The part of the conformance suite that needs the annealer: it must find the best of a tiny space.

use super::Annealer;
use crate::check::{DEFAULT_TOLERANCE, check as verdict};
use crate::circuit::{Block, Circuit, Conventions, Instance, Shape, X, Y};
use crate::cost::{Objective, Problem, Weights};
use crate::grid::{Bound, Packed, Packing};
use crate::representation::conformance::{
    Case, Failure, Fault, MOST_STATES, Space, Suite, TINY, require,
};
use crate::representation::{Blocks, Representation};
use crate::search::{Budget, Job, Solver, Unobserved};

const MOVES: u64 = 10_000;

impl Suite {
    /// Checks `R`.
    ///
    /// # Errors
    /// The first fault found, with the shortest run of moves that was found to show it.
    pub fn check<R: Representation>(&self) -> Result<(), Box<Failure>> {
        self.check_with::<R>(&[(TINY, finds_optimum::<R>), (TINY + 1, finds_optimum::<R>)])
    }

    /// Checks `R`, for use in a test.
    ///
    /// # Panics
    /// With the failure's report, if there is one.
    #[track_caller]
    pub fn assert<R: Representation>(&self) {
        if let Err(failure) = self.check::<R>() {
            panic!("{failure}");
        }
    }
}

/// Blocks may not turn, so that the states are all there is to search.
fn finds_optimum<R: Representation>(case: &Case) -> Result<(), Fault> {
    let blocks = Blocks::new(case.blocks.sizes().to_vec());
    let Some(space) = Space::explore::<R>(blocks.len(), MOST_STATES) else { return Ok(()) };
    let mut packing = Packing::new(blocks.len());
    let area = |number: usize| {
        let outcome = space.state::<R>(number, &blocks).pack(&blocks, &Bound::NONE, &mut packing);
        (outcome == Packed::Done).then_some(packing.chip[X] * packing.chip[Y])
    };
    let least = (0..space.state_count()).filter_map(area).min().map_or(0.0, f64::from);

    let block = |(number, size): (usize, &[i32; 2])| {
        Block::new(number.to_string(), Shape::Hard(size.map(f64::from)))
    };
    let blocks = blocks.sizes().iter().enumerate().map(block).collect();
    let conventions = Conventions { rotation: false, ..Conventions::default() };
    let instance = Instance::new(Circuit { blocks, ..Circuit::default() }, conventions);
    let instance = instance.expect("a case's blocks are valid");
    let problem = Problem::new(instance, Objective::Area, Weights::default());
    let problem = problem.expect("area suits any blocks");
    let job = Job::new(&problem, Budget::Moves(MOVES), case.seed);
    let solution = Annealer::<R>::default().solve(&job, &mut Unobserved);
    let verdict = verdict(problem.instance(), &solution.floorplan, DEFAULT_TOLERANCE);
    require!(Legal, verdict.is_legal(), "annealing gave the faults {:?}", verdict.faults);
    let found = verdict.metrics.area;
    require!(Optimum, found <= least, "{MOVES} moves reach an area of {found}, but {least} exists");
    Ok(())
}
