//! The repair, as a designer meets it.

use std::ops::ControlFlow;

use floorlab_engine::check::{DEFAULT_TOLERANCE, check};
use floorlab_engine::circuit::*;
use floorlab_engine::cost::Objective;
use floorlab_engine::generate::{Mix, constrained, perfect};
use floorlab_engine::random::Rng;
use floorlab_engine::repair::{Changes, legalise};
use floorlab_engine::search::*;
use floorlab_engine::solve::{Outcome, Refusal, Request};

use super::{hard, problem};

/// Hard blocks, and their floorplan, from rows of x, y, width and height.
pub(super) fn boxes(rows: &[[f64; 4]], outline: Option<Size>) -> (Circuit, Floorplan) {
    let sizes: Vec<Size> = rows.iter().map(|row| [row[2], row[3]]).collect();
    (with!(hard(&sizes), outline), Floorplan { blocks: rows.iter().map(|&it| it.into()).collect() })
}

pub(super) fn plain(circuit: Circuit) -> Instance {
    Instance::new(circuit, Conventions::default()).unwrap()
}

pub(super) fn corners(floorplan: &Floorplan) -> Vec<Point> {
    floorplan.blocks.iter().map(|it| it.corner).collect()
}

fn repaired(instance: &Instance, given: &Floorplan) -> Floorplan {
    let legal = legalise(instance, given, &|| false).expect("a repair");
    assert_eq!(check(instance, &legal, DEFAULT_TOLERANCE).faults, []);
    legal
}

/// Four squares in a row, of which the first was moved 3 into the second, and one far away.
fn nudged(width: f64) -> (Circuit, Floorplan) {
    let row = [3.0, 10.0, 20.0, 30.0].map(|x| [x, 0.0, 10.0, 10.0]);
    boxes(&[&row[..], &[[0.1 + 0.2, 10.0, 39.0, 3.0]]].concat(), Some([width, 13.0]))
}

#[test]
fn neighbours_give_way_to_the_moved_block_as_far_as_they_can() {
    for (width, first) in [(50.0, 3.0), (42.0, 2.0), (40.0, 0.0)] {
        let (circuit, given) = nudged(width);
        let row = [0.0, 10.0, 20.0, 30.0].map(|x| [first + x, 0.0]);
        let expected = [&row[..], &[[0.1 + 0.2, 10.0]]].concat();
        assert_eq!(corners(&repaired(&plain(circuit), &given)), expected);
    }
}

#[test]
fn a_block_that_is_covered_goes_into_the_hole_that_the_moved_one_left() {
    let mut rows: Vec<_> =
        (0..9).map(|it| [f64::from(it % 3), f64::from(it / 3), 1.0, 1.0]).collect();
    rows[0] = [1.9, 1.9, 1.0, 1.0];
    let (circuit, given) = boxes(&rows, Some([3.0; 2]));
    let legal = repaired(&plain(circuit), &given);
    assert_eq!((legal.blocks[0].corner, legal.blocks[8].corner), ([2.0; 2], [0.0; 2]));
    assert_eq!(Changes::new(&given, &legal).moved, 2);
}

#[test]
fn each_constraint_is_met_by_the_least_move() {
    let rect = |low, high| Rect { low, high };
    let (block, orientation) = (1, Orientation::N);
    for (constraint, expected) in [
        (Constraint::PrePlaced { block, corner: [7.0, 8.0], orientation }, [7.0, 8.0]),
        (Constraint::KeepOut(rect([13.0, 0.0], [20.0, 20.0])), [9.0, 5.0]),
        (Constraint::Region { block, region: rect([0.0, 6.5], [20.0, 20.0]) }, [10.0, 6.5]),
        (Constraint::Edge { block, edge: Edge::TopRight }, [16.0, 16.0]),
        (Constraint::Edge { block, edge: Edge::Any }, [10.0, 0.0]),
        (Constraint::Halo { block, halo: Halo([7.0, 1.0, 30.0, 9.0]) }, [11.0, 5.0]),
        (Constraint::Group(vec![0, 1]), [4.0, 5.0]),
    ] {
        let (mut circuit, given) =
            boxes(&[[0.0, 4.0, 4.0, 4.0], [10.0, 5.0, 4.0, 4.0]], Some([20.0; 2]));
        let anchor = Constraint::PrePlaced { block: 0, corner: [0.0, 4.0], orientation };
        circuit.constraints = vec![anchor, constraint.clone()];
        assert_eq!(repaired(&plain(circuit), &given).blocks[1].corner, expected, "{constraint:?}");
    }
}

#[test]
fn a_shape_changes_only_where_it_must() {
    let rows =
        [[0.0, 0.0, 2.0, 6.0], [2.0, 0.0, 2.0, 6.0], [4.0, 0.0, 6.0, 2.0], [5.0, 1.0, 3.0, 3.0]];
    let (mut circuit, mut given) = boxes(&rows, Some([12.0; 2]));
    circuit.constraints = vec![Constraint::SameShape(vec![2, 0, 1])];
    given.blocks[3].orientation = Orientation::FW;
    let legal = repaired(&plain(circuit), &given);
    assert_eq!((legal.blocks[2].size, &legal.blocks[..2]), ([2.0, 6.0], &given.blocks[..2]));
    assert_eq!(legal.blocks[3].orientation, Orientation::FW);
}

#[test]
fn a_missing_block_takes_the_free_place_nearest_to_its_nets() {
    let rows = [[0.0, 0.0, 4.0, 4.0], [12.0, 0.0, 4.0, 4.0], [0.0, 0.0, 2.0, 4.0]];
    for (friend, x) in [(0, 4.0), (1, 10.0)] {
        let (mut circuit, mut given) = boxes(&rows, Some([16.0, 4.0]));
        circuit.nets.push(Net::new(1.0, vec![Pin::centre(2), Pin::centre(friend)]));
        (circuit.blocks[2].turnable, given.blocks[2]) = (false, Placement::MISSING);
        assert_eq!(corners(&repaired(&plain(circuit), &given)), [[0.0; 2], [12.0, 0.0], [x, 0.0]]);
    }
}

#[test]
fn missing_blocks_find_their_holes_in_a_floorplan_without_whitespace() {
    for (seed, soft) in (0..6).zip([None, Some(AspectRange { min: 0.01, max: 100.0 })].repeat(3)) {
        let (circuit, mut given) = perfect(30, seed);
        let outline = OutlineRule::Fixed(given.bounds().unwrap().high);
        let instance =
            Instance::new(circuit, with!(Conventions::default(), outline, soft)).unwrap();
        given.blocks[..3].fill(Placement::MISSING);
        assert_eq!(repaired(&instance, &given).blocks[3..], given.blocks[3..], "seed {seed}");
    }
}

#[test]
fn polygons_stay_interlocked() {
    let ell = [[0, 0], [6, 0], [6, 2], [2, 2], [2, 6], [0, 6]].map(|it| it.map(f64::from));
    let (mut circuit, given) = boxes(&[[0.0, 0.0, 6.0, 6.0], [1.5, 2.0, 3.0, 3.0]], Some([6.0; 2]));
    circuit.blocks[0].shape = Shape::Rectilinear(Polygon::new(&ell).unwrap());
    assert_eq!(corners(&repaired(&plain(circuit), &given)), [[0.0; 2], [2.0; 2]]);
}

#[test]
fn without_an_outline_the_edges_and_the_aspect_limit_follow_the_chip() {
    let rows = [[0.0, 0.0, 4.0, 4.0], [3.0, 0.0, 4.0, 4.0], [4.0, 4.0, 2.0, 1.0]];
    let (mut circuit, given) = boxes(&rows, None);
    circuit.constraints = vec![Constraint::Edge { block: 2, edge: Edge::Right }];
    for max_aspect in [None, Some(1.0)] {
        let instance =
            Instance::new(circuit.clone(), with!(Conventions::default(), max_aspect)).unwrap();
        let chip = repaired(&instance, &given).bounds().unwrap().high;
        // The second block counts as moved on purpose, so the first goes on top.
        assert_eq!(chip, [if max_aspect.is_some() { 8.0 } else { 7.0 }, 8.0]);
    }
}

#[test]
fn generated_floorplans_are_repaired_whatever_was_done_to_them() {
    let (mut stayed, mut others) = (0, 0);
    for seed in 0..6 {
        let (circuit, hidden) = constrained(24, Mix::all_kinds(24), seed);
        let (instance, mut rng) = (plain(circuit), Rng::new(seed));
        let (mut moved, mut shaken, mut partial) = (hidden.clone(), hidden.clone(), hidden.clone());
        moved.blocks[rng.below(24)].corner = [0; 2].map(|_| 700.0 * rng.unit());
        for at in shaken.blocks.iter_mut().flat_map(|it| &mut it.corner) {
            *at += 40.0 * (rng.unit() - 0.5);
        }
        partial.blocks[..4].fill(Placement::MISSING);
        for given in [moved, partial] {
            let changes = Changes::new(&given, &repaired(&instance, &given));
            (stayed, others) = (stayed + 24 - changes.moved, others + changes.moved);
        }
        // Going back to the hidden floorplan is one repair, so the nearest is no further.
        let [found, known] =
            [repaired(&instance, &shaken), hidden].map(|it| Changes::new(&shaken, &it));
        assert!(found.total_distance <= known.total_distance, "{found:?} {known:?}");
    }
    assert!(stayed > 3 * others, "{stayed} stayed, {others} moved");
}

fn request((circuit, start): (Circuit, Floorplan)) -> Request {
    with!(
        Request::new(problem(circuit, Conventions::default(), Objective::Area)),
        start = Some(start)
    )
}

fn run(request: &Request) -> Outcome {
    request.plan(&Registry::builtin()).unwrap().run(&mut Unobserved)
}

#[test]
fn a_request_gives_the_repair_itself_unless_it_names_a_solver() {
    for budget in [None, Some(Budget::Moves(0)), Some(Budget::Moves(1_000_000))] {
        let outcome = run(&with!(request(nudged(50.0)), budget));
        assert_eq!(corners(&outcome.solution.floorplan)[..2], [[3.0, 0.0], [13.0, 0.0]]);
        assert_eq!(outcome.repair.map(|it| (it.moved, it.total_distance)), Some((3, 9.0)));
    }
    let (solver, budget) = (Some("lcg".to_owned()), Some(Budget::Moves(300)));
    let outcome = run(&with!(request(nudged(50.0)), solver, budget));
    assert_eq!((outcome.repair.map(|it| it.moved), outcome.cost), (Some(3), 40.0 * 13.0));
}

#[test]
fn a_held_block_stays_and_the_other_gives_way() {
    let outcome = run(&with!(request(nudged(50.0)), held = vec![1]));
    assert_eq!(corners(&outcome.solution.floorplan)[..2], [[0.0, 0.0], [10.0, 0.0]]);
    let searching = with!(request(nudged(50.0)), held = vec![1], solver = Some("lcg".to_owned()));
    assert!(matches!(searching.plan(&Registry::builtin()), Err(Refusal::Held(_))));
}

#[test]
fn a_default_search_that_ends_off_its_constraints_is_repaired() {
    // With a polygon, the annealer has no analytical start, and here it makes no move either.
    let (mut circuit, _) = boxes(&[[0.0, 0.0, 4.0, 4.0]; 6], Some([40.0; 2]));
    let corners = [[0.0, 0.0], [0.0, 6.0], [3.0, 6.0], [3.0, 3.0], [6.0, 3.0], [6.0, 0.0]];
    circuit.blocks[0].shape = Shape::Rectilinear(Polygon::new(&corners).unwrap());
    circuit.constraints = vec![Constraint::Group(vec![1, 5]), Constraint::Group(vec![2, 4])];
    circuit.constraints.extend((1..4).map(|block| Constraint::Edge { block, edge: Edge::Top }));
    let unaided = with!(
        request((circuit, Floorplan::default())),
        start = None,
        budget = Some(Budget::Moves(0))
    );
    for seed in 0..5 {
        assert!(run(&with!(unaided.clone(), seed)).verdict.is_legal());
    }
}

#[test]
fn what_cannot_be_repaired_is_not_called_legal() {
    let squares = || boxes(&[[0.0, 0.0, 6.0, 6.0], [3.0, 3.0, 6.0, 6.0]], Some([10.0; 2]));
    let outcome = run(&with!(request(squares()), budget = Some(Budget::Moves(200))));
    assert!(!outcome.verdict.is_legal() && outcome.repair.is_none());
    let short = with!(request(squares()), start = Some(Floorplan::default()));
    assert!(matches!(short.plan(&Registry::builtin()), Err(Refusal::Start(_))));
}

#[test]
fn a_repair_ends_when_the_observer_says_so() {
    struct Impatient(f64);
    impl Observer for Impatient {
        fn cpu_seconds(&mut self) -> f64 {
            self.0 += 1.0;
            self.0
        }

        fn progress(&mut self, _: &Progress) -> ControlFlow<()> {
            ControlFlow::Break(())
        }
    }
    let (circuit, mut start) = perfect(150, 1);
    start.blocks.iter_mut().for_each(|it| it.corner = it.corner.map(|at| at / 2.0));
    let request = request((circuit, start));
    let outcome = request.plan(&Registry::builtin()).unwrap().run(&mut Impatient(0.0));
    assert!(outcome.solution.moves < 3000, "{}", outcome.solution.moves);
}
