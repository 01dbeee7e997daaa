//! The three tables of Wang and Zhou's LCG paper, in its layout.

use super::Context;
use crate::report::{Analysis, Cell, Metric, Published, Section, Table};
use crate::store::Record;
use crate::system::error::{Error, Result};

const TABLE1: &str = include_str!("../../experiments/table1.toml");
const TABLE2: &str = include_str!("../../experiments/table2.toml");
const TABLE3: &str = include_str!("../../experiments/table3.toml");
/// As in the paper: the sequence pair, and about as much time as LCG took.
const PARQUET: &str = r#"
[[variant]]
name = "Parquet"
representation = "parquet-sequence-pair"
match-time = "LCG"
"#;
const QUICK_FACTOR: f64 = 0.03;

/// A column of a program.
struct Figure {
    heading: &'static str,
    ours: fn(&Record) -> Cell,
    /// Its name among the published figures, and its decimals there.
    published: Option<(&'static str, usize)>,
}

const DEADSPACE: Figure = Figure {
    heading: "ds (%)",
    ours: |run| Metric::Deadspace.cell(Metric::Deadspace.of(run)),
    published: Some(("deadspace_pct", 2)),
};
const WIRELENGTH: Figure = Figure {
    heading: "wl",
    ours: |run| Cell::number(Metric::Wirelength.of(run), 0),
    published: Some(("hpwl", 0)),
};
/// The MCNC files are in micrometres.
const MILLIMETRES: Figure = Figure {
    heading: "wl (mm)",
    ours: |run| Cell::number(Metric::Wirelength.of(run).map(|length| length / 1e3), 2),
    published: Some(("hpwl_mm", 2)),
};
const SECONDS: Figure = Figure {
    heading: "t (s)",
    ours: |run| Cell::significant(run.cpu_s, 2),
    published: Some(("cpu_s", 0)),
};
const EDGES: Figure = Figure {
    heading: "E",
    ours: |run| Cell::number(run.counters.get("edges").copied(), 0),
    published: Some(("edges", 0)),
};
const SIZING: Figure = Figure {
    heading: "sizing (%)",
    ours: |run| Cell::number(run.sizing_s.map(|seconds| 100.0 * seconds / run.cpu_s), 0),
    published: None,
};

pub(super) fn table1(context: &mut Context<'_>) -> Result<()> {
    let table = Table::new("table1", "Table I: area optimisation with soft blocks");
    soft_table(context, table, TABLE1, &[DEADSPACE, SECONDS, EDGES, SIZING])
}

pub(super) fn table2(context: &mut Context<'_>) -> Result<()> {
    let table = Table::new("table2", "Table II: wirelength optimisation with soft blocks");
    soft_table(context, table, TABLE2, &[DEADSPACE, MILLIMETRES, SECONDS, EDGES, SIZING])
}

fn soft_table(
    context: &mut Context<'_>,
    table: Table,
    text: &str,
    figures: &[Figure],
) -> Result<()> {
    let records = context.run(table.name(), text, QUICK_FACTOR)?;
    let mut table = lay_out(table, &records, &["SP+TR", "LCG+TR"], figures)?;
    table.note("sizing is the share of the CPU time that the trust-region method took.");
    let mut circuits: Vec<_> = records.iter().map(|run| &run.benchmark).collect();
    circuits.dedup();
    let ratio = |circuit: &String| {
        let runs = || records.iter().filter(|run| run.benchmark == *circuit);
        let seconds =
            |name| runs().filter(|run| run.variant == name).map(|run| run.cpu_s).sum::<f64>();
        format!("{circuit} {:.2}", seconds("LCG+TR") / seconds("SP+TR"))
    };
    let ratios = circuits.into_iter().map(ratio).collect::<Vec<_>>().join(", ");
    table.note(format!("Our CPU time over all seeds, LCG+TR divided by SP+TR: {ratios}."));
    finish(context, table, &records)
}

pub(super) fn table3(context: &mut Context<'_>) -> Result<()> {
    let has_parquet = std::env::var_os("PARQUET").is_some_and(|path| !path.is_empty());
    let text = format!("{TABLE3}{}", if has_parquet { PARQUET } else { "" });
    let records = context.run("table3", &text, QUICK_FACTOR)?;
    let table = Table::new("table3", "Table III: wirelength optimisation with hard blocks");
    let programs = ["Parquet", "sequence pair", "ACG", "LCG"];
    let mut table = lay_out(table, &records, &programs, &[DEADSPACE, WIRELENGTH, SECONDS, EDGES])?;
    table.note(if has_parquet {
        "Parquet ran with its sequence pair, unscaled pads, and the CPU time of LCG on the same \
         seed as its limit; our check scored its placements. The other columns share one annealer \
         and one number of moves."
    } else {
        "Our columns share one annealer and one number of moves. The sequence pair is ours, not \
         Parquet: set PARQUET to a Parquet executable to add its column."
    });
    finish(context, table, &records)
}

/// A row for each circuit; for each program, its best run and then what the paper gives.
fn lay_out(
    mut table: Table,
    records: &[Record],
    programs: &[&str],
    figures: &[Figure],
) -> Result<Table> {
    let (analysis, published) = (Analysis::new(records, None)?, Published::built_in()?);
    let sections = analysis.sections();
    let section = sections.first().ok_or_else(|| Error::failure("the experiment has no runs"))?;
    let cases = &section.cases;
    let mut rows: Vec<_> =
        cases.iter().map(|case| vec![Cell::text(&case.label), Cell::count(case.blocks)]).collect();
    // The columns of one group, less those that have no figure at all.
    let mut add = |cell: &dyn Fn(&Figure, usize) -> Option<Cell>| {
        let mut headings = vec![];
        for figure in figures {
            let cells: Vec<_> =
                (0..cases.len()).map(|row| cell(figure, row).unwrap_or_else(Cell::empty)).collect();
            if cells.iter().any(|cell| *cell != Cell::empty()) {
                headings.push(figure.heading);
                rows.iter_mut().zip(cells).for_each(|(row, cell)| row.push(cell));
            }
        }
        headings
    };
    table.columns(["name", "n"]);
    let mut source = None;
    for &program in programs {
        let best = |row: usize| section.series(cases[row], program)?.best();
        table.group(program, add(&|figure, row| best(row).map(figure.ours)));
        for column in published.columns().iter().filter(|column| column.name == program) {
            let headings = add(&|figure, row| {
                let (name, decimals) = figure.published?;
                Some(Cell::number(published.figure(column, cases[row], name), decimals))
            });
            if !headings.is_empty() {
                source = Some(&column.source);
            }
            table.published_group(program, headings);
        }
    }
    for row in rows {
        table.row(row);
    }
    for figure in [DEADSPACE, WIRELENGTH, MILLIMETRES] {
        table.mark_least(figure.heading);
    }
    explain(&mut table, section, source);
    Ok(table)
}

fn explain(table: &mut Table, section: &Section<'_>, source: Option<&String>) {
    table.note(format!(
        "Each of our columns shows its run of least cost ({}) among {} seeds. ds is deadspace, wl is \
         HPWL, t is CPU time, and E is the mean number of edges in both constraint graphs, those \
         to the chip's sides included. {}",
        section.objective,
        section.most_runs(),
        section.conventions_note()
    ));
    let Some(source) = source else { return };
    table.note(format!(
        "Published: {source} Its times are from a 927 MHz Pentium III, so compare only their \
         ratios. It does not say which edges it counts, and its tables fit different countings."
    ));
    if section.objective == "perimeter+wirelength" {
        table.note(
            "The paper gives no netlist convention for this table, and none that we tried fits all \
             five circuits: compare LCG with SP, not our wirelengths with the published ones.",
        );
    }
}

/// Emits the table in any case, and then fails if a run did.
fn finish(context: &Context<'_>, mut table: Table, records: &[Record]) -> Result<()> {
    let failed = records.iter().filter(|run| !run.is_ok()).count();
    let path = context.out.join(table.name()).join("runs.csv");
    let failure = (failed > 0).then(|| {
        format!(
            "{failed} of {} runs gave no verified result; see {}",
            records.len(),
            path.display()
        )
    });
    if let Some(failure) = &failure {
        table.note(format!("{failure}."));
    }
    context.emit(table)?;
    failure.map_or(Ok(()), |failure| Err(Error::failure(failure)))
}
