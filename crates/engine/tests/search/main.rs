//! The annealer and the check, through the public API.

mod annealer;
mod check;

use floorlab_engine::circuit::{Block, Circuit, Conventions, Instance, Shape, Size};
use floorlab_engine::cost::{Objective, Problem, Weights};

fn hard(sizes: &[Size]) -> Circuit {
    let block = |(index, &size)| Block::new(format!("b{index}"), Shape::Hard(size));
    Circuit { blocks: sizes.iter().enumerate().map(block).collect(), ..Circuit::default() }
}

fn problem(circuit: Circuit, conventions: Conventions, objective: Objective) -> Problem {
    Problem::new(Instance::new(circuit, conventions).unwrap(), objective, Weights::default())
        .unwrap()
}
