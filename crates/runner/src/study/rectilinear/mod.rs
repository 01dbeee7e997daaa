//! Tests Wu and Dai's claims, in three tables: packing stand-ins for their cases, the speed of
//! their constraint graph, and the quality of their sizer.

mod cases;
mod graphs;
mod sizers;

use floorlab_engine::random::Rng;

use super::Context;
use crate::system::error::Result;

pub(super) fn run(context: &mut Context<'_>) -> Result<()> {
    context.emit(cases::table(context)?)?;
    context.emit(graphs::table(context.quick)?)?;
    context.emit(sizers::table(context)?)
}

/// A uniformly random sequence pair: the negative sequence is the blocks by number.
fn random_pair(blocks: usize, rng: &mut Rng) -> [Vec<usize>; 2] {
    let negative: Vec<usize> = (0..blocks).collect();
    let mut positive = negative.clone();
    rng.shuffle(&mut positive);
    [positive, negative]
}
