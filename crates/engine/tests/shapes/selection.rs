//! Selection against the errors as the paper defines them.

use floorlab_engine::shapes::{select_ls, select_rectangles};
use proptest::prelude::*;

use crate::recurrence::constrained_shortest_path;

fn area_between(sizes: &[[f64; 2]], from: usize, to: usize) -> f64 {
    (from + 1..to).map(|q| (sizes[from][1] - sizes[q][1]) * (sizes[q + 1][0] - sizes[q][0])).sum()
}

fn distances_between(sides: &[[f64; 4]], from: usize, to: usize) -> f64 {
    let distance = |a: usize, b: usize| (0..4).map(|s| (sides[a][s] - sides[b][s]).abs()).sum();
    (from + 1..to).map(|q| f64::min(distance(from, q), distance(q, to))).sum()
}

fn total(kept: &[usize], error: impl Fn(usize, usize) -> f64) -> f64 {
    kept.windows(2).map(|pair| error(pair[0], pair[1])).sum()
}

fn best_subset(length: usize, count: usize, error: &dyn Fn(usize, usize) -> f64) -> f64 {
    let ends = 1 | 1 << (length - 1);
    (0u32..1 << length)
        .filter(|set| set & ends == ends && set.count_ones() as usize == count)
        .map(|set| total(&(0..length).filter(|at| set >> at & 1 == 1).collect::<Vec<_>>(), error))
        .fold(f64::INFINITY, f64::min)
}

fn plain_recurrence(length: usize, count: usize, error: &dyn Fn(usize, usize) -> f64) -> f64 {
    let edges: Vec<_> =
        (0..length).flat_map(|to| (0..to).map(move |from| (from, to, error(from, to)))).collect();
    constrained_shortest_path(&edges, [0, length - 1], count).unwrap().1
}

type Oracle = fn(usize, usize, &dyn Fn(usize, usize) -> f64) -> f64;

/// Builds an R-list and an L-list from `steps`, and holds both selections against `oracle`.
fn assert_optimal(steps: &[[u8; 3]], count: usize, oracle: Oracle) {
    let (mut sizes, mut sides) = (Vec::new(), Vec::new());
    let [mut falling, mut rising, mut other] = [1e4, 9.0, 1.0];
    for &[a, b, c] in steps {
        falling -= f64::from(a);
        rising += f64::from(b);
        other += f64::from(c - 1);
        sizes.push([rising, falling]);
        sides.push([falling, 5.0, rising + other, other]);
    }
    let (length, count) = (steps.len(), count.min(steps.len()));
    let check = |kept: Vec<usize>, error: &dyn Fn(usize, usize) -> f64| {
        assert_eq!((kept.len(), kept[0], kept[count - 1]), (count, 0, length - 1));
        assert!(kept.is_sorted_by(|a, b| a < b));
        assert_eq!(total(&kept, error), oracle(length, count, error));
    };
    check(select_rectangles(&sizes, count), &|from, to| area_between(&sizes, from, to));
    check(select_ls(&sides, count), &|from, to| distances_between(&sides, from, to));
}

fn steps(most: usize) -> impl Strategy<Value = Vec<[u8; 3]>> {
    // Small steps give many ties.
    prop_oneof![Just(3u8), Just(60u8)]
        .prop_flat_map(move |step| prop::collection::vec([1..step, 1..step, 1..step], 2..most))
}

proptest! {
    #[test]
    fn selection_equals_the_best_subset(steps in steps(12), count in 2..11usize) {
        assert_optimal(&steps, count, best_subset);
    }

    #[test]
    fn selection_equals_the_plain_recurrence(steps in steps(70), count in 2..40usize) {
        assert_optimal(&steps, count, plain_recurrence);
    }
}

#[test]
fn the_divisors_of_twelve_have_their_known_errors() {
    let sizes = [1.0, 2.0, 3.0, 4.0, 6.0, 12.0].map(|width| [width, 12.0 / width]);
    let errors = [0, 2, 3, 4, 5, 6, 7].map(|count| {
        total(&select_rectangles(&sizes, count), |from, to| area_between(&sizes, from, to))
    });
    assert_eq!(errors, [92.0, 92.0, 20.0, 8.0, 2.0, 0.0, 0.0]);
}

#[test]
fn the_papers_example_has_its_weights() {
    let edges = [
        (1, 2, 1.0),
        (2, 3, 2.0),
        (3, 4, 1.0),
        (4, 5, 2.0),
        (5, 6, 2.0),
        (1, 3, 6.0),
        (2, 4, 5.0),
        (4, 6, 5.0),
        (2, 5, 12.0),
    ];
    let path = |count| constrained_shortest_path(&edges, [1, 6], count);
    assert_eq!(path(6), Some((vec![1, 2, 3, 4, 5, 6], 8.0)));
    assert_eq!(path(5), Some((vec![1, 2, 3, 4, 6], 9.0)));
    assert_eq!(path(4), Some((vec![1, 2, 4, 6], 11.0)));
    assert_eq!([path(3), path(1), path(0), path(usize::MAX)], [None, None, None, None]);
}
