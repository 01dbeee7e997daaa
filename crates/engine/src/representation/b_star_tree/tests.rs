//! Tests that the moves reach every tree, and that a placement converts to its own tree.

use super::*;
use crate::representation::conformance::Space;

#[test]
fn the_moves_connect_the_catalan_numbers_of_shapes() {
    let shape = |tree: &BStarTree| tree.code().iter().map(|&b| u32::from(b == NONE)).collect();
    for (count, shapes) in (1..).zip([1, 2, 5, 14, 42, 132]) {
        let space = Space::explore_by(count, 1000, shape).unwrap();
        assert_eq!((space.state_count(), space.is_strongly_connected()), (shapes, true));
    }
}

#[test]
fn a_pinwheel_is_its_own_tree() {
    let corners = [[0, 0], [3, 0], [2, 3], [0, 2]];
    let blocks = Blocks::new(vec![[3, 2], [2, 3], [3, 2], [2, 3]]);
    let mut tree = BStarTree::from_packing(&corners, &blocks).unwrap();
    assert_eq!(tree.code(), [0, 1, NONE, NONE, 3, 2, NONE, NONE, NONE]);
    let mut packing = Packing::new(4);
    tree.pack(&blocks, &Bound::NONE, &mut packing);
    assert_eq!((packing.corners, packing.chip), (corners.to_vec(), [5, 5]));
}
