//! The conformance suite on every representation, and on broken ones.

mod broken;
mod classics;
mod starts;

use floorlab_engine::representation::conformance::{Drift, Suite};
use floorlab_engine::representation::{Acg, BStarTree, Lcg, SequencePair};

fn suite() -> Suite {
    Suite::new().count_allocations(|run| allocation_counter::measure(run).count_total)
}

#[test]
fn lcg_conforms() {
    suite().assert::<Lcg>();
}

#[test]
fn a_free_walk_of_lcg_stays_about_as_square_as_the_sequence_pairs() {
    for drift in [Drift::of::<Lcg>(), Drift::of::<SequencePair>()] {
        assert!((1.0 / 1.5..1.5).contains(&drift.aspect), "{drift}");
    }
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
