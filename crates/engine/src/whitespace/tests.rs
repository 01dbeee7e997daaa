//! Tests sliding against the plain linear program, and that no step breaks or worsens a floorplan.

use super::program::{Affine, Program};
use super::*;
use crate::circuit::{
    AspectRange, Block, Circuit, Conventions, Instance, Net, Orientation, OutlineRule, Pad, Pin,
    Placement, Polygon, Shape, X, Y,
};
use crate::cost::Weights;
use crate::random::Rng;

/// Blocks scattered without overlap over a square of 100 units, with random nets and pads.
fn scattered(seed: u64, count: usize, unit: f64) -> (Circuit, Floorplan) {
    let mut rng = Rng::new(seed);
    let (mut circuit, mut floorplan) = (Circuit::default(), Floorplan::default());
    for _ in 0..40 * count {
        let size = AXES.map(|_| (6 + rng.below(12)) as f64 * unit);
        let corner = AXES.map(|_| rng.below(83) as f64 * unit);
        let placed = Placement { corner, size, orientation: Orientation::N };
        let clear = |other: &Placement| AXES.iter().any(|&axis| apart(&placed, other, axis));
        if floorplan.blocks.len() < count && floorplan.blocks.iter().all(clear) {
            circuit
                .blocks
                .push(Block::new(format!("b{}", floorplan.blocks.len()), Shape::Hard(size)));
            floorplan.blocks.push(placed);
        }
    }
    for pad in 0..6 {
        let position = Some(AXES.map(|_| (rng.below(140) as f64 - 20.0) * unit));
        circuit.pads.push(Pad { name: format!("p{pad}"), position });
    }
    for _ in 0..3 * count {
        let pins = (0..2 + rng.below(4)).map(|_| match rng.below(6) {
            0 => Pin::Pad(rng.below(6)),
            _ => Pin::Block {
                block: rng.below(circuit.blocks.len()),
                offset: AXES.map(|_| rng.unit() - 0.5),
            },
        });
        let pins = pins.collect();
        circuit.nets.push(Net { name: None, weight: rng.below(8) as f64 / 3.0, pins });
    }
    (circuit, floorplan)
}

fn apart(a: &Placement, b: &Placement, axis: usize) -> bool {
    let ends_before = |a: &Placement, b: &Placement| {
        a.bounds().high[axis] <= b.corner[axis] + 1e-9 * b.size[axis]
    };
    ends_before(a, b) || ends_before(b, a)
}

fn problem(circuit: Circuit, conventions: Conventions, objective: Objective) -> Problem {
    Problem::new(Instance::new(circuit, conventions).unwrap(), objective, Weights::default())
        .unwrap()
}

fn within(size: Size) -> Conventions {
    Conventions { outline: OutlineRule::Fixed(size), ..Conventions::default() }
}

fn legal_metrics(problem: &Problem, floorplan: &Floorplan) -> Metrics {
    let verdict = check(problem.instance(), floorplan, DEFAULT_TOLERANCE);
    assert_eq!(verdict.faults, []);
    verdict.metrics
}

/// The optimum along `axis` of the plain linear program: every pair that could collide, every pin.
fn by_linear_program(
    circuit: &Circuit,
    floorplan: &Floorplan,
    axis: usize,
    limit: f64,
) -> Floorplan {
    let (mut program, blocks) = (Program::default(), &floorplan.blocks);
    let corners: Vec<Affine> = blocks.iter().map(|_| program.variable()).collect();
    for (a, first) in blocks.iter().enumerate() {
        let end = &corners[a] + &first.size[axis].into();
        program.order(&0.0.into(), &corners[a]);
        program.order(&end, &limit.into());
        for (b, second) in blocks.iter().enumerate() {
            if first.corner[axis] < second.corner[axis] && !apart(first, second, 1 - axis) {
                program.order(&end, &corners[b]);
            }
        }
    }
    for net in circuit.nets.iter().filter(|net| net.weight > 0.0) {
        let (low, high) = (program.variable(), program.variable());
        for pin in &net.pins {
            let point = match *pin {
                Pin::Block { block, offset } => {
                    &corners[block]
                        + &(blocks[block].pin(offset)[axis] - blocks[block].corner[axis]).into()
                }
                Pin::Pad(pad) => circuit.pads[pad].position.unwrap()[axis].into(),
            };
            program.order(&low, &point);
            program.order(&point, &high);
        }
        program.charge(&(&high - &low), net.weight);
    }
    let (solution, mut best) = (program.solve(&Stop::never()).unwrap(), floorplan.clone());
    for (placed, corner) in best.blocks.iter_mut().zip(&corners) {
        placed.corner[axis] = corner.value(&solution);
    }
    best
}

#[test]
fn a_slide_reaches_the_optimum_of_the_linear_program() {
    for seed in 0..30 {
        let (circuit, floorplan) = scattered(seed, 2 + 2 * seed as usize, 1.0);
        let problem = problem(circuit.clone(), within([104.0; 2]), Objective::Wirelength);
        let axis = seed as usize % 2;
        let never = Stop::never();
        let holds = Holds::new(problem.instance());
        let mut slider = Slider::new(problem.instance(), &holds, &floorplan, &never);
        let slid = slider.slide(axis, &floorplan, [104.0; 2], Some(Price::Wire(0.0))).unwrap();
        let ours = hpwl(&legal_metrics(&problem, &slid));
        let optimum =
            hpwl(&legal_metrics(&problem, &by_linear_program(&circuit, &floorplan, axis, 104.0)));
        assert!((ours / optimum - 1.0).abs() < 1e-6, "seed {seed}: {ours} against {optimum}");
    }
}

#[test]
fn the_result_is_legal_and_cheaper_under_every_convention_and_unit() {
    let mut rng = Rng::new(1);
    for seed in 0..90 {
        let unit = [1.0, 1.37e-6, 3.3e5][seed as usize % 3];
        let (circuit, floorplan) = scattered(seed, 8 + rng.below(20), unit);
        let objective = Objective::ALL[seed as usize % Objective::ALL.len()];
        let bounded = objective == Objective::Wirelength || rng.below(3) == 0;
        let [width, height] = floorplan.bounds().unwrap().high;
        let conventions = Conventions {
            pads: PadRule::ALL[rng.below(3)],
            rotation: rng.coin(),
            soft: rng.coin().then_some(AspectRange { min: 0.3, max: 3.0 }),
            max_aspect: (!bounded && rng.coin()).then_some((width / height).max(height / width)),
            ..if bounded { within([100.0 * unit; 2]) } else { Conventions::default() }
        };
        let problem = problem(circuit, conventions, objective);
        let rank = |floorplan: &Floorplan| {
            let metrics = legal_metrics(&problem, floorplan);
            (problem.cost(&metrics), hpwl(&metrics))
        };
        let slid = redistribute(&problem, &floorplan);
        assert!(rank(&slid) < rank(&floorplan), "seed {seed}");
        assert_eq!(slid, redistribute(&problem, &floorplan));
        assert!(rank(&reshape(&problem, &slid)) <= rank(&slid), "seed {seed}");
    }
}

fn pad_net(circuit: &mut Circuit, block: usize, offset: [f64; 2], position: [f64; 2]) {
    let pins = vec![Pin::Block { block, offset }, Pin::Pad(circuit.pads.len())];
    circuit.pads.push(Pad { name: format!("p{}", circuit.pads.len()), position: Some(position) });
    circuit.nets.push(Net { name: None, weight: 1.0, pins });
}

fn upright(corner: [f64; 2], size: Size) -> Placement {
    Placement { corner, size, orientation: Orientation::N }
}

#[test]
fn a_turned_block_is_mirrored_toward_its_pad_unless_that_is_forbidden() {
    let mut circuit =
        Circuit { blocks: vec![Block::new("a", Shape::Hard([2.0, 4.0]))], ..Circuit::default() };
    pad_net(&mut circuit, 0, [0.5, -0.5], [10.0, 10.0]);
    let turned = Placement { orientation: Orientation::E, ..upright([0.0; 2], [4.0, 2.0]) };
    let free = problem(circuit.clone(), within([10.0; 2]), Objective::Wirelength);
    assert_eq!(
        redistribute(&free, &Floorplan { blocks: vec![turned] }).blocks[0].pin([0.5, -0.5]),
        [10.0; 2]
    );
    let fixed = problem(
        circuit,
        Conventions { rotation: false, ..within([10.0; 2]) },
        Objective::Wirelength,
    );
    let slid = redistribute(&fixed, &Floorplan { blocks: vec![upright([0.0; 2], [2.0, 4.0])] });
    assert_eq!(slid.blocks, [upright([8.0, 6.0], [2.0, 4.0])]);
}

#[test]
fn a_block_slides_into_the_notch_of_a_polygon() {
    let corners = [[0.0, 0.0], [0.0, 4.0], [2.0, 4.0], [2.0, 2.0], [4.0, 2.0], [4.0, 0.0]];
    let ell = Shape::Rectilinear(Polygon::new(&corners).unwrap());
    let blocks = vec![Block::new("ell", ell), Block::new("square", Shape::Hard([2.0; 2]))];
    let mut circuit = Circuit { blocks, ..Circuit::default() };
    pad_net(&mut circuit, 1, [0.0; 2], [0.0, 3.0]);
    let problem = problem(circuit, within([9.0, 4.0]), Objective::Wirelength);
    let floorplan =
        Floorplan { blocks: vec![upright([1.0, 0.0], [4.0; 2]), upright([7.0, 2.0], [2.0; 2])] };
    assert_eq!(redistribute(&problem, &floorplan).blocks[1].corner, [2.0, 2.0]);
}

#[test]
fn blocks_that_overlap_by_a_rounding_error_slide_past_each_other() {
    let blocks = ["a", "b"].map(|name| Block::new(name, Shape::Hard([2.0; 2]))).to_vec();
    let mut circuit = Circuit { blocks, ..Circuit::default() };
    pad_net(&mut circuit, 0, [0.0; 2], [10.0, 1.0]);
    pad_net(&mut circuit, 1, [0.0; 2], [0.0, 3.0]);
    let problem = problem(circuit, within([10.0, 4.0]), Objective::Wirelength);
    let floorplan = Floorplan {
        blocks: vec![upright([0.0; 2], [2.0; 2]), upright([1.0, 2.0 - 1e-6], [2.0; 2])],
    };
    assert!(hpwl(&legal_metrics(&problem, &redistribute(&problem, &floorplan))) < 2.001);
}

#[test]
fn soft_blocks_narrow_to_bring_their_centres_together() {
    let aspect = AspectRange { min: 0.1, max: 10.0 };
    let blocks =
        ["a", "b"].map(|name| Block::new(name, Shape::Soft { area: 4.0, aspect })).to_vec();
    let nets = vec![Net { name: None, weight: 1.0, pins: vec![Pin::centre(0), Pin::centre(1)] }];
    let problem = problem(
        Circuit { blocks, nets, ..Circuit::default() },
        within([6.0, 5.0]),
        Objective::Wirelength,
    );
    let floorplan =
        Floorplan { blocks: vec![upright([0.0; 2], [2.0; 2]), upright([3.0, 1.0], [2.0; 2])] };
    let shaped = reshape(&problem, &floorplan);
    assert!((hpwl(&legal_metrics(&problem, &shaped)) - 0.8).abs() < 1e-6);
    assert!(
        shaped.blocks.iter().all(|placed| (placed.size[Y] / placed.size[X] - 6.25).abs() < 1e-5)
    );
}

#[test]
fn reshaping_beats_sliding_on_soft_blocks() {
    for seed in 0..6 {
        let (circuit, floorplan) = scattered(seed, 30, 1e-3);
        let soft = Some(AspectRange { min: 0.3, max: 3.0 });
        let (frame, objective) = match seed % 2 {
            0 => (within([0.1; 2]), Objective::Wirelength),
            _ => (Conventions::default(), Objective::AreaWirelength),
        };
        let problem = problem(
            circuit,
            Conventions { soft, pads: PadRule::ALL[seed as usize % 3], ..frame },
            objective,
        );
        let slid = redistribute(&problem, &floorplan);
        let [before, after] =
            [&slid, &reshape(&problem, &slid)].map(|plan| legal_metrics(&problem, plan));
        let product =
            |metrics: Metrics| hpwl(&metrics) * if seed % 2 == 0 { 1.0 } else { metrics.area };
        assert!(product(after) < 0.99 * product(before), "seed {seed}");
    }
}

#[test]
fn a_floorplan_of_another_circuit_or_without_numbers_is_returned_as_it_is() {
    let (circuit, mut floorplan) = scattered(1, 5, 1.0);
    let problem = problem(circuit, Conventions::default(), Objective::AreaWirelength);
    assert_eq!(reshape(&problem, &Floorplan::default()), Floorplan::default());
    floorplan.blocks[2].corner[X] = f64::INFINITY;
    assert_eq!(redistribute(&problem, &floorplan), floorplan);
}
