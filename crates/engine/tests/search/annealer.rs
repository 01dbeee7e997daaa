use std::ops::ControlFlow;

use floorlab_engine::check::{DEFAULT_TOLERANCE, Metrics, check};
use floorlab_engine::circuit::*;
use floorlab_engine::cost::{Objective, Problem, Vectors};
use floorlab_engine::generate::{perfect, synthetic};
use floorlab_engine::random::Rng;
use floorlab_engine::search::*;

use super::{hard, problem};

/// A generated circuit with pins off centre and uneven weights, as the MCNC circuits have.
pub(crate) fn with_offsets(blocks: usize) -> Circuit {
    let (mut circuit, mut rng) = (synthetic(blocks, 1), Rng::new(7));
    for net in &mut circuit.nets {
        net.weight = 0.5 + rng.unit();
        for pin in &mut net.pins {
            if let Pin::Block { offset, .. } = pin {
                *offset = [rng.unit() - 0.5, 0.5];
            }
        }
    }
    circuit
}

fn solve(name: &str, job: &Job<'_>) -> Solution {
    Registry::builtin().solver(name).unwrap().solve(job, &mut Unobserved)
}

fn legal(problem: &Problem, solution: &Solution) -> Metrics {
    let verdict = check(problem.instance(), &solution.floorplan, DEFAULT_TOLERANCE);
    assert_eq!(verdict.faults, []);
    verdict.metrics
}

fn set(settings: &[(&str, &str)]) -> Settings {
    settings.iter().copied().collect()
}

/// Remembers the last progress, and ends the run after so many moves.
struct Watcher(u64, Option<Progress>);

impl Observer for Watcher {
    fn cpu_seconds(&mut self) -> f64 {
        0.0
    }

    fn progress(&mut self, progress: &Progress) -> ControlFlow<()> {
        self.1 = Some(*progress);
        if progress.moves >= self.0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

#[test]
fn a_seed_gives_one_floorplan_at_every_vector_width() {
    let conventions = with!(Conventions::default(), pads = PadRule::Scaled);
    let problem = problem(with_offsets(40), conventions, Objective::AreaWirelength);
    for name in ["sequence-pair", "lcg"] {
        let run = |seed, vectors| {
            solve(name, &with!(Job::new(&problem, Budget::Moves(1500), seed), vectors))
        };
        let first = run(1, Vectors::Off);
        assert!(Vectors::ALL.iter().all(|&vectors| run(1, vectors) == first));
        assert_ne!(run(2, Vectors::Off), first);
    }
}

#[test]
fn the_search_and_the_check_agree_on_the_cost() {
    let plain = Conventions::default();
    let outline = with!(plain, outline = OutlineRule::Whitespace { percent: 60.0, aspect: 2.0 });
    let mut far_pads = with_offsets(20);
    for pad in &mut far_pads.pads {
        pad.position = pad.position.map(|[x, y]| [50.0 * x - 4000.0, y + 9000.0]);
    }
    let mut pads_alone = synthetic(20, 2);
    pads_alone.nets = vec![Net::new(1.0, (0..pads_alone.pads.len()).map(Pin::Pad).collect())];
    let cases = [
        (pads_alone, with!(plain, pads = PadRule::Scaled), Objective::PerimeterWirelength),
        (with_offsets(20), plain, Objective::PerimeterWirelength),
        (with_offsets(20), with!(plain, pads = PadRule::Scaled), Objective::PerimeterWirelength),
        (with_offsets(20), with!(outline, pads = PadRule::Scaled), Objective::Wirelength),
        (synthetic(20, 2), with!(outline, pads = PadRule::Ignored), Objective::Wirelength),
        (far_pads, outline, Objective::Wirelength),
        (synthetic(20, 2), with!(plain, max_aspect = Some(1.2)), Objective::Area),
    ];
    let registry = Registry::builtin();
    for (circuit, conventions, objective) in cases {
        let problem = problem(circuit, conventions, objective);
        for name in ["sequence-pair", "slicing-tree"] {
            let job = with!(
                Job::new(&problem, Budget::Moves(1500), 1),
                settings = set(&[("redistribution", "off")])
            );
            let mut watcher = Watcher(u64::MAX, None);
            let solution = registry.solver(name).unwrap().solve(&job, &mut watcher);
            let (seen, checked) =
                (watcher.1.unwrap().best_cost.unwrap(), problem.cost(&legal(&problem, &solution)));
            assert!(
                (seen / checked - 1.0).abs() < 1e-3,
                "{name}, {objective}: {seen} against {checked}"
            );
        }
    }
}

#[test]
fn every_solver_finds_a_small_perfect_packing() {
    let problem = problem(
        hard(&[[4.0, 1.0], [2.0, 3.0], [2.0, 1.0], [2.0, 2.0]]),
        Conventions::default(),
        Objective::Area,
    );
    for solver in Registry::builtin().solvers().filter(|it| it.support().geometry) {
        let solution = solver.solve(&Job::new(&problem, Budget::Moves(20_000), 1), &mut Unobserved);
        assert_eq!(legal(&problem, &solution).area, 16.0, "{}", solver.name());
    }
}

#[test]
fn the_loop_allocates_nothing() {
    let problem = problem(with_offsets(30), Conventions::default(), Objective::AreaWirelength);
    let registry = Registry::builtin();
    let allocations = |moves| {
        let job = with!(
            Job::new(&problem, Budget::Moves(moves), 1),
            settings = set(&[("redistribution", "off")])
        );
        allocation_counter::measure(|| {
            drop(registry.solver("lcg").unwrap().solve(&job, &mut Unobserved))
        })
        .count_total
    };
    // The constraint graph that is sampled for its edges may grow a few times more.
    assert!(allocations(20_000) <= allocations(2_000) + 8);
}

#[test]
fn every_parameter_changes_the_search() {
    let conventions =
        with!(Conventions::default(), soft = Some(AspectRange { min: 0.5, max: 2.0 }));
    let outline = OutlineRule::Whitespace { percent: 30.0, aspect: 1.0 };
    let problem = problem(synthetic(6, 1), with!(conventions, outline), Objective::Wirelength);
    let registry = Registry::builtin();
    let run = |settings: &[(&str, &str)], moves| {
        let settings = set(settings);
        let job = with!(
            Job::new(&problem, Budget::Moves(moves), 1),
            settings,
            sizer = registry.default_sizer(problem.instance())
        );
        solve("sequence-pair", &job).floorplan
    };
    for &Parameter { name, default, .. } in registry.solver("lcg").unwrap().parameters() {
        let (other, moves) = match (name, default) {
            ("sizing", _) => ("every-move", 200),
            ("start", _) => ("packed", 10),
            ("joint-sizing", _) => ("on", 13_000),
            ("redistribution" | "warm-start" | "sizing-cutoff", _) => ("off", 300),
            (_, "on") => ("off", 30_000),
            _ => ("2", 2000),
        };
        let sizing = (
            "sizing",
            if matches!(name, "warm-start" | "sizing-cutoff") { "every-move" } else { "last" },
        );
        assert_ne!(run(&[sizing, (name, other)], moves), run(&[sizing], moves), "{name}");
    }
}

#[test]
fn a_packed_start_is_legal_and_tighter_than_rows() {
    let soft = with!(Conventions::default(), soft = Some(AspectRange { min: 0.5, max: 2.0 }));
    for conventions in [Conventions::default(), soft] {
        let problem = problem(synthetic(200, 3), conventions, Objective::AreaWirelength);
        for name in ["sequence-pair", "lcg", "b-star-tree", "tcg", "o-tree"] {
            let start = |rule| {
                let job = with!(
                    Job::new(&problem, Budget::Moves(0), 1),
                    settings = set(&[("start", rule), ("redistribution", "off")])
                );
                legal(&problem, &solve(name, &job))
            };
            let (packed, rows, random) = (start("packed"), start("rows"), start("random"));
            assert!(packed.deadspace_pct < rows.deadspace_pct.min(15.0), "{name}: {packed:?}");
            assert!(rows.hpwl.unwrap() < 0.9 * random.hpwl.unwrap(), "{name}");
        }
    }
}

#[test]
fn every_representation_starts_near_a_given_floorplan() {
    let (circuit, tiling) = perfect(60, 1);
    let problem = problem(circuit, Conventions::default(), Objective::AreaWirelength);
    let registry = Registry::builtin();
    let annealers: Vec<_> = registry.solvers().filter(|it| it.support().sizer).collect();
    assert!(annealers.len() >= 10);
    for solver in annealers {
        let first_cost = |start| {
            let job = with!(Job::new(&problem, Budget::Moves(100), 1), start);
            registry.admit(solver, &job).unwrap();
            let mut watcher = Watcher(0, None);
            legal(&problem, &solver.solve(&job, &mut watcher));
            watcher.1.unwrap().best_cost.unwrap()
        };
        assert!(first_cost(Some(&tiling)) < first_cost(None), "{}", solver.name());
    }
}

#[test]
fn a_given_start_is_what_the_search_begins_with() {
    let (mut circuit, mut tiling) = perfect(30, 1);
    for scale in [1.0, 2f64.sqrt()] {
        for (block, placed) in circuit.blocks.iter_mut().zip(&mut tiling.blocks) {
            (placed.corner, placed.size) =
                (placed.corner.map(|at| at * scale), placed.size.map(|side| side * scale));
            block.shape = Shape::Hard(placed.orientation.footprint(placed.size));
        }
        let problem = problem(circuit.clone(), Conventions::default(), Objective::Area);
        for name in ["sequence-pair", "lcg"] {
            let job = with!(Job::new(&problem, Budget::Moves(100), 1), start = Some(&tiling));
            let mut watcher = Watcher(0, None);
            let solution = Registry::builtin().solver(name).unwrap().solve(&job, &mut watcher);
            assert!(
                watcher.1.unwrap().best_cost.unwrap() < circuit.block_area() * (1.0 + 1e-5),
                "{name}"
            );
            assert!(legal(&problem, &solution).deadspace_pct < 1e-9);
        }
    }
}

#[test]
fn a_start_may_fill_a_notch_to_within_the_tolerance() {
    let corners = [[0, 0], [5, 0], [5, 3], [4, 3], [4, 1], [1, 1], [1, 3], [0, 3]];
    let cup = Polygon::new(&corners.map(|corner| corner.map(f64::from))).unwrap();
    let plug = [3.0 + 1e-8, 2.0];
    let soft = Shape::Soft { area: 3.0, aspect: AspectRange { min: 0.2, max: 2.0 } };
    let circuit = Circuit::new(vec![
        Block::new("cup", Shape::Rectilinear(cup)),
        Block::new("plug", Shape::Hard(plug)),
        Block::new("soft", soft),
    ]);
    let problem = problem(circuit, Conventions::default(), Objective::Area);
    let boxes = [([0.0, 0.0], [5.0, 3.0]), ([1.0, 1.0], plug), ([5.0, 0.0], [1.0, 3.0])];
    let place = |(corner, size)| Placement { corner, size, orientation: Orientation::N };
    let start = Floorplan { blocks: boxes.map(place).to_vec() };
    let registry = Registry::builtin();
    for sizer in [None, registry.default_sizer(problem.instance())] {
        let job = with!(Job::new(&problem, Budget::Moves(300), 1), sizer, start = Some(&start));
        let solution = solve("sequence-pair", &job);
        assert_eq!(solution.moves, 300);
        assert!(legal(&problem, &solution).area < 18.001);
    }
}

#[test]
fn every_solver_gives_odd_circuits_a_legal_floorplan() {
    let cases: [&[Size]; 6] = [
        &[[3.0, 2.0]],
        &[[1.0, 1.0]; 2],
        &[[1.0, 5e8], [5e8, 1.0]],
        &[[2e8, 2e8 + 1.0]; 5],
        &[[0.1, 0.2], [1e9, 3e9], [1.0, 0.1]],
        &[[1e-30, 3e-30], [2e-30, 1e-30], [1e-30, 1e-30]],
    ];
    let plain = Conventions::default();
    let soft = with!(plain, soft = Some(AspectRange { min: 1e-3, max: 1e3 }));
    let registry = Registry::builtin();
    for sizes in cases {
        let mut circuit = hard(sizes);
        circuit.nets = vec![Net::new(1.0, (0..sizes.len()).map(Pin::centre).collect())];
        for conventions in [plain, with!(plain, rotation = false), soft] {
            for objective in [Objective::Perimeter, Objective::AreaWirelength] {
                let problem = problem(circuit.clone(), conventions, objective);
                let job = Job::new(&problem, Budget::Moves(200), 1);
                let packed = with!(job.clone(), settings = set(&[("start", "packed")]));
                for solver in registry.solvers().filter(|&it| registry.admit(it, &job).is_ok()) {
                    let floorplan = solver.solve(&packed, &mut Unobserved).floorplan;
                    let faults = check(problem.instance(), &floorplan, DEFAULT_TOLERANCE).faults;
                    assert_eq!(faults, [], "{}, {objective}, {sizes:?}", solver.name());
                }
            }
        }
    }
}

#[test]
fn a_job_that_nothing_can_take_is_refused_for_its_real_cause() {
    let registry = Registry::builtin();
    let mut circuit = hard(&vec![[1.0, 1.0]; 50_001]);
    circuit.nets = vec![Net::new(1.0, vec![Pin::centre(0), Pin::centre(1)])];
    let best = |objective| {
        let problem = problem(circuit.clone(), Conventions::default(), objective);
        let solver = registry.best_solver(&Job::new(&problem, Budget::Moves(1), 1));
        solver.map_or_else(|refusal| refusal.to_string(), |solver| solver.name().to_owned())
    };
    assert_eq!(best(Objective::Area), "skyline");
    assert_eq!(best(Objective::AreaWirelength), "analytic");
    let problem = problem(circuit.clone(), Conventions::default(), Objective::AreaWirelength);
    let job =
        with!(Job::new(&problem, Budget::Moves(1), 1), settings = set(&[("restarts", "off")]));
    let refusal = registry.best_solver(&job).err().unwrap().to_string();
    assert_eq!(refusal, "`sequence-pair` cannot take more than 50000 blocks");
}

#[test]
fn only_a_mostly_soft_circuit_is_sized_on_every_move_unasked() {
    let registry = Registry::builtin();
    let best = |soft_share: f64, objective| {
        let mut circuit = synthetic(10, 1);
        circuit.blocks.iter_mut().for_each(|block| block.shape = Shape::Hard([10.0, 10.0]));
        for block in &mut circuit.blocks[..(10.0 * soft_share) as usize] {
            block.shape = Shape::Soft { area: 100.0, aspect: AspectRange { min: 0.5, max: 2.0 } };
        }
        let problem = problem(circuit, Conventions::default(), objective);
        let mut job = Job::new(&problem, Budget::Moves(1), 1);
        job.sizer = registry.default_sizer(problem.instance());
        registry.best_solver(&job).unwrap().name().to_owned()
    };
    assert_eq!([0.2, 0.7].map(|share| best(share, Objective::Area)), ["sequence-pair", "lcg"]);
    let with_wires = [0.7, 1.0].map(|share| best(share, Objective::AreaWirelength));
    assert_eq!(with_wires, ["sequence-pair", "lcg"]);
}

#[test]
fn whitespace_brings_a_chip_within_an_aspect_limit_that_no_packing_meets() {
    let conventions = with!(Conventions::default(), max_aspect = Some(2.0));
    let problem =
        problem(hard(&[[50.0, 4.0], [6.0, 6.0], [3.0, 4.0]]), conventions, Objective::Area);
    for solver in Registry::builtin().solvers().filter(|it| it.support().geometry) {
        let job = Job::new(&problem, Budget::Moves(2000), 1);
        let area = legal(&problem, &solver.solve(&job, &mut Unobserved)).area;
        assert_eq!(area, 50.0 * 25.0, "{}", solver.name());
    }
}

#[test]
fn an_observer_can_end_a_run_with_its_best_so_far() {
    let problem = problem(synthetic(30, 1), Conventions::default(), Objective::Area);
    let mut watcher = Watcher(1, None);
    let job = Job::new(&problem, Budget::Moves(u64::MAX), 1);
    let solution = Registry::builtin().solver("lcg").unwrap().solve(&job, &mut watcher);
    assert!(solution.moves < 10_000);
    assert_eq!(watcher.1.unwrap().best_cost, Some(legal(&problem, &solution).area));
}
