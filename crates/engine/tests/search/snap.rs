//! Snapping to a grid, and the removal of noise.

use floorlab_engine::check::{DEFAULT_TOLERANCE, check};
use floorlab_engine::circuit::*;
use floorlab_engine::generate::{Mix, constrained};
use floorlab_engine::repair::{OffGrid, snap, tidy};

use super::repair::{boxes, corners, plain};

fn soften(circuit: &mut Circuit, block: usize, area: f64) {
    circuit.blocks[block].shape = Shape::Soft { area, aspect: AspectRange { min: 0.25, max: 4.0 } };
}

#[test]
fn corners_become_clean_decimals_and_what_abuts_goes_on_abutting() {
    // The first two corners round in opposite directions.
    let rows = [
        [0.0524999999, 0.1, 0.25, 1.0],
        [0.3025000001, 0.1, 0.1234, 1.0],
        [0.4259000001, 0.1, 1.0, 1.0],
    ];
    let (circuit, given) = boxes(&rows, None);
    let snapped = snap(&plain(circuit), &given, 0.005).unwrap();
    assert_eq!(corners(&snapped.floorplan), [[0.05, 0.1], [0.3, 0.1], [0.425, 0.1]]);
}

#[test]
fn a_soft_block_gets_sides_on_the_grid_if_its_area_allows() {
    let side = |area: f64| area.sqrt();
    let (mut circuit, given) =
        boxes(&[[0.0, 0.0, side(110.0), side(110.0)], [20.2, 0.0, side(101.0), side(101.0)]], None);
    soften(&mut circuit, 0, 110.0);
    soften(&mut circuit, 1, 101.0);
    let snapped = snap(&plain(circuit), &given, 1.0).unwrap();
    assert_eq!(snapped.floorplan.blocks[0].size, [10.0, 11.0]);
    assert_eq!(snapped.floorplan.blocks[1], [20.0, 0.0, 10.0, 10.1].into());
    assert_eq!(snapped.off_sides, [1]);
}

#[test]
fn a_full_row_of_soft_blocks_is_squeezed_and_none_jumps() {
    let rows = [0.0, 1.0, 2.0, 3.0, 4.0].map(|it| [it * 20.6, 0.0, 20.6, 19.99]);
    let (mut circuit, given) = boxes(&rows, Some([103.0, 60.0]));
    (0..5).for_each(|block| soften(&mut circuit, block, 20.6 * 19.99));
    let snapped = snap(&plain(circuit), &given, 1.0).unwrap();
    assert!(snapped.changes.greatest_distance < 2.0, "{snapped:?}");
}

#[test]
fn what_has_no_place_on_the_grid_is_named() {
    let (mut circuit, given) =
        boxes(&[[0.5, 0.0, 2.0, 2.0], [2.5, 0.0, 2.5, 2.0]], Some([6.0, 2.0]));
    let (corner, orientation) = ([0.5, 0.0], Orientation::N);
    circuit.constraints = vec![Constraint::PrePlaced { block: 0, corner, orientation }];
    let snapped = snap(&plain(circuit.clone()), &given, 1.0).unwrap();
    assert_eq!(
        (corners(&snapped.floorplan), snapped.off_corners),
        (vec![corner, [3.0, 0.0]], vec![0])
    );
    assert!(matches!(snap(&plain(circuit.clone()), &given, 2.0), Err(OffGrid::Crowded(_))));
    assert!(matches!(snap(&plain(circuit.clone()), &given, 1e-30), Err(OffGrid::Step { .. })));
    circuit.constraints.push(Constraint::Edge { block: 1, edge: Edge::Right });
    let error = snap(&plain(circuit), &given, 1.0).unwrap_err().to_string();
    assert!(error.contains("`b1` on the right edge"), "{error}");
}

#[test]
fn every_constraint_is_kept_on_the_grid() {
    for seed in 0..5 {
        let (circuit, hidden) = constrained(30, Mix::all_kinds(30), seed);
        let instance = plain(circuit);
        let mut given = hidden.clone();
        given.blocks.iter_mut().flat_map(|it| &mut it.corner).for_each(|at| *at += 1e-5);
        let snapped = snap(&instance, &given, 0.2).unwrap();
        assert_eq!(check(&instance, &snapped.floorplan, DEFAULT_TOLERANCE).faults, []);
        assert_eq!(corners(&snapped.floorplan), corners(&hidden));
    }
}

#[test]
fn noise_goes_unless_abutments_are_scored() {
    let (third, noise) = (100.0 / 3.0, 4.95e-8);
    let rows = [
        [noise, 0.0, third, 30.0],
        [third + 2.0 * noise, 12.5 - noise, 50.0 + noise, 20.0 - 0.4 * noise],
    ];
    let (mut circuit, given) = boxes(&rows, None);
    soften(&mut circuit, 1, 1000.0);
    let clean = [[0.0, 0.0, third, 30.0], [third, 12.5, 50.0, 20.0]].map(Placement::from);
    assert_eq!(tidy(&plain(circuit.clone()), given.clone()).blocks, clean);
    circuit.wishes = vec![Constraint::Group(vec![0, 1])];
    assert_eq!(tidy(&plain(circuit), given.clone()), given);
}
