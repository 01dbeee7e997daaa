//! Long tables for R, pandas or a spreadsheet: one observation a row, and plain numbers.

use std::collections::{BTreeMap, BTreeSet};
use std::io;

use super::analysis::Case;
use super::survey::axes;
use super::{Analysis, Metric, Series};
use crate::store::{Conventions, describe};
use crate::system::error::Result;
use crate::system::number;
use crate::system::output::Folder;
use crate::system::text::{inert, printable};

const KEY: [&str; 5] = ["benchmark", "variant", "circuit_hash", "objective", "weights"];
const SETTINGS: [&str; 4] = ["representation", "sizer", "budget_moves", "budget_s"];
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
    let settings = settings(analysis);
    let headings: Vec<_> = settings.iter().map(|name| inert(&printable(name))).collect();
    let headings: Vec<_> =
        STATISTICS.into_iter().chain(headings.iter().map(String::as_str)).collect();
    write_rows(analysis, folder, FILES[0], &headings, |series| {
        let values = settings.iter().map(|name| inert(&printable(&setting(series, name))));
        let values: Vec<_> = values.collect();
        statistics(series).into_iter().map(|row| [row, values.clone()].concat()).collect()
    })?;
    write_rows(analysis, folder, FILES[1], &["seed", "moves", "cpu_s", "cost"], traces)
}

fn write_rows(
    analysis: &Analysis<'_>,
    folder: &Folder,
    name: &str,
    headings: &[&str],
    rows: impl Fn(&Series<'_>) -> Vec<Vec<String>>,
) -> Result<()> {
    folder.write_with(name, |file| -> io::Result<()> {
        let mut writer = csv::Writer::from_writer(file);
        let names = KEY.into_iter().chain(Conventions::names().map(|it| it as &str));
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

/// The last columns of `statistics.csv`: the method, the budget, every axis of the matrix and
/// every parameter that variants set differently.
fn settings(analysis: &Analysis<'_>) -> Vec<String> {
    let series = analysis.survey.cases.iter().flat_map(|case| case.series.values());
    let (mut names, mut first_values) = (BTreeSet::new(), BTreeMap::new());
    for run in series.filter_map(|series| series.runs.first()) {
        names.extend(axes(&run.variant).map(|(name, _)| name.replace('-', "_")));
        for (name, value) in &run.setup.annealer {
            if *first_values.entry(name).or_insert(value) != value {
                names.insert(name.replace('-', "_"));
            }
        }
    }
    let mut taken = [&KEY[..], &SETTINGS, &STATISTICS].concat();
    taken.extend(Conventions::names().map(|it| it as &str));
    names.retain(|name| !taken.contains(&name.as_str()));
    SETTINGS.map(str::to_owned).into_iter().chain(names).collect()
}

/// The value of one of the [`settings`]; empty unless all the runs share it.
fn setting(series: &Series<'_>, column: &str) -> String {
    let values = series.runs.iter().map(|run| {
        let parameters = run.setup.annealer.iter().map(|(name, it)| (name.as_str(), it.clone()));
        // A word such as `1/3` or `1e5` becomes a plain number.
        let plain = |word| number::finite(word).map_or(word.to_owned(), |it: f64| it.to_string());
        let words = axes(&run.variant).map(|(name, word)| (name, plain(word)));
        let mut all = describe(run).into_iter().chain(parameters).chain(words);
        all.find(|(name, _)| name.replace('-', "_") == column).map(|(_, value)| value)
    });
    let shared = values.reduce(|one, other| if one == other { one } else { None });
    shared.flatten().unwrap_or_default()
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
