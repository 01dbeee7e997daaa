//! The table as papers print it: a row for each circuit, and the best run of each variant.

use super::Section;
use crate::report::{Cell, Metric, Published, Series, Table};

impl Section<'_> {
    /// Those of `published` that have a figure for one of the cases get columns too.
    pub(crate) fn best(&self, published: &Published) -> Table {
        let series = || self.cases.iter().flat_map(|case| case.series.values());
        let most = self.most_runs();
        let is_uneven = series().any(|series| series.has_failures() || series.runs.len() < most);
        let judging = Metric::judging(self.objective);
        let minimised = Metric::minimised(self.objective);
        let metrics = [Metric::plotted(self.objective), vec![Metric::Seconds]].concat();
        let cited = published.columns.iter().filter_map(|column| {
            let figure = |case, metric: Metric| published.figure(column, case, metric.name());
            let has = |metric: &Metric| self.cases.iter().any(|c| figure(c, *metric).is_some());
            let metrics: Vec<_> = judging.iter().copied().filter(has).collect();
            (!metrics.is_empty()).then_some((column, metrics))
        });
        let cited: Vec<_> = cited.collect();

        let mut table = self.table("best", &format!("Best of {most}"));
        table.columns(["benchmark", "blocks"]);
        for &variant in &self.variants {
            let headings = metrics.iter().map(|metric| metric.heading());
            table.group(self.name(variant), headings.chain(is_uneven.then_some("ok")));
        }
        for (column, metrics) in &cited {
            table.published_group(&column.name, metrics.iter().map(|metric| metric.heading()));
        }
        for case in &self.cases {
            let mut row = vec![Cell::text(&case.label), Cell::count(case.blocks)];
            let leaders = self.leaders(case, |series| series.best()?.cost);
            for variant in &self.variants {
                let series = case.series.get(variant);
                let best = series.and_then(Series::best);
                row.extend(metrics.iter().map(|&metric| {
                    let cell = metric.cell(best.and_then(|run| metric.of(run)));
                    cell.best(metric == minimised && leaders.contains(variant))
                }));
                row.extend(is_uneven.then(|| series.map_or(Cell::empty(), Series::success)));
            }
            for (column, metrics) in &cited {
                row.extend(
                    metrics.iter().map(|m| m.cell(published.figure(column, case, m.name()))),
                );
            }
            table.row(row);
        }
        table.note("All the figures of a variant on a circuit are from its run of least cost.");
        table.notes.extend(self.bold_note());
        table.note(self.conventions_note());
        for (column, _) in &cited {
            table.note(format!("{} (published): {}", column.name, column.source));
        }
        table
    }
}
