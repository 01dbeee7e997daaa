//! `scripts/scipy_cases.py` writes the cases.

use serde::Deserialize;

use super::{RankTest, Sample, geometric_mean, holm};

#[derive(Deserialize)]
struct Cases {
    summaries: Vec<Summary>,
    rank_tests: Vec<Ranked>,
    families: Vec<[Vec<f64>; 2]>,
}

#[derive(Deserialize)]
struct Summary {
    values: Vec<f64>,
    quartiles: [f64; 3],
    mean: f64,
    deviation: f64,
    margin: f64,
    geometric_mean: f64,
}

#[derive(Deserialize)]
struct Ranked {
    pairs: Vec<[Vec<f64>; 2]>,
    p_value: f64,
    first_is_less: bool,
}

fn cases() -> Cases {
    serde_json::from_str(include_str!("scipy_cases.json")).unwrap()
}

#[track_caller]
fn assert_close(ours: f64, theirs: f64) {
    assert!((ours - theirs).abs() <= 1e-9 * theirs.abs(), "{ours} is not {theirs}");
}

#[test]
fn summaries_match_scipy() {
    let summaries = cases().summaries;
    assert!(summaries.len() >= 10);
    for case in summaries {
        let sample = Sample::new(case.values.clone()).unwrap();
        for (share, quartile) in [0.25, 0.5, 0.75].into_iter().zip(case.quartiles) {
            assert_close(sample.quantile(share), quartile);
        }
        assert_close(sample.mean(), case.mean);
        assert_close(sample.standard_deviation().unwrap(), case.deviation);
        assert_close(sample.margin().unwrap(), case.margin);
        let logarithms = case.values.iter().map(|value| value.ln());
        assert_close(geometric_mean(logarithms).unwrap(), case.geometric_mean);
    }
}

#[test]
fn rank_tests_match_scipy_with_and_without_ties() {
    let tests = cases().rank_tests;
    assert!(tests.len() >= 30);
    for case in tests {
        let test = RankTest::of(case.pairs).unwrap();
        assert_close(test.p_value, case.p_value);
        assert_eq!(test.first_is_less, case.first_is_less);
    }
}

#[test]
fn holm_matches_statsmodels() {
    let families = cases().families;
    assert!(families.len() >= 4);
    for [raw, corrected] in families {
        let test = |p_value| RankTest { p_value, first_is_less: true };
        let mut tests: Vec<_> = raw.into_iter().map(test).collect();
        holm(&mut tests);
        tests.iter().zip(corrected).for_each(|(ours, theirs)| assert_close(ours.p_value, theirs));
    }
}

#[test]
fn samples_without_information_find_nothing() {
    for count in [1, 5, 50] {
        let same = [vec![3.0; count], vec![3.0; count]];
        assert_eq!(RankTest::of([same.clone()]).unwrap().p_value, 1.0);
        assert_eq!(RankTest::of([same.clone(), same]).unwrap().p_value, 1.0);
    }
    assert_eq!(RankTest::of([[vec![1.0], vec![]]]), None);
    assert_eq!(Sample::new([0.1]).unwrap().margin(), None);
    assert_eq!(Sample::new([0.1; 3]).unwrap().margin(), Some(0.0));
}

#[test]
fn failures_rank_last_and_tie_with_each_other() {
    let test = |worst: f64| RankTest::of([[vec![1.0, 2.0, worst], vec![3.0, worst, worst]]]);
    assert_eq!(test(f64::INFINITY), test(9.0));
    assert_eq!(Sample::new([f64::INFINITY, 2.0]).unwrap().lower_median(), 2.0);
}
