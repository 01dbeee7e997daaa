//! Long tables for R, pandas or a spreadsheet: one observation a row, and plain numbers.

use std::io;

use super::analysis::Case;
use super::{Analysis, Metric, Series};
use crate::store::Conventions;
use crate::system::error::Result;
use crate::system::output::Folder;
use crate::system::text::{inert, printable};

const STATISTICS: [&str; 13] = [
    "metric",
    "runs",
    "ok",
    "best_run",
    "min",
    "q1",
    "median",
    "q3",
    "max",
    "mean",
    "sd",
    "ci95_low",
    "ci95_high",
];

pub(super) const FILES: [&str; 2] = ["statistics.csv", "traces.csv"];

/// Writes the [`FILES`].
pub(super) fn write(analysis: &Analysis<'_>, folder: &Folder) -> Result<()> {
    write_rows(analysis, folder, FILES[0], &STATISTICS, statistics)?;
    write_rows(analysis, folder, FILES[1], &["seed", "moves", "cpu_s", "cost"], traces)
}

fn write_rows(
    analysis: &Analysis<'_>,
    folder: &Folder,
    name: &str,
    headings: &[&str],
    rows: fn(&Series<'_>) -> Vec<Vec<String>>,
) -> Result<()> {
    folder.write_with(name, |file| -> io::Result<()> {
        let mut writer = csv::Writer::from_writer(file);
        let names = ["benchmark", "variant", "circuit_hash", "objective", "weights"];
        let names = names.into_iter().chain(Conventions::names().map(|it| it as &str));
        writer.write_record(names.chain(headings.iter().copied()))?;
        for case in &analysis.survey.cases {
            for (&variant, series) in &case.series {
                let key = key(case, &analysis.survey.variants[variant]);
                for row in rows(series) {
                    writer.write_record(key.iter().chain(&row))?;
                }
            }
        }
        writer.flush()
    })
}

fn key(case: &Case<'_>, variant: &str) -> Vec<String> {
    let weights = format!("{}:{}", case.weights[0], case.weights[1]);
    let conventions = case.conventions.values();
    let names = [&case.benchmark, variant, &case.circuit_hash, &case.objective, &weights];
    let fields = names.into_iter().chain(conventions.iter().map(String::as_str));
    fields.map(|text| inert(&printable(text))).collect()
}

fn statistics(series: &Series<'_>) -> Vec<Vec<String>> {
    let row = |metric: Metric| {
        let mut figures = vec![series.best().and_then(|run| metric.of(run))];
        if let Some(all) = series.sample(metric) {
            figures.extend([0.0, 0.25, 0.5, 0.75, 1.0].map(|share| Some(all.quantile(share))));
            figures.extend([Some(all.mean()), all.standard_deviation()]);
            figures.extend([-1.0, 1.0].map(|side| Some(all.mean() + side * all.margin()?)));
        }
        let mut row = vec![metric.name().to_owned()];
        row.extend([series.runs.len(), series.verified().count()].map(|count| count.to_string()));
        row.extend(
            figures.iter().map(|figure| figure.map(|it| it.to_string()).unwrap_or_default()),
        );
        row.resize(STATISTICS.len(), String::new());
        row
    };
    Metric::ALL.map(row).into()
}

fn traces(series: &Series<'_>) -> Vec<Vec<String>> {
    let points = series.runs.iter().flat_map(|run| run.trace.iter().map(|point| (run.seed, point)));
    let rows = points.map(|(seed, point)| {
        let counts = [seed, point.moves].map(|count| count.to_string());
        [counts, [point.cpu_s, point.cost].map(|figure| figure.to_string())].concat()
    });
    rows.collect()
}
