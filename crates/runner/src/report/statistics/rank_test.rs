//! The Wilcoxon-Mann-Whitney test, and Holm's correction.
//!
//! The statistics crate has no exact test with ties, and small circuits tie all the time.

use statrs::distribution::{ContinuousCDF, Normal};

/// The most figures for which the test is exact: in one pair of samples, and in all.
const EXACT_UP_TO: [usize; 2] = [40, 100];

/// A two-sided test of whether one of two samples tends to have the lesser figures.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(in crate::report) struct RankTest {
    pub(in crate::report) p_value: f64,
    pub(in crate::report) first_is_less: bool,
}

impl RankTest {
    /// Tests pairs of samples that are each ranked on their own, as those of different circuits
    /// must be. Several pairs make it van Elteren's test. None if no pair has both samples.
    pub(in crate::report) fn of(pairs: impl IntoIterator<Item = [Vec<f64>; 2]>) -> Option<Self> {
        let pairs = pairs.into_iter().filter(|pair| pair.iter().all(|sample| !sample.is_empty()));
        let strata: Vec<_> = pairs.map(Ranks::of).collect();
        let weight = |ranks: &Ranks| 1.0 / (ranks.doubled.len() + 1) as f64;
        let excess: f64 = strata.iter().map(|ranks| weight(ranks) * ranks.excess()).sum();
        let size = strata.first()?.doubled.len();
        let is_small = size <= EXACT_UP_TO[0] && size * strata.len() <= EXACT_UP_TO[1];
        let is_even = strata.iter().all(|ranks| ranks.doubled.len() == size);
        let p_value = match &strata[..] {
            _ if is_small && is_even => exact_p_value(&strata),
            [ranks] => normal_p_value(ranks.excess().abs() - 0.5, ranks.variance()),
            _ => {
                let variances = strata.iter().map(|ranks| weight(ranks).powi(2) * ranks.variance());
                normal_p_value(excess.abs(), variances.sum())
            }
        };
        Some(Self { p_value: p_value.min(1.0), first_is_less: excess < 0.0 })
    }

    pub(in crate::report) fn finds_first_less(&self) -> bool {
        self.first_is_less && self.p_value < super::SIGNIFICANCE
    }
}

/// Twice the lesser tail of the first samples' rank sum. Strata of one size have one weight.
fn exact_p_value(strata: &[Ranks]) -> f64 {
    let convolve = |one: Vec<f64>, other: Vec<f64>| {
        let mut both = vec![0.0; one.len() + other.len() - 1];
        for (shift, ways) in other.iter().enumerate().filter(|(_, ways)| **ways > 0.0) {
            both[shift..].iter_mut().zip(&one).for_each(|(sum, more)| *sum += ways * more);
        }
        both
    };
    let ways = strata.iter().map(Ranks::deals).fold(vec![1.0], convolve);
    let seen: usize = strata.iter().flat_map(|ranks| &ranks.doubled[..ranks.first_count]).sum();
    let [below, above, all] =
        [&ways[..=seen], &ways[seen..], &ways[..]].map(|part| part.iter().sum::<f64>());
    2.0 * below.min(above) / all
}

fn normal_p_value(excess: f64, variance: f64) -> f64 {
    if variance > 0.0 { 2.0 * Normal::standard().sf(excess / variance.sqrt()) } else { 1.0 }
}

/// The ranks of two samples taken together. Ties share their mean rank, which is whole if doubled.
struct Ranks {
    /// Those of the first sample come first.
    doubled: Vec<usize>,
    first_count: usize,
}

impl Ranks {
    fn of(samples: [Vec<f64>; 2]) -> Self {
        let mut sorted = samples.concat();
        sorted.sort_by(f64::total_cmp);
        let rank = |value: &f64| {
            let below = sorted.partition_point(|other| other < value);
            below + sorted.partition_point(|other| other <= value) + 1
        };
        Self {
            doubled: samples.iter().flatten().map(rank).collect(),
            first_count: samples[0].len(),
        }
    }

    fn centred(&self) -> impl Iterator<Item = f64> {
        let middle = (self.doubled.len() + 1) as f64;
        self.doubled.iter().map(move |&doubled| (doubled as f64 - middle) / 2.0)
    }

    /// How far the first sample's rank sum lies above its expectation.
    fn excess(&self) -> f64 {
        self.centred().take(self.first_count).sum()
    }

    fn variance(&self) -> f64 {
        let [first, all] = [self.first_count, self.doubled.len()].map(|count| count as f64);
        let squares: f64 = self.centred().map(|rank| rank * rank).sum();
        first * (all - first) / (all * (all - 1.0)) * squares
    }

    /// For each sum, the ways to deal these ranks so that the first sample's have that sum.
    fn deals(&self) -> Vec<f64> {
        let total: usize = self.doubled.iter().sum();
        // For each count of ranks, the ways in which they give each sum.
        let mut ways = vec![vec![0.0; total + 1]; self.first_count + 1];
        ways[0][0] = 1.0;
        for &rank in &self.doubled {
            for count in (1..=self.first_count).rev() {
                let (fewer, these) = ways.split_at_mut(count);
                for (with, without) in these[0][rank..].iter_mut().zip(&fewer[count - 1]) {
                    *with += without;
                }
            }
        }
        ways.swap_remove(self.first_count)
    }
}

/// Corrects the p-values of a family of tests, so that the chance of any false finding among them
/// stays below the level that they are held to.
pub(in crate::report) fn holm<'a>(family: impl IntoIterator<Item = &'a mut RankTest>) {
    let mut tests: Vec<_> = family.into_iter().collect();
    tests.sort_by(|a, b| a.p_value.total_cmp(&b.p_value));
    let mut corrected: f64 = 0.0;
    for (left, test) in (1..=tests.len()).rev().zip(tests) {
        corrected = corrected.max(left as f64 * test.p_value).min(1.0);
        test.p_value = corrected;
    }
}

/// Whether `seeds` runs a side on so many circuits could fall below `level` at all, once they are
/// corrected for `tests` tests. The least p-value of k runs against k is 2 / C(2k, k).
pub(in crate::report) fn can_find(seeds: usize, circuits: usize, tests: usize, level: f64) -> bool {
    let deals: f64 = (1..=seeds).map(|i| (seeds + i) as f64 / i as f64).product();
    2.0 * tests as f64 / deals.powf(circuits as f64) < level
}

/// The fewest seeds with which one of so many tests on one circuit can fall below `level`.
pub(in crate::report) fn seeds_needed(tests: usize, level: f64) -> usize {
    (1..).find(|&seeds| can_find(seeds, 1, tests, level)).unwrap_or(usize::MAX)
}
