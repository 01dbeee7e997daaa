//! Which figures are bold: the best cost, and every cost that is not significantly worse.

use std::collections::{BTreeMap, BTreeSet};

use super::{Case, Section, rivals};
use crate::report::Series;
use crate::report::metric::excess_pct;
use crate::report::statistics::{RankTest, SIGNIFICANCE, can_find, holm};

/// Where there are too few seeds for a test, costs within this many per cent of the best tie.
pub(super) const UNTESTED_TIE_PCT: f64 = 1.0;

impl Section<'_> {
    /// The variant with the least `cost` on `case`, and those that are not shown to be worse.
    /// Empty if there is nothing to compare.
    pub(super) fn leaders(
        &self,
        case: &Case<'_>,
        cost: fn(&Series<'_>) -> Option<f64>,
    ) -> BTreeSet<usize> {
        let costs = case.series.iter().filter_map(|(&variant, it)| Some((variant, cost(it)?)));
        let mut costs: Vec<_> = costs.collect();
        costs.sort_by(|a, b| a.1.total_cmp(&b.1));
        let Some(&(best, least)) = costs.first().filter(|_| case.series.len() > 1) else {
            return BTreeSet::new();
        };
        let others = costs[1..].iter().copied();
        let test = |(other, _)| Some((other, RankTest::of([rivals(case, [best, other])])?));
        let mut tests: BTreeMap<_, _> = others.filter_map(test).collect();
        holm(tests.values_mut());
        let is_worse = |&(variant, cost): &(usize, f64)| match can_test(case) {
            true => tests.get(&variant).is_some_and(RankTest::finds_first_less),
            false => excess_pct(self.objective, cost, least) > UNTESTED_TIE_PCT,
        };
        // A noisy variant escapes the test, but must not be bold where a better one is not.
        costs.into_iter().take_while(|it| !is_worse(it)).map(|(variant, _)| variant).collect()
    }

    /// Whether the median cost of the variant of this name is bold on `case`.
    pub(crate) fn leads(&self, case: &Case<'_>, variant: &str) -> bool {
        self.leaders(case, |it| it.median_cost()).iter().any(|&it| self.name(it) == variant)
    }

    /// The note that explains [`Self::leaders`], if any case has something to compare.
    pub(crate) fn bold_note(&self) -> Option<String> {
        let compared = || self.cases.iter().filter(|case| case.series.len() > 1);
        let tested = format!("not significantly worse (Mann-Whitney, Holm, p < {SIGNIFICANCE})");
        let untested = format!("within {UNTESTED_TIE_PCT}% of it");
        let rule = match (compared().any(|it| can_test(it)), compared().any(|it| !can_test(it))) {
            (false, false) => return None,
            (true, false) => tested,
            (false, true) => format!("{untested}; there are too few seeds for a test"),
            (true, true) => format!("{tested} or, with too few seeds for that, {untested}"),
        };
        Some(format!(
            "Marked as best are each circuit's least cost and the next ones while they are {rule}."
        ))
    }
}

fn can_test(case: &Case<'_>) -> bool {
    let seeds = case.series.values().map(|series| series.runs.len()).min().unwrap_or(0);
    can_find(seeds, 1, case.series.len() - 1, SIGNIFICANCE)
}
