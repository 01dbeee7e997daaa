//! The annealer and the check, through the public API.

#[macro_use]
#[path = "../support/mod.rs"]
mod support;

mod analytic;
mod analytic_constraints;
mod annealer;
mod budgets;
mod check;
mod conflicts;
mod constraints;
mod outlines;
mod placer;
mod repair;
mod request;
mod snap;

use floorlab_engine::circuit::{Block, Circuit, Conventions, Instance, Shape, Size};
use floorlab_engine::cost::{Objective, Problem, Weights};

fn hard(sizes: &[Size]) -> Circuit {
    let block = |(index, &size)| Block::new(format!("b{index}"), Shape::Hard(size));
    Circuit::new(sizes.iter().enumerate().map(block).collect())
}

fn problem(circuit: Circuit, conventions: Conventions, objective: Objective) -> Problem {
    Problem::new(Instance::new(circuit, conventions).unwrap(), objective, Weights::default())
        .unwrap()
}
