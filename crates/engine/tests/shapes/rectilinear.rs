//! Polygons, soft blocks and lists of implementations in the annealer.

use floorlab_engine::check::{DEFAULT_TOLERANCE, Metrics, check};
use floorlab_engine::circuit::{
    AspectRange, Block, Circuit, Conventions, Floorplan, Instance, Net, Orientation, OutlineRule,
    Pin, Polygon, Shape,
};
use floorlab_engine::cost::{Objective, Problem, Weights};
use floorlab_engine::generate::RectilinearStandIn as StandIn;
use floorlab_engine::search::{Budget, Job, Registry, Unobserved};

const U: [[u8; 2]; 8] = [[0, 0], [5, 0], [5, 3], [4, 3], [4, 1], [1, 1], [1, 3], [0, 3]];
const L: [[u8; 2]; 6] = [[0, 0], [4, 0], [4, 1], [1, 1], [1, 3], [0, 3]];

fn polygon(corners: &[[u8; 2]], scale: f64) -> Shape {
    let corners: Vec<_> =
        corners.iter().map(|corner| corner.map(|c| f64::from(c) * scale)).collect();
    Shape::Rectilinear(Polygon::new(&corners).unwrap())
}

fn soft(area: f64) -> Shape {
    Shape::Soft { area, aspect: AspectRange { min: 0.5, max: 2.0 } }
}

fn problem(circuit: Circuit, conventions: Conventions, objective: Objective) -> Problem {
    Problem::new(Instance::new(circuit, conventions).unwrap(), objective, Weights::default())
        .unwrap()
}

fn by_area(shapes: impl IntoIterator<Item = Shape>) -> Problem {
    let blocks = shapes.into_iter().zip(0..).map(|(shape, n)| Block::new(format!("b{n}"), shape));
    let circuit = Circuit::new(blocks.collect());
    problem(circuit, Conventions::default(), Objective::Area)
}

/// The floorplan, which must be legal, and its figures.
fn solve(registry: &Registry, name: &str, job: &Job<'_>) -> (Floorplan, Metrics) {
    let solver = registry.solver(name).unwrap();
    registry.admit(solver, job).unwrap();
    let floorplan = solver.solve(job, &mut Unobserved).floorplan;
    let verdict = check(job.problem.instance(), &floorplan, DEFAULT_TOLERANCE);
    assert_eq!(verdict.faults, [], "{name}");
    (floorplan, verdict.metrics)
}

fn pack(problem: &Problem, moves: u64, seed: u64) -> (Floorplan, Metrics) {
    let registry = Registry::builtin();
    let sizer = registry.default_sizer(problem.instance());
    solve(&registry, "sequence-pair", &with!(Job::new(problem, Budget::Moves(moves), seed), sizer))
}

#[test]
fn notches_are_filled_exactly_in_any_unit() {
    for scale in [1.0, 0.1, 1.0 / 3.0, 1e7 * 2f64.sqrt()] {
        let hard = |width: f64, height: f64| Shape::Hard([width * scale, height * scale]);
        let other_l = [[0, 0], [4, 0], [4, 3], [1, 3], [1, 1], [0, 1]];
        let puzzles = [
            vec![polygon(&U, scale), hard(2.0, 3.0)],
            vec![polygon(&U, scale), hard(1.0, 2.0), hard(2.0, 2.0)],
            vec![polygon(&U, scale), soft(6.0 * scale * scale)],
            vec![polygon(&L, scale), polygon(&other_l, scale)],
        ];
        for (puzzle, shapes) in puzzles.into_iter().enumerate() {
            let problem = by_area(shapes);
            for seed in 1..=3 {
                let deadspace = pack(&problem, 3000, seed).1.deadspace_pct;
                assert!(
                    deadspace < 1e-4,
                    "puzzle {puzzle}, scale {scale}, seed {seed}: {deadspace}"
                );
            }
        }
    }
}

#[test]
fn a_block_that_is_a_hair_too_wide_stays_out_of_the_notch() {
    let problem = by_area([polygon(&U, 1.0), Shape::Hard([3.0 + 1e-5 / 3.0, 2.0])]);
    assert!(pack(&problem, 3000, 1).1.deadspace_pct > 10.0);
}

#[test]
fn a_lone_polygon_is_placed() {
    assert_eq!(pack(&by_area([polygon(&U, 1.0)]), 100, 1).1.area, 15.0);
}

#[test]
fn every_objective_and_sizer_takes_polygons() {
    let mut circuit = StandIn::CASES[0].circuit();
    circuit.blocks.push(Block::new("hard", Shape::Hard([12.0, 30.0])));
    circuit.nets.extend((0..10).map(|block| {
        Net::new(1.0, vec![Pin::Block { block, offset: [0.5, -0.25] }, Pin::centre(block + 1)])
    }));
    let registry = Registry::builtin();
    for &objective in Objective::ALL {
        let mut conventions = Conventions::default();
        if objective == Objective::Wirelength {
            conventions.outline = OutlineRule::Whitespace { percent: 30.0, aspect: 1.5 };
        }
        let problem = problem(circuit.clone(), conventions, objective);
        for sizer in ["slack", "slack-spread", "none"].map(|name| registry.sizer(name).ok()) {
            let cost = |moves: u64| {
                let job = with!(Job::new(&problem, Budget::Moves(moves), 1), sizer);
                problem.cost(&solve(&registry, "sequence-pair", &job).1)
            };
            let searched = cost(4000);
            assert!(objective == Objective::Wirelength || searched < cost(1), "{objective}");
        }
    }
}

#[test]
fn without_rotation_polygons_stay_upright() {
    let upright = with!(Conventions::default(), rotation = false);
    let (floorplan, _) =
        pack(&problem(StandIn::CASES[0].circuit(), upright, Objective::Area), 1000, 1);
    assert!(floorplan.blocks.iter().all(|block| block.orientation == Orientation::N));
}

#[test]
fn a_search_repeats_and_can_be_continued() {
    let problem = problem(StandIn::CASES[0].circuit(), Conventions::default(), Objective::Area);
    let (floorplan, first) = pack(&problem, 10_000, 1);
    assert!(first.deadspace_pct < 6.0, "{}", first.deadspace_pct);
    assert_eq!(pack(&problem, 10_000, 1).0, floorplan);
    let job = with!(Job::new(&problem, Budget::Moves(100), 2), start = Some(&floorplan));
    assert!(solve(&Registry::builtin(), "sequence-pair", &job).1.area <= first.area);
}

#[test]
fn the_others_refuse_polygons_and_name_those_that_can() {
    let (registry, problem) = (Registry::builtin(), by_area([polygon(&U, 1.0), soft(6.0)]));
    let job = Job::new(&problem, Budget::Moves(1), 1);
    for solver in registry.solvers().filter(|solver| solver.name() != "sequence-pair") {
        assert_eq!(registry.admit(solver, &job).unwrap_err().able, ["sequence-pair"]);
    }
    let pair = registry.solver("sequence-pair").unwrap();
    for sizer in registry.sizers().filter(|sizer| !sizer.takes_polygons()) {
        let refusal = registry.admit(pair, &with!(job.clone(), sizer = Some(sizer))).unwrap_err();
        assert!(refusal.able.iter().any(|name| name == "slack"));
    }
}

#[test]
fn every_representation_chooses_among_implementations() {
    // Only the last of each list has a side in common with the others.
    let lists = [
        [[5.0, 5.0], [2.5, 9.5], [3.0, 7.0]],
        [[4.0, 4.0], [1.5, 11.0], [7.0, 2.0]],
        [[6.0, 6.0], [4.5, 8.0], [5.0, 7.0]],
    ];
    let problem = by_area(lists.map(|sizes| Shape::Implementations(sizes.to_vec())));
    let registry = Registry::builtin();
    for solver in registry.solvers().filter(|solver| solver.support().geometry) {
        let (_, metrics) =
            solve(&registry, solver.name(), &Job::new(&problem, Budget::Moves(20_000), 1));
        assert_eq!(metrics.area, 70.0, "{}", solver.name());
    }
}

#[test]
fn the_slack_sizers_work_with_every_representation() {
    let (registry, problem) =
        (Registry::builtin(), by_area((3..11).map(|area| soft(f64::from(area)))));
    for solver in registry.solvers().filter(|solver| solver.support().sizer) {
        for sizer in ["slack", "slack-spread"] {
            let job = with!(
                Job::new(&problem, Budget::Moves(1500), 1),
                sizer = registry.sizer(sizer).ok()
            );
            let deadspace = solve(&registry, solver.name(), &job).1.deadspace_pct;
            assert!(deadspace < 3.0, "{} with {sizer}: {deadspace}", solver.name());
        }
    }
}
