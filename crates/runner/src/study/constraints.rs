//! All ten representations under constraints: how often each finds a legal floorplan, and how short
//! its wires then are.

use super::context::{Context, all_verified};
use crate::report::{Cell, Metric, Table, distinct};
use crate::store::{Record, Status};
use crate::system::error::Result;

const EXPERIMENT: &str = include_str!("../../experiments/constraints.toml");
const QUICK_FACTOR: f64 = 0.01;

pub(super) fn run(context: &mut Context<'_>) -> Result<()> {
    let mut records = context.run("constraints", EXPERIMENT, QUICK_FACTOR)?;
    context.emit(table(&records))?;
    // That a search does not meet the constraints is a finding, and the table shows it.
    records.retain(|run| !matches!(run.status, Status::NoFit | Status::OverBudget));
    all_verified(&records)
}

/// The benchmark's name without its seed.
fn family(run: &Record) -> &str {
    run.benchmark.split_once("-seed-").map_or(&run.benchmark, |(family, _)| family)
}

/// A row for each representation, and a group of columns for each family of circuits.
fn table(records: &[Record]) -> Table {
    let families = distinct(records.iter().map(family));
    let mut table = Table::new("constraints", "Legal floorplans and HPWL under constraints");
    table.columns(["representation"]);
    for &family in &families {
        table.group(family, ["legal", "runs", "HPWL"]);
    }
    let over_best = |run: &Record| {
        let rivals = records.iter().filter(|other| other.benchmark == run.benchmark);
        let best = rivals.filter_map(|other| Metric::Cost.of(other)).reduce(f64::min)?;
        Some(Metric::Cost.of(run)? / best)
    };
    for variant in distinct(records.iter().map(|run| run.variant.as_str())) {
        let cells = families.iter().flat_map(|&name| {
            let runs = records.iter().filter(|run| run.variant == variant && family(run) == name);
            let logarithms: Vec<f64> = runs.clone().filter_map(over_best).map(f64::ln).collect();
            let mean = logarithms.iter().sum::<f64>() / logarithms.len() as f64;
            let ratio = Some(mean.exp()).filter(|ratio| ratio.is_finite());
            [Cell::count(logarithms.len()), Cell::count(runs.count()), Cell::number(ratio, 3)]
        });
        table.row([Cell::text(variant)].into_iter().chain(cells));
    }
    table.note(
        "HPWL is the geometric mean, over the legal runs, of the wirelength divided by the least \
         that any run reached on that circuit.",
    );
    table
}
