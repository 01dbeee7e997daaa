//! The rules of the conformance suite that need the annealer: it must find the best of a tiny
//! space, and must not do worse when it is given more moves.

use super::Annealer;
use crate::check::{DEFAULT_TOLERANCE, Metrics, check as verdict};
use crate::circuit::{Block, Circuit, Conventions, Instance, PadRule, Shape, X, Y};
use crate::cost::{Objective, Problem, Weights};
use crate::generate::synthetic;
use crate::grid::{Bound, Packed, Packing};
use crate::representation::conformance::{
    Case, Drift, Failure, Fault, MOST_STATES, Rule, Space, Suite, TINY, require,
};
use crate::representation::{Blocks, Representation};
use crate::search::{Budget, Job, Solver, Unobserved};

const MOVES: u64 = 10_000;
/// The blocks of the circuit on which budgets are compared.
const LONG_RUN_BLOCKS: usize = 64;
/// A longer run may be worse by this share, by chance.
const CHANCE: f64 = 0.01;

impl Suite {
    /// Checks `R`.
    ///
    /// # Errors
    /// The first fault found, with the shortest run of moves that was found to show it.
    pub fn check<R: Representation>(&self) -> Result<(), Box<Failure>> {
        self.check_with::<R>(&[
            (TINY, &finds_optimum::<R>),
            (TINY + 1, &finds_optimum::<R>),
            (LONG_RUN_BLOCKS, &|case| gains_from_budget::<R>(case.blocks.len(), self.long_run)),
        ])
    }

    /// Checks `R`, for use in a test, and prints its [`Drift`] into the test's output.
    ///
    /// # Panics
    /// With the failure's report, if there is one.
    #[track_caller]
    pub fn assert<R: Representation>(&self) {
        if let Err(failure) = self.check::<R>() {
            panic!("{failure}");
        }
        println!("`{}` conforms; {}", R::NAME, Drift::of::<R>());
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
    let problem = problem(Circuit { blocks, ..Circuit::default() }, conventions, Objective::Area);
    let found = anneal::<R>(&problem, MOVES, case.seed)?.area;
    require!(Optimum, found <= least, "{MOVES} moves reach an area of {found}, but {least} exists");
    Ok(())
}

/// Fails only if the longer run is the worse on each of three seeds, so a sound representation
/// usually pays for one.
fn gains_from_budget<R: Representation>(count: usize, moves_per_block: u64) -> Result<(), Fault> {
    // Pads around a square would pull a drifting chip back into shape.
    let conventions = Conventions { pads: PadRule::Ignored, ..Conventions::default() };
    let problem = problem(synthetic(count, 1), conventions, Objective::AreaWirelength);
    let moves = moves_per_block * count as u64;
    let cost = |metrics: &Metrics| metrics.area * metrics.hpwl.unwrap_or(1.0);
    let mut losses = Vec::new();
    for seed in 1..=3 {
        let [long, short, shortest] =
            [1, 10, 100].map(|part| anneal::<R>(&problem, moves / part, seed));
        let long = long?;
        let loss = cost(&long) / cost(&short?).min(cost(&shortest?)) - 1.0;
        if loss <= CHANCE {
            return Ok(());
        }
        losses.push(format!("{:.0}% (a chip of {} x {})", 100.0 * loss, long.width, long.height));
    }
    let (losses, drift) = (losses.join(", "), Drift::of::<R>());
    let detail = format!(
        "on synthetic-{count} without pads, {moves} moves end with a greater area x HPWL than a \
         tenth or a hundredth as many, on seeds 1 to 3 by {losses}; {drift}"
    );
    Err(Fault { rule: Rule::Budget, detail })
}

fn problem(circuit: Circuit, conventions: Conventions, objective: Objective) -> Problem {
    let instance = Instance::new(circuit, conventions).expect("the suite's circuits are valid");
    Problem::new(instance, objective, Weights::default()).expect("they suit their objectives")
}

fn anneal<R: Representation>(problem: &Problem, moves: u64, seed: u64) -> Result<Metrics, Fault> {
    let job = Job::new(problem, Budget::Moves(moves), seed);
    let solution = Annealer::<R>::default().solve(&job, &mut Unobserved);
    let verdict = verdict(problem.instance(), &solution.floorplan, DEFAULT_TOLERANCE);
    require!(Legal, verdict.is_legal(), "annealing gave the faults {:?}", verdict.faults);
    Ok(verdict.metrics)
}
