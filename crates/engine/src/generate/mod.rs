//! Generates circuits of any size from a seed, for tests and for runs without benchmark data.
//!
//! [`synthetic`] imitates the GSRC suite, and [`perfect`] has a known optimum without deadspace.
//! A [`Proved`] circuit has a known least wirelength, and a [`constrained()`] one has a known
//! legal floorplan.
//! The stand-ins replace test cases that two papers did not publish. A seed gives the same circuit
//! on every machine.

mod constrained;
mod dissection;
mod proved;
mod rectilinear;
mod rooms;
mod trees;
mod wiring;

pub use constrained::{Mix, constrained};
pub use proved::Proved;
pub use rectilinear::RectilinearStandIn;
pub use trees::TreeStandIn;

use crate::circuit::{AXES, Block, Circuit, Floorplan, Orientation, Placement, Point, Rect, Shape};
use crate::random::Rng;

/// The shortest and the longest side of a synthetic block, about as in GSRC's n100.
const SIDES: [usize; 2] = [16, 68];

/// A circuit like those of the GSRC suite: hard blocks with whole sides, pads around a square,
/// and about eight nets a block, most of them with two pins and between neighbours on a hidden
/// grid.
pub fn synthetic(blocks: usize, seed: u64) -> Circuit {
    let mut rng = Rng::new(seed);
    let mut side = |_| (SIDES[0] + rng.below(SIDES[1] - SIDES[0] + 1)) as f64;
    let blocks = (0..blocks).map(|index| block(index, AXES.map(&mut side))).collect();
    let mut circuit = Circuit { blocks, ..Circuit::default() };
    let frame = (1.15 * circuit.block_area()).sqrt().ceil();
    let centres: Vec<Point> =
        circuit.blocks.iter().map(|_| AXES.map(|_| rng.unit() * frame)).collect();
    wiring::wire(&mut circuit, &centres, [frame; 2], &mut rng);
    circuit
}

/// A circuit cut from a square, and the floorplan without deadspace that it was cut from. The
/// cuts include pinwheels, so that floorplan is in general not slicing. Blocks are shuffled and
/// turned at random, and nets join neighbours in it.
pub fn perfect(blocks: usize, seed: u64) -> (Circuit, Floorplan) {
    let mut rng = Rng::new(seed);
    let side = (42.0 * (blocks as f64).sqrt()).ceil();
    let mut rooms = dissection::dissect(Rect { low: [0.0; 2], high: [side; 2] }, blocks, &mut rng);
    rng.shuffle(&mut rooms);
    let (mut circuit, mut floorplan) = (Circuit::default(), Floorplan::default());
    for (index, room) in rooms.iter().enumerate() {
        let orientation = if rng.coin() { Orientation::E } else { Orientation::N };
        circuit.blocks.push(block(index, orientation.footprint(room.size())));
        floorplan.blocks.push(Placement { corner: room.low, size: room.size(), orientation });
    }
    let centres: Vec<Point> = floorplan.blocks.iter().map(|placed| placed.pin([0.0; 2])).collect();
    wiring::wire(&mut circuit, &centres, [side; 2], &mut rng);
    (circuit, floorplan)
}

fn block(index: usize, size: [f64; 2]) -> Block {
    Block::new(format!("b{index}"), Shape::Hard(size))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::check;
    use crate::circuit::{Conventions, Instance};

    #[test]
    fn a_perfect_circuit_comes_with_a_legal_floorplan_without_deadspace() {
        for (seed, blocks) in (0..40).chain([100, 1000]).enumerate() {
            let (circuit, floorplan) = perfect(blocks, seed as u64);
            assert_eq!(circuit.blocks.len(), blocks);
            let instance = Instance::new(circuit, Conventions::default()).unwrap();
            let verdict = check(&instance, &floorplan, 0.0);
            assert_eq!((verdict.faults, verdict.metrics.deadspace_pct), (vec![], 0.0));
        }
    }

    #[test]
    fn nets_are_much_shorter_in_the_hidden_floorplan_than_in_a_shuffled_one() {
        let (circuit, mut floorplan) = perfect(300, 1);
        let instance = Instance::new(circuit, Conventions::default()).unwrap();
        let hidden = check(&instance, &floorplan, 0.0).metrics.hpwl.unwrap();
        Rng::new(1).shuffle(&mut floorplan.blocks);
        assert!(hidden < 0.5 * check(&instance, &floorplan, 0.0).metrics.hpwl.unwrap());
    }

    #[test]
    fn a_synthetic_circuit_is_valid_at_any_size_and_depends_on_its_seed_alone() {
        for blocks in [0, 1, 2, 3, 10, 100] {
            assert!(Instance::new(synthetic(blocks, 1), Conventions::default()).is_ok());
        }
        assert_eq!(synthetic(100, 1), synthetic(100, 1));
        assert_ne!(synthetic(100, 1), synthetic(100, 2));
    }
}
