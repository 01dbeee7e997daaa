//! The variants in order of merit over all circuits, and which differences are more than chance.

use std::collections::BTreeMap;

use super::leaders::UNTESTED_TIE_PCT;
use super::{Case, Section, rivals};
use crate::report::metric::minimised;
use crate::report::series::success;
use crate::report::statistics::{RankTest, SIGNIFICANCE, can_find, geometric_mean, holm};
use crate::report::{Cell, Metric, Series, Table};

/// Beyond this many variants, each is tested against the baseline only.
const ALL_PAIRS_UP_TO: usize = 40;

impl Section<'_> {
    fn mean_ratio(&self, variant: usize, metric: Metric) -> Option<f64> {
        geometric_mean(self.cases.iter().filter_map(|case| self.log_ratio(case, variant, metric)))
    }

    /// By pair of variants, the lesser index first.
    fn pairwise_tests(&self) -> BTreeMap<[usize; 2], RankTest> {
        let mut tests = BTreeMap::new();
        for (index, &first) in self.variants.iter().enumerate() {
            for pair in self.variants[index + 1..].iter().map(|&second| [first, second]) {
                if self.variants.len() <= ALL_PAIRS_UP_TO || pair.contains(&self.baseline) {
                    let test = RankTest::of(self.cases.iter().map(|case| rivals(case, pair)));
                    tests.extend(test.map(|test| (pair, test)));
                }
            }
        }
        holm(tests.values_mut());
        tests
    }

    /// None if there is only one variant.
    pub(crate) fn ranking(&self) -> Option<Table> {
        if self.variants.len() < 2 {
            return None;
        }
        let ratio = |variant| self.mean_ratio(variant, Metric::Cost).unwrap_or(f64::INFINITY);
        let merit = |variant| {
            let [verified, runs] = self.successes(variant);
            [(runs - verified) as f64 / runs as f64, ratio(variant)]
        };
        let mut order: Vec<_> = self.variants.iter().map(|&it| (merit(it), it)).collect();
        order.sort_by(|(a, _), (b, _)| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
        let order: Vec<_> = order.into_iter().map(|(_, variant)| variant).collect();
        let tests = self.pairwise_tests();
        let test = |one: usize, other: usize| tests.get(&[one.min(other), one.max(other)]);
        let beats = |one, other| {
            test(one, other).is_some_and(|test| {
                test.p_value < SIGNIFICANCE && test.first_is_less == (one < other)
            })
        };
        let can_test = can_find(self.most_runs(), self.cases.len(), tests.len(), SIGNIFICANCE);
        let leads = |variant| match can_test {
            true => order.iter().take_while(|&&it| !beats(order[0], it)).any(|&it| it == variant),
            false => {
                merit(variant)[0] == merit(order[0])[0]
                    && ratio(variant) <= ratio(order[0]) * (1.0 + UNTESTED_TIE_PCT / 100.0)
            }
        };
        let mut metrics = vec![Metric::Cost, Metric::Seconds];
        if Metric::judging(self.objective) == [Metric::Deadspace, Metric::Wirelength] {
            metrics.splice(1..1, [Metric::Area, Metric::Wirelength]);
        }
        let heading = |metric: &Metric| metric.heading().trim_end_matches(" (s)");

        let baseline = self.name(self.baseline);
        let mut table = self.table("ranking", "Ranking");
        table.columns(["rank", "variant", "ok", "circuits", "wins"]);
        table.group(format!("ratio to {baseline}"), metrics.iter().map(heading));
        table.group("rank test", ["p against baseline", "better than"]);
        for (rank, &variant) in (1..).zip(&order) {
            let mut row = vec![Cell::count(rank), Cell::text(self.name(variant))];
            row.extend(self.tally(variant));
            row.extend(metrics.iter().map(|&metric| {
                let ratio = self.mean_ratio(variant, metric);
                Cell::number(ratio, 4)
                    .best(metric == Metric::Cost && ratio.is_some() && leads(variant))
            }));
            row.push(Cell::significant(test(variant, self.baseline).map(|test| test.p_value), 2));
            let others = order.iter().map(|&other| (self.name(other), beats(variant, other)));
            row.push(beaten(&others.collect::<Vec<_>>()));
            table.row(row);
        }
        table.note(format!(
            "The order is by the share of failed runs, then by the cost, which is {}. Ratios are \
             geometric means of the ratios of medians, over the circuits on which both have a \
             verified run; less is better. A win is a least median cost.",
            minimised(self.objective)
        ));
        table.note(format!(
            "Runs are ranked by cost within each circuit, failures last (van Elteren's test; on \
             one circuit, Mann-Whitney), with Holm's correction for the pairs ({}). Better means p < \
             {SIGNIFICANCE}.",
            tests.len()
        ));
        table.note(match can_test {
            true => "Marked as best are the ranks above all that the first beats.".to_owned(),
            false => format!(
                "Marked as best are the first and those within {UNTESTED_TIE_PCT}% of it; there are \
                 too few seeds for a test."
            ),
        });
        table.note(self.conventions_note());
        Some(table)
    }

    /// Its verified runs, and all its runs.
    fn successes(&self, variant: usize) -> [usize; 2] {
        let series = || self.cases.iter().filter_map(|case| case.series.get(&variant));
        [series().map(|it| it.verified().count()).sum(), series().map(|it| it.runs.len()).sum()]
    }

    /// Its verified runs, the circuits in its ratios, and its wins.
    fn tally(&self, variant: usize) -> [Cell; 3] {
        let cases = |holds: &dyn Fn(&Case<'_>) -> bool| {
            Cell::count(self.cases.iter().filter(|case| holds(case)).count())
        };
        let wins = |case: &Case<'_>| {
            let least = case.series.values().filter_map(Series::median_cost).reduce(f64::min);
            let own = case.series.get(&variant).and_then(Series::median_cost);
            own.is_some() && own == least
        };
        let [verified, runs] = self.successes(variant);
        [
            success(verified, runs),
            cases(&|case| self.log_ratio(case, variant, Metric::Cost).is_some()),
            cases(&wins),
        ]
    }
}

/// The names of the beaten variants. `ranked` has every variant in order, and whether it is beaten.
fn beaten(ranked: &[(&str, bool)]) -> Cell {
    let tail = ranked.iter().rev().take_while(|(_, is_beaten)| *is_beaten).count();
    let unnamed = if tail > 3 { tail - 1 } else { 0 };
    let named = ranked[..ranked.len() - unnamed].iter().filter(|(_, is_beaten)| *is_beaten);
    let names = named.map(|(name, _)| *name).collect::<Vec<_>>().join(", ");
    match unnamed {
        0 if names.is_empty() => Cell::empty(),
        0 => Cell::text(names),
        _ => Cell::text(format!("{names} and all below")),
    }
}
