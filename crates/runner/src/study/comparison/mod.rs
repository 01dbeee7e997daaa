//! All ten representations under one annealer: at equal moves and at equal CPU time here, at three
//! budgets in `budgets`, and with temperatures of their own in `tuning`.

pub(super) mod budgets;
pub(super) mod tuning;

use super::context::{Context, all_verified};
use crate::report::{Analysis, Cell, Metric, Section, Table, distinct};
use crate::store::Record;
use crate::system::error::Result;

/// What is equal, and the experiment.
const EXPERIMENTS: [(&str, &str); 2] = [
    ("moves", include_str!("../../../experiments/comparison-moves.toml")),
    ("time", include_str!("../../../experiments/comparison-time.toml")),
];
const QUICK_FACTOR: f64 = 0.02;

pub(super) fn run(context: &mut Context<'_>) -> Result<()> {
    let mut all = Vec::new();
    for (equal, experiment) in EXPERIMENTS {
        let name = format!("comparison-{equal}");
        let records = context.run(&name, experiment, QUICK_FACTOR)?;
        for section in Analysis::new(&records, None)?.sections() {
            let stem = format!("{name}-{}", section.objective.replace('+', "-"));
            let ranking = section.ranking().map(|table| ("ranking", table));
            for (kind, mut table) in
                [("medians", medians(&section, &records))].into_iter().chain(ranking)
            {
                table.name = format!("{stem}-{kind}");
                table.qualify(&format!("equal {equal}"));
                context.emit(table)?;
            }
        }
        all.extend(records);
    }
    all_verified(&all)
}

/// A row for each representation and a column for each circuit.
fn medians(section: &Section<'_>, records: &[Record]) -> Table {
    let (metric, decimals) =
        if section.objective == "area" { (Metric::Deadspace, 2) } else { (Metric::Cost, 3) };
    let variants = distinct(records.iter().map(|record| record.variant.as_str()));
    let title = format!("Median {}: {}", metric.heading(), section.objective);
    let mut table = Table::new("medians", title);
    table.columns(["representation"]).columns(section.cases.iter().map(|case| &case.label));
    for variant in variants {
        let median = |case| section.series(case, variant)?.median(metric);
        let cell = |&case| Cell::number(median(case), decimals).best(section.leads(case, variant));
        table.row([Cell::text(variant)].into_iter().chain(section.cases.iter().map(cell)));
    }
    table.notes.extend(section.bold_note());
    table.note(section.conventions_note());
    table
}
