//! The three tables of Wang and Zhou's LCG paper, with all our shortcuts and by its own protocol.

mod layout;
mod sizing_time;

use self::layout::{DEADSPACE, EDGES, Figure, MILLIMETRES, SECONDS, SIZING, WIRELENGTH, lay_out};
use super::context::{Context, all_verified};
use crate::report::Table;
use crate::store::Record;
use crate::system::error::Result;

const TABLE1: &str = include_str!("../../../experiments/table1.toml");
const TABLE2: &str = include_str!("../../../experiments/table2.toml");
const TABLE3: &str = include_str!("../../../experiments/table3.toml");
const PROTOCOL1: &str = include_str!("../../../experiments/protocol-table1.toml");
const PROTOCOL2: &str = include_str!("../../../experiments/protocol-table2.toml");
const PROTOCOL_LARGE: &str = include_str!("../../../experiments/protocol-large.toml");
/// As in the paper: the sequence pair, and about as much time as LCG took.
/// Parquet can miss that by tens of per cent, and the table shows what it took, hence the grace.
const PARQUET: &str = r#"
[[variant]]
name = "Parquet"
representation = "parquet-sequence-pair"
match-time = "LCG"
grace = "100%"
"#;
const QUICK_FACTOR: f64 = 0.03;

const SOFT_PROGRAMS: [&str; 2] = ["SP+TR", "LCG+TR"];
const FIGURES1: &[Figure] = &[DEADSPACE, SECONDS, EDGES, SIZING];
const FIGURES2: &[Figure] = &[DEADSPACE, MILLIMETRES, SECONDS, EDGES, SIZING];

pub(super) fn table1(context: &mut Context<'_>) -> Result<()> {
    let table = Table::new("table1", "Table I: area optimisation with soft blocks");
    all_verified(&soft_table(context, table, TABLE1, FIGURES1)?)
}

pub(super) fn table2(context: &mut Context<'_>) -> Result<()> {
    let table = Table::new("table2", "Table II: wirelength optimisation with soft blocks");
    all_verified(&soft_table(context, table, TABLE2, FIGURES2)?)
}

/// Tables I and II without the shortcuts that the paper lacks, and what each shortcut saves.
pub(super) fn protocol(context: &mut Context<'_>) -> Result<()> {
    let first = Table::new("protocol-table1", "Table I by the paper's protocol");
    let second = Table::new("protocol-table2", "Table II by the paper's protocol");
    let mut records = soft_table(context, first, PROTOCOL1, FIGURES1)?;
    records.extend(context.run("protocol-large", PROTOCOL_LARGE, QUICK_FACTOR)?);
    records.extend(soft_table(context, second, PROTOCOL2, FIGURES2)?);
    context.emit(sizing_time::table(&records))?;
    all_verified(&records)
}

/// Runs the experiment `text`, emits its table and gives its records.
fn soft_table(
    context: &mut Context<'_>,
    table: Table,
    text: &str,
    figures: &[Figure],
) -> Result<Vec<Record>> {
    let records = context.run(&table.name, text, QUICK_FACTOR)?;
    let is_shown = |run: &&Record| SOFT_PROGRAMS.contains(&run.variant.as_str());
    let shown: Vec<Record> = records.iter().filter(is_shown).cloned().collect();
    let mut table = lay_out(table, &shown, &SOFT_PROGRAMS, figures)?;
    table.note("sizing is the share of the CPU time that the trust-region method took.");
    let ratio = |runs: &[Record]| {
        let seconds =
            |name| runs.iter().filter(|run| run.variant == name).map(|run| run.cpu_s).sum::<f64>();
        format!("{} {:.2}", runs[0].benchmark, seconds("LCG+TR") / seconds("SP+TR"))
    };
    let ratios: Vec<_> = shown.chunk_by(|a, b| a.benchmark == b.benchmark).map(ratio).collect();
    let ratios = ratios.join(", ");
    table.note(format!("Our CPU time over all seeds, LCG+TR divided by SP+TR: {ratios}."));
    context.emit(table)?;
    Ok(records)
}

/// Table III of these records, whose variants are named as its programs.
pub(super) fn hard_table(name: &str, records: &[Record]) -> Result<Table> {
    let table = Table::new(name, "Table III: wirelength optimisation with hard blocks");
    let programs = ["Parquet", "sequence pair", "ACG", "LCG"];
    lay_out(table, records, &programs, &[DEADSPACE, WIRELENGTH, SECONDS, EDGES])
}

pub(super) fn table3(context: &mut Context<'_>) -> Result<()> {
    let has_parquet = std::env::var_os("PARQUET").is_some_and(|path| !path.is_empty());
    let text = format!("{TABLE3}{}", if has_parquet { PARQUET } else { "" });
    let records = context.run("table3", &text, QUICK_FACTOR)?;
    let mut table = hard_table("table3", &records)?;
    table.note(if has_parquet {
        "Parquet ran with its sequence pair, unscaled pads, and the CPU time of LCG on the same \
         seed as its limit; our check scored its placements. The other columns share one annealer \
         and one number of moves."
    } else {
        "Our columns share one annealer and one number of moves. The sequence pair is ours, not \
         Parquet: set PARQUET to a Parquet executable to add its column."
    });
    context.emit(table)?;
    all_verified(&records)
}
