//! The rule that the annealer's cycle allocates nothing.

use super::AllocationCounter;
use super::case::Case;
use super::failure::{Fault, require};
use crate::graph::ConstraintGraph;
use crate::random::Rng;
use crate::representation::{Bound, Packed, Packing, Representation};

const MOVES: usize = 1000;
/// A buffer may still double now and then, when a state is larger than any before.
const GROWTHS: u64 = 8;

pub(super) fn check<R: Representation>(
    case: &Case,
    counter: AllocationCounter,
) -> Result<(), Fault> {
    let steps = case.steps(MOVES, &mut Rng::new(case.seed));
    let mut state = R::from_rows(&case.rows, &case.blocks);
    let (mut packing, mut graph) = (Packing::new(case.blocks.len()), ConstraintGraph::default());
    let mut walk = || {
        for step in &steps {
            step.change.apply(&mut state);
            let outcome = state.pack(&case.blocks, &Bound::NONE, &mut packing);
            state.constraint_graph(&mut graph);
            if step.is_accepted && outcome == Packed::Done { state.accept() } else { state.undo() }
        }
    };
    walk();
    let count = counter(&mut walk);
    require!(
        Allocation,
        count <= GROWTHS,
        "{MOVES} moves after a warm-up made {count} allocations"
    );
    Ok(())
}
