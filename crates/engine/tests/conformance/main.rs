//! The conformance suite on the representations of the LCG paper, and on broken ones.

use floorlab_engine::representation::SequencePair;
use floorlab_engine::representation::conformance::Suite;
use floorlab_engine::representation::graphs::{Acg, BStarTree, Lcg};

fn suite() -> Suite {
    Suite::new()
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
