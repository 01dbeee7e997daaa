//! The conformance suite on every representation, and on broken ones.

mod broken;
mod classics;

use floorlab_engine::representation::conformance::Suite;
use floorlab_engine::representation::{Acg, BStarTree, Lcg, SequencePair};

fn suite() -> Suite {
    Suite::new().count_allocations(|run| allocation_counter::measure(run).count_total)
}

#[test]
fn lcg_conforms() {
    suite().assert::<Lcg>();
}

#[test]
fn acg_conforms() {
    suite().assert::<Acg>();
}

#[test]
fn b_star_tree_conforms() {
    suite().assert::<BStarTree>();
}

#[test]
fn sequence_pair_conforms() {
    suite().assert::<SequencePair>();
}
