//! The analytical solver, and the choices and fallbacks around it.

use std::ops::ControlFlow;

use floorlab_engine::circuit::*;
use floorlab_engine::cost::{Objective, Problem, Vectors};
use floorlab_engine::generate::{Proved, synthetic};
use floorlab_engine::search::*;
use floorlab_engine::solve::{Outcome, Request};

use super::annealer::with_offsets;
use super::{hard, problem};

fn in_outline(circuit: Circuit, percent: f64, aspect: f64) -> Problem {
    let outline = OutlineRule::Whitespace { percent, aspect };
    problem(circuit, with!(Conventions::default(), outline), Objective::Wirelength)
}

fn request(problem: Problem, solver: Option<&str>, moves: u64) -> Request {
    with!(
        Request::new(problem),
        solver = solver.map(str::to_owned),
        budget = Some(Budget::Moves(moves))
    )
}

fn run(request: &Request) -> Outcome {
    let outcome = request.plan(&Registry::builtin()).unwrap().run(&mut Unobserved);
    assert_eq!(outcome.verdict.faults, []);
    outcome
}

#[test]
fn the_default_method_comes_near_a_proved_optimum() {
    for proved in [Proved::squares(400, 1), Proved::chains(400, 1)] {
        let ratio =
            run(&request(in_outline(proved.circuit, 10.0, 1.0), None, 100_000)).cost / proved.hpwl;
        assert!((1.0 - 1e-9..1.05).contains(&ratio), "{ratio}");
    }
}

#[test]
fn each_stage_shortens_the_wires_and_none_is_needed_for_a_legal_result() {
    let soft = with!(Conventions::default(), soft = Some(AspectRange { min: 0.5, max: 2.0 }));
    let problem = problem(with_offsets(120), soft, Objective::AreaWirelength);
    let whole = request(problem, Some("analytic"), 30_000);
    let best = run(&whole).cost;
    for stage in ["global-placement", "overlap-annealing", "contact-forces"] {
        let without = with!(whole.clone(), settings = [(stage, "off")].into_iter().collect());
        assert!(run(&without).cost > best, "{stage}");
    }
}

#[test]
fn a_seed_gives_one_floorplan_at_every_vector_width() {
    let request = request(in_outline(with_offsets(60), 30.0, 2.0), Some("analytic"), 10_000);
    let floorplan = |seed, vectors| run(&with!(request.clone(), seed, vectors)).solution.floorplan;
    let first = floorplan(1, Vectors::Off);
    assert!(Vectors::ALL.iter().all(|&vectors| floorplan(1, vectors) == first));
    assert_ne!(floorplan(2, Vectors::Off), first);
}

#[test]
fn in_an_almost_empty_outline_each_block_goes_to_its_own_pad() {
    let mut circuit = hard(&[[10.0, 10.0]; 9]);
    for block in 0..9 {
        let position = [block % 3, block / 3].map(|place| 750.0 * place as f64);
        circuit.pads.push(Pad::new(format!("p{block}"), Some(position)));
        circuit.nets.push(Net::new(1.0, vec![Pin::centre(block), Pin::Pad(block)]));
    }
    circuit.outline = Some([1500.0; 2]);
    let request =
        request(problem(circuit, Conventions::default(), Objective::Wirelength), None, 20_000);
    for seed in 1..=10 {
        assert!((run(&with!(request.clone(), seed)).cost - 60.0).abs() < 1e-6, "{seed}");
    }
}

#[test]
fn it_turns_mirrors_and_chooses_implementations_for_the_wires() {
    // Only the flat implementation, mirrored, brings the pin on its right side to the heavier pad.
    let mut circuit =
        Circuit::new(vec![Block::new("a", Shape::Implementations(vec![[4.0, 4.0], [8.0, 2.0]]))]);
    circuit.blocks[0].turnable = false;
    circuit.pads = vec![Pad::new("p", Some([0.0, 1.0])), Pad::new("q", Some([20.0, 1.0]))];
    let pin = Pin::Block { block: 0, offset: [0.5, 0.0] };
    circuit.nets =
        vec![Net::new(3.0, vec![pin, Pin::Pad(0)]), Net::new(1.0, vec![pin, Pin::Pad(1)])];
    circuit.outline = Some([20.0; 2]);
    let problem = problem(circuit, Conventions::default(), Objective::Wirelength);
    assert!((run(&request(problem, Some("analytic"), 3000)).cost - 20.0).abs() < 1e-6);
}

#[test]
fn an_outline_too_tight_for_it_is_packed_in_tiles_that_keep_the_wires_short() {
    let problem = in_outline(synthetic(300, 1), 5.0, 1.5);
    let tiled = run(&request(problem.clone(), Some("analytic"), 200_000)).cost;
    let for_area =
        Problem::new(problem.instance().clone(), Objective::Area, problem.weights()).unwrap();
    let scattered = run(&request(for_area, Some("skyline"), 10_000)).verdict.metrics.hpwl.unwrap();
    assert!(tiled < 0.6 * scattered, "{tiled} against {scattered}");
}

#[test]
fn many_hard_blocks_fit_a_usual_outline_without_the_packer() {
    let hpwl =
        |percent| run(&request(in_outline(synthetic(1500, 1), percent, 1.0), None, 600_000)).cost;
    let (usual, roomy) = (hpwl(16.0), hpwl(60.0));
    assert!(usual < 1.1 * roomy, "{usual} against {roomy}");
}

#[test]
fn the_packer_also_helps_soft_blocks_and_a_few_constraints() {
    let mut mixed = synthetic(400, 1);
    for block in mixed.blocks.iter_mut().step_by(2) {
        block.shape =
            Shape::Soft { area: block.shape.area(), aspect: AspectRange { min: 0.5, max: 2.0 } };
    }
    let edged = with!(
        synthetic(400, 1),
        constraints = vec![Constraint::Edge { block: 1, edge: Edge::Left }]
    );
    for (circuit, percent) in [(mixed, 4.0), (edged, 8.0)] {
        run(&request(in_outline(circuit, percent, 1.0), Some("analytic"), 20_000));
    }
}

#[test]
fn needles_choose_the_annealer_and_an_idle_setting_chooses_nothing() {
    let chosen =
        |request: Request| request.plan(&Registry::builtin()).map(|it| it.solver.name().to_owned());
    let mut circuit = synthetic(500, 1);
    let plain = request(in_outline(circuit.clone(), 20.0, 1.0), None, 100_000);
    assert_eq!(chosen(plain.clone()).unwrap(), "analytic");
    assert!(
        chosen(with!(plain, settings = [("redistribution", "off")].into_iter().collect())).is_err()
    );
    circuit.blocks[..50].iter_mut().for_each(|block| block.shape = Shape::Hard([100.0, 2.0]));
    assert_eq!(
        chosen(request(in_outline(circuit, 20.0, 1.0), None, 100_000)).unwrap(),
        "sequence-pair"
    );
}

#[test]
fn every_representation_can_go_on_from_its_result() {
    let (registry, problem) = (Registry::builtin(), in_outline(synthetic(50, 1), 40.0, 1.0));
    let opening = run(&request(problem.clone(), Some("analytic"), 4000)).cost;
    let annealers =
        registry.solvers().filter(|it| it.parameters().iter().any(|it| it.name == "start"));
    let costs = annealers.map(|solver| {
        let settings = [("start", "analytic")].into_iter().collect();
        run(&with!(request(problem.clone(), Some(solver.name()), 8000), settings)).cost
    });
    assert_eq!(costs.filter(|&cost| cost <= opening).count(), 10);
}

#[test]
fn an_interrupt_leaves_a_legal_floorplan() {
    struct Until(u64);
    impl Observer for Until {
        fn cpu_seconds(&mut self) -> f64 {
            0.0
        }

        fn progress(&mut self, progress: &Progress) -> ControlFlow<()> {
            if progress.moves >= self.0 {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        }
    }
    let request = request(in_outline(Proved::chains(150, 1).circuit, 15.0, 1.0), None, 200_000);
    for moves in [0, 20_000, 60_000, 120_000] {
        let outcome = request.plan(&Registry::builtin()).unwrap().run(&mut Until(moves));
        assert_eq!(outcome.verdict.faults, []);
        assert!(outcome.solution.moves < moves + 30_000);
    }
}

#[test]
fn one_long_block_does_not_make_a_free_chip_a_large_square() {
    let mut circuit = Proved::chains(70, 1).circuit;
    circuit.blocks.push(Block::new("bar", Shape::Hard([1200.0, 5.0])));
    let problem = problem(circuit, Conventions::default(), Objective::AreaWirelength);
    let metrics = run(&request(problem, Some("analytic"), 40_000)).verdict.metrics;
    assert!(metrics.deadspace_pct < 15.0, "{metrics:?}");
}
