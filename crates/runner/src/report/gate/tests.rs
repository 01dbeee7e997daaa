use statrs::distribution::{ContinuousCDF, Normal};

use super::runs::{Group, Results, Run};
use super::{Comparison, Thresholds};
use crate::store::Manifest;

/// Three circuits under two variants, or the first `rows` of them. `run` gets a row and a seed.
fn results(rows: usize, seeds: usize, mut run: impl FnMut(usize, usize) -> Run) -> Results {
    let group = |row: usize| Group {
        names: [format!("c{}", row / 2), "area".into(), format!("v{}", row % 2)],
        by_seed: (0..seeds).map(|seed| (seed.to_string(), run(row, seed))).collect(),
        ..Group::default()
    };
    Results { groups: (0..rows).map(group).collect(), machine: Some(Manifest::default()) }
}

fn packed(deadspace: f64) -> Run {
    let (cost, deadspace) = (Some(1e4 / (100.0 - deadspace)), Some(deadspace));
    Run { status: "ok".into(), cost, deadspace, ..Run::default() }
}

fn failed(status: &str) -> Run {
    Run { status: status.into(), ..Run::default() }
}

/// Standard normal figures, the same in every test run.
fn noise() -> impl FnMut() -> f64 {
    let mut state = 1_u64;
    move || {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        Normal::standard().inverse_cdf(((state >> 11) as f64 + 0.5) / 2_f64.powi(53))
    }
}

fn gate(old: Results, new: Results) -> Comparison {
    Comparison::of(&[old, new], &Thresholds::default()).unwrap()
}

fn problems(old: Results, new: Results) -> String {
    gate(old, new).problems.join("\n")
}

/// How many of 100 comparisons fail, where runs spread by 0.8 points and each row has its `loss`.
fn failures(rows: usize, seeds: usize, loss: fn(usize) -> f64) -> usize {
    let mut noise = noise();
    let mut side =
        |share: f64| results(rows, seeds, |row, _| packed(8.0 + share * loss(row) + 0.8 * noise()));
    (0..100).filter(|_| !gate(side(0.0), side(1.0)).problems.is_empty()).count()
}

#[test]
fn noise_seldom_fails_and_one_point_of_deadspace_nearly_always_does() {
    for (rows, seeds, most) in [(6, 10, 5), (1, 5, 5), (6, 5, 10)] {
        let alarms = failures(rows, seeds, |_| 0.0);
        assert!(alarms <= most, "{alarms} false alarms with {rows} rows of {seeds} seeds");
    }
    assert!(failures(6, 10, |_| 1.0) >= 96);
}

#[test]
fn a_gain_elsewhere_hides_no_loss() {
    assert!(failures(6, 10, |row| if row % 2 == 0 { 1.0 } else { -1.0 }) >= 80);
    assert!(failures(6, 10, |row| if row == 0 { 3.0 } else { -1.0 }) >= 90);
    assert!(failures(6, 5, |row| if row == 0 { 5.0 } else { -1.0 }) >= 90);
}

#[test]
fn a_loss_that_every_seed_shares_fails_if_it_matters() {
    let side = |loss: f64| results(1, 10, |_, seed| packed(seed as f64 + loss));
    assert!(problems(side(0.0), side(0.5)).contains("the deadspace rose by 0.500 points"));
    assert!(gate(side(0.0), side(0.1)).to_string().contains("negligible"));
    assert_eq!(problems(side(0.0), side(0.1)), "");
}

#[test]
fn a_large_loss_on_a_few_seeds_fails() {
    let side = |rows, broken: usize| {
        results(rows, 10, |_, seed| {
            packed(if seed < broken { 70.0 } else { 6.0 + 0.1 * seed as f64 })
        })
    };
    assert!(problems(side(1, 0), side(1, 2)).contains("2 of 10 runs are far worse"));
    assert!(problems(side(3, 0), side(3, 1)).contains("3 of 30 runs are far worse"));
    assert_eq!(problems(side(1, 0), side(1, 1)) + &problems(side(1, 1), side(1, 3)), "");
}

#[test]
fn with_too_few_seeds_a_worse_result_fails_and_a_better_one_is_not_called_judged() {
    let side = |loss: f64| results(1, 2, |_, seed| packed(4.0 + seed as f64 + loss));
    assert!(problems(side(0.0), side(0.1)).contains("5 seeds would decide it"));
    let better = gate(side(0.1), side(0.0));
    assert!(better.problems.is_empty() && better.to_string().contains("under 5 seeds"));
    assert!(!better.to_string().contains("No regression"));
}

#[test]
fn missing_the_outline_may_be_chance_but_a_crash_never_is() {
    let side = |status: &str, lost: usize| {
        results(1, 10, |_, seed| if seed < lost { failed(status) } else { packed(5.0) })
    };
    assert_eq!(problems(side("", 0), side("no-fit", 1)), "");
    assert!(problems(side("", 0), side("no-fit", 4)).contains("4 of 10 runs are far worse"));
    assert!(problems(side("", 0), side("no-fit", 7)).contains("failed runs rose by 70.0 points"));
    assert!(problems(side("", 0), side("failed", 1)).contains("seed 0 was ok and is now failed"));
    let nothing = gate(side("no-fit", 10), side("no-fit", 10)).to_string();
    assert!(nothing.contains("without a verified run") && !nothing.contains("No regression"));
}

#[test]
fn more_work_fails_however_much_the_seeds_differ() {
    let side = |seeds, factor: f64| {
        let count = |seed: usize| Some(factor * 1e6 * (seed + 1) as f64);
        results(1, seeds, |_, seed| Run { instructions: count(seed), ..packed(5.0) })
    };
    for seeds in [1, 10] {
        assert!(problems(side(seeds, 1.0), side(seeds, 1.15)).contains("rose by 15.0%"));
        assert!(gate(side(seeds, 1.0), side(seeds, 1.05)).to_string().contains("No regression"));
    }
}

#[test]
fn cpu_time_is_judged_on_one_processor_only() {
    let side = |seconds: f64, cpu: &str| Results {
        machine: Some(Manifest { cpu: cpu.into(), ..Manifest::default() }),
        ..results(1, 5, |_, _| Run { seconds: Some(seconds), ..packed(5.0) })
    };
    assert!(problems(side(1.0, "A"), side(2.0, "A")).contains("CPU time rose by 100%"));
    assert_eq!(problems(side(1.0, "A"), side(1.3, "A")), "");
    for (old, new) in [(side(1.0, "A"), side(2.0, "B")), (side(1e-3, "A"), side(2e-3, "A"))] {
        let shown = gate(old, new).to_string();
        assert!(shown.contains("Not judged: the speed") && shown.contains("No loss found"));
    }
    let asked = Thresholds { runtime: Some(10.0), ..Thresholds::default() };
    let refusal = Comparison::of(&[side(1.0, "A"), side(1.0, "B")], &asked).err().unwrap();
    assert!(refusal.to_string().contains("`A` and `B`"));
}
