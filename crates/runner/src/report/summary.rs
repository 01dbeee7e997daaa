//! The table that ends a run.

use super::series::success;
use super::statistics::Sample;
use super::survey::Survey;
use super::{Cell, Metric, Table};
use crate::store::Record;
use crate::system::error::Result;

const MOST_ROWS: usize = 300;
const QUALITY: [Metric; 2] = [Metric::Deadspace, Metric::Wirelength];

/// Little enough of a series that a matrix of any size fits.
#[derive(Default)]
struct Tally {
    runs: usize,
    verified: usize,
    seconds: f64,
    /// The least cost, and that run's figures.
    best: Option<(f64, [Option<f64>; 2])>,
    figures: [Vec<f64>; 2],
}

impl Tally {
    fn add(&mut self, record: Record) {
        self.runs += 1;
        self.seconds += record.cpu_s;
        let Some(cost) = Metric::Cost.of(&record) else { return };
        self.verified += 1;
        let figures = QUALITY.map(|metric| metric.of(&record));
        self.figures.iter_mut().zip(figures).for_each(|(all, figure)| all.extend(figure));
        if self.best.is_none_or(|(least, _)| cost < least) {
            self.best = Some((cost, figures));
        }
    }

    /// With the figures of `shown`, which are the first of [`QUALITY`].
    fn cells(&self, shown: &[Metric], wins: bool) -> Vec<Cell> {
        let mut cells = vec![success(self.verified, self.runs)];
        let (cost, best) = self.best.unzip();
        cells.push(Metric::Cost.cell(cost).best(wins));
        cells.extend(shown.iter().zip(best.unwrap_or_default()).map(|(m, value)| m.cell(value)));
        for (metric, figures) in shown.iter().zip(&self.figures) {
            cells.push(metric.cell(Sample::new(figures.iter().copied()).map(|all| all.median())));
        }
        cells.push(Metric::Seconds.cell(Some(self.seconds / self.runs as f64)));
        cells
    }
}

/// A row for each case and variant: its best run, its medians and how many runs succeeded.
pub(crate) fn summary(records: impl Iterator<Item = Result<Record>>) -> Result<Table> {
    let mut problem = Ok(());
    let records = records.map_while(|record| record.map_err(|error| problem = Err(error)).ok());
    let survey = Survey::new(records, Tally::add);
    problem?;

    let mut tallies = survey.cases.iter().flat_map(|case| case.series.values());
    let has_wires = tallies.any(|tally| tally.figures[1].iter().any(|hpwl| *hpwl > 0.0));
    let shown = if has_wires { &QUALITY[..] } else { &QUALITY[..1] };
    let headings = || shown.iter().map(|metric| metric.heading());

    let mut table = Table::new("summary", "Summary");
    table.columns(["benchmark", "objective", "variant", "ok"]);
    table.group("best run", [Metric::Cost.heading()].into_iter().chain(headings()));
    table.group("median", headings()).group("mean", [Metric::Seconds.heading()]);
    let rows = survey.cases.iter().flat_map(|case| {
        let least = case.series.values().filter_map(|tally| Some(tally.best?.0)).reduce(f64::min);
        let least = least.filter(|_| case.series.len() > 1);
        case.series.iter().map(move |(&variant, tally)| (case, variant, tally, least))
    });
    for (case, variant, tally, least) in rows.clone().take(MOST_ROWS) {
        let names = [&case.label, &case.objective, &survey.variants[variant]].map(Cell::text);
        let wins = tally.best.is_some_and(|(cost, _)| Some(cost) == least);
        table.row(names.into_iter().chain(tally.cells(shown, wins)));
    }
    let left_out = rows.skip(MOST_ROWS).count();
    if left_out > 0 {
        table.note(format!("{left_out} more rows are left out; `floorlab report` has them all."));
    }
    table.note(survey.conventions_note());
    Ok(table)
}
