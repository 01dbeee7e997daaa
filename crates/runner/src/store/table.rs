//! `runs.csv`, which is made from the records and can be made again at any time.

use std::collections::BTreeSet;
use std::io;

use super::{Conventions, Metrics, Record, Store, TABLE};
use crate::system::error::Result;
use crate::system::text::inert;

/// The first columns: those that say which run a row is.
pub(crate) const DESCRIPTION: [&str; 6] =
    ["benchmark", "variant", "representation", "sizer", "objective", "seed"];

/// The columns of `runs.csv` that are known before a run, by name.
pub(crate) fn describe(record: &Record) -> Vec<(&str, String)> {
    let setup = &record.setup;
    let seed = record.seed.to_string();
    let names = [
        &record.benchmark,
        &record.variant,
        &setup.representation,
        &setup.sizer,
        &setup.objective,
        &seed,
    ];
    let mut columns: Vec<_> = DESCRIPTION.into_iter().zip(names.map(String::clone)).collect();
    columns.extend([
        ("circuit_hash", record.circuit_hash.clone()),
        ("blocks", record.blocks.to_string()),
    ]);
    columns.extend(Conventions::names().zip(setup.conventions.values()));
    columns.extend([
        ("weights", format!("{}:{}", setup.weights[0], setup.weights[1])),
        ("budget_moves", shown(setup.budget.moves)),
        ("budget_s", shown(setup.budget.seconds)),
        ("match_time", shown(setup.budget.matched.as_ref())),
        ("cell", record.cell.clone()),
    ]);
    columns
}

fn outcome(record: &Record) -> [(&'static str, String); 18] {
    let metric = |figure: fn(Metrics) -> f64| shown(record.metrics.map(figure));
    let text = |text: &Option<String>| inert(text.as_deref().unwrap_or(""));
    [
        ("status", record.status.name().to_owned()),
        ("width", metric(|metrics| metrics.width)),
        ("height", metric(|metrics| metrics.height)),
        ("area", metric(|metrics| metrics.area)),
        ("deadspace_pct", metric(|metrics| metrics.deadspace_pct)),
        ("whitespace_pct", metric(|metrics| metrics.whitespace_pct)),
        ("hpwl", shown(record.metrics.and_then(|metrics| metrics.hpwl))),
        ("cost", shown(record.cost)),
        ("moves", shown(record.moves)),
        ("cpu_s", format!("{:.6}", record.cpu_s)),
        ("sizing_s", shown(record.sizing_s.map(|seconds| format!("{seconds:.6}")))),
        ("peak_memory_bytes", shown(record.peak_memory_bytes)),
        ("reason", text(&record.reason)),
        ("placement", text(&record.placement)),
        ("log", text(&record.log)),
        ("build", record.build.clone()),
        ("reused", record.reused.to_string()),
        ("instructions", shown(record.instructions)),
    ]
}

/// A program's parameter can be any text, which a spreadsheet must not take for a formula.
fn parameter(value: Option<&String>) -> String {
    shown(value.map(|text| if text.parse::<f64>().is_ok() { text.clone() } else { inert(text) }))
}

/// Whether every `runs.csv` has a column with this heading.
pub(crate) fn is_column(heading: &str) -> bool {
    Extras::default().row(&Record::default()).iter().any(|(name, _)| *name == heading)
}

fn shown(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

/// The columns that depend on the build and on the solvers.
#[derive(Default)]
struct Extras {
    parameters: BTreeSet<String>,
    counters: BTreeSet<String>,
}

impl Extras {
    fn row<'a>(&'a self, record: &'a Record) -> Vec<(&'a str, String)> {
        let mut row = describe(record);
        row.iter_mut().for_each(|(_, text)| *text = inert(text));
        row.splice(DESCRIPTION.len()..DESCRIPTION.len(), outcome(record));
        let annealer = &record.setup.annealer;
        row.extend(self.parameters.iter().map(|it| (it.as_str(), parameter(annealer.get(it)))));
        row.extend(self.counters.iter().map(|it| (it.as_str(), shown(record.counters.get(it)))));
        row
    }
}

/// How the cells of a matrix stand.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Tally {
    pub(crate) rows: usize,
    pub(crate) failed: usize,
    pub(crate) reused: usize,
}

impl Store {
    /// Writes `runs.csv`, one record at a time.
    pub(crate) fn write_table(&self) -> Result<Tally> {
        let (mut extras, mut tally) = (Extras::default(), Tally::default());
        for record in self.stream()? {
            let record = record?;
            tally.rows += 1;
            tally.failed += usize::from(!record.is_ok());
            tally.reused += usize::from(record.reused);
            extras.parameters.extend(record.setup.annealer.into_keys());
            extras.counters.extend(record.counters.into_keys());
        }
        let records = self.stream()?;
        self.table_folder().write_with(TABLE, |file| {
            let mut writer = csv::Writer::from_writer(file);
            let any = Record::default();
            writer.write_record(extras.row(&any).iter().map(|(name, _)| name.replace('-', "_")))?;
            for record in records {
                let record = record.map_err(io::Error::other)?;
                writer.write_record(extras.row(&record).iter().map(|(_, text)| text))?;
            }
            writer.flush()
        })?;
        Ok(tally)
    }
}
