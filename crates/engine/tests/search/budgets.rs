//! Budgets under a simulated clock, so that no test depends on the machine's speed.

use std::ops::ControlFlow;

use floorlab_engine::circuit::*;
use floorlab_engine::cost::Objective;
use floorlab_engine::generate::synthetic;
use floorlab_engine::random::Rng;
use floorlab_engine::search::*;
use floorlab_engine::solve::{Outcome, Request};

use super::problem;

/// Charges for each move, much more for the first, and for each reading of the clock.
#[derive(Default)]
struct Clock {
    first_move: f64,
    reading: f64,
    /// The user interrupts at this reading.
    interrupt: Option<u64>,
    moves: u64,
    readings: u64,
}

impl Observer for Clock {
    fn cpu_seconds(&mut self) -> f64 {
        self.readings += 1;
        let first = if self.moves > 0 { self.first_move } else { 0.0 };
        first + 2e-4 * self.moves as f64 + self.reading * self.readings as f64
    }

    fn progress(&mut self, progress: &Progress) -> ControlFlow<()> {
        self.moves = progress.moves;
        let is_interrupted = self.interrupt.is_some_and(|at| self.readings >= at);
        if is_interrupted { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

fn soft(blocks: usize, budget: Budget) -> Request {
    let soft = Some(AspectRange { min: 0.5, max: 2.0 });
    let conventions = with!(Conventions::default(), soft);
    let problem = problem(synthetic(blocks, 1), conventions, Objective::AreaWirelength);
    let preferences = [("start", "packed"), ("joint-sizing", "on")].into_iter().collect();
    with!(
        Request::new(problem),
        solver = Some("sequence-pair".to_owned()),
        budget = Some(budget),
        preferences
    )
}

fn run(request: &Request, clock: &mut Clock) -> Outcome {
    let outcome = request.plan(&Registry::builtin()).unwrap().run(clock);
    assert_eq!(outcome.verdict.faults, []);
    outcome
}

fn was_cut_short(outcome: &Outcome) -> bool {
    outcome.solution.counters.contains(&("finished", 0.0))
}

#[test]
fn a_slow_first_move_does_not_end_a_timed_run() {
    for solver in ["sequence-pair", "lcg", "b-star-tree", "analytic"] {
        let request = with!(soft(100, Budget::Seconds(1.0)), solver = Some(solver.to_owned()));
        let outcome =
            run(&request, &mut Clock { first_move: 0.1, reading: 1e-4, ..Clock::default() });
        assert!((0.85..1.1).contains(&outcome.cpu_seconds), "{solver}: {}", outcome.cpu_seconds);
        assert!(outcome.solution.moves > 2000 && !was_cut_short(&outcome), "{solver}");
    }
}

#[test]
fn the_start_and_the_finish_end_when_the_time_does() {
    // Each of these steps reads the clock some hundreds of times if it is let run.
    for sizer in ["exact", "convex", "trust-region", "slack-spread"] {
        let request = with!(soft(1500, Budget::Seconds(1.0)), sizer = Some(sizer.to_owned()));
        let outcome = run(&request, &mut Clock { reading: 0.01, ..Clock::default() });
        assert!(was_cut_short(&outcome), "{sizer}");
        assert!((0.85..1.15).contains(&outcome.cpu_seconds), "{sizer}: {}", outcome.cpu_seconds);
    }
}

#[test]
fn an_interrupt_ends_any_step_soon_and_leaves_a_legal_floorplan() {
    for sizer in ["exact", "convex"] {
        let request = with!(soft(300, Budget::Moves(10)), sizer = Some(sizer.to_owned()));
        let mut whole = Clock { reading: 0.1, ..Clock::default() };
        assert!(!was_cut_short(&run(&request, &mut whole)));
        assert!(whole.readings > 30, "{sizer}: {}", whole.readings);
        for at in [0, whole.readings / 4, whole.readings / 2] {
            let mut clock = Clock { reading: 0.1, interrupt: Some(at), ..Clock::default() };
            assert!(was_cut_short(&run(&request, &mut clock)), "{sizer}, {at}");
            assert!(clock.readings < at + 12, "{sizer}, {at}: {}", clock.readings);
        }
    }
}

#[test]
fn a_budget_in_moves_bounds_the_finish_of_a_large_circuit() {
    let outline = OutlineRule::Whitespace { percent: 50.0, aspect: 1.0 };
    let conventions = with!(Conventions::default(), outline);
    let request = |blocks| {
        let request =
            Request::new(problem(synthetic(blocks, 1), conventions, Objective::Wirelength));
        with!(request, solver = Some("sequence-pair".to_owned()), budget = Some(Budget::Moves(1)))
    };
    let is_cut = |blocks| {
        was_cut_short(&request(blocks).plan(&Registry::builtin()).unwrap().run(&mut Unobserved))
    };
    assert!(is_cut(6000) && !is_cut(300));
}

#[test]
fn the_default_budget_allows_for_a_net_of_many_pins() {
    let moves = |pins: usize| {
        let (mut circuit, mut rng) = (synthetic(100, 1), Rng::new(1));
        let pin = |at| Pin::Block { block: at % 100, offset: [rng.unit() - 0.5, rng.unit() - 0.5] };
        circuit.nets.push(Net::new(1.0, (0..pins).map(pin).collect()));
        let request =
            Request::new(problem(circuit, Conventions::default(), Objective::AreaWirelength));
        request.plan(&Registry::builtin()).unwrap().job.budget
    };
    assert_eq!(moves(2), Budget::Moves(2_000_000));
    assert!(matches!(moves(10_000), Budget::Moves(100_000..1_000_000)));
}
