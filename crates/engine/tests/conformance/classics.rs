//! The conformance suite and the size of the state space, for the six classic representations.

use floorlab_engine::representation::conformance::Space;
use floorlab_engine::representation::{
    Bsg, CornerBlockList, OTree, Representation, SlicingTree, Tcg, TwinBinarySequence,
};

use super::suite;

/// `shapes` has the number of states of 1, 2, ... blocks, over the n! ways to label each.
fn conforms_and_reaches<R: Representation>(shapes: &[usize]) {
    suite().assert::<R>();
    for (count, shapes) in (1..).zip(shapes) {
        let space = Space::explore::<R>(count, 20_000).expect("a small space");
        assert_eq!(space.state_count(), shapes * (1..=count).product::<usize>(), "{count} blocks");
        assert!(space.is_strongly_connected(), "{count} blocks");
    }
}

#[test]
fn tcg_reaches_every_permutation() {
    conforms_and_reaches::<Tcg>(&[1, 2, 6, 24]);
}

#[test]
fn o_tree_reaches_the_catalan_numbers() {
    conforms_and_reaches::<OTree>(&[1, 2, 5, 14]);
}

#[test]
fn twin_binary_sequence_reaches_the_baxter_numbers() {
    conforms_and_reaches::<TwinBinarySequence>(&[1, 2, 6, 22]);
}

#[test]
fn corner_block_list_reaches_the_baxter_numbers() {
    conforms_and_reaches::<CornerBlockList>(&[1, 2, 6, 22]);
}

#[test]
fn bsg_reaches_every_choice_of_rooms() {
    conforms_and_reaches::<Bsg>(&[1, 6, 84]);
}

#[test]
fn slicing_tree_reaches_the_schroeder_numbers() {
    conforms_and_reaches::<SlicingTree>(&[1, 2, 6, 22]);
}
