//! What the seeds of each variant gave on each circuit, and whether that differs from the baseline.

use std::collections::BTreeMap;

use super::{Section, rivals};
use crate::catalog::OVER_OPTIMUM;
use crate::report::statistics::{RankTest, SIGNIFICANCE, Sample, holm, seeds_needed};
use crate::report::{Cell, Metric, Series, Table};

impl Section<'_> {
    /// By the index of the case, and the variant.
    pub(super) fn tests_against_baseline(&self) -> BTreeMap<(usize, usize), RankTest> {
        let mut tests = BTreeMap::new();
        for (row, case) in self.cases.iter().enumerate() {
            for &variant in case.series.keys().filter(|&&variant| variant != self.baseline) {
                let test = RankTest::of([rivals(case, [variant, self.baseline])]);
                tests.extend(test.map(|test| ((row, variant), test)));
            }
        }
        holm(tests.values_mut());
        tests
    }

    pub(crate) fn spread(&self) -> Table {
        let metrics = Metric::judging(self.objective);
        let minimised = Metric::minimised(self.objective);
        let adds_cost = !metrics.contains(&minimised);
        let tests = self.tests_against_baseline();
        let mut table = self.table("statistics", "Over the seeds");
        table.columns(["benchmark", "variant", "ok"]);
        for metric in metrics {
            table.group(metric.heading(), ["best run", "median", "IQR", "mean", "± 95%"]);
        }
        table.group(minimised.heading(), adds_cost.then_some("median"));
        let has_optimum = self
            .cases
            .iter()
            .flat_map(|case| case.series.values())
            .any(|it| over_optimum(it).is_some());
        table.group("HPWL over optimum", has_optimum.then_some("median"));
        table.group(Metric::Seconds.heading(), ["median"]);
        if !tests.is_empty() {
            let heading = format!("cost against {}", self.name(self.baseline));
            table.group(heading, ["ratio", "p", "finding"]);
        }
        for (index, case) in self.cases.iter().enumerate() {
            let leaders = self.leaders(case, |series| series.median_cost());
            for (&variant, series) in &case.series {
                let median = |metric: Metric| {
                    let leads = metric == minimised && leaders.contains(&variant);
                    metric.cell(series.median(metric)).best(leads)
                };
                let mut row = vec![Cell::text(&case.label), Cell::text(self.name(variant))];
                row.push(series.success());
                row.extend(
                    metrics.iter().flat_map(|&metric| describe(series, metric, median(metric))),
                );
                row.extend(adds_cost.then(|| median(minimised)));
                row.extend(has_optimum.then(|| Cell::number(over_optimum(series), 4)));
                row.push(median(Metric::Seconds));
                if let Some(test) = tests.get(&(index, variant)) {
                    let ratio = self.log_ratio(case, variant, Metric::Cost).map(f64::exp);
                    row.extend([Cell::number(ratio, 4), Cell::significant(test.p_value, 2)]);
                    let finding = if test.first_is_less { "better" } else { "worse" };
                    row.extend((test.p_value < SIGNIFICANCE).then(|| Cell::text(finding)));
                }
                table.row(row);
            }
        }
        table.note(
            "Figures are over the verified runs. IQR is the interquartile range; ± 95% is half of \
             Student's confidence interval for the mean.",
        );
        if has_optimum {
            table.note("Circuits with a proved optimum have only local nets, which favours analytical methods.");
        }
        if !tests.is_empty() {
            table.note(format!(
                "The ratio is that of the medians. p is from the two-sided Mann-Whitney test, with \
                 failed runs ranked last and Holm's correction for the tests here ({}); a finding \
                 needs p < {SIGNIFICANCE}.",
                tests.len()
            ));
        }
        table.notes.extend(self.seeds_note(tests.len()).into_iter().chain(self.bold_note()));
        table.note(self.conventions_note());
        table
    }

    /// A warning if none of so many tests could succeed with the seeds that there are.
    pub(super) fn seeds_note(&self, tests: usize) -> Option<String> {
        let seeds = seeds_needed(tests, SIGNIFICANCE);
        let note =
            format!("With so few seeds, no result could give a finding here: that takes {seeds}.");
        (self.most_runs() < seeds).then_some(note)
    }
}

fn describe(series: &Series<'_>, metric: Metric, median: Cell) -> [Cell; 5] {
    let sample = series.sample(metric);
    let sample = sample.as_ref();
    let spread = |value| match metric {
        Metric::Deadspace => metric.cell(value),
        _ => Cell::significant(value, 3),
    };
    [
        metric.cell(series.best().and_then(|run| metric.of(run))),
        median,
        spread(sample.map(|all| all.quantile(0.75) - all.quantile(0.25))),
        metric.cell(sample.map(|all| all.mean())),
        spread(sample.and_then(|all| all.margin())),
    ]
}

fn over_optimum(series: &Series<'_>) -> Option<f64> {
    let ratios = series.verified().filter_map(|run| run.counters.get(OVER_OPTIMUM).copied());
    Some(Sample::new(ratios)?.median())
}
