//! Constraints that are refused before the search, and those that must not be.

use floorlab_engine::check::{DEFAULT_TOLERANCE, check, hindrance};
use floorlab_engine::circuit::Constraint::{Group, KeepOut, SameShape};
use floorlab_engine::circuit::*;
use floorlab_engine::generate::{Mix, constrained, perfect};
use floorlab_engine::random::Rng;

use super::constraints::{place, pre_placed, rect};
use super::hard;

fn edge(block: usize, edge: Edge) -> Constraint {
    Constraint::Edge { block, edge }
}

fn region(block: usize, corners: [f64; 4]) -> Constraint {
    Constraint::Region { block, region: rect(corners) }
}

fn halo(block: usize, margin: f64) -> Constraint {
    Constraint::Halo { block, halo: Halo([margin; 4]) }
}

/// b0 and b1 are 4 x 4, b2 is 3 x 5, and b3 is soft with an area of 16.
fn instance(constraints: &[Constraint], outline: Option<Size>) -> Instance {
    let mut circuit = hard(&[[4.0; 2], [4.0; 2], [3.0, 5.0], [4.0; 2]]);
    circuit.blocks[3].shape =
        Shape::Soft { area: 16.0, aspect: AspectRange { min: 0.25, max: 4.0 } };
    let circuit = with!(circuit, constraints = constraints.to_vec(), outline = outline);
    Instance::new(circuit, Conventions::default()).unwrap()
}

#[test]
fn a_conflict_names_just_the_constraints_that_make_it() {
    let (first, top) = (pre_placed(0, [0.0; 2]), |block| edge(block, Edge::Top));
    let cases = [
        (vec![first.clone(), pre_placed(1, [3.0; 2])], "the place of `b0` is taken"),
        (vec![first.clone(), KeepOut(rect([3.0, 3.0, 5.0, 5.0]))], "the place of `b0` is taken"),
        (
            vec![pre_placed(0, [7.0, 0.0])],
            "contradicts the outline of 10 x 12: `b0` measures 4 x 4",
        ),
        (vec![pre_placed(0, [-1.0, 0.0])], "cannot be met"),
        (vec![first.clone(), pre_placed(0, [1.0; 2])], "contradicts `b0` pre-placed at (1, 1)"),
        (vec![first.clone(), region(0, [1.0, 0.0, 9.0, 9.0])], "contradicts `b0` in the region"),
        (vec![first.clone(), top(0)], "contradicts `b0` on the top edge"),
        (vec![pre_placed(0, [1.0; 2]), edge(0, Edge::Any)], "on any edge"),
        (vec![first.clone(), edge(1, Edge::BottomLeft)], "`b1` in the bottom-left corner"),
        (vec![edge(0, Edge::TopLeft), edge(3, Edge::TopLeft)], "a corner holds one block"),
        (vec![edge(3, Edge::Left), edge(3, Edge::Right)], "`b3` has no shape that allows it"),
        (vec![region(2, [0.0, 0.0, 4.0, 4.0])], "`b2` measures 3 x 5"),
        (vec![region(3, [0.0, 0.0, 3.0, 5.0])], "no shape"),
        (vec![region(0, [8.0, 0.0, 20.0, 9.0])], "the outline"),
        (vec![region(0, [0.0, 0.0, 9.0, 9.0]), top(0)], "on the top edge"),
        (
            vec![region(0, [0.0, 0.0, 8.0, 8.0]), KeepOut(rect([3.0, 3.0, 5.0, 5.0]))],
            "no place is left for `b0`",
        ),
        (
            vec![
                region(0, [0.0, 0.0, 9.0, 4.0]),
                region(1, [0.0, 0.0, 9.0, 4.0]),
                region(3, [0.0, 0.0, 9.0, 4.0]),
            ],
            "48",
        ),
        (vec![first.clone(), halo(0, 1.0), region(1, [0.0, 0.0, 8.5, 4.0])], "the halo of `b0`"),
        (vec![top(0), top(1), top(2)], "the top edge need a length of about 11, and have 10"),
        (vec![top(0), top(1), KeepOut(rect([-1.0, 11.0, 2.5, 13.0]))], "and have 7.5"),
        (vec![SameShape(vec![0, 2])], "`b2` can take no shape in common with `b0`"),
        (vec![SameShape(vec![3, 2])], "in common"),
        (vec![Group(vec![0, 1]), halo(1, 0.1)], "since a halo keeps other blocks away"),
        (vec![Group(vec![0, 1]), first, top(1)], "cannot reach from `b0` to `b1`"),
        (
            vec![KeepOut(rect([0.0, 0.0, 10.0, 4.0])), KeepOut(rect([0.0, 2.0, 10.0, 6.0]))],
            "63, and 60 is free",
        ),
    ];
    for (constraints, words) in cases {
        // A constraint that has no part in it.
        let all = [&constraints[..], &[Constraint::Unmirrored { block: 1, axis: X }]].concat();
        let mut conflict = instance(&all, Some([10.0, 12.0])).conflict().expect(words);
        assert!(conflict.to_string().contains(words), "{conflict}");
        conflict.constraints.sort_unstable();
        assert_eq!(conflict.constraints, Vec::from_iter(0..constraints.len()), "{conflict}");
    }
}

#[test]
fn halos_need_length_and_area() {
    let conflict =
        |all: &[Constraint]| instance(all, Some([10.0; 2])).conflict().unwrap().to_string();
    let on_top = [edge(0, Edge::Top), edge(1, Edge::Top), halo(0, 1.1), halo(1, 1.1)];
    assert!(conflict(&on_top).contains("about 10.2, and have 10"));
    assert!(conflict(&[0, 1, 2, 3].map(|block| halo(block, 3.0))).contains("with their halos"));
}

#[test]
fn without_an_outline_only_other_blocks_keep_one_from_an_edge() {
    let inner = [pre_placed(0, [5.0; 2]), edge(0, Edge::Left), pre_placed(1, [0.0; 2])];
    assert_eq!(instance(&inner[..2], None).conflict(), None);
    assert!(
        instance(&inner, None).conflict().unwrap().to_string().ends_with("further to the left")
    );
}

#[test]
fn what_is_generated_is_never_refused() {
    for seed in 0..60 {
        let blocks = 2 + seed as usize;
        let many = with!(Mix::all_kinds(4 * blocks), edges = blocks);
        for mix in [Mix::all_kinds(blocks), many] {
            let (circuit, floorplan) = constrained(blocks, mix, seed);
            let instance = Instance::new(circuit, Conventions::default()).unwrap();
            assert_eq!(check(&instance, &floorplan, 0.0).faults, []);
            assert_eq!(instance.conflict(), None, "seed {seed}");
        }
    }
}

/// Without whitespace, every constraint that holds is as tight as it can be.
#[test]
fn random_constraints_that_a_full_floorplan_keeps_are_never_refused() {
    for seed in 0..100 {
        let (rng, blocks) = (&mut Rng::new(seed), 2 + seed as usize % 8);
        let (mut circuit, mut floorplan) = perfect(blocks + 1, seed);
        circuit.outline = floorplan.bounds().map(|it| it.high).filter(|_| seed % 3 > 0);
        let gap = floorplan.blocks.pop().unwrap().bounds();
        circuit = with!(Circuit::new(circuit.blocks[..blocks].into()), outline = circuit.outline);
        for block in circuit.blocks.iter_mut().filter(|_| rng.coin()) {
            let aspect = AspectRange { min: 0.1, max: 10.0 };
            block.shape = Shape::Soft { area: block.shape.area(), aspect };
        }
        for _ in 0..60 {
            let block = rng.below(blocks);
            let (placed, other) = (floorplan.blocks[block], rng.below_except(blocks, block));
            let Placement { corner, orientation, .. } = placed;
            let both = [placed, floorplan.blocks[other]].map(|it| [it.corner, it.bounds().high]);
            circuit.constraints.push(match rng.below(12) {
                0 => Constraint::PrePlaced { block, corner, orientation },
                1 => Constraint::Region { block, region: Rect::around(both.concat()).unwrap() },
                2 => KeepOut(gap),
                3 => Group(vec![block, other]),
                4..8 => Constraint::Halo {
                    block,
                    halo: Halo([(); 4].map(|()| 9.0 * f64::from(rng.below(3) == 0))),
                },
                _ => edge(block, Edge::ALL[rng.below(Edge::ALL.len())]),
            });
            let instance = Instance::new(circuit.clone(), Conventions::default()).unwrap();
            if !check(&instance, &floorplan, DEFAULT_TOLERANCE).is_legal() {
                circuit.constraints.pop();
            }
        }
        assert!(circuit.constraints.len() > 3);
        assert_eq!(
            Instance::new(circuit, Conventions::default()).unwrap().conflict(),
            None,
            "seed {seed}"
        );
    }
}

#[test]
fn a_failure_names_the_broken_constraints_or_else_those_near_the_trouble() {
    let instance = instance(&[edge(0, Edge::Left), pre_placed(1, [0.0, 8.0])], Some([10.0, 12.0]));
    let said = |first: f64, third: f64| {
        let blocks = [
            ([first, 0.0], [4.0; 2]),
            ([0.0, 8.0], [4.0; 2]),
            ([third, 7.0], [3.0, 5.0]),
            ([5.0, 0.0], [4.0; 2]),
        ];
        let floorplan =
            Floorplan { blocks: blocks.map(|(corner, size)| place(corner, size)).into() };
        hindrance(&instance, &floorplan, &check(&instance, &floorplan, 0.0).faults)
    };
    assert_eq!(said(0.0, 7.0), None);
    assert_eq!(
        said(1.0, 7.0).unwrap(),
        "In the way: `b0` on the left edge (b0 is 1 from the left edge)"
    );
    assert_eq!(said(0.0, 8.0).unwrap(), "Likely in the way: `b1` pre-placed at (0, 8)");
}
