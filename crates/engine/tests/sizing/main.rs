//! The sizers against known optima, against each other, and on hard input.

#[macro_use]
#[path = "../support/mod.rs"]
mod support;

mod cases;
mod chen_fan;

use cases::{Case, graph_of, oracle, random, random_blocks, size, walk};
use floorlab_engine::graph::ConstraintGraph;
use floorlab_engine::random::Rng;
use floorlab_engine::representation::{Lcg, Representation, SequencePair};
use floorlab_engine::search::Registry;
use floorlab_engine::sizing::{Goal, Sizing, Task, WidthRange, start_sizing};

const BOUNDING: [&str; 4] = ["exact", "trust-region", "convex", "convex-full"];

fn start(name: &str) -> Box<dyn Sizing> {
    Registry::builtin().sizer(name).unwrap().start()
}

fn assert_brackets((lower, upper): (f64, f64), optimum: f64, what: &str) {
    assert!(lower <= optimum * (1.0 + 1e-9), "{what}: bound {lower} is above {optimum}");
    assert!(upper >= optimum * (1.0 - 1e-7), "{what}: value {upper} is below {optimum}");
}

fn assert_matches_the_oracle(name: &str) {
    for (index, (case, optima)) in oracle().enumerate() {
        for (goal, optimum) in optima {
            let what = format!("case {index}, {goal:?}");
            let (lower, upper) = size(&mut *start(name), &case.task(goal, 1e-8));
            assert_brackets((lower, upper), optimum, &what);
            assert!(upper <= lower * (1.0 + 1e-6), "{what}: gap {}", upper / lower - 1.0);
        }
    }
}

#[test]
fn exact_matches_the_oracle() {
    assert_matches_the_oracle("exact");
}

#[test]
fn both_convex_formulations_match_the_oracle() {
    assert_matches_the_oracle("convex");
    assert_matches_the_oracle("convex-full");
}

#[test]
fn trust_region_brackets_the_oracle_and_comes_close() {
    let mut close = 0;
    for (index, (case, optima)) in oracle().enumerate() {
        for (goal, optimum) in optima {
            let (lower, upper) = size(&mut *start("trust-region"), &case.task(goal, 1e-5));
            assert_brackets((lower, upper), optimum, &format!("case {index}, {goal:?}"));
            close += usize::from(goal == Goal::Perimeter && upper <= optimum * (1.0 + 1e-3));
        }
    }
    assert!(close >= 36, "only {close} of 40 are within 1e-3");
}

#[test]
fn sizers_agree_on_every_goal_at_every_scale() {
    for (index, (case, goals)) in random(60).enumerate() {
        for goal in goals {
            let task = case.task(goal, 1e-8);
            let (lower, optimum) = size(&mut *start("exact"), &task);
            assert!(optimum <= lower * (1.0 + 1e-7), "case {index}, {goal:?}: {lower} {optimum}");
            for (name, tolerance) in [("trust-region", 1e-2), ("convex", 1e-5)] {
                let what = format!("{name}, case {index}, {goal:?}");
                let bracket = size(&mut *start(name), &with!(task, gap = tolerance / 100.0));
                assert_brackets(bracket, optimum, &what);
                assert!(bracket.1 <= optimum * (1.0 + tolerance), "{what}: {bracket:?} {optimum}");
            }
        }
    }
}

/// Two blocks of area 4 side by side, each from 1 to 4 wide: the chip is 2w by 4 / w.
#[test]
fn optima_worked_by_hand() {
    let graph = graph_of(&mut SequencePair::new(&[0, 1], &[0, 1]));
    let case = Case { graph, blocks: vec![WidthRange { area: 4.0, min: 1.0, max: 4.0 }; 2] };
    let optima = [
        (Goal::Perimeter, 2.0 * 8f64.sqrt()),
        (Goal::Area, 8.0),
        (Goal::Outline([2.0, 1.0]), 2.0),
        (Goal::Outline([1.0, 100.0]), 2.0),
    ];
    for name in BOUNDING {
        for (goal, optimum) in optima {
            let (lower, upper) = size(&mut *start(name), &case.task(goal, 1e-8));
            assert_brackets((lower, upper), optimum, name);
            assert!(upper <= optimum * (1.0 + 1e-6), "{name}, {goal:?}: {upper}");
        }
    }
}

/// Every chip within the limit fills some outline within it, so a sweep of outlines finds the best.
#[test]
fn an_aspect_limit_gives_the_best_of_the_outlines_that_it_allows() {
    let (registry, limit) = (Registry::builtin(), 1.2f64);
    let mut binding = 0;
    for (index, (case, optima)) in oracle().filter(|(case, _)| case.blocks.len() <= 30).enumerate()
    {
        for (goal, free) in optima {
            let swept = (-20..=20).map(|step| {
                let shape = [limit.powf(f64::from(step) / 20.0), 1.0];
                let factor = size(&mut *start("exact"), &case.task(Goal::Outline(shape), 1e-8)).1;
                goal.value(shape.map(|side| side * factor))
            });
            let best = swept.fold(f64::INFINITY, f64::min);
            binding += usize::from(best > 1.01 * free);
            for name in ["exact", "convex"] {
                let mut sizing = start_sizing(registry.sizer(name).unwrap(), Some(limit));
                let mut widths: Vec<f64> = case.blocks.iter().map(|range| range.min).collect();
                sizing.size(&case.task(goal, 0.05), &mut widths);
                let outcome = sizing.resume(&case.task(goal, 1e-8), &mut widths);
                let ([width, height], lower) = (outcome.chip, outcome.lower_bound.unwrap());
                let (value, what) = (goal.value(outcome.chip), format!("{name}, case {index}"));
                assert!(width.max(height) <= limit * width.min(height) * (1.0 + 1e-12), "{what}");
                assert!(lower <= best * (1.0 + 1e-9), "{what}: bound {lower} is above {best}");
                assert!(value <= lower * (1.0 + 1e-5), "{what}: {value} against {lower}");
                assert!(value >= best / 1.01, "{what}: {value} is below {best}");
            }
        }
    }
    assert!(binding >= 5, "the limit binds only {binding} times");
}

#[test]
fn no_blocks_make_an_empty_chip() {
    let mut graph = ConstraintGraph::default();
    graph.clear(0);
    graph.finish();
    let case = Case { graph, blocks: Vec::new() };
    for name in BOUNDING {
        assert_eq!(size(&mut *start(name), &case.task(Goal::Area, 0.0)), (0.0, 0.0));
    }
}

/// As in a search: each topology is a move from the accepted one, and has a cutoff near its value.
fn assert_warm_starts_are_sound<R: Representation>(name: &str, goal: Goal) {
    let mut rng = Rng::new(3);
    let blocks = random_blocks(&mut rng, 16, 1.0, 20.0);
    let mut state: R = walk(&mut rng, 16, 5);
    let (mut sizing, mut current, mut cut) = (start(name), f64::INFINITY, 0);
    for _ in 0..60 {
        state.perturb(&mut rng);
        let graph = graph_of(&mut state);
        let task = with!(Task::new(&graph, &blocks, goal, 1e-4), cutoff = current);
        let (lower, upper) = size(&mut *sizing, &task);
        let cold = with!(task, gap = 1e-9, cutoff = f64::INFINITY);
        assert_brackets((lower, upper), size(&mut *start("exact"), &cold).1, name);
        if lower > current {
            cut += usize::from(upper > lower * (1.0 + task.gap));
            state.undo();
        } else {
            assert!(name != "exact" || upper <= lower * (1.0 + task.gap));
            current = upper * 1.01;
            sizing.accept();
            state.accept();
        }
    }
    assert!(cut > 5, "{name} stopped early only {cut} times");
}

#[test]
fn flows_cross_the_bars_of_an_lcg_so_that_most_exchanges_of_like_blocks_need_no_iteration() {
    let mut rng = Rng::new(5);
    let blocks = vec![WidthRange { area: 1.0, min: 0.5, max: 2.0 }; 25];
    let (mut lcg, mut sizing) = (walk::<Lcg>(&mut rng, 25, 30), start("trust-region"));
    let graph = graph_of(&mut lcg);
    let (bound, _) = size(&mut *sizing, &Task::new(&graph, &blocks, Goal::Perimeter, 1e-4));
    sizing.accept();
    assert!(sizing.iterations() > Some(5));
    // Two blocks at the same bar keep their edges to it, and so their old flows.
    let keeps_its_bound = |&a: &usize| {
        lcg.exchange(a, rng.below_except(25, a));
        let (graph, before) = (graph_of(&mut lcg), sizing.iterations());
        lcg.undo();
        let task = Task::new(&graph, &blocks, Goal::Perimeter, 1e-4);
        size(&mut *sizing, &with!(task, cutoff = 0.999 * bound));
        sizing.iterations() == before
    };
    let kept = (0..25).filter(keeps_its_bound).count();
    assert!(kept >= 18, "{kept} of 25");
}

#[test]
fn warm_starts_and_cutoffs_are_sound() {
    for name in ["exact", "trust-region"] {
        for goal in [Goal::Perimeter, Goal::Area, Goal::Outline([10.0, 14.0])] {
            assert_warm_starts_are_sound::<SequencePair>(name, goal);
            assert_warm_starts_are_sound::<Lcg>(name, goal);
        }
    }
}

#[test]
fn a_sizing_in_stages_reaches_the_same_optimum() {
    for name in ["exact", "trust-region"] {
        let mut sizing = start(name);
        assert!(sizing.can_resume());
        for (case, [(goal, optimum), _]) in oracle().filter(|(case, _)| case.blocks.len() <= 12) {
            let mut widths: Vec<f64> = case.blocks.iter().map(|range| range.max).collect();
            sizing.size(&case.task(goal, 0.1), &mut widths);
            sizing.resume(&case.task(goal, 1e-2), &mut widths);
            let outcome = sizing.resume(&case.task(goal, 1e-5), &mut widths);
            let value = goal.value(outcome.chip);
            assert_brackets((outcome.lower_bound.unwrap(), value), optimum, name);
            assert!(value <= optimum * (1.0 + 1e-4), "{name}: {value} against {optimum}");
            sizing.accept();
        }
    }
}

/// Large enough for a working set of edges, from which the next topology is warm-started.
#[test]
fn exact_closes_the_gap_on_a_large_dense_graph() {
    let mut rng = Rng::new(5);
    let blocks = random_blocks(&mut rng, 400, 1.0, 30.0);
    let mut state: SequencePair = walk(&mut rng, 400, 4000);
    let mut sizing = start("exact");
    for goal in [Goal::Area, Goal::Perimeter, Goal::Outline([100.0, 70.0])] {
        let case = Case { graph: graph_of(&mut state), blocks: blocks.clone() };
        assert!(case.graph.edge_count() > 7 * 400);
        let (lower, upper) = size(&mut *sizing, &case.task(goal, 1e-8));
        assert!(upper <= lower * (1.0 + 1e-8), "{goal:?}: {lower} {upper}");
        assert_brackets(size(&mut *start("trust-region"), &case.task(goal, 0.02)), upper, "large");
        sizing.accept();
        state.perturb(&mut rng);
    }
}
