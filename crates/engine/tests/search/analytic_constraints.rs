//! Whole searches under constraints and wishes, mostly by the analytical solver.

use floorlab_engine::check::Fault;
use floorlab_engine::circuit::*;
use floorlab_engine::cost::{Objective, Vectors};
use floorlab_engine::generate::{Mix, constrained, synthetic};
use floorlab_engine::search::*;
use floorlab_engine::solve::{Outcome, Request};

use super::{hard, problem};

fn request(circuit: Circuit, objective: Objective, moves: u64) -> Request {
    let request = Request::new(problem(circuit, Conventions::default(), objective));
    with!(request, solver = Some("analytic".to_owned()), budget = Some(Budget::Moves(moves)))
}

fn run(request: &Request) -> Outcome {
    let outcome = request.plan(&Registry::builtin()).unwrap().run(&mut Unobserved);
    assert_eq!(outcome.verdict.faults, []);
    outcome
}

#[test]
fn all_seven_kinds_are_kept_with_an_outline_and_without() {
    for seed in 1..=2 {
        let (circuit, _) = constrained(16, with!(Mix::all_kinds(16), soft = 0.6), seed);
        run(&request(circuit.clone(), Objective::Wirelength, 60_000));
        run(&request(with!(circuit, outline = None), Objective::AreaWirelength, 60_000));
    }
}

#[test]
fn its_result_gets_redistribution_unless_that_is_off() {
    let (circuit, _) = constrained(12, Mix::pinned(12), 1);
    let on = request(circuit, Objective::Wirelength, 15_000);
    let off = with!(on.clone(), settings = [("redistribution", "off")].into_iter().collect());
    assert!(run(&on).cost < run(&off).cost);
    let large = request(synthetic(500, 1), Objective::AreaWirelength, 1);
    assert!(with!(large, settings = off.settings.clone()).plan(&Registry::builtin()).is_err());
}

#[test]
fn it_is_the_default_for_constraints_and_repeats_at_every_vector_width() {
    let (circuit, _) = constrained(12, Mix::pinned(12), 1);
    let request = with!(request(circuit, Objective::Wirelength, 15_000), solver = None);
    assert_eq!(request.plan(&Registry::builtin()).unwrap().solver.name(), "analytic");
    let floorplan = |vectors| run(&with!(request.clone(), vectors)).solution.floorplan;
    let first = floorplan(Vectors::Off);
    assert!(Vectors::ALL.iter().all(|&vectors| floorplan(vectors) == first));
}

#[test]
fn wishes_are_met_to_the_last_bit_in_a_tight_chip() {
    let mut circuit = synthetic(20, 1);
    let aspect = AspectRange { min: 1.0 / 3.0, max: 3.0 };
    for block in &mut circuit.blocks {
        block.shape = Shape::Soft { area: block.shape.area(), aspect };
    }
    circuit.blocks[11].shape = circuit.blocks[10].shape.clone();
    let edges = [Edge::Left, Edge::TopRight, Edge::Bottom, Edge::Right].into_iter().enumerate();
    circuit.wishes.extend(edges.map(|(block, edge)| Constraint::Edge { block, edge }));
    circuit.wishes.extend([vec![0, 5, 6, 7], vec![3, 8, 10]].map(Constraint::Group));
    circuit.wishes.push(Constraint::SameShape(vec![10, 11]));
    let metrics = run(&request(circuit, Objective::AreaWirelength, 80_000)).verdict.metrics;
    assert_eq!((metrics.missed.total(), metrics.missed.possible), (0, 10));
    assert!(metrics.whitespace_pct < 6.0, "{}", metrics.whitespace_pct);
}

#[test]
fn a_block_comes_as_near_its_pad_as_halos_and_keep_outs_allow() {
    let mut circuit = with!(hard(&[[10.0, 10.0]; 3]), outline = Some([100.0, 10.0]));
    circuit.pads = [0.0, 100.0].map(|x| Pad::new(format!("p{x}"), Some([x, 5.0]))).into();
    circuit.nets = [1, 2].map(|it| Net::new(1.0, vec![Pin::centre(it), Pin::Pad(it - 1)])).into();
    circuit.constraints = vec![
        Constraint::PrePlaced { block: 0, corner: [0.0; 2], orientation: Orientation::FN },
        Constraint::Halo { block: 0, halo: Halo([3.0, 0.0, 7.0, 0.0]) },
        Constraint::Halo { block: 2, halo: Halo([4.0; 4]) },
        Constraint::KeepOut(Rect { low: [85.0, 0.0], high: [100.0, 10.0] }),
    ];
    let placed = run(&request(circuit, Objective::Wirelength, 10_000)).solution.floorplan.blocks;
    // The mirrored halo has its narrow side to the right, and the other halo covers the keep-out.
    assert!((placed[1].corner[X] - 13.0).abs() < 0.05, "{placed:?}");
    assert!((placed[2].corner[X] - 75.0).abs() < 0.05, "{placed:?}");
}

#[test]
fn a_free_chip_is_compact_wherever_its_constraints_put_it() {
    let far = Constraint::PrePlaced { block: 0, corner: [500.0; 2], orientation: Orientation::N };
    let cases = [
        vec![far, Constraint::Edge { block: 0, edge: Edge::BottomLeft }],
        vec![Constraint::KeepOut(Rect { low: [0.0; 2], high: [500.0; 2] })],
    ];
    for constraints in cases {
        let circuit = with!(hard(&[[10.0, 10.0]; 9]), constraints);
        let request = with!(request(circuit, Objective::Area, 4_000), solver = None);
        let metrics = run(&request).verdict.metrics;
        assert!(metrics.width.max(metrics.height) <= 600.0, "{metrics:?}");
    }
}

#[test]
fn the_limit_on_the_aspect_holds_beside_a_pre_placed_block() {
    let fixed = Constraint::PrePlaced { block: 0, corner: [0.0; 2], orientation: Orientation::N };
    let circuit = with!(synthetic(8, 1), constraints = vec![fixed]);
    let square = with!(Conventions::default(), max_aspect = Some(1.0));
    let problem = problem(circuit, square, Objective::AreaWirelength);
    let metrics =
        run(&with!(Request::new(problem), budget = Some(Budget::Moves(10_000)))).verdict.metrics;
    assert!((metrics.width / metrics.height - 1.0).abs() < 1e-5 && metrics.whitespace_pct < 40.0);
}

#[test]
fn an_annealer_that_finds_nothing_legal_still_keeps_free_blocks_apart() {
    for (circuit, seed) in [4, 5].into_iter().flat_map(|it| (1..=12).map(move |seed| (it, seed))) {
        let (circuit, _) = constrained(33, Mix::pinned(33), circuit);
        let fixed = circuit.blocks.iter().zip(circuit.pre_placed()).filter(|it| it.1);
        let fixed: Vec<String> = fixed.map(|(block, _)| block.name.clone()).collect();
        let solver = Some("twin-binary-sequence".to_owned());
        let request = with!(request(circuit, Objective::Wirelength, 150), solver, seed);
        let outcome = request.plan(&Registry::builtin()).unwrap().run(&mut Unobserved);
        for fault in outcome.verdict.faults {
            if let Fault::Overlap(a, b) = fault {
                assert!(fixed.contains(&a) || fixed.contains(&b), "{a} overlaps {b}");
            }
        }
    }
}
