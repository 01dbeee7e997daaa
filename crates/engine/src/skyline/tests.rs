//! Tests the skyline packer for legality, against exhaustive search, and on awkward circuits.

use super::*;
use crate::check::{DEFAULT_TOLERANCE, Metrics, check};
use crate::circuit::{AXES, Block, Circuit, Conventions, Instance, OutlineRule, Shape, Size, X};
use crate::cost::{Objective, Problem, Weights};
use crate::random::Rng;
use crate::search::{Budget, Progress, Unobserved};

fn problem(shapes: Vec<Shape>, conventions: Conventions, objective: Objective) -> Problem {
    let blocks = (0..).zip(shapes).map(|(index, shape)| Block::new(format!("b{index}"), shape));
    let circuit = Circuit { blocks: blocks.collect(), ..Circuit::default() };
    Problem::new(Instance::new(circuit, conventions).unwrap(), objective, Weights::default())
        .unwrap()
}

fn random_sizes(rng: &mut Rng, count: usize) -> Vec<Size> {
    (0..count).map(|_| AXES.map(|_| (8 + rng.below(40)) as f64)).collect()
}

fn hard(sizes: &[Size]) -> Vec<Shape> {
    sizes.iter().copied().map(Shape::Hard).collect()
}

fn area_problem(sizes: &[Size]) -> Problem {
    problem(hard(sizes), Conventions::default(), Objective::Area)
}

fn solve(problem: &Problem, moves: u64) -> Solution {
    Skyline.solve(&Job::new(problem, Budget::Moves(moves), 1), &mut Unobserved)
}

fn legal_metrics(problem: &Problem, moves: u64) -> Metrics {
    let verdict = check(problem.instance(), &solve(problem, moves).floorplan, DEFAULT_TOLERANCE);
    assert_eq!(verdict.faults, []);
    verdict.metrics
}

#[test]
fn packings_are_legal_under_every_convention() {
    let mut rng = Rng::new(1);
    for round in 0..200 {
        let (count, unit) = (round % 25, [1.0, 1e-7, 3e6, 2f64.sqrt()][rng.below(4)]);
        let shapes = (0..count).map(|_| {
            let mut sizes = random_sizes(&mut rng, 3);
            sizes.as_flattened_mut().iter_mut().for_each(|side| *side *= unit);
            if rng.below(3) == 0 { Shape::Implementations(sizes) } else { Shape::Hard(sizes[0]) }
        });
        let shapes = shapes.collect();
        let mut conventions = Conventions { rotation: rng.coin(), ..Conventions::default() };
        match rng.below(3) {
            0 => conventions.max_aspect = Some(1.0 + rng.below(3) as f64 / 2.0),
            1 if count > 15 => {
                conventions.outline =
                    OutlineRule::Whitespace { percent: 15.0, aspect: 0.5 + rng.unit() }
            }
            _ => {}
        }
        let problem =
            problem(shapes, conventions, [Objective::Area, Objective::Perimeter][rng.below(2)]);
        let metrics = legal_metrics(&problem, 2000);
        assert!(count < 10 || metrics.deadspace_pct < 12.0, "round {round}: {metrics:?}");
    }
}

/// The least cost over every sequence pair and every turn.
fn optimum(sizes: &[Size], cost: impl Fn(Size) -> f64) -> f64 {
    let count = sizes.len();
    let mut orders = vec![vec![]];
    for block in 0..count {
        let insert =
            |order: &Vec<usize>, at: usize| [&order[..at], &[block], &order[at..]].concat();
        orders =
            orders.iter().flat_map(|order| (0..=block).map(move |at| insert(order, at))).collect();
    }
    let mut least = f64::INFINITY;
    for (order, ranks) in orders.iter().flat_map(|a| orders.iter().map(move |b| (a, b))) {
        for turns in 0..1 << (count - 1) {
            least = least.min(cost(AXES.map(|axis| {
                let mut ends = [0.0; 8];
                for (place, &block) in order.iter().enumerate() {
                    let before =
                        (0..place).filter(|&other| (ranks[other] < ranks[place]) == (axis == X));
                    let start = before.map(|other| ends[other]).fold(0.0, f64::max);
                    ends[place] = start + sizes[block][axis ^ (turns >> block & 1)];
                }
                ends.into_iter().fold(0.0, f64::max)
            })));
        }
    }
    least
}

#[test]
fn up_to_five_blocks_reach_the_optimum_of_exhaustive_search() {
    let mut rng = Rng::new(2);
    for round in 0..20 {
        let sizes = random_sizes(&mut rng, 1 + round % 5);
        let objective = [Objective::Area, Objective::Perimeter][round % 2];
        let problem = problem(hard(&sizes), Conventions::default(), objective);
        let least = optimum(&sizes, |chip| problem.cost_of(chip, 0.0));
        assert_eq!(problem.cost(&legal_metrics(&problem, 20_000)), least, "round {round}");
    }
}

#[test]
fn a_wheel_fills_its_outline_and_ends_the_search() {
    let sizes = [[7.0, 4.0], [4.0, 8.0], [8.0, 5.0], [3.0, 9.0], [4.0, 4.0]];
    let conventions = Conventions {
        outline: OutlineRule::Fixed([11.0, 13.0]),
        rotation: false,
        ..Conventions::default()
    };
    let problem = problem(hard(&sizes), conventions, Objective::Area);
    assert_eq!(legal_metrics(&problem, u64::MAX).deadspace_pct, 0.0);
}

#[test]
fn an_outline_that_cannot_be_met_is_the_only_fault() {
    let conventions =
        Conventions { outline: OutlineRule::Fixed([5.0; 2]), ..Conventions::default() };
    let problem = problem(hard(&[[3.0; 2]; 2]), conventions, Objective::Area);
    let faults =
        check(problem.instance(), &solve(&problem, 500).floorplan, DEFAULT_TOLERANCE).faults;
    assert!(matches!(&faults[..], [fault] if fault.is_misfit()));
}

#[test]
fn needles_that_cannot_turn_do_not_stall_the_search() {
    let conventions = Conventions { rotation: false, ..Conventions::default() };
    let problem = problem(hard(&[[1.0, 5e8], [2.0, 4e8]]), conventions, Objective::Perimeter);
    assert_eq!(legal_metrics(&problem, 5000).height, 5e8);
}

#[test]
fn more_moves_give_less_deadspace_and_runs_repeat_in_any_unit() {
    let sizes = random_sizes(&mut Rng::new(3), 100);
    let problem = area_problem(&sizes);
    let [first, quick, longer] =
        [0, 3000, 100_000].map(|moves| legal_metrics(&problem, moves).deadspace_pct);
    assert!(
        first > quick && quick > longer && quick < 2.5 && longer < 0.5,
        "{first} {quick} {longer}"
    );
    assert_eq!(solve(&problem, 3000), solve(&problem, 3000));
    assert_eq!(solve(&problem, 3000).moves, 3000);
    let metres: Vec<Size> = sizes.iter().map(|size| size.map(|side| side * 1e-6)).collect();
    assert!((legal_metrics(&area_problem(&metres), 3000).deadspace_pct - quick).abs() < 1e-9);
}

#[test]
fn ten_thousand_blocks_pack_tightly_in_a_few_passes() {
    let problem = area_problem(&random_sizes(&mut Rng::new(4), 10_000));
    assert!(legal_metrics(&problem, 40_000).deadspace_pct < 1.0);
}

#[test]
fn the_observer_keeps_the_time_and_can_end_the_run() {
    struct Watcher {
        seen: Vec<Progress>,
        patience: usize,
    }
    impl Observer for Watcher {
        fn cpu_seconds(&mut self) -> f64 {
            self.seen.len() as f64 * 1e-4
        }

        fn progress(&mut self, progress: &Progress) -> ControlFlow<()> {
            self.seen.push(*progress);
            if self.seen.len() < self.patience {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            }
        }
    }
    let problem = area_problem(&random_sizes(&mut Rng::new(5), 40));
    for (seconds, patience, reports) in [(0.00195, usize::MAX, 21), (1e9, 8, 8)] {
        let mut watcher = Watcher { seen: Vec::new(), patience };
        let solution =
            Skyline.solve(&Job::new(&problem, Budget::Seconds(seconds), 1), &mut watcher);
        let verdict = check(problem.instance(), &solution.floorplan, DEFAULT_TOLERANCE);
        assert!(verdict.is_legal());
        assert_eq!(watcher.seen.len(), reports);
        assert_eq!(watcher.seen[reports - 1].best_cost, Some(verdict.metrics.area));
    }
}
