//! Quality at three budgets, each ten times the last: a verdict may hold at only some of them.

use crate::report::{Cell, Metric, Series, Table};
use crate::store::{Record, Status};
use crate::study::context::{Context, all_verified};
use crate::study::lcg_paper::hard_table;
use crate::system::error::Result;

const ALL_TEN: &str = include_str!("../../../experiments/budgets.toml");
const LCG: &str = include_str!("../../../experiments/budgets-lcg.toml");
/// The moves for each block in both files.
const BUDGETS: [u32; 3] = [200, 2000, 20_000];
/// The representations of Table III, with their names there.
const PROGRAMS: [(&str, &str); 3] =
    [("sequence-pair", "sequence pair"), ("acg", "ACG"), ("lcg", "LCG")];
const QUICK_FACTOR: f64 = 0.002;

pub(crate) fn run(context: &mut Context<'_>) -> Result<()> {
    let mut records = context.run("budgets", ALL_TEN, QUICK_FACTOR)?;
    for budget in BUDGETS {
        let as_program = |run: &Record| {
            let column = column_at(run, budget)?;
            let (_, program) = PROGRAMS.iter().find(|(name, _)| *name == column)?;
            Some(Record { variant: (*program).to_owned(), ..run.clone() })
        };
        let runs: Vec<Record> = records.iter().filter_map(as_program).collect();
        context.emit(hard_table(&format!("budgets-table3-{budget}"), &runs)?)?;
    }
    records.extend(context.run("budgets-lcg", LCG, QUICK_FACTOR)?);
    context.emit(medians(&records))?;
    // That a small budget does not meet an outline is a finding, and the table shows it.
    records.retain(|run| run.status != Status::NoFit);
    all_verified(&records)
}

/// The variant of `run` without its budget, if that is this one.
fn column_at(run: &Record, budget: u32) -> Option<&str> {
    run.variant.strip_suffix(&format!(" moves-per-block={budget}"))
}

/// A row for each circuit, representation and objective.
fn medians(records: &[Record]) -> Table {
    let mut table = Table::new("budgets", "Median quality and CPU time by moves per block");
    table.columns(["benchmark", "representation", "objective"]);
    table.group("median", BUDGETS).columns(["falls"]).group("t (s)", BUDGETS);
    let key = |run: &Record| {
        [&run.benchmark, &run.setup.representation, &run.setup.objective].map(String::clone)
    };
    for runs in records.chunk_by(|a, b| key(a) == key(b)) {
        let series = BUDGETS.map(|budget| Series {
            runs: runs.iter().filter(|run| column_at(run, budget).is_some()).collect(),
        });
        // This objective's cost is the logarithm of area x HPWL.
        let is_logarithm = runs[0].setup.objective == "area+wirelength";
        let quality = series.each_ref().map(|series| {
            let median = series.median_of_all(Metric::Cost).unwrap_or(f64::INFINITY);
            if is_logarithm { median.exp() } else { median }
        });
        let falls = quality.is_sorted_by(|a, b| a > b);
        let cell = |median: f64| match median.is_finite() {
            true => Cell::significant(median, 4),
            false => Cell::text("failed"),
        };
        let cells = (key(&runs[0]).map(Cell::text).into_iter())
            .chain(quality.map(cell))
            .chain([Cell::text(if falls { "yes" } else { "no" })])
            .chain(series.map(|series| Cell::significant(mean_seconds(&series), 2)));
        table.row(cells);
    }
    table.note(
        "The median is of area x HPWL, of the area, or of HPWL in an outline with 15% whitespace. \
         A run that does not fit counts as the worst. \
         The reports in budgets/ and budgets-lcg/ plot it against the budget.",
    );
    table
}

fn mean_seconds(series: &Series<'_>) -> f64 {
    series.runs.iter().map(|run| run.cpu_s).sum::<f64>() / series.runs.len() as f64
}
